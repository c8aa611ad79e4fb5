"""What typed demands come to along a member. Nothing here depends on what the member can carry.

The member's loads give the shape of the envelope, with the live load in its worst pattern, and it is scaled
until it peaks at the typed moment. The member must also carry those loads at the size at which they stand.
"""

from collections.abc import Sequence
from functools import reduce
from typing import Any, NamedTuple

import numpy as np

from soffit.batches import by_case, greater, greatest, may_exceed, pick
from soffit.codes.code import Combination
from soffit.design.demands import Demands, with_moment_at_bonding
from soffit.model.loads import DistributedLoad, MovingLoad
from soffit.model.member import Member
from soffit.results import Column
from soffit.specs import derived, kept
from soffit.statics.envelope import Effect, Envelope, Loads, envelope
from soffit.statics.frame import Frame, Rigidity
from soffit.statics.stations import SAME_MOMENT, Diagram, most

Combinations = tuple[Combination, ...]


class Sizes(NamedTuple):
    """Of the typed moments."""

    factored: float
    dead: float
    live: float
    are_known: bool  # both dead and live; a part that is not is 0


class Loading:
    """A member's own loads."""

    def __init__(self, member: Member, rigidities: tuple[Rigidity, ...], loads: Loads) -> None:
        dead, live, at_bonding = loads
        self.has_dead, self.has_live = bool(dead), bool(live)
        if not dead and not live:
            dead = [DistributedLoad(intensity=1.0)]
        # Where the member has no dead or no live load, the other gives that shape too.
        standing = [load for load in live if not isinstance(load, MovingLoad)]
        loads = Loads(dead or standing, live or dead, at_bonding)
        shapes = by_case(envelope)(Frame(member, rigidities), member, loads)
        self.shapes = shapes._replace(at=np.asarray(shapes.at))  # The cases of a batch share their stations.

    @kept
    def peaks(self, sense: float) -> tuple[float, float]:
        """Of the dead and the live shape."""
        return _peaks(self.shapes, sense)

    def as_they_stand(self, combinations: Combinations, at_bonding: float | None, weight: float) -> Demands:
        """The dead load holds the member down `weight` times as much as its loads do."""
        found = self.shapes.scaled(float(self.has_dead), float(self.has_live))
        reaction = found.reaction._replace(dead=found.reaction.dead * weight)
        found = found._replace(bonding=self.shapes.bonding, reaction=reaction)
        return Demands(with_moment_at_bonding(found, at_bonding), combinations)

    def both_shapes(self, sense: float) -> Envelope:
        dead, live = self.peaks(sense)
        return self.shapes if dead and live else _with_one_shape(self.shapes, sense, from_dead=bool(dead))


