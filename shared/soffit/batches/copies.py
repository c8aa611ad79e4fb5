"""Copies of nested tuples and dataclasses, with some of what is in them replaced."""

import dataclasses
from collections.abc import Callable
from functools import cache, partial
from itertools import repeat
from typing import Any

import numpy as np

_ATOMS = frozenset({float, int, bool, str, type(None), np.float64, np.intp, np.ndarray})


def copies_of(whole: Any, copy: Callable[[Any], list[Any]]) -> list[Any]:
    """Of a container or a dataclass, from the copies of what is in it. Empty if nothing in it has any."""
    cls: Any = type(whole)
    if cls is partial:
        return [partial(*each, **whole.keywords) for each in copy((whole.func, *whole.args))]
    if isinstance(whole, tuple | list):
        if not any(copies := [type(item) not in _ATOMS and copy(item) for item in whole]):
            return []
        columns = [each or repeat(same) for each, same in zip(copies, whole, strict=True)]
        return list(map(maker_of(whole), zip(*columns, strict=False)))
    items = whole if cls is dict else {name: getattr(whole, name) for name in field_names(cls)}
    changes = {key: each for key, item in items.items() if type(item) not in _ATOMS and (each := copy(item))}
    made: dict[tuple[Any, ...], Any] = {}
    found = []
    for values in zip(*changes.values(), strict=True):
        if (key := tuple([value if type(value) is float else id(value) for value in values])) not in made:
            made[key] = cls(**(items | dict(zip(changes, values, strict=True))))
        found.append(made[key])
    return found


@cache
def field_names(cls: type) -> list[str]:
    return (
        [field.name for field in dataclasses.fields(cls) if field.init]
        if dataclasses.is_dataclass(cls)
        else []
    )


def maker_of(sequence: Any) -> Any:
    return getattr(sequence, "_make", type(sequence))
