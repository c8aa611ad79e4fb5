"""Many members in one call. A single analysis is a batch of one.

Every argument has the cases as its first axis, or one item that all cases share. Numba takes plain arrays
from Python much sooner than named tuples, so the model is put together here.
"""

import math
from typing import Any

import numpy as np

from soffit.kernel.compiler import Records, compiled, entry
from soffit.kernel.member.events import copy
from soffit.kernel.member.outputs import POINT_COLUMNS
from soffit.kernel.member.records import Model, Settings
from soffit.kernel.member.response import FACTS, POINT_ROWS, respond
from soffit.kernel.section import CrossSection
from soffit.results import Column

# A row of `numbers` has the plain fields of CrossSection, of Model and of Settings, and then the probes.
_MODEL, _SETTINGS, _PROBES = 7, 9, 16


@entry
def respond_to_all(
    count: int,
    numbers: Column,
    law: Column,
    outline: Column,
    layers: Records,
    kinds: Records,
    stretches: Records,
    placements: Records,
    given: Records,
    supports: Records,
    loads: Records,
    watches: Records,
    profiles: Records,
) -> tuple[Any, ...]:
    """Each case's response and probes, but the curve, diagrams, reactions and sequence of the last alone."""
    width = numbers.shape[2] - _PROBES
    facts, points = np.zeros(count, FACTS), np.full((count, POINT_ROWS, POINT_COLUMNS), math.nan)
    released, probes = np.zeros((count, width - 1, 2)), np.empty((count, width))
    least, case = np.zeros((count, supports.shape[1])), 0
    while True:
        own = _of(numbers, case)[0]
        model = Model(
            _section(_of(law, case), _of(outline, case), _of(layers, case), own),
            own[_MODEL],
            own[_MODEL + 1],
            _of(kinds, case),
            _of(stretches, case),
            _of(placements, case),
            _of(given, case),
            _of(supports, case),
            _of(loads, case),
            _of(watches, case),
            _of(profiles, case),
        )
        copy(own[_PROBES:], probes[case])
        found = respond(model, _settings(own[_SETTINGS:]), probes[case])
        facts[case] = found.facts[0]
        for row in range(len(found.points)):
            copy(found.points[row], points[case, row])
        for row in range(len(found.released)):
            copy(found.released[row], released[case, row])
        copy(found.least_reactions, least[case])
        case += 1
        if case == count:
            details = found.curve, found.diagrams, found.reactions, found.sequence
            return facts, points, released, least, probes, details


@compiled
def _of(field: Any, case: int) -> Any:
    return field[min(case, len(field) - 1)]


@compiled
def _section(law: Column, outline: Column, layers: Records, n: Column) -> CrossSection:
    return CrossSection(law, outline, layers, int(n[0]), n[1], n[2], n[3], n[4] != 0, n[5], n[6])


@compiled
def _settings(n: Column) -> Settings:
    return Settings(n[0] != 0, int(n[1]), n[2], int(n[3]), n[4], n[5], n[6])
