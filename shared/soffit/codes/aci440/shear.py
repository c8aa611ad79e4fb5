"""Shear by ACI 440.2R-17, chapter 11, on ACI 318-14 or 318-19."""

from soffit.batches import added, lesser
from soffit.codes import durability
from soffit.codes.aci440 import clauses
from soffit.codes.aci440 import provisions as p
from soffit.codes.beam import Beam, Strip
from soffit.codes.calculation import Line, Sheet, step
from soffit.codes.code import Code, ShearStrength
from soffit.codes.provisions import STIRRUPS_MISSED
from soffit.codes.settings import Settings
from soffit.codes.wraps import CLOSER_STRIPS, counted_wrap, depth_step, warn_of_legs, wrap_geometry
from soffit.model.wraps import Wrap
from soffit.quantities import AREA, FORCE, LENGTH, NUMBER, STRAIN, STRESS, show

_MOST_STRAIN = 0.004


def _is_prestressed(beam: Beam) -> bool:
    """ACI 318-19, 22.5.6.2: Aps fse ≥ 0.4 (Aps fpu + As fy)."""
    if not beam.tendons:
        return False
    bars = added([beam.tension_share(s.depth) * s.area * s.bars.fy for s in beam.steel])
    return beam.prestress[0] >= 0.4 * (added([s.area * s.tendon.fpu for s in beam.tendons]) + bars)


def _depth(beam: Beam) -> Line:
    least = 0.8 * beam.shape.height
    if _is_prestressed(beam) and beam.tension_steel[1] < least:
        return step("d", "Depth of a prestressed section", least, LENGTH, "0.8 h", p.PRESTRESSED_SHEAR)
    return depth_step(beam)


def _stirrup_shear(code: Code, beam: Beam, d: float) -> tuple[Line, ...]:
    """The steps that end in Vs."""
    if code.design.stirrup_shear is not None:
        return (step("Vs", "Shear strength of the stirrups, as given", code.design.stirrup_shear, FORCE),)
    if (stirrups := beam.stirrups) is None:
        code.assume("design.stirrup_shear", 0.0, "Where no `section.stirrups` are given", FORCE)
        return (step("Vs", "No stirrups", 0.0, FORCE),)
    fy = lesser(stirrups.fy, clauses.STRONGEST_STIRRUPS)
    force = stirrups.area * fy * d / stirrups.spacing
    last = step("Vs", "Shear strength of the stirrups", force, FORCE, "Av fyt d / s", p.EXISTING_SHEAR)
    if stirrups.spacing > d:
        last = step("Vs", "Shear strength of the stirrups", 0.0, FORCE, "0, as s > d", STIRRUPS_MISSED)
    return (
        step("Av", "Area of one stirrup's legs", stirrups.area, AREA),
        step("s", "Spacing of the stirrups", stirrups.spacing, LENGTH),
        step("fyt", "Their yield strength, at most 60 ksi (414 MPa)", fy, STRESS),
        last,
    )


def _has_least_stirrups(code: Code, beam: Beam, d: float, steel: float) -> bool:
    return steel * (1 + 1e-9) >= clauses.least_stirrups(code.fck, beam.shape.web_width) * d


def _concrete_shear(code: Code, beam: Beam, depth: Line, steel: float, edition: str) -> tuple[Line, ...]:
    """The steps that end in Vc, beside stirrups that carry `steel`."""
    width, d, concrete = beam.shape.web_width, depth.value, code.section.concrete
    steps = [step("bw", "Width of the web", width, LENGTH), depth]
    if code.design.concrete_shear is not None:
        return (
            *steps,
            step("Vc", "Shear strength of the concrete, as given", code.design.concrete_shear, FORCE),
        )
    light = concrete.lightweight_reduction
    rule = ("0.0075 wc (lb/ft³), from 0.75 to 1", p.LIGHTWEIGHT) if light < 1 else (None, None)
    steps.append(
        step(
            "λ",
            "For lightweight concrete",
            light,
            NUMBER,
            *((None, None) if concrete.lightweight_factor else rule),
        )
    )
    formula = "2 λ √f'c bw d (psi, in); 0.166 λ √f'c bw d (MPa, mm)"
    force, provision = 2 * light * clauses.unit_shear(code.fck, width, d), p.EXISTING_SHEAR
    if _is_prestressed(beam):
        provision = p.PRESTRESSED_SHEAR
    elif edition == "318-19":
        provision = p.SIZE_EFFECT
        if not _has_least_stirrups(code, beam, d, steel):
            ratio = beam.tension_steel[0] / (width * d)
            steps += [
                step("λs", "For the size", clauses.size_factor(d), NUMBER, "min(√(2 / (1 + d / 250 mm)), 1)"),
                step("ρw", "Ratio of tension steel", ratio, NUMBER, "As / (bw d)"),
            ]
            formula = "min(0.66 λs ρw^(1/3), 0.42) λ √f'c bw d (MPa, mm)"
            force = clauses.shear_without_stirrups(code.fck, width, d, ratio, light)
    return (*steps, step("Vc", "Shear strength of the concrete", force, FORCE, formula, provision))


