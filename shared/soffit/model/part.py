"""Checking of input: every fault at once, each with its place in the document.

Constructors accept anything, so that one bad field does not hide the others. Analyses call `check`.
"""

import dataclasses
from collections.abc import Callable, Iterable
from functools import cache
from numbers import Integral, Real
from types import NoneType, UnionType
from typing import Any, Literal, Union, get_args, get_origin

from soffit.errors import Fault, InputError
from soffit.quantities import show, shown_unit
from soffit.specs import Spec, assign, derived, described_fields

# Far beyond any structure, yet small enough that no product of inputs overflows.
_ANY_NUMBER = (-1e15, 1e15)
_PLAIN_NUMBERS: dict[Any, tuple[type, ...]] = {float: (float, int), int: (int,)}

_SEQUENCES = (tuple, list)

_Checker = Callable[[Any], Iterable[Fault] | None]


class Part:
    """Base of the input dataclasses. Field specs give the ranges; `rules` adds what ties fields together."""

    @derived
    def faults(self) -> tuple[Fault, ...]:
        """Everything wrong with this part and those inside it, with paths that start here."""
        if found := self._field_faults:
            return (*[fault for fault in found if fault.detail], *self.rules())
        return tuple(self.rules())

    def rules(self) -> Iterable[Fault]:
        """Faults between fields. It runs even when fields are invalid, so guard arithmetic with `valid`."""
        return ()

    def valid(self, *keys: str) -> bool:
        """Whether these fields, or with no names all fields, pass their own checks."""
        found = self._field_faults
        return not found or (bool(keys) and {fault.path[0] for fault in found}.isdisjoint(keys))

    def parts(self, name: str) -> list[tuple[int, Any]]:
        """The readable items of a list field, with their indices."""
        items = getattr(self, name)
        if not isinstance(items, _SEQUENCES) or not items:
            return []
        return [(index, item) for index, item in enumerate(items) if isinstance(item, Part)]

    @derived
    def _field_faults(self) -> list[Fault]:
        found: list[Fault] = []
        cls: type = type(self)
        for name, default, check in _checkers(cls):
            # Most fields are left at their defaults, which need no check.
            if (value := getattr(self, name)) is default:
                continue
            key, plain, low, high, checker, spec = check
            if type(value) in plain and low <= value <= high:
                continue
            if value is None and spec.instead:
                # Where the shorthand is given, it has the fault: this field is only marked as invalid.
                wanted = f"`{key}` is required, or `{spec.instead}` in its place. {spec.description}"
                found.append(Fault((key,), wanted if getattr(self, spec.instead) is None else ""))
            elif faults := checker(value):
                found += _under(key, faults)
        return found


class PartWithLists(Part):
    """Lists are copied into tuples, so that a later change to one cannot outdate what is cached."""

    def __post_init__(self) -> None:
        cls: type = type(self)
        for name in _list_fields(cls):
            value = getattr(self, name)
            if type(value) is list or (type(value) is tuple and value and type(value[0]) in _SEQUENCES):
                assign(self, name, _frozen(value))


@cache
def _list_fields(cls: type) -> tuple[str, ...]:
    kinds = {field.name: (field.type, *get_args(field.type)) for field in described_fields(cls)}
    return tuple(name for name, members in kinds.items() if any(get_origin(m) is tuple for m in members))


def _frozen(value: Any) -> Any:
    return tuple(map(_frozen, value)) if type(value) in _SEQUENCES else value


def check(*faults: Fault, **parts: Part | None) -> None:
    """Raise one `InputError` for all faults of the named parts of a document, and any given besides."""
    for name, part in parts.items():
        if part is not None and part.faults:
            faults += _under(name, part.faults)
    if faults:
        raise InputError(*faults)


def _under(key: str, faults: Iterable[Fault]) -> tuple[Fault, ...]:
    return tuple([fault.under(key) for fault in faults])


