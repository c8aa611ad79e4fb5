"""The unfactored effects of dead load, and of live load in its worst pattern.

Effects add, so the worst of the 2ⁿ patterns at a station loads just those bays (spans and overhangs) that
make it worse there. Each bay is solved once. Loads that push down and those that lift are patterned apart,
and each group of axles stands at its own worst place.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from soffit.batches import by_case
from soffit.model.extent import extent
from soffit.model.loads import DistributedLoad, FixedLoad, MomentLoad, MovingLoad, PointLoad
from soffit.model.member import Member
from soffit.model.section import Section
from soffit.model.shapes import Shape
from soffit.quantities import LENGTH, show
from soffit.results import Column
from soffit.statics.elastic import LoadCases, bay_edges, grid, part_between
from soffit.statics.frame import Frame, Rigidity, Table
from soffit.statics.moving import Extremes, crossing
from soffit.statics.stations import Diagram, stations

# Straight lines between this many stations are within 0.01% of a parabola. Fewer do once peaks are added.
_STATIONS_PER_BAY, _BESIDE_PEAKS = 200, 120
_MOST_STATIONS, _FEWEST_PER_BAY = 6000, 48
_NOISE = 1e-7


class Effect(NamedTuple):
    """A moment or shear at each station, or the reaction of each support."""

    dead: Column
    live_max: Column
    live_min: Column
    by_bay: Table  # of each of the envelope's `bays`, loaded alone
    moving: tuple[Extremes, ...]

    def parts(self, sense: float) -> tuple[Column, Column]:
        """Dead and worst live load, positive in this sense."""
        return (self.dead, self.live_max) if sense > 0 else (-self.dead, -self.live_min)

    def scaled(self, dead: float, live: float) -> "Effect":
        return Effect(dead * self.dead, live * self.live_max, live * self.live_min, self.by_bay, self.moving)


class Loads(NamedTuple):
    dead: Sequence[FixedLoad]
    live: Sequence[FixedLoad | MovingLoad]
    at_bonding: Sequence[FixedLoad]


class Envelope(NamedTuple):
    frame: Frame
    at: Column
    moment: Effect
    shear: Effect
    reaction: Effect
    bonding: Column  # the moment while FRP is bonded
    bays: tuple[str, ...]
    load_edges: tuple[float, ...]  # where a load acts on a point, starts or ends

    def scaled(self, dead: float, live: float) -> "Envelope":
        moment, shear, reaction = [
            each.scaled(dead, live) for each in (self.moment, self.shear, self.reaction)
        ]
        return Envelope(
            self.frame, self.at, moment, shear, reaction, dead * self.bonding, self.bays, self.load_edges
        )

    @by_case
    def pattern(self, effect: Effect, sense: float, row: int) -> str:
        """In words, the live load that is worst for one row of an effect."""
        shares = sense * effect.by_bay[row]
        noise = _NOISE * float(np.abs(effect.by_bay).max(initial=0.0))
        loaded = list(
            dict.fromkeys(bay for bay, share in zip(self.bays, shares, strict=True) if share > noise)
        )
        spans = [bay.removeprefix("span ") for bay in loaded if bay.startswith("span ")]
        named = [f"span{'s' * (len(spans) > 1)} {', '.join(spans)}"] * bool(spans)
        named += [bay for bay in loaded if not bay.startswith("span ")]
        parts = [f"live load on {' and '.join(named)}"] * bool(named)
        side = int(sense < 0)
        parts += [
            f"front axle at {show(round(float(group.front[side, row])), LENGTH)}"
            for group in effect.moving
            if group.value[side, row]
        ]
        return "; ".join(parts) if parts and effect.parts(sense)[1][row] else "no live load"


def outlines(section: Section, member: Member) -> list[tuple[float, float, Shape]]:
    """The member's outline from end to end."""
    found, reached = [], 0.0
    zones = [(*extent(zone, member.length), zone.shape) for zone in member.zones if zone.shape is not None]
    for start, end, shape in sorted(zones, key=lambda zone: zone[0]):
        found += [(reached, start, section.shape), (start, end, shape)]
        reached = end
    found.append((reached, member.length, section.shape))
    return [(start, end, shape) for start, end, shape in found if end - start > 1e-9 * member.length]


def self_weight(section: Section, member: Member) -> list[DistributedLoad]:
    weight = section.concrete.unit_weight
    return [
        DistributedLoad(intensity=weight * shape.area, start=start, end=end, stage="before-bonding")
        for start, end, shape in (outlines(section, member) if member.self_weight else ())
    ]


