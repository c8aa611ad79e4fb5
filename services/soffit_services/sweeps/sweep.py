"""A sweep: any range of its cases is a pure function of the job document."""

import math
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from typing import Any

import numpy as np
import orjson

from soffit.errors import Fault, InputError
from soffit.quantities import Dimension, messages_in
from soffit_services.analyses import Analysis, Summary, returned_by
from soffit_services.documents.document import load_document, read_document
from soffit_services.documents.fields import UNREADABLE
from soffit_services.documents.units import quantity
from soffit_services.problems import faults_under
from soffit_services.settings import Settings
from soffit_services.sweeps.axes import UNCHANGED, Axis, Listed, Positions, Sampled, Target
from soffit_services.sweeps.outputs import Output, default_outputs, output
from soffit_services.sweeps.probabilities import questions_from
from soffit_services.sweeps.request import AxesReader
from soffit_services.sweeps.solving import ChunkSolver, Rows
from soffit_services.sweeps.table import Block, TableColumn
from soffit_services.sweeps.variants import Variation, patched, value_at

_CHUNK_MILLISECONDS = 700
_FEWEST_CHUNKS = 16
_PROBES = 8
_LONGEST_CELL = 2000


class Sweep:
    """Raises `InputError`, with paths from the job document's root, if its axes or outputs are wrong."""

    def __init__(self, analysis: Analysis, base: Any, sweep: Any, settings: Settings) -> None:
        self.analysis, self.settings, self._given = analysis, settings, base
        with faults_under("input"):
            self.document, _ = read_document(analysis, base)
        if type(sweep) is not dict:
            raise InputError(Fault(("sweep",), "Must be an object, with `axes` and `outputs`."))
        self.system = self.document.units
        reader = AxesReader(analysis, base, self.system, settings)
        self.axes: list[Axis] = reader.read(sweep)
        faults = reader.faults
        self.outputs = self._read_outputs(reader, faults)
        self.total = math.prod(axis.size for axis in self.axes)
        self.columns = list(self._columns())
        faults += self._size_faults()
        self._questions = questions_from(
            reader.sweep.get("probabilities"),
            self.columns,
            self.axes,
            self._dimensions(),
            self.system,
            faults,
        )
        if faults:
            raise InputError(*faults, *self._base_faults(reader.varied))
        summary = analysis.summary
        self._way: Summary | Analysis = summary if summary and self._has_outputs(summary) else analysis

    def _read_outputs(self, reader: AxesReader, faults: list[Fault]) -> list[Output]:
        if (names := reader.sweep.get("outputs")) is UNREADABLE:
            return []
        needed = reader.outputs_for_model_error(names)
        if names is None:
            names = [*needed, *default_outputs(self.analysis)]
        outputs = []
        for index, name in enumerate(names):
            try:
                if name is not UNREADABLE:
                    outputs.append(output(self.analysis.result, name, self.system))
            except LookupError as error:
                faults.append(Fault(("sweep", "outputs", index), error.args[0]))
        return outputs

    def _has_outputs(self, summary: Summary) -> bool:
        try:
            for wanted in self.outputs:
                output(returned_by(summary.solve), wanted.name, self.system)
        except LookupError:
            return False
        return True

    def _columns(self) -> Iterator[TableColumn]:
        for axis in self.axes:
            for name, labels in axis.labels.items() if isinstance(axis, Listed) else ():
                numeric = {type(label) for label in labels} - {type(None)} in ({int}, {float}, {int, float})
                is_echo = isinstance(axis, Listed) and name in axis.echoes
                yield TableColumn(name, "input" if is_echo else "label", "number" if numeric else "string")
        for axis in self.axes:
            yield from (TableColumn.of(t.name, "input", t.form, self.system) for t in axis.targets)
        yield from (TableColumn.of(out.name, "output", out.form, self.system) for out in self.outputs)
        yield from (TableColumn("warnings", "remark"), TableColumn("error", "remark"))

    def _dimensions(self) -> dict[str, Dimension]:
        described: list[Target | Output] = [*(t for axis in self.axes for t in axis.targets), *self.outputs]
        return {each.name: each.form.spec.dimension for each in described}

    def _size_faults(self) -> Iterator[Fault]:
        settings = self.settings
        if self.total > settings.max_cases:
            detail = f"These axes make more cases than the limit of {settings.max_cases} (SOFFIT_MAX_CASES)."
            yield Fault(("sweep", "axes"), detail)
        if len(self.columns) - 2 > settings.max_columns:
            yield Fault(("sweep",), f"The limit is {settings.max_columns} columns (SOFFIT_MAX_COLUMNS).")
        for name, count in Counter(column.name for column in self.columns).items():
            if count > 1:
                yield Fault(("sweep",), f"The table would have two columns named `{name}`: keep one.")

    def check(self) -> None:
        """Refuse a base document with faults that no case mends. Other faults belong to single rows."""
        lasting = self._base_faults([target.path for axis in self.axes for target in axis.targets])
        for probe in self._probes() if lasting else ():
            paths = {fault.under("input").path for fault in self._faults_of(probe)}
            lasting = [fault for fault in lasting if fault.path in paths]
        if lasting:
            raise InputError(*lasting)

    def _base_faults(self, varied: list[Any]) -> list[Fault]:
        return [
            fault.under("input")
            for fault in self._faults_of(self._given)
            if not any(fault.path[: len(path)] == path for path in varied)
        ]

    def _faults_of(self, document: Any) -> tuple[Fault, ...]:
        try:
            load_document(self.analysis, document, self.settings)
        except InputError as error:
            return error.faults
        return ()

    def _probes(self) -> Iterator[Any]:
        """A few cases as documents, from the start to the end of every axis. Nothing is sampled."""
        for share in np.linspace(0, 1, min(_PROBES, self.total)):
            document = self._given
            for axis in self.axes:
                if isinstance(axis, Sampled):
                    values = [
                        law.location + (law.kind == "uniform") * share * law.scale
                        for law in axis.distributions
                    ]
                    values = [float(value) for value in values]
                else:
                    values = [column[0] for column in axis.values(np.array([round(share * (axis.size - 1))]))]
                for target, value in zip(axis.targets, values, strict=True):
                    document = patched(document, target.path, value)
            yield document

    def chunk_size(self) -> int:
        """How many cases take most of a second, or fewer if that gives every worker a share."""
        costs = []
        for probe in (self._given, *self._probes()):
            with suppress(InputError):
                costs.append(self._way.cost(load_document(self.analysis, probe, self.settings).parts))
        fitting = _CHUNK_MILLISECONDS / max(costs, default=10.0)
        fewest = fitting * (self._way.least_chunk if isinstance(self._way, Summary) else 1 / 16)
        return max(1, int(min(fitting, max(self.total / _FEWEST_CHUNKS, fewest))))

    def solve(self, start: int, stop: int) -> Block:
        positions = self._positions(start, stop)
        variations, given_errors = self._variations(positions), self._given_errors(positions)
        rows = Rows(len(self.outputs), list(given_errors))
        with messages_in(self.system):
            ChunkSolver(self.analysis, self._way, self._given, variations, self.outputs, self.settings).fill(
                rows
            )
        for case, error in enumerate(rows.errors):
            if error and not given_errors[case]:
                rows.errors[case] = (self._place(positions, case) + error)[:_LONGEST_CELL]
        return self._block(start, [*self._input_columns(positions, variations)], rows)

    def unsolved(self, start: int, stop: int, reason: str) -> Block:
        """These cases' rows, each with this reason in place of its outputs."""
        positions = self._positions(start, stop)
        inputs = [*self._input_columns(positions, self._variations(positions))]
        return self._block(start, inputs, Rows(len(self.outputs), [reason] * (stop - start)))

    def case_input(self, case: int) -> Any:
        """The input document of one case, counted from 0."""
        document = self._given
        for target, [value] in self._variations(self._positions(case, case + 1)):
            document = patched(document, target.path, value)
        return document

    def _block(self, start: int, inputs: list[list[Any]], rows: Rows) -> Block:
        columns = [*inputs, *rows.columns()]
        tallies = [tally for question in self._questions for tally in question.tallies(start, columns)]
        return Block(columns, dict(rows.modes), sorted(rows.not_checked), dict(rows.critical), tallies)

    def _positions(self, start: int, stop: int) -> list[Positions]:
        """Each case's position on each axis. The first axis varies slowest."""
        rest, positions = np.arange(start, stop, dtype=np.int64), []
        for axis in reversed(self.axes):
            rest, position = np.divmod(rest, axis.size)
            positions.append(position)
        return positions[::-1]

    def _variations(self, positions: list[Positions]) -> list[Variation]:
        return [
            Variation(target, values)
            for axis, on_axis in zip(self.axes, positions, strict=True)
            for target, values in zip(axis.targets, axis.values(on_axis), strict=True)
        ]

    def _given_errors(self, positions: list[Positions]) -> list[str | None]:
        reasons: list[str | None] = [None] * len(positions[0])
        for axis, on_axis in zip(self.axes, positions, strict=True):
            if isinstance(axis, Listed) and axis.errors:
                given = [axis.errors[position] for position in on_axis.tolist()]
                reasons = [
                    a or (b and b[:_LONGEST_CELL]) or None for a, b in zip(reasons, given, strict=True)
                ]
        return reasons

    def _place(self, positions: list[Positions], case: int) -> str:
        return "".join(
            f"{axis.places[on_axis[case]]}: "
            for axis, on_axis in zip(self.axes, positions, strict=True)
            if isinstance(axis, Listed) and axis.places
        )

    def _input_columns(self, positions: list[Positions], varied: list[Variation]) -> Iterator[list[Any]]:
        for axis, on_axis in zip(self.axes, positions, strict=True):
            for labels in axis.labels.values() if isinstance(axis, Listed) else ():
                yield [labels[position] for position in on_axis.tolist()]
        for column in varied:
            plain = set(map(type, column.values)) <= {float, int}
            yield column.values if plain else [self._cell(column.target, value) for value in column.values]

    def _cell(self, target: Target, value: Any) -> Any:
        """A varied value as the table shows it: a quantity in its column's unit, and an object as JSON."""
        value = value_at(self._given, target.path) if value is UNCHANGED else value
        if type(value) in (dict, list):
            value = orjson.dumps(value).decode()
        elif type(value) is str and target.form.kind == "number":
            dimension = target.form.spec.dimension
            with suppress(ValueError):
                size = dimension.unit(self.system).size
                return float(f"{quantity(value, dimension, self.system) / size:.15g}")
        return value[:_LONGEST_CELL] if type(value) is str else value
