"""Searches in which each case asks its own questions, and the batch answers them together."""

from collections.abc import Callable, Generator, Sequence
from itertools import repeat
from typing import Any, TypeVar, cast

from soffit.batches.batch import running
from soffit.batches.columns import merged, singles, still_in

T = TypeVar("T")


def in_step(
    search: Callable[..., Generator[Any, Any, T]], answer: Callable[[Any], Any], *arguments: Any
) -> T:
    """Run a pure search that yields questions, and is sent what `answer` gives for them.

    In a batch each case has its own search, and their questions are answered together. One that has ended
    asks its last question again.
    """
    if (batch := running.get()) is None:
        alone = _Search(search(*arguments))
        while not alone.has_ended:
            alone.tell(answer(alone.question))
        return cast(T, alone.result)
    cases, each = batch.cases, singles(arguments, batch) or [arguments] * len(batch.cases)
    searches: Sequence[_Search] = [_Search(search(*given)) for given in each]
    while not all(search.has_ended for search in searches):
        found = answer(merged(batch, cases, [search.question for search in searches]))
        cases, searches = batch.cases, still_in(batch, cases, searches)
        for own, value in zip(searches, singles(found, batch) or repeat(found), strict=False):
            own.tell(value)
    return cast(T, merged(batch, cases, [search.result for search in searches]))


class _Search:
    def __init__(self, steps: Generator[Any, Any, Any]) -> None:
        self._steps, self.has_ended = steps, False
        self.tell(None)

    def tell(self, answer: Any) -> None:
        try:
            self.question: Any = self.question if self.has_ended else self._steps.send(answer)
        except StopIteration as end:
            self.has_ended, self.result = True, end.value
