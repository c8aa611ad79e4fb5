"""Where along a member something starts and ends."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import Annotated, Any

from soffit.errors import Fault
from soffit.quantities import LENGTH, show
from soffit.specs import Spec

POSITIONS = (0, 2e6)
_SAME_PLACE = 0.01  # mm, for the rounding of converted units
# A position typed in metres lies within this share of the length.
_METRES_FOR_MILLIMETRES = 0.0011

Start = Annotated[
    float | None, Spec("Where it starts, from the left end; that end by default.", 100, LENGTH, POSITIONS)
]
End = Annotated[
    float | None, Spec("Where it ends, from the left end; the right end by default.", 4900, LENGTH, POSITIONS)
]
Position = Annotated[float, Spec("Distance from the left end.", 2000, LENGTH, POSITIONS)]


def extent(part: Any, length: float) -> tuple[float, float]:
    """Start and end of a layer, load or zone on a member of this length."""
    return part.start or 0.0, length if part.end is None else min(part.end, length)


def reaches(part: Any, x: float) -> bool:
    """Whether something is there at x. Its ends count."""
    return bool((part.start or 0.0) - _SAME_PLACE <= x and (part.end is None or x <= part.end + _SAME_PLACE))


def overlap(first: Any, second: Any) -> bool:
    """Whether two things share a stretch of the member."""
    return bool(
        (second.end is None or (first.start or 0.0) < second.end - _SAME_PLACE)
        and (first.end is None or (second.start or 0.0) < first.end - _SAME_PLACE)
    )


def covers(outer: Any, inner: Any) -> bool:
    """Whether one thing is there wherever another is."""
    to_the_end = outer.end is None or (inner.end is not None and inner.end <= outer.end + _SAME_PLACE)
    return bool(to_the_end and (outer.start or 0.0) <= (inner.start or 0.0) + _SAME_PLACE)


def overlapping(parts: Sequence[Any]) -> Iterator[tuple[int, int]]:
    """The indices of each neighbouring pair that overlaps: the earlier, then the later."""
    for before, after in pairwise(sorted(range(len(parts)), key=lambda index: parts[index].start or 0.0)):
        if overlap(parts[before], parts[after]):
            yield before, after


def extent_faults(part: Any) -> tuple[Fault, ...]:
    if part.end is not None and part.valid("start", "end") and part.end <= (part.start or 0):
        return (Fault(("end",), f"Must lie beyond the start, {show(part.start or 0, LENGTH)}."),)
    return ()


def off_member(part: Any, length: float, *names: str) -> Iterator[Fault]:
    for name in names:
        x = getattr(part, name, None)
        if x is None or not part.valid(name):
            continue
        # The slack admits "24 ft" on a member of 288 in, whatever the rounding.
        if x > length * (1 + 1e-9) or (name == "start" and x >= length):
            yield Fault(
                (name,), f"{show(x, LENGTH)} is off the member, which is {show(length, LENGTH)} long."
            )
        elif name == "end" and x <= _METRES_FOR_MILLIMETRES * length:
            yield Fault((name,), f"{show(x, LENGTH)} is next to the member's left end: check the units.")