def _wrap_shear(code: Code, sheet: Sheet, beam: Beam, wrap: Wrap, path: str) -> tuple[Line, ...]:
    """The steps that end in Vf."""
    thickness, coverage, angle, depth, steps = wrap_geometry(code, sheet, beam, wrap, path)
    environment = durability.environmental_factor(code, wrap.fibre)
    rupture, reduction = environment * wrap.strain_at_rupture, 0.75
    steps += (
        step("CE", f"Environmental factor: {wrap.fibre}, {code.exposure}", environment),
        step("εfu", "Design rupture strain", rupture, STRAIN, "CE εfu*", durability.ENVIRONMENT),
    )
    if wrap.scheme != "full":
        durability.check_substrate(code, sheet, p.SUBSTRATE, clauses.WEAKEST_SUBSTRATE)
        bond, ends = clauses.active_bond_length(thickness * wrap.E), 1 if wrap.scheme == "u" else 2
        k1, k2 = clauses.concrete_factor(code.fck), clauses.scheme_factor(depth, bond, ends)
        reduction = clauses.bond_reduction(k1, k2, bond, rupture)
        length = "2500 / (n tf Ef)^0.58 (psi, in); 23 100 / (n tf Ef)^0.58 (MPa, mm)"
        kappa = "k1 k2 Le / (468 εfu) (in); k1 k2 Le / (11 890 εfu) (mm); at most 0.75"
        steps += (
            step("Le", "Active bond length", bond, LENGTH, length, p.SHEAR),
            step("k1", "For the concrete", k1, NUMBER, "(f'c / 4000 psi)^(2/3)", p.SHEAR),
            step(
                "k2", "For the scheme", k2, NUMBER, f"(dfv − {'Le' if ends == 1 else '2 Le'}) / dfv", p.SHEAR
            ),
            step("κv", "Bond reduction", reduction, NUMBER, kappa, p.SHEAR),
        )
    strain, share = lesser(reduction * rupture, _MOST_STRAIN), "0.75" if wrap.scheme == "full" else "κv"
    force = clauses.wrap_shear(2 * thickness * coverage, wrap.E * strain, angle, depth)
    formula = "2 n tf (wf / sf) Ef εfe (sin α + cos α) dfv"
    return (
        *steps,
        step("εfe", "Effective strain of the wrap", strain, STRAIN, f"min({share} εfu, 0.004)", p.SHEAR),
        step("Vf", "Shear strength of the wrap", force, FORCE, formula, p.SHEAR),
    )


def check_corners(settings: Settings, sheet: Sheet, wrap: Wrap, path: str) -> None:
    settings.assume_defaults(wrap, path, "corner_radius")
    least, radius = (
        clauses.LEAST_CORNER_RADIUS,
        step("rc", "Radius of the corners", wrap.corner_radius, LENGTH),
    )
    remedy = f"Sharp corners cut the fibres: round them to at least {show(least, LENGTH)}."
    formula = "0.5 in (12.7 mm) ≤ rc"
    sheet.check_detail(
        "corner-radius", p.CORNER_RADIUS, formula, least, radius.value, LENGTH, remedy, (radius,)
    )


def _check_spacing(sheet: Sheet, wrap: Wrap, d: float, as_stirrups: float) -> None:
    """The sources differ on which of two limits holds, so strips fail only beyond both."""
    if not (wrap.width and wrap.spacing):
        return
    limits = (as_stirrups, d / 4 + wrap.width)
    steps = (
        step("d", "Depth of the steel", d, LENGTH),
        step("wf", "Strip width", wrap.width, LENGTH),
        step("smax", "Greatest spacing of stirrups by ACI 318", as_stirrups, LENGTH),
    )
    formula = "sf ≤ max(smax, d / 4 + wf)"
    sheet.check(
        "wrap-spacing", p.WRAP_SPACING, formula, wrap.spacing, max(limits), LENGTH, CLOSER_STRIPS, steps
    )
    if min(limits) < wrap.spacing * (1 - 1e-9) <= max(limits):
        sheet.warn(
            "wrap-strips-far-apart",
            f"ACI 318's limit for stirrups is {show(limits[0], LENGTH)} between centres, and d / 4 + wf is "
            f"{show(limits[1], LENGTH)}. The strips meet only one: sources differ on which holds.",
        )


def _spacing(beam: Beam, d: float, heavy: bool) -> float:
    return clauses.greatest_spacing(d, heavy, beam.shape.height if _is_prestressed(beam) else None)


