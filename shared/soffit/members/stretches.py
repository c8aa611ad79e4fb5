"""Which cross-section a member has at each point."""

from bisect import bisect
from itertools import pairwise
from typing import NamedTuple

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
    groups = (section.bars, section.frp, section.tendons, member.zones)
    bars, frp, tendons, zones = ([extent(part, length) for part in parts] for parts in groups)
    cuts = [0.0]
    for x in sorted([x for ends in (*bars, *frp, *tendons, *zones) for x in ends]):
        if x - cuts[-1] > _SAME_PLACE * length < length - x:
            cuts.append(x)
    layout = Layout([], [])
    for start, end in pairwise([*cuts, length]):
        x, shape, table = (start + end) / 2, section.shape, None
        for zone, (zone_start, zone_end) in zip(member.zones, zones, strict=True):
            if zone_start < x < zone_end:
                shape, table = zone.shape or shape, zone.moment_curvature
        kind = Kind(shape, table, *[() if table else _present(layers, x) for layers in (bars, frp, tendons)])
        if kind not in layout.kinds:
            layout.kinds.append(kind)
        index = layout.kinds.index(kind)
        if not layout.stretches or layout.stretches[-1][1] != index:
            layout.stretches.append((start, index))
    return layout


def _present(extents: list[tuple[float, float]], x: float) -> tuple[int, ...]:
    return tuple([index for index, (start, end) in enumerate(extents) if start < x < end])


def is_clamped_end(member: Member, x: float) -> bool:
    """FRP that reaches a fixed end of the member is taken to run on into the support."""
    slack = _SAME_PLACE * member.length
    if slack < x < member.length - slack:
        return False
    return "fixed" in [support.type for support in member.supports if abs(support.x - x) <= slack]


def is_determinate(member: Member) -> bool:
    return sum([2 if support.resists_rotation else 1 for support in member.supports]) == 2
