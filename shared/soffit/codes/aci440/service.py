"""Stresses in service by ACI 440.2R-17, 10.2.8, 10.2.9 and 10.3."""

from collections.abc import Sequence

from soffit.batches import added
from soffit.codes import durability, stresses
from soffit.codes.aci440 import provisions as p
from soffit.codes.beam import Beam, Plane, Strip
from soffit.codes.calculation import Line, Sheet, step
from soffit.codes.code import Code
from soffit.codes.elastic import cracked, cracks
from soffit.codes.stresses import Service, service_moment, service_state
from soffit.quantities import CURVATURE, FLEXURAL_STIFFNESS, LENGTH

_TENDON_STRESS = min(0.82 * 0.9, 0.74)  # of fpu, from 0.82 fpy and 0.74 fpu


def _closed_form(beam: Beam, strips: Sequence[Strip], modulus: float, moment: Line) -> Service:
    """The guide's, which leaves the strain at bonding out of the neutral axis."""
    axis, rigidity, arm = cracked(beam, strips, modulus)
    curvature = (moment.value + added([s.rigidity * s.bonding * (s.depth - arm) for s in strips])) / rigidity
    formula = "(Ms + Σ εbi Af Ef (df − yc)) / (Ec Icr)"
    steps = (
        step("kd", "Neutral axis of the cracked section", axis, LENGTH),
        step("yc", "Depth of the concrete's force: kd / 3 on a rectangle", arm, LENGTH),
        step("Ec Icr", "Its rigidity", rigidity, FLEXURAL_STIFFNESS),
        step("κ", "Its curvature", curvature, CURVATURE, formula, p.STEEL_STRESS),
    )
    return Service(beam, strips, modulus, Plane(-curvature * axis, curvature), moment, steps)


def check_service(
    code: Code, sheet: Sheet, beam: Beam, strips: Sequence[Strip], dead: float, live: float
) -> None:
    modulus, strength = code.modulus, code.bonding.rule.tensile_strength(beam.shape.height)
    is_cracked = cracks(beam, strips, modulus, service_moment(beam, dead, live).value, strength)

    def under(share: float) -> Service:
        moment = service_moment(beam, dead, live, share)
        if beam.tendons:
            return service_state(beam, strips, modulus, moment, is_cracked)
        return _closed_form(beam, strips, modulus, moment)

    state, ratio = under(1.0), code.factor("concrete_stress", 0.6, p.CONCRETE_STRESS)
    stresses.check_steel_stress(code, sheet, p.STEEL_STRESS, state)
    stresses.check_tendon_stress(sheet, p.TENDON_STRESS, _TENDON_STRESS, state)
    stresses.check_concrete_stress(sheet, "concrete-stress", p.CONCRETE_STRESS, ratio, code.fck, state)
    if beam.tendons:
        name, sustained = "sustained-concrete-stress", under(code.sustained_share())
        stresses.check_concrete_stress(sheet, name, p.SUSTAINED_STRESS, 0.45, code.fck, sustained)
    if code.design.sustained_share is None:
        code.assume("design.sustained_share", 1.0, "For creep rupture only; 0 in the strengthening limit")
    elif strips:
        state = under(code.design.sustained_share)
    stresses.check_creep_rupture(code, sheet, durability.CREEP_RUPTURE, state)
    sheet.skip_each(code.never_checked)
