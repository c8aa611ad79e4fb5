"""The force method (Dalfré and Barros): support moments from compatibility, deflections from curvature.

The gap at each released hinge is ∫κ·Mᵢ ds, and its derivatives are the flexibilities ∫Mᵢ·Mⱼ/EI ds of their
Table 4, with tangent EI. Curvatures are always total, so no error builds up from step to step. The load
factor is one more unknown, and the displacement that does work with the loads is what is prescribed.
The equations are the gradient of a convex energy, so Newton's method with a line search converges.
"""

from soffit.errors import SolveError
from soffit.kernel.compiler import Record, Records, hot
from soffit.kernel.member import banded
from soffit.kernel.member.curvature import bending, integrate, with_hinge
from soffit.kernel.member.records import (
    CONTROL,
    FIRST_MOMENT,
    INCREASING,
    PLASTIC,
    ZERO,
    Relations,
    Structure,
)
from soffit.kernel.member.relations import curvature_under
from soffit.kernel.member.statics import Parabola, cell_at, couple, edge_at, moment_in, reaction, value_at
from soffit.results import Column

# Rows of the scratch vectors: gaps, their derivatives by the load factor, and two solutions.
_GAP, _COUPLING, _STEP, _PER_LOAD = range(4)
# Columns of a deflected shape, for each cell: deflection and slope at its start, and slope at its end.
DEFLECTION, START_SLOPE, END_SLOPE, _EDGE_SLOPE, _SHIFT, _TILT = range(6)


@hot
def solve(s: Structure, state: Column, controlled: bool, close_enough: float) -> None:
    """Make a state compatible: at its `CONTROL` displacement, or else at its load factors.

    A step that changes the energy by less than the share `close_enough` is taken unchecked, as the last.
    """
    first, end, vectors = FIRST_MOMENT, FIRST_MOMENT + s.redundants, s.vectors
    step, per_load = vectors[_STEP], vectors[_PER_LOAD]
    displacement, own, energy = _assemble(s, state)
    for iteration in range(200):
        miss = displacement - state[CONTROL] if controlled else 0.0
        for i in range(first, end):
            step[i], per_load[i] = -vectors[_GAP, i], -vectors[_COUPLING, i]
        banded.factorise(s.band, first, end)
        banded.substitute(s.band, first, end, step)
        step[INCREASING] = 0.0
        if controlled:
            banded.substitute(s.band, first, end, per_load)
            left, stiffened = miss, own
            for i in range(first, end):
                left += vectors[_COUPLING, i] * step[i]
                stiffened += vectors[_COUPLING, i] * per_load[i]
            step[INCREASING] = -left / max(stiffened, 1e-15 * own)
        descent = miss * step[INCREASING]
        for i in range(first, end):
            step[i] += step[INCREASING] * per_load[i]
            descent += vectors[_GAP, i] * step[i]
        if abs(descent) <= (1e-16 if iteration < 50 else 1e-12) * energy:
            if not controlled:
                state[CONTROL] = displacement
            return
        if abs(descent) <= close_enough * energy:
            _advance(s, state, step, 1.0)
            return

        taken, low, high, trial = 0.0, 0.0, 1.0, 1.0
        for _ in range(60):
            _advance(s, state, step, trial - taken)
            displacement, own, energy = _assemble(s, state)
            slope, bend = _along(s, step, displacement - state[CONTROL], own)
            taken = trial
            # Overshooting can cycle on a relation with a plateau, so later steps must stop short.
            if slope <= (-0.2 if iteration < 8 else -1e-9) * descent and (
                taken == 1 or slope >= 0.5 * descent
            ):
                break
            low, high = (taken, high) if slope < 0 else (low, taken)
            trial = taken - slope / bend
            if not low < trial < high:
                trial = 0.5 * (low + high)
    raise SolveError("The flexibility method found no compatible state. Try the stiffness method.")


@hot
def _advance(s: Structure, state: Column, step: Column, share: float) -> None:
    state[INCREASING] += share * step[INCREASING]
    for i in range(FIRST_MOMENT, FIRST_MOMENT + s.redundants):
        state[i] += share * step[i]


