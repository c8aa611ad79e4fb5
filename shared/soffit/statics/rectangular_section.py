"""The rectangular section that the papers' equations describe, and its equilibrium.

The papers write one top and one bottom layer of steel and one of FRP. Here each such term is a sum over
layers, with tension positive, so that no top steel, or top steel in tension, needs no case of its own.
`c` is the depth of the neutral axis.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import NamedTuple

from soffit.errors import SolveError
from soffit.model.concrete import Concrete, StressStrainTable
from soffit.model.frp import Frp
from soffit.model.section import Section
from soffit.results import FailureMode

# Data sheets round the rupture strain, so it may lie this far above fu / E and still be meant.
_ROUNDING = 1.01
_SCAN_STEPS = 64


class SteelLayer(NamedTuple):
    area: float
    depth: float
    E: float
    fy: float
    ultimate_strain: float

    @property
    def yield_strain(self) -> float:
        return self.fy / self.E

    def stress(self, strain: float) -> float:
        elastic, fy = self.E * strain, self.fy
        return -fy if elastic <= -fy else elastic if elastic < fy else fy


class FrpLayer(NamedTuple):
    area: float
    depth: float
    E: float
    prestrain: float
    ultimate_strain: float  # with the prestrain
    mode: FailureMode  # what happens at that strain
    groove_area: float


class Plane(NamedTuple):
    """A plane of strain."""

    c: float
    curvature: float

    def strain(self, depth: float) -> float:
        return self.curvature * (depth - self.c)


@dataclass(frozen=True)
class RectangularSection:
    b: float
    h: float
    fc: float
    Ec: float
    peak_strain: float
    crushing_strain: float
    steel: tuple[SteelLayer, ...]
    frp: tuple[FrpLayer, ...]

    @property
    def tension_steel(self) -> SteelLayer | None:
        """The deepest layer, if it is in the lower half; of several at that depth, the first to yield."""
        lower = [bars for bars in self.steel if bars.depth >= self.h / 2]
        return max(lower, key=lambda bars: (bars.depth, -bars.yield_strain), default=None)

    def passive(self) -> "RectangularSection":
        return replace(self, frp=tuple(layer._replace(prestrain=0.0) for layer in self.frp))

    def flipped(self) -> "RectangularSection":
        """Upside down, so that hogging becomes sagging."""
        steel = tuple(bars._replace(depth=self.h - bars.depth) for bars in self.steel)
        return replace(self, steel=steel, frp=tuple(f._replace(depth=self.h - f.depth) for f in self.frp))

    def cracked_elastic_axis(self) -> float:
        """Rezazadeh, Barros and Costa (2015), Eqs. 12 and 31."""
        layers: tuple[SteelLayer | FrpLayer, ...] = (*self.steel, *self.frp)
        stiffness = sum(layer.E * layer.area for layer in layers)
        first_moment = sum(layer.E * layer.area * layer.depth for layer in layers)
        return 2 * first_moment / (stiffness + math.sqrt(stiffness**2 + 2 * self.Ec * self.b * first_moment))

    def reinforcement(self, plane: Plane) -> tuple[float, float]:
        """Tension in the steel and FRP, and its moment about the neutral axis."""
        (c, curvature), tension, moment = plane, 0.0, 0.0
        for bars in self.steel:
            force = bars.area * bars.stress(curvature * (bars.depth - c))
            tension, moment = tension + force, moment + force * (bars.depth - c)
        for frp in self.frp:
            force = frp.area * frp.E * (frp.prestrain + curvature * (frp.depth - c))
            tension, moment = tension + force, moment + force * (frp.depth - c)
        return tension, moment

    def parabolic_block(self, c: float, top_strain: float) -> tuple[float, float]:
        """α1 f'c β1 b c, and its moment about the neutral axis, multiplied out so that β1 has no pole."""
        ratio = top_strain / self.peak_strain
        scale = self.fc * self.b * c * ratio
        return scale * (1 - ratio / 3), scale * c * (2 / 3 - ratio / 4)

    def block_factors(self, top_strain: float) -> tuple[float, float]:
        """α1 and β1 of ACI 440.2R, for a compressive strain below three times the peak strain."""
        ratio = top_strain / self.peak_strain
        beta1 = (4 - ratio) / (6 - 2 * ratio)
        return (3 * ratio - ratio**2) / (3 * beta1), beta1

    def surplus(self, plane: Plane) -> float:
        """Compression less tension of the cracked section, with the parabolic block."""
        return self.parabolic_block(plane.c, -plane.strain(0))[0] - self.reinforcement(plane)[0]

    def moment(self, plane: Plane) -> float:
        return self.parabolic_block(plane.c, -plane.strain(0))[1] + self.reinforcement(plane)[1]

    def plane_with(self, strain: float, depth: float) -> Plane | None:
        """The plane in equilibrium with this tensile strain at this depth; None if the concrete crushes."""

        def plane(c: float) -> Plane:
            return Plane(c, strain / (depth - c))

        at_crushing = depth * self.crushing_strain / (self.crushing_strain + strain)
        c = first_root(lambda c: self.surplus(plane(c)), 0.0, at_crushing)
        return None if c is None else plane(c)


