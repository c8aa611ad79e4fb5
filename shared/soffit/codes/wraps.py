"""What both codes need to know of a web: its wrap, and how its stirrups are set."""

import math
from dataclasses import replace
from typing import NamedTuple

from soffit.batches import clamped, greater, lesser
from soffit.codes.beam import Beam
from soffit.codes.calculation import Line, Sheet, step
from soffit.codes.code import Code
from soffit.codes.provisions import SIDE_BARS
from soffit.model.shapes import IShape, Tee
from soffit.model.wraps import Wrap
from soffit.quantities import ANGLE, LENGTH, STRESS, show

CLOSER_STRIPS = "Set the strips closer, so that every crack crosses them."
_THICKEST_COVER = 50.0


class WrapGeometry(NamedTuple):
    thickness: float  # of all plies
    coverage: float  # wf / sf
    angle: float  # in radians
    depth: float
    steps: tuple[Line, ...]


def depth_step(beam: Beam) -> Line:
    rule = SIDE_BARS if any(0 < beam.tension_share(layer.depth) < 1 for layer in beam.layers) else None
    return step("d", "Depth of the tension steel", beam.tension_steel[1], LENGTH, provision=rule)


def counted_wrap(code: Code, sheet: Sheet, wrap: Wrap) -> Wrap:
    """Both codes' U-wraps close around the tension face."""
    if wrap.scheme != "u" or code.sense > 0:
        return wrap
    message = "In hogging a U-wrap under the soffit is open on the tension side, so it counts as `sides`."
    sheet.warn("wrap-open-in-tension", message, "note")
    return replace(wrap, scheme="sides")


def wrap_geometry(code: Code, sheet: Sheet, beam: Beam, wrap: Wrap, path: str) -> WrapGeometry:
    d, shape, angle = beam.tension_steel[1], beam.upright, math.radians(wrap.angle)
    room = d
    if wrap.scheme != "full" and isinstance(shape, Tee | IShape):
        room = greater(lesser(d, (d if code.sense > 0 else shape.height) - shape.flange_thickness), 0.0)
    if wrap.depth is None and not beam.tendons:
        code.assume(f"{path}.depth", room, "From the tension steel to the face or the flange", LENGTH)
    elif wrap.depth is None:
        code.assume(
            f"{path}.depth",
            "all of the web",
            "From the tension steel at each place to the face or the flange",
        )
    elif wrap.depth > room * (1 + 1e-9):
        sheet.warn("wrap-depth-reduced", f"The web has no room for `{path}.depth`: less was counted.", "note")
    if wrap.scheme == "full" and isinstance(shape, Tee | IShape):
        message = f"`{path}` counts as closed, so it must pass through the flange, or be anchored in it."
        sheet.warn("wrap-through-flange", message)
    if shape.type in ("i", "polygon"):
        sheet.warn("wrap-on-outline", "The wrap is taken to lie on flat sides, with no inward corner.")
    code.assume_defaults(wrap, path, "plies", "angle", "fibre")
    thickness, depth = wrap.plies * wrap.thickness, lesser(wrap.depth or room, room)
    # Fibres at an angle cross a length of the member with a narrower band.
    coverage = lesser(wrap.width / wrap.spacing if wrap.width and wrap.spacing else 1.0, math.sin(angle))
    meaning = "Width of strips over their spacing; at most sin α"
    if shape.type == "circle":
        # Only a part of the force in a hoop acts along the shear (ACI 440.2R-17, 11.4).
        coverage, meaning = coverage * math.pi / 4, f"{meaning}; times π / 4 on a circle"
    steps = (
        step("n tf", "Thickness of the wrap", thickness, LENGTH),
        step("Ef", "Modulus of the wrap", wrap.E, STRESS),
        step("wf / sf", meaning, coverage),
        step("α", "Angle of the fibres", wrap.angle, ANGLE),
        step("dfv", "Height of the wrap above the tension steel", depth, LENGTH),
    )
    return WrapGeometry(thickness, coverage, angle, depth, steps)


def warn_of_legs(code: Code, sheet: Sheet, beam: Beam, most: float, clause: str) -> None:
    """The legs are taken to be evenly spread, inside the cover that the tension steel has."""
    if (stirrups := beam.stirrups) is None:
        return
    below = beam.shape.height - beam.extreme.depth - stirrups.diameter
    cover = code.section.cover or clamped(below, 0.0, _THICKEST_COVER)
    apart = (beam.shape.web_width - 2 * cover - stirrups.diameter) / max(stirrups.legs - 1, 1)
    if apart > most * (1 + 1e-9):
        sheet.warn(
            "stirrup-legs-far-apart",
            f"The stirrups' legs are further apart across the web than {clause} allows in a beam, which is "
            f"{show(most, LENGTH)}. The concrete between them may carry less shear than is counted.",
        )
