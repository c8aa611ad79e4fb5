"""The walk along the member for a check against typed demands. It lists little but what fails."""

import math
from collections.abc import Sequence

import numpy as np

from soffit.batches import by_case, greater, greatest, may_exceed
from soffit.codes.beam import Beam, Strip
from soffit.codes.calculation import Finding, Sheet
from soffit.codes.provisions import Provision
from soffit.design import document, provisions
from soffit.design.bending import Bending, Group
from soffit.design.critical_section import Critical, are_alike
from soffit.design.demands import Demands
from soffit.design.findings import Worst
from soffit.design.frp_ends import FrpEnds
from soffit.design.prestress import with_prestress
from soffit.design.shear import Shear, wrap_edges
from soffit.design.side import Side
from soffit.design.structure import direction
from soffit.design.typed_demands import TypedDemands
from soffit.design.typed_envelopes import exceeds
from soffit.design.uplift import check_uplift
from soffit.design.walk import regions, stations_of
from soffit.model.design import all_wraps
from soffit.model.section import Section
from soffit.quantities import FORCE, LENGTH, MOMENT, show
from soffit.specs import derived
from soffit.statics.stations import Rows, most

# Demands are typed rounded, and may come from a finer analysis, so a smaller excess is not worth a warning.
_AGREEMENT = 1.05
_AWAY, _OWN_LOADS = "away from the critical section", "under the member's own loads"


def adopt_failures(sheet: Sheet, findings: Sequence[Finding], suffix: str, case: str) -> None:
    """Take the worst failure of each name from another case, unless it fails here too."""
    if not (findings := [check for check in findings if not check.passes]):
        return
    failed = {check.name.removesuffix("-elsewhere") for check in sheet.checks if not check.passes}
    for check in sorted(findings, key=lambda each: -each.utilisation):
        if check.name not in failed:
            failed.add(check.name)
            sheet.checks.append(check._replace(name=check.name + suffix, title=f"{check.title} {case}"))


def _renamed(finding: Finding, name: str, provision: Provision) -> Finding:
    return finding._replace(name=name, title=provision.title, provision=provision)


@by_case
def _fails_alone(utilisation: float, of_another: float) -> bool:
    return of_another <= 1 < utilisation


def _rows_of(groups: Sequence[Group]) -> Rows:
    return groups[0].rows if len(groups) == 1 else np.sort(np.concatenate([group.rows for group in groups]))


