"""The questions that each code answers about one section, and the few answers that both give alike."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import ClassVar, NamedTuple, Self

from soffit.batches import key_of, may_exceed
from soffit.codes.beam import Beam, Placed, Plane, Steel, Strip, Ultimate
from soffit.codes.bonding import Bonding, counted_steps
from soffit.codes.calculation import Line, Sheet, step, times
from soffit.codes.fire import heated_section, heated_stirrups
from soffit.codes.grooves import GrooveRules
from soffit.codes.limit_state import Solver, Strength, pulls
from soffit.codes.provisions import Provision
from soffit.codes.remedies import flexure_remedy, shear_remedy
from soffit.codes.settings import Assumed, Settings
from soffit.codes.tendons import strands
from soffit.errors import InputError, SolveError
from soffit.model.design import Design, Factors
from soffit.model.frp import Frp
from soffit.model.scope import Unused
from soffit.model.section import Section
from soffit.model.shapes import Shape
from soffit.model.situations import Fire
from soffit.model.steel import Stirrups
from soffit.model.wraps import Wrap
from soffit.quantities import FORCE
from soffit.results import Deferred
from soffit.sections.mirror import mirrored_shape
from soffit.specs import derived, kept

_NO_STRENGTH = Ultimate(
    0.0, Plane(0.0, 1e-9), "concrete-crushing", 1.0, 0.0, 0.0, (step("M", "No steel is there", 0.0),)
)
_IN_FIRE = {"phi_flexure": 1.0, "phi_shear": 1.0, "gamma_concrete": 1.0, "gamma_steel": 1.0}


class Combination(NamedTuple):
    """Factors on dead and live load."""

    dead: float
    live: float

    @property
    def name(self) -> str:
        dead, live = times(round(self.dead, 2), "D"), times(round(self.live, 2), "L")
        return f"{dead} + {live}" if self.live else dead


class ShearStrength(NamedTuple):
    provision: Provision
    steps: Sequence[Line]
    last: Line  # of those steps: the capacity
    existing: float  # the design strength without the wrap
    without_frp: Line  # what the strengthening limit compares with
    crushing: Line | None  # the most at the face of a support, if the code limits that

    @property
    def capacity(self) -> float:
        return self.last.value


class Anchorage(NamedTuple):
    """Within `length` of an end of the FRP, the moment may not exceed `moment`."""

    length: float
    moment: float
    symbol: str  # of that moment
    provision: Provision
    steps: Sequence[Line]


class Code(Settings, ABC):
    """One code applied to one unstrengthened section, bent one way. Any FRP can then be tried on it."""

    name: ClassVar[str]
    unread: ClassVar[tuple[Unused, ...]]
    unread_at_a_section: ClassVar[tuple[Unused, ...]] = ()  # but read for a member's deflection
    references: ClassVar[tuple[str, ...]]
    # The symbols of the factored moment, the design moment and the factored shear.
    symbols: ClassVar[tuple[str, str, str]]
    combination: ClassVar[Provision]
    flexure: ClassVar[Provision]
    groove_rules: ClassVar[GrooveRules]
    service_checks: ClassVar[tuple[str, ...]]
    never_checked: ClassVar[dict[str, str]] = {}  # what another code checks in service, with the reason
    limits_bare_stresses: ClassVar[bool] = True  # whether those hold without FRP or tendons too
    favourable_dead: ClassVar[float]  # the factor on dead load where it relieves
    warns_by_shear: ClassVar[bool] = True  # whether `shear_strength` reads its demand

    def __init__(
        self, section: Section, design: Design, sense: float, assumed: Assumed | None = None
    ) -> None:
        """`sense` is 1 for sagging and -1 for hogging. The codes of both senses may share `assumed`."""
        super().__init__(section, design, assumed)
        self.sense = sense
        self._fire: Fire | None = None
        self._beams: dict[object, Beam] = {}
        self._existing: dict[Beam, Ultimate] = {}
        self._without_frp: dict[Beam, tuple[Line, ...]] = {}

    def beam(
        self,
        shape: Shape,
        bars: Iterable[int],
        stirrups: Stirrups | None,
        tendons: Iterable[tuple[int, float]] = (),
    ) -> Beam:
        """The section with this upright outline. Bars and tendons go by index, tendons with their depth."""
        key = key_of((shape, present := tuple(bars), stirrups, stressed := tuple(tendons)))
        if (found := self._beams.get(key)) is None:
            section, layers = self.section, [(i, self.section.bars[i]) for i in present]
            steel = [Steel(i, b, self._turn(b.depth, shape), section.bar_area(b, shape)) for i, b in layers]
            if self._fire and stirrups:
                stirrups = heated_stirrups(stirrups, self._fire)
            found = Beam(
                shape if self.sense > 0 else self._mirrored(shape),
                tuple(steel),
                shape,
                stirrups,
                section.cover,
            )
            if stressed:
                placed = [(i, section.tendons[i], self._turn(depth, shape)) for i, depth in stressed]
                found = replace(found, tendons=strands(found, placed, self.modulus))
            self._beams[key] = found
        return found

    @kept
    def _mirrored(self, shape: Shape) -> Shape:
        return mirrored_shape(shape)

    def _turn(self, depth: float, shape: Shape) -> float:
        return depth if self.sense > 0 else shape.height - depth

    def depth_of(self, frp: Frp, shape: Shape) -> float:
        """From the compressed face of this upright outline."""
        return self._turn(frp.depth_in(shape.height), shape)

    def in_tension(self, frp: Frp, shape: Shape) -> bool:
        return self.depth_of(frp, shape) > shape.height / 2

    def heated(self) -> Self:
        """This code in the design's fire: with the heated strengths, and with no factor that reduces them."""
        fire, factors = self.design.fire, replace(self.design.factors or Factors(), **_IN_FIRE)
        assert fire
        design = replace(self.design, factors=factors, concrete_shear=None, stirrup_shear=None)
        hot = type(self)(heated_section(self.section, fire), design, self.sense)
        hot._fire = fire
        return hot

    def fire_combination(self) -> tuple[Combination, Provision]:
        (usual, provision), fire = self._fire_combination(), self.design.fire
        if fire is None:
            return usual, provision
        for name, value in zip(usual._fields, usual, strict=True):
            if getattr(fire, name) is None:
                self.assume(f"design.fire.{name}", value, provision.clause)
        return Combination(fire.dead or usual.dead, usual.live if fire.live is None else fire.live), provision

    def cracking_moment(self, beam: Beam) -> float:
        return self.bonding.cracking_moment(beam)

    def ultimate(self, beam: Beam, strips: Sequence[Strip]) -> Ultimate:
        """The design state."""
        if not beam.is_reinforced:
            return _NO_STRENGTH
        is_loaded = strips and strips[0].placed.strain_at_bonding is None
        moment = strips[0].placed.moment_at_bonding if is_loaded else 0.0
        strength, strains = self.bonding.design_state(beam, pulls(strips), moment, self._solver)
        pairs = list(zip(strips, strains, strict=True))
        if not any(may_exceed(abs(strip.bonding - strain), 0.0) for strip, strain in pairs):
            return self._ultimate(beam, strips, strength)
        state = self._ultimate(beam, [strip._replace(bonding=strain) for strip, strain in pairs], strength)
        return state._replace(steps=Deferred(counted_steps, strips, state))

    def existing(self, beam: Beam) -> Ultimate:
        if beam not in self._existing:
            self._existing[beam] = self.ultimate(beam, ())
        return self._existing[beam]

    def moment_without_frp(self, beam: Beam) -> tuple[Line, ...]:
        """The steps that end in the capacity that the strengthening limit compares with."""
        if beam not in self._without_frp:
            self._without_frp[beam] = self._moment_without_frp(beam)
        return self._without_frp[beam]

    def check_limit(
        self, sheet: Sheet, name: str, service: tuple[float, float], steps: Sequence[Line]
    ) -> None:
        """The member must stand if the FRP is lost. The steps end in its capacity then."""
        (dead, live), (on_dead, on_live, provision) = service, self.limit_factors()
        if dead < 0:
            on_dead = min(on_dead, self.favourable_dead)
        capacity, combination = steps[-1], f"{times(on_dead, 'D')} + {times(on_live, 'L')}"
        dimension = capacity.dimension
        loads = step("D", "From dead load", dead, dimension), step("L", "From live load", live, dimension)
        sheet.check(
            name,
            Provision("Strengthening limit in shear", *provision[1:]) if dimension is FORCE else provision,
            f"{combination} ≤ {capacity.symbol}",
            on_dead * dead + on_live * live,
            capacity.value,
            dimension,
            "The member would not stand if the FRP were lost, so no FRP will do: "
            "lower the loads, or strengthen it by other means.",
            (*loads, *steps),
            combination=combination,
        )

    def flexure_remedy(self, beam: Beam, strips: Sequence[Strip]) -> str:
        """What would raise the design moment. Each change is tried, so ask only for a failure."""
        trial = type(self)(self.section, self.design, self.sense)  # so that its defaults are not recorded

        def moment(layers: Sequence[Placed]) -> float:
            try:
                return trial.ultimate(beam, [trial.strip(Sheet(), beam, layer) for layer in layers]).moment
            except (InputError, SolveError):
                return 0.0  # The change is at fault, and not the document.

        return flexure_remedy(beam, [strip.placed for strip in strips], moment)

    def shear_remedy(self, beam: Beam, wrap: Wrap | None, path: str) -> str:
        """What would raise the shear strength. Each change is tried, so ask only for a failure."""

        def strength(design: Design, tried: Wrap | None) -> float:
            trial = type(self)(self.section, design, self.sense)
            return trial.shear_strength(Sheet(), beam, tried, path, 0.0).capacity

        return shear_remedy(self.design, wrap, path, strength)

    @kept
    def web(self, beam: Beam, wrap: Wrap | None, path: str) -> tuple[ShearStrength, Sheet]:
        """The shear strength, and what is to be said of it under no demand."""
        return self.shear_strength(sheet := Sheet(), beam, wrap, path, 0.0), sheet

    def check_web(
        self, sheet: Sheet, beam: Beam, wrap: Wrap | None, path: str, demand: float
    ) -> ShearStrength:
        if self.warns_by_shear:
            return self.shear_strength(sheet, beam, wrap, path, demand)
        strength, said = self.web(beam, wrap, path)
        sheet.take(said)
        return strength

    def shift(self, beam: Beam, shear: float) -> float:
        """How far the moment diagram is moved towards the ends of the FRP."""
        steps = self.shift_steps(beam, shear)
        return steps[-1].value if steps else 0.0

    def shift_steps(self, beam: Beam, shear: float, /) -> tuple[Line, ...]:
        """The steps that end in the shift under this factored shear; none if the code has none."""
        return ()

    @derived
    def _solver(self) -> Solver:
        return self._make_solver()

    @derived
    def modulus(self) -> float:
        """Of the concrete."""
        return self.concrete_modulus(*self._usual_modulus())

    @derived
    def bonding(self) -> Bonding:
        return self._bonding()

    @abstractmethod
    def _usual_modulus(self) -> tuple[float, str]: ...

    @abstractmethod
    def _bonding(self) -> Bonding: ...

    @abstractmethod
    def _fire_combination(self) -> tuple[Combination, Provision]: ...

    @abstractmethod
    def _make_solver(self) -> Solver:
        """A `partial` of a pure function, so that a batch can call it for each case."""

    @abstractmethod
    def _ultimate(self, beam: Beam, strips: Sequence[Strip], strength: Strength) -> Ultimate: ...

    @abstractmethod
    def _moment_without_frp(self, beam: Beam) -> tuple[Line, ...]: ...

    @abstractmethod
    def combinations(self) -> tuple[Combination, ...]:
        """Those for strength, the usual one first."""

    @abstractmethod
    def combine(self, dead: float, live: float) -> tuple[float, str]:
        """The factored demand and its formula."""

    @abstractmethod
    def limit_factors(self) -> tuple[float, float, Provision]:
        """Factors on dead and live load for the member that has lost its FRP."""

    @abstractmethod
    def materials(self, sheet: Sheet) -> tuple[Line, ...]:
        """The concrete's design values. What must be said of the concrete and tendons goes on the sheet."""

    @abstractmethod
    def strip(self, sheet: Sheet, beam: Beam, layer: Placed) -> Strip:
        """A layer with its strain at bonding and its limit."""

    @abstractmethod
    def check_ductility(self, sheet: Sheet, beam: Beam, state: Ultimate, demand: float) -> None: ...

    @abstractmethod
    def check_service(
        self, sheet: Sheet, beam: Beam, strips: Sequence[Strip], dead: float, live: float
    ) -> None: ...

    @abstractmethod
    def anchorage(self, beam: Beam, layer: Strip, /) -> Anchorage | None:
        """What the ends of a layer need; None where anchors take the place of bond."""

    @abstractmethod
    def check_end_shear(self, sheet: Sheet, beam: Beam, strip: Strip, demand: float) -> None: ...

    @abstractmethod
    def shear_strength(
        self, sheet: Sheet, beam: Beam, wrap: Wrap | None, path: str, demand: float
    ) -> ShearStrength:
        """A wrap's own checks go on the sheet. `path` is its field; the factored `demand` only warns."""
