"""From the kernel's arrays to the result's dataclasses."""

import math
from typing import Any

import numpy as np

from soffit.batches import added, isnan
from soffit.kernel.branch import CRACKING, DECOMPRESSION, FAILURE, YIELD
from soffit.kernel.member import outputs as out
from soffit.kernel.member.records import COVER, PLATE_END, SHEAR
from soffit.kernel.member.response import FIRST_WATCH, INITIAL, SERVICE
from soffit.members import results as r
from soffit.members.outcome import Details, Point
from soffit.members.solving import Solution
from soffit.model.member import Member
from soffit.model.section import Section
from soffit.results import Column, FailureMode
from soffit.sections.packing import FAILURE_MODES, layer_slices, own_index

_WATCHED_MODES: dict[int, FailureMode] = {PLATE_END: "plate-end-debonding", COVER: "cover-delamination"}
_EMPTY = np.empty(0)


def summary_fields(section: Section, solution: Solution) -> dict[str, Any]:
    """The fields of `ForceDeflectionSummary`, without those of the envelope."""
    facts, total, rows = solution.facts, solution.total, solution.outcome.points
    ultimate, first_yield = _state(rows[FAILURE], total), _state(rows[YIELD], total)
    peak = ultimate if solution.peak is solution.outcome else _state(solution.peak.points[FAILURE], total)
    assert ultimate and peak
    _, _, frp = layer_slices(section)
    return {
        "points": r.MemberPoints(
            decompression=_state(rows[DECOMPRESSION], total),
            cracking=_state(rows[CRACKING], total),
            service=_state(rows[SERVICE], total),
            yield_=first_yield,
            peak=peak,
            ultimate=ultimate,
        ),
        "failure": _failure(section, solution),
        "deflection_at": position(facts.deflection_x),
        "initial_deflection": facts.initial_deflection,
        "largest_deflection": r.LargestDeflection(
            deflection=facts.largest_deflection, x=position(facts.largest_x)
        ),
        "ductility": ultimate.deflection / first_yield.deflection
        if first_yield and first_yield.deflection
        else None,
        "prestress": tuple(
            [
                r.PrestressLoss(
                    layer=index, applied_strain=applied, effective_strain=left, loss=1 - left / applied
                )
                for index, (applied, left) in enumerate(solution.outcome.released[frp])
                if applied
            ]
        ),
        "plate_end_debonding": _limit(solution, rows[FIRST_WATCH + PLATE_END]),
        "cover_delamination": _limit(solution, rows[FIRST_WATCH + COVER]),
        "shear": _limit(solution, rows[FIRST_WATCH + SHEAR]),
    }


def position(x: float) -> float:
    """The kernel steps just inside a cell to say which side of an edge it means. Never past the end."""
    rounded = (x * 1e3 + 0.5) // 1 / 1e3
    return rounded if abs(rounded - x) <= 1e-12 * x + 1e-9 else x


def _state(point: Point, total: float) -> r.MemberState | None:
    factor = point.factor
    if isnan(factor):
        return None
    return r.MemberState(
        load=factor * total,
        deflection=point.travel,
        load_factor=factor,
        x=position(point.x),
        moment=point.moment,
    )


def _failure(section: Section, solution: Solution) -> r.MemberFailure:
    facts = solution.facts
    layer = own_index(section, facts.layer)
    if facts.watch >= 0:
        watch = solution.limits.watches[facts.watch]
        mode, layer = _WATCHED_MODES[watch.group], watch.layer
    else:
        mode = FAILURE_MODES[facts.mode]
    direction: r.Direction = "hogging" if facts.side else "sagging"
    return r.MemberFailure(mode=mode, x=position(facts.failure_x), direction=direction, layer=layer)


def _limit(solution: Solution, point: Point) -> r.Limit | None:
    if isnan(point.factor):
        return None
    watch, ending = solution.limits.watches[int(point.watch)], solution.facts.watch
    governs = not isnan(point.travel) or (
        ending >= 0 and solution.limits.watches[ending].group == watch.group
    )
    return r.Limit(
        load=point.factor * solution.total, x=round(point.x, 1), governs=governs, layer=watch.layer
    )


