"""The formulas of EN 1992-1-1:2004 and fib Bulletin 90, on plain numbers in N and mm.

Those for the bond of FRP are in `soffit.bond`, since the predictions use them too.
"""

import math

from soffit.batches import by_case

FLATTEST_STRUT = 2.5  # cot θ, Eq. 6.7N
UNBONDED_GAIN = 100.0  # Δσp,ULS, 5.10.8(2)


@by_case
def secant_modulus(fcm: float) -> float:
    """Ecm. Table 3.1."""
    return 22_000 * math.pow(fcm / 10, 0.3)


@by_case
def parabola_rectangle(fck: float) -> tuple[float, float, float]:
    """εc2, εcu2 and n. Table 3.1."""
    if fck <= 50:
        return 0.002, 0.0035, 2.0
    below = (max(90 - fck, 0) / 100) ** 4
    peak = min(2 + 0.085 * math.pow(fck - 50, 0.53), 2.6) / 1000
    return peak, max(peak, min(2.6 + 35 * below, 3.5) / 1000), 1.4 + 23.4 * below


@by_case
def flexural_tensile_strength(fctm: float, height: float) -> float:
    """fctm,fl. Eq. 3.23."""
    return max(1.6 - height / 1000, 1) * fctm


def lightweight_factors(unit_weight: float) -> tuple[float, float]:
    """η1 and ηE, Eqs. 11.1 and 11.2. Dry concrete is 150 kg/m³ lighter than with its bars (Table 11.1)."""
    ratio = (unit_weight / 9.81e-9 - 150) / 2200
    return 0.4 + 0.6 * ratio, ratio**2


@by_case
def size_factor(d: float) -> float:
    """k. 6.2.2(1)."""
    return min(1 + math.sqrt(200 / d), 2.0)


@by_case
def concrete_shear_stress(
    fck: float, d: float, ratio: float, gamma_c: float, eta: float | None = None
) -> float:
    """VRd,c / (bw d) without axial force. Eqs. 6.2 and 6.3N; with η1, Eq. 11.6.2."""
    k, (factor, least) = size_factor(d), (0.15 * eta, 0.028 * eta) if eta else (0.18, 0.035)
    return max(factor / gamma_c * k * math.cbrt(100 * ratio * fck), least * math.sqrt(k**3 * fck))


def strut_efficiency(fck: float, eta: float | None = None) -> float:
    """ν. Eq. 6.6N; with η1, Eq. 11.6.6N."""
    return (0.5 * eta if eta else 0.6) * (1 - fck / 250)


@by_case
def compression_factor(stress: float, fcd: float) -> float:
    """αcw where it lowers the struts' strength. Eq. 6.11cN."""
    return min(max(2.5 * (1 - stress / fcd), 0.0), 1.0)


@by_case
def best_strut(ties: float, struts: float, constant: float = 0.0) -> float:
    """The cot θ that gives the most of min(ties cot θ + constant, struts / (cot θ + tan θ)). 6.2.3."""
    if not constant:
        return min(math.sqrt(max(struts / ties - 1, 1.0)), FLATTEST_STRUT) if ties else 1.0
    low, high = 1.0, FLATTEST_STRUT
    for _ in range(40):
        cot = (low + high) / 2
        low, high = (cot, high) if ties * cot + constant < struts / (cot + 1 / cot) else (low, cot)
    return low


@by_case
def least_stirrup_ratio(fck: float, fy: float) -> float:
    """ρw,min. Eq. 9.5N."""
    return 0.08 * math.sqrt(fck) / fy


@by_case
def crack_strain(stress: float, fctm: float, ratio: float, steel_modulus: float, modulus: float) -> float:
    """εsm − εcm under long-term load. Eq. 7.9."""
    relief = 0.4 * fctm / ratio * (1 + steel_modulus / modulus * ratio)
    return max(stress - relief, 0.6 * stress) / steel_modulus


def crack_spacing(cover: float, diameter: float, ratio: float) -> float:
    """sr,max of ribbed bars in bending. Eq. 7.11."""
    return 3.4 * cover + 0.17 * diameter / ratio


@by_case
def effective_bond_length(fcm: float, stiffness: float, kb: float) -> float:
    """The characteristic le of EBR, by the Bulletin's simplified method."""
    return 1.5 * math.pi / kb * math.sqrt(stiffness / (8 * math.pow(fcm, 2 / 3)))


@by_case
def corner_factor(radius: float) -> float:
    """kR, by the Bulletin's rules for shear."""
    rounded = min(radius / 50, 1.0)
    return 0.5 * rounded * (2 - rounded)


@by_case
def anchored_share(length: float, effective: float) -> float:
    """The mean share of its anchored stress that an open wrap has along a crack, by the same rules."""
    return 1 - effective / (3 * length) if length >= effective else 2 * length / (3 * effective)
