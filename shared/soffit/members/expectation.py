"""What a test of a member would show: its first failure by mean models, and how sure that is.

The member's own solution gives the failure in bending, and the loads of the other modes. Where one of those
comes first, the member is solved again with that limit ending its curve.
"""

from collections.abc import Collection, Iterable, Iterator
from dataclasses import replace

import numpy as np

from soffit.batches import isnan
from soffit.bond import debonding
from soffit.errors import InputError
from soffit.expected import intervals, shear
from soffit.expected.intervals import NINE_IN_TEN, Failure
from soffit.expected.results import Expected, ExpectedFailure, Group, Mode
from soffit.kernel.branch import FAILURE
from soffit.kernel.member import outputs as out
from soffit.kernel.member.records import COVER, SHEAR
from soffit.kernel.member.response import FIRST_WATCH, INITIAL
from soffit.members.expected_deflection import SOURCE, expected_deflection
from soffit.members.limits import Limits, Watch, is_low, web_of
from soffit.members.options import ForceDeflectionOptions
from soffit.members.shear_cracks import Crack, cracks_of
from soffit.members.solving import Solution, solve
from soffit.members.stretches import is_determinate
from soffit.members.unpacking import position
from soffit.model.frp import Frp
from soffit.model.member import Member, with_line_loads
from soffit.model.section import Section
from soffit.results import Caution
from soffit.sections.cautions import needs_debonding_model
from soffit.sections.packing import FAILURE_MODES

_ENDS_ONLY = 2  # points on a curve of which only the last state is read
# With these warnings, the member may fail in a way that no test behind an interval did.
_UNTESTED = {
    "short-span": "its span is too short for beam theory",
    "loads-at-supports": "its loads stand at the supports",
    "support-lifts-off": "a support may lift off",
    "plate-end-outside-range": "a plate ends under a high moment",
    "frp-needed-at-its-end": "the FRP is needed at its very end",
    "prestress-not-anchored": "a prestressed plate is not anchored",
    "bend-strength-missing": "the strength at the bars' bend is not given",
    "below-minimum-reinforcement": "a section is stronger uncracked than cracked",
    "no-net-load": "its increasing loads add up to no force",
}


def expected_sources(section: Section) -> Iterator[str]:
    if needs_debonding_model(section):
        yield debonding.SOURCES[debonding.DEFAULT_MODEL]
    if section.stirrups or section.wraps:
        yield shear.CONCRETE_SOURCE
    if section.wraps:
        yield shear.WRAP_SOURCE
    yield SOURCE


def expected_of(
    section: Section,
    given: Member,
    options: ForceDeflectionOptions,
    solution: Solution,
    warnings: Iterable[Caution],
) -> Expected:
    member, total = with_line_loads(section, given), solution.total
    failures, state = failures_of(section, member, options, solution)
    first, obstacles = failures[0], list(obstacles_to_interval(section, solution, warnings))
    if not first.factor:
        obstacles.append("it fails before the increasing loads")

    def load_at(deviate: float | None) -> float | None:
        if obstacles or deviate is None:
            return None
        factor = intervals.factor_at(failures, deviate, intervals.calibration())
        return None if factor is None else factor * total

    return Expected(
        load=first.factor * total,
        low=load_at(-NINE_IN_TEN),
        high=load_at(NINE_IN_TEN),
        mode=first.mode,
        deflection=expected_deflection(section, member, state) if state else 0.0,
        load_factor=first.factor,
        x=position(first.x),
        failures=tuple([ExpectedFailure(mode=each.mode, load=each.factor * total) for each in failures]),
        basis=intervals.basis(first, obstacles, list(_left_out(section, solution))),
        sampled_load=load_at(options.model_error),
    )


def failures_of(
    section: Section, member: Member, options: ForceDeflectionOptions, solution: Solution
) -> tuple[list[Failure], Solution | None]:
    """In order of load; and the solution that ends at the first, unless that is at no load."""
    changes_model = options.debonding != debonding.DEFAULT_MODEL and needs_debonding_model(section)
    if changes_model or solution.facts.watch >= 0:
        try:
            solution = solve(section, member, _with_mean_models(options, solution), _ENDS_ONLY)
        except InputError:
            # It stood under its other loads with the user's model, so the mean one debonds under them.
            return [_in_bending(section, member, solution)._replace(mode="frp-debonding", factor=0.0)], None
    bending, others = _in_bending(section, member, solution), {}
    watches = [watch._replace(ends_curve=True) for watch in solution.limits.watches if watch.group == COVER]
    if not isnan((cover := solution.outcome.points[FIRST_WATCH + COVER]).factor):
        others[COVER] = bending._replace(
            mode="cover-delamination", factor=cover.factor, x=cover.x, group="cover-delamination"
        )
    if section.stirrups or section.wraps:
        cracks = list(cracks_of(section, member, solution.layout, solution.diagram(FAILURE)))
        watches += [Watch(SHEAR, True, each.x, 1 / each.strength, 1 / each.strength) for each in cracks]
        if found := [(factor, each) for each in cracks if (factor := _opening(each, solution)) < np.inf]:
            others[SHEAR] = _in_shear(member, *min(found, key=lambda pair: pair[0]))
    failures = sorted([bending, *others.values()], key=lambda each: each.factor)
    if failures[0] is bending or not failures[0].factor:
        return failures, solution if failures[0].factor else None

    ended = solve(section, member, _with_mean_models(options, solution), _ENDS_ONLY, Limits(watches, []))
    # Moments redistribute, so this load may differ from the one that was interpolated.
    point, watch = ended.peak.points[FAILURE], ended.facts.watch
    first = others.get(watches[watch].group, failures[0]) if watch >= 0 else failures[0]
    later = [each._replace(factor=max(each.factor, point.factor)) for each in failures if each is not first]
    return [first._replace(factor=point.factor, x=point.x), *later], ended


