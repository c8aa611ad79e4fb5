"""Flexural strength by Eurocode 2, 6.1.

Concrete follows the parabola–rectangle of 3.1.7, integrated in closed form. Bars and tendons have a
horizontal top branch, and so no limit on their strain.
"""

from collections.abc import Iterator, Sequence
from functools import partial

from soffit.batches import by_case, greater
from soffit.codes.beam import Beam, Plane, Steel, Strand, Strip, Ultimate, area_moments
from soffit.codes.calculation import Line, Sheet, step
from soffit.codes.code import Code
from soffit.codes.fib90 import clauses, materials
from soffit.codes.fib90 import provisions as p
from soffit.codes.limit_state import Equilibrium, LimitState, Pull, Resultant, Solver, Strength, parabola
from soffit.codes.tendons import tendon_steps, unbonded_stress
from soffit.model.shapes import Outline
from soffit.quantities import FORCE, LENGTH, MOMENT, NUMBER, STRAIN
from soffit.results import Deferred

_FULL_RESERVE = 1.2
# The strain of the concrete beside a tendon from which a section counts as ductile: that of bars at yield.
_TENDON_YIELD = 0.002
# Below this share of εc2, two terms of the curve's series are exact to 0.002%, and spare its round-off.
_SMALL_STRAIN = 0.02
_TENDON_LAWS = {
    True: ("min(Ep εps, 0.9 fpu / γs)", p.BONDED_TENDONS),
    False: ("fpe + 100 MPa × min(εp,net / 0.005, 1) ≤ 0.9 fpu / γs", p.UNBONDED_TENDONS),
}


def parabola_rectangle(shape: Outline, fcd: float, peak: float, n: float) -> Resultant:
    _, flat, width, lower_width = shape.trapezoids[0]
    flat = flat if n == 2 and width == lower_width else 0.0

    def resultant(c: float, shortening: float) -> tuple[float, float]:
        eta = shortening / peak
        if c <= flat:
            if eta < 1:
                mean, first = eta - eta * eta / 3, eta / 3 - eta * eta / 12
            else:
                mean, first = 1 - 1 / (3 * eta), 0.5 - (1 - 0.25 / eta) / (3 * eta)
            return fcd * width * c * mean, fcd * width * c * c * first
        knee = c - c / eta
        if n == 2 or eta < _SMALL_STRAIN:
            force, moment = parabola(shape, max(knee, 0.0), c, eta, n, n * (n - 1) / 2)
            area, first, _, _ = area_moments(shape, 0.0, knee)
        else:
            force, moment = _below_full_stress(shape, knee, c, n)
            area, first, _, _ = area_moments(shape, 0.0, c)
        return fcd * (area + force), fcd * (first + moment)

    return resultant


def _below_full_stress(shape: Outline, knee: float, c: float, n: float) -> tuple[float, float]:
    """−∫ uⁿ dA and −∫ uⁿ y dA, where u = 1 − ε / εc2 runs from 0 at the depth `knee` to 1 at c."""
    length, force, moment = c - knee, 0.0, 0.0
    for start, end, start_width, end_width in shape.trapezoids:
        upper, lower = (max(start, knee) - knee) / length, (min(end, c) - knee) / length
        if lower > upper:
            taper = (end_width - start_width) / (end - start)
            width = start_width + taper * (knee - start)
            i0, i1, i2 = (length**k * (lower ** (n + k) - upper ** (n + k)) / (n + k) for k in (1, 2, 3))
            force -= width * i0 + taper * i1
            moment -= knee * (width * i0 + taper * i1) + width * i1 + taper * i2
    return force, moment


@by_case
def _strength(
    fcd: float, law: tuple[float, float, float], gamma_s: float, beam: Beam, frp: Sequence[Pull]
) -> Strength:
    """`law` has εc2, εcu2 and n."""

    def tendon_law(strand: Strand, strain: float) -> float:
        tendon = strand.tendon
        if tendon.bonded:
            return min(tendon.E * (strand.prestrain + strain), tendon.fpy / gamma_s)
        most = min(tendon.effective_stress + clauses.UNBONDED_GAIN, tendon.fpy / gamma_s)
        return unbonded_stress(tendon.effective_stress, most, strain)

    (peak, crushing, exponent), steel_factor = law, 1 / gamma_s
    concrete = parabola_rectangle(beam.shape, fcd, peak, exponent)
    found = LimitState(beam, frp, crushing, steel_factor, tendon_law).solve(concrete)
    strain, needed = _strains(beam, found.plane, steel_factor)
    # 1 where the steel yields, rising to 1.2 where it reaches only half of its yield strain.
    reserve = 1.0 if strain >= needed else 1 + (_FULL_RESERVE - 1) * min(2 * (1 - strain / needed), 1.0)
    moment = found.steel_moment + found.tendon_moment + found.frp_moment
    return Strength(moment, reserve, found, (steel_factor,))


def solver(code: Code, is_accidental: bool = False) -> Solver:
    gamma_c, gamma_s = materials.partial_factors(code, is_accidental)
    peak, crushing, exponent = clauses.parabola_rectangle(code.fck)
    if code.light_weight:
        crushing = greater(crushing * (materials.lightweight(code) or 1.0), peak)
    fcd = materials.long_term_factor(code) * code.fck / gamma_c
    return partial(_strength, fcd, (peak, crushing, exponent), gamma_s)


