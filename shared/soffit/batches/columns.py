"""The columns that stand in for numbers and arrays, and the way from them to single cases and back."""

import math
import operator
from collections.abc import Callable, Iterable, Sequence
from functools import partial, wraps
from numbers import Integral, Real
from typing import Any, TypeVar, cast

import numpy as np

from soffit.batches.batch import FAILURES, Array, Batch, Cases, Unhashable, running
from soffit.batches.copies import copies_of, field_names, maker_of

T = TypeVar("T")
F = TypeVar("F", bound=Callable[..., Any])

UNWORDED = "\N{OBJECT REPLACEMENT CHARACTER}"
_INTEGERS = frozenset({int, np.intp})
_NUMBERS = _INTEGERS | {float, np.float64}
# Of one array of a batch, which keeps some dozens of them.
_MOST_NUMBERS = 2**17
_FAILED = object()


def _operator(operation: Callable[..., Any], reflected: bool = False) -> Callable[["Varied", Any], Any]:
    divides = operation in (operator.truediv, operator.floordiv, operator.mod)

    def apply(self: "Varied", other: Any) -> Any:
        batch, kind = self.batch, type(other)
        is_column = kind is Varied or kind is VariedInteger
        if type(self) is VariedArray or not (is_column or kind in _NUMBERS):
            if not isinstance(other, np.ndarray | np.generic | Real):
                return NotImplemented
            return _broadcast(operation, batch, (other, self) if reflected else (self, other))
        if divides and (self if reflected else other) == 0:
            raise ZeroDivisionError
        a, b = self.values, other.values if is_column else other
        return _stacked(batch, operation(b, a) if reflected else operation(a, b))

    return apply


def _broadcast(operation: Callable[..., Any], batch: Batch, operands: Sequence[Any]) -> Any:
    """An operation of numpy's on each element, with the cases on an axis before all others."""
    shapes = [each.values.shape[1:] if isinstance(each, Varied) else np.shape(each) for each in operands]
    rank = max(map(len, shapes))
    _make_room(batch, max(map(math.prod, shapes)))
    aligned = [
        each.values[(slice(None), *[None] * (rank - len(shape)))] if isinstance(each, Varied) else each
        for each, shape in zip(operands, shapes, strict=True)
    ]
    return _stacked(batch, operation(*aligned))


def _stacked(batch: Batch, values: Array) -> Any:
    if values.ndim > 1:
        return VariedArray(batch, values)
    kind = values.dtype.kind
    return batch.holds(values) if kind == "b" else _BY_KIND[kind](batch, values)


