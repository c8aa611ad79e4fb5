"""The demands that are typed in `design`, and the moment at bonding that they imply."""

from collections.abc import Iterator
from typing import NamedTuple

from soffit.batches import greater, lesser
from soffit.codes.calculation import Line, step
from soffit.codes.code import Code
from soffit.design.demands import Demands, member_loads
from soffit.design.structure import HOGGING, SAGGING, Structure, direction
from soffit.design.typed_envelopes import Loading, Sizes, TypedEnvelopes, peak_of
from soffit.errors import Fault
from soffit.model.design import Design, Moments, Shears
from soffit.model.member import Member
from soffit.model.section import Section
from soffit.quantities import FORCE, MOMENT, Dimension
from soffit.specs import derived
from soffit.statics.envelope import gross_rigidities


class Demand(NamedTuple):
    """Magnitudes."""

    factored: float
    steps: tuple[Line, ...]
    service: tuple[float, float] | None  # dead and live, if both are known
    known: tuple[float, float]  # the same, with 0 for a part that is not


class Doubt(NamedTuple):
    """A demand that does not fit the rest of the document. A check that passes it proves nothing."""

    code: str
    fault: Fault


class TypedDemands:
    def __init__(self, code: type[Code], section: Section, design: Design, member: Member | None) -> None:
        self.structure = Structure(code, section, design, member)
        self.section, self.design, self.member = section, design, member
        self.sense = self._sense()
        self.code = self.structure.codes[self.sense]
        self.moments = self._demand(design.moments, "moments", code.symbols[0], MOMENT)
        self.shears = self._demand(design.shears, "shears", code.symbols[2], FORCE)

    def _sense(self) -> float:
        design, section = self.design, self.section
        if design.moments and design.moments.sense:
            return design.moments.sense
        if design.direction:
            return SAGGING if design.direction == "sagging" else HOGGING
        height = section.shape.height
        hogs = bool(section.frp) and all(frp.depth_in(height) < height / 2 for frp in section.frp)
        sense = HOGGING if hogs else SAGGING
        self.structure.codes[sense].assume("design.direction", direction(sense), "From where the FRP lies")
        return sense

    def _demand(
        self, given: Moments | Shears | None, name: str, symbol: str, dimension: Dimension
    ) -> Demand | None:
        if given is None or not (given.dead or given.live or given.factored):
            return None
        dead, live = known = abs(given.dead or 0), abs(given.live or 0)
        # Beside a factored value, a part that is left out is unknown, not zero.
        if not (given.dead or given.live) or (given.factored and None in (given.dead, given.live)):
            total = abs(given.factored or 0)
            return Demand(total, (step(symbol, "Factored demand, as given", total, dimension),), None, known)
        for part in ("dead", "live"):
            if getattr(given, part) is None:
                self.code.assume(f"design.{name}.{part}", 0.0, "None is given", dimension)
        steps = (step("D", "From dead load", dead, dimension), step("L", "From live load", live, dimension))
        if given.factored is not None:
            last = step(symbol, "Factored demand, as given", abs(given.factored), dimension)
        else:
            total, formula = self.code.combine(dead, live)
            last = step(symbol, "Factored demand", total, dimension, formula, self.code.combination)
        return Demand(last.value, (*steps, last), known, known)

    def doubts(self) -> Iterator[Doubt]:
        if self.member and self.moments and not self.along:
            message = "No load bends the member the way of `design.moments`: hogging moments are negative."
            yield Doubt("member-bends-otherwise", Fault(("design", "moments"), message))
        for name, given in (("moments", self.design.moments), ("shears", self.design.shears)):
            service = abs((given.dead or 0) + (given.live or 0)) if given else 0.0
            if given and given.factored and abs(given.factored) < (1 - 1e-9) * service:
                message = (
                    f"`design.{name}.factored` is less than `dead` and `live` together: correct one of them."
                )
                yield Doubt("factored-below-service", Fault(("design", name, "factored"), message))

    @derived
    def _loading(self) -> Loading:
        assert self.member
        section, member = self.section, self.member
        return Loading(member, gross_rigidities(section, member), member_loads(section, member))

    @derived
    def own(self) -> Demands | None:
        """The member's loads as they stand."""
        if self.member is None or not (self._loading.has_dead or self._loading.has_live):
            return None
        loading, typed = self._loading, self.moments.known[0] if self.moments else 0.0
        peak = loading.peaks(self.sense)[0] if loading.has_dead else 0.0
        # Dead load that is typed, but missing from the loads, still holds the member down.
        weight = greater(typed / peak, 1.0) if peak > 0 else 1.0
        return loading.as_they_stand(self.code.combinations(), self.section.moment_at_bonding, weight)

    @derived
    def envelopes(self) -> TypedEnvelopes | None:
        if self.member is None or self.moments is None or not any(self._loading.peaks(self.sense)):
            return None
        if not (self._loading.has_dead or self._loading.has_live):
            self.code.assume("member.loads", "uniform", "The member has no loads to shape its moment diagram")
        sizes = Sizes(self.moments.factored, *self.moments.known, self.moments.service is not None)
        return TypedEnvelopes(self._loading, self.sense, sizes, self.code.combinations())

    @derived
    def along(self) -> list[Demands]:
        """The envelopes that the typed demands may stand for, without their moments at bonding."""
        return self.envelopes.each if self.envelopes else []

    def implied_shear(self) -> Demands | None:
        """The envelope whose shear follows from the typed moments."""
        return self.along[0] if self.along else None

    def situations(self, preload: float) -> list[Demands]:
        """`along`, bonded under this moment at the peak, and with shears no less than the typed ones."""
        shear = self.shears.factored if self.shears else 0.0
        return self.envelopes.situations(preload, shear) if self.envelopes else []

    @property
    def preload_is_unknown(self) -> bool:
        """Whether the document has a factored moment, but nothing that tells what acts at bonding."""
        given = self.design.moments
        stated = (self.section.moment_at_bonding, self.design.strain_at_bonding)
        return bool(given and given.factored and given.dead is None) and stated == (None, None)

    @property
    def preload_is_assumed(self) -> bool:
        """Whether the dead moment stands in for a moment at bonding of which the document says nothing."""
        stated = (self.section.moment_at_bonding, self.design.strain_at_bonding, self._bonding_share)
        return stated == (None, None, None) and bool(self.moments and self.moments.known[0])

    @derived
    def _bonding_share(self) -> float | None:
        """Of the dead moment at its peak, if the stages of the member's loads tell."""
        if self.envelopes and self.member and any(load.acting_case == "dead" for load in self.member.loads):
            return self.envelopes.bonding_share
        return None

    def preloads(self, existing: float) -> tuple[float, ...]:
        """The moment at bonding of the critical section, or the least and the most that it can be."""
        if self.section.moment_at_bonding is not None:
            # One that acts the other way strains the face little.
            return (greater(self.sense * self.section.moment_at_bonding, 0.0),)
        if self.moments and self.preload_is_unknown:
            usual = self.code.combinations()[0]
            least = peak_of(self._loading.shapes.bonding, self.sense) if self.along else 0.0
            heaviest, _ = self.code.combine(1.0, 0.0)
            most = (self.moments.factored - usual.live * self.moments.known[1]) / heaviest
            return least, greater(lesser(most, existing), least)
        dead = self.moments.known[0] if self.moments else 0.0
        source = "The dead moment acts while the FRP is bonded" if dead else "No dead moment is given"
        if dead and self._bonding_share is not None:
            dead, source = (
                dead * self._bonding_share,
                "The share of the dead moment from self-weight and `before-bonding` loads",
            )
        if self.design.strain_at_bonding is None:
            self.code.assume("section.moment_at_bonding", self.sense * dead + 0.0, source, MOMENT)
        return (dead,)