def gross_rigidities(section: Section, member: Member) -> tuple[Rigidity, ...]:
    """None where they do not matter: a prismatic member on rigid supports has the same moments with any."""
    parts, modulus = outlines(section, member), section.concrete.modulus
    if len(parts) == 1 and all(
        s.stiffness is None and s.rotational_stiffness is None for s in member.supports
    ):
        return ()
    return tuple([Rigidity(start, end, modulus * shape.inertia) for start, end, shape in parts])


def gross_frame(section: Section, member: Member) -> Frame:
    return Frame(member, gross_rigidities(section, member))


def envelope(
    frame: Frame,
    member: Member,
    loads: Loads,
    peaks_of: Callable[[Envelope], Iterable[Diagram]] | None = None,
) -> Envelope:
    """`peaks_of` gives diagrams whose peaks are to be stations, and then the corners are too."""
    moving = [load for load in loads.live if isinstance(load, MovingLoad)]
    bays = list(_by_bay(member, frame, [load for load in loads.live if not isinstance(load, MovingLoad)]))
    cases = LoadCases(frame, [loads.dead, loads.at_bonding, *(parts for _, parts in bays)])
    jumps, kinks = cases.jumps, cases.kinks
    edges = tuple(sorted({*jumps, *kinks}))

    def solved(smooth: Column) -> Envelope:
        at = stations(smooth, jumps, member.length)
        tables, crossings = cases.effects(at), [crossing(frame, load, at) for load in moving]
        moment, shear, reaction = (
            _effect(table, tuple(each[i] for each in crossings)) for i, table in enumerate(tables)
        )
        names = tuple(name for name, _ in bays)
        return Envelope(frame, at, moment, shear, reaction, tables.moment[:, 1], names, edges)

    wanted = _BESIDE_PEAKS if peaks_of else _STATIONS_PER_BAY
    per_bay = max(min(wanted, _MOST_STATIONS // len(member.supports)), _FEWEST_PER_BAY)
    smooth = cases.with_kinks(grid(member, per_bay))
    found = solved(smooth)
    if peaks_of is None:
        return found
    peaks = [diagram.peaks() for diagram in peaks_of(found)]
    return solved(np.unique(np.concatenate([smooth, _corners(found), *peaks])))


def _corners(found: Envelope) -> Column:
    """Where the worst pattern or combination changes: the zeros of each bay's moment, and of the dead one."""
    table, at = np.column_stack([found.moment.dead, found.moment.by_bay]), found.at
    rows, columns = np.nonzero(table[:-1] * table[1:] < 0)
    before, after = table[rows, columns], table[rows + 1, columns]
    places: Column = (at[rows] + (at[rows + 1] - at[rows]) * before / (before - after)).round(1)
    return places[at[rows + 1] - at[rows] > 1]


def _effect(table: Table, moving: tuple[Extremes, ...]) -> Effect:
    # Sums and maxima are far quicker along the rows of an array.
    cases = np.ascontiguousarray(table.T)
    size = np.abs(cases)
    cases = np.where(size > _NOISE * size.max(axis=1, keepdims=True), cases, 0.0)
    highest, lowest = np.maximum(cases[2:], 0.0).sum(axis=0), np.minimum(cases[2:], 0.0).sum(axis=0)
    for group in moving:
        size = np.abs(group.value)
        high, low = np.where(size > _NOISE * size.max(), group.value, 0.0)
        highest, lowest = highest + high, lowest + low
    return Effect(cases[0], highest, lowest, cases[2:].T, moving)


def _by_bay(
    member: Member, frame: Frame, loads: Sequence[FixedLoad]
) -> Iterator[tuple[str, list[FixedLoad]]]:
    first, last = frame.places[0], frame.places[-1]
    span = 0
    for start, end in pairwise(bay_edges(member)):
        middle = (start + end) / 2
        span += bool(first < middle < last)
        name = (
            "the left overhang"
            if middle < first
            else "the right overhang"
            if middle > last
            else f"span {span}"
        )
        groups: dict[str, list[FixedLoad]] = {}
        for load in loads:
            if part := part_between(load, start, end, member.length):
                groups.setdefault(_group(part, start, member.length), []).append(part)
        yield from ((name, alike) for alike in groups.values())


def _group(load: FixedLoad, start: float, length: float) -> str:
    """The loads of a bay that share it come and go together. The way that a couple turns says nothing."""
    if isinstance(load, MomentLoad):
        return "between two bays" if load.x == start > 0 else "presses"
    return (
        "lifts" if (load.force if isinstance(load, PointLoad) else load.resultant(length)) < 0 else "presses"
    )
