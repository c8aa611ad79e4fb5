"""`member_check`: a whole member under its loads, in one verdict."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Annotated, Literal

import numpy as np

from soffit.codes.calculation import Sheet
from soffit.codes.registry import CODES
from soffit.codes.results import Unchecked
from soffit.design import document
from soffit.design.deflection import long_term_checks
from soffit.design.demands import Demands, demands_of_loads
from soffit.design.fire import check_fire
from soffit.design.member_results import MemberCheck, MemberEnvelope, SupportForces
from soffit.design.prestress import with_prestress
from soffit.design.rating import rating
from soffit.design.scope import of_member_checks
from soffit.design.structure import HOGGING, SAGGING, Structure
from soffit.design.walk import Walk
from soffit.model.design import Design, all_wraps
from soffit.model.frp import Frp
from soffit.model.member import Member
from soffit.model.part import Part
from soffit.model.section import Section
from soffit.model.wraps import Wrap
from soffit.quantities import FORCE, MOMENT, show
from soffit.results import Column, Deferred
from soffit.specs import Spec

# Typed demands are rounded.
_AGREEMENT = 1.01


@dataclass(frozen=True, kw_only=True)
class MemberCheckOptions(Part):
    """Options of `member-check`."""

    code: Annotated[Literal["aci440", "fib90"], Spec("The design code.", "fib90")] = "aci440"


_DEFAULTS = MemberCheckOptions()


def member_check(
    section: Section, member: Member, design: Design | None = None, options: MemberCheckOptions = _DEFAULTS
) -> MemberCheck:
    """Check a whole member under its dead and live loads, in every pattern, and rate it."""
    design = design or Design()
    document.check_document(section, design, member, options=options)
    structure = Structure(CODES[options.code], section, design, member)
    structure.codes[SAGGING].assume_defaults(options, "options", "code")
    return WholeCheck(structure, demands_of_loads(structure, member), section.frp, section.wraps).result()


class WholeCheck:
    """Every check of the member with this FRP and these wraps. They are on `sheet`; `result` words them."""

    def __init__(
        self, structure: Structure, demands: Demands, frp: Sequence[Frp], wraps: Sequence[Wrap]
    ) -> None:
        section, design, member = structure.section, structure.design, structure.member
        assert member
        if frp is not section.frp or wraps is not section.wraps:
            section = replace(section, frp=tuple(frp), wraps=tuple(wraps))
        self.structure, self.section, self.sheet = structure, section, (sheet := Sheet())
        sheet.warnings |= dict.fromkeys(
            of_member_checks(type(structure.codes[SAGGING])).review(section, member, design)
        )
        self.materials = structure.codes[SAGGING].materials(sheet)
        years, demands = long_term_checks(structure, section), with_prestress(demands, structure, section.frp)
        self.walk = Walk(structure, demands, section.frp, all_wraps(section, design), sheet, years.losses)
        self.walk.check(sheet)
        self.deflections, self._assumed = years.checks, years.assumptions
        sheet.checks += years.checks.values()
        sheet.warnings |= dict.fromkeys(years.warnings)
        sheet.skip_each(structure.codes[SAGGING].never_checked)
        if design.fire:
            check_fire(structure, demands, sheet)
        else:
            sheet.skip("Give `design.fire`.", "fire")
        sheet.skip(document.NEVER_CHECKED, "fatigue", "torsion", "punching")
        document.remark_on_document(structure, section, sheet)
        document.remark_on_member(structure, member, sheet, gives_demands=True)
        self._remark(member, demands)
        self.verdict = document.verdict(sheet, demands.noise > 0)

    def _remark(self, member: Member, demands: Demands) -> None:
        sheet, design = self.sheet, self.structure.design
        if not demands.noise > 0:
            sheet.warn("no-loads", "Nothing bends the member: give `member.loads`.", "critical")
        elif all(load.acting_case == "dead" for load in member.loads):
            sheet.warn("no-live-load", "The member has no live load. Give it with `case` set to `live`.")
        live = [load.type for load in member.loads if load.acting_case == "live" and load.type != "moving"]
        if "moment" in live and len(live) > 1:
            message = "A live couple comes and goes with the other live loads of its span."
            sheet.warn("couples-with-live-load", f"{message} If either can act alone, check that too.")
        for bending in self.walk.bending.values():
            if design.strain_at_bonding is None:
                document.warn_of_overload_at_bonding(sheet, bending.is_overloaded_at_bonding)
        for given, dimension in ((design.moments, MOMENT), (design.shears, FORCE)):
            if given is None:
                continue
            parts = abs(given.dead or 0), abs(given.live or 0)
            typed = abs(given.factored or self.structure.codes[SAGGING].combine(*parts)[0])
            diagram = (
                demands.moments[design.moments.sense or SAGGING]
                if design.moments and given is design.moments
                else demands.shear
            )
            if typed > _AGREEMENT * (own := max(float(diagram.values.max()), 0.0)):
                message = (
                    f"`design` has a factored demand of {show(typed, dimension)}, but the loads give only"
                )
                sheet.warn(
                    "demands-exceed-loads",
                    f"{message} {show(own, dimension)}. Is a load missing?",
                    "critical",
                )

    def result(self) -> MemberCheck:
        structure, sheet, walk = self.structure, self.sheet, self.walk
        code, governing = structure.codes[SAGGING], document.governing(sheet)
        checks = tuple([finding.check() for finding in sheet.checks])
        document.remark_on_sourcing(sheet, checks)
        rated = existing = rating(walk, with_frp=True)
        if self.section.frp or all_wraps(self.section, structure.design):
            existing = rating(walk, with_frp=False)
        return MemberCheck(
            code=code.name,
            passes=self.verdict == "passes",
            verdict=self.verdict,
            governing=governing.name if governing else None,
            utilisation=governing.utilisation if governing else None,
            x=sheet.checks[governing.row].x if governing else None,
            rating_factor=rated.factor if rated else None,
            rated_by=rated.check if rated else None,
            existing_rating_factor=existing.factor if existing else None,
            checks=checks,
            unchecked=tuple(
                [Unchecked(name=name, reason=reason) for name, reason in sheet.unchecked.items()]
            ),
            steps=tuple([line.step() for line in self.materials]),
            reactions=_reactions(walk),
            envelope=_envelope(walk),
            assumptions=Deferred(
                document.assumptions, structure, self.section, (*code.assumptions(), *self._assumed)
            ),
            warnings=tuple(sheet.warnings),
            not_checked=tuple(sheet.unchecked),
            references=code.references,
        )


def _reactions(walk: Walk) -> tuple[SupportForces, ...]:
    demands = walk.demands
    columns = (
        demands.service("reaction", 1)[0],
        demands.factored("reaction", 1),
        -demands.factored("reaction", -1),
    )
    return tuple(
        SupportForces(
            x=float(support.x), dead=float(dead), factored_max=float(most), factored_min=float(least)
        )
        for support, dead, most, least in zip(walk.structure.supports, *columns, strict=True)
    )


def _envelope(walk: Walk) -> MemberEnvelope:
    demands, at = walk.demands, walk.at

    def line(kind: Literal["moment", "shear"], sense: float) -> Column:
        return sense * np.interp(at, demands.envelope.at, demands.factored(kind, sense)) + 0.0

    sagging, hogging = (
        walk.ends[sense].developed(at, bending.capacity, bending.existing)
        for sense, bending in walk.bending.items()
    )
    return MemberEnvelope(
        x=at.round(4),
        moment_max=line("moment", SAGGING),
        moment_min=line("moment", HOGGING),
        shear_max=line("shear", 1.0),
        shear_min=line("shear", -1.0),
        sagging_capacity=sagging,
        hogging_capacity=0.0 - hogging,
        shear_capacity=walk.shear.capacity,
        existing_sagging_capacity=walk.bending[SAGGING].existing,
        existing_hogging_capacity=0.0 - walk.bending[HOGGING].existing,
        existing_shear_capacity=walk.shear.existing,
    )
