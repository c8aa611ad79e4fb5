"""The strength of one section under many moments at bonding, from its exact value at a few of them."""

from collections.abc import Generator

import numpy as np

from soffit.results import Column
from soffit.statics.stations import most

_INTERPOLATION = 0.002  # the share by which a strength may differ from the straight line between two others
_HALVINGS = 5
# Below this utilisation, no interpolated strength is so wrong that its station could fail.
_FAR_FROM_FAILING = 0.8


def interpolated_strength(loads: Column, demand: Column, everywhere: bool) -> Generator[int, float, Column]:
    """It yields the rows at which it must be sent the exact strength. Unless that is wanted `everywhere`, it
    asks only as often as the verdict needs."""
    first, last = int(loads.argmin()), int(loads.argmax())
    known = {loads.item(first): (yield first)}
    known[loads.item(last)] = yield last
    is_near = everywhere or most(demand) > _FAR_FROM_FAILING * min(known.values())
    to_halve = [(loads.item(first), loads.item(last), _HALVINGS)] if is_near else []
    while to_halve:
        low, high, depth = to_halve.pop()
        i = int(np.abs(loads - (low + high) / 2).argmin())
        if (middle := loads.item(i)) not in known:
            expected = known[low] + (known[high] - known[low]) / (high - low) * (middle - low)
            known[middle] = yield i
            if abs(known[middle] / expected - 1) > _INTERPOLATION and depth:
                to_halve += [(middle, high, depth - 1), (low, middle, depth - 1)]
    while True:
        rising = sorted(known)
        capacity: Column = np.interp(loads, np.array(rising), np.array([known[load] for load in rising]))
        worst = int((demand / capacity).argmax())
        if loads.item(worst) in known or demand.item(worst) < _FAR_FROM_FAILING * capacity.item(worst):
            return capacity
        known[loads.item(worst)] = yield worst
