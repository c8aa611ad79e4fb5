"""Rough times of a solve on one core, in milliseconds, from the size of its valid input.

They decide what may be solved inline and how many cases make a chunk. They need only be right within a
factor of a few.
"""

from typing import Any

from soffit import Member, Section
from soffit.design.catalogue import GENERIC_CATALOGUE
from soffit.members.stretches import is_determinate

_KEY_STATES = 40  # How many states it takes to find the key points.


def of_section(parts: dict[str, Any]) -> float:
    states: int = parts["options"].points + _KEY_STATES
    return 0.1 + 1e-4 * _terms(parts["section"]) * states


def of_member(parts: dict[str, Any]) -> float:
    """Each point of the curve is a state to solve for, and so is each crack and yield along the member."""
    options, spans = parts["options"], len(parts["member"].supports)
    once = 0.3 + _states_of_member(parts, _KEY_STATES + options.points + 0.7 * spans**2)
    # `expected` solves the member again where shear comes first.
    may_shear = bool(parts["section"].stirrups or parts["section"].wraps)
    return once * (2 if options.unstrengthened else 1) + may_shear * _states_of_member(parts, _KEY_STATES)


def of_member_summary(parts: dict[str, Any]) -> float:
    return of_member(parts) if parts["options"].unstrengthened else _states_of_member(parts, _KEY_STATES)


def _states_of_member(parts: dict[str, Any], states: float) -> float:
    section, member, options = parts["section"], parts["member"], parts["options"]
    zones = 1 + _layer_ends(section) + 2 * len(member.zones)
    tabulated = sum(len(zone.moment_curvature.moment) for zone in member.zones if zone.moment_curvature)
    cells: int = max(len(member.supports) - 1, 1) * options.elements + len(member.loads) + zones
    per_cell = 5e-3 if options.method == "stiffness" else 1e-4 if is_determinate(member) else 4e-4
    return 0.15 + 0.002 * ((zones + 4) * _terms(section) + tabulated) + per_cell * cells * states


def of_long_term(parts: dict[str, Any]) -> float:
    """About 40 cases are solved at each station, and each has a redundant for each inner support."""
    section, member = parts["section"], parts["member"]
    supports, layers = len(member.supports), _terms(section) + len(section.tendons)
    bends = sum(len(tendon.profile or ()) for tendon in section.tendons)
    stations: int = 40 * supports + 2 * (len(member.loads) + len(member.zones) + _layer_ends(section)) + bends
    return 15 + stations * (0.1 + 0.01 * layers + 1e-4 * supports**2)


def of_model(parts: dict[str, Any]) -> float:
    """The published models are plain Python."""
    return 2 + 0.4 * _terms(parts["section"]) + 5e-4 * getattr(parts.get("options"), "points", 0)


def of_check(parts: dict[str, Any]) -> float:
    """On a member, each place where a layer starts or ends adds a section to check."""
    section = parts["section"]
    ends = _layer_ends(section) if parts.get("member") else 0
    return _of_critical_section(parts) + ends * (1 + 0.1 * _terms(section))


def of_check_summary(parts: dict[str, Any]) -> float:
    """In a batch. Its cases part ways at each section along the member, so a few sections undo its gain.

    Less is counted on than it may gain, so that a chunk ends in time even if each case is solved alone.
    """
    section, member = parts["section"], parts.get("member")
    if not member:
        return of_check(parts) / 8
    draped, inner_supports = _draped_sections(section), max(len(member.supports) - 2, 0)
    sections = max(_layer_ends(section), 4) + draped + 6 * inner_supports
    alone = of_check(parts) + draped * (1 + 0.1 * _terms(section))
    return alone / max(32 / sections, 2) + 0.7 * _axle_trials(member)


def _of_critical_section(parts: dict[str, Any]) -> float:
    member = parts.get("member")
    along = 0.4 * len(member.supports) + 0.06 * len(member.loads) if member else 0
    return 3 + 0.1 * _terms(parts["section"]) + along


def of_sizing(parts: dict[str, Any]) -> float:
    catalogue = getattr(parts.get("options"), "catalogue", None) or GENERIC_CATALOGUE
    return 20 * _of_critical_section(parts) + 3 * len(catalogue)


def of_column(parts: dict[str, Any]) -> float:
    """Some 150 points of the diagram, and a search over the plies."""
    return 5 + 0.15 * _terms(parts["section"])


def of_member_check(parts: dict[str, Any]) -> float:
    """Each axle is tried at each station, and a draped tendon makes many sections."""
    section, member = parts["section"], parts["member"]
    bays, moving = len(member.supports), _axle_trials(member)
    places = _layer_ends(section) + 2 * len(member.zones) + _draped_sections(section)
    sections = places * (1 + 0.02 * _terms(section))
    return float(5 + bays * (5 + 0.05 * bays + 0.02 * len(member.loads)) + 0.7 * (sections + moving))


def of_member_design(parts: dict[str, Any]) -> float:
    """Not every span needs FRP, and not every product is strong enough to be walked."""
    products = min(len(parts["options"].catalogue or GENERIC_CATALOGUE), 60)
    checks, bays = 1 + parts["options"].schemes / 2, len(parts["member"].supports) - 0.5
    return float(checks * of_member_check(parts) + 2 * products * bays)


def _axle_trials(member: Member) -> float:
    bays, axles = len(member.supports), [len(load.axles) for load in member.loads if load.type == "moving"]
    return sum((1 + count) * bays * (bays + 0.2 * count) for count in axles)


def _draped_sections(section: Section) -> int:
    return 10 * sum(len(tendon.profile or ()) for tendon in section.tendons)


def _layer_ends(section: Section) -> int:
    return len({x for ends in section.extents for x in ends if x is not None})


def _terms(section: Section) -> int:
    """How many terms each sum over the section has."""
    return len(section.bars) + len(section.frp) + 2 * len(section.shape.trapezoids)
