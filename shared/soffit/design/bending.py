"""The walk along a member in one direction of bending: strength, ductility and service at every station.

Stations with the same bars and FRP form a group. Its strength changes only with the moment at bonding, so it
is solved for a few values of that and interpolated, and then solved exactly wherever it governs.
"""

from collections.abc import Iterator, Sequence
from functools import partial
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from soffit.batches import by_case, in_step, may_exceed, pick, put
from soffit.codes.beam import Beam, Strip, Ultimate
from soffit.codes.calculation import Finding, Line, Remedy, Sheet, step
from soffit.codes.code import Code
from soffit.codes.results import MOST_UTILISATION
from soffit.design.demands import Demands
from soffit.design.findings import Worst
from soffit.design.interpolation import interpolated_strength
from soffit.design.readings import Reading
from soffit.design.shift import Shift
from soffit.design.side import Preload, Segment, Side
from soffit.design.structure import Extent
from soffit.quantities import AREA, LENGTH, MOMENT, STRESS
from soffit.results import Column, Deferred
from soffit.specs import derived, kept
from soffit.statics.stations import HAIR, Diagram, Rows, joined, most, place, row_from, worst_row

_USUAL_SUSTAINED_SHARE = 0.3
_NO_BARS = "No bars lie here: check their extents."


class Group(NamedTuple):
    segment: Segment  # any one of its segments
    rows: Rows
    is_reinforced: bool


def ratios(demand: Column, capacity: Column, noise: float) -> Column:
    """Utilisations. A demand within the `noise` is none, even on no capacity."""
    return np.where(demand <= noise, 0.0, demand / np.maximum(capacity, noise / MOST_UTILISATION + 1e-9))


class LimitFactors(NamedTuple):
    """On the loads of the strengthening limit."""

    dead: float
    relieving: float
    live: float

    def combine(self, dead: Column, live: Column) -> Column:
        on_dead = self.dead if self.dead == self.relieving else np.where(dead < 0, self.relieving, self.dead)
        return on_dead * dead + self.live * live


@kept
def limit_factors(code: Code) -> LimitFactors:
    on_dead, on_live, _ = code.limit_factors()
    return LimitFactors(on_dead, min(on_dead, code.favourable_dead), on_live)


def least_service_moment(code: Code, beam: Beam) -> float:
    """Up to which a section without FRP needs no service checks. They are for cracked sections."""
    if not (code.limits_bare_stresses or beam.tendons):
        return np.inf
    return code.section.concrete.bond_tensile_strength * beam.section_modulus


def steel_steps(beam: Beam) -> Iterator[Line]:
    for layer in beam.steel:
        yield step("As", f"Area of bar layer {layer.position}", layer.area, AREA)
        yield step("d", "Its depth from the compressed face", layer.depth, LENGTH)
        yield step("fy", "Its yield strength", layer.bars.fy, STRESS)


def state_steps(beam: Beam, state: Ultimate) -> Iterator[Line]:
    yield from steel_steps(beam)
    for strip in state.strips:
        yield from [Line(*line[:-1], strip.position) for line in strip.steps]
    yield from state.steps


def _groups(side: Side, at: Column) -> tuple[list[Group], Rows]:
    """With the group of each station."""
    alike: dict[object, tuple[Segment, list[Rows]]] = {}
    bounds = at.searchsorted([x for segment in side.segments for x in segment[:2]]).tolist()
    for segment, first, last in zip(side.segments, bounds[::2], bounds[1::2], strict=True):
        if last > first:
            alike.setdefault(segment.key, (segment, []))[1].append(np.arange(first, last))
    groups = [Group(segment, joined(rows), segment.beam.is_reinforced) for segment, rows in alike.values()]
    numbers = np.zeros(len(at), dtype=np.intp)
    for number, group in enumerate(groups):
        numbers[group.rows] = number
    return groups, numbers


