"""Field descriptions: the one source for range checks, schemas, unit conversion and OpenAPI.

Every field of an input or result dataclass is `Annotated[type, Spec(...)]`.
"""

import dataclasses
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, wraps
from typing import Any, Generic, NamedTuple, TypeVar, cast, get_type_hints

from soffit.batches import Unhashable, by_value
from soffit.quantities import NUMBER, Dimension

T = TypeVar("T")
F = TypeVar("F", bound=Callable[..., Any])

_MOST_KEPT = 256

# Sets a field of a frozen dataclass. Once `__dict__` is touched, Python reads every field five times slower.
assign = object.__setattr__


@dataclass(frozen=True, eq=False)
class Spec:
    """What a field means. `example` and `within` are in N and mm; nested parts need no example."""

    description: str
    example: object = None
    dimension: Dimension = NUMBER
    within: tuple[float, float] | None = None  # plausible values, inclusive; of each item in a tuple
    items: tuple[int, int] | None = None  # fewest and most items of a tuple, or characters of a text
    key: str | None = None  # the JSON name, where Python reserves it
    instead: str | None = None  # a field that may be given in place of this one, which is otherwise required


class Described(NamedTuple):
    name: str
    key: str
    type: Any
    spec: Spec
    default: Any  # `dataclasses.MISSING` for a required field


@cache
def described_fields(cls: type) -> tuple[Described, ...]:
    """The fields of a dataclass that carry a `Spec`, in order."""
    hints = get_type_hints(cls, include_extras=True)
    found = []
    for field in dataclasses.fields(cls):
        hint = hints[field.name]
        for spec in getattr(hint, "__metadata__", ()):
            if isinstance(spec, Spec):
                found.append(
                    Described(field.name, spec.key or field.name, hint.__origin__, spec, field.default)
                )
    return tuple(found)


class derived(Generic[T]):
    """A cached property for frozen dataclasses; `functools.cached_property` takes a lock on Python 3.11."""

    def __init__(self, compute: Callable[[Any], T]) -> None:
        self.compute = compute
        self.name = compute.__name__
        self.__doc__ = compute.__doc__

    def __get__(self, instance: object, owner: type | None = None) -> T:
        if instance is None:
            return self  # type: ignore[return-value]
        assign(instance, self.name, value := self.compute(instance))
        return value


def kept(method: F) -> F:
    """`derived` with arguments: the object keeps a result for each value of them. Change no result."""
    name = f"_kept_{method.__qualname__}"

    @wraps(method)
    def keeping(owner: object, *arguments: object) -> Any:
        results = getattr(owner, name, None)
        if results is None or len(results) > _MOST_KEPT:
            assign(owner, name, results := {})
        try:
            found = results.get(key := arguments)
        except Unhashable:
            found = results.get(key := by_value(arguments))
        if found is None:
            found = results[key] = method(owner, *arguments)
        return found

    return cast(F, keeping)