def _warn_of_stirrups(code: Code, sheet: Sheet, beam: Beam, d: float, heavy: bool) -> None:
    """ACI 318, Table 9.7.6.2.2. It is for beams, which a section cannot tell from slabs."""
    if beam.stirrups and code.design.stirrup_shear is None:
        most = _spacing(beam, d, heavy)
        if beam.stirrups.spacing > most * (1 + 1e-9):
            message = (
                f"ACI 318 allows stirrups at most {show(most, LENGTH)} apart, so a crack may miss these."
            )
            sheet.warn("stirrups-far-apart", message)
        across = lesser(2 * most, 24 * clauses.INCH / (2 if heavy else 1))
        warn_of_legs(code, sheet, beam, across, "ACI 318-19, Table 9.7.6.2.2,")


def shear_strength(
    code: Code, sheet: Sheet, beam: Beam, wrap: Wrap | None, path: str, demand: float
) -> ShearStrength:
    depth, edition = _depth(beam), code.design.shear_edition
    d, unit = depth.value, clauses.unit_shear(code.fck, beam.shape.web_width, depth.value)
    stirrups, phi, most = _stirrup_shear(code, beam, d), code.factor("phi_shear", 0.75, p.SHEAR), 8 * unit
    steel = lesser(stirrups[-1].value, most)
    concrete = _concrete_shear(code, beam, depth, steel, edition)
    limit = "8 √f'c bw d (psi, in); 0.664 √f'c bw d (MPa, mm)"
    steps = (
        *concrete,
        *stirrups,
        step("Vmax", "Most that stirrups and wrap may carry", most, FORCE, limit, p.SHEAR),
        step("φ", "Strength reduction in shear", phi),
    )
    total, provision = phi * (concrete[-1].value + steel), p.EXISTING_SHEAR
    existing = step(
        "φVn,0", "Design shear strength without FRP", total, FORCE, "φ (Vc + min(Vs, Vmax))", provision
    )
    if wrap is None:
        steps += (existing._replace(symbol="φVn", meaning="Design shear strength"),)
    else:
        counted, provision = counted_wrap(code, sheet, wrap), p.SHEAR
        frp = _wrap_shear(code, sheet, beam, counted, path)
        _check_spacing(sheet, wrap, d, _spacing(beam, d, steel + frp[-1].value > 4 * unit))
        if wrap.scheme != "sides" and beam.upright.type != "circle":
            check_corners(code, sheet, wrap, path)
        if frp[-1].value > most - steel:
            message = "The web limits the shear: more wrap would add nothing."
            sheet.warn("shear-reinforcement-capped", message, "note")
        psi = code.factor("psi_shear", 0.95 if wrap.scheme == "full" else 0.85, p.SHEAR)
        total += phi * psi * lesser(frp[-1].value, most - steel)
        last = step("φVn", "Design shear strength", total, FORCE, "φVn,0 + φ ψf min(Vf, Vmax − Vs)", p.SHEAR)
        steps += (existing, *frp, step("ψf", "Reduction on the wrap", psi), last)

    _warn_of_stirrups(code, sheet, beam, d, lesser(demand / phi - concrete[-1].value, steel) > 4 * unit)
    if demand > phi * concrete[-1].value / 2 and not _has_least_stirrups(code, beam, d, steel):
        sheet.warn(
            "below-minimum-stirrups",
            "Vu exceeds half of φVc, so a beam, unlike a slab, needs the minimum stirrups of ACI 318. "
            "This member has less.",
        )
    if edition == "318-14" and code.design.concrete_shear is None:
        code.assume("design.shear_edition", edition, "The edition that ACI 440.2R-17 refers to")
        later = _concrete_shear(code, beam, depth, steel, "318-19")[-1].value
        if demand > total - phi * (concrete[-1].value - later) and later < concrete[-1].value:
            sheet.warn(
                "shear-size-effect",
                "The shear would fail by ACI 318-19, which lowers Vc for depth and for light reinforcement "
                'where stirrups are below the minimum. Set `design.shear_edition` to "318-19" to apply it.',
            )
    if _is_prestressed(beam) and code.design.concrete_shear is None:
        message = "Vc is the least that ACI 318 gives a prestressed member. Near supports it allows more"
        sheet.warn("prestress-not-in-shear", f"{message}: give that as `design.concrete_shear`.", "note")
    return ShearStrength(provision, steps, steps[-1], existing.value, existing, None)


def check_end_shear(code: Code, sheet: Sheet, beam: Beam, strip: Strip, demand: float) -> None:
    if strip.frp.technique != "ebr":
        sheet.skip("No sourced provision covers it: run cover-delamination.", "cover-delamination")
        return
    # The rule is calibrated on the Vc of the edition that the guide refers to.
    steps = _concrete_shear(code, beam, _depth(beam), 0.0, "318-14")
    remedy = "Anchor the ends with U-wraps and set `anchored`, or end the FRP where the shear is lower."
    most = 0.67 * steps[-1].value
    sheet.check("end-shear", p.END_SHEAR, "Vu ≤ 0.67 Vc", demand, most, FORCE, remedy, steps, strip.position)
