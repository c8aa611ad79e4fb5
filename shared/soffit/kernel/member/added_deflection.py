"""The deflection that bending theory leaves out, by virtual work.

Inclined cracks shift the tension in the bars away from each peak of moment, so each section curves as much as
the most bent one within that shift. The shear stiffness falls in the same proportion as the bending
stiffness, as Priestley, Calvi and Kowalsky (2007) propose for cracked members.
"""

from soffit.kernel.compiler import entry, hot
from soffit.kernel.member.outputs import ALONG_CURVATURE, ALONG_SHEAR, ALONG_STIFFNESS, ALONG_X
from soffit.results import Column

# Columns of the stretches, with the stiffnesses of their gross sections; and of what acts with the unit load.
_START, _IN_SHEAR, _IN_BENDING = range(3)
_X, _FORCE, _COUPLE = range(3)
_STEPS = 4  # between two stations


@entry
def added_deflection(
    before: Column, after: Column, stretches: Column, actions: Column, shift: float
) -> float:
    """Between two diagrams. The first of the `actions` is the unit load, and the others are its reactions."""
    x, work, stretch = after[ALONG_X], 0.0, 0
    for i in range(len(x) - 1):
        length, start = x[i + 1] - x[i], x[i]
        while stretch + 1 < len(stretches) and stretches[stretch + 1, _START] <= start + 0.5 * length:
            stretch += 1
        gross = stretches[stretch]
        first = _shear_strain(after, i, gross) - _shear_strain(before, i, gross)
        last = _shear_strain(after, i + 1, gross) - _shear_strain(before, i + 1, gross)
        for step in range(1, _STEPS + 1):
            stop = x[i] + length * (step / _STEPS) if step < _STEPS else x[i + 1]
            while start < stop:
                end = actions[0, _X] if start < actions[0, _X] < stop else stop
                middle = (start + end) / 2
                moment, shear = _effects(actions, middle)
                rate = shear * (first + (last - first) * (middle - x[i]) / length)
                if shift > 0:
                    rate += moment * _shifted(before, after, i, middle, shift)
                work, start = work + rate * (end - start), end
    return work


@hot
def _shear_strain(diagram: Column, i: int, gross: Column) -> float:
    left = min(diagram[ALONG_STIFFNESS, i] / gross[_IN_BENDING], 1.0)
    return float(diagram[ALONG_SHEAR, i] / (gross[_IN_SHEAR] * left))


@hot
def _effects(actions: Column, x: float) -> tuple[float, float]:
    """Moment and shear. Forces are positive downwards, and couples clockwise."""
    moment = shear = 0.0
    for i in range(len(actions)):
        if actions[i, _X] < x:
            moment += actions[i, _COUPLE] - actions[i, _FORCE] * (x - actions[i, _X])
            shear -= actions[i, _FORCE]
    return moment, shear


@hot
def _shifted(before: Column, after: Column, i: int, at: float, shift: float) -> float:
    """The curvature that the shift adds. Near a point of inflection, sagging and hogging both add theirs."""
    x, low, high = after[ALONG_X], i, i
    while low and x[low] >= at - shift:
        low -= 1
    while high + 1 < len(x) and x[high + 1] <= at + shift:
        high += 1
    # Within the shift, the extremes lie at its ends or at a station.
    behind, ahead = _gained(before, after, low, at - shift), _gained(before, after, high, at + shift)
    most, least = max(behind, ahead, 0.0), min(behind, ahead, 0.0)
    for station in range(low + 1, high + 1):
        if x[station] < at + shift:
            curvature = after[ALONG_CURVATURE, station] - before[ALONG_CURVATURE, station]
            most, least = max(most, curvature), min(least, curvature)
    return most + least - _gained(before, after, i, at)


@hot
def _gained(before: Column, after: Column, i: int, at: float) -> float:
    """Curvature, on the straight line from a station to the next. It is constant beyond the member's ends."""
    x, curvature = after[ALONG_X], after[ALONG_CURVATURE, i] - before[ALONG_CURVATURE, i]
    if i + 1 < len(x) and at > x[i]:
        following = after[ALONG_CURVATURE, i + 1] - before[ALONG_CURVATURE, i + 1]
        curvature += (following - curvature) * (at - x[i]) / (x[i + 1] - x[i])
    return float(curvature)
