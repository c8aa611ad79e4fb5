"""Integrals of curvature along a cell.

The moment is a parabola and the relation is a chain of straight pieces, so between the points where the
moment passes a node the curvature is a parabola too, and integrates exactly.
"""

import math
from typing import NamedTuple

from soffit.kernel.compiler import Record, hot, inlined
from soffit.kernel.member.records import INCREASING, MOMENT, Relations
from soffit.kernel.member.relations import interval, sums_of
from soffit.kernel.member.statics import Parabola, beyond, slope_at, value_at
from soffit.results import Column


class Integrals(NamedTuple):
    """k0 to k2 are ∫κ sⁿ ds, and f0 to f4 are ∫(dκ/dM) sⁿ ds, with s from the cell's start.

    k2, f3 and f4 hold only where a load is distributed over the cell. Elsewhere their factors are zero.
    """

    k0: float
    k1: float
    k2: float
    f0: float
    f1: float
    f2: float
    f3: float
    f4: float


_Moments = tuple[float, float, float, float, float]


@hot
def bending(relations: Relations, cell: Record, moment: Parabola, length: float) -> tuple[float, float]:
    """k0 and k1, for a deflection. The compiler leaves out the work on the others."""
    integrals = integrate(relations, cell, moment, length)
    return integrals.k0, integrals.k1


@inlined
def integrate(relations: Relations, cell: Record, moment: Parabola, length: float) -> Integrals:
    """Over the first `length` of a cell, without its hinges."""
    origin = relations.records[cell["relation"]]["origin"]
    turn = -0.5 * moment.slope / moment.bow if moment.slope * slope_at(moment, length) < 0 else length
    k0 = k1 = k2 = f0 = f1 = f2 = f3 = f4 = 0.0
    for part in range(4 if turn < length else 2):
        side, (low, high) = part & 1, (turn, length) if part > 1 else (0.0, turn)
        p = beyond(moment, origin, side)
        least, most = value_at(p, low), value_at(p, high)
        if least > most:
            low, high, least, most = high, low, most, least
        if most < 0 or (most == 0 and (side or least < 0)):
            continue
        first, last, f = _climb(relations, cell, side, p, low, high)
        # By parts, with dκ/ds = (dκ/dM)·(dM/ds).
        sense, way, bow = 1.0 - 2 * side, math.copysign(1.0, high - low), 2 * p.bow
        first, last = way * first * low, way * last * high
        k0 += sense * (last - first - p.slope * f[1] - bow * f[2])
        k1 += sense * (last * high - first * low - p.slope * f[2] - bow * f[3]) * 0.5
        k2 += sense * (last * high * high - first * low * low - p.slope * f[3] - bow * f[4]) * (1 / 3)
        f0, f1, f2, f3, f4 = f0 + f[0], f1 + f[1], f2 + f[2], f3 + f[3], f4 + f[4]
    return Integrals(k0, k1, k2, f0, f1, f2, f3, f4)


@inlined
def _climb(
    relations: Relations, cell: Record, side: int, p: Parabola, low: float, high: float
) -> tuple[float, float, _Moments]:
    """Where a moment rises from `low` to `high`: the curvature at both, and f0 to f4 of its positive part."""
    index, column = 2 * cell["relation"] + side, cell["column"]
    table, count = relations.tables[index], relations.sides[index]["count"]
    least, rise, extent = value_at(p, low), abs(slope_at(p, low)), abs(high - low)
    row = interval(relations.tables, index, count, MOMENT, least)
    gained, whole_gain = max(-least, 0.0), extent * (rise + p.bow * extent)
    steepness, way = _steepness(rise, p.bow, gained) if gained else rise, math.copysign(1.0, high - low)
    done = min(2 * gained / (rise + steepness), extent) if gained else 0.0
    flexibility = _flexibility(table, row, column)
    first = curvature = table[row, column] + flexibility * (max(least, 0.0) - table[row, MOMENT])
    f = (0.0, 0.0, 0.0, 0.0, 0.0)
    if row + 2 < count and table[row + 1, MOMENT] - least < whole_gain:
        bend = flexibility * (table[row + 1, MOMENT] - least - gained)
        # The running sums cancel badly when the moment is nearly uniform.
        is_straight = not (p.bow or cell["intensity"][INCREASING]) and whole_gain > 0.01 * least
        while row + 2 < count and table[row + 1, MOMENT] - least < whole_gain:
            gain = table[row + 1, MOMENT] - least
            # A parabola's chord has the mean of the slopes at its ends.
            ahead = _steepness(rise, p.bow, gain) if p.bow else rise
            per_moment = 2 / (steepness + ahead)
            size = (gain - gained) * per_moment
            f = _with_piece(f, low + way * (done + 0.5 * size), size, bend * per_moment)
            row, gained, steepness, done = row + 1, gain, ahead, done + size
            if is_straight:
                end = max(row, interval(relations.tables, index, count, MOMENT, least + whole_gain))
                f = _with_straight(f, table, row, end, column, low - way * least / rise, way / rise)
                row, gained = end, table[end, MOMENT] - least
                done = gained / rise
            curvature = table[row, column]
            bend = table[row + 1, column] - curvature
        flexibility = _flexibility(table, row, column)
    size = max(extent - done, 0.0)
    middle, weight = high - way * 0.5 * size, flexibility * size
    return first, curvature + way * weight * slope_at(p, middle), _with_piece(f, middle, size, weight)


@hot
def _with_straight(
    f: _Moments, table: Column, row: int, end: int, column: int, zero: float, rate: float
) -> _Moments:
    """Add all the pieces between two rows at once, for a moment M that lies at s = zero + rate·M."""
    sums, length = sums_of(column), abs(rate)
    bend = length * (table[end, column] - table[row, column])
    first = length * rate * (table[end, sums] - table[row, sums])
    second = length * rate * rate * (table[end, sums + 1] - table[row, sums + 1])
    return (
        f[0] + bend,
        f[1] + zero * bend + first,
        f[2] + zero * (zero * bend + 2 * first) + second,
        f[3],
        f[4],
    )


@hot
def _flexibility(table: Column, row: int, column: int) -> float:
    bend: float = table[row + 1, column] - table[row, column]
    return bend / float(table[row + 1, MOMENT] - table[row, MOMENT])


@hot
def _steepness(slope: float, bow: float, gain: float) -> float:
    """The slope of a rising parabola once it has gained this much."""
    return math.sqrt(max(slope * slope + 4 * bow * gain, 0.0))


@hot
def _with_piece(f: _Moments, s: float, size: float, weight: float) -> _Moments:
    """Add a weight that is spread evenly over a length centred on s."""
    ss, hh = s * s, 0.25 * size * size
    return (
        f[0] + weight,
        f[1] + weight * s,
        f[2] + weight * (ss + hh * (1 / 3)),
        f[3] + weight * s * (ss + hh),
        f[4] + weight * (ss * (ss + 2 * hh) + 0.2 * hh * hh),
    )


@hot
def with_hinge(i: Integrals, s: float, rotation: float, flexibility: float) -> Integrals:
    return Integrals(
        i.k0 + rotation,
        i.k1 + rotation * s,
        i.k2 + rotation * s * s,
        i.f0 + flexibility,
        i.f1 + flexibility * s,
        i.f2 + flexibility * s * s,
        i.f3 + flexibility * s * s * s,
        i.f4 + flexibility * s * s * s * s,
    )
