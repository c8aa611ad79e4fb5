"""Flexural strength by ACI 440.2R-17, 10.2.10 and 10.3.

The guide has two stress blocks: a parabola where the FRP governs, and the block of ACI 318 at crushing. They
differ at the balanced state, so for a range of reinforcement the guide has two solutions or none. Across that
range the concrete passes linearly from one block to the other, which leaves one state in equilibrium.
"""

from collections.abc import Iterator, Sequence
from functools import partial

from soffit.batches import greater
from soffit.codes.aci440 import clauses
from soffit.codes.aci440 import provisions as p
from soffit.codes.beam import Beam, Plane, Steel, Strand, Strip, Ultimate, area_moments, steel_stress
from soffit.codes.calculation import Line, Sheet, step
from soffit.codes.code import Code
from soffit.codes.limit_state import Equilibrium, LimitState, Pull, Solver, Strength, parabola
from soffit.codes.tendons import tendon_steps, unbonded_stress
from soffit.model.tendons import STRAND_RUPTURE_STRAIN
from soffit.quantities import FORCE, LENGTH, MOMENT, NUMBER, STRAIN, STRESS
from soffit.results import Deferred

# The least width of that range, as a share of the balanced force, so that the passage is never abrupt.
_NARROWEST_TRANSITION = 0.05
# In concrete below 24 MPa the parabola falls so steeply before 0.003 that equilibrium is no longer unique.
# Its block is held at this εc / ε'c, where it is within 5% of the block of ACI 318.
_LAST_BLOCK = 1.7
_TENDON_LAWS = {
    True: (
        "28 500 εps up to 0.0086, then 270 − 0.04 / (εps − 0.007) (ksi), scaled to fpu and Ep",
        p.BONDED_TENDONS,
    ),
    False: ("fpe + min(10 ksi + f'c / (300 ρp), 30 ksi) min(εp,net / 0.005, 1) ≤ fpy", p.UNBONDED_TENDONS),
}


def equilibrium(beam: Beam, frp: Sequence[Pull], fc: float, modulus: float) -> tuple[Equilibrium, float]:
    """The design state, and the share of the block of ACI 318 in it."""
    shape, peak_strain, beta = beam.shape, 1.7 * fc / modulus, clauses.block_depth_factor(fc)

    def block(c: float, shortening: float) -> tuple[float, float]:
        area, first, _, _ = area_moments(shape, 0.0, beta * c)
        return 0.85 * fc * area, 0.85 * fc * first

    def curve(c: float, shortening: float) -> tuple[float, float]:
        """σ / f'c = 2η − η². On a rectangle this gives α1 and β1."""
        force, moment = parabola(shape, 0.0, c, min(shortening / peak_strain, _LAST_BLOCK))
        return fc * force, fc * moment

    def both(c: float, shortening: float) -> tuple[float, float]:
        (force, moment), (other_force, other_moment) = block(c, shortening), curve(c, shortening)
        return share * force + (1 - share) * other_force, share * moment + (1 - share) * other_moment

    def tendon_law(strand: Strand, strain: float) -> float:
        tendon = strand.tendon
        if tendon.bonded:
            return tendon.stress_at(strand.prestrain + strain)
        ratio = sum([s.area for s in beam.tendons]) / (max(shape.face_width("top"), 1.0) * strand.depth)
        most = clauses.unbonded_strength(tendon.effective_stress, tendon.fpu, tendon.fpy, fc, ratio)
        return unbonded_stress(tendon.effective_stress, most, strain)

    crushing, share = clauses.CRUSHING_STRAIN, 1.0
    state = LimitState(beam, frp, crushing, 1.0, tendon_law, STRAND_RUPTURE_STRAIN)
    if state.limits:
        c = state.balanced()
        low, high = sorted((block(c, crushing)[0], curve(c, crushing)[0]))
        share = (state.tension(c, crushing / c) - low) / max(high - low, _NARROWEST_TRANSITION * high)
        share = min(max(share, 0.0), 1.0)
    return state.solve(block if share == 1 else both if share else curve), share


def _yield_strain(layer: Steel | Strand) -> float:
    return layer.bars.fy / layer.bars.E if isinstance(layer, Steel) else clauses.TENDON_YIELD_STRAIN


def _reduction(beam: Beam, plane: Plane, strengthened: bool) -> float:
    """With FRP, the guide's rule for strand holds too, as far as the strand is tension steel."""
    usual = least = clauses.strength_reduction(plane.at(beam.extreme.depth), _yield_strain(beam.extreme))
    if strengthened and (bonded := [strand for strand in beam.tendons if strand.tendon.bonded]):
        strand = max(bonded, key=lambda each: each.depth)
        own = clauses.strand_reduction(strand.prestrain + plane.at(strand.depth))
        least = usual + beam.tension_share(strand.depth) * (own - usual)
    return min(usual, least)


def _strength(
    fc: float, modulus: float, phi: float | None, psi: float, beam: Beam, frp: Sequence[Pull]
) -> Strength:
    found, share = equilibrium(beam, frp, fc, modulus)
    phi = phi or _reduction(beam, found.plane, bool(frp))
    moment = phi * (found.steel_moment + found.tendon_moment + psi * found.frp_moment)
    return Strength(moment, 1.0, found, (share, phi, psi))


def solver(code: Code) -> Solver:
    psi = code.factor("psi_flexure", 0.85, p.FLEXURE)
    return partial(_strength, code.fck, code.modulus, code.own_factor("phi_flexure"), psi)


