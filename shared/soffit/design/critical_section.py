"""The one section that typed demands belong to: where it is, and its state at the design moment."""

import math
from collections import Counter
from typing import NamedTuple

from soffit.batches import key_of, lesser
from soffit.codes.beam import Beam, Strip, Ultimate, area_between, steel_stress
from soffit.codes.code import Code
from soffit.codes.results import DesignState
from soffit.design.side import Preload, Segment, Side
from soffit.design.typed_demands import TypedDemands
from soffit.errors import Fault, InputError, SolveError
from soffit.quantities import LENGTH, show
from soffit.statics.stations import place


class Critical(NamedTuple):
    segment: Segment
    x: float | None
    preload: float
    strips: list[Strip]
    state: Ultimate
    existing: Ultimate


def _reinforcement(segment: Segment, beyond: float = -math.inf) -> Counter[object]:
    """The FRP, and the steel beyond a depth by what it is, so that two halves of a layer are alike."""
    bars = [
        key_of((s.depth, s.area, s.bars.fy, s.bars.E, s.bars.diameter))
        for s in segment.beam.steel
        if s.depth > beyond
    ]
    tendons = [key_of((s.position, s.depth)) for s in segment.beam.tendons]
    return Counter([*map(key_of, segment.key[1]), *bars, *tendons])


def are_alike(one: Segment, other: Segment) -> bool:
    if one.key[1] != other.key[1] or one.beam is other.beam:
        return one.key == other.key
    return one.beam.shape == other.beam.shape and _reinforcement(one) == _reinforcement(other)


def critical_section(typed: TypedDemands, side: Side) -> Critical:
    """The weakest section at which the moment peaks, under the worst moment at bonding that it may have.

    With no diagram, the moment is taken to peak wherever the tension side has the most layers.
    """
    places: list[tuple[Segment, float | None]]
    if typed.envelopes:
        (first, last, least), demands = typed.envelopes.highest, typed.along[0]
        near = [s for s in side.segments if s.start < last + 1 and s.end > first - 1]
        peaks = [(s, *demands.moments[typed.sense].greatest(s.start, s.end)) for s in near]
        places = [(segment, place(at)) for segment, moment, at in peaks if moment >= least]
    else:
        places = [(segment, None) for segment in _fullest(side)]
    bare = [x for segment, x in places if not segment.beam.is_reinforced]
    if bare or not places:
        where = f"{show(bare[0] or 0, LENGTH)}, where the moment peaks" if bare else "any section"
        raise InputError(Fault(("section", "bars"), f"No bars reach {where}: check their `start` and `end`."))
    found = []
    for segment, x in places:
        existing = side.code.existing(segment.beam)
        for preload in typed.preloads(existing.moment):
            strips, state = side.state_at(segment, Preload(preload, typed.design.strain_at_bonding), x)
            found.append(Critical(segment, x, preload, strips, state, existing))
    weakest = (
        min(found, key=lambda each: (round(each.state.moment), round(each.existing.moment)))
        if found[1:]
        else found[0]
    )
    if not 0 < weakest.state.moment < math.inf:
        raise SolveError("The section has no positive design moment in this direction.")
    return weakest


def _fullest(side: Side) -> list[Segment]:
    """Those whose layers no other segment has with more beside them: first in tension, then in all."""
    found = [segment for segment in side.segments if segment.beam.is_reinforced]
    for beyond in (side.structure.section.shape.height / 2, -math.inf) if len(found) > 1 else ():
        sets = [_reinforcement(segment, beyond) for segment in found]
        found = [each for each, own in zip(found, sets, strict=True) if not any(own < more for more in sets)]
    return found


def design_state(code: Code, beam: Beam, state: Ultimate, layers: int) -> DesignState:
    plane, height, sagging = state.plane, beam.shape.height, code.sense > 0
    bar_strains, bar_stresses = [0.0] * len(code.section.bars), [0.0] * len(code.section.bars)
    for bars in beam.steel:
        bar_strains[bars.position] = plane.at(bars.depth)
        bar_stresses[bars.position] = steel_stress(bars, plane.at(bars.depth), state.steel_factor)
    frp_strains, frp_stresses = [0.0] * layers, [0.0] * layers
    for strip in state.strips:
        frp_strains[strip.position] = plane.own_strain(strip)
        frp_stresses[strip.position] = strip.frp.E * plane.own_strain(strip)
    tendon_stresses = [0.0] * len(code.section.tendons)
    for strand, stress in zip(beam.tendons, state.tendon_stresses, strict=True):
        tendon_stresses[strand.position] = stress
    block = lesser(2 * state.concrete_depth, height)
    return DesignState(
        neutral_axis=plane.neutral_axis if sagging else height - plane.neutral_axis,
        top_strain=plane.at(0.0 if sagging else height),
        bottom_strain=plane.at(height if sagging else 0.0),
        bar_strains=tuple(bar_strains),
        bar_stresses=tuple(bar_stresses),
        frp_strains=tuple(frp_strains),
        frp_stresses=tuple(frp_stresses),
        tendon_stresses=tuple(tendon_stresses),
        concrete_force=-state.concrete_force,
        block_depth=block,
        block_stress=-state.concrete_force / area_between(beam.shape, 0.0, block),
    )