@hot
def _along(s: Structure, step: Column, miss: float, own: float) -> tuple[float, float]:
    """First and second derivative of the energy along a step."""
    slope, bend = miss * step[INCREASING], own * step[INCREASING] ** 2
    for i in range(FIRST_MOMENT, FIRST_MOMENT + s.redundants):
        slope += s.vectors[_GAP, i] * step[i]
        row = s.band[i, 0] * step[i] + 2 * s.vectors[_COUPLING, i] * step[INCREASING]
        for k in range(1, min(2, i - FIRST_MOMENT) + 1):
            row += 2 * s.band[i, k] * step[i - k]
        bend += row * step[i]
    return slope, bend


@hot
def _assemble(s: Structure, state: Column) -> tuple[float, float, float]:
    """Fill in gaps and flexibilities. Returns the loads' displacement, its derivative, and an energy."""
    band, gap, coupling = s.band, s.vectors[_GAP], s.vectors[_COUPLING]
    for place in range(ZERO, FIRST_MOMENT + s.redundants):
        gap[place] = coupling[place] = band[place, 0] = band[place, 1] = band[place, 2] = 0.0
    displacement = own = energy = 0.0
    for index in range(len(s.cells)):
        cell = s.cells[index]
        moment = moment_in(cell, state)
        i = integrate(s.relations, cell, moment, cell["length"])
        for at, length in ((0.0, cell["start_hinge"]), (cell["length"], cell["end_hinge"])):
            if length:
                plastic, slope = curvature_under(s.relations, cell["relation"], value_at(moment, at), PLASTIC)
                i = with_hinge(i, at, length * plastic, length * slope)
        a, b, c = cell["moment"][INCREASING], cell["shear"][INCREASING], -0.5 * cell["intensity"][INCREASING]
        by_0, by_1 = a * i.f0 + b * i.f1 + c * i.f2, a * i.f1 + b * i.f2 + c * i.f3
        displacement += a * i.k0 + b * i.k1 + c * i.k2
        own += a * by_0 + b * by_1 + c * (a * i.f2 + b * i.f3 + c * i.f4)
        origin = s.relations.records[cell["relation"]]["origin"]
        energy += abs((moment.value - origin) * i.k0 + moment.slope * i.k1 + moment.bow * i.k2)
        # Prestress and load can cancel, leaving no energy to measure the round-off against.
        energy += 1e-6 * (origin * origin + cell["drape"] ** 2) * i.f0

        left, right, share, rate = cell["left"], cell["right"], cell["share"], cell["rate"]
        rotation, right_by = share * i.k0 + rate * i.k1, share * by_0 + rate * by_1
        mixed = share * i.f0 + rate * i.f1
        squared = share * mixed + rate * (share * i.f1 + rate * i.f2)
        gap[left] += i.k0 - rotation
        gap[right] += rotation
        coupling[left] += by_0 - right_by
        coupling[right] += right_by
        band[left, 0] += i.f0 - 2 * mixed + squared
        band[right, 0] += squared
        if left != ZERO:
            band[right, 1] += mixed - squared
    for index in range(len(s.reactions)):
        spring = s.reactions[index]
        if spring["flexibility"]:
            force, per_load = reaction(spring, state), spring["primary"][INCREASING]
            displacement += spring["flexibility"] * force * per_load
            own += spring["flexibility"] * per_load * per_load
            energy += 1e-6 * spring["flexibility"] * force * force
            for j in range(4):
                place, weight = spring["places"][j], spring["flexibility"] * spring["weights"][j]
                gap[place] += weight * force
                coupling[place] += weight * per_load
                for k in range(4):
                    if FIRST_MOMENT <= spring["places"][k] <= place:
                        band[place, place - spring["places"][k]] += weight * spring["weights"][k]
        if spring["rotational_flexibility"]:
            give, before, after = spring["rotational_flexibility"], spring["before"], spring["after"]
            held, per_load = couple(spring, state), spring["primary_couple"][INCREASING]
            displacement += give * held * per_load
            own += give * per_load * per_load
            energy += give * held * held
            gap[before] -= give * held
            gap[after] += give * held
            band[before, 0] += give
            band[after, 0] += give
            if before != ZERO:
                band[after, 1] -= give
    return displacement, own, energy