def ultimate(code: Code, beam: Beam, strips: Sequence[Strip], strength: Strength) -> Ultimate:
    moment, reserve, found, (share, phi, psi) = strength
    plane, mode, force, arm, _, _, _, stresses = found
    is_given = bool(code.own_factor("phi_flexure"))
    steps = Deferred(_steps, beam, strips, found, is_given, code.fck, share, phi, psi, moment)
    return Ultimate(moment, plane, mode, 1.0, force, arm, steps, reserve, phi, strips, stresses)


def _steps(
    beam: Beam, strips: Sequence[Strip], found: Equilibrium, phi_is_given: bool, *numbers: float
) -> Iterator[Line]:
    (fc, share, phi, psi, moment), plane, outer = numbers, found.plane, beam.extreme
    block, source = "0.85 f'c over β1 c, the block of ACI 318", p.FLEXURE
    if share == 0:
        block = "∫ f'c (2η − η²) dA, with η = ε Ec / (1.7 f'c): α1 f'c β1 c b on a rectangle"
    elif share < 1:
        block, source = (
            f"{share:.2f} of the block of ACI 318 and {1 - share:.2f} of the parabola",
            p.TRANSITION,
        )
    balance = "C = Σ As fs + Σ Ap fps + Σ Af ffe" if beam.tendons else "C = Σ As fs + Σ Af ffe"
    yield step("c", "Neutral axis", plane.neutral_axis, LENGTH, balance, p.FLEXURE)
    yield step("εc", "Shortening of the compressed face", -plane.top, STRAIN)
    yield step("C", "Force in the concrete", found.concrete_force, FORCE, block, source)
    yield step("yc", "Its depth", found.concrete_depth, LENGTH)
    yield from _block_factors(beam, fc, found)
    for strip in strips:
        formula = "min(0.003 (df − c) / c − εbi, εfd)"
        yield step(
            "εfe", "Effective strain", plane.own_strain(strip), STRAIN, formula, p.FLEXURE, strip.position
        )
    yield from tendon_steps(beam, plane, found.tendon_stresses, _TENDON_LAWS)
    yield step("εt", "Strain at the outermost steel", plane.at(outer.depth), STRAIN)
    yield step("εsy", "Its yield strain", _yield_strain(outer), STRAIN)
    if isinstance(outer, Steel):
        yield step(
            "fs", "Its stress", steel_stress(outer, plane.at(outer.depth)), STRESS, "Es εt, at most fy"
        )
    yield step("Mns", "Moment of the bars", found.steel_moment, MOMENT, "Σ As fs (d − yc)", p.FLEXURE)
    rule = "0.65 at εt ≤ εsy, rising to 0.90 at 0.005"
    if beam.tendons:
        yield step("Mnp", "Moment of the tendons", found.tendon_moment, MOMENT, "Σ Ap fps (dp − yc)")
        rule += "; and 0.65 at εps ≤ 0.010, rising to 0.90 at 0.013" if strips else ""
    yield step("Mnf", "Moment of the FRP", found.frp_moment, MOMENT, "Σ Af Ef εfe (df − yc)", p.FLEXURE)
    yield step("ψf", "Reduction on the FRP", psi)
    yield step("φ", "Strength reduction", phi, NUMBER, None if phi_is_given else rule, p.DUCTILITY)
    yield step("φMn", "Design moment", moment, MOMENT, f"φ ({_nominal(beam)})", p.FLEXURE)


def _nominal(beam: Beam) -> str:
    return "Mns + Mnp + ψf Mnf" if beam.tendons else "Mns + ψf Mnf"


def _block_factors(beam: Beam, fc: float, found: Equilibrium) -> Iterator[Line]:
    """α1 and β1, where the compressed concrete is a rectangle, as the guide takes it to be."""
    (_, bottom, width, lower_width), block = beam.shape.trapezoids[0], 2 * found.concrete_depth
    if found.plane.neutral_axis <= bottom and width == lower_width:
        beta, alpha = block / found.plane.neutral_axis, found.concrete_force / (fc * block * width)
        yield step("β1", "Depth of the equivalent block, over c", beta, NUMBER, "2 yc / c")
        yield step("α1", "Its stress, over f'c", alpha, NUMBER, "C / (f'c β1 c b)")


def steps_without_frp(beam: Beam, state: Ultimate) -> tuple[Line, ...]:
    balance, total = ("C = Σ As fs + Σ Ap fps", "φ (Mns + Mnp)") if beam.tendons else ("C = Σ As fs", "φ Mns")
    return (
        step("c", "Neutral axis without FRP", state.plane.neutral_axis, LENGTH, balance, p.FLEXURE),
        *[line for line in state.steps if line.symbol in ("C", "yc", "fps", "εt", "Mns", "Mnp", "φ")],
        step("φMn,0", "Design moment without FRP", state.moment, MOMENT, total, p.FLEXURE),
    )


def check_ductility(sheet: Sheet, beam: Beam, state: Ultimate, demand: float) -> None:
    """The guide sets no least strain: a brittle section needs more in reserve instead."""
    strain, nominal = state.plane.at(beam.extreme.depth), state.moment / state.reduction
    if strain < clauses.TENSION_CONTROLLED:
        message = "The steel strains less than 0.005 at the design moment, so failure gives little warning"
        sheet.warn("low-ductility", f"{message}, and φ is below 0.90.")
    steps = (
        step("εt", "Strain at the outermost steel", strain, STRAIN),
        step("Mn", "Nominal moment", nominal, MOMENT, _nominal(beam), p.FLEXURE),
    )
    remedy = "This fails whenever the flexural strength does: follow the remedy for that, or lower the loads."
    needed = demand / greater(nominal, 1.0)
    sheet.check("ductility", p.DUCTILITY, "Mu / Mn ≤ φ(εt)", needed, state.reduction, NUMBER, remedy, steps)
