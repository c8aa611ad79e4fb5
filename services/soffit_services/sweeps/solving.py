"""Solving the cases of a chunk.

Cases that differ only in plain numbers share one document, which holds those numbers as columns
(`soffit.batches`). It is read once, by the code that reads any document, and solved as a batch if the
analysis can take one. Any other difference splits the chunk. A case that is refused is read or solved again
by itself, for its own message.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from soffit.batches import Batch, Cases, Varied, column, in_batch, in_batches, in_each_case
from soffit.errors import InputError, SolveError
from soffit.results import Caution, worst_first
from soffit_services.analyses import Analysis, Summary
from soffit_services.documents.document import Document, load_document
from soffit_services.settings import Settings
from soffit_services.solving import call
from soffit_services.sweeps.outputs import Output
from soffit_services.sweeps.variants import Variation, patched

_FEWEST_TO_READ = 3


class Row(NamedTuple):
    """Of one case, or of a batch: its outputs are then columns where the cases differ."""

    outputs: list[Any]
    warnings: tuple[Caution, ...]
    mode: str | None
    not_checked: tuple[str, ...]


class Rows:
    """A chunk's outputs and remarks, in whatever order its cases are solved."""

    def __init__(self, outputs: int, errors: list[str | None]) -> None:
        self.errors = errors
        self.modes: Counter[str] = Counter()
        self.critical: Counter[str] = Counter()
        self.not_checked: set[str] = set()
        self._cells = np.full((outputs + 1, len(errors)), None)
        self._cells[-1] = ""

    def add(self, cases: Cases | int, row: Row) -> None:
        count = 1 if isinstance(cases, int) else len(cases)
        codes = "; ".join(dict.fromkeys(warning.code for warning in row.warnings))
        for place, value in enumerate((*row.outputs, codes)):
            self._cells[place, cases] = value.values if isinstance(value, Varied) else value
        if row.mode:
            self.modes[row.mode] += count
        for code in dict.fromkeys(each.code for each in row.warnings if each.severity == "critical"):
            self.critical[code] += count
        self.not_checked.update(row.not_checked)

    def columns(self) -> list[list[Any]]:
        return [*self._cells.tolist(), self.errors]


class ChunkSolver(NamedTuple):
    analysis: Analysis
    way: Summary | Analysis
    base: Any
    variations: Sequence[Variation]
    outputs: Sequence[Output]
    settings: Settings

    def fill(self, rows: Rows) -> None:
        """Solve every case that has no error yet."""
        for alike in self._alike([case for case, error in enumerate(rows.errors) if error is None]):
            documents, unread = in_batches(self._read, np.array(alike), _FEWEST_TO_READ)
            for cases, document in documents:
                self._solve(document, cases, rows)
            for case in unread:
                try:
                    document = load_document(self.analysis, self._input([case], None), self.settings)
                    rows.add(case, call(partial(self._solve_row, document), document.parts))
                except (InputError, SolveError) as error:
                    rows.errors[case] = str(error).replace("\n", " ")

    def _alike(self, cases: list[int]) -> Iterable[list[int]]:
        """The groups of cases that differ only in plain numbers."""
        keys = [list(_keys(each)) for each in self.variations if not _is_column(each, each.values)]
        groups = defaultdict(list)
        for case in cases if keys else ():
            groups[tuple([each[case] for each in keys])].append(case)
        return groups.values() if keys or not cases else [cases]

    def _input(self, cases: list[int], batch: Batch | None) -> Any:
        document = self.base
        for variation in self.variations:
            value = variation.values[cases[0]]
            if batch and _is_column(variation, [value]):
                kind = float if variation.target.form.kind == "number" else np.int64
                value = column(batch, np.array([variation.values[case] for case in cases], kind))
            document = patched(document, variation.target.path, value)
        return document

    def _read(self, batch: Batch) -> Document:
        return load_document(self.analysis, self._input(batch.cases.tolist(), batch), self.settings)

    def _solve(self, document: Document, cases: Cases, rows: Rows) -> None:
        single = cases.tolist()
        if isinstance(self.way, Summary):
            solved, single = in_batches(partial(self._solve_batch, document), cases, self.way.fewest)
            for together, row in solved:
                rows.add(together, row)
        for case, parts in zip(single, in_each_case(document.parts, single), strict=True):
            try:
                rows.add(case, call(partial(self._solve_row, document), parts))
            except (InputError, SolveError) as error:
                rows.errors[case] = str(error).replace("\n", " ")

    def _solve_batch(self, document: Document, batch: Batch) -> Row:
        return self._solve_row(document, **in_batch(document.parts, batch))

    def _solve_row(self, document: Document, **parts: Any) -> Row:
        """Some outputs are found only as they are read, so that is a part of solving."""
        result = self.way.solve(**parts)
        return Row(
            [output.read(result) for output in self.outputs],
            worst_first((*document.warnings, *result.warnings)),
            getattr(getattr(result, "failure", None), "mode", None),
            result.not_checked,
        )


def _is_column(variation: Variation, values: list[Any]) -> bool:
    """The whole numbers among the options set the sizes of arrays."""
    (part, *_), kind = variation.target.path, variation.target.form.kind
    if not set(map(type, values)) <= {float, int}:
        return False
    if kind == "integer" and part != "options":
        return all(abs(value) < 2**31 and value == int(value) for value in values)
    return kind == "number"


def _keys(variation: Variation) -> Iterator[str | None]:
    return (None if _is_column(variation, [value]) else repr(value) for value in variation.values)
