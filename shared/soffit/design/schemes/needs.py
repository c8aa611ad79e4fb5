"""Where a member needs FRP for bending: one need for each span or support that fails without it."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from soffit.design.bending import Bending
from soffit.design.lengths import merged
from soffit.design.placement import face_width
from soffit.design.schemes.options import Practice
from soffit.design.structure import Extent, Structure
from soffit.design.walk import regions
from soffit.model.shapes import Shape
from soffit.statics.elastic import bay_edges
from soffit.statics.stations import SAME_PLACE, worst_row

# FRP that is to stiffen a bay leaves bare no more than this share of it at an end where it hardly bends.
_UNSTIFFENED = 0.15
_CLEAR_OF_A_FACE = 10.0


class Need(NamedTuple):
    region: Extent  # the part of the member that this FRP answers for
    needed: list[Extent]  # where it must act in full
    limits: Extent  # between which it can lie
    shape: Shape  # the narrowest that it lies on
    rows: list[int]  # the stations that are likely to govern
    soft_bays: list[Extent]  # that deflect too much
    beside_column: bool
    is_balcony: bool


def needs(
    bare: Bending, failing: Sequence[Extent], too_flexible: Sequence[Extent], practice: Practice
) -> Iterator[Need]:
    structure, sense = bare.side.structure, bare.sense
    assert structure.member
    edges, first, last = bay_edges(structure.member), structure.supports[0].x, structure.supports[-1].x
    bays = list(pairwise(edges))
    for low, high in bays if sense > 0 else regions(structure, sense):
        needed = [(max(a, low), min(b, high)) for a, b in failing if min(b, high) - max(a, low) > SAME_PLACE]
        # A span is stiffened from below, and an overhang from above.
        soft = [
            (a, b)
            for a, b in too_flexible
            if low <= (a + b) / 2 < high and (first < (a + b) / 2 < last) == (sense > 0)
        ]
        for start, end in soft:
            spare = _UNSTIFFENED * (end - start)
            needed.append(
                (
                    start + (spare if sense > 0 else 2 * spare * (start < first)),
                    end - (spare if sense > 0 else 2 * spare * (end > last)),
                )
            )
        if not needed:
            continue
        needed = merged(needed)
        rows = _likely_rows(bare, needed)
        if not rows:
            continue
        worst = float(bare.at[max(rows, key=lambda row: bare.utilisation[row])])
        limits = (
            _soffit(structure, (low, high), worst, practice.length_step)
            if sense > 0
            else (0.0, structure.length)
        )
        shapes = [shape for a, b, shape in structure.outlines if a < needed[-1][1] and b > needed[0][0]]
        shapes = [shape for shape in shapes if sense < 0 or shape.height == _height_at(structure, worst)]
        # Any support with a width or a restraint may be a column that goes on upwards.
        columns = [s for s in structure.supports if low <= s.x <= high and (s.width or s.resists_rotation)]
        yield Need(
            region=(low, high),
            needed=needed,
            limits=limits,
            shape=min(shapes, key=lambda shape: face_width(bare.code, shape)),
            rows=rows,
            soft_bays=soft,
            beside_column=sense < 0 and any(first < each.x < last for each in columns),
            is_balcony=sense < 0 and len(structure.supports) == 1,
        )


def _likely_rows(bare: Bending, needed: Sequence[Extent]) -> list[int]:
    """For each set of bars, where its strength and its service are most strained."""
    inside = np.zeros(len(bare.at), dtype=bool)
    for ends in needed:
        inside[slice(*bare.at.searchsorted((ends[0] - SAME_PLACE, ends[1] + SAME_PLACE)))] = True
    moments, found = np.interp(bare.at, *bare.demands.moments[bare.sense]), []
    for segment, rows, _ in bare.groups:
        if segment.beam.is_reinforced and len(here := rows[inside[rows]]):
            found.append(worst_row(moments, here))
    return sorted(found, key=lambda row: -bare.utilisation[row])[:4]


def _height_at(structure: Structure, x: float) -> float:
    return next(shape.height for _, end, shape in structure.outlines if x < end)


def _soffit(structure: Structure, bay: Extent, x: float, step: float) -> Extent:
    """The level soffit around x, clear of the bearings, in whole steps."""
    low, high = bay
    for support in structure.supports:
        clear = max(support.width / 2 + _CLEAR_OF_A_FACE, step / 2)
        low = max(low, support.x + clear) if abs(support.x - bay[0]) <= SAME_PLACE else low
        high = min(high, support.x - clear) if abs(support.x - bay[1]) <= SAME_PLACE else high
    for start, end, shape in structure.outlines:
        if shape.height != _height_at(structure, x):
            low, high = (max(low, end), high) if end <= x else (low, min(high, start))
    return float(np.ceil(low / step - 1e-9) * step), float(np.floor(high / step + 1e-9) * step)
