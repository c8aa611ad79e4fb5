"""What a member's result must say beside its numbers."""

import math
from collections.abc import Iterable, Iterator
from itertools import pairwise
from operator import attrgetter

from soffit import references
from soffit.batches import greater, isnan
from soffit.bond.debonding import DebondingModel
from soffit.expected.intervals import recorded
from soffit.kernel.branch import FAILURE
from soffit.kernel.member.records import PLATE_END
from soffit.kernel.member.response import FIRST_WATCH
from soffit.members import bond
from soffit.members.options import ForceDeflectionOptions
from soffit.members.packing import table_side
from soffit.members.results import Limit, MemberPoints, MemberState
from soffit.members.solving import Solution
from soffit.members.stretches import is_clamped_end, is_determinate
from soffit.model.defaults import left_at_default, member_assumptions, section_assumptions
from soffit.model.extent import extent
from soffit.model.loads import MomentLoad, PointLoad
from soffit.model.member import LEAST_SPAN_IN_HEIGHTS, Member
from soffit.model.section import Section
from soffit.model.shapes import Shape
from soffit.quantities import FORCE, LENGTH, show
from soffit.results import Assumption, Caution, Severity
from soffit.sections import cautions

# Smith and Teng (2002) hold up to this moment at the plate's end, as a share of the capacity.
_PLATE_END_RANGE = 0.67
# A plateau of the relation rises a little, so one load has a range of values.
_SAME_LOAD = 1.001
# A pull under this share of the peak load is rounding, as at a support that carries nothing.
_NO_PULL = 1e-3
# About what ACI 318, 25.4.8, asks for a half-inch strand of Grade 270.
_STRAND_DEVELOPMENT = 2000.0
_BELOW_PEAK: dict[str, tuple[Severity, str]] = {
    "plate-end-debonding": (
        "caution",
        "This limit is a lower bound, but few tested beams were as far beyond it, or had as high a moment at "
        "the plate's end: make the plate longer, or anchor it.",
    ),
    "cover-delamination": ("critical", "`expected` counts it, and `end_failures` lets it end the curve."),
    "shear": ("critical", "This limit is cautious, and `expected` has the mean. Check it by a design code."),
}
_COMMON_AT_PLATE_ENDS: tuple[Severity, str] = (
    "note",
    "This limit is a lower bound for design, and tested beams often went as far past it without peeling.",
)
_SMITH_TENG = "Smith and Teng (2002), debonding from the plate's end."
FIRST_ORDER = Caution("first-order", "The axial force adds no moment as the member deflects: check buckling.")
_SHORT_SPAN = Caution(
    "short-span",
    f"A span is under {LEAST_SPAN_IN_HEIGHTS} times the height (a cantilever, half that). "
    "Plane sections do not hold there, and shear is likely to govern: use a strut-and-tie model.",
    "critical",
)
_LOADS_AT_SUPPORTS = Caution(
    "loads-at-supports",
    "Every increasing load is within one height of a support, so shear or bearing governs long before "
    "bending. Check the units of the loads' positions.",
    "critical",
)


def assumptions(
    section: Section,
    member: Member,
    options: ForceDeflectionOptions,
    solution: Solution,
    deflection_at: float,
) -> Iterator[Assumption]:
    yield from section_assumptions(section)
    yield from member_assumptions(section, member)
    yield from left_at_default(section, "section", "axial_force")
    limits = [math.inf] * len(section.frp)
    for kind, (_, strains) in zip(solution.layout.kinds, solution.debonding, strict=True):
        for index, strain in zip(kind.frp, strains, strict=True):
            limits[index] = min(limits[index], strain)
    yield from cautions.debonding_assumptions(section, options.debonding, limits)
    for index, frp in enumerate(section.frp):
        if frp.prestress is not None and frp.prestrain and frp.prestress.transfer_length is None:
            length, source = bond.transfer_length(frp, section)
            yield Assumption(f"section.frp.{index}.prestress.transfer_length", length, source, LENGTH)
        for name, x in zip(("start", "end"), extent(frp, member.length), strict=True):
            if is_clamped_end(member, x) and not frp.anchored:
                source = "The FRP is taken to run on into the fixed support, and to be anchored there"
                yield Assumption(f"section.frp.{index}.{name}", x, source, LENGTH)
    if all(load.stage == "increasing" for load in member.loads):
        yield Assumption("member.loads", "increasing", "The default `stage`: all grow together up to failure")
    if member.self_weight:
        yield Assumption("member.self_weight", True, "It acts from before the FRP is bonded")
        yield from left_at_default(section.concrete, "section.concrete", "unit_weight", source="Eurocode 1")
    for index, zone in enumerate(member.zones):
        table = zone.moment_curvature
        if table:
            path = f"member.zones.{index}.moment_curvature"
            yield from left_at_default(table, path, "failure_mode")
            if not (table_side(table, 1) and table_side(table, -1)):
                yield Assumption(path, "mirrored", "A table of one sign serves sagging and hogging alike")
    if options.hinge_length is None:
        source = (
            "Statically determinate" if is_determinate(member) else "1.2 times the height: Eurocode 2, 5.6.3"
        )
        yield Assumption("options.hinge_length", solution.hinge_length, source, LENGTH)
    if options.deflection_at is None:
        yield Assumption("options.deflection_at", deflection_at, "The point that travels farthest", LENGTH)
    yield from cautions.option_assumptions(section, options)


