"""Many members in one call. A single analysis is a batch of one.

Every argument has the cases as its first axis, or one item that all cases share. Each array costs time to
pass, so the plain fields of the section, the model and the settings share one row of `numbers`.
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

_SETTINGS, _PROBES = 9, 16  # where they start in that row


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
        steel, modulus, cracking, crushing, stiffening, axial, scale, tensile_strain, length = own[:_SETTINGS]
        by_stiffness, elements, hinge, samples, direction, at, datum = own[_SETTINGS:_PROBES]
        settings = Settings(by_stiffness != 0, int(elements), hinge, int(samples), direction, at, datum)
        arrays = _of(law, case), _of(outline, case), _of(layers, case)
        model = Model(
            CrossSection(*arrays, int(steel), modulus, cracking, crushing, stiffening != 0, axial, scale),
            tensile_strain,
            length,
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
        found = respond(model, settings, probes[case])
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
