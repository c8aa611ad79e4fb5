"""The section of Barros, Figueiredo, Costa and Dourado (2022), Eqs. 9 to 22, with its tension face down."""

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from soffit.model.concrete import Concrete
from soffit.statics.rectangular_section import Plane, RectangularSection, first_root, root

Block = Callable[[float], tuple[float, float]]


class Resistance(NamedTuple):
    moment: float
    plane: Plane
    k1: float
    k2: float
    layer: int | None  # the FRP layer at its limit; None when the concrete crushes


def fitted_block(strain: float) -> tuple[float, float]:
    """k1 and k2, Eqs. 16 and 17: fits to the parabola-rectangle law up to C50 and a strain of 0.0035."""
    return (
        8e6 * strain**3 - 108_749 * strain**2 + 519.12 * strain,
        2036.3 * strain**2 + 17.789 * strain + 0.3314,
    )


def exact_block(concrete: Concrete) -> Block:
    """k1 and k2 of this concrete's parabola-rectangle law, where the fits do not hold."""
    height = (np.arange(200) + 0.5) / 200

    def block(strain: float) -> tuple[float, float]:
        ratio = np.minimum(height * max(strain, 1e-9) / concrete.strain_at_peak, 1)
        stress = 1 - (1 - ratio) ** concrete.parabola_exponent
        return float(stress.mean()), float(1 - stress @ height / stress.sum())

    return block


def cracking_moment(rect: RectangularSection, fctm: float) -> float:
    """Eqs. 12 to 14."""
    return max(1.6 - rect.h / 1000, 1) * fctm * rect.b * rect.h**2 / 6


def cracked_section(rect: RectangularSection) -> tuple[float, float]:
    """xo and Io, Eqs. 10 and 11. Bars in the compressed half displace concrete."""
    parts = [(s.area * (s.E / rect.Ec - (s.depth < rect.h / 2)), s.depth) for s in rect.steel]
    area, first_moment = sum(a for a, _ in parts), sum(a * depth for a, depth in parts)
    x = 2 * first_moment / (area + math.sqrt(area**2 + 2 * rect.b * first_moment))
    return x, rect.b * x**3 / 3 + sum(a * (depth - x) ** 2 for a, depth in parts)


def resistance(
    rect: RectangularSection, limits: Sequence[float], block: Block, published: bool
) -> Resistance:
    """Eqs. 15 and 22, at the first layer's limit on strain, or at crushing, which the paper leaves out."""

    def forces(plane: Plane) -> list[tuple[float, float]]:
        c, curvature = plane
        steel = [(s.area * s.stress(curvature * (s.depth - c)), s.depth) for s in rect.steel]
        return steel + [
            (f.area * f.E * max(f.prestrain + curvature * (f.depth - c), 0), f.depth) for f in rect.frp
        ]

    def surplus(plane: Plane) -> float:
        k1, k2 = block(-plane.strain(0))
        # k1 is already the mean stress ratio; Eq. 15 is printed with a further factor of 2 k2.
        concrete = k1 * rect.fc * rect.b * plane.c * (2 * k2 if published else 1)
        return concrete - sum([force for force, _ in forces(plane)])

    def at_limit(strain: float, depth: float) -> Plane | None:
        at_crushing = depth * rect.crushing_strain / (rect.crushing_strain + strain)
        x = first_root(lambda x: surplus(Plane(x, strain / (depth - x))), 0.0, at_crushing)
        return None if x is None else Plane(x, strain / (depth - x))

    planes = [at_limit(limit - f.prestrain, f.depth) for f, limit in zip(rect.frp, limits, strict=True)]
    reached = [(plane.curvature, index, plane) for index, plane in enumerate(planes) if plane is not None]
    layer: int | None = None
    if reached:
        _, layer, plane = min(reached)
    else:
        x = root(lambda x: surplus(Plane(x, rect.crushing_strain / x)), 1e-6 * rect.h, 1.1 * rect.h)
        plane = Plane(x, rect.crushing_strain / x)
    k1, k2 = block(-plane.strain(0))
    return Resistance(sum(force * (d - k2 * plane.c) for force, d in forces(plane)), plane, k1, k2, layer)
