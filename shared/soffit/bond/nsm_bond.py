"""Bond of NSM FRP by fib Bulletin 90, as Barros, Figueiredo, Costa and Dourado (2022) give it in section 3.1.

Equation numbers are that paper's. Everything is in N and mm, and areas and perimeters are of one element.
"""

import math

from soffit.batches import by_case, lesser, sqrt
from soffit.model.frp import Frp

ADHESIVE_FACTOR = 0.6  # Ksys, for pre-design
CONCRETE_FACTOR = 4.5  # Kbck, for pre-design
ULTIMATE_SLIP = 1.0  # s0, measured on smooth 8 mm rods


def perimeter(frp: Frp) -> float:
    """pf. An element given by its area alone counts as round, which is the least that it can have."""
    if frp.thickness is not None:
        return 2 * (frp.sides[0] + frp.sides[1])
    return sqrt(4 * math.pi * frp.element_area)


def adhesive_shear_strength(tensile: float, compressive: float, k_sys: float = ADHESIVE_FACTOR) -> float:
    """τbak, Eq. 6, from the adhesive's tensile and compressive strengths."""
    bracket = 2 * tensile - 2 * sqrt(tensile**2 + compressive * tensile) + compressive
    return k_sys * sqrt(bracket * tensile)


def concrete_shear_strength(fcm: float, k_bck: float = CONCRETE_FACTOR) -> float:
    """τbck, Eq. 7."""
    return k_bck * sqrt(fcm)


def bond_strength(adhesive_shear: float, concrete_shear: float, gamma_fb: float = 1.0) -> float:
    """τb1d, Eq. 5, with aba = 0.5 and abc = 0.9."""
    return lesser(0.5 * adhesive_shear, 0.9 * concrete_shear) / gamma_fb


def fracture_energy(strength: float, slip: float = ULTIMATE_SLIP) -> float:
    """Gf, Eq. 4, in N/mm."""
    return strength * slip / 2


def debonding_stress(E: float, area: float, perimeter: float, energy: float, gamma_fb: float = 1.0) -> float:
    """ffbd,IC, Eq. 2, for a bond of at least the effective length. γfb is in `energy` as well."""
    return sqrt(2 * E * energy * perimeter / area) / gamma_fb


def effective_bond_length(
    E: float, area: float, perimeter: float, energy: float, slip: float = ULTIMATE_SLIP
) -> float:
    """le, Eq. 8 without its misprinted factor 2: a quarter wave of the solution for linear softening."""
    return math.pi * slip * sqrt(area * E / (8 * energy * perimeter))


@by_case
def developed_share(length: float, effective_length: float) -> float:
    """The share of `debonding_stress` that a shorter bond develops, from the same quarter wave."""
    return math.sin(math.pi / 2 * min(length / effective_length, 1.0))
