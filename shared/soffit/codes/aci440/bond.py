"""How far flexural FRP may be strained by ACI 440.2R-17, 10.1, and what its ends need, by chapter 14."""

from collections.abc import Iterator

from soffit.batches import lesser
from soffit.bond import nsm_bond
from soffit.bond.debonding import effective_bond_length
from soffit.codes import durability
from soffit.codes.aci440 import clauses
from soffit.codes.aci440 import provisions as p
from soffit.codes.beam import Beam, Placed, Strip
from soffit.codes.calculation import Line, Sheet, step
from soffit.codes.code import Anchorage, Code
from soffit.codes.frp_layers import element_steps, linear_rupture_strain, plate_step
from soffit.quantities import LENGTH, MOMENT, STRAIN, STRESS
from soffit.results import Deferred, FailureMode


def strip(code: Code, sheet: Sheet, beam: Beam, layer: Placed) -> Strip:
    position, frp, depth, plate = layer[:4]
    if frp.prestrain or frp.technique == "nsm-ets":
        sheet.warn(
            "prestress-outside-code" if frp.prestrain else "technique-outside-code",
            f"{'Prestressed FRP' if frp.prestrain else 'NSM-ETS'} lies outside ACI 440.2R, so this "
            f"design cannot pass by it. FRP layer {position} is calculated as straight and not "
            "prestressed, for comparison only: use fib Bulletin 90.",
            "critical",
        )
        sheet.skip("It lies outside ACI 440.2R.", "prestress" if frp.prestrain else "nsm-ets")
    durability.check_substrate(code, sheet, p.SUBSTRATE, clauses.WEAKEST_SUBSTRATE)
    environment = durability.environmental_factor(code, frp.fibre)
    rupture = environment * linear_rupture_strain(sheet, position, frp)
    if frp.strain_limit is not None:
        debonding = frp.strain_limit
    elif plate is None:
        debonding = code.factor("nsm_strain", 0.7, p.NSM_DEBONDING) * rupture
    else:
        debonding = clauses.debonding_strain(code.fck, plate.stiffness)
    limit = lesser(debonding, 0.9 * rupture)
    mode: FailureMode = "frp-debonding" if limit < 0.9 * rupture else "frp-rupture"
    steps = Deferred(_steps, code, beam, layer, environment, rupture, debonding, limit)
    return Strip(
        position, frp, depth, plate, code.bonding.strain(beam, layer), limit, mode, 0.0, layer, steps
    )


def _steps(code: Code, beam: Beam, layer: Placed, *numbers: float) -> Iterator[Line]:
    (environment, rupture, debonding, limit), frp = numbers, layer.frp
    yield from element_steps(frp, layer.depth)
    yield step("εfu*", "Rupture strain, as given", rupture / environment, STRAIN)
    yield step("CE", f"Environmental factor: {frp.fibre}, {code.exposure}", environment)
    yield step("εfu", "Design rupture strain", rupture, STRAIN, "CE εfu*", durability.ENVIRONMENT)
    if frp.strain_limit is not None:
        yield step("εdb", "Debonding strain, as given", debonding, STRAIN)
    elif layer.plate is None:
        yield step(
            "εdb", "Debonding strain", debonding, STRAIN, f"{debonding / rupture:g} εfu", p.NSM_DEBONDING
        )
    else:
        formula = "0.083 √(f'c / (n tf Ef)) (psi, in); 0.418 √(f'c / (n tf Ef)) (MPa, mm)"
        yield plate_step(frp, layer.plate)
        yield step("εdb", "Debonding strain", debonding, STRAIN, formula, p.EBR_DEBONDING)
    yield step("εfd", "Design limit of the strain", limit, STRAIN, "min(εdb, 0.9 εfu)", p.EBR_DEBONDING)
    yield from code.bonding.steps(beam, layer)


def anchorage(code: Code, beam: Beam, layer: Strip) -> Anchorage:
    """EBR runs past the point where the section cracks, and NSM past that where it is no longer needed."""
    frp = layer.frp
    if layer.plate:
        length, moment = effective_bond_length(code.fck, layer.plate.stiffness), code.cracking_moment(beam)
        formula = "0.057 √(n tf Ef / √f'c) (psi, in); √(n tf Ef / √f'c) (MPa, mm)"
        cracking = code.bonding.rule.cracking_formula + (", with the prestress" if beam.tendons else "")
        steps: tuple[Line, ...] = (
            step("ld", "Development length", length, LENGTH, formula, p.EBR_DEVELOPMENT),
            step("Mcr", "Cracking moment", moment, MOMENT, cracking),
        )
        return Anchorage(length, moment, "Mcr", p.EBR_DEVELOPMENT, steps)
    provision = p.BAR_DEVELOPMENT if frp.thickness is None else p.STRIP_DEVELOPMENT
    perimeter, existing = nsm_bond.perimeter(frp), code.moment_without_frp(beam)[-1]
    length = clauses.nsm_development_length(frp.element_area, perimeter, frp.E * layer.limit)
    steps = (
        step("pf", "Perimeter of one element", perimeter, LENGTH),
        step("τb", "Bond strength", clauses.NSM_BOND_STRENGTH, STRESS),
        step("ld", "Development length", length, LENGTH, "(Af / count) Ef εfd / (pf τb)", provision),
        existing,
    )
    return Anchorage(length, existing.value, existing.symbol, provision, steps)
