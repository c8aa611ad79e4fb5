"""One call of the kernel, for a single member or a batch, with what it finds under names."""

from typing import Any, NamedTuple

import numpy as np

from soffit.batches import Array, Batch, Varied, batch_of, table
from soffit.kernel.member.batch import respond_to_all
from soffit.kernel.member.records import Model, Settings
from soffit.results import Column


class Facts(NamedTuple):
    """The kernel's FACTS."""

    stage: int
    mode: int
    kind: int
    side: int
    layer: int
    watch: int
    redundants: int
    cracked_bare: bool
    cracked_initially: bool
    yielded_initially: bool
    frp_stretched: bool
    failure_x: float
    deflection_x: float
    initial_deflection: float
    span: float
    largest_deflection: float
    largest_x: float
    release_crack_x: float
    release_crack_side: float
    needed_end_x: float


class Point(NamedTuple):
    """A key point, or where a group of watches reaches its limit. NaN if that never happens."""

    factor: float
    travel: float
    x: float
    moment: float
    used_at_plate_ends: float
    watch: float


class Details(NamedTuple):
    """Empty unless the settings ask for points on the curve, which a batch may not."""

    curve: Column
    diagrams: Column
    reactions: Column
    sequence: Column


class Outcome(NamedTuple):
    facts: Facts
    points: list[Point]
    released: list[list[float]]  # for each layer: the prestrain that reaches its middle, and what is left
    least_reactions: list[float]  # of each support from the left, up to failure
    probes: list[float]  # where the concrete and each layer are followed
    details: Details


_NO_DETAILS = Details(*[np.empty(0)] * 4)


def outcome_of(model: Model, settings: Settings, probes: list[float]) -> Outcome:
    """Where a probe is NaN, the kernel chooses."""
    numbers = table([(*model.concrete[3:], model.tensile_strain, model.length, *settings, *probes)], float)
    fields: tuple[Any, ...] = (numbers, *model.concrete[:3], *model[3:])
    # The kernel is compiled for contiguous arrays; any other would have it compiled anew.
    stacks = [
        np.ascontiguousarray(each.values) if isinstance(each, Varied) else each[None] for each in fields
    ]
    if (batch := batch_of(fields)) is None:
        facts, *arrays, details = respond_to_all(1, *stacks)
        return _named(facts.item(), [array.tolist()[0] for array in arrays], Details(*details))
    if settings.points:
        raise TypeError("Curves differ in length, so a batch has none.")
    facts, *arrays = batch.solve(lambda inputs: respond_to_all(len(batch.cases), *inputs)[:-1], stacks)
    # Every array becomes columns before any case leaves.
    columns = [_columns(batch, array) for array in arrays]
    by_name = [Varied(batch, facts[name]) for name in Facts._fields]
    shared = [fact if fact.values.dtype == float else batch.agree(fact.values) for fact in by_name]
    return _named(shared, columns, _NO_DETAILS)


def _columns(batch: Batch, array: Array) -> Any:
    """Nested lists like those of one case, with a column in each place."""
    if array.ndim == 1:
        return Varied(batch, array)
    return [_columns(batch, array[:, index]) for index in range(array.shape[1])]


def _named(facts: Any, lists: list[Any], details: Details) -> Outcome:
    points, released, least_reactions, probes = lists
    return Outcome(
        Facts._make(facts), [*map(Point._make, points)], released, least_reactions, probes, details
    )