def input_cautions(section: Section, member: Member) -> Iterator[Caution]:
    if section.moment_at_bonding is not None:
        yield Caution(
            "moment-at-bonding-ignored",
            "`moment_at_bonding` is for a single section. A member takes its strain at bonding from its "
            "self-weight and its `before-bonding` loads.",
        )
    yield from _geometry_cautions(member, section.shape)
    yield from cautions.tendon_cautions(section)
    if section.axial_force < 0:
        yield FIRST_ORDER
    for index, frp in enumerate(section.frp):
        if frp.technique == "ebr" and frp.prestrain and not frp.anchored:
            yield Caution(
                "prestress-not-anchored",
                f"FRP layer {index} is prestressed but not `anchored`. Such plates often peel at release, "
                "which this analysis does not check.",
                "critical",
            )


def stacking_cautions(section: Section, solution: Solution, model: DebondingModel) -> Iterator[Caution]:
    for plates, _ in solution.debonding if cautions.needs_debonding_model(section) else ():
        yield from cautions.stacking_cautions(plates, model)


def span_cautions(member: Member, shape: Shape) -> tuple[Caution, ...]:
    places = sorted([support.x for support in member.supports])
    spans = [b - a for a, b in pairwise(places)] or [2 * max(places[0], member.length - places[0])]
    return (_SHORT_SPAN,) if min(spans) < LEAST_SPAN_IN_HEIGHTS * shape.height else ()


def _geometry_cautions(member: Member, shape: Shape) -> tuple[Caution, ...]:
    if short := span_cautions(member, shape):
        return short
    places = [support.x for support in member.supports]
    for load in member.loads:
        if load.stage == "increasing":
            start, end = (
                (load.x, load.x) if isinstance(load, (PointLoad, MomentLoad)) else extent(load, member.length)
            )
            if load.type == "moment" or min([max(end - x, x - start) for x in places]) >= shape.height:
                return ()
    return (_LOADS_AT_SUPPORTS,)


def response_cautions(section: Section, solution: Solution, points: MemberPoints) -> Iterator[Caution]:
    facts = solution.facts
    failing = solution.layout.kinds[facts.kind]
    if facts.cracked_bare:
        yield Caution(
            "cracked-before-bonding", "The loads before bonding crack the member; it stays cracked.", "note"
        )
    elif facts.cracked_initially:
        yield Caution(
            "cracked-before-loading", "The member is cracked before the increasing loads begin.", "note"
        )
    if not isnan(facts.release_crack_x):
        face = "top" if facts.release_crack_side else "bottom"
        where = show(round(facts.release_crack_x), LENGTH)
        yield Caution(
            "cracks-at-release", f"Releasing the prestress cracks the {face} face, worst at x = {where}."
        )
    if solution.brittle_x is not None:
        yield Caution(
            "below-minimum-reinforcement",
            f"At x = {show(round(solution.brittle_x), LENGTH)} the section is stronger uncracked than "
            "cracked, so the load drops at that crack. From there on such sections take no tension, which "
            "overstates deflections. Rely on the ultimate load, not on a peak at cracking.",
            "caution" if points.peak is points.ultimate else "critical",
        )
    if facts.yielded_initially:
        yield Caution("yielded-before-loading", "Steel has yielded before the increasing loads begin.")
    elif points.yield_ is None and (failing.bars or failing.tendons):
        yield Caution("no-yield", "The member fails before its steel yields, with little warning.")
    elif solution.brittle_x is None and _yields_at_cracking(points):
        yield cautions.YIELDS_AT_CRACKING
    if section.frp and not facts.frp_stretched and not any(kind.table for kind in solution.layout.kinds):
        yield cautions.FRP_NOT_STRETCHED
    if not isnan(facts.needed_end_x):
        yield Caution(
            "frp-needed-at-its-end",
            f"The FRP is counted in full at its end, x = {show(round(facts.needed_end_x), LENGTH)}, where "
            "the section yields. It needs a bond length to take up its force: lengthen, lap or anchor it.",
            "critical",
        )
    if solution.total == 0:
        yield Caution(
            "no-net-load",
            "The increasing loads add up to no force, so `load` is 0: read `load_factor`.",
            "note",
        )
    if abs(facts.largest_deflection) > facts.span / 10:
        yield Caution(
            "large-deflection",
            "The deflection at failure is over a tenth of the span, beyond small-deflection theory.",
        )


