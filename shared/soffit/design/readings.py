"""Demands as a walk reads them at its stations. Nothing here depends on what the member can carry."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from soffit.batches import by_case
from soffit.design.demands import Demands
from soffit.design.structure import HOGGING, SAGGING
from soffit.model.member import Support
from soffit.results import Column
from soffit.specs import derived
from soffit.statics.stations import HAIR, SAME_PLACE, Diagram, most


class Approach(NamedTuple):
    """One side of a support, with the distances from its centre to its face, and to d beyond that."""

    support: int
    way: int
    face: float
    reach: float


@by_case
def _over_bearings(hogging: Diagram, supports: list[Support]) -> Diagram:
    """The moment is the mean of its values at the centre and at the worse face: EN 1992, 5.3.2.2(4)."""
    values = hogging.values.copy()
    for support in supports:
        faces = support.x - support.width / 2, support.x + support.width / 2
        inside = slice(*hogging.at.searchsorted(faces))
        face = max([hogging.value(x) for x in faces if 0 < x < hogging.at[-1]], default=np.inf)
        values[inside] = np.minimum(values[inside], (values[inside] + face) / 2)
    return Diagram(hogging.at, values)


@by_case
def _moved(at: Column, stretches: list[tuple[float, int, float]]) -> Column:
    """The stations, with those in each stretch moved to its far end. It has a start, a way and a length."""
    found = at.copy()
    for x, way, distance in stretches:
        if distance:
            first, last = at.searchsorted(sorted((x, x + way * distance))).tolist()
            found[first:last] = x + way * (distance + HAIR)
    return found


class Reading:
    """The moments of one direction of bending."""

    def __init__(self, demands: Demands, at: Column, sense: float) -> None:
        self._demands, self._at, self._sense = demands, at, sense

    def _here(self, values: Column) -> Column:
        return np.interp(self._at, self._demands.envelope.at, values)

    def moments(self, shift: float) -> Column:
        """The factored moment: shifted, and rounded off over the bearings."""
        diagram, supports = self._demands.moments[self._sense], self._demands.envelope.frame.supports
        if self._sense < 0 and (wide := [each for each in supports if each.width]):
            diagram = _over_bearings(diagram, wide)
        return diagram.shifted(self._at, shift)

    def service(self) -> tuple[Column, Column]:
        """The dead and the live moment."""
        dead, live = self._demands.service("moment", self._sense)
        return self._here(dead), self._here(live)

    @derived
    def bonding(self) -> Column:
        return np.maximum(self._here(self._sense * self._demands.envelope.bonding), 0.0)

    @derived
    def strain_shares(self) -> Column:
        """A given strain at bonding is that at the peak, and follows the moment."""
        demands = self._demands
        for shape in (self._sense * demands.envelope.bonding, demands.moments[self._sense].values):
            if most(shape) > demands.noise:
                return np.maximum(self._here(shape), 0.0) / most(shape)
        return np.zeros(len(self._at))


class ShearReading:
    """Where each station's shear is read, and what acts there. ACI 318, 9.4.3.2, and EN 1992, 6.2.1(8).

    It is read at d from a support's face only where the support pushes up on the member, and no load acts on
    a point, starts or ends within d. Otherwise it is read at the face.
    """

    def __init__(self, demands: Demands, at: Column, approaches: tuple[Approach, ...]) -> None:
        self._demands, self._at = demands, at
        envelope, lifting = demands.envelope, demands.factored("reaction", -1)
        clear, faces = [], []
        for i, way, face, reach in approaches:
            support, near = envelope.frame.supports[i], max(face, SAME_PLACE)
            disturbed = any(near < way * (x - support.x) <= reach + SAME_PLACE for x in envelope.load_edges)
            if disturbed or envelope.shear.moving or lifting.item(i) > 0 or support.type == "spring":
                reach = face
            clear.append((support.x, way, reach))
            faces.append((support.x, way, face))
        self.clear, self.faces = _moved(at, clear), _moved(at, faces)

    @derived
    def bending(self) -> tuple[dict[float, Column], NDArray[np.bool_]]:
        """The greater moment of a station and of where its shear is read; and whether it sags there."""
        diagrams = self._demands.moments
        there = {sense: np.interp(self.clear, *diagram) for sense, diagram in diagrams.items()}
        moments = {
            sense: np.maximum(np.interp(self._at, *diagrams[sense]), there[sense]) for sense in diagrams
        }
        return moments, there[SAGGING] >= there[HOGGING]
