"""What the loads before bonding leave in each station, and which stations can share a relation.

Stations are first cut where the cracks end, so that each is cracked all along or not at all. The most bent
station of each stretch keeps its own strain at bonding, since that is where sections fail. The others are
sorted into narrow bands, and each band takes its mean strain and its least cracks. That is exact for as long
as the moments do not fall. Where they may, stations and bands also follow fine steps of ζ.
"""

import math

import numpy as np

from soffit.kernel.branch import CRACKING, Plane
from soffit.kernel.compiler import Record, Records, compiled, hot, inlined
from soffit.kernel.member.records import (
    AT_CRACK,
    CELL,
    MOMENT,
    RELATION,
    SUSTAINED,
    Model,
    Relations,
    Structure,
    Workspace,
)
from soffit.kernel.member.relations import is_given, read, tabulated_plane, untraced
from soffit.kernel.member.statics import (
    Parabola,
    beyond,
    highest,
    moment_in,
    next_root,
    peak_in,
    split,
    value_at,
)
from soffit.kernel.member.tendons import course
from soffit.kernel.member.transfer import step_at, step_count
from soffit.kernel.prestrain import between_cracks
from soffit.kernel.tension import cracked_share
from soffit.results import Column

# Width of a band, in strain over the height, times the elements per span.
_BAND_TIMES_ELEMENTS = 24 * 1.5e-4
# A crack that ends within this share of a station's length from its edge makes no cut.
_SLIVER = 1e-4


@compiled
def unloaded(stations: Records) -> Records:
    """A relation for each station, with no strain and no cracks."""
    substrate = np.zeros(len(stations), RELATION)
    for i in range(len(stations)):
        own, cell = substrate[i], stations[i]
        own["kind"], own["x"] = cell["kind"], cell["x"] + 0.5 * cell["length"]
        own["tendon_x"], own["secondary"] = cell["tendon_x"], cell["secondary"]
    return substrate


@hot
def cracks_may_close(model: Model, bare: Structure, state: Column, elastic: Column, slightly: bool) -> bool:
    """Whether a later action may lessen the moment at a crack. If not, the cracks need no remembering.

    In a continuous member they always may, if only `slightly`, as the moments redistribute.
    """
    others = model.concrete.axial_force != 0 or (slightly and bare.redundants > 0)
    for i in range(len(model.loads)):
        others |= model.loads[i]["stage"] == SUSTAINED and bare.redundants > 0
    for i in range(len(model.concrete.layers)):
        others |= model.concrete.layers[i]["prestrain"] != 0 and model.concrete.layers[i]["reserve"] == 0
    for i in range(len(bare.stations)):
        cell = bare.stations[i]
        held = Parabola(
            cell["moment"][SUSTAINED], cell["shear"][SUSTAINED], -cell["intensity"][SUSTAINED] / 2
        )
        for side in range(2):
            moment = beyond(moment_in(cell, state), bare.relations.records[cell["relation"]]["origin"], side)
            cracking = bare.relations.sides[2 * cell["relation"] + side]["events"][CRACKING]
            opposed = others
            for later in (moment_in(cell, elastic), held):
                opposed |= highest(beyond(later, 0.0, 1 - side), cell["length"])[0] > 0
            if opposed and highest(moment, cell["length"])[0] > cracking:
                return True
    return False


@compiled
def cut_by_cracking(stations: Records, bare: Relations, state: Column, steps: int) -> Records:
    """Cut where the cracks end, and where ζ passes each of so many equal `steps`."""
    room = len(stations)
    for i in range(len(stations)):
        offset = _next_step(stations[i], bare, state, steps, 0.0)
        while offset < math.inf:
            room, offset = room + 1, _next_step(stations[i], bare, state, steps, offset)
    cells, count, was_cut = np.empty(room, CELL), 0, False
    for i in range(len(stations)):
        cells[count] = stations[i]
        # The parts stay cells of their own, so that the cracks' ends are judged alike with FRP and without.
        cells[count]["corner"] |= was_cut
        start, end = 0.0, _next_step(stations[i], bare, state, steps, 0.0)
        count, was_cut = count + 1, end < math.inf
        while end < math.inf:
            split(cells, count - 1, end - start)
            cells[count - 1]["corner"] = True
            count, start, end = count + 1, end, _next_step(stations[i], bare, state, steps, end)
    return cells[:count]


@hot
def _next_step(cell: Record, bare: Relations, state: Column, steps: int, after: float) -> float:
    """The next offset in a station at which to cut it, or infinity."""
    relation, sliver, found = cell["relation"], _SLIVER * cell["length"], math.inf
    for side in range(2):
        moment = beyond(moment_in(cell, state), bare.records[relation]["origin"], side)
        cracking, most = (
            bare.sides[2 * relation + side]["events"][CRACKING],
            highest(moment, cell["length"])[0],
        )
        for step in range(steps):
            level = cracking / math.sqrt(1 - step / steps)
            if level > most:
                break
            found = min(found, next_root(moment, level, after + sliver))
    return found if found <= cell["length"] - sliver else math.inf