class TypedEnvelopes:
    """The envelopes that typed moments may stand for. Some load must bend the member their way."""

    def __init__(self, loading: Loading, sense: float, moments: Sizes, combinations: Combinations) -> None:
        self._loading, self._sense, self._factored = loading, sense, moments.factored
        self._combinations = combinations
        shapes, (dead_peak, live_peak) = loading.both_shapes(sense), loading.peaks(sense)
        own = dead_peak if loading.has_dead else 0.0
        dead_peak, live_peak = dead_peak or live_peak, live_peak or dead_peak
        self.each: list[Demands] = []  # without their moments at bonding
        if moments.dead + moments.live:
            found = shapes.scaled(moments.dead / dead_peak, moments.live / live_peak)
            self.each.append(self._scaled(found, (moments.dead, moments.live)))
        if not moments.are_known:
            # The factored moment may all be dead, or all that the member's own dead load leaves may be live.
            rest = greater(moments.factored - combinations[0].dead * own, 0.0) / combinations[0].live
            self.each.insert(0, self._scaled(shapes.scaled(own / dead_peak, rest / live_peak), None))
            self.each.append(self._scaled(shapes.scaled(1 / dead_peak, 0.0), None))

    def _combined(self, dead: float, live: float) -> float:
        return greatest([each.dead * dead + each.live * live for each in self._combinations])

    def _scaled(self, found: Envelope, parts: tuple[float, float] | None) -> Demands:
        peak = most(Demands(found, self._combinations).factored("moment", self._sense))
        if peak <= 0:
            # The dead load's peak lies where the live load relieves it.
            peak = self._combined(*_peaks(found, self._sense))
        if parts:
            # The two peaks were typed for one section, though they may lie apart.
            size = self._combined(*parts)
            found, peak = found.scaled(size / peak, size / peak), size
        ratio = self._factored / peak
        combinations = tuple([Combination(ratio * dead, ratio * live) for dead, live in self._combinations])
        return Demands(found, combinations, in_service=parts is not None)

    @derived
    def are_exceeded(self) -> bool:
        """By the member's loads, without any prestress."""
        return exceeds(self._loading.as_they_stand(self._combinations, None, 1.0), self.each, self._sense)

    @kept
    def situations(self, preload: float, shear: float) -> list[Demands]:
        """Bonded under this moment at the peak, and with shears that peak at no less than this."""
        found = []
        for demands in self.each:
            shapes, peak = demands.envelope, most(demands.shear.values)
            # The unscaled shape gives the very same preloads under any live load, and so the same states.
            dead = self._loading.both_shapes(self._sense).moment.dead
            shape = dead if shapes.moment.dead.any() else shapes.moment.dead
            shapes = with_moment_at_bonding(shapes._replace(bonding=shape), self._sense * preload)
            if 1e-9 * shear < peak and may_exceed(shear, peak):
                ratio = greater(shear / peak, 1.0)
                shapes = shapes._replace(shear=shapes.shear.scaled(ratio, ratio))
            found.append(demands.with_same_moments(shapes))
        return found

    @derived
    def bonding_share(self) -> float | None:
        """Of the dead moment at its peak, that which acts before bonding."""
        shapes, row = self._loading.shapes, self.each[0].moments[self._sense].values.argmax()
        dead, before = self._sense * pick(shapes.moment.dead, row), self._sense * pick(shapes.bonding, row)
        return greater(before / dead, 0.0) if dead > SAME_MOMENT * most(np.abs(shapes.moment.dead)) else None

    @derived
    def highest(self) -> tuple[float, float, float]:
        """The first and the last station of the greatest moment, and the least moment that counts as it."""
        return _highest(self.each[0].moments[self._sense])


@by_case
def _highest(diagram: Diagram) -> tuple[float, float, float]:
    least = (1 - SAME_MOMENT) * most(diagram.values)
    high = diagram.at[diagram.values >= least]
    return high.item(0), high.item(-1), least


def exceeds(own: Demands, typed: Sequence[Demands], sense: float) -> bool:
    """Whether the member's own loads ask for anything that the typed demands do not."""
    served = [each.service("moment", sense) for each in typed if each.in_service]
    dead, live = own.service("moment", sense)
    pairs = (
        (own.moments[sense].values, [each.moments[sense].values for each in typed]),
        (dead, [part for part, _ in served]),
        (dead + live, [part + other for part, other in served]),
    )
    zero: Any = 0.0
    excess = [most(mine - (reduce(np.maximum, theirs, zero) * 1.0001 + own.noise)) for mine, theirs in pairs]
    return greatest(excess) > 0


def peak_of(moments: Column, sense: float) -> float:
    found = most(sense * moments)
    return found if found > SAME_MOMENT * most(np.abs(moments)) else 0.0


def _peaks(found: Envelope, sense: float) -> tuple[float, float]:
    live, spread = most(found.moment.parts(sense)[1]), most(found.moment.live_max - found.moment.live_min)
    return peak_of(found.moment.dead, sense), live if live > SAME_MOMENT * spread else 0.0


def _with_one_shape(shapes: Envelope, sense: float, from_dead: bool) -> Envelope:
    """Only one kind of load bends the member this way, so the other follows it."""

    def alike(effect: Effect) -> Effect:
        if from_dead:
            dead = effect.dead
            return Effect(dead, np.maximum(dead, 0.0), np.minimum(dead, 0.0), dead[:, None][:, :0], ())
        if effect is shapes.moment:
            return effect._replace(dead=sense * effect.parts(sense)[1])
        return effect._replace(
            dead=np.where(effect.live_max > -effect.live_min, effect.live_max, effect.live_min)
        )

    bays = () if from_dead else shapes.bays
    return shapes._replace(
        moment=alike(shapes.moment),
        shear=alike(shapes.shear),
        reaction=alike(shapes.reaction),
        bays=bays,
    )