def development_cautions(section: Section, member: Member, solution: Solution) -> Iterator[Caution]:
    """Tendons act in full from their ends, as anchored ones do. Only a parabolic one is surely anchored."""
    facts = solution.facts
    for index in solution.layout.kinds[facts.kind].tendons:
        tendon = section.tendons[index]
        ends = [x for x in extent(tendon, member.length) if not is_clamped_end(member, x)]
        is_near = any(abs(x - facts.failure_x) < _STRAND_DEVELOPMENT for x in ends)
        if is_near and tendon.bonded and tendon.drape == "straight":
            yield Caution(
                "tendon-needed-at-its-end",
                f"The member fails within {show(_STRAND_DEVELOPMENT, LENGTH)} of an end of tendon {index}, "
                "which is counted in full there. A pretensioned strand may slip first: check its "
                "development length.",
            )


def lifting_cautions(member: Member, solution: Solution, peak: MemberState) -> Iterator[Caution]:
    load = greater(abs(peak.load), abs(peak.moment) / member.length)
    return pulling_cautions(member, solution.outcome.least_reactions, load)


def pulling_cautions(member: Member, least_reactions: Iterable[float], load: float) -> Iterator[Caution]:
    """The analyses let every support pull, which a plain bearing cannot. Reactions run from the left."""
    from_the_left = sorted(member.supports, key=attrgetter("x"))
    pulls = [
        f"{show(-force, FORCE)} at x = {show(support.x, LENGTH)}"
        for support, force in zip(from_the_left, least_reactions, strict=True)
        if not support.resists_uplift and force < -_NO_PULL * load
    ]
    if pulls:
        yield Caution(
            "support-lifts-off",
            f"The result needs a support to pull the member down, with up to {' and '.join(pulls)}. On a "
            "plain bearing it lifts off, and may carry much less: leave that support out, or give it "
            "`holds_down` if it is tied for this force.",
            "critical",
        )


def _yields_at_cracking(points: MemberPoints) -> bool:
    if points.cracking is None or points.yield_ is None:
        return False
    return points.yield_.load_factor <= _SAME_LOAD * points.cracking.load_factor


def unchecked_limits(solution: Solution) -> list[str]:
    unchecked = solution.limits.not_checked
    if _plate_end_out_of_range(solution) and "plate-end-debonding" not in unchecked:
        return ["plate-end-debonding", *unchecked]
    return unchecked


def _plate_end_out_of_range(solution: Solution) -> bool:
    return solution.outcome.points[FIRST_WATCH + PLATE_END].used_at_plate_ends > _PLATE_END_RANGE


def plate_end_demand(solution: Solution) -> dict[str, float]:
    """The peak load over the plate-end limit; and there, the moment at a plate's end over the capacity."""
    limit, peak = solution.outcome.points[FIRST_WATCH + PLATE_END], solution.peak.points[FAILURE]
    return {
        "load": peak.factor / greater(limit.factor, 1e-9 * peak.factor),
        "moment": limit.used_at_plate_ends,
    }


def _is_common_at_plate_ends(solution: Solution) -> bool:
    return all(value <= recorded().plate_ends[name] for name, value in plate_end_demand(solution).items())


def limit_cautions(solution: Solution, limits: dict[str, Limit | None], ended_by: str) -> Iterator[Caution]:
    for name, limit in limits.items():
        if limit and limit.governs and name != ended_by:
            is_common = name == "plate-end-debonding" and _is_common_at_plate_ends(solution)
            severity, advice = _COMMON_AT_PLATE_ENDS if is_common else _BELOW_PEAK[name]
            yield Caution(
                f"{name}-below-peak",
                f"The limit of {name.replace('-', ' ')} is reached at {show(limit.load, FORCE)}, at x = "
                f"{show(limit.x, LENGTH)}, before the failure in bending. {advice}",
                severity,
            )
    for watch in solution.limits.watches:
        if watch.guessed:
            yield Caution(
                "frp-spacing-assumed",
                f"FRP layer {watch.layer} has no `spacing` or `edge_distance`, so cover delamination assumes "
                "equal gaps across the width. A closer row delaminates sooner.",
            )
            break
    if _plate_end_out_of_range(solution):
        yield Caution(
            "plate-end-outside-range",
            "The moment at a plate's end passes two thirds of the capacity beside it, which is beyond the "
            "plate-end model. The plate may peel before any load given here: make it longer, or anchor it.",
            "critical",
        )


def cited(
    section: Section, options: ForceDeflectionOptions, limits: dict[str, Limit | None]
) -> tuple[str, ...]:
    works = (
        references.BALCONIES_2022 if options.method == "stiffness" else references.CONTINUOUS,
        *cautions.section_references(section, options.debonding),
    )
    for frp in section.frp:
        if frp.prestrain:
            works += (references.TRANSFER_2016,)
            break
    if limits["plate-end-debonding"]:
        works += (_SMITH_TENG,)
    if limits["cover-delamination"]:
        works += (references.BEAMS_2015,)
    return works
