"""Published limits on the strain of bonded plates and sheets, against debonding at intermediate cracks.

Stiffness is n·Ef·tf in N/mm, strengths are in MPa, and the width ratio is the plate's width over the face's.
"""

import math
from collections.abc import Sequence
from typing import Annotated, Literal, NamedTuple

from soffit.batches import by_case, greater, lesser, power, sqrt
from soffit.model.concrete import Concrete
from soffit.model.frp import Frp
from soffit.model.section import PLATE_OFFSET
from soffit.model.shapes import Outline
from soffit.specs import Spec

DebondingModel = Literal["said-wu", "aci440", "fib90", "lu", "chen-teng", "none"]
DEFAULT_MODEL: DebondingModel = "said-wu"
DebondingOption = Annotated[
    DebondingModel, Spec("Model for the debonding of EBR at intermediate cracks, or `none`.", DEFAULT_MODEL)
]

SOURCES = {
    "said-wu": "Said and Wu (2008): ε = 0.23 fc^0.2 / (n Ef tf)^0.35.",
    "aci440": "ACI 440.2R-17, Eq. 10.1.1: ε = 0.41 √(fc / n Ef tf).",
    "fib90": "fib Bulletin 90, simplified method for intermediate cracks, with mean values.",
    "lu": "Lu, Teng, Ye and Jiang (2007), debonding at intermediate cracks.",
    "chen-teng": "Chen and Teng (2001), anchorage strength.",
}

# Thick plates debond first, so a layer of unknown thickness is taken for a usual pultruded plate.
ASSUMED_THICKNESS = 1.4
# A 305 mm sheet is meant to fit a 12 in face.
ROUNDED_WIDTH = 1.01


class Plate(NamedTuple):
    thickness: float
    width: float  # of all elements together
    stiffness: float
    width_ratio: float
    face: Literal["top", "bottom"]
    arrangement: Literal["alone", "side-by-side", "stacked"] = "alone"


def bonded_plate(frp: Frp, shape: Outline) -> Plate:
    """An EBR layer as the bond models see it."""
    face: Literal["top", "bottom"] = "bottom" if frp.depth_in(shape.height) > shape.height / 2 else "top"
    room = max(shape.face_width(face), 1.0)
    thickness = frp.plies * frp.thickness if frp.thickness else max(ASSUMED_THICKNESS, frp.total_area / room)
    width = frp.total_area / thickness
    return Plate(thickness, width, frp.E * thickness, lesser(width / room, 1.0), face)


def lies_on_a_face(frp: Frp, shape: Outline) -> bool:
    """Whether EBR is on the top or the bottom, and not on the sides."""
    return not PLATE_OFFSET < frp.depth_in(shape.height) < shape.height - PLATE_OFFSET


def plates_in_section(layers: Sequence[Frp], shape: Outline) -> list[Plate | None]:
    """For the layers of one section, each EBR layer with what shares its face; None for the others.

    Nothing says which lies on which. So where they do not fit side by side, all debond as one stack.
    """
    alone = [bonded_plate(frp, shape) if frp.technique == "ebr" else None for frp in layers]
    found = alone.copy()
    for i, plate in enumerate(alone):
        if plate is None:
            continue
        width, stiffness, neighbours, in_courses = 0.0, 0.0, 0, False
        for j, other in enumerate(alone):
            if other and (j == i or _are_level(layers[i], layers[j], shape)):
                courses = _courses(layers[j], other, shape)
                width, stiffness = width + other.width, stiffness + courses * other.stiffness
                neighbours, in_courses = neighbours + (j != i), in_courses or courses > 1
        room = max(shape.face_width(plate.face), 1.0)
        if in_courses or (neighbours and width > room * (1 + 1e-9)):
            found[i] = plate._replace(stiffness=stiffness, width_ratio=1.0, arrangement="stacked")
        elif neighbours:
            found[i] = plate._replace(width_ratio=lesser(width / room, 1.0), arrangement="side-by-side")
    return found


