"""The strain plane at which a section first reaches a limit: crushing, or that of FRP or of a tendon.

For a neutral axis at c, the limits give the steepest plane that is allowed. The concrete's force on that
plane rises with c faster than the tension does, so one c balances them.
"""

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

from soffit.codes.beam import Beam, Plane, Strand, Strip, area_moments
from soffit.errors import Fault, InputError, SolveError
from soffit.model.shapes import Outline
from soffit.results import FailureMode

# The concrete's force and its moment about the compressed face, from c and the shortening of that face.
Resultant = Callable[[float, float], tuple[float, float]]
# A tendon's stress, from the strain of the concrete beside it.
TendonLaw = Callable[[Strand, float], float]

# FRP that is bonded to precompressed concrete might reach its limit before any of it is stretched.
_LEAST_STRAIN = 1e-7

# All that equilibrium needs of a strip: position, depth, EA, prestrain, limit, mode and strain at bonding.
Pull = tuple[int, float, float, float, float, FailureMode, float]


def pulls(strips: Sequence[Strip]) -> tuple[Pull, ...]:
    return tuple([(s.position, s.depth, s.rigidity, s.prestrain, s.limit, s.mode, s.bonding) for s in strips])


class Equilibrium(NamedTuple):
    plane: Plane
    mode: FailureMode
    concrete_force: float
    concrete_depth: float
    steel_moment: float  # about the concrete's force, as are the others
    tendon_moment: float
    frp_moment: float
    tendon_stresses: Sequence[float]


class Strength(NamedTuple):
    """A code's design state, in numbers."""

    moment: float  # with every factor
    reserve: float  # how many times the factored moment that must be
    found: Equilibrium
    factors: tuple[float, ...]  # the code's own


Solver = Callable[[Beam, Sequence[Pull]], Strength]


def rising_root(f: Callable[[float], float], low: float, high: float, x: float, slope: float) -> float:
    """Secant steps from x, kept between `low`, where f is negative, and `high`, where it is not."""
    last_x, last_y, least = math.inf, math.inf, 1e-12 * high
    for count in range(300):
        y = f(x)
        if y < 0:
            low = x
        else:
            high = x
        if count:
            slope = (y - last_y) / (x - last_x)
        move = -y / slope if slope > 0 else math.inf
        if y == 0 or high - low <= least:
            return x
        if abs(move) <= 1e-8 * x and abs(x - last_x) <= 1e-3 * x:
            return x + move
        last_x, last_y, x = x, y, x + move
        if not low < x < high or (count > 10 and count % 2):
            x = (low + high) / 2
    raise SolveError("No neutral axis balances the section at its design state.")


def parabola(
    shape: Outline, start: float, c: float, eta: float, first: float = 2.0, second: float = 1.0
) -> tuple[float, float]:
    """∫ σ dA and ∫ σ y dA from `start` to c, for σ = first η − second η², with η = eta (1 − y / c)."""
    slope = eta / c
    k0, k1, k2 = eta * (first - second * eta), slope * (2 * second * eta - first), -second * slope * slope
    m0, m1, m2, m3 = area_moments(shape, start, c)
    return k0 * m0 + k1 * m1 + k2 * m2, k0 * m1 + k1 * m2 + k2 * m3


class LimitState:
    def __init__(
        self,
        beam: Beam,
        frp: Sequence[Pull],
        crushing: float,
        steel_factor: float,
        tendon_law: TendonLaw,
        tendon_rupture: float | None = None,
    ) -> None:
        self.beam, self.crushing, self.tendon_law = beam, crushing, tendon_law
        self.bars = [(s.depth, s.bars.E * s.area, steel_factor * s.bars.fy * s.area) for s in beam.steel]
        self.frp: list[tuple[float, float, float]] = []
        # Each depth at which the concrete's strain is limited, that strain, and what it stands for.
        self.limits: list[tuple[float, float, FailureMode]] = []
        self._stressed: list[int] = []
        for position, depth, rigidity, prestrain, limit, mode, bonding in frp:
            self.frp.append((depth, rigidity, prestrain - bonding))
            self.limits.append((depth, max(limit + bonding, _LEAST_STRAIN), mode))
            if prestrain:
                self._stressed.append(position)
        for strand in beam.tendons:
            if tendon_rupture and strand.tendon.bonded:
                self.limits.append((strand.depth, tendon_rupture - strand.prestrain, "steel-rupture"))

    def curvature(self, c: float) -> float:
        """The greatest that is allowed with the neutral axis at c."""
        curvature = self.crushing / c
        for depth, strain, _ in self.limits:
            if curvature * (depth - c) > strain:
                curvature = strain / (depth - c)
        return curvature

    def balanced(self) -> float:
        """The neutral axis at which the concrete crushes just as another limit is reached."""
        return max([depth / (1 + strain / self.crushing) for depth, strain, _ in self.limits])

    def tension(self, c: float, curvature: float) -> float:
        total = 0.0
        for depth, rigidity, most in self.bars:
            force = rigidity * curvature * (depth - c)
            total += most if force > most else force if force > -most else -most
        for depth, rigidity, locked in self.frp:
            if (strain := curvature * (depth - c) + locked) > 0:
                total += rigidity * strain
        for strand in self.beam.tendons:
            total += strand.area * self.tendon_law(strand, curvature * (strand.depth - c))
        return total

    def solve(self, concrete: Resultant) -> Equilibrium:
        steepest, tension, height = self.curvature, self.tension, self.beam.shape.height

        def excess(c: float) -> float:
            curvature = steepest(c)
            return concrete(c, curvature * c)[0] - tension(c, curvature)

        deepest = max([height, *[depth for depth, _, _ in self.frp]])
        if (self.beam.tendons or self._stressed) and excess(deepest) < 0:
            raise InputError(self._crushed_by_prestress())
        # The concrete's force grows about as c to the power 1 at crushing, and 1.7 before it.
        c = 0.2 * height
        curvature = steepest(c)
        pull, power = tension(c, curvature), 1.0 if curvature * c >= 0.9 * self.crushing else 1.7
        push = concrete(c, curvature * c)[0]
        if pull > 0 and push > 0:
            c = min(c * (pull / push) ** (1 / power), 0.6 * height)
        return self._state(rising_root(excess, 0.0, deepest, c, power * pull / c), concrete)

    def _crushed_by_prestress(self) -> Fault:
        stressed = [("section", "frp", position, "prestress") for position in self._stressed]
        stressed += [("section", "tendons", s.position, "effective_stress") for s in self.beam.tendons]
        return Fault(stressed[0], "The prestress alone would crush the section: lower it.")

    def _state(self, c: float, concrete: Resultant) -> Equilibrium:
        curvature = self.curvature(c)
        mode: FailureMode = "concrete-crushing"
        for depth, strain, reached in self.limits:
            if depth > c and curvature == strain / (depth - c):
                mode = reached
                break
        force, moment = concrete(c, curvature * c)
        arm, steel, tendons, frp, stresses = moment / force, 0.0, 0.0, 0.0, []
        for depth, rigidity, most in self.bars:
            pull = rigidity * curvature * (depth - c)
            steel += (most if pull > most else pull if pull > -most else -most) * (depth - arm)
        for depth, rigidity, locked in self.frp:
            frp += rigidity * max(curvature * (depth - c) + locked, 0.0) * (depth - arm)
        for strand in self.beam.tendons:
            stresses.append(self.tendon_law(strand, curvature * (strand.depth - c)))
            tendons += strand.area * stresses[-1] * (strand.depth - arm)
        return Equilibrium(Plane(-curvature * c, curvature), mode, force, arm, steel, tendons, frp, stresses)
