"""A strengthened beam or slab against fib Bulletin 90: its factors, and where each question is answered."""

from functools import partial

from soffit import references
from soffit.codes.beam import Beam, Strip, Ultimate
from soffit.codes.bonding import Bonding, BondingRule
from soffit.codes.calculation import Line, Sheet
from soffit.codes.code import Code, Combination
from soffit.codes.fib90 import bond, clauses, flexure, materials, service, shear
from soffit.codes.fib90 import provisions as p
from soffit.codes.fib90.scope import UNREAD
from soffit.codes.grooves import GrooveRules
from soffit.codes.provisions import Provision
from soffit.specs import kept


class Fib90(Code):
    name = "fib Bulletin 90"
    unread = UNREAD
    references = (references.FIB_90, references.EUROCODE_2, references.BALCONIES_2022, references.ACI_440)
    symbols = ("MEd", "MRd", "VEd")
    groove_rules = GrooveRules(p.GROOVE_SIZE, 1.0, 1.0, 1.0, p.GROOVE_SPACING, 1.5, 25.0, 1.0, "width")
    service_checks = (
        "steel-stress",
        "concrete-stress",
        "sustained-concrete-stress",
        "creep-rupture",
        "crack-width",
    )
    favourable_dead = 1.0
    warns_by_shear = False

    _usual_modulus = materials.usual_modulus
    strip = bond.strip
    anchorage = bond.anchorage
    _make_solver = flexure.solver
    _ultimate = flexure.ultimate
    _moment_without_frp = flexure.steps_without_frp
    check_service = service.check_service
    shear_strength = shear.shear_strength
    shift_steps = shear.shift_steps

    combination, flexure = p.COMBINATION, p.FLEXURE

    @kept
    def combinations(self) -> tuple[Combination, ...]:
        dead, live = self.factor("dead", 1.35, p.COMBINATION), self.factor("live", 1.5, p.COMBINATION)
        relieving = (Combination(self.favourable_dead, live),) if dead > self.favourable_dead else ()
        return Combination(dead, live), *relieving

    def combine(self, dead: float, live: float) -> tuple[float, str]:
        usual = self.combinations()[0]
        return usual.dead * dead + usual.live * live, usual.name

    def _fire_combination(self) -> tuple[Combination, Provision]:
        return Combination(1.0, materials.frequent_share(self)), p.FIRE

    @kept
    def limit_factors(self) -> tuple[float, float, Provision]:
        on_live = self.factor("limit_live", materials.frequent_share(self), p.LIMIT)
        return self.factor("limit_dead", 1.0, p.LIMIT), on_live, p.LIMIT

    def _bonding(self) -> Bonding:
        strength = partial(clauses.flexural_tensile_strength, materials.tensile_strength(self))
        formula = "max(1.6 − h / 1000 mm, 1) fctm W"
        return Bonding(BondingRule(p.BONDING, strength, formula, False, 1.3), self.modulus)

    def materials(self, sheet: Sheet) -> tuple[Line, ...]:
        return materials.steps(self, sheet, self.modulus)

    def check_ductility(self, sheet: Sheet, beam: Beam, state: Ultimate, demand: float) -> None:
        flexure.check_ductility(sheet, beam, state, demand)

    def check_end_shear(self, sheet: Sheet, beam: Beam, strip: Strip, demand: float) -> None:
        name = "plate-end-debonding" if strip.plate else "cover-delamination"
        sheet.skip("The Bulletin's rule for the cover's separation at the ends could not be sourced.", name)
