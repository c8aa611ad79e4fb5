"""What an analysis does not read. Each field is used, or the answer says that it was not, or it is refused.

An analysis declares a `Scope` and puts what `review` returns among its warnings. A path names a field
without indices, such as `section.frp.groove`, and applies once the field is given another value than its
default. `member.loads.type=moving` applies to that value alone.
"""

from collections.abc import Callable
from dataclasses import fields, is_dataclass
from functools import cache
from typing import Any, NamedTuple

from soffit.errors import Fault, InputError, Path
from soffit.model.advice import advice
from soffit.model.buildability import unbuildable
from soffit.model.design import Design
from soffit.model.member import Member
from soffit.model.section import Section
from soffit.results import Caution, Severity
from soffit.specs import described_fields

NOT_USED = "input-not-used"
_MOST_NAMED = 12
# The least crushing strain of either code (Eurocode 2, Table 3.1), and about what bars reach beside FRP.
_LEAST_CRUSHING_STRAIN, _LEAST_ULTIMATE_STRAIN = 0.0026, 0.01


class Inputs(NamedTuple):
    section: Section
    member: Member | None = None
    design: Design | None = None
    options: Any = None


Condition = Callable[[Inputs], bool]


class Unused(NamedTuple):
    """Fields that have no effect. It is critical where they could reverse a verdict or lower the headline."""

    paths: str  # with spaces between them
    reason: str
    severity: Severity = "note"
    when: Condition | None = None


class Refused(NamedTuple):
    """Fields that the analysis cannot represent, and what to do about it."""

    paths: str
    reason: str
    when: Condition | None = None


class _Step:
    """A field that rules name, with the fields inside it that they name too."""

    def __init__(self) -> None:
        self.rules: list[tuple[Unused | Refused, str | None]] = []  # each with the one value it applies to
        self.below: dict[str, _Step] = {}


@cache
def _watched(step: _Step, cls: type) -> list[tuple[str, Any, _Step]]:
    """The fields that this kind of load or shape has, each with a value at which there is nothing to find."""
    defaults = {field.name: field.default for field in fields(cls)} if is_dataclass(cls) else {}
    return [
        (name, None if inner.below or any(only for _, only in inner.rules) else defaults.get(name), inner)
        for name, inner in step.below.items()
        if name in defaults or hasattr(cls, name)
    ]


def all_but(cls: type, path: str, *read: str) -> str:
    """The paths of every field of a part but those that are read, so that a new field starts as unused."""
    return " ".join(f"{path}.{field.name}" for field in described_fields(cls) if field.name not in read)


class Scope:
    def __init__(self, *rules: Unused | Refused, by_code: bool = False) -> None:
        self.rules, self.by_code = rules, by_code
        self._tree = _Step()
        for rule in rules:
            for pattern in rule.paths.split():
                path, _, value = pattern.partition("=")
                step = self._tree
                for name in path.split("."):
                    step = step.below.setdefault(name, _Step())
                step.rules.append((rule, value or None))

    def review(
        self,
        section: Section,
        member: Member | None = None,
        design: Design | None = None,
        options: Any = None,
    ) -> tuple[Caution, ...]:
        """The warnings that follow from valid input alone. Raises `InputError` for what is refused."""
        unused = self.unused(Inputs(section, member, design, options))
        return (*unbuildable(section, member, design), *advice(section, member, self.by_code), *unused)

    def unused(self, inputs: Inputs) -> list[Caution]:
        found: dict[Unused | Refused, list[Path]] = {}
        for name, step in self._tree.below.items():
            if (part := getattr(inputs, name)) is not None:
                _find_given(part, step, (name,), found)
        if not found:
            return []
        rules = [rule for rule in found if rule.when is None or rule.when(inputs)]
        if faults := [Fault(path, r.reason) for r in rules if isinstance(r, Refused) for path in found[r]]:
            raise InputError(*faults)
        return [_warning(rule, found[rule]) for rule in rules if isinstance(rule, Unused)]


def _find_given(part: Any, step: _Step, path: Path, found: dict[Unused | Refused, list[Path]]) -> None:
    cls: type = type(part)
    for name, idle, inner in _watched(step, cls):
        if (value := getattr(part, name)) is idle or value is None:
            continue
        for rule, only in inner.rules:
            if (value == only) if only else _typed(part, name, value, getattr(cls, name, None)):
                found.setdefault(rule, []).append((*path, name))
        if inner.below and type(value) is tuple:
            for index, item in enumerate(value):
                _find_given(item, inner, (*path, name, index), found)
        elif inner.below:
            _find_given(value, inner, (*path, name), found)


