"""A check against typed demands: the critical section in full, and whatever fails elsewhere on the member."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from itertools import chain
from typing import Any

from soffit.codes.beam import Beam, Strip
from soffit.codes.calculation import CheckOnDemand, Line, Sheet
from soffit.codes.code import ShearStrength
from soffit.codes.results import CodeCheck, Step, Unchecked
from soffit.design import document
from soffit.design.bending import state_steps
from soffit.design.critical_section import Critical, critical_section, design_state
from soffit.design.elsewhere import Elsewhere, adopt_failures
from soffit.design.scope import of_typed_checks
from soffit.design.side import Preload, Side
from soffit.design.structure import direction
from soffit.design.typed_demands import Demand, TypedDemands
from soffit.model.design import all_wraps
from soffit.model.frp import Frp
from soffit.model.wraps import Wrap
from soffit.quantities import FORCE, MOMENT, show
from soffit.results import Deferred

# A preload that adds more than this to the design moment is worth a warning.
_NOTABLE_GAIN = 1.02
_PART_GIVEN = "under the part of the load that is given"


def _steps(materials: Sequence[Line], critical: Critical) -> tuple[Line, ...]:
    return (*materials, *state_steps(critical.segment.beam, critical.state))


class TypedCheck:
    """Every check of the member with this FRP. They are on `sheet`; `result` words them."""

    def __init__(self, typed: TypedDemands, frp: Sequence[Frp]) -> None:
        self.typed, self.code = typed, typed.code
        self.section = typed.section if frp is typed.section.frp else replace(typed.section, frp=tuple(frp))
        self.sheet = sheet = Sheet()
        sheet.warnings |= dict.fromkeys(
            of_typed_checks(type(self.code)).review(self.section, typed.member, typed.design)
        )
        self.materials = self.code.materials(sheet)
        self.side = Side(typed.structure, typed.sense, self.section.frp, sheet)
        self._doubt()
        self.critical = critical_section(typed, self.side)
        self._steps = Deferred(_steps, self.materials, self.critical)
        self.layers = self._layers()
        elsewhere = Elsewhere(typed, self.section, self.side, self.critical, sheet)
        self._check_bending()
        elsewhere.check_bending()
        self.shear = self._check_shear(elsewhere.weakest_in_shear())
        elsewhere.check_ends(self.layers)
        self.side.check_grooves(sheet, self.layers)
        elsewhere.check_own_loads()
        sheet.skip(document.NEVER_CHECKED, "deflection", "fatigue", "fire")
        self._remark()
        self.verdict = document.verdict(sheet, bool(typed.moments or typed.shears))

    def _doubt(self) -> None:
        typed, sheet, layers = self.typed, self.sheet, self.section.frp
        for code, fault in typed.doubts():
            sheet.warn(code, fault.detail, "critical")
        if layers and typed.moments and not self.side.pieces:
            sheet.warn(
                "no-frp-in-tension",
                "All the FRP lies on the side that `design.moments` compress. Hogging moments are negative, "
                "and EBR on top needs `face`. To check the section without FRP, leave it out.",
                "critical",
            )
        if layers and typed.shears and not typed.moments:
            message = "The section has flexural FRP, which shears do not check: give `design.moments` too."
            sheet.warn("flexure-not-checked", message, "critical")

    def _layers(self) -> list[Strip]:
        """Each layer on the tension side with its limits; those of the critical section as they are there."""
        critical = self.critical
        preload = Preload(critical.preload, self.typed.design.strain_at_bonding)
        there = {strip.position: strip for strip in critical.state.strips}
        return [there.get(strip.position, strip) for strip in self.side.check_layers(self.sheet, preload)]

    def _check_bending(self) -> None:
        code, sheet, demand = self.code, self.sheet, self.typed.moments
        if demand:
            self._check_critical(demand)
        else:
            sheet.skip("Give `design.moments`.", "flexure", "ductility")
        if not (demand and demand.service):
            unmade = [name for name in ("strengthening-limit", *code.service_checks) if not sheet.has(name)]
            sheet.skip("Give `design.moments.dead` and `live`.", *unmade)

    def _check_critical(self, demand: Demand) -> None:
        code, sheet = self.code, self.sheet
        segment, _, _, strips, state, _ = self.critical
        beam, service = segment.beam, sheet if demand.service else Sheet()
        if any(demand.known):
            code.check_limit(service, "strengthening-limit", demand.known, code.moment_without_frp(beam))
        sheet.check(
            "flexure",
            code.flexure,
            f"{code.symbols[0]} ≤ {code.symbols[1]}",
            demand.factored,
            state.moment,
            MOMENT,
            partial(code.flexure_remedy, beam, strips),
            Deferred(lambda: (*demand.steps, state.steps[-1])),
            rests_on=self._steps,
        )
        code.check_ductility(sheet, beam, state, demand.factored)
        if any(demand.known):
            code.check_service(service, beam, strips, *demand.known)
        if service is not sheet:
            adopt_failures(sheet, service.checks, "", _PART_GIVEN)

    def _check_shear(self, web: tuple[float, Beam, str] | None) -> ShearStrength | None:
        """At this web, or else at the critical section with the weakest wrap."""
        typed, sheet, demand = self.typed, self.sheet, self.typed.shears
        wraps: dict[str, Wrap] = all_wraps(self.section, typed.design)
        if demand is None:
            sheet.skip("Give `design.shears`.", "shear")
            if not wraps:
                return None
        if web is None:
            beam = self.critical.segment.beam
            each = {path: self.code.web(beam, wrap, path)[0] for path, wrap in wraps.items()}
            web = typed.sense, beam, min(each, key=lambda path: each[path].capacity, default="")
        code, beam, path = typed.structure.codes[web[0]], web[1], web[2]
        strength = code.check_web(sheet, beam, wraps.get(path), path, demand.factored if demand else 0.0)
        if path:
            limit = sheet if demand and demand.service else Sheet()
            code.check_limit(
                limit,
                "shear-strengthening-limit",
                demand.known if demand else (0, 0),
                (strength.without_frp,),
            )
            if limit is not sheet:
                adopt_failures(sheet, limit.checks, "", _PART_GIVEN)
            if not sheet.has("shear-strengthening-limit"):
                sheet.skip("Give `design.shears.dead` and `live`.", "shear-strengthening-limit")
        if demand:
            formula = f"{code.symbols[2]} ≤ {strength.last.symbol}"
            steps = Deferred(chain, demand.steps, strength.steps)
            remedy = partial(code.shear_remedy, beam, wraps.get(path), path)
            sheet.check(
                "shear", strength.provision, formula, demand.factored, strength.capacity, FORCE, remedy, steps
            )
        return strength

    def _remark(self) -> None:
        typed, sheet, section = self.typed, self.sheet, self.section
        segment, _, preload, strips, state, existing = self.critical
        in_tension = {piece.position for piece in self.side.pieces}
        for i in range(len(section.frp)):
            if i not in in_tension:
                sheet.warn(
                    "frp-not-counted",
                    f"FRP layer {i} lies on the compressed side, and is not counted.",
                    "note",
                )
            elif i not in segment.key[1]:
                sheet.warn("frp-not-counted", f"FRP layer {i} does not reach the critical section.", "note")
        document.remark_on_document(typed.structure, section, sheet)
        if strips and state.moment < existing.moment:
            sheet.warn(
                "frp-adds-nothing",
                f"By this code the section is stronger without its FRP, at {show(existing.moment, MOMENT)}: "
                "the FRP reaches its limit too early, or costs too much ductility.",
            )
        if strips and typed.design.strain_at_bonding is None:
            document.warn_of_overload_at_bonding(sheet, lambda margin: preload > margin * existing.moment)
        if strips:
            self._remark_on_preload()
        layers: tuple[Any, ...] = (
            *section.bars,
            *section.frp,
            *section.all_stirrups,
            *all_wraps(section, typed.design).values(),
        )
        if not typed.along and any(each.start is not None or each.end is not None for each in layers):
            sheet.warn(
                "extents-ignored",
                "With no moment diagram, the section checked is the one with the most layers on its tension "
                "side, or the weakest of several such. The rest of the member is not checked.",
            )

    def _remark_on_preload(self) -> None:
        typed, (segment, x, preload, _, state, _) = self.typed, self.critical
        if typed.preload_is_unknown:
            source = "The worst that the factored moment allows, as no dead moment is given"
            self.code.assume("section.moment_at_bonding", typed.sense * preload + 0.0, source, MOMENT)
            self.sheet.warn(
                "preload-unknown",
                f"With no dead moment, the FRP is taken to be bonded under {show(preload, MOMENT)}, "
                "which gives "
                "the least design moment. Give `section.moment_at_bonding` if you know it.",
                "note",
            )
        elif typed.preload_is_assumed and state.mode != "concrete-crushing":
            propped = self.side.state_at(segment, Preload(0.0), x)[1].moment
            if state.moment > _NOTABLE_GAIN * propped:
                self.sheet.warn(
                    "preload-assumed",
                    "The design moment counts on the dead moment acting while the FRP is bonded. "
                    "If the member "
                    f"is propped or stripped, it falls to {show(propped, MOMENT)}: give "
                    "`section.moment_at_bonding`.",
                )

    def result(self) -> CodeCheck:
        checks = tuple([finding.check() for finding in self.sheet.checks])
        document.remark_on_sourcing(self.sheet, checks)
        return self._result(checks, self._worded_steps())

    def summary(self) -> CodeCheck:
        """For a table, which reads few fields, and only the codes of the warnings. The rest is not worded."""
        # One unconfirmed check stands for all, and those that need no steps worded to tell come first.
        findings = sorted(self.sheet.checks, key=lambda each: each.provision.sourcing != "unconfirmed")
        first = next((finding for finding in findings if finding.sourcing == "unconfirmed"), None)
        document.remark_on_sourcing(self.sheet, [first] if first else [])
        return self._result(list(map(CheckOnDemand, self.sheet.checks)), Deferred(self._worded_steps))

    def _worded_steps(self) -> tuple[Step, ...]:
        shear = self.shear.steps if self.shear and not self.typed.shears else ()
        return tuple([line.step() for line in (*self._steps, *shear)])

    def _result(self, checks: Any, steps: Any) -> CodeCheck:
        typed, code, sheet, layers = self.typed, self.code, self.sheet, len(self.section.frp)
        segment, x, _, _, state, existing = self.critical
        governing = document.governing(sheet)
        each = list(map({strip.position: strip for strip in self.layers}.get, range(layers)))
        return CodeCheck(
            code=code.name,
            passes=self.verdict == "passes",
            verdict=self.verdict,
            governing=governing.name if governing else None,
            utilisation=governing.utilisation if governing else None,
            direction=direction(typed.sense),
            x=x,
            design_moment=typed.sense * state.moment,
            existing_moment=typed.sense * existing.moment,
            factored_moment=typed.sense * typed.moments.factored if typed.moments else None,
            design_shear=self.shear.capacity if self.shear else None,
            failure_mode=state.mode,
            strain_at_bonding=tuple([strip.bonding if strip else 0.0 for strip in each]),
            debonding_strain=tuple([strip.limit if strip else 0.0 for strip in each]),
            state=design_state(code, segment.beam, state, layers),
            warnings=tuple(sheet.warnings),
            not_checked=tuple(sheet.unchecked),
            references=code.references,
            steps=steps,
            checks=checks,
            unchecked=tuple([Unchecked(name=name, reason=why) for name, why in sheet.unchecked.items()]),
            assumptions=Deferred(document.assumptions, typed.structure, self.section, code.assumptions()),
        )