@hot
def read_substrate(
    model: Model,
    stations: Records,
    bare: Relations,
    state: Column,
    elastic: Column,
    steps: int,
    substrate: Records,
) -> bool:
    """Fill in the substrate from the bare member's state. True if any of it has cracked."""
    cracked = False
    for i in range(len(stations)):
        cell, kind, own = stations[i], model.kinds[stations[i]["kind"]], substrate[i]
        if is_given(kind):
            continue
        relation, moment = bare.records[cell["relation"]], moment_in(cell, state)
        middle = value_at(moment, 0.5 * cell["length"]) - relation["origin"]
        side, sense = int(middle < 0), math.copysign(1.0, middle)
        index = 2 * cell["relation"] + side
        cracking = bare.sides[index]["events"][CRACKING]
        if abs(middle) <= cracking and kind["first_frp"] == kind["end_layer"]:
            continue
        own["peak"], offset = peak_in(stations, i, elastic)
        here = value_at(moment, offset)
        if (sense * (here - relation["origin"]) > cracking) != (abs(middle) > cracking):
            here = middle + relation["origin"]
        at_crack = between = tabulated_plane(bare, cell["relation"], here)
        if abs(middle) > cracking:
            # A section that was weaker cracked than whole has no tension left, at its cracks or between them.
            cracked, own["cracked"], own["cracked_share"], own["opened_to"] = True, sense, 1.0, math.inf
        if abs(middle) > cracking > 0:
            least = -highest(beyond(moment, relation["origin"], 1 - side), cell["length"])[0]
            own["cracked_share"] = cracked_share(least / cracking)
            own["crack_step"] = int(cracked_share(abs(middle) / cracking) * steps)
            own["opened_to"] = read(bare, index, MOMENT, max(least, cracking * (1 + 1e-4)), AT_CRACK)[0]
            between = between_cracks(
                Plane(0.0, relation["origin_strain"], relation["origin"]),
                tabulated_plane(bare, cell["relation"], relation["origin"] + sense * cracking),
                here,
            )
        own["bonding_strain"], own["bonding_curvature"] = at_crack.strain, at_crack.curvature
        own["between_strain"], own["between_curvature"] = between.strain, between.curvature
    return cracked


@compiled
def share_relations(
    model: Model, stations: Records, substrate: Records, bonded: bool, elements: int, work: Workspace
) -> Relations:
    """Give each station its relation. This uses up the substrate."""
    count = _group(model, stations, substrate, bonded, elements)
    return untraced(model, substrate[:count], bonded, elements, work)


@hot
def _group(model: Model, stations: Records, records: Records, bonded: bool, elements: int) -> int:
    """Replace the stations' own relations by the shared ones, and count those."""
    if bonded:
        _sort_into_bands(model, records, elements)
    count = 0
    for i in range(len(stations)):
        cell, own, found = stations[i], records[i], count - 1
        while found >= 0 and not _alike(model, records[found], own, bonded, elements):
            found -= 1
        if found < 0:
            found, count = count, count + 1
            records[found] = own
        cell["relation"], shared = found, records[found]
        shared["length"] += cell["length"]
        weight = cell["length"] / shared["length"]
        shared["bonding_strain"] += weight * (own["bonding_strain"] - shared["bonding_strain"])
        shared["bonding_curvature"] += weight * (own["bonding_curvature"] - shared["bonding_curvature"])
        shared["between_strain"] += weight * (own["between_strain"] - shared["between_strain"])
        shared["between_curvature"] += weight * (own["between_curvature"] - shared["between_curvature"])
        shared["cracked_share"] = min(shared["cracked_share"], own["cracked_share"])
        shared["opened_to"] = min(shared["opened_to"], own["opened_to"])
    return count


@hot
def _sort_into_bands(model: Model, substrate: Records, elements: int) -> None:
    widest = 0.0
    for i in range(len(substrate)):
        widest = max(widest, abs(_spread(model, substrate[i])))
    width = min(_BAND_TIMES_ELEMENTS, 12 * widest) / elements
    for i in range(len(substrate) if width else 0):
        own = substrate[i]
        own["band"] = math.floor((8 if own["peak"] else 1) * _spread(model, own) / width * (1 - 1e-9))


@hot
def _spread(model: Model, own: Record) -> float:
    return float(own["bonding_curvature"] * model.kinds[own["kind"]]["height"])


@inlined
def _alike(model: Model, a: Record, b: Record, bonded: bool, elements: int) -> bool:
    if (
        a["kind"] != b["kind"]
        or a["band"] != b["band"]
        or a["peak"] != b["peak"]
        or a["cracked"] != b["cracked"]
        or a["crack_step"] != b["crack_step"]
    ):
        return False
    kind, steps = model.kinds[a["kind"]], step_count(elements)
    for layer in range(kind["first_layer"], kind["end_layer"] if bonded else kind["first_frp"]):
        placement = model.placements[layer]
        if model.concrete.layers[layer]["reserve"]:
            one, other = course(model, kind, layer, a["tendon_x"]), course(model, kind, layer, b["tendon_x"])
            apart = abs(one.value - other.value) + abs(a["secondary"] - b["secondary"]) / kind["squash_load"]
            if apart > 1e-9 * kind["height"]:
                return False
        elif model.concrete.layers[layer]["prestrain"] and (
            step_at(placement, a["x"], steps) != step_at(placement, b["x"], steps)
        ):
            return False
    return True