def _are_level(one: Frp, other: Frp, shape: Outline) -> bool:
    a, b, middle = one.depth_in(shape.height), other.depth_in(shape.height), shape.height / 2
    if lies_on_a_face(one, shape) and lies_on_a_face(other, shape):
        return (a > middle) == (b > middle)
    return abs(a - b) <= PLATE_OFFSET


def _courses(frp: Frp, plate: Plate, shape: Outline) -> int:
    """How many of a layer's own elements must lie one on another."""
    room = ROUNDED_WIDTH * shape.face_width(plate.face)
    if frp.count == 1 or plate.width <= room or not lies_on_a_face(frp, shape):
        return 1
    return math.ceil(frp.count / max(int(room * frp.count / plate.width), 1))


def said_wu_strain(fc: float, stiffness: float) -> float:
    """Attributed to Said and Wu (2008)."""
    return 0.23 * power(fc, 0.2) / power(stiffness, 0.35)


def aci440_strain(fc: float, stiffness: float) -> float:
    """ACI 440.2R-17, Eq. 10.1.1, without its cap of 0.9 εfu."""
    return 0.41 * sqrt(fc / stiffness)


def fib90_strain(
    fcm: float, stiffness: float, width_ratio: float, k: float = 0.25, kcr: float = 2.1
) -> float:
    """fib Bulletin 90, simplified method, for a bond beyond the effective length; by default, mean."""
    return kcr * k * greater(1.0, width_factor(width_ratio)) * sqrt(2 * power(fcm, 2 / 3) / stiffness)


@by_case
def lu_strain(fct: float, stiffness: float, width_ratio: float, distance: float) -> float:
    """Lu et al. (2007). `distance` runs from the loaded section to the end of the plate."""
    # The fit turns negative on very short plates; hold it at the least distance where it has meaning.
    alpha = min(3.41 * 0.228 * sqrt(stiffness) / max(distance, 1.0), 3.41)
    return 0.114 * (4.41 - alpha) * 1.5 * width_factor(width_ratio) * fct / sqrt(stiffness)


@by_case
def chen_teng_strain(fc: float, stiffness: float, width_ratio: float, distance: float) -> float:
    """Chen and Teng (2001), mean value, for a bond of length `distance`."""
    developed = math.sin(math.pi / 2 * min(max(distance, 1.0) / effective_bond_length(fc, stiffness), 1.0))
    return 0.427 * width_factor(width_ratio) * developed * sqrt(sqrt(fc) / stiffness)


def effective_bond_length(fc: float, stiffness: float) -> float:
    """Chen and Teng (2001): the length beyond which more bond adds no strength."""
    return sqrt(stiffness / sqrt(fc))


def width_factor(width_ratio: float) -> float:
    return sqrt((2 - width_ratio) / (1 + width_ratio))


def debonding_strain(
    frp: Frp,
    concrete: Concrete,
    shape: Outline,
    model: DebondingModel,
    distance: float = math.inf,
    plate: Plate | None = None,
) -> float:
    """The strain that a layer may gain after bonding; infinite where nothing limits it."""
    if frp.strain_limit is not None:
        return frp.strain_limit
    if frp.technique != "ebr" or model == "none":
        return math.inf
    plate, fcm = plate or bonded_plate(frp, shape), concrete.mean_strength
    match model:
        case "said-wu":
            return said_wu_strain(fcm, plate.stiffness)
        case "aci440":
            return aci440_strain(fcm, plate.stiffness)
        case "fib90":
            return fib90_strain(fcm, plate.stiffness, plate.width_ratio)
        case "lu":
            return lu_strain(concrete.bond_tensile_strength, plate.stiffness, plate.width_ratio, distance)
        case "chen-teng":
            return chen_teng_strain(fcm, plate.stiffness, plate.width_ratio, distance)
