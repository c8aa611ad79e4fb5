"""The formulas of ACI 440.2R-17 and ACI 318, on plain numbers in N and mm.

Constants are those of the inch-pound editions, converted exactly, so that results do not depend on the units.
"""

import math

from soffit.batches import by_case
from soffit.quantities import LENGTH, STRESS, UNIT_WEIGHT

PSI, INCH = STRESS.us.size / 1000, LENGTH.us.size
CRUSHING_STRAIN = 0.003
TENSION_CONTROLLED = 0.005
TENDON_YIELD_STRAIN = 0.002  # ACI 318-14, 21.2.2.2, as a net tensile strain
NSM_BOND_STRENGTH = 1000 * PSI  # 14.3
WEAKEST_SUBSTRATE = 17.0  # 1.2.1.4: the lesser of 17 MPa and 2500 psi
LEAST_CORNER_RADIUS = 0.5 * INCH  # 6.4.2.1
STRONGEST_STIRRUPS = 60_000 * PSI  # ACI 318-14, Table 20.2.2.4a


@by_case
def modulus(fc: float, light_weight: float | None = None) -> float:
    """Ec. ACI 318-14, 19.2.2.1: 57 000 √f'c, or 33 wc^1.5 √f'c with wc in lb/ft³."""
    factor = 33 * math.pow(light_weight / UNIT_WEIGHT.us.size, 1.5) if light_weight else 57_000
    return factor * math.sqrt(fc * PSI)


@by_case
def modulus_of_rupture(fc: float, lightweight: float) -> float:
    """fr. ACI 318-14, 19.2.3.1."""
    return 7.5 * lightweight * math.sqrt(fc * PSI)


@by_case
def debonding_strain(fc: float, stiffness: float) -> float:
    """Strain at which EBR of stiffness n tf Ef comes off at a crack. Eq. 10.1.1."""
    return 0.083 * math.sqrt(fc * INCH / stiffness)


def nsm_development_length(area: float, perimeter: float, stress: float) -> float:
    """ldb of one element, at its design stress. 14.3."""
    return area * stress / (perimeter * NSM_BOND_STRENGTH)


@by_case
def block_depth_factor(fc: float) -> float:
    """β1. ACI 318-14, Table 22.2.2.4.3."""
    return min(max(0.85 - 0.05 * (fc / PSI - 4000) / 1000, 0.65), 0.85)


@by_case
def strength_reduction(strain: float, yield_strain: float, least: float = 0.65) -> float:
    """φ, from the strain of the outermost steel. 10.2.7."""
    if strain <= yield_strain:
        return least
    # Very strong steel yields beyond 0.005; it keeps a ramp, so that φ does not jump.
    ductile = max(TENSION_CONTROLLED, yield_strain + 0.001)
    return least + (0.9 - least) * min((strain - yield_strain) / (ductile - yield_strain), 1.0)


@by_case
def strand_reduction(strain: float) -> float:
    """φ of a strengthened prestressed member, from the strand's whole strain. 10.3."""
    return 0.65 + 0.25 * min(max((strain - 0.010) / 0.003, 0.0), 1.0)


@by_case
def unbonded_strength(effective: float, fpu: float, fpy: float, fc: float, ratio: float) -> float:
    """fps, by the lesser row of ACI 318-19, Table 20.3.2.4.1. It holds from half of fpu up."""
    if effective < 0.5 * fpu:
        return effective
    return min(effective + min(10_000 * PSI + fc / (300 * ratio), 30_000 * PSI), fpy)


@by_case
def unit_shear(fc: float, width: float, depth: float) -> float:
    """√f'c bw d, with √f'c in psi and at most 100. ACI 318-14, 22.5.3.1."""
    return min(math.sqrt(fc / PSI), 100) * PSI * width * depth


@by_case
def size_factor(depth: float) -> float:
    """λs. ACI 318M-19, 22.5.5.1.3."""
    return min(math.sqrt(2 / (1 + 0.004 * depth)), 1.0)


@by_case
def shear_without_stirrups(fc: float, width: float, depth: float, ratio: float, lightweight: float) -> float:
    """Vc below the minimum stirrups. ACI 318M-19, Table 22.5.5.1(c), whose constants are the lower."""
    factor = min(0.66 * size_factor(depth) * math.cbrt(ratio), 0.42)
    return factor * lightweight * min(math.sqrt(fc), 8.3) * width * depth


@by_case
def least_stirrups(fc: float, width: float) -> float:
    """Av,min fyt / s. ACI 318-14, Table 9.6.3.3."""
    return max(0.75 * math.sqrt(fc * PSI), 50 * PSI) * width


@by_case
def greatest_spacing(depth: float, heavy: bool, height: float | None = None) -> float:
    """Of stirrups or strips. ACI 318-14, Table 9.7.6.2.2; a prestressed beam goes by its `height`."""
    return min(0.75 * height if height else depth / 2, 24 * INCH) / (2 if heavy else 1)


@by_case
def active_bond_length(stiffness: float) -> float:
    """Le of a wrap of stiffness n tf Ef. 11.4.1.2."""
    return 2500 * INCH / math.pow(stiffness / INCH / PSI, 0.58)


@by_case
def concrete_factor(fc: float) -> float:
    """k1. 11.4.1.2."""
    return math.pow(fc / (4000 * PSI), 2 / 3)


@by_case
def scheme_factor(depth: float, bond_length: float, free_ends: int) -> float:
    """k2. 11.4.1.2."""
    return 1 - free_ends * bond_length / depth if depth > free_ends * bond_length else 0.0


@by_case
def bond_reduction(k1: float, k2: float, bond_length: float, rupture_strain: float) -> float:
    """κv. 11.4.1.2."""
    return min(k1 * k2 * bond_length / (468 * INCH * rupture_strain), 0.75)


@by_case
def wrap_shear(area_per_length: float, stress: float, angle: float, depth: float) -> float:
    """Vf, from Afv / sf, ffe, α in radians and dfv. 11.4."""
    return area_per_length * stress * (math.sin(angle) + math.cos(angle)) * depth
