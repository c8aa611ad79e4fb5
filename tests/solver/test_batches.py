"""Invariant: in a batch, each case gets the very bits that it gets alone."""

import math
from dataclasses import dataclass
from functools import partial

import numpy as np
import pytest

from soffit import batches as b
from soffit.specs import kept

SMOOTH = np.random.default_rng(0).uniform(-2, 3, 60)
STEPPED = np.repeat([0.5, 1.0, 2.5], 20)
LINE = np.linspace(-1, 4, 11)


@dataclass(frozen=True)
class Bar:
    size: float

    @kept
    def times(self, factors):
        return self.size * factors[0]


def halving(target):
    low, high = 0.0, 30.0
    while high - low > abs(target) / 10:
        middle = (low + high) / 2
        low, high = (middle, high) if (yield middle) < target else (low, middle)
    return low


def changed_through_another_name(x, y):
    first = second = LINE * x
    second += y
    return first


WHOLE = {
    "arrays": lambda x, y: np.where(LINE * x > y, np.maximum(LINE, y) / x, -LINE)[2:7],
    "rows": lambda x, y: (b.pick(LINE, abs(LINE - x).argmin()), (LINE * y).item((LINE * x).argmax())),
    "put": lambda x, y: b.put(b.put(LINE, np.array([1, 3]), x), np.array([0, 9]), (LINE * y)[:2]),
    "interpolation": lambda x, y: np.interp(x, LINE, LINE * y),
    "nested": lambda x, y: b.by_case(lambda bar, f: (math.exp(bar.size), [f(1.0)]))(Bar(x), partial(min, y)),
    "named": lambda x, y: b.by_case(round)(x, ndigits=2),
    "kept": lambda x, y: [(bar := Bar(x)).times((y,)), bar.times((y + 0.0,)), bar.times((x,))],
    "search": lambda x, y: b.in_step(halving, lambda guess: guess * y, x),
    "choice": lambda x, y: b.one_of(["a", "b"], b.by_case(lambda u: int(u > 0))(x)) == "b",
}
SPLIT = {
    "hash": lambda x, y: x * len({y, 1.0}),
    "keys": lambda x, y: x * len({b.key_of(Bar(y)), b.key_of(Bar(1.0))}),
    "forms": lambda x, y: b.by_case(lambda u: (u,) * (1 + (u > 1)) if u > 0 else None)(x),
    "mask": lambda x, y: (LINE * x)[y < LINE],
    "slice": lambda x, y: (LINE * x)[: abs(LINE - y).argmin()],
    "change": changed_through_another_name,
    "failure": lambda x, y: b.log(x) * y,
    "zero": lambda x, y: x / (y - 1),
}


def spelled(value, row=None):
    if isinstance(value, b.Varied):
        return spelled(value.values[row])
    if isinstance(value, tuple | list):
        return [spelled(item, row) for item in value]
    return value.tolist() if isinstance(value, np.ndarray | np.generic) else value


def batched(function):
    """How many runs there were and how many cases were left over, once each answer is shown to be right."""

    def run(batch):
        return function(b.column(batch, SMOOTH[batch.cases]), b.column(batch, STEPPED[batch.cases]))

    found, single = b.in_batches(run, np.arange(60), 6)
    for cases, result in found:
        for row, case in enumerate(cases):
            assert spelled(result, row) == spelled(function(SMOOTH.item(case), STEPPED.item(case)))
    assert sorted([*single, *(case for cases, _ in found for case in cases)]) == list(range(60))
    return len(found), len(single)


@pytest.mark.parametrize("name", WHOLE)
def test_these_keep_a_batch_whole(name):
    assert batched(WHOLE[name]) == (1, 0)


@pytest.mark.parametrize(
    ("name", "runs", "single"),
    [
        ("hash", 3, 0),
        ("keys", 2, 0),
        ("forms", 3, 0),
        ("mask", 3, 0),
        ("slice", 3, 0),
        ("change", 0, 60),
        ("failure", 1, np.count_nonzero(SMOOTH < 0)),
        ("zero", 1, 20),
    ],
)
def test_these_part_it_only_as_far_as_its_cases_differ(name, runs, single):
    assert batched(SPLIT[name]) == (runs, single)


def test_long_arrays_part_a_batch_to_bound_its_memory():
    long = np.arange(10_000.0)
    runs, single = batched(lambda x, y: (long * x).item(7))
    assert runs >= 4 and not single