class Bending:
    def __init__(self, side: Side, demands: Demands, at: Column, shifts: Shift | None = None) -> None:
        """`at` has a station on both sides of each edge of the side's segments."""
        self.side, self.code, self.sense, self.demands, self.at = side, side.code, side.sense, demands, at
        self.shifts = shifts or Shift(side, demands)
        self.shift = self.shifts.length(demands)
        self.groups, self._group_of = _groups(side, at)
        self._reading, self._strain = (
            Reading(demands, at, side.sense),
            side.structure.design.strain_at_bonding,
        )
        self.demand = self.moments(demands, self.shift)
        self.existing, self.capacity = np.zeros(len(at)), np.zeros(len(at))
        self._unsolved: Sequence[Group] = ()

    def moments(self, demands: Demands, shift: float) -> Column:
        """The factored moment at each station: shifted, and rounded off over the bearings."""
        read = self._reading if demands is self.demands else Reading(demands, self.at, self.sense)
        found = read.moments(shift)
        # The shift moves the force in a tension chord, and plain concrete has none.
        if unreinforced := [group.rows for group in self.groups if not group.is_reinforced]:
            rows = joined(unreinforced)
            found = put(found, rows, read.moments(0.0)[rows])
        return found

    def preload(self, row: int) -> Preload:
        strain = self._strain and self._strain * pick(self._reading.strain_shares, row)
        return Preload(pick(self._reading.bonding, row), strain)

    def preload_for_strength(self, row: int) -> Preload:
        """The shift brings the moment at bonding along with the factored one."""
        strain, load = self._strain, pick(self._shifted_loads, row)
        return Preload(load) if strain is None else Preload(pick(self._reading.bonding, row), strain * load)

    @derived
    def _shifted_loads(self) -> Column:
        values = self._reading.bonding if self._strain is None else self._reading.strain_shares
        return Diagram(self.at, values).shifted(self.at, self.shift)

    def needs_frp(self, group: Group) -> bool:
        """If not, it holds with any, as no design state is weaker than the existing one."""
        return may_exceed(most(self.demand[group.rows]), self.code.existing(group.segment.beam).moment)

    def solve_only(self, groups: Sequence[Group], others: Sequence[Group]) -> None:
        """The `others` are not checked. They are solved only if a finding must be placed."""
        self._unsolved = others
        self.solve(everywhere=False, groups=groups)

    @derived
    def _whole_utilisation(self) -> Column:
        self.solve(everywhere=False, groups=self._unsolved)
        return ratios(self.demand, self.capacity, self.demands.noise)

    def solve(self, everywhere: bool, groups: Sequence[Group] | None = None) -> None:
        """Find the capacity at each station; unless `everywhere`, only as well as the verdict needs it."""
        for group in self.groups if groups is None else groups:
            segment, rows, is_reinforced = group
            if is_reinforced and (everywhere or most(self.demand[rows]) > self.demands.noise):
                existing = self.code.existing(segment.beam).moment
                self.existing = put(self.existing, rows, existing)
                capacity = self._capacity(group, everywhere) if segment.layers else existing
                self.capacity = put(self.capacity, rows, capacity)

    def _capacity(self, group: Group, everywhere: bool) -> Column:
        segment, rows, _ = group

        def solve_at(i: int) -> float:
            return self.side.design_moment(segment, self.preload_for_strength(pick(rows, i)))

        return in_step(
            interpolated_strength, solve_at, self._shifted_loads[rows], self.demand[rows], everywhere
        )

    def _group_at(self, row: int) -> Group:
        return self.groups[int(pick(self._group_of, row))]

    def state(self, row: int) -> tuple[list[Strip], Ultimate]:
        """The exact design state at a station with steel."""
        segment = self._group_at(row).segment
        return self.side.design_state(
            segment, self.preload_for_strength(row) if segment.layers else Preload(0.0)
        )

    @derived
    def utilisation(self) -> Column:
        return ratios(self.demand, self.capacity, self.demands.noise)

    def rows_within(self, ends: Extent) -> Rows:
        return np.arange(*self.at.searchsorted(ends))

    def check_strength(self, worst: Worst, rows: Rows, group: object = None) -> None:
        """Flexure at the worst of these stations."""
        row = worst_row(self.utilisation, rows)
        code, demands, beam = self.code, self.demands, self._group_at(row).segment.beam
        demand = pick(self.demand, row)
        demand = demand if demand > demands.noise else 0.0
        strips, state = self.state(row) if beam.is_reinforced else ((), None)
        remedy: Remedy = partial(code.flexure_remedy, beam, strips) if state else _NO_BARS
        if state and not strips and self.side.pieces:
            remedy = "No FRP lies here: run the FRP further, past this place."

        def locate(finding: Finding) -> Finding:
            return demands.located(finding, "moment", self.sense, *self._source_and_place(row))

        def steps() -> Iterator[Line]:
            yield from demands.steps("moment", self.sense, self._source_and_place(row)[0])
            yield from self.shifts.steps(self.demands)
            how = "the greatest within al" if self.shift else None
            yield step(code.symbols[0], "Factored moment", demand, MOMENT, how, code.combination)
            if state:
                yield from state_steps(beam, state)

        sheet, formula = Sheet(), f"{code.symbols[0]} ≤ {code.symbols[1]}"
        capacity = state.moment if state else 0.0
        sheet.check("flexure", code.flexure, formula, demand, capacity, MOMENT, remedy, Deferred(steps))
        worst.keep(sheet, (self.sense, group), locate)

    def _source_and_place(self, row: int) -> tuple[float, float]:
        """Where a station's shifted moment comes from, and the place that its check is reported at."""
        source = at = pick(self.at, row)
        if self.shift and self._group_at(row).is_reinforced:
            _, source = self.demands.moments[self.sense].greatest(
                at - self.shift - HAIR, at + self.shift + HAIR
            )
            # Around a peak the shifted diagram is level, and the peak stands for all of that.
            peak = row_from(self.at, source)
            used = self._whole_utilisation if self._unsolved else self.utilisation
            at = source if pick(used, peak) >= pick(used, row) * (1 - 1e-6) else at
        return source, place(at)

    def check_sections(self, worst: Worst, groups: Sequence[Group]) -> None:
        """Ductility, the strengthening limit and service, where each of these groups is worst for them."""
        demands, code, at = self.demands, self.code, self.at
        factored, (dead, live) = self._reading.moments(0.0), self._reading.service()
        lost = self.without_frp(demands) if demands.in_service else dead
        for segment, rows, is_reinforced in groups:
            beam, peak = segment.beam, pick(rows, factored[rows].argmax())
            stressed = any(layer.frp.prestrain for layer in segment.layers) or bool(beam.tendons)
            is_bent = pick(factored, peak) > demands.noise
            if not is_reinforced or not (stressed or is_bent):
                continue
            # Without FRP, all of a group's stations have the same state.
            used = self.utilisation
            row = worst_row(used, rows) if segment.layers else pick(rows, used[rows].argmax())
            if is_bent and pick(used, row) <= 1:
                code.check_ductility(sheet := Sheet(), beam, self.state(row)[1], pick(factored, peak))
                worst.add(sheet, demands, "moment", self.sense, pick(at, peak))
            if not demands.in_service:
                continue
            row, sheet = pick(rows, lost[rows].argmax()), Sheet()
            if pick(lost, row) > demands.noise:
                service = pick(dead, row), pick(live, row)
                code.check_limit(sheet, "strengthening-limit", service, code.moment_without_frp(beam))
                worst.add(sheet, demands, "moment", self.sense, pick(at, row))
            clear = rows[self._is_clear_of_anchorages[rows]] if beam.tendons else rows
            for row in self._service_rows(segment, clear, dead[clear], live[clear], stressed):
                sheet = Sheet()
                strips = self.side.strips(Sheet(), segment, self.preload(row))
                code.check_service(sheet, beam, strips, pick(dead, row), pick(live, row))
                worst.add(sheet, demands, "moment", self.sense, pick(at, row))

    @derived
    def _is_clear_of_anchorages(self) -> NDArray[np.bool_]:
        """Within a height of an end that carries no moment, the tendons' force has not yet spread."""
        structure = self.side.structure
        height, clear = structure.section.shape.height, np.ones(len(self.at), dtype=bool)
        for end in (0.0, structure.length):
            near = np.abs(self.at - end) < height
            if not any(each.resists_rotation and abs(each.x - end) < height for each in structure.supports):
                clear &= ~near
        return clear

    def reserve_under(self, demands: Demands) -> float:
        """The greatest utilisation where a code holds strength in reserve, as the steel does not yield."""
        used = [0.0]
        for rows, reserve in self._reserves:
            used.append(reserve * most(np.interp(self.at[rows], *demands.moments[self.sense])))
        return max(used)

    @derived
    def _reserves(self) -> list[tuple[Rows, float]]:
        found = []
        for segment, rows, _ in self.groups:
            if segment.beam.is_reinforced and self.utilisation[rows].any():
                state = self.state(worst_row(self.utilisation, rows))[1]
                if state.reserve > 1:
                    found.append((rows, state.reserve / state.moment))
        return found

    def without_frp(self, demands: Demands) -> Column:
        """The moment that each station must carry if the FRP is lost."""
        lost = limit_factors(self.code).combine(*demands.service("moment", self.sense))
        return np.interp(self.at, demands.envelope.at, lost)

    def is_overloaded_at_bonding(self, margin: float) -> bool:
        strengthened = (
            rows for segment, rows, _ in self.groups if segment.layers and segment.beam.is_reinforced
        )
        return any(
            (self._reading.bonding[rows] > margin * self.existing[rows]).any() for rows in strengthened
        )

    def _service_rows(
        self, segment: Segment, rows: Rows, dead: Column, live: Column, stressed: bool
    ) -> list[int]:
        """Where the whole load, its sustained part, and what the FRP takes of that are greatest."""
        share = self.side.structure.design.sustained_share
        total = dead + live
        least = 0.0 if segment.layers else least_service_moment(self.code, segment.beam)
        if not len(rows) or (most(total) <= least and not stressed):
            return []
        sustained = dead + (_USUAL_SUSTAINED_SHARE if share is None else share) * live
        measures = [total, sustained]
        if segment.layers:
            measures += [sustained - self._reading.bonding[rows], total - self._reading.bonding[rows]]
        if stressed:
            measures.append(-self._reading.bonding[rows])
        return _peak_rows(rows, measures)


@by_case
def _peak_rows(rows: Rows, measures: list[Column]) -> list[int]:
    """As few as hold the peak of every measure."""
    found: list[int] = []
    for measure in measures:
        peak = most(measure)
        if all(measure[i] < peak - 1e-3 * abs(peak) for i in found):
            found.append(int(measure.argmax()))
    return list({int(rows[i]) for i in found})
