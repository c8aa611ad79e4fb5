"""How far a code moves the moment diagram: the most that any stretch in tension asks for."""

from collections.abc import Sequence

import numpy as np

from soffit.codes.beam import Beam
from soffit.codes.calculation import Line
from soffit.design.demands import Demands
from soffit.design.side import Side
from soffit.statics.stations import Rows, joined, most


class Shift:
    def __init__(self, side: Side, demands: Demands) -> None:
        self.code, self._demands = side.code, demands
        beams = zip(side.structure.beams(side.sense), side.structure.stretches, strict=True)
        reinforced = [each for each in beams if each[0].is_reinforced]
        alike: dict[Beam, list[Rows]] = {}
        for beam, stretch in [each for each in reinforced if each[0].has_tension_steel] or reinforced:
            if len(rows := np.arange(*demands.envelope.at.searchsorted(stretch[:2]).tolist())):
                alike.setdefault(beam, []).append(rows)
        self._beams = [(beam, joined(rows)) for beam, rows in alike.items()]
        self._usual = self._steps(demands)

    def _steps(self, demands: Demands) -> Sequence[Line]:
        shears, found = demands.shear.values, None
        for beam, rows in self._beams:
            steps = self.code.shift_steps(beam, most(shears[rows]))
            if not found or (steps and steps[-1].value > found[-1].value):
                found = steps
        return found or ()

    def steps(self, demands: Demands) -> Sequence[Line]:
        return self._usual if demands is self._demands else self._steps(demands)

    def length(self, demands: Demands) -> float:
        steps = self.steps(demands)
        return steps[-1].value if steps else 0.0
