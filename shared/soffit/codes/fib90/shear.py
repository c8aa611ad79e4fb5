"""Shear by Eurocode 2, 6.2, with the wrap of fib Bulletin 90 as further web reinforcement."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from soffit.batches import by_case, greater, lesser
from soffit.codes.beam import Beam
from soffit.codes.calculation import Line, Sheet, step
from soffit.codes.code import Code, ShearStrength
from soffit.codes.durability import check_substrate
from soffit.codes.fib90 import clauses, materials
from soffit.codes.fib90 import provisions as p
from soffit.codes.fib90.bond import plate_bond
from soffit.codes.provisions import STIRRUPS_MISSED, Provision
from soffit.codes.wraps import CLOSER_STRIPS, counted_wrap, depth_step, warn_of_legs, wrap_geometry
from soffit.model.wraps import Wrap
from soffit.quantities import AREA, FORCE, LENGTH, NUMBER, STRESS
from soffit.results import Deferred

_EC2 = p.EXISTING_SHEAR


class Web(NamedTuple):
    """The web without FRP."""

    concrete: float  # VRd,c
    ties: float  # VRd,s / cot θ, Eq. 6.8
    struts: float  # VRd,max (cot θ + tan θ), Eq. 6.9
    cot: float
    ratio: float
    precompression: float

    def crushing(self, cot: float) -> float:
        return self.struts / (cot + 1 / cot)

    @property
    def strength(self) -> float:
        return greater(self.concrete, lesser(self.ties * self.cot, self.crushing(self.cot)))


@by_case
def _cot(degrees: float) -> float:
    return 1 / math.tan(math.radians(degrees))


def _given_strut(code: Code) -> float | None:
    return None if code.design.strut_angle is None else _cot(code.design.strut_angle)


def _ties(beam: Beam, gamma_s: float) -> float:
    """Without stirrups that a crack can miss."""
    d, stirrups = beam.tension_steel[1], beam.stirrups
    return stirrups.force_per_length * 0.9 * d / gamma_s if stirrups and stirrups.spacing <= d else 0.0


def _web(code: Code, beam: Beam, gamma_c: float, gamma_s: float) -> Web:
    (area, d), width, eta = beam.tension_steel, beam.shape.web_width, materials.lightweight(code)
    fcd, mean = materials.long_term_factor(code) * code.fck / gamma_c, beam.prestress[0] / beam.shape.area
    ratio, precompression = lesser(area / (width * d), 0.02), lesser(mean, 0.2 * fcd)
    stress = clauses.concrete_shear_stress(code.fck, d, ratio, gamma_c, eta) + 0.15 * precompression
    efficiency = clauses.compression_factor(mean, fcd) * clauses.strut_efficiency(code.fck, eta)
    ties, struts = _ties(beam, gamma_s), width * 0.9 * d * efficiency * fcd
    cot = _given_strut(code) or clauses.best_strut(ties, struts)
    return Web(stress * width * d, ties, struts, cot, ratio, precompression)


def _source(is_light: bool) -> Provision:
    return p.LIGHTWEIGHT if is_light else _EC2


def _struts_step(beam: Beam, is_light: bool, strength: float) -> Line:
    efficiency = ("0.45 η1" if is_light else "0.54") + (" min(αcw, 1)" if beam.tendons else "")
    formula = f"{efficiency} bw d (1 − fck / 250 MPa) fcd / (cot θ + tan θ)"
    return step("VRd,max", "Strength of the struts", strength, FORCE, formula, _source(is_light))


def _web_steps(beam: Beam, web: Web, is_light: bool, rest: Sequence[Line]) -> list[Line]:
    """Those of the web without FRP, and then the `rest`."""
    steps, tied = [], ("(Asw / s) 0.9 d (fyw / γs) cot θ", _EC2)
    if stirrups := beam.stirrups:
        steps += [
            step("Asw", "Area of one stirrup's legs", stirrups.area, AREA),
            step("s", "Spacing of the stirrups", stirrups.spacing, LENGTH),
            step("fyw", "Their yield strength", stirrups.fy, STRESS),
        ]
        tied = tied if web.ties else ("0, as s > d", STIRRUPS_MISSED)
    steps += [
        step("bw", "Width of the web", beam.shape.web_width, LENGTH),
        depth_step(beam),
        step(
            "k",
            "Size factor",
            clauses.size_factor(beam.tension_steel[1]),
            NUMBER,
            "min(1 + √(200 mm / d), 2)",
        ),
        step("ρl", "Ratio of bonded tension steel", web.ratio, NUMBER, "min(As / (bw d), 0.02)"),
    ]
    plain = "max(0.18 k (100 ρl fck)^(1/3) / γc, 0.035 k^1.5 √fck)"
    if is_light:
        plain = "η1 max(0.15 k (100 ρl fck)^(1/3) / γc, 0.028 k^1.5 √fck)"
    if beam.tendons:
        steps.append(step("σcp", "Mean precompression", web.precompression, STRESS, "min(P / A, 0.2 fcd)"))
        plain = f"({plain} + 0.15 σcp)"
    return [
        *steps,
        step(
            "VRd,c",
            "Strength without web reinforcement",
            web.concrete,
            FORCE,
            f"{plain} bw d (MPa, mm)",
            _source(is_light),
        ),
        step("cot θ", "Slope of the struts", web.cot),
        step("VRd,s", "Strength of the stirrups", web.ties * web.cot, FORCE, *tied),
        _struts_step(beam, is_light, web.crushing(web.cot)),
        *rest,
    ]


def _warn_of_stirrups(code: Code, sheet: Sheet, beam: Beam) -> None:
    """9.2.2 is for beams, which a section cannot tell from slabs."""
    if (stirrups := beam.stirrups) is None:
        code.assume("section.stirrups", "none", "Where none are given")
        return
    most = 0.75 * beam.tension_steel[1]
    if stirrups.spacing > most:
        sheet.warn("stirrups-far-apart", "The stirrups are over 0.75 d apart, so a crack may miss them.")
    ratio = stirrups.area / (stirrups.spacing * beam.shape.web_width)
    if ratio < clauses.least_stirrup_ratio(code.fck, stirrups.fy):
        message = "The stirrups are below the least ratio for a beam in Eurocode 2, 9.2.2(5)."
        sheet.warn("below-minimum-stirrups", message)
    warn_of_legs(code, sheet, beam, lesser(most, 600.0), "Eurocode 2, 9.2.2(8),")


def _wrap_stress(code: Code, wrap: Wrap, path: str, thickness: float, crossed: float) -> tuple[Line, ...]:
    """The steps that end in the wrap's design stress. Cracks can cross a length `crossed` of fibre."""
    (eta, gamma), corner = materials.frp_factors(code), clauses.corner_factor(wrap.corner_radius)
    strength = eta * wrap.E * wrap.strain_at_rupture / gamma
    closed, rounded = 0.8 * corner * strength, "0.5 (R / 50 mm) (2 − R / 50 mm); 0.5 beyond 50 mm"
    code.assume_defaults(wrap, path, "corner_radius")
    steps = (
        step("ffd", "Design strength of the wrap", strength, STRESS, f"{eta:g} ffk / {gamma:g}", p.STRENGTH),
        step("R", "Radius of the corners", wrap.corner_radius, LENGTH),
        step("kR", "Corner factor", corner, NUMBER, rounded, p.SHEAR),
    )
    if wrap.scheme == "full":
        return (*steps, step("ffwd", "Design stress", closed, STRESS, "0.8 kR ffd", p.SHEAR))
    provision, formula, length = p.U_WRAP, "hf / sin α", crossed
    if wrap.scheme == "sides":
        provision, formula, length = p.SIDE_WRAP, "hf / (2 sin α)", crossed / 2
    bond = plate_bond(code, wrap.E * thickness, 1.0, p.U_WRAP)
    mean = clauses.anchored_share(length, bond.length)
    stress = lesser(mean * wrap.E * bond.strain, closed)
    return (
        *steps,
        *bond.steps,
        step("l", "Longest bond beyond a crack", length, LENGTH, formula, provision),
        step("β", "Mean share anchored", mean, NUMBER, "1 − le / (3 l); 2 l / (3 le) if l < le", provision),
        step("ffwd", "Design stress", stress, STRESS, "min(β Ef εfb, 0.8 kR ffd)", provision),
    )


