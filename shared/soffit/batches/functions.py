"""What code uses in place of Python's own functions, so that it keeps a batch whole."""

import dataclasses
import math
import operator
from collections.abc import Callable, Iterable, Sequence
from functools import reduce
from itertools import chain
from typing import Any, TypeVar, cast

import numpy as np

from soffit.batches.batch import Array, Batch
from soffit.batches.columns import Varied, VariedArray, VariedChoice, VariedInteger, batch_of, by_case, column

T = TypeVar("T")

_NUMBERS = (Varied, VariedInteger)

sqrt, cbrt, log, power = by_case(math.sqrt), by_case(math.cbrt), by_case(math.log), by_case(math.pow)


def lesser(a: float, b: float) -> float:
    """`min`, which would split a batch by the one that is less."""
    if type(a) is Varied or type(b) is Varied:  # type: ignore[comparison-overlap]
        return _either(operator.lt, a, b)
    return b if b < a else a


def greater(a: float, b: float) -> float:
    if type(a) is Varied or type(b) is Varied:  # type: ignore[comparison-overlap]
        return _either(operator.gt, a, b)
    return b if b > a else a


def greatest(numbers: Iterable[float]) -> float:
    return reduce(greater, numbers)


def clamped(number: float, low: float, high: float) -> float:
    return lesser(greater(number, low), high)


def may_exceed(a: float, b: float) -> bool:
    """Whether a > b in any case. It is for skipping work that no case needs."""
    if type(a) is Varied or type(b) is Varied:  # type: ignore[comparison-overlap]
        return bool(np.any(_values(a) > _values(b)))
    return a > b


def _either(prefers: Callable[[Any, Any], Any], a: Any, b: Any) -> Any:
    batch, a, b = (a if type(a) is Varied else b).batch, _values(a), _values(b)
    return column(batch, np.where(prefers(b, a), b, a))


def _values(number: Any) -> Any:
    return number.values if isinstance(number, Varied) else number


def plain(number: float) -> float:
    """`float`, of an integer or of one of numpy's numbers."""
    return number * 1.0 if isinstance(number, Varied) else float(number)


def isnan(number: float) -> bool:
    return number != number


def added(numbers: Iterable[float]) -> float:
    """`sum`, which since Python 3.12 rounds floats in a way of its own."""
    return reduce(operator.add, numbers, 0.0)


def pick(array: Any, row: Any) -> Any:
    """`array.item`, for a row that may differ from case to case."""
    if type(row) is VariedInteger and type(array) is np.ndarray:
        return column(row.batch, array[row.values])
    return array.item(row)


def one_of(texts: Sequence[T], row: int) -> T:
    """The same from a list of texts."""
    varied: Any = row
    if type(varied) is not VariedInteger:
        return texts[row]
    return cast(T, VariedChoice(varied.batch, np.array(texts, object)[varied.values]))


def put(array: Any, rows: Array, values: Any) -> Any:
    """A copy of an array with one axis, with a number or an array in these rows."""
    if not isinstance(array, Varied) and not isinstance(values, Varied):
        found = array.copy()
        found[rows] = values
        return found
    batch, rows = cast(Batch, batch_of((array, values))), np.asarray(rows)
    found = np.array(np.broadcast_to(_values(array), (len(batch.cases), len(array))))
    found[:, rows] = values.values[:, None] if type(values) in _NUMBERS else _values(values)
    return VariedArray(batch, found)


def by_value(value: Any) -> Any:
    """A key for a cache. Two columns match if they are of one batch, and equal in each of its cases."""
    if type(value) in _NUMBERS:
        return value.batch, value.values.tobytes()
    if isinstance(value, tuple):
        return type(value), *map(by_value, value)
    if dataclasses.is_dataclass(value) and type(value).__eq__ is not object.__eq__:
        return type(value), *[by_value(getattr(value, field.name)) for field in dataclasses.fields(value)]
    return value


def table(rows: Sequence[Sequence[Any]], dtype: Any) -> Any:
    """`np.array` of rows of floats or of records, for a kernel."""
    if Varied not in map(type, chain.from_iterable(rows)):
        return np.array(rows, dtype)
    batch = cast(Batch, batch_of(chain.from_iterable(rows)))
    shared = np.array([tuple(0.0 if type(cell) is Varied else cell for cell in row) for row in rows], dtype)
    stack, names = np.repeat(shared[None], len(batch.cases), axis=0), shared.dtype.names
    for index, row in enumerate(rows):
        for place, cell in enumerate(row):
            if type(cell) is Varied:
                (stack[names[place]] if names else stack[:, :, place])[:, index] = cell.values
    return VariedArray(batch, stack)
