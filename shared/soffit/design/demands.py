"""What a member must carry at each place: an envelope of effects under a code's combinations."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import reduce
from typing import Literal

import numpy as np

from soffit.batches import greatest, pick, plain
from soffit.codes.calculation import Finding, Line, step
from soffit.codes.code import Combination
from soffit.design.structure import HOGGING, SAGGING, SENSES, Structure, direction
from soffit.model.loads import FixedLoad, MovingLoad
from soffit.model.member import Member, line_loads
from soffit.model.section import Section
from soffit.quantities import FORCE, MOMENT
from soffit.results import Column
from soffit.specs import derived, kept
from soffit.statics.envelope import Effect, Envelope, Loads, envelope, gross_frame, self_weight
from soffit.statics.stations import SAME_MOMENT, Diagram, most, nearest_row, place

Kind = Literal["moment", "shear", "reaction"]


@dataclass(frozen=True)
class Demands:
    """Moments are positive in the sense that is asked for."""

    envelope: Envelope
    combinations: tuple[Combination, ...]
    in_service: bool = True  # whether dead and live load are known apart
    prestress: dict[Kind, Column] | None = None  # its secondary effects, which no combination factors

    @kept
    def factored(self, kind: Kind, sense: float) -> Column:
        dead, live = self._effect(kind).parts(sense)
        worst: Column = reduce(
            np.maximum, [on_dead * dead + on_live * live for on_dead, on_live in self.combinations]
        )
        return worst + sense * self.prestress[kind] if self.prestress else worst

    @kept
    def service(self, kind: Kind, sense: float) -> tuple[Column, Column]:
        """Dead and live."""
        dead, live = self._effect(kind).parts(sense)
        return (dead + sense * self.prestress[kind] if self.prestress else dead), live

    def _effect(self, kind: Kind) -> Effect:
        effect: Effect = getattr(self.envelope, kind)
        return effect

    @derived
    def moments(self) -> dict[float, Diagram]:
        return {sense: Diagram(self.envelope.at, self.factored("moment", sense)) for sense in SENSES}

    @derived
    def shear(self) -> Diagram:
        """Its size, whatever its sign."""
        return Diagram(self.envelope.at, np.maximum(self.factored("shear", 1), self.factored("shear", -1)))

    @derived
    def noise(self) -> float:
        """A moment below this is rounding."""
        return SAME_MOMENT * greatest([most(diagram.values) for diagram in self.moments.values()])

    def bends(self, sense: float) -> bool:
        return most(self.moments[sense].values) > self.noise

    def with_same_moments(self, other: Envelope) -> "Demands":
        """For an envelope that differs only at bonding, or in shear. No diagram is made twice."""
        found = Demands(other, self.combinations, self.in_service, self.prestress)
        vars(found).update(moments=self.moments, noise=self.noise)
        if other.shear is self.envelope.shear:
            vars(found).update(shear=self.shear)
        return found

    def with_live(self, multiple: float) -> "Demands":
        return replace(self, envelope=self.envelope.scaled(1.0, multiple))

    def shear_sense(self, at: float) -> float:
        row = nearest_row(self.envelope.at, at)
        return 1.0 if pick(self.factored("shear", 1), row) >= pick(self.factored("shear", -1), row) else -1.0

    def parts_at(self, kind: Kind, sense: float, at: float) -> tuple[float, float]:
        """Dead and live, without the prestress. For a reaction, `at` is the support's number."""
        dead, live = self._effect(kind).parts(sense)
        if kind == "reaction":
            return dead.item(int(at)), live.item(int(at))
        return plain(np.interp(at, self.envelope.at, dead)), plain(np.interp(at, self.envelope.at, live))

    def combination_at(self, kind: Kind, sense: float, at: float) -> Combination:
        dead, live = self.parts_at(kind, sense, at)
        return max(self.combinations, key=lambda each: each.dead * dead + each.live * live)

    def steps(self, kind: Kind, sense: float, at: float) -> Iterator[Line]:
        dimension = MOMENT if kind == "moment" else FORCE
        if self.in_service:
            dead, live = self.parts_at(kind, sense, at)
            yield step("D", "From dead load", dead, dimension)
            yield step("L", "From live load, in its worst pattern", live, dimension)
        if self.prestress and kind != "reaction":
            secondary = sense * plain(np.interp(at, self.envelope.at, self.prestress[kind]))
            yield step("P", "Secondary effect of the prestress, not factored", secondary, dimension)

    def located(self, finding: Finding, kind: Kind, sense: float, at: float, x: float) -> Finding:
        """A check at x, whose demand is that of the station `at`, with its combination and pattern."""
        combination = self.combination_at(kind, sense, at)
        row = int(at) if kind == "reaction" else nearest_row(self.envelope.at, at)
        is_loaded = combination.live or finding.combination
        return finding._replace(
            x=place(x),
            direction=direction(sense) if kind == "moment" else None,
            combination=finding.combination or (combination.name if self.in_service else "as given"),
            pattern=self.envelope.pattern(self._effect(kind), sense, row) if is_loaded else "no live load",
            locate=None,
        )


def member_loads(section: Section, member: Member) -> Loads:
    loads = [*line_loads(section, member), *self_weight(section, member)]
    fixed: Sequence[FixedLoad] = [load for load in loads if not isinstance(load, MovingLoad)]
    return Loads(
        dead=tuple([load for load in fixed if load.acting_case == "dead"]),
        live=tuple([load for load in loads if load.acting_case == "live"]),
        at_bonding=tuple([load for load in fixed if load.stage == "before-bonding"]),
    )


def demands_of_loads(structure: Structure, member: Member) -> Demands:
    combinations = structure.codes[SAGGING].combinations()
    found = envelope(
        gross_frame(structure.section, member),
        member,
        member_loads(structure.section, member),
        lambda first: Demands(first, combinations).moments.values(),
    )
    return Demands(with_moment_at_bonding(found, structure.section.moment_at_bonding), combinations)


def with_moment_at_bonding(found: Envelope, moment: float | None) -> Envelope:
    """A stated moment is the peak of its sign, and the loads give the shape."""
    if moment is None:
        return found
    sense = HOGGING if moment < 0 else SAGGING
    for shape in (found.bonding, found.moment.dead, sense * found.moment.parts(sense)[1]):
        if (peak := most(sense * shape)) > SAME_MOMENT * most(np.abs(shape)):
            return found._replace(bonding=shape * (abs(moment) / peak))
    return found._replace(bonding=np.zeros(len(found.bonding)) + moment)
