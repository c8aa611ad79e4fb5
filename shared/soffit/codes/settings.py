"""The values that a code reads from the document, and a record of the defaults that it fills in."""

from collections.abc import Iterable, Sequence
from itertools import chain

from soffit.batches import key_of
from soffit.codes.provisions import Provision
from soffit.model.defaults import left_at_default
from soffit.model.design import Design
from soffit.model.section import Section
from soffit.quantities import NUMBER, STRESS, UNIT_WEIGHT, Dimension
from soffit.results import Assumption, Deferred
from soffit.specs import derived

# ACI 318-19, Table 19.2.4.1(a): λ = 0.0075 wc, with wc in lb/ft³.
_WEIGHT_PER_LAMBDA = UNIT_WEIGHT.us.size / 0.0075

# The defaults, as often as they were used.
Assumed = list[Sequence[Assumption]]


def _each_once(assumed: Assumed) -> Iterable[Assumption]:
    return dict.fromkeys(chain.from_iterable(assumed))


class Settings:
    def __init__(self, section: Section, design: Design, assumed: Assumed | None = None) -> None:
        self.section, self.design = section, design
        self.assumed = [] if assumed is None else assumed
        self.fck = section.concrete.characteristic_strength
        self.exposure = design.exposure or "aggressive"
        self._factors: dict[object, float] = {}

    def assumptions(self) -> Sequence[Assumption]:
        """The defaults that were filled in so far."""
        return Deferred(_each_once, self.assumed.copy())

    def assume(self, path: str, value: float | str, source: str, dimension: Dimension = NUMBER) -> None:
        self.assumed.append((Assumption(path, value, source, dimension),))

    def assume_defaults(self, part: object, path: str, *names: str) -> None:
        """Record those of a part's fields that are left at their defaults."""
        self.assumed.append(Deferred(left_at_default, part, path, *names))

    def setting(self, name: str, default: float, source: str, dimension: Dimension = NUMBER) -> float:
        """A field of `design`, or its default, which is then recorded."""
        given: float | None = getattr(self.design, name)
        if given is None:
            self.assume(f"design.{name}", default, source, dimension)
        return default if given is None else given

    def factor(self, name: str, default: float, provision: Provision, use: str | None = None) -> float:
        """The user's factor, or the code's, which is then recorded with the `use` that has this default."""
        if (found := self._factors.get(key := (name, key_of(default)))) is None:
            if (found := self.own_factor(name)) is None:
                source = f"For {use}: {provision.clause}" if use else provision.clause
                self.assume(f"design.factors.{name}", found := default, source)
            self._factors[key] = found
        return found

    def own_factor(self, name: str) -> float | None:
        return getattr(self.design.factors, name) if self.design.factors else None

    def sustained_share(self) -> float:
        """The share of the live load in the quasi-permanent combination."""
        return self.setting("sustained_share", 0.3, "EN 1990, Table A1.1: homes and offices")

    def concrete_modulus(self, default: float, source: str) -> float:
        if self.section.concrete.E is None:
            self.assume("section.concrete.E", default, source, STRESS)
        return self.section.concrete.E or default

    @derived
    def light_weight(self) -> float | None:
        """The unit weight of lightweight concrete: as given, or else the one that its λ implies."""
        concrete = self.section.concrete
        weights = (concrete.unit_weight, (concrete.lightweight_factor or 1.0) * _WEIGHT_PER_LAMBDA)
        return next((weight for weight in weights if weight < _WEIGHT_PER_LAMBDA), None)
