"""Which cases keep together, and the running of each such group."""

from collections.abc import Callable, Hashable, Sequence
from contextvars import ContextVar
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

T = TypeVar("T")
Cases = NDArray[np.int64]  # rising numbers
Array = NDArray[Any]

# Not plain `Exception`: a worker's time limit must pass through.
FAILURES = (ArithmeticError, AssertionError, AttributeError, LookupError, RuntimeError, TypeError, ValueError)

running: ContextVar["Batch | None"] = ContextVar("running", default=None)


class Batch:
    """The cases that have taken the same way so far. `waiting` gains each group that leaves."""

    def __init__(self, cases: Cases, waiting: list[Cases], solved: list[Any]) -> None:
        self.cases, self._waiting, self._solved = cases, waiting, solved
        self.keys: list[object] = []
        # By the identity of a whole: itself, some cases, and what it is in each of them.
        self.singles: dict[int, tuple[object, Cases, list[Any]]] = {}

    def agree(self, values: Array) -> Any:
        """The commonest of the cases' values. Those with another leave."""
        keys = values.view(np.int64) if values.dtype == float else values
        if not np.count_nonzero(keys != keys[0]):
            return values.item(0)
        order = np.argsort(keys, kind="stable")
        groups = np.split(order, np.flatnonzero(keys[order[1:]] != keys[order[:-1]]) + 1)
        *leaving, staying = sorted(groups, key=len)
        self._waiting.extend(self.cases[group] for group in leaving)
        self.cases = self.cases[staying]
        return values.item(staying[0])

    def holds(self, truths: Array) -> bool:
        count = np.count_nonzero(truths)
        return bool(count if count in (0, len(truths)) else self.agree(truths))

    def solve(self, kernel: Callable[[list[Array]], Sequence[Array]], inputs: list[Array]) -> list[Array]:
        """A kernel's arrays by case. Cases that left a batch after the same call are not solved again."""
        for cases, known, results in self._solved:
            rows = np.searchsorted(cases, self.cases).clip(max=len(cases) - 1)
            earlier = (array if len(array) == 1 else array[rows] for array in known)
            if np.array_equal(cases[rows], self.cases) and all(map(_same, earlier, inputs)):
                return [array[rows] for array in results]
        results = list(kernel(inputs))
        self._solved.append((self.cases, inputs, results))
        return results


def _same(a: Array, b: Array) -> bool:
    if a.shape[1:] != b.shape[1:]:
        return False
    return bool(((a == b) | (np.isnan(a) & np.isnan(b)) if a.dtype == float else a == b).all())


class Unhashable(TypeError):
    """A column has no hash, so that no cache can keep it beyond its batch."""

    def __init__(self, values: Array) -> None:
        self.values = values


def key_of(value: object) -> Hashable:
    """What stands for a value in a set or a dict. Equal values have equal keys, with columns in them too."""
    if (batch := running.get()) is None:
        return value
    if value not in batch.keys:
        batch.keys.append(value)
    return batch.keys.index(value)


def in_batches(
    run: Callable[[Batch], T], cases: Cases, fewest: int
) -> tuple[list[tuple[Cases, T]], list[int]]:
    """What `run` gives for each group of cases that keeps together, and the cases left to be run singly.

    A run costs about as much as the `fewest` cases do singly, however few it holds.
    """
    waiting, found, single = [cases], [], []
    solved: list[Any] = []
    while waiting:
        batch = Batch(cases := waiting.pop(), waiting, solved)
        if len(cases) < fewest:
            single += cases.tolist()
            continue
        outer = running.set(batch)
        try:
            with np.errstate(all="ignore"):
                result = run(batch)
            found.append((batch.cases, result))
        except Unhashable as error:
            # Once the cases agree in what the column is made from, it is a plain number.
            batch.agree(error.values)
            if batch.cases is cases:
                single += cases.tolist()
            else:
                waiting.append(batch.cases)
        except FAILURES:
            single += batch.cases.tolist()  # Each case then gets its own message.
        finally:
            running.reset(outer)
            # Their columns point back at the batch, which would leave its arrays to the garbage collector.
            batch.keys.clear()
            batch.singles.clear()
    return found, single
