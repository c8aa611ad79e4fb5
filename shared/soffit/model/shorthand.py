"""Parts that work out some of their fields from others, as a member does its length from `spans`.

Solvers read the plain fields alone. A part remembers what it filled in, so that `dataclasses.replace` does
what one expects: change the shorthand and the values follow; change a value and the shorthand is dropped.
"""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from numbers import Real
from typing import Any, NamedTuple, Self

from soffit.model.part import PartWithLists
from soffit.specs import assign

# The default of a field that is never None in a valid part, since a shorthand then fills it in.
UNSET: Any = None


class Filled(NamedTuple):
    name: str
    value: Any
    shorthand: str | None  # the field that it stands in for
    reason: str
    by_section: bool = False  # the part alone cannot work it out again


@dataclass(frozen=True, kw_only=True)
class Completed(PartWithLists):
    """A part with shorthand. It must be made by its constructor."""

    _filled: tuple[Filled, ...] = field(default=(), repr=False, compare=False)

    def __post_init__(self) -> None:
        super().__post_init__()
        kept = self._unfill() if self._filled else ()
        if (filled := (*kept, *self.completions())) or self._filled:
            assign(self, "_filled", filled)
            for each in filled:
                assign(self, each.name, each.value)

    def completions(self) -> Iterable[Filled]:
        """What follows from the shorthand. Nothing is checked yet, so any field may hold anything."""
        return ()

    @property
    def filled(self) -> tuple[Filled, ...]:
        return self._filled

    def is_given(self, name: str) -> bool:
        """Whether the user gave a field another value than its default."""
        given = getattr(self, name) != getattr(type(self), name)
        return given and all(each.name != name for each in self._filled)

    def with_filled(self, new: Filled) -> Self:
        if new in self._filled:
            return self
        changes: dict[str, Any] = {new.name: new.value}
        return replace(self, _filled=(*(f for f in self._filled if f.name != new.name), new), **changes)

    def _unfill(self) -> list[Filled]:
        """Undo what the part that this one is copied from had filled in. Returns what must stay."""
        cls = type(self)
        unchanged = [each for each in self._filled if _same(getattr(self, each.name), each.value)]
        for each in self._filled:
            if each.shorthand and each not in unchanged:
                assign(self, each.shorthand, getattr(cls, each.shorthand))
        standing = [each for each in unchanged if each.shorthand is None or getattr(self, each.shorthand)]
        for each in standing:
            assign(self, each.name, getattr(cls, each.name))
        return [each for each in standing if each.by_section]


def _same(now: Any, filled: Any) -> bool:
    # A filled text is a private copy, which tells it from the same word given on purpose.
    return now is filled or (not isinstance(filled, str) and bool(now == filled))


def private_copy(text: str) -> str:
    return "".join(list(text))


def is_number(value: Any, low: float, high: float) -> bool:
    return isinstance(value, (float, Real)) and type(value) is not bool and bool(low <= value <= high)  # type: ignore[operator]