def detail_fields(section: Section, member: Member, solution: Solution) -> dict[str, Any]:
    """The fields that `ForceDeflection` adds."""
    details, total = solution.outcome.details, solution.total
    ranks = sorted(range(len(member.supports)), key=lambda index: member.supports[index].x)
    places = [(float(support.x), ranks.index(index)) for index, support in enumerate(member.supports)]
    ultimate = _diagram(details, FAILURE, places)
    peak = ultimate if solution.peak is solution.outcome else _diagram(solution.peak.details, FAILURE, places)
    decompression, cracking, service, first_yield = [
        None if math.isnan(solution.outcome.points[row].factor) else _diagram(details, row, places)
        for row in (DECOMPRESSION, CRACKING, SERVICE, YIELD)
    ]
    curve = _curve(section, solution)
    return {
        "energy": _area(curve.load.tolist(), curve.deflection.tolist()),
        "reactions": peak.reactions,
        "redistribution": _redistribution(member, solution, ranks) if solution.facts.redundants else (),
        "sequence": tuple(
            [
                r.Event(
                    event="cracking" if event == CRACKING else "yield",
                    x=position(x),
                    direction="hogging" if region % 2 else "sagging",
                    load=factor * total,
                    deflection=travel,
                )
                for event, region, x, factor, travel in sorted(details.sequence.tolist(), key=_when)
            ]
        ),
        "curve": curve,
        "diagrams": r.Diagrams(
            initial=_diagram(details, INITIAL, places),
            decompression=decompression,
            cracking=cracking,
            service=service,
            yield_=first_yield,
            peak=peak,
            ultimate=ultimate,
        ),
    }


def _area(y: list[float], x: list[float]) -> float:
    """By trapezoids. Most curves are too short for numpy to be quicker."""
    return added([(y[i] + y[i - 1]) * (x[i] - x[i - 1]) for i in range(1, len(x))]) / 2


def _when(occurrence: list[float]) -> tuple[float, float, float]:
    """By travel, since the load may drop; rounded, so that mirror images come from left to right."""
    return (
        float(f"{abs(occurrence[out.EVENT_TRAVEL]):.4e}"),
        occurrence[out.EVENT_KIND],
        occurrence[out.EVENT_X],
    )


def _diagram(details: Details, row: int, places: list[tuple[float, int]]) -> r.Diagram:
    columns, found = details.diagrams[row], details.reactions[row].tolist()
    return r.Diagram(
        x=columns[out.ALONG_X],
        moment=columns[out.ALONG_MOMENT],
        shear=columns[out.ALONG_SHEAR],
        curvature=columns[out.ALONG_CURVATURE],
        stiffness=columns[out.ALONG_STIFFNESS],
        deflection=columns[out.ALONG_DEFLECTION],
        reactions=tuple(
            [
                r.Reaction(x=at, force=found[rank][out.SUPPORT_FORCE], moment=found[rank][out.SUPPORT_COUPLE])
                for at, rank in places
            ]
        ),
    )


def _redistribution(member: Member, solution: Solution, ranks: list[int]) -> tuple[r.Redistribution, ...]:
    actual, elastic = (
        solution.peak.details.reactions[row, :, out.SUPPORT_MOMENT].tolist() for row in (FAILURE, -1)
    )
    least = 1e-6 * abs(solution.peak.points[FAILURE].moment)
    return tuple(
        r.Redistribution(
            x=float(member.supports[index].x),
            moment=actual[rank],
            elastic_moment=elastic[rank],
            ratio=1 - actual[rank] / elastic[rank],
        )
        for rank, index in enumerate(ranks)
        if (0 < rank < len(ranks) - 1 or member.supports[index].resists_rotation)
        and abs(elastic[rank]) > least
    )


def _curve(section: Section, solution: Solution) -> r.MemberCurve:
    rows, (bars, tendons, frp) = solution.outcome.details.curve, layer_slices(section)
    layers = tuple(
        [
            r.LayerHistory(
                x=None if math.isnan(x) else position(x),
                strain=_known(rows[out.FIRST_LAYER + 2 * index]),
                stress=_known(rows[out.FIRST_LAYER + 2 * index + 1]),
            )
            for index, x in enumerate(solution.outcome.probes[1:])
        ]
    )
    return r.MemberCurve(
        load=rows[out.CURVE_FACTOR] * solution.total,
        deflection=rows[out.CURVE_TRAVEL],
        load_factor=rows[out.CURVE_FACTOR],
        moment=rows[out.CURVE_MOMENT],
        curvature=rows[out.CURVE_CURVATURE],
        top_strain=_known(rows[out.CURVE_TOP_STRAIN]),
        bottom_strain=_known(rows[out.CURVE_BOTTOM_STRAIN]),
        concrete_stress=_known(rows[out.CURVE_CONCRETE_STRESS]),
        bars=layers[bars],
        frp=layers[frp],
        tendons=layers[tendons],
    )


def _known(column: Column) -> Column:
    return _EMPTY if math.isnan(column.item(0)) else column