class Elsewhere:
    def __init__(
        self, typed: TypedDemands, section: Section, side: Side, critical: Critical, sheet: Sheet
    ) -> None:
        self.typed, self.section, self.side, self.critical, self.sheet = typed, section, side, critical, sheet
        self.structure, self.wraps = typed.structure, all_wraps(section, typed.design)
        preloads = typed.preloads(critical.existing.moment) if side.pieces else (critical.preload,)
        self.situations = [each for preload in preloads for each in typed.situations(preload)]
        # Typed moments include the secondary ones of any prestress, but the member's loads do not.
        self.own = typed.own and with_prestress(typed.own, self.structure, section.frp)
        if some := (self.situations[0] if self.situations else self.own):
            self.at = stations_of(some, [side], wrap_edges(self.structure, self.wraps))
        self.bendings = [Bending(side, demands, self.at) for demands in self.situations]

    def check_bending(self) -> None:
        others, cut_off = Worst(), Worst()
        # A section like the critical one is reported only if it fails where that one does not.
        used = next((check.utilisation for check in self.sheet.checks if check.name == "flexure"), 0.0)
        may_pass = may_exceed(math.nextafter(1, 2), used)
        for bending in self.bendings:
            weaker: list[Group] = []
            doubtful: list[Group] = []
            settled: list[Group] = []
            for group in bending.groups:
                if not are_alike(group.segment, self.critical.segment):
                    weaker.append(group)
                else:
                    (doubtful if may_pass and bending.needs_frp(group) else settled).append(group)
            bending.solve_only([*weaker, *doubtful], settled)
            if weaker:
                bending.check_strength(cut_off, _rows_of(weaker))
                bending.check_sections(others, weaker)
            for group in doubtful:
                if _fails_alone(most(bending.utilisation[group.rows]), used):
                    bending.check_strength(others, group.rows)
        for finding in cut_off.unlocated():
            remedy = "Run the FRP further, or add FRP where bars have ended."
            formula = "{}(x) ≤ {}(x), with the layers present there".format(*self.side.code.symbols)
            self.sheet.checks.append(
                _renamed(finding, "cut-off", provisions.CUT_OFF)._replace(remedy=remedy, formula=formula)
            )
        adopt_failures(self.sheet, others.failures(), "-elsewhere", _AWAY)

    def _shear(self, demands: Demands) -> Shear:
        return Shear(self.structure, self.wraps, demands, self.at, described=self.typed.sense)

    @derived
    def _implied_shear(self) -> Shear | None:
        implied = self.typed.implied_shear()
        return self._shear(implied) if implied else None

    def weakest_in_shear(self) -> tuple[float, Beam, str] | None:
        """The web where the shear peaks, with its direction of bending and its wrap."""
        shear = self._implied_shear if self.typed.shears or self.wraps else None
        if shear is None:
            return None
        if len(shear.webs) == 1 and not (~shear.webs[0].covers).any():
            return shear.webs[0][:3]
        forces = np.interp(self.at, *shear.demands.shear)
        peaks = forces >= (1 - 1e-6) * most(forces)
        there = [web for web in shear.webs if (peaks & web.covers).any()]
        weakest = min(there, key=lambda web: web.strength.capacity, default=None)
        return weakest[:3] if weakest else None

    @derived
    def _ends(self) -> FrpEnds:
        return FrpEnds(self.side)

    def check_ends(self, strips: Sequence[Strip]) -> None:
        typed, sheet = self.typed, self.sheet
        if not self.situations or typed.member is None:
            reason = "Give `member`." if typed.member is None else "Give `design.moments`."
            if typed.member and typed.moments:
                reason = "No load bends the member the way of `design.moments`."
            peeling = {
                "plate-end-debonding" if s.frp.technique == "ebr" else "cover-delamination" for s in strips
            }
            sheet.skip(reason, "anchorage", "cut-off", *sorted(peeling))
            return
        document.remark_on_member(self.structure, typed.member, sheet)
        if self.situations[0].bends(-typed.sense):
            sheet.skip("The member also bends the other way: use `member-check`.", "opposite-bending")
        worst = Worst()
        for bending in self.bendings:
            self._ends.check(worst, bending.demands, bending.shifts, by_layer=True)
        self._ends.remark(sheet)
        sheet.checks += sorted(worst.unlocated(), key=lambda finding: finding.layer or 0)
        worst.copy_remarks(sheet)

    def check_own_loads(self) -> None:
        """Whatever the document itself shows to be unsafe fails, whether a demand was typed for it or not."""
        own, found = self.own, Worst()
        if own and self._is_exceeded_by(own):
            self._warn_of_loads(own)
            self._walk(own, self.side, found)
        if own and own.bends(-self.typed.sense):
            self._check_the_other_way(own, found)
        lifting = Worst()
        for demands in (*self.situations, *([own] if own else [])):
            if most(demands.factored("reaction", -1)) > 0 and demands.envelope.reaction.dead.any():
                check_uplift(self.structure, demands, lifting)
        lifting.copy_remarks(self.sheet)
        failures = found.failures()
        overloads = [
            _renamed(each, "member-loads", provisions.MEMBER_LOADS)
            for each in failures
            if each.name == "flexure"
        ]
        self.sheet.checks += [*overloads[:1], *lifting.failures()]
        adopt_failures(
            self.sheet, [each for each in failures if each.name != "flexure"], "-by-loads", _OWN_LOADS
        )
        self._check_shear(own)

    def _is_exceeded_by(self, own: Demands) -> bool:
        if self.typed.envelopes and not own.prestress:
            return self.typed.envelopes.are_exceeded
        return exceeds(own, self.situations, self.typed.sense)

    def _warn_of_loads(self, own: Demands) -> None:
        demand, sense = self.typed.moments, self.typed.sense
        factored, dead = most(own.moments[sense].values), most(own.service("moment", sense)[0])
        if demand is None:
            return
        if (
            greater(factored - _AGREEMENT * demand.factored, dead - _AGREEMENT * (demand.known[0] or dead))
            > 0
        ):
            self.sheet.warn(
                "loads-exceed-moments",
                f"The member's own loads give {show(factored, MOMENT)} factored, of which the "
                "dead load gives "
                f"{show(dead, MOMENT)} unfactored: more than `design.moments`. Both were checked.",
            )

    def _walk(self, own: Demands, side: Side, found: Worst) -> Bending:
        bending = Bending(side, own, self.at if side is self.side else stations_of(own, [side]))
        bending.solve(everywhere=False)
        bending.check_strength(found, np.arange(len(bending.at)))
        bending.check_sections(found, bending.groups)
        (self._ends if side is self.side else FrpEnds(side)).check(found, own, bending.shifts, by_layer=False)
        return bending

    def _check_the_other_way(self, own: Demands, found: Worst) -> None:
        """A continuous member is checked one way at a time: only the peaks that have steel must hold."""
        structure, sense = self.structure, -self.typed.sense
        side = Side(structure, sense, self.section.frp, Sheet())
        doubts = Worst() if structure.is_continuous else found
        bending = self._walk(own, side, doubts)
        if not structure.is_continuous:
            return
        moments = np.interp(bending.at, *own.moments[sense])
        is_described = any(segment.beam.has_tension_steel for segment in side.segments)
        for region in regions(structure, sense) if is_described else ():
            rows = bending.rows_within(region)
            bending.check_strength(found, rows[moments[rows] >= most(moments[rows]) - own.noise])
        for failure in doubts.failures()[:1]:
            x = show(failure.located().x or 0, LENGTH)
            self.sheet.warn(
                "opposite-bending-short",
                f"This check is not for {direction(sense)}, but under the member's own loads "
                f"`{failure.name}` "
                f"fails in {direction(sense)} at {x}: run `member-check`.",
            )

    def _check_shear(self, own: Demands | None) -> None:
        typed, found = self.typed, Worst()
        implied = self._implied_shear if typed.shears or self.section.stirrups else None
        walks = [implied] if implied else []
        if own and (not implied or most(own.shear.values - implied.demands.shear.values * 1.0001) > 0):
            walks.append(self._shear(own))
        for shear in walks:
            if len(self.wraps) > 1 or shear.may_fail():
                shear.check(found)
        agreeing = _AGREEMENT * typed.shears.factored if typed.shears else np.inf
        peak = greatest([0.0, *(most(shear.demand) for shear in walks if may_exceed(shear.peak, agreeing))])
        if peak > agreeing:
            message = f"On this member, the moments and loads imply a factored shear of {show(peak, FORCE)}"
            self.sheet.warn("shears-below-moments", f"{message} near a support: more than `design.shears`.")
        failures = found.failures()
        if failures and not any(check.name == "shear" and not check.passes for check in self.sheet.checks):
            self.sheet.checks += [
                _renamed(each, "member-shear", provisions.MEMBER_SHEAR)
                for each in failures
                if each.name == "shear"
            ]
        adopt_failures(self.sheet, [each for each in failures if each.name != "shear"], "-elsewhere", _AWAY)
        found.copy_remarks(self.sheet, ["critical"])