def rectangular(section: Section, Ec: float, crushing_strain: float) -> RectangularSection:
    """A section known to be a rectangle. A crushing strain in the document overrides the paper's."""
    concrete, shape = section.concrete, section.shape
    return RectangularSection(
        b=shape.web_width,
        h=shape.height,
        fc=concrete.mean_strength,
        Ec=Ec,
        peak_strain=concrete.peak_strain or 1.7 * concrete.mean_strength / Ec,
        crushing_strain=concrete.crushing_strain or crushing_strain,
        steel=tuple(
            SteelLayer(section.bar_area(bars), bars.depth, bars.E, bars.fy, bars.ultimate_strain)
            for bars in section.bars
        ),
        frp=tuple(_frp_layer(frp, shape.height) for frp in section.frp),
    )


def rupture_strain(frp: Frp) -> float:
    stated = frp.rupture_strain
    if stated is not None and frp.bend_strength is None and stated <= _ROUNDING * frp.strain_at_rupture:
        return stated
    return frp.strain_at_rupture


def _frp_layer(frp: Frp, height: float) -> FrpLayer:
    rupture, debonding = rupture_strain(frp), frp.prestrain + (frp.strain_limit or math.inf)
    return FrpLayer(
        area=frp.total_area,
        depth=frp.depth_in(height),
        E=frp.E,
        prestrain=frp.prestrain,
        ultimate_strain=min(rupture, debonding),
        mode="frp-debonding" if debonding < rupture else "frp-rupture",
        groove_area=frp.count * frp.groove.width * frp.groove.depth if frp.groove else 0.0,
    )


def given_modulus(concrete: Concrete) -> float | None:
    """The modulus that the document states, outright or as the first slope of a table."""
    stated = concrete.E is not None or isinstance(concrete.law, StressStrainTable)
    return concrete.modulus if stated else None


def aci_modulus(concrete: Concrete) -> float:
    """The stated modulus, or that of ACI 318."""
    return given_modulus(concrete) or 4700 * math.sqrt(concrete.mean_strength)


def first_root(surplus: Callable[[float], float], low: float, high: float) -> float | None:
    """Where a function with one hump first rises through zero; None if it does not."""
    # Importing scipy.optimize takes longer than thousands of analyses, and most need no root.
    from scipy.optimize import brentq

    if surplus(low) >= 0:
        return None
    if surplus(high) < 0:
        steps = (low + (high - low) * i / _SCAN_STEPS for i in range(1, _SCAN_STEPS))
        above = next((x for x in steps if surplus(x) >= 0), None)
        if above is None:
            return None
        high = above
    return float(brentq(surplus, low, high, xtol=1e-11))


def root(surplus: Callable[[float], float], low: float, high: float) -> float:
    found = first_root(surplus, low, high)
    if found is None:
        raise SolveError("The model's equations have no state in equilibrium here: use `force-deflection`.")
    return found
