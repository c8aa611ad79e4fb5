"""The places at which diagrams are known, and the diagrams themselves.

A place where anything jumps has two stations, a hair to either side of it. So plain interpolation and plain
comparisons always stay on the right side of a jump.
"""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from soffit.batches import by_case, plain
from soffit.results import Column

HAIR = 1e-5  # mm
SAME_PLACE = 0.01  # mm, for the rounding of converted units
SAME_MOMENT = 1e-6  # of the peak
Rows = NDArray[np.intp]
_LOWEST = np.array([-np.inf])


def stations(smooth: Column, jumps: Iterable[float], length: float) -> Column:
    """Rising stations within a member: those of `smooth`, and both sides of its ends and of each jump."""
    twice = np.array(sorted({round(x, 6) for x in (0.0, length, *jumps)}))
    nearest = np.minimum(twice.searchsorted(smooth - 3 * HAIR), len(twice) - 1)
    found = np.concatenate([smooth[np.abs(twice[nearest] - smooth) > 3 * HAIR], twice - HAIR, twice + HAIR])
    found.sort()
    return found[found.searchsorted(0.0, "right") : found.searchsorted(length)]


def most(values: Column) -> float:
    """`max`, in a fifth of its time on a short column."""
    return values.item(values.argmax())


def least(values: Column) -> float:
    return values.item(values.argmin())


def joined(parts: Sequence[Rows]) -> Rows:
    return parts[0] if len(parts) == 1 else np.concatenate(parts)


@by_case
def worst_row(used: Column, rows: Rows) -> int:
    """The middle one of the first run of stations that are equally bad."""
    here = used[rows]
    worst = rows[here >= most(here) * (1 - 1e-9)].tolist()
    run = [row for i, row in enumerate(worst) if row - i == worst[0]]
    return int(run[len(run) // 2])


@by_case
def row_from(at: Column, x: float) -> int:
    """That of the first station from x on."""
    return min(int(at.searchsorted(x)), len(at) - 1)


@by_case
def nearest_row(stations: Column, at: float) -> int:
    after = min(int(stations.searchsorted(at)), len(stations) - 1)
    return after - 1 if after and at - stations[after - 1] < stations[after] - at else after


def place(at: float) -> float:
    """The place that a station stands for."""
    return round(plain(at), 4) + 0.0


class Diagram(NamedTuple):
    """Straight lines between values at rising stations."""

    at: Column
    values: Column

    def value(self, at: float) -> float:
        return plain(np.interp(at, self.at, self.values))

    @by_case
    def greatest(self, start: float, end: float) -> tuple[float, float]:
        """The greatest value inside a stretch, and the middle one of the stations that have it."""
        gap = min(HAIR, (end - start) / 2)
        first, last = self.at.searchsorted((start + gap, end - gap)).tolist()
        at = np.empty(max(last - first, 0) + 2)
        at[0], at[-1] = max(start + gap, self.at.item(0)), min(end - gap, self.at.item(-1))
        at[1:-1] = self.at[first:last]
        values = np.interp(at, self.at, self.values)
        peak = most(values)
        best = at[values >= peak - SAME_MOMENT * abs(peak)]
        if len(best) == 1:
            return peak, best.item(0)
        return peak, best.item(np.abs(best - (best.item(0) + best.item(-1)) / 2).argmin())

    @by_case
    def shifted(self, at: Column, shift: float) -> Column:
        """The greatest value within `shift` of each station."""
        if not shift:
            return np.interp(at, self.at, self.values)
        before, after = at - shift, at + shift
        first, last = self.at.searchsorted(before), self.at.searchsorted(after)
        bounds = np.empty(2 * len(at), np.intp)
        bounds[::2], bounds[1::2] = first, last
        inner = np.maximum.reduceat(np.concatenate((self.values, _LOWEST)), bounds)[::2]
        inner[first == last] = -np.inf
        edges = np.maximum(np.interp(before, self.at, self.values), np.interp(after, self.at, self.values))
        return np.maximum(edges, inner)

    def above(self, level: float) -> Iterator[tuple[float, float]]:
        """The stretches in which a level is exceeded."""
        at, excess = self.at, self.values - level
        over = np.concatenate([[False], excess > 0, [False]])

        def crossing(i: int) -> float:
            if i in (0, len(at)):
                return place(at[-1 if i else 0])
            return float(at[i - 1] + excess[i - 1] / (excess[i - 1] - excess[i]) * (at[i] - at[i - 1]))

        for first, last in np.flatnonzero(over[1:] != over[:-1]).reshape(-1, 2).tolist():
            yield crossing(first), crossing(last)

    def peaks(self) -> Column:
        """Where the smooth maxima lie between stations, by a parabola through the nearest three."""
        at, values = self.at, self.values
        steps = np.diff(at)
        slopes = np.diff(values) / np.maximum(steps, HAIR)
        turns = np.flatnonzero(
            (slopes[:-1] > 0) & (slopes[1:] <= 0) & (np.minimum(steps[:-1], steps[1:]) > 1e-3)
        )
        rise, fall = slopes[turns], slopes[turns + 1]
        found: Column = (
            at[turns + 1] - steps[turns] / 2 + rise / (rise - fall) * (steps[turns] + steps[turns + 1]) / 2
        )
        return found[np.abs(found - at[turns + 1]) > SAME_PLACE]
