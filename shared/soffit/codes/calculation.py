"""The calculation sheet that a check fills in as it goes."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, NamedTuple, get_args

from soffit.batches import by_case, may_exceed, plain
from soffit.codes.provisions import Provision, Sourcing
from soffit.codes.results import MOST_UTILISATION, Check, Step
from soffit.model.design import Direction
from soffit.quantities import NUMBER, Dimension
from soffit.results import Caution, Severity
from soffit.specs import derived

# A demand that equals its capacity must pass in any units, whatever their rounding.
_ROUNDING = 1e-9
_OUTCOME = ("name", "demand", "capacity", "utilisation", "passes", "dimension")
_BEST_FIRST = get_args(Sourcing)


class Line(NamedTuple):
    """A step of the calculation. Few are ever reported, and only those become a `Step`."""

    symbol: str
    meaning: str
    value: float
    dimension: Dimension = NUMBER
    formula: str | None = None
    provision: Provision | None = None
    layer: int | None = None

    @property
    def clause(self) -> str | None:
        return self.provision.clause if self.provision else None

    @property
    def sourcing(self) -> Sourcing | None:
        return self.provision.sourcing if self.provision else None

    def step(self) -> Step:
        return Step(
            symbol=self.symbol,
            meaning=self.meaning,
            value=plain(self.value),
            dimension=self.dimension,
            formula=self.formula,
            clause=self.clause,
            sourcing=self.sourcing,
            layer=self.layer,
            provision=self.provision,
        )


step = Line
# One that takes trials to find is given as a function, which is called only if it is reported.
Remedy = str | Callable[[], str]


class Finding(NamedTuple):
    """A check as it is made. Its steps may be `Deferred`: they are worded when they are first read."""

    name: str
    title: str
    provision: Provision
    formula: str
    demand: float
    capacity: float
    utilisation: float
    remedy: Remedy  # if it fails
    layer: int | None
    steps: Sequence[Line]
    dimension: Dimension
    rests_on: Sequence[Line] = ()
    advisory: bool = False  # it is met, and never governs
    x: float | None = None
    direction: Direction | None = None
    combination: str | None = None
    pattern: str | None = None
    locate: Callable[["Finding"], "Finding"] | None = None  # fills in the four above, if that is still to do

    @property
    def passes(self) -> bool:
        return self.utilisation <= 1

    def located(self) -> "Finding":
        return self.locate(self) if self.locate else self

    def worded_remedy(self) -> str | None:
        if self.passes:
            return None
        return self.remedy() if callable(self.remedy) else self.remedy

    @property
    def clause(self) -> str:
        return self.provision.clause

    @property
    def provisions(self) -> tuple[Provision, ...]:
        """Its own, then those of its steps and of the earlier steps that it rests on."""
        others = [line.provision for line in (*self.steps, *self.rests_on) if line.provision]
        return tuple(dict.fromkeys((self.provision, *others)))

    @property
    def sourcing(self) -> Sourcing:
        own = self.provision.sourcing
        return own if own == _BEST_FIRST[-1] else _weakest(self.provisions)

    def check(self) -> Check:
        provisions, located = self.provisions, self.located()
        return Check(
            name=self.name,
            title=self.title,
            clause=self.clause,
            sourcing=_weakest(provisions),
            formula=self.formula,
            demand=self.demand,
            capacity=self.capacity,
            utilisation=self.utilisation,
            passes=self.passes,
            remedy=self.worded_remedy(),
            layer=self.layer,
            steps=tuple([line.step() for line in self.steps]),
            dimension=self.dimension,
            x=located.x,
            direction=located.direction,
            combination=located.combination,
            pattern=located.pattern,
            provisions=provisions,
        )


class CheckOnDemand:
    """Stands in for a finding's `Check`, which is worded only if more than its outcome is read."""

    def __init__(self, finding: Finding) -> None:
        self._finding = finding

    @derived
    def _check(self) -> Check:
        return self._finding.check()

    def __getattr__(self, name: str) -> Any:
        return getattr(self._finding if name in _OUTCOME else self._check, name)


def _weakest(provisions: Iterable[Provision]) -> Sourcing:
    return max([provision.sourcing for provision in provisions], key=_BEST_FIRST.index)


def times(factor: float, symbol: str) -> str:
    """A term of a formula."""
    return symbol if factor == 1 else f"{factor:g} {symbol}"


def utilisation(demand: float, capacity: float) -> float:
    if demand <= 0:
        return 0.0
    return demand / capacity if demand < MOST_UTILISATION * capacity else MOST_UTILISATION


@by_case
def _without_rounding(used: float) -> float:
    return 1.0 if 1 < used <= 1 + _ROUNDING else used


class Sheet:
    def __init__(self, checks: Iterable[Finding] = ()) -> None:
        self.checks = list(checks)
        self.warnings: dict[Caution, None] = {}
        self.unchecked: dict[str, str] = {}

    def take(self, other: "Sheet") -> None:
        """Add all that is on another sheet. The substrate is checked only once."""
        for check in other.checks:
            if check.name != "substrate" or not self.has("substrate"):
                self.checks.append(check)
        self.warnings |= other.warnings
        self.skip_each(other.unchecked)

    def check(
        self,
        name: str,
        provision: Provision,
        formula: str,
        demand: float,
        capacity: float,
        dimension: Dimension,
        remedy: Remedy,
        steps: Sequence[Line] = (),
        layer: int | None = None,
        rests_on: Sequence[Line] = (),
        advisory: bool = False,
        combination: str | None = None,
    ) -> None:
        demand, capacity = 0.0 if demand < 0 else plain(demand), 0.0 if capacity < 0 else plain(capacity)
        used = utilisation(demand, capacity)
        self.checks.append(
            Finding(
                name,
                provision.title,
                provision,
                formula,
                demand,
                capacity,
                _without_rounding(used) if may_exceed(used, 1) else used,
                remedy,
                layer,
                steps,
                dimension,
                rests_on,
                advisory,
                None,
                None,
                combination,
            )
        )

    def check_detail(
        self,
        name: str,
        provision: Provision,
        formula: str,
        least: float,
        given: float,
        dimension: Dimension,
        remedy: Remedy,
        steps: Sequence[Line],
    ) -> None:
        """A condition that is met or not, whatever the load. It governs only if it fails."""
        met = least <= given * (1 + _ROUNDING)
        self.check(name, provision, formula, least, given, dimension, remedy, steps, advisory=met)

    def has(self, name: str) -> bool:
        return name in [check.name for check in self.checks]

    def warn(self, code: str, message: str, severity: Severity = "caution") -> None:
        """A critical warning rules out a pass."""
        self.warnings[Caution(code, message, severity)] = None

    def skip_each(self, reasons: Mapping[str, str]) -> None:
        for name, reason in reasons.items():
            self.unchecked.setdefault(name, reason)

    def skip(self, reason: str, *names: str) -> None:
        for name in names:
            self.unchecked.setdefault(name, reason)