def _make_room(batch: Batch, size: int) -> None:
    """Part a batch whose arrays of this size would take too much memory."""
    if (parts := -(-len(batch.cases) * size // _MOST_NUMBERS)) > 1:
        batch.agree(np.arange(len(batch.cases)) * parts // len(batch.cases))


@Real.register
class Varied:
    """A float, or a table for a kernel, in each case of a batch."""

    __slots__ = ("_cases", "_values", "batch")

    def __init__(self, batch: Batch, values: Array) -> None:
        self.batch, self._cases, self._values = batch, batch.cases, values

    @property
    def values(self) -> Array:
        """Of the cases that are still in the batch."""
        if self._cases is not self.batch.cases:
            self._values, self._cases = self.at(self.batch.cases), self.batch.cases
        return self._values

    def at(self, cases: Cases | list[int]) -> Array:
        return self._values if cases is self._cases else self._values[self._cases.searchsorted(cases)]

    __add__, __radd__ = _operator(operator.add), _operator(operator.add, True)
    __sub__, __rsub__ = _operator(operator.sub), _operator(operator.sub, True)
    __mul__, __rmul__ = _operator(operator.mul), _operator(operator.mul, True)
    __truediv__, __rtruediv__ = _operator(operator.truediv), _operator(operator.truediv, True)
    __floordiv__, __rfloordiv__ = _operator(operator.floordiv), _operator(operator.floordiv, True)
    __mod__, __rmod__ = _operator(operator.mod), _operator(operator.mod, True)
    __lt__, __le__ = _operator(operator.lt), _operator(operator.le)
    __gt__, __ge__ = _operator(operator.gt), _operator(operator.ge)
    __eq__, __ne__ = _operator(operator.eq), _operator(operator.ne)

    def __pow__(self, exponent: Any) -> Any:
        return _by_case(operator.pow, self.batch, (self, exponent))

    def __rpow__(self, base: Any) -> Any:
        return _by_case(operator.pow, self.batch, (base, self))

    def __round__(self, digits: int | None = None) -> Any:
        return _by_case(round, self.batch, (self, digits))

    def __neg__(self) -> "Varied":
        return type(self)(self.batch, -self.values)

    def __abs__(self) -> "Varied":
        return type(self)(self.batch, abs(self.values))

    def __bool__(self) -> bool:
        return self.batch.holds(self._numbers() != 0)

    def __float__(self) -> float:
        return float(self.batch.agree(self._numbers()))

    def __int__(self) -> int:
        return int(self.batch.agree(np.trunc(self._numbers())))

    def __hash__(self) -> int:
        raise Unhashable(self._numbers())

    def _numbers(self) -> Array:
        if self.values.ndim > 1:
            raise TypeError("An array is not a number.")
        return self.values

    def __array__(self, dtype: Any = None, copy: Any = None) -> Array:
        self.batch.agree(_numbered([row.tobytes() for row in self.values]))
        return np.array(self.values[0], dtype)

    def __array_ufunc__(self, function: np.ufunc, method: str, *operands: Any, **options: Any) -> Any:
        # The others may round an array's elements otherwise than single numbers.
        if method == "__call__" and not options and function in _EXACT:
            return _broadcast(function, self.batch, operands)
        if any(isinstance(each, Varied) for each in options.get("out", ())):
            return NotImplemented
        operands = tuple([np.asarray(each) if isinstance(each, Varied) else each for each in operands])
        return getattr(function, method)(*operands, **options)

    def __array_function__(self, function: Any, types: Any, arguments: Any, options: Any) -> Any:
        if function is np.where and len(arguments) == 3:
            return _broadcast(function, self.batch, arguments)
        if options or function not in _PURE:
            return NotImplemented
        return _by_case(function, self.batch, arguments)

    def __format__(self, style: str = "") -> str:
        return UNWORDED

    __repr__ = __format__


_EXACT = {np.add, np.subtract, np.multiply, np.divide, np.absolute, np.maximum, np.minimum}
_EXACT |= {np.less, np.less_equal, np.greater, np.greater_equal, np.equal, np.not_equal}
_EXACT |= {np.bitwise_and, np.bitwise_or}
_PURE = {np.interp, np.flatnonzero}


@Integral.register
class VariedInteger(Varied):
    """A count or a row in each case."""

    __slots__ = ()

    def __index__(self) -> int:
        return int(self)


_BY_KIND = {"f": Varied, "i": VariedInteger}


class VariedArray(Varied):
    """An array in each case, which cannot be changed. A row of it may differ from case to case too."""

    __slots__ = ()

    __and__ = __rand__ = _operator(operator.and_)
    __or__ = __ror__ = _operator(operator.or_)

    def _refuse_change(self, other: Any) -> Any:
        raise TypeError("Other names for this array would not see the change.")

    __iadd__ = __isub__ = __imul__ = __itruediv__ = __iand__ = __ior__ = _refuse_change

    def __invert__(self) -> "VariedArray":
        return VariedArray(self.batch, ~self.values)

    def __len__(self) -> int:
        return int(self.values.shape[1])

    def __getitem__(self, rows: Any) -> Any:
        if type(rows) is VariedInteger:
            return _stacked(self.batch, self.values[np.arange(len(rows.values)), rows.values])
        if isinstance(rows, tuple):
            raise TypeError("Only the first axis takes an index.")
        # An index with columns in it may split the batch, so it is made plain before the values are read.
        if type(rows) is slice:
            rows = np.arange(len(self))[rows]
        elif isinstance(rows, Varied | list):
            rows = np.asarray(rows)
        return _stacked(self.batch, self.values[:, rows])

    def _line(self) -> Array:
        if self.values.ndim != 2:
            raise TypeError("This is only for arrays with one axis.")
        return self.values

    def item(self, row: int) -> Any:
        self._line()
        return self[row]

    def argmax(self) -> Any:
        return column(self.batch, self._line().argmax(axis=1))

    def argmin(self) -> Any:
        return column(self.batch, self._line().argmin(axis=1))

    def any(self) -> bool:
        return self.batch.holds(np.any(self._line(), axis=1))


class VariedChoice(Varied):
    """A text or a truth in each case. It can be compared, and given as a result."""

    __slots__ = ()

    def __eq__(self, other: Any) -> Any:
        return VariedChoice(self.batch, np.equal(self.values, other, dtype=object))

    def __ne__(self, other: object) -> bool:
        return not self == other

    def __bool__(self) -> bool:
        return self.batch.holds(self.values.astype(bool))

    def _numbers(self) -> Array:
        raise TypeError("A choice is not a number.")


def column(batch: Batch, values: Array) -> Any:
    """A number for each case, as one plain number where they are all the same."""
    bits = values.view(np.int64)
    return _stacked(batch, values) if np.count_nonzero(bits != bits[0]) else values.item(0)


def batch_of(values: Iterable[Any]) -> Batch | None:
    return next((value.batch for value in values if isinstance(value, Varied)), None)


def by_case(function: F) -> F:
    """Let a pure function take columns, also within tuples and dataclasses: it is called for each case. So it
    may branch, iterate and use `math` without splitting the batch. Its numbers and arrays come back as
    columns, and the cases must agree in whatever else it gives."""

    @wraps(function)
    def for_each_case(*arguments: Any, **options: Any) -> Any:
        if (batch := running.get()) is None:
            return function(*arguments, **options)
        return _by_case(partial(function, **options) if options else function, batch, arguments)

    return cast(F, for_each_case)


def _by_case(function: Callable[..., Any], batch: Batch, arguments: Sequence[Any]) -> Any:
    if not (each := singles(tuple(arguments), batch)):
        return _alone(function, [arguments])[0]
    return merged(batch, batch.cases, _alone(function, each))


def _alone(function: Callable[..., Any], calls: Sequence[Sequence[Any]]) -> list[Any]:
    """The result of each call, outside the batch. If only some fail, the others go on."""
    outer, results = running.set(None), []
    try:
        for arguments in calls:
            try:
                results.append(function(*arguments))
            except FAILURES:
                if len(calls) == 1:
                    raise
                results.append(_FAILED)
    finally:
        running.reset(outer)
    return results


def still_in(batch: Batch, cases: Cases, items: Sequence[T]) -> Sequence[T]:
    """Of the items of these cases, those whose cases have not left."""
    return items if batch.cases is cases else [items[row] for row in cases.searchsorted(batch.cases).tolist()]


def merged(batch: Batch, cases: Cases, results: Sequence[Any]) -> Any:
    """The results of these cases as one, with columns where they differ."""
    results, cases = still_in(batch, cases, results), batch.cases
    first, kinds = results[0], set(map(type, results))
    if kinds <= _NUMBERS:
        numbers = column(batch, np.array(results, np.int64 if kinds <= _INTEGERS else float))
        return numbers if isinstance(numbers, Varied) else first
    if len(kinds) > 1 or not isinstance(first, tuple | list) or len(set(map(len, results))) > 1:
        batch.agree(_numbered(list(map(_form, results))))
        if type(first) is np.ndarray:
            _make_room(batch, first.size)
        if batch.cases is not cases:
            return merged(batch, cases, results)
    if type(first) is np.ndarray:
        same = first.tobytes()
        return (
            first if all(each.tobytes() == same for each in results) else _stacked(batch, np.array(results))
        )
    if isinstance(first, tuple | list):
        return maker_of(first)([merged(batch, cases, items) for items in zip(*results, strict=True)])
    if first is _FAILED:
        raise RuntimeError("Each of these cases fails in a way of its own.")
    return first


def _form(result: Any) -> Any:
    """What the cases must share to be merged."""
    if type(result) is np.ndarray:
        return result.shape, result.dtype
    if type(result) in _NUMBERS:
        return float
    return type(result), len(result) if isinstance(result, tuple | list) else result


def _numbered(values: list[Any]) -> Array:
    numbers = {value: number for number, value in enumerate(values)}
    return np.array([numbers[value] for value in values])


def in_batch(parts: T, batch: Batch) -> T:
    """Parts whose columns were made in another batch, for some of its cases."""
    return cast(T, (_moved(parts, batch) or [parts])[0])


def _moved(part: Any, batch: Batch) -> list[Any]:
    if isinstance(part, Varied):
        return [column(batch, part.at(batch.cases))]
    return copies_of(part, partial(_moved, batch=batch))


def in_each_case(parts: T, cases: list[int]) -> list[T]:
    """Parts with columns, as plain parts for each of these cases. They share what they have in common."""
    return singles(parts, Batch(np.array(cases, np.int64), [], [])) or [parts] * len(cases)


def singles(whole: Any, batch: Batch) -> list[Any]:
    """What a value is in each case; empty if it has no column. A dataclass or a `partial` is made once for
    each case, so that what is derived from it can be kept."""
    cls: Any = type(whole)
    if isinstance(whole, Varied):
        values = whole.at(batch.cases)
        return values.tolist() if values.ndim == 1 else list(values)
    if (known := batch.singles.get(id(whole))) is None:
        found = copies_of(whole, partial(singles, batch=batch))
        if not (field_names(cls) or cls is partial):
            return found
    else:
        found = known[2] and cast(list[Any], still_in(batch, *known[1:]))
    batch.singles[id(whole)] = whole, batch.cases, found
    return found
