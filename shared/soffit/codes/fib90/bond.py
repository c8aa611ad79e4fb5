"""Bond by fib Bulletin 90: the simplified method for EBR, and for NSM the one in Barros et al. (2022)."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from soffit.batches import clamped, greater, lesser
from soffit.bond import nsm_bond
from soffit.bond.debonding import fib90_strain, width_factor
from soffit.codes.beam import Beam, Placed, Strip
from soffit.codes.calculation import Line, Sheet, step
from soffit.codes.code import Anchorage, Code
from soffit.codes.durability import check_substrate
from soffit.codes.elastic import cracked
from soffit.codes.fib90 import clauses, materials
from soffit.codes.fib90 import provisions as p
from soffit.codes.frp_layers import element_steps, linear_rupture_strain, plate_step
from soffit.codes.provisions import Provision
from soffit.errors import Fault, InputError
from soffit.model.frp import Frp
from soffit.quantities import AREA, FLEXURAL_STIFFNESS, LENGTH, MOMENT, NUMBER, STRAIN, STRESS, show
from soffit.results import Deferred, FailureMode
from soffit.specs import kept

# The epoxy of Barros et al. (2022), in MPa.
_ADHESIVE = {"tensile_strength": 15.0, "compressive_strength": 94.5}


class Bond(NamedTuple):
    length: float  # le
    strain: float  # that this length anchors
    steps: Sequence[Line]


@kept
def plate_bond(code: Code, stiffness: float, width_ratio: float, provision: Provision) -> Bond:
    fcm, kb = code.section.concrete.mean_strength, greater(1.0, width_factor(width_ratio))
    if code.light_weight:
        # In these formulas fcm^(2/3) stands for the tensile strength, which η1 lowers.
        fcm *= (materials.lightweight(code) or 1.0) ** 1.5
    k = code.factor("k_bond", 0.17, p.EBR_ANCHORAGE)
    gamma = code.factor("gamma_bond", 1.5, p.EBR_ANCHORAGE, "EBR and wraps")
    length = clauses.effective_bond_length(fcm, stiffness, kb)
    strain = fib90_strain(fcm, stiffness, width_ratio, k / gamma, 1.0)
    tension = "η1 fcm^(2/3)" if code.light_weight else "fcm^(2/3)"
    return Bond(length, strain, Deferred(_plate_steps, tension, provision, kb, k, gamma, length, strain))


def _plate_steps(tension: str, provision: Provision, *numbers: float) -> Iterator[Line]:
    kb, k, gamma, length, strain = numbers
    effective = f"1.5 (π / kb) √(n tf Ef / (8 {tension})) (MPa, mm)"
    anchored = f"(k / γfb) kb √(2 {tension} / (n tf Ef)) (MPa, mm)"
    yield step("kb", "Width factor", kb, NUMBER, "max(1, √((2 − bf / b) / (1 + bf / b)))")
    yield step("k", "Bond coefficient", k)
    yield step("γfb", "Partial factor on bond", gamma)
    yield step("le", "Effective bond length", length, LENGTH, effective, provision)
    yield step("εfb", "Strain that this length anchors", strain, STRAIN, anchored, provision)


def _adhesive(code: Code, position: int, frp: Frp, name: str) -> float:
    given: float | None = getattr(frp.adhesive, name, None)
    if given is None:
        code.assume(
            f"section.frp.{position}.adhesive.{name}", _ADHESIVE[name], "Barros et al. (2022)", STRESS
        )
    return given or _ADHESIVE[name]


@kept
def _groove_bond(code: Code, position: int, frp: Frp) -> Bond:
    tensile = _adhesive(code, position, frp, "tensile_strength")
    compressive = _adhesive(code, position, frp, "compressive_strength")
    gamma, perimeter = code.factor("gamma_bond", 1.3, p.NSM_DEBONDING, "NSM"), nsm_bond.perimeter(frp)
    source = "Barros et al. (2022), from tests of smooth bars"
    slip = code.setting("nsm_slip", nsm_bond.ULTIMATE_SLIP, source, LENGTH)
    concrete = nsm_bond.concrete_shear_strength(code.section.concrete.mean_strength)
    concrete *= materials.lightweight(code) or 1.0
    strength = nsm_bond.bond_strength(nsm_bond.adhesive_shear_strength(tensile, compressive), concrete, gamma)
    bond = frp.E, frp.element_area, perimeter, nsm_bond.fracture_energy(strength, slip)
    length, strain = (
        nsm_bond.effective_bond_length(*bond, slip),
        nsm_bond.debonding_stress(*bond, gamma) / frp.E,
    )
    return Bond(
        length,
        strain,
        Deferred(_groove_steps, frp, tensile, compressive, gamma, strength, slip, length, strain),
    )


def _groove_steps(frp: Frp, *numbers: float) -> Iterator[Line]:
    tensile, compressive, gamma, strength, slip, length, strain = numbers
    weaker = "min(0.3 √((2 fat − 2 √(fat² + fac fat) + fac) fat), 4.05 √fcm) / γfb (MPa)"
    effective, anchored = "(π / 2) √(Ef A1 s0 / (τb1d pf))", "√(τb1d s0 pf / (Ef A1)) / γfb"
    yield step("fat", "Tensile strength of the adhesive", tensile, STRESS)
    yield step("fac", "Its compressive strength", compressive, STRESS)
    yield step("γfb", "Partial factor on bond", gamma)
    yield step("τb1d", "Design bond strength", strength, STRESS, weaker, p.NSM_DEBONDING)
    yield step("s0", "Slip at which the bond is exhausted", slip, LENGTH)
    yield step("A1", "Area of one element", frp.element_area, AREA)
    yield step("pf", "Its perimeter", nsm_bond.perimeter(frp), LENGTH)
    yield step("le", "Effective bond length", length, LENGTH, effective, p.NSM_ANCHORAGE)
    yield step("εfb", "Strain that this length anchors", strain, STRAIN, anchored, p.NSM_DEBONDING)


def _bond(code: Code, layer: Placed) -> Bond:
    if layer.plate is None:
        return _groove_bond(code, layer.position, layer.frp)
    return plate_bond(code, layer.plate.stiffness, layer.plate.width_ratio, p.EBR_ANCHORAGE)


def _bond_steps(layer: Placed, bond: Bond) -> Sequence[Line]:
    return (plate_step(layer.frp, layer.plate), *bond.steps) if layer.plate else bond.steps


def _check_prestress(code: Code, sheet: Sheet, layer: Placed) -> None:
    """The prestress reaches the very ends of a layer, wherever they lie on whatever member."""
    if layer.prestress_loss is None:
        message = "The prestress is counted as applied: deduct its long-term losses."
        sheet.warn("prestress-without-losses", message)
    sheet.skip("Cracking at release: run prestress-limit and transfer-length.", "prestress-release")
    if not layer.frp.anchored:
        bond, remedy = _bond(code, layer), "Anchor the ends and set `anchored`, or lower the prestress."
        name, strain, steps = "prestress-anchorage", layer.frp.prestrain, Deferred(_bond_steps, layer, bond)
        sheet.check(
            name, p.PRESTRESS_BOND, "εp ≤ εfb", strain, bond.strain, STRAIN, remedy, steps, layer.position
        )


def strip(code: Code, sheet: Sheet, beam: Beam, layer: Placed) -> Strip:
    position, frp, depth, plate = layer[:4]
    eta, gamma = materials.frp_factors(code)
    rupture = linear_rupture_strain(sheet, position, frp)
    spare = eta * rupture / gamma - frp.prestrain
    if spare < 1e-5:
        most = show(frp.E * eta * rupture / gamma, STRESS)
        detail = f"Beyond the FRP's design strength: keep the stress below {most}."
        raise InputError(Fault(("section", "frp", position, "prestress"), detail))
    if prestrain := frp.prestrain:
        _check_prestress(code, sheet, layer)
        prestrain = clamped(prestrain - (layer.prestress_loss or 0.0), 1e-9, prestrain)
    check_substrate(code, sheet, p.SUBSTRATE)
    bond, developed, crack, debonding = None, 1.0, 1.0, frp.strain_limit
    if debonding is None:
        bond = _bond(code, layer)
        # FRP that ends at this section keeps a trace of strain, so that a design state exists.
        share = clamped(layer.bonded / bond.length, 1e-3, 1.0)
        if plate is None:
            developed = nsm_bond.developed_share(share, 1.0)
            _warn_of_adhesive(sheet, frp)
        else:
            developed, crack = share * (2 - share), code.factor("k_crack", 1.8, p.EBR_DEBONDING)
        debonding = crack * developed * bond.strain
    limit = lesser(debonding, spare)
    mode: FailureMode = "frp-debonding" if limit < spare else "frp-rupture"
    steps = Deferred(_steps, code, beam, layer, bond, rupture, developed, crack, debonding, limit, prestrain)
    return Strip(
        position, frp, depth, plate, code.bonding.strain(beam, layer), limit, mode, prestrain, layer, steps
    )


def _warn_of_adhesive(sheet: Sheet, frp: Frp) -> None:
    if not (frp.adhesive and frp.adhesive.tensile_strength and frp.adhesive.compressive_strength):
        sheet.warn(
            "adhesive-assumed",
            "The adhesive usually limits the bond of NSM, and one of 15 MPa (2.2 ksi) in tension and "
            "94.5 MPa (13.7 ksi) in compression is assumed. Give both strengths in `adhesive`.",
        )


def _steps(code: Code, beam: Beam, layer: Placed, bond: Bond | None, *numbers: float) -> Iterator[Line]:
    rupture, developed, crack, debonding, limit, prestrain = numbers
    frp, (eta, gamma) = layer.frp, materials.frp_factors(code)
    yield from element_steps(frp, layer.depth)
    yield step("ffk", "Characteristic strength", frp.E * rupture, STRESS)
    yield step(
        "ffd",
        "Design strength",
        frp.E * eta * rupture / gamma,
        STRESS,
        f"{eta:g} ffk / {gamma:g}",
        p.STRENGTH,
    )
    applied = "εp"
    if prestrain < frp.prestrain:
        yield step(applied := "εp0", "Prestrain as applied", frp.prestrain, STRAIN)
    yield step("εp", "Prestrain" if applied == "εp" else "Prestrain after its losses", prestrain, STRAIN)
    if bond is None:
        yield step("εdb", "Debonding strain, as given", debonding, STRAIN)
    elif layer.plate is None:
        yield from bond.steps
        yield step("βl", "For the bonded length l", developed, NUMBER, "sin(π l / (2 le)); 1 if l ≥ le")
        yield step("εdb", "Debonding strain", debonding, STRAIN, "βl εfb", p.NSM_DEBONDING)
    else:
        yield from _bond_steps(layer, bond)
        yield step("βl", "For the bonded length l", developed, NUMBER, "(l / le) (2 − l / le); 1 if l ≥ le")
        yield step("kcr", "Factor for intermediate cracks", crack)
        yield step("εdb", "Debonding strain", debonding, STRAIN, "kcr βl εfb", p.EBR_DEBONDING)
    formula = f"min(εdb, ffd / Ef − {applied})"
    yield step("εfd", "Design limit of the strain gained", limit, STRAIN, formula, p.STRENGTH)
    yield from code.bonding.steps(beam, layer)


def anchorage(code: Code, beam: Beam, layer: Strip) -> Anchorage | None:
    """The FRP's force may not exceed what its effective bond length anchors, nor the steel yield."""
    if layer.frp.anchored:
        return None
    bond, existing = _bond(code, layer.placed), code.existing(beam).moment
    axis, rigidity, _ = cracked(beam, (layer,), code.modulus)
    spare, lever, opening = greater(bond.strain - layer.frp.prestrain, 0.0), layer.depth - axis, 0.0
    if (closed := beam.precompression(layer.depth) / code.modulus) > 0:
        # The section is uncracked until the FRP has gained the strain of its precompression.
        opening = (
            lesser(spare, closed) * code.modulus * beam.shape.inertia / (layer.depth - beam.shape.centroid)
        )
        opening, spare = greater(opening, 0.0), greater(spare - closed, 0.0)
    moment = lesser(opening + spare * rigidity / lever, existing) if lever > 0 else existing
    steps = Deferred(_anchorage_steps, layer.placed, bond, axis, rigidity, opening, existing, moment)
    return Anchorage(bond.length, moment, "Mb", p.EBR_ANCHORAGE if layer.plate else p.NSM_ANCHORAGE, steps)


def _anchorage_steps(layer: Placed, bond: Bond, *numbers: float) -> Iterator[Line]:
    axis, rigidity, opening, existing, moment = numbers
    formula = "min((εfb − εp) Ecm Icr / (df − kd), MRd,0)"
    yield from _bond_steps(layer, bond)
    yield step("ld", "Development length", bond.length, LENGTH, "le")
    yield step("kd", "Neutral axis of the cracked section", axis, LENGTH)
    yield step("Ecm Icr", "Its rigidity", rigidity, FLEXURAL_STIFFNESS)
    if opening:
        yield step("Mdec", "Moment that undoes the precompression σcp beside the FRP", opening, MOMENT)
        formula = "min(Mdec + (εfb − εp − σcp / Ecm) Ecm Icr / (df − kd), MRd,0)"
    yield step("MRd,0", "Design moment without FRP", existing, MOMENT)
    yield step("Mb", "Moment that the bond anchors", moment, MOMENT, formula)
