"""The member before it is strengthened, as a row of stretches in each of which nothing changes."""

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from soffit.codes.beam import Beam
from soffit.codes.code import Code
from soffit.codes.settings import Assumed
from soffit.model.design import Design, Direction
from soffit.model.extent import POSITIONS, extent
from soffit.model.member import Member, Support
from soffit.model.section import Section
from soffit.model.shapes import Shape
from soffit.model.steel import Bars, Stirrups
from soffit.model.tendons import Tendon
from soffit.specs import derived, kept
from soffit.statics.envelope import outlines
from soffit.statics.stations import SAME_PLACE

SAGGING, HOGGING = 1.0, -1.0
SENSES = (SAGGING, HOGGING)

# Bars may stop this far short of a member's end, for their cover.
_END_COVER = 100.0
# Stirrups and wraps may start this far from the face of a support.
_FIRST_TIE = 150.0

_DRAPE_STEPS = (0.004, 0.015, *(i / 24 for i in range(25)), 0.985, 0.996)
_MANY_CORNERS = 60

Extent = tuple[float, float]


def direction(sense: float) -> Direction:
    return "sagging" if sense > 0 else "hogging"


class Stretch(NamedTuple):
    start: float
    end: float
    shape: Shape
    bars: tuple[int, ...]
    stirrups: Stirrups | None
    tendons: tuple[tuple[int, float, float], ...]  # each with its least and its greatest depth


class Structure:
    """Without a member, it is longer than any layer, and has no supports."""

    def __init__(self, code: type[Code], section: Section, design: Design, member: Member | None) -> None:
        self.section, self.design, self.member = section, design, member
        assumed: Assumed = []
        self.codes = {sense: code(section, design, sense, assumed) for sense in SENSES}
        self.length = float(member.length) if member else 2 * POSITIONS[1]
        self.supports = sorted(member.supports, key=lambda support: support.x) if member else []

    def beam(self, sense: float, stretch: Stretch) -> Beam:
        """A draped tendon counts at the depth that serves this direction least."""
        tendons = [(i, least if sense > 0 else greatest) for i, least, greatest in stretch.tendons]
        return self.codes[sense].beam(stretch.shape, stretch.bars, stretch.stirrups, tendons)

    @kept
    def beams(self, sense: float) -> list[Beam]:
        """That of each stretch."""
        return [self.beam(sense, stretch) for stretch in self.stretches]

    @property
    def is_continuous(self) -> bool:
        """Whether equilibrium alone does not give its moments."""
        return sum(1 + support.resists_rotation for support in self.supports) > 2

    @derived
    def outlines(self) -> list[tuple[float, float, Shape]]:
        return (
            outlines(self.section, self.member) if self.member else [(0.0, self.length, self.section.shape)]
        )

    @derived
    def stretches(self) -> list[Stretch]:
        """Layers that meet at a point lie in different stretches, so no section counts them both."""
        bars = [self._bar_extent(bars) for bars in self.section.bars]
        ties = list(self._stirrup_extents())
        strands = [self._bar_extent(tendon) for tendon in self.section.tendons]
        extents = [*bars, *strands, *(each[:2] for each in ties), *(each[:2] for each in self.outlines)]
        edges = {
            *(x for ends in extents for x in ends),
            *self._drape_edges(),
        }
        found = []
        for start, end in pairwise(distinct(edges, self.length)):
            x = (start + end) / 2
            shape = next(shape for _, last, shape in self.outlines if x < last)
            present = tuple([i for i, (first, last) in enumerate(bars) if first < x < last])
            stirrups = next((each for first, last, each in ties if first < x < last), None)
            tendons = [
                (i, *tendon.depth_range(start, end))
                for i, (tendon, (first, last)) in enumerate(zip(self.section.tendons, strands, strict=True))
                if first < x < last
            ]
            found.append(Stretch(start, end, shape, present, stirrups, tuple(tendons)))
        return found

    def _drape_edges(self) -> Iterator[float]:
        """Short steps along a draped tendon, and shorter ones beside its corners, where moments peak."""
        for tendon in self.section.tendons:
            places = [point.x for point in tendon.profile or ()]
            corners = places[:: 2 if tendon.drape == "parabolic" else 1]
            for start, end in pairwise(corners):
                shares = _DRAPE_STEPS if len(corners) < _MANY_CORNERS else (0.0, 1.0)
                yield from (start + share * (end - start) for share in shares)

    def _bar_extent(self, bars: Bars | Tendon) -> Extent:
        """Bars reach an end of the member if they stop at its cover, or in its last support."""
        start, end = extent(bars, self.length)
        if not self.supports or (start, end) == (0, self.length):
            return start, end

        def reaches(gap: float, support: Support, inset: float) -> bool:
            if support.resists_rotation and inset <= support.width / 2 + SAME_PLACE:
                return gap <= inset + support.width / 2
            stub = inset - support.width / 2 <= self.section.shape.height
            return gap <= _END_COVER or (stub and gap <= inset + support.width / 2)

        first, last = self.supports[0], self.supports[-1]
        return (
            0.0 if reaches(start, first, first.x) else start,
            self.length if reaches(self.length - end, last, self.length - last.x) else end,
        )

    def _stirrup_extents(self) -> Iterator[tuple[float, float, Stirrups]]:
        """Each set where it lies, and then where it serves: half a spacing further."""
        sets = self.section.all_stirrups
        if not self.member:
            weakest = self.section.stirrups_at(None)
            yield from [(0.0, self.length, weakest)] if weakest else ()
            return
        extents = [self.to_supports(extent(each, self.length)) for each in sets]
        yield from ((*ends, each) for ends, each in zip(extents, sets, strict=True))
        for (start, end), each in zip(extents, sets, strict=True):
            for x, beyond in ((start, -each.spacing / 2), (end, each.spacing / 2)):
                if 0 < x < self.length and not any(a < x + beyond / 1e3 < b for a, b in extents):
                    yield max(min(x, x + beyond), 0.0), min(max(x, x + beyond), self.length), each

    def to_supports(self, ends: Extent) -> Extent:
        """Stirrups or a wrap that start just clear of a support serve the shear at it."""
        start, end = ends
        gap = min(_FIRST_TIE, self.section.shape.height / 2)
        for support in self.supports:
            if 0 < start - support.x <= support.width / 2 + gap:
                start = support.x
            if 0 < support.x - end <= support.width / 2 + gap:
                end = support.x
        return start, end


def distinct(edges: set[float], length: float) -> list[float]:
    """Rising places from end to end, without those that differ only by rounding."""
    found = [0.0]
    for x in sorted(edges):
        if x - found[-1] > SAME_PLACE and length - x > SAME_PLACE:
            found.append(x)
    return [*found, length]