def ultimate(code: Code, beam: Beam, strips: Sequence[Strip], strength: Strength) -> Ultimate:
    moment, reserve, found, (steel_factor,) = strength
    plane, mode, force, arm, _, _, _, stresses = found
    steps = Deferred(_steps, beam, strips, found, moment)
    return Ultimate(moment, plane, mode, steel_factor, force, arm, steps, reserve, 1.0, strips, stresses)


def _sums(beam: Beam, strips: Sequence[Strip]) -> tuple[str, str]:
    """The formulas of equilibrium and of the moment."""
    terms = [("As σs", "d")] * bool(beam.steel) + [("Ap fps", "dp")] * bool(beam.tendons)
    terms += [("Af Ef εf", "df")] * bool(strips)
    return (
        "C = " + " + ".join([f"Σ {force}" for force, _ in terms]),
        " + ".join([f"Σ {force} ({depth} − yc)" for force, depth in terms]),
    )


def _steps(beam: Beam, strips: Sequence[Strip], found: Equilibrium, moment: float) -> Iterator[Line]:
    plane, (balance, total), law = found.plane, _sums(beam, strips), "∫ σc dA, parabola–rectangle up to fcd"
    yield step("x", "Neutral axis", plane.neutral_axis, LENGTH, balance, p.FLEXURE)
    yield step("εc", "Shortening of the compressed face", -plane.top, STRAIN)
    yield step("C", "Force in the concrete", found.concrete_force, FORCE, law, p.FLEXURE)
    yield step("yc", "Its depth", found.concrete_depth, LENGTH)
    for strip in strips:
        own = "min(εcu (df − x) / x − εbi, εfd) + εp"
        yield step("εf", "Strain of the FRP", plane.own_strain(strip), STRAIN, own, p.FLEXURE, strip.position)
    yield from tendon_steps(beam, plane, found.tendon_stresses, _TENDON_LAWS)
    yield step("εs", "Strain at the outermost steel", plane.at(beam.extreme.depth), STRAIN)
    yield step("MRd", "Design moment", moment, MOMENT, total, p.FLEXURE)


def steps_without_frp(code: Code, beam: Beam) -> tuple[Line, ...]:
    gamma_c, gamma_s = materials.partial_factors(code, accidental=True)
    (moment, _, found, _), (balance, total) = solver(code, is_accidental=True)(beam, ()), _sums(beam, ())
    return (
        step("γc", "Accidental factor on concrete", gamma_c, provision=p.PARTIAL_FACTORS),
        step("γs", "Accidental factor on steel", gamma_s, provision=p.PARTIAL_FACTORS),
        step("x", "Neutral axis without FRP", found.plane.neutral_axis, LENGTH, balance, p.FLEXURE),
        step("C", "Force in the concrete", found.concrete_force, FORCE),
        step("yc", "Its depth", found.concrete_depth, LENGTH),
        *tendon_steps(beam, found.plane, found.tendon_stresses, _TENDON_LAWS),
        step("MRd,acc", "Capacity without FRP", moment, MOMENT, total, p.FLEXURE),
    )


def _strains(beam: Beam, plane: Plane, steel_factor: float) -> tuple[float, float]:
    """The strain at the outermost steel, and that at which it yields."""
    outer = beam.extreme
    needed = steel_factor * outer.bars.fy / outer.bars.E if isinstance(outer, Steel) else _TENDON_YIELD
    return plane.at(outer.depth), needed


def check_ductility(sheet: Sheet, beam: Beam, state: Ultimate, demand: float) -> None:
    (strain, needed), factor = _strains(beam, state.plane, state.steel_factor), state.reserve
    steps = (
        step("εyd", "Design yield strain", needed, STRAIN, "fy / (γs Es); 0.002 beside a tendon"),
        step("εs", "Strain at the outermost steel", strain, STRAIN),
        step("r", "Reserve", factor, NUMBER, "1 + 0.4 (1 − εs / εyd), from 1 to 1.2"),
        step("MEd", "Factored moment", demand, MOMENT),
        step("MRd", "Design moment", state.moment, MOMENT),
    )
    if strain < needed:
        sheet.warn("low-ductility", "The section reaches its design moment before the steel yields.")
    remedy = "The concrete crushes before the steel yields: lower the loads, or enlarge the section."
    if state.mode != "concrete-crushing":
        remedy = "The FRP reaches its limit before the steel yields: use thinner, wider FRP, or NSM."
        if any(strip.placed.bonded < 1000 or strip.prestrain or not strip.plate for strip in state.strips):
            remedy = "The FRP reaches its limit before the steel yields: lower the loads, or add strength."
    # Either condition will do, so the one that is better met is shown.
    if strain >= needed and needed * state.moment <= demand * strain:
        sheet.check("ductility", p.DUCTILITY, "εyd ≤ εs", needed, strain, STRAIN, remedy, steps)
    else:
        sheet.check(
            "ductility", p.DUCTILITY, "r MEd ≤ MRd", factor * demand, state.moment, MOMENT, remedy, steps
        )