@hot
def deflect(s: Structure, cells: Records, state: Column, shape: Column) -> None:
    """Integrate the curvature twice, then set each span on its supports. Row `len(cells)` is the end."""
    deflection = slope = 0.0
    for index in range(len(cells)):
        cell = cells[index]
        moment, length = moment_in(cell, state), cell["length"]
        k0, k1 = bending(s.relations, cell, moment, length)
        shape[index, DEFLECTION], shape[index, _EDGE_SLOPE] = deflection, slope
        slope -= _rotation(s.relations, cell, moment, 0.0, cell["start_hinge"])
        shape[index, START_SLOPE], shape[index, END_SLOPE] = slope, slope - k0
        deflection += (slope - k0) * length + k1
        slope -= k0 + _rotation(s.relations, cell, moment, length, cell["end_hinge"])
    shape[len(cells), DEFLECTION], shape[len(cells), _EDGE_SLOPE] = deflection, slope

    last = len(s.reactions) - 1
    for region in range(last + 2):
        near = s.reactions[max(region - 1, 0)]
        far = s.reactions[
            1 if region == 0 and last else region - 2 if region > last > 0 else min(region, last)
        ]
        edge = edge_at(cells, near["x"])
        shift = _settlement(near, state) - shape[edge, DEFLECTION]
        if near["fixed"] and (region == 0 or region > last):
            tilt = -near["rotational_flexibility"] * couple(near, state) - shape[edge, _EDGE_SLOPE]
        else:
            far_shift = _settlement(far, state) - shape[edge_at(cells, far["x"]), DEFLECTION]
            tilt = (far_shift - shift) / (far["x"] - near["x"])
        shape[region, _SHIFT], shape[region, _TILT] = shift - tilt * near["x"], tilt
    for index in range(len(cells) + 1):
        cell = cells[min(index, len(cells) - 1)]
        x, tilt = cell["x"] + (cell["length"] if index == len(cells) else 0.0), shape[cell["region"], _TILT]
        shape[index, DEFLECTION] += shape[cell["region"], _SHIFT] + tilt * x
        shape[index, START_SLOPE] += tilt
        shape[index, END_SLOPE] += tilt


@hot
def _rotation(relations: Relations, cell: Record, moment: Parabola, at: float, length: float) -> float:
    return (
        length * curvature_under(relations, cell["relation"], value_at(moment, at), PLASTIC)[0]
        if length
        else 0.0
    )


@hot
def deflection_at(s: Structure, state: Column, x: float) -> float:
    index = cell_at(s.cells, x)
    cell = s.cells[index]
    if cell["rate"]:
        return _within_span(s.cells, s.reactions, s.relations, state, index, x)
    deflect(s, s.cells, state, s.shape)
    offset = x - cell["x"]
    if offset == 0:
        return float(s.shape[index, DEFLECTION])
    k0, k1 = bending(s.relations, cell, moment_in(cell, state), offset)
    return float(s.shape[index, DEFLECTION] + (s.shape[index, START_SLOPE] - k0) * offset + k1)


@hot
def _within_span(
    cells: Records, reactions: Records, relations: Relations, state: Column, holder: int, x: float
) -> float:
    """By the moments of the span's curvature about its right end and about x. `holder` is the cell of x."""
    region, index = cells[holder]["region"], holder
    left, right = reactions[region - 1], reactions[region]
    while index and cells[index - 1]["region"] == region:
        index -= 1
    about_end = about_x = 0.0
    while index < len(cells) and cells[index]["region"] == region:
        cell = cells[index]
        moment, length, ahead = moment_in(cell, state), cell["length"], x - cell["x"]
        k0, k1 = bending(relations, cell, moment, length)
        first = _rotation(relations, cell, moment, 0.0, cell["start_hinge"])
        last = _rotation(relations, cell, moment, length, cell["end_hinge"])
        about_end += (first + k0 + last) * (right["x"] - cell["x"]) - k1 - last * length
        if index < holder:
            about_x += (first + k0 + last) * ahead - k1 - last * length
        elif index == holder and ahead > 0:
            k0, k1 = bending(relations, cell, moment, ahead)
            about_x += (first + k0) * ahead - k1
        index += 1
    share = (x - left["x"]) / (right["x"] - left["x"])
    return float(
        share * (about_end + _settlement(right, state)) - about_x + (1 - share) * _settlement(left, state)
    )


@hot
def _settlement(support: Record, state: Column) -> float:
    return float(support["flexibility"] * reaction(support, state)) if support["flexibility"] else 0.0