def _wrapped(
    code: Code, sheet: Sheet, beam: Beam, web: Web, wrap: Wrap, path: str
) -> tuple[list[Line], float]:
    """The steps that end in the capacity with the wrap, and the slope of the struts that gives it."""
    d = beam.tension_steel[1]
    if wrap.width and wrap.spacing:
        sizes = (step("d", "Depth of the steel", d, LENGTH), step("wf", "Strip width", wrap.width, LENGTH))
        formula, most = "sf ≤ d / 4 + wf", d / 4 + wrap.width
        sheet.check("wrap-spacing", p.WRAP_SPACING, formula, wrap.spacing, most, LENGTH, CLOSER_STRIPS, sizes)
    if wrap.scheme != "full":
        check_substrate(code, sheet, p.SUBSTRATE)
    thickness, coverage, angle, depth, geometry = wrap_geometry(code, sheet, beam, wrap, path)
    height = greater(depth - 0.1 * d, 0.0)
    stress = _wrap_stress(code, wrap, path, thickness, height / math.sin(angle))
    force = 2 * thickness * coverage * height * stress[-1].value
    across, along = force * math.sin(angle), force * math.cos(angle) if wrap.angle < 90 else 0.0
    best = clauses.best_strut(web.ties + across, web.struts, along)
    # Struts flatten as stirrups yield, which FRP cannot do. So a wrap makes them no flatter.
    cot = _given_strut(code) or lesser(best, web.cot)
    steel, frp, most = web.ties * cot, across * cot + along, web.crushing(cot)
    if code.design.strut_angle is None:
        code.assume(
            "design.strut_angle", "best", "With a wrap: no flatter than the stirrups allow; 45° without any"
        )
        if not web.ties and best > 1:
            message = (
                "Without stirrups the wrap counts at struts of 45°. A flatter `design.strut_angle` gives more"
            )
            sheet.warn("steep-struts", f"{message}, if you can justify it.", "note")
    if steel + frp > most * (1 + 1e-6):
        message = "At this slope of the struts the web limits the shear: more wrap would add nothing."
        sheet.warn("shear-reinforcement-capped", message, "note")
    elif steel + frp <= web.strength:
        message = (
            "The concrete's strength does not add to the wrap's, and this wrap is too light to exceed it."
        )
        sheet.warn("wrap-adds-nothing", message)
    total = greater(web.strength, lesser(steel + frp, most))
    formula, either = (
        "2 n tf (wf / sf) hf ffwd (cot θf + cot α) sin α",
        "max(VRd,0, min(VRd,sf + VRd,f, VRd,maxf))",
    )
    steps = [
        *geometry,
        step("hf", "Height of wrap that a crack crosses", height, LENGTH, "dfv − 0.1 d"),
        *stress,
        step(
            "cot θf",
            "Slope of the struts with the wrap",
            cot,
            provision=None if code.design.strut_angle else p.WRAP_STRUTS,
        ),
        step("VRd,sf", "VRd,s at that slope", steel, FORCE),
        step("VRd,maxf", "VRd,max at that slope", most, FORCE),
        step("VRd,f", "Strength of the wrap", frp, FORCE, formula, p.SHEAR),
        step("VRd", "Design shear strength", total, FORCE, either, p.SHEAR),
    ]
    return steps, cot if total > web.strength else web.cot


