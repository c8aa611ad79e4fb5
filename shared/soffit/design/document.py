"""What every check asks of its document, and says of it whatever the demands."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import pairwise
from typing import Literal, NamedTuple

from soffit.batches import by_case, one_of
from soffit.codes.calculation import Finding, Sheet
from soffit.codes.results import Check
from soffit.design.structure import Structure
from soffit.errors import Fault, InputError
from soffit.model.defaults import layer_assumptions, left_at_default, member_assumptions
from soffit.model.design import Design, all_wraps, situation_faults
from soffit.model.member import LEAST_SPAN_IN_HEIGHTS, Member, placement_faults
from soffit.model.part import Part, check
from soffit.model.section import Section
from soffit.quantities import LENGTH, STRESS, show
from soffit.results import Assumption, Severity
from soffit.sections.cautions import frp_cautions

Verdict = Literal["passes", "fails", "undecided"]

_MOST_FRP_LAYERS = 500
_MOST_BAR_ENDS = 1000
_NOMINAL_OVER_DESIGN = 1.1  # the least by either code: 1 / φ
NEVER_CHECKED = "Soffit's code checks do not cover it."


def check_document(section: Section, design: Design, member: Member | None, **others: Part) -> None:
    """Raise for every fault of the document, and for what neither code's beam rules cover."""
    check(section=section, design=design, member=member, **others)
    faults = [*(placement_faults(section, member) if member else ()), *situation_faults(section, design)]
    if not section.bars and not section.tendons:
        faults.append(Fault(("section", "bars"), "The codes strengthen reinforced concrete: give its bars."))
    if section.axial_force:
        detail = "These checks are for beams and slabs without axial force: use moment-curvature for that."
        faults.append(Fault(("section", "axial_force"), detail))
    if len(section.frp) > _MOST_FRP_LAYERS:
        detail = f"Give at most {_MOST_FRP_LAYERS} layers: use `count` for equal elements at one depth."
        faults.append(Fault(("section", "frp"), detail))
    if len({x for bars in section.bars for x in (bars.start, bars.end)}) > _MOST_BAR_ENDS:
        detail = (
            f"Bars may start or end in at most {_MOST_BAR_ENDS} places: check a shorter part of the member."
        )
        faults.append(Fault(("section", "bars"), detail))
    for path, wrap in all_wraps(section, design).items():
        if (wrap.depth or 0) > section.shape.height:
            steps = (int(step) if step.isdigit() else step for step in path.split("."))
            faults.append(Fault((*steps, "depth"), "Must be less than the height of the section."))
    if faults:
        raise InputError(*faults)


def remark_on_document(structure: Structure, section: Section, sheet: Sheet) -> None:
    """`section` is the structure's, with the FRP and wraps that are checked."""
    wraps = all_wraps(section, structure.design).values()
    if "basalt" in (*(frp.fibre for frp in section.frp), *(wrap.fibre for wrap in wraps)):
        sheet.warn(
            "basalt-as-glass", "The tables have no values for basalt: those of glass were used.", "note"
        )
    if any(frp.technique == "nsm-ets" for frp in section.frp):
        sheet.warnings.update(dict.fromkeys(frp_cautions(section, "none")))


def remark_on_member(structure: Structure, member: Member, sheet: Sheet, gives_demands: bool = False) -> None:
    """Where the member `gives_demands` itself, a length in the wrong unit would pass anything."""
    supports, section = sorted(support.x for support in member.supports), structure.section
    overhang = max(supports[0], member.length - supports[-1])
    if (
        max([2 * overhang, *(b - a for a, b in pairwise(supports))])
        < LEAST_SPAN_IN_HEIGHTS * section.shape.height
    ):
        message = f"The member, {show(member.length, LENGTH)} long, is too deep for these rules for beams"
        severity: Severity = "critical" if gives_demands else "caution"
        sheet.warn("short-span", f"{message}: check the unit of its length.", severity)
    if any(zone.moment_curvature for zone in member.zones):
        message = "A zone's `moment_curvature` table has no design strength: give its shape and bars instead."
        sheet.warn("zones-ignored", message, "critical")
        sheet.skip("A table has no design strength.", "zones")
    if any(bars.start is not None or bars.end is not None for bars in section.bars):
        sheet.skip("Bars count in full up to their ends: check their anchorage and laps.", "bar-curtailment")


def warn_of_overload_at_bonding(sheet: Sheet, exceeds: Callable[[float], bool]) -> None:
    """`exceeds` says whether the moment at bonding is over a multiple of the design moment without FRP."""
    if exceeds(1.0):
        sheet.warn(
            "overloaded-at-bonding",
            "The moment at bonding exceeds the design moment without FRP. The steel may have yielded, "
            "so the elastic strain at bonding is too small: take load off while the FRP is bonded.",
            "critical" if exceeds(_NOMINAL_OVER_DESIGN) else "caution",
        )


def remark_on_sourcing(sheet: Sheet, checks: Iterable[Check | Finding]) -> None:
    if unconfirmed := sorted({check.name for check in checks if check.sourcing == "unconfirmed"}):
        sheet.warn(
            "unconfirmed-provisions",
            f"These checks rest on provisions that no source at hand confirms: {', '.join(unconfirmed)}. "
            "Compare them with your copy of the code.",
            "note",
        )


def verdict(sheet: Sheet, is_loaded: bool) -> Verdict:
    doubted = any(warning.severity == "critical" for warning in sheet.warnings)
    verdicts: list[Verdict] = ["passes" if is_loaded and not doubted else "undecided", "fails"]
    return one_of(verdicts, _any_fails([check.utilisation for check in sheet.checks]))


@by_case
def _any_fails(utilisations: list[float]) -> int:
    return int(not all(used <= 1 for used in utilisations))


class Governing(NamedTuple):
    name: str
    utilisation: float
    row: int  # among the checks


def governing(sheet: Sheet) -> Governing | None:
    if not (
        binding := [(row, each.utilisation) for row, each in enumerate(sheet.checks) if not each.advisory]
    ):
        return None
    row, used = _highest(binding)
    return Governing(one_of([check.name for check in sheet.checks], row), used, row)


@by_case
def _highest(checks: list[tuple[int, float]]) -> tuple[int, float]:
    """Of those that are equal but for rounding, the first. One that fails comes before one that passes."""
    near = max([used for _, used in checks]) - 1e-8
    return max(
        [each for each in checks if each[1] >= near], key=lambda each: (each[1] > 1, round(each[1], 9))
    )


def assumptions(
    structure: Structure, section: Section, assumed: Sequence[Assumption]
) -> Iterator[Assumption]:
    concrete = section.concrete
    if concrete.fck is None:
        source = "From the class" if concrete.strength_class else "fck = fcm − 8 MPa, and at least 0.4 fcm"
        yield Assumption("section.concrete.fck", concrete.characteristic_strength, source, STRESS)
    # The codes allow no hardening, so the steel's strength and ultimate strain play no part.
    for assumption in layer_assumptions(section):
        if not assumption.path.endswith((".fu", ".ultimate_strain")):
            yield assumption
    for index, frp in enumerate(section.frp):
        yield from left_at_default(frp, f"section.frp.{index}", "fibre")
    if structure.member:
        yield from member_assumptions(section, structure.member)
        if structure.member.self_weight:
            yield from left_at_default(concrete, "section.concrete", "unit_weight")
    yield from assumed