@cache
def _checkers(cls: type) -> list[tuple[str, Any, tuple[str, tuple[type, ...], float, float, _Checker, Spec]]]:
    """Each field's name, default and check. A check says which plain numbers pass with no more ado."""
    rows = []
    for name, key, kind, spec, default in described_fields(cls):
        plain, (low, high) = _PLAIN_NUMBERS.get(_members(kind)[0], ()), spec.within or _ANY_NUMBER
        check = key, plain, low, high, _checker(kind, spec), spec
        rows.append((name, dataclasses.MISSING if spec.instead else default, check))
    return rows


def _members(kind: Any) -> tuple[Any, ...]:
    return get_args(kind) if get_origin(kind) in (Union, UnionType) else (kind,)


def _checker(kind: Any, spec: Spec) -> _Checker:
    members = _members(kind)
    checker = _value_checker([member for member in members if member is not NoneType], spec)
    if NoneType in members:
        return lambda value: None if value is None else checker(value)
    return checker


def _value_checker(members: list[Any], spec: Spec) -> _Checker:
    first = members[0]
    if first is float or first is int:
        return _number_checker(spec, whole=first is int)
    if get_origin(first) is tuple:
        return _list_checker(_checker(get_args(first)[0], dataclasses.replace(spec, items=None)), spec)
    if first is bool:
        return lambda value: None if isinstance(value, bool) else _fault("Must be true or false.")
    if first is str:
        most = spec.items[1] if spec.items else 1000
        too_long = _fault(f"Must be a text of at most {most} characters.")
        return lambda value: None if isinstance(value, str) and len(value) <= most else too_long
    if get_origin(members[-1]) is tuple:
        one, several = _value_checker(members[:-1], spec), _value_checker(members[-1:], spec)
        return lambda value: (several if isinstance(value, _SEQUENCES) else one)(value)
    choices = tuple(name for member in members if get_origin(member) is Literal for name in get_args(member))
    classes: tuple[type[Part], ...] = tuple(member for member in members if isinstance(member, type))
    wrong = _fault(f"Must be one of: {', '.join([*map(str, choices), *(cls.__name__ for cls in classes)])}.")
    return lambda value: value.faults if isinstance(value, classes) else None if value in choices else wrong


def _list_checker(item_checker: _Checker, spec: Spec) -> _Checker:
    fewest, most = spec.items or (0, 10_000)

    def checker(value: Any) -> Iterable[Fault]:
        if not isinstance(value, _SEQUENCES):
            return _fault("Must be a list.")
        if not fewest <= len(value) <= most:
            return _fault(f"Must have {fewest} to {most} items, not {len(value)}.")
        if not any(map(item_checker, value)):
            return ()
        return [fault.under(i) for i, item in enumerate(value) for fault in item_checker(item) or ()]

    return checker


def _number_checker(spec: Spec, whole: bool) -> _Checker:
    low, high = spec.within or _ANY_NUMBER

    def checker(value: Any) -> Iterable[Fault] | None:
        plain = type(value) is int or (type(value) is float and not whole)
        if not plain and (isinstance(value, bool) or not isinstance(value, Integral if whole else Real)):
            return _fault("Must be a whole number." if whole else "Must be a number.")
        return None if low <= value <= high else _fault(_out_of_range(value, low, high, spec))

    return checker


def _out_of_range(value: float, low: float, high: float, spec: Spec) -> str:
    dimension = spec.dimension
    bounds = f"from {show(low, dimension)} to {show(high, dimension)}"
    if not abs(value) < 1e300:
        return f"Must be a finite number, {bounds}."
    typed = value / shown_unit(dimension).size
    fitting = [unit for unit in dimension.slips if low <= typed * unit.size <= high]
    hint = ""
    if fitting:
        meant = f"{typed:g} {fitting[0].label}"
        mended = typed * fitting[0].size / shown_unit(dimension).size
        hint = f' If you meant {meant}, write "{meant}" or {mended:g}.'
    return f"{show(value, dimension)} is not plausible: give a value {bounds}.{hint}"


def _fault(detail: str) -> tuple[Fault]:
    return (Fault((), detail),)
