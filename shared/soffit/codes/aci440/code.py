"""A strengthened beam or slab against ACI 440.2R-17: its factors, and where each question is answered."""

from functools import partial
from typing import ClassVar

from soffit import references
from soffit.batches import greater
from soffit.codes.aci440 import bond, clauses, flexure, service, shear
from soffit.codes.aci440 import provisions as p
from soffit.codes.aci440.scope import UNREAD, UNREAD_AT_A_SECTION
from soffit.codes.beam import Beam, Ultimate
from soffit.codes.bonding import Bonding, BondingRule
from soffit.codes.calculation import Line, Sheet, step
from soffit.codes.code import Code, Combination
from soffit.codes.durability import warn_of_lightweight
from soffit.codes.grooves import GrooveRules
from soffit.codes.provisions import Provision
from soffit.codes.tendons import remark_on_tendons
from soffit.quantities import STRESS


def _at_any_height(strength: float, height: float) -> float:
    return strength


class Aci440(Code):
    name = "ACI 440.2R-17"
    unread, unread_at_a_section = UNREAD, UNREAD_AT_A_SECTION
    references = (references.ACI_440, "ACI 318-14. Building code requirements for structural concrete.")
    symbols = ("Mu", "φMn", "Vu")
    groove_rules = GrooveRules(p.GROOVE_SIZE, 1.5, 3.0, 1.5, p.GROOVE_SPACING, 2.0, 20.0, 4.0, "depth")
    service_checks = ("steel-stress", "concrete-stress", "creep-rupture")
    never_checked: ClassVar = {
        "crack-width": "ACI 440.2R limits the steel's stress instead; fib Bulletin 90 gives the width."
    }
    limits_bare_stresses = False  # 10.2.8 is for strengthened sections, and ACI 318 has no such limits
    favourable_dead = 0.9

    strip = bond.strip
    anchorage = bond.anchorage
    _make_solver = flexure.solver
    _ultimate = flexure.ultimate
    check_service = service.check_service
    check_end_shear = shear.check_end_shear
    shear_strength = shear.shear_strength

    combination, flexure = p.COMBINATION, p.FLEXURE

    def combinations(self) -> tuple[Combination, ...]:
        dead, live = self.factor("dead", 1.2, p.COMBINATION), self.factor("live", 1.6, p.COMBINATION)
        alone = () if self.own_factor("dead") else (Combination(1.4, 0.0),)
        relieving = (Combination(self.favourable_dead, live),) if dead > self.favourable_dead else ()
        return Combination(dead, live), *alone, *relieving

    def combine(self, dead: float, live: float) -> tuple[float, str]:
        usual = self.combinations()[0]
        total = usual.dead * dead + usual.live * live
        if self.own_factor("dead"):
            return total, usual.name
        return greater(total, 1.4 * dead), f"max(1.4 D, {usual.name})"

    def _fire_combination(self) -> tuple[Combination, Provision]:
        return Combination(1.2, 0.5), p.FIRE

    def limit_factors(self) -> tuple[float, float, Provision]:
        sustained = self.design.sustained_share or 0.0
        provision = p.LIMIT_SUSTAINED if sustained else p.LIMIT
        on_live = self.factor("limit_live", 0.75 + 0.25 * sustained, provision)
        return self.factor("limit_dead", 1.1, provision), on_live, provision

    def _usual_modulus(self) -> tuple[float, str]:
        formula = "33 wc^1.5 √f'c" if self.light_weight else "57 000 √f'c"
        return clauses.modulus(self.fck, self.light_weight), f"ACI 318-14, 19.2.2: {formula} in psi"

    def _bonding(self) -> Bonding:
        rupture = clauses.modulus_of_rupture(self.fck, self.section.concrete.lightweight_reduction)
        formula = "7.5 λ √f'c W (psi, in)"
        return Bonding(
            BondingRule(p.BONDING, partial(_at_any_height, rupture), formula, True, 1.15), self.modulus
        )

    def materials(self, sheet: Sheet) -> tuple[Line, ...]:
        concrete = self.section.concrete
        if concrete.lightweight_factor is None and (light := concrete.lightweight_reduction) < 1:
            self.assume(
                "section.concrete.lightweight_factor", light, f"From the weight: {p.LIGHTWEIGHT.clause}"
            )
        warn_of_lightweight(self, sheet)
        remark_on_tendons(sheet, self.section)
        return (
            step("f'c", "Specified strength of the concrete", self.fck, STRESS),
            step("Ec", "Its modulus", self.modulus, STRESS),
        )

    def _moment_without_frp(self, beam: Beam) -> tuple[Line, ...]:
        return flexure.steps_without_frp(beam, self.existing(beam))

    def check_ductility(self, sheet: Sheet, beam: Beam, state: Ultimate, demand: float) -> None:
        flexure.check_ductility(sheet, beam, state, demand)
