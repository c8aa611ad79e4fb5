"""Which cross-section a member has at each point."""

from bisect import bisect
from collections.abc import Sequence
from itertools import pairwise
from typing import Any, NamedTuple

from soffit.model.extent import extent
from soffit.model.member import Member, MomentCurvatureTable
from soffit.model.section import Section
from soffit.model.shapes import Shape

# Ends closer than this share of the length are one, so that rounding leaves no sliver without its bars.
_SAME_PLACE = 1e-7


class Kind(NamedTuple):
    """A cross-section: its outline, and its table or the indices of its layers."""

    shape: Shape
    table: MomentCurvatureTable | None
    bars: tuple[int, ...]
    frp: tuple[int, ...]
    tendons: tuple[int, ...]


class Layout(NamedTuple):
    kinds: list[Kind]
    stretches: list[tuple[float, int]]  # where each starts, and its kind

    def kind_at(self, x: float) -> Kind:
        return self.kinds[self.stretches[max(bisect(self.stretches, (x, len(self.kinds))) - 1, 0)][1]]


def layout_of(section: Section, member: Member) -> Layout:
    length = member.length
    cuts, parts = [0.0], (*section.bars, *section.frp, *section.tendons, *member.zones)
    for x in sorted([x for part in parts for x in extent(part, length)]):
        if x - cuts[-1] > _SAME_PLACE * length < length - x:
            cuts.append(x)
    layout = Layout([], [])
    for start, end in pairwise([*cuts, length]):
        x, shape, table = (start + end) / 2, section.shape, None
        for index in _present(member.zones, x):
            shape, table = member.zones[index].shape or shape, member.zones[index].moment_curvature
        bars, frp, tendons = ((), (), ()) if table else (section.bars, section.frp, section.tendons)
        kind = Kind(shape, table, _present(bars, x), _present(frp, x), _present(tendons, x))
        if kind not in layout.kinds:
            layout.kinds.append(kind)
        index = layout.kinds.index(kind)
        if not layout.stretches or layout.stretches[-1][1] != index:
            layout.stretches.append((start, index))
    return layout


def _present(parts: Sequence[Any], x: float) -> tuple[int, ...]:
    found: tuple[int, ...] = ()
    for index, part in enumerate(parts):
        if (part.start or 0.0) < x and (part.end is None or x < part.end):
            found += (index,)
    return found


def is_clamped_end(member: Member, x: float) -> bool:
    """FRP that reaches a fixed end of the member is taken to run on into the support."""
    slack = _SAME_PLACE * member.length
    if slack < x < member.length - slack:
        return False
    return "fixed" in [support.type for support in member.supports if abs(support.x - x) <= slack]


def is_determinate(member: Member) -> bool:
    first, last, count = member.supports[0], member.supports[-1], len(member.supports)
    return count == 1 or (count == 2 and not (first.resists_rotation or last.resists_rotation))