def _with_mean_models(options: ForceDeflectionOptions, solution: Solution) -> ForceDeflectionOptions:
    at = solution.facts.deflection_x
    return replace(options, debonding=debonding.DEFAULT_MODEL, end_failures=False, deflection_at=at)


def _opening(crack: Crack, solution: Solution) -> float:
    """The load factor at which a crack fails, if its shear grows in proportion."""
    before, after = (
        float(np.interp(crack.x, rows[out.ALONG_X], rows[out.ALONG_SHEAR]))
        for rows in (solution.diagram(INITIAL), solution.diagram(FAILURE))
    )
    if abs(before) >= crack.strength:
        return 0.0
    if abs(after - before) < 1e-6 * crack.strength:
        return np.inf
    limit = crack.strength if after > before else -crack.strength
    return solution.peak.points[FAILURE].factor * (limit - before) / (after - before)


def _in_shear(member: Member, factor: float, crack: Crack) -> Failure:
    height = crack.web.shape.height
    traits = {"height": height, "concrete strength": crack.web.fc, "slenderness": crack.shear_span / height}
    differences: tuple[str, ...] = () if is_determinate(member) else ("it is continuous",)
    if crack.wrap_stiffness:
        traits["wrap stiffness"] = crack.wrap_stiffness
    else:
        differences += ("it has no wrap where it fails",)
    return Failure("shear", factor, crack.x, "shear", traits, differences)


def _in_bending(section: Section, member: Member, solution: Solution) -> Failure:
    facts, point, rows = solution.facts, solution.peak.points[FAILURE], solution.diagram(FAILURE)
    kind, mode = solution.layout.kinds[facts.kind], FAILURE_MODES[facts.mode]
    shape, sagging = kind.shape, not facts.side
    stretched = [section.frp[index] for index in kind.frp if is_low(section.frp[index], kind) == sagging]
    moment, force = [max(map(abs, rows[row].tolist())) for row in (out.ALONG_MOMENT, out.ALONG_SHEAR)]
    traits = {
        "height": shape.height,
        "concrete strength": section.concrete.mean_strength,
        "slenderness": moment / max(force, moment / member.length) / shape.height,
    }
    web = web_of(section, kind, sagging)
    traits["steel ratio"] = web.steel_ratio if web else 0.0
    techniques = {frp.technique for frp in stretched}
    if stretched:
        axial = sum([frp.E * frp.total_area for frp in stretched])
        traits["ratio of FRP"] = axial / (shape.web_width * shape.height)
    if "ebr" in techniques:
        plates = debonding.plates_in_section(stretched, shape)
        traits["plate stiffness"] = max(plate.stiffness for plate in plates if plate)
    group: Group = min(techniques) if techniques else "unstrengthened"
    differences = tuple(_differences(member, stretched, techniques, mode))
    return Failure(mode, point.factor, point.x, group, traits, differences)


def _differences(
    member: Member, stretched: list[Frp], techniques: Collection[str], mode: Mode
) -> Iterator[str]:
    if not is_determinate(member):
        yield "it is continuous"
    if len(techniques) > 1:
        yield "it mixes techniques"
    if "ebr" in techniques and any(frp.technique == "ebr" and frp.prestrain for frp in stretched):
        yield "its plates are prestressed"
    if any(frp.strain_limit is not None for frp in stretched):
        yield "its FRP has a `strain_limit` in place of a model"
    if mode == "steel-rupture":
        yield "its steel ruptures"


def obstacles_to_interval(section: Section, solution: Solution, warnings: Iterable[Caution]) -> Iterator[str]:
    if section.tendons:
        yield "it has tendons"
    if section.axial_force:
        yield "it has an axial force"
    if any(kind.table for kind in solution.layout.kinds):
        yield "it has a tabulated relation"
    yield from dict.fromkeys(_UNTESTED[each.code] for each in warnings if each.code in _UNTESTED)


def _left_out(section: Section, solution: Solution) -> Iterator[str]:
    unchecked = solution.limits.not_checked
    if "shear" in unchecked:
        yield "shear"
    if any(frp.technique == "ebr" and not frp.anchored for frp in section.frp):
        yield "peeling from a plate's end"
    if any(frp.technique != "ebr" and frp.strain_limit is None for frp in section.frp):
        yield "the debonding of NSM"
    if "cover-delamination" in unchecked:
        yield "cover delamination"