def shear_strength(
    code: Code, sheet: Sheet, beam: Beam, wrap: Wrap | None, path: str, demand: float
) -> ShearStrength:
    _warn_of_stirrups(code, sheet, beam)
    web = _web(code, beam, *materials.partial_factors(code))
    lost = _web(code, beam, *materials.partial_factors(code, accidental=True)).strength
    limit = step("VRd,acc", "Strength without FRP, with the accidental γc and γs", lost, FORCE)
    existing, either, is_light = web.strength, "max(VRd,c, min(VRd,s, VRd,max))", bool(code.light_weight)
    rest, cot = [step("VRd,0", "Design shear strength without FRP", existing, FORCE, either, _EC2)], web.cot
    if wrap:
        more, cot = _wrapped(code, sheet, beam, web, counted_wrap(code, sheet, wrap), path)
        rest += more
    steps = Deferred(_web_steps, beam, web, is_light, rest)
    face = _struts_step(beam, is_light, web.crushing(cot))
    return ShearStrength(p.SHEAR if wrap else _EC2, steps, rest[-1], existing, limit, face)


def shift_steps(code: Code, beam: Beam, shear: float) -> tuple[Line, ...]:
    """Flatter struts move the moment further, so the slope is the one that the stirrups need."""
    d, ties, given = (
        beam.tension_steel[1],
        _ties(beam, materials.partial_factors(code)[1]),
        _given_strut(code),
    )
    if not ties and 0.45 * (given or 1.0) <= 1:
        return (step("al", "Shift of the moment diagram", d, LENGTH, "d, without stirrups", p.SHIFT),)
    if given:
        slope = step("cot θ", "Slope of the struts", given)
    else:
        formula, needed = "VEd / ((Asw / s) 0.9 d fyw / γs), from 1 to 2.5", greater(abs(shear) / ties, 1.0)
        slope = step(
            "cot θ", "Slope that the stirrups need", lesser(needed, clauses.FLATTEST_STRUT), NUMBER, formula
        )
    length = 0.45 * d * slope.value
    return slope, step("al", "Shift of the moment diagram", length, LENGTH, "0.45 d cot θ", p.SHIFT)
