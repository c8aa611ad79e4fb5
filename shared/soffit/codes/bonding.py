"""The strain of the concrete when FRP is bonded to it, and how the design moment passes over its jump.

The strain is that of the uncracked section up to the cracking moment, and of the cracked one beyond it. Where
FRP debonds before the steel yields, more strain at bonding gives more strength; where the concrete crushes,
it gives less. So that the design moment does not jump with the strain, and never exceeds the code's:

- beyond Mcr, it rises from its value at Mcr by at most `steepest` times the moment at bonding. That is less
  than the factor on dead load, so more dead load cannot turn a failure into a pass;
- just below Mcr, it is at most that of a section which is already partly cracked.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from soffit.batches import by_case, greater
from soffit.codes.beam import Beam, Placed, Strip, Ultimate
from soffit.codes.calculation import Line, step
from soffit.codes.elastic import Cracked, cracked, service_plane
from soffit.codes.limit_state import Pull, Solver, Strength, rising_root
from soffit.codes.provisions import NEAR_CRACKING, Provision
from soffit.quantities import FLEXURAL_STIFFNESS, LENGTH, MOMENT, STRAIN, STRESS
from soffit.specs import kept

_STARTS_CRACKING = 0.8  # of Mcr


class BondingRule(NamedTuple):
    provision: Provision
    tensile_strength: Callable[[float], float]  # in bending, from the section's height
    cracking_formula: str
    always_cracked: bool  # unless it has tendons
    steepest: float


@dataclass(eq=False)
class Bonding:
    rule: BondingRule
    modulus: float

    def __post_init__(self) -> None:
        self._cracked: dict[Beam, Cracked] = {}
        self._cracking: dict[Beam, float] = {}
        self._at_cracking: dict[object, float] = {}

    def cracking_moment(self, beam: Beam) -> float:
        if beam not in self._cracking:
            height = beam.shape.height
            stress = self.rule.tensile_strength(height) + beam.precompression(height)
            self._cracking[beam] = greater(stress * beam.section_modulus, 0.0)
        return self._cracking[beam]

    def _cracks_at(self, beam: Beam) -> float:
        return 0.0 if self.rule.always_cracked and not beam.tendons else self.cracking_moment(beam)

    def _stiffness(self, beam: Beam, is_cracked: bool) -> tuple[float, float]:
        """The neutral axis and the rigidity, without FRP."""
        if not (is_cracked and beam.is_reinforced):
            return beam.shape.centroid, self.modulus * beam.shape.inertia
        if beam not in self._cracked:
            self._cracked[beam] = cracked(beam, (), self.modulus)
        return self._cracked[beam][:2]

    def _strain(self, beam: Beam, depth: float, moment: float, is_cracked: bool) -> float:
        if beam.tendons and is_cracked:
            return service_plane(beam, (), self.modulus, moment).at(depth)
        axis, rigidity = self._stiffness(beam, is_cracked)
        strain = max(moment * (depth - axis) / rigidity, 0.0)
        return strain - beam.precompression(depth) / self.modulus if beam.tendons else strain

    def strain(self, beam: Beam, layer: Placed) -> float:
        """εbi."""
        if layer.strain_at_bonding is not None:
            return greater(layer.strain_at_bonding, 0.0)
        return self._strain_under(beam, layer.depth, layer.moment_at_bonding)

    @by_case
    def _strain_under(self, beam: Beam, depth: float, moment: float) -> float:
        moment = max(moment, 0.0)
        return self._strain(beam, depth, moment, moment >= self._cracks_at(beam))

    def steps(self, beam: Beam, layer: Placed) -> Iterator[Line]:
        strain, rule = self.strain(beam, layer), self.rule
        if layer.strain_at_bonding is not None:
            yield step("εbi", "Strain at bonding, as given", strain, STRAIN)
            return
        moment, cracking = greater(layer.moment_at_bonding, 0.0), self._cracks_at(beam)
        state, formula = "cracked" if moment >= cracking else "uncracked", "M0 (df − x0) / (Ec I0)"
        yield step("M0", "Moment at bonding", moment, MOMENT)
        if cracking:
            prestress = " + (P / A + P e / W) W" if beam.tendons else ""
            yield step(
                "Mcr", "Cracking moment", cracking, MOMENT, rule.cracking_formula + prestress, rule.provision
            )
        if beam.tendons and state == "cracked":
            formula = "from the cracked section in equilibrium with M0 and the prestress"
        else:
            axis, rigidity = self._stiffness(beam, state == "cracked")
            yield step("x0", f"Neutral axis, {state} and without FRP", axis, LENGTH)
            yield step("Ec I0", f"Rigidity, {state} and without FRP", rigidity, FLEXURAL_STIFFNESS)
            if beam.tendons:
                stress, source = beam.precompression(layer.depth), "P / A + P e (df − x0) / I0"
                yield step("σcp", "Compression by the prestress, beside the FRP", stress, STRESS, source)
                formula += " − σcp / Ec"
        yield step("εbi", "Strain at bonding", strain, STRAIN, formula, rule.provision)

    @by_case
    @kept
    def design_state(
        self, beam: Beam, frp: tuple[Pull, ...], moment: float, solve: Solver
    ) -> tuple[Strength, list[float]]:
        """The state that `solve` gives for FRP that is bonded under this moment, or near the cracking moment
        a weaker one. With it comes each strip's strain at bonding, as it is counted."""
        state, own = solve(beam, frp), [each[-1] for each in frp]
        if moment <= 0 or not (cracking := self._cracks_at(beam)) or moment <= _STARTS_CRACKING * cracking:
            return state, own

        def between(others: Sequence[float], share: float) -> tuple[Strength, list[float]]:
            """With this share of each strip's own strain at bonding, and the rest of another."""
            strains = [other + share * (strain - other) for strain, other in zip(own, others, strict=True)]
            return solve(beam, list(map(_bonded_at, frp, strains))), strains

        def allowed(found: Strength) -> float:
            return found.moment / found.reserve

        if moment < cracking:
            opened = [self._strain(beam, depth, moment, True) for _, depth, *_ in frp]
            other = between(opened, (1 - moment / cracking) / (1 - _STARTS_CRACKING))
        else:
            closed = [self._strain(beam, depth, cracking, False) for _, depth, *_ in frp]
            key = beam, tuple(map(_bonded_at, frp, closed))
            if (before := self._at_cracking.get(key)) is None:
                before = self._at_cracking[key] = allowed(solve(*key))
            most, full = before + self.rule.steepest * (moment - cracking), allowed(state)
            if full <= most:
                return state, own
            share = (most - before) / (full - before)
            if share > 1e-6:
                share = rising_root(
                    lambda s: allowed(between(closed, s)[0]) - most, 0.0, 1.0, share, full - before
                )
            other = between(closed, share)
        return other if other[0].moment < state.moment else (state, own)


def _bonded_at(pull: Pull, strain: float) -> Pull:
    return *pull[:-1], strain


def counted_steps(strips: Sequence[Strip], state: Ultimate) -> Iterator[Line]:
    """The steps of a state whose strips may count with another strain at bonding than their own."""
    if any(counted.bonding != own.bonding for counted, own in zip(state.strips, strips, strict=True)):
        meaning = "Strain at bonding that is counted"
        rule = "between that of the uncracked and cracked section"
        for strip in state.strips:
            yield step("εbi", meaning, strip.bonding, STRAIN, rule, NEAR_CRACKING, strip.position)
    yield from state.steps
