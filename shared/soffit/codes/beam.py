"""The section at one place as the codes see it, turned so that it sags.

Depths run from the compressed face.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from soffit.batches import added, by_case, clamped, greater
from soffit.bond.debonding import Plate
from soffit.codes.calculation import Line
from soffit.model.frp import Frp
from soffit.model.shapes import Outline, Shape
from soffit.model.steel import Bars, Stirrups
from soffit.model.tendons import Tendon
from soffit.results import FailureMode
from soffit.specs import derived


class Steel(NamedTuple):
    position: int  # in `section.bars`
    bars: Bars
    depth: float
    area: float


class Strand(NamedTuple):
    position: int  # in `section.tendons`
    tendon: Tendon
    depth: float
    area: float
    prestrain: float  # its strain when that of the concrete beside it is zero


class Placed(NamedTuple):
    """An FRP layer on the tension side, as it lies on the member."""

    position: int  # in `section.frp`
    frp: Frp
    depth: float
    plate: Plate | None  # of EBR, with the stiffness of any layers that it is stacked with
    bonded: float = math.inf  # from the section to its nearer free end
    moment_at_bonding: float = 0.0  # here, in the direction checked; a negative one counts as 0
    strain_at_bonding: float | None = None  # if given, in place of the one that the moment causes
    prestress_loss: float | None = None  # of strain, by creep, shrinkage and relaxation


class Strip(NamedTuple):
    """An FRP layer on the tension side, with the limits that a code puts on it."""

    position: int  # in `section.frp`
    frp: Frp
    depth: float
    plate: Plate | None
    bonding: float  # strain of the concrete beside it when it is bonded
    limit: float  # on the strain gained after bonding
    mode: FailureMode  # what that limit stands for
    prestrain: float  # after its losses
    placed: Placed
    steps: Sequence[Line]

    @property
    def rigidity(self) -> float:
        return self.frp.E * self.frp.total_area

    @property
    def moment_at_bonding(self) -> float:
        return greater(self.placed.moment_at_bonding, 0.0)


class Plane(NamedTuple):
    top: float  # strain of the compressed face
    curvature: float

    def at(self, depth: float) -> float:
        return self.top + self.curvature * depth

    def own_strain(self, strip: Strip) -> float:
        """FRP takes no compression."""
        return greater(self.at(strip.depth) - strip.bonding + strip.prestrain, 0.0)

    @property
    def neutral_axis(self) -> float:
        return -self.top / self.curvature


@dataclass(frozen=True, eq=False)
class Beam:
    """The section at one place, without its FRP. `Code.beam` makes each one only once."""

    shape: Shape
    steel: tuple[Steel, ...]
    upright: Shape
    stirrups: Stirrups | None
    cover: float | None = None  # as given
    tendons: tuple[Strand, ...] = ()

    @property
    def is_reinforced(self) -> bool:
        return bool(self.steel or self.tendons)

    @derived
    def layers(self) -> tuple[Steel | Strand, ...]:
        return (*self.steel, *self.tendons)

    @derived
    def outermost(self) -> Steel:
        """Of the bars."""
        return max(self.steel, key=lambda layer: (layer.depth, -layer.bars.fy))

    @derived
    def extreme(self) -> Steel | Strand:
        """The outermost of bars and tendons."""
        return max((*([self.outermost] if self.steel else ()), *self.tendons), key=lambda layer: layer.depth)

    @derived
    def has_tension_steel(self) -> bool:
        """Tendons count wherever they lie, since they compress the whole section."""
        return bool(self.tendons) or any(layer.depth > self.shape.height / 2 for layer in self.steel)

    def tension_share(self, depth: float) -> float:
        """How much of a layer is tension steel. Side bars fade out towards mid-height, without a jump."""
        middle, outer = self.shape.height / 2, self.extreme.depth
        if outer <= middle:
            return float(depth == outer)
        return clamped(2 * (depth - middle) / (outer - middle), 0.0, 1.0)

    @derived
    def tension_steel(self) -> tuple[float, float]:
        """Its bonded area, and its depth. That of a prestressed section is at least half the height."""
        parts = [(self.tension_share(layer.depth) * layer.area, layer.depth) for layer in self.layers]
        area = added([part for part, _ in parts])
        depth = added([part * depth for part, depth in parts]) / area
        if not self.tendons:
            return area, depth
        loose = added([self.tension_share(s.depth) * s.area for s in self.tendons if not s.tendon.bonded])
        return max(area - loose, 0.0), max(depth, self.shape.height / 2)

    @derived
    def section_modulus(self) -> float:
        """Of the gross concrete, at the tension face."""
        return self.shape.inertia / (self.shape.height - self.shape.centroid)

    @derived
    def prestress(self) -> tuple[float, float]:
        """The tendons' effective force, and its moment about the centroid."""
        forces = [(s.tendon.effective_force, s.depth - self.shape.centroid) for s in self.tendons]
        return added([force for force, _ in forces]), added([force * arm for force, arm in forces])

    def precompression(self, depth: float) -> float:
        """The stress that the tendons alone cause in the gross section; compression is positive."""
        (force, moment), shape = self.prestress, self.shape
        return force / shape.area + moment * (depth - shape.centroid) / shape.inertia


class Ultimate(NamedTuple):
    """The design state in flexure."""

    moment: float  # with every factor
    plane: Plane
    mode: FailureMode
    steel_factor: float  # design over characteristic yield strength
    concrete_force: float
    concrete_depth: float  # of that force
    steps: Sequence[Line]
    reserve: float = 1.0  # how many times the factored moment the design moment must be
    reduction: float = 1.0  # ACI's φ
    strips: Sequence[Strip] = ()  # as they are counted
    tendon_stresses: Sequence[float] = ()


def steel_stress(layer: Steel, strain: float, factor: float = 1.0) -> float:
    strength = factor * layer.bars.fy
    return clamped(layer.bars.E * strain, -strength, strength)


@by_case
def area_between(shape: Outline, top: float, bottom: float) -> float:
    return area_moments(shape, top, bottom)[0]


def area_moments(shape: Outline, top: float, bottom: float) -> tuple[float, float, float, float]:
    """∫ yⁿ dA of the concrete between two depths, for n = 0 to 3."""
    m0 = m1 = m2 = m3 = 0.0
    for start, end, start_width, end_width in shape.trapezoids:
        if start >= bottom:
            break
        a, b = start if start > top else top, end if end < bottom else bottom
        if b > a:
            aa, bb = a * a, b * b
            p2, p3, p4 = (bb - aa) / 2, (bb * b - aa * a) / 3, (bb * bb - aa * aa) / 4
            taper = (end_width - start_width) / (end - start)
            width = start_width - taper * start
            m0 += width * (b - a) + taper * p2
            m1 += width * p2 + taper * p3
            m2 += width * p3 + taper * p4
            m3 += width * p4 + taper * (bb * bb * b - aa * aa * a) / 5
    return m0, m1, m2, m3