def _typed(part: Any, name: str, value: Any, default: Any) -> bool:
    if default is not None and value == default:
        return False
    return all(each.name != name for each in getattr(part, "filled", ()))


def _warning(rule: Unused, paths: list[Path]) -> Caution:
    named = ", ".join(f"`{'.'.join(map(str, path))}`" for path in paths[:_MOST_NAMED])
    more = f" and {len(paths) - _MOST_NAMED} more" if len(paths) > _MOST_NAMED else ""
    return Caution(NOT_USED, f"Not used: {named}{more}. {rule.reason}", rule.severity)


def _cover_is_idle(inputs: Inputs) -> bool:
    """The codes also hold grooves within the cover."""
    section = inputs.section
    limits_grooves = inputs.design is not None and any(frp.technique != "ebr" for frp in section.frp)
    return not limits_grooves and not any(bars.face for bars in section.bars)


def _has_characteristic_strength(inputs: Inputs) -> bool:
    return bool(inputs.section.concrete.fck or inputs.section.concrete.strength_class)


def _crushes_early(inputs: Inputs) -> bool:
    return inputs.section.concrete.strain_at_crushing < _LEAST_CRUSHING_STRAIN


def _bars_are_brittle(inputs: Inputs) -> bool:
    return any(bars.ultimate_strain < _LEAST_ULTIMATE_STRAIN for bars in inputs.section.bars)


def _no_area_loads(inputs: Inputs) -> bool:
    return inputs.member is None or not any(load.type in ("area", "slab") for load in inputs.member.loads)


def _weightless(inputs: Inputs) -> bool:
    member = inputs.member
    return member is None or not (member.self_weight or any(load.type == "slab" for load in member.loads))


def _case_beside_stage(inputs: Inputs) -> bool:
    loads = inputs.member.loads if inputs.member else ()
    return all(load.type != "moving" and load.is_given("stage") for load in loads if load.case)


def _counted_frp(inputs: Inputs) -> bool:
    return not any(frp.across_width for frp in inputs.section.frp)


# Rules that several analyses share.
EVERYWHERE = (
    Unused(
        "section.cover",
        "No bars give their `face`, so it only serves to see what fits.",
        when=_cover_is_idle,
    ),
    Unused("member.tributary_width", "The member has no area load.", when=_no_area_loads),
)
NO_WEIGHT = Unused("section.concrete.unit_weight", "No self-weight acts in this analysis.", when=_weightless)
NO_LOAD_FACTORS = Unused(
    "member.loads.case",
    "Loads are not factored here, and `stage` says when they act.",
    when=_case_beside_stage,
)
NO_BOND_MODEL = Unused(
    "section.frp.adhesive section.concrete.poisson", "This analysis has no model of the adhesive's bond."
)
NO_TRANSFER = Unused(
    "section.frp.prestress.transfer_length", "The prestress acts in full from the FRP's ends."
)
NO_SPACING = Unused("section.frp.spacing", "It only serves to see what fits.", when=_counted_frp)
NO_MEAN_LAWS = (
    Unused(
        "section.concrete.law section.concrete.peak_strain section.concrete.poisson "
        "section.concrete.crushing_strain section.bars.fu section.bars.ultimate_strain",
        "The code has its own laws for concrete and steel.",
    ),
    Unused(
        "section.concrete.crushing_strain section.concrete.law",
        "This concrete crushes before the code's does, so the code's strengths do not hold for it.",
        "critical",
        _crushes_early,
    ),
    Unused(
        "section.bars.ultimate_strain",
        "The code counts on ductile steel, and these bars may rupture first: use `moment-curvature`.",
        "critical",
        _bars_are_brittle,
    ),
)
NO_TENSION_LAW = Unused("section.concrete.tension", "The code says when the concrete counts in tension.")
NO_MEAN_STRENGTH = Unused(
    "section.concrete.fcm", "The guide asks only for f'c.", when=_has_characteristic_strength
)
NO_SHEAR = Unused("section.stirrups section.wraps", "This analysis has no shear and no confinement.")
FOR_CODES = Unused(
    "section.concrete.lightweight_factor section.concrete.pull_off_strength section.frp.fibre",
    "Only the design codes ask for it.",
)
NO_MOVING_LOADS = Refused(
    "member.loads.type=moving",
    "A `moving` load does not stand still: use `member-check`, or give its axles as point loads.",
)
