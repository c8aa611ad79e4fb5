"""An FRP layer's properties as both codes read them."""

import math
from collections.abc import Mapping

from soffit.batches import lesser, sqrt
from soffit.bond.debonding import ROUNDED_WIDTH, Plate, bonded_plate, lies_on_a_face, plates_in_section
from soffit.codes.calculation import Line, Sheet, step
from soffit.codes.provisions import PLATE_FIT
from soffit.model.extent import extent
from soffit.model.frp import Frp
from soffit.model.shapes import Outline
from soffit.quantities import AREA, LENGTH, STRESS, show
from soffit.sections.cautions import ARRANGEMENTS

SAME_PLACE = 0.01  # mm, for the rounding of converted units


def element_steps(frp: Frp, depth: float) -> tuple[Line, ...]:
    return (
        step("Af", "Area of the layer", frp.total_area, AREA),
        step("df", "Its depth from the compressed face", depth, LENGTH),
        step("Ef", "Its modulus", frp.E, STRESS),
    )


def linear_rupture_strain(sheet: Sheet, position: int, frp: Frp) -> float:
    """The codes know only linear FRP, so a second branch is not counted."""
    if frp.bilinear is None:
        return frp.strain_at_rupture
    sheet.warn(
        "second-branch-ignored",
        f"FRP layer {position} counts only up to the end of its first branch.",
        "note",
    )
    return lesser(frp.strain_at_rupture, frp.bilinear.stress / frp.E)


def plate_step(frp: Frp, plate: Plate) -> Line:
    return step("n tf", "Thickness of all plies, at this modulus", plate.stiffness / frp.E, LENGTH)


def plates(sheet: Sheet, layers: Mapping[int, Frp], shape: Outline, length: float) -> dict[int, Plate]:
    """The EBR among the layers of one side. Each is taken where it shares its face worst."""
    ebr = {i: frp for i, frp in layers.items() if frp.technique == "ebr"}
    alone = {i: bonded_plate(frp, shape) for i, frp in ebr.items()}
    on_face = {i for i in alone if lies_on_a_face(layers[i], shape)}
    found = {}
    for i, plate in alone.items():
        if layers[i].thickness is None:
            sheet.warn(
                "frp-thickness-assumed",
                f"FRP layer {i} has only an area, so debonding assumes a plate "
                f"{show(plate.thickness, LENGTH)} thick. Give `thickness` and `width`.",
            )
        room = max(shape.face_width(plate.face), 1.0) * (1 + 1e-9)
        if i in on_face and plate.width > ROUNDED_WIDTH * room:
            remedy = "Give what turns up the sides as a layer of its own, at its own depth."
            sheet.check("fit", PLATE_FIT, "count wf ≤ b", plate.width, room, LENGTH, remedy, layer=i)
        plate = max(
            (_among(layers, row, i, shape) for row in rows_with(ebr, i, length)),
            key=lambda each: (each.stiffness, each.width_ratio),
        )
        if caution := ARRANGEMENTS.get(plate.arrangement):
            sheet.warn(caution.code, caution.message, caution.severity)
        found[i] = plate
    return found


def _among(layers: Mapping[int, Frp], row: list[int], position: int, shape: Outline) -> Plate:
    plate = plates_in_section([layers[i] for i in row], shape)[row.index(position)]
    assert plate
    return plate


def rows_with(layers: Mapping[int, Frp], position: int, length: float) -> list[list[int]]:
    """The sets of layers that one section has together with the layer at this position."""
    extents = {i: extent(frp, length) for i, frp in layers.items()}
    start, end = extents[position]
    # A row is at its fullest just past the start of one of its layers.
    places = {max(x, start) + SAME_PLACE for x, _ in extents.values() if x + SAME_PLACE < end}
    rows = [[i for i, (a, b) in extents.items() if a < x < b or i == position] for x in sorted(places)]
    return rows or [[position]]


def bar_diameter(frp: Frp) -> float:
    """An NSM element given by its area is taken to be round, the shape with the least bond."""
    return sqrt(4 * frp.element_area / math.pi)
