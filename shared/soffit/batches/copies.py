"""Copies of nested tuples and dataclasses, with some of what is in them replaced."""

import dataclasses
from collections.abc import Callable
from functools import cache, partial
from itertools import repeat
from typing import Any


def copies_of(whole: Any, copy: Callable[[Any], list[Any]]) -> list[Any]:
    """Of a container or a dataclass, from the copies of what is in it. Empty if nothing in it has any."""
    cls: Any = type(whole)
    if cls is partial:
        return [partial(*each, **whole.keywords) for each in copy((whole.func, *whole.args))]
    if isinstance(whole, tuple | list):
        copies = list(map(copy, whole))
        columns = [each or repeat(same) for each, same in zip(copies, whole, strict=True)]
        return list(map(maker_of(whole), zip(*columns, strict=False))) if any(copies) else []
    items = whole if cls is dict else {name: getattr(whole, name) for name in field_names(cls)}
    changes = {key: each for key, item in items.items() if (each := copy(item))}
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
