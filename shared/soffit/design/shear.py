"""The walk along a member in shear, with the stirrups, wraps and tension steel that each station has."""

from collections.abc import Callable, Iterator, Mapping
from functools import partial
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from soffit.batches import by_case, greater, greatest, lesser, may_exceed, pick, put
from soffit.codes.beam import Beam
from soffit.codes.calculation import Line, Remedy, Sheet, step, utilisation
from soffit.codes.code import ShearStrength
from soffit.design import provisions
from soffit.design.bending import LimitFactors, limit_factors, ratios
from soffit.design.demands import Demands
from soffit.design.findings import Worst
from soffit.design.readings import Approach, ShearReading
from soffit.design.structure import HOGGING, SAGGING, SENSES, Structure, distinct
from soffit.model.extent import extent
from soffit.model.wraps import Wrap
from soffit.quantities import FORCE, LENGTH
from soffit.results import Column, Deferred
from soffit.specs import derived, kept
from soffit.statics.stations import SAME_MOMENT, SAME_PLACE, Rows, most, place, worst_row

# A direction of bending counts for shear where its moment exceeds this share of the cracking moment.
_MAY_CRACK = 0.5

Mask = NDArray[np.bool_]  # for each station


class Web(NamedTuple):
    """The stations that share a section, a direction of bending and a wrap."""

    sense: float
    beam: Beam
    path: str
    wrap: Wrap | None
    covers: Mask
    strength: ShearStrength

    @property
    def rows(self) -> Rows:
        return np.flatnonzero(self.covers)


def wrap_edges(structure: Structure, wraps: Mapping[str, Wrap]) -> list[float]:
    return [x for wrap in wraps.values() for x in structure.to_supports(extent(wrap, structure.length))]


@kept
def _approaches(structure: Structure) -> tuple[Approach, ...]:
    places, found = [0.0, *(support.x for support in structure.supports), structure.length], []
    for i, support in enumerate(structure.supports):
        for way, beyond in ((-1, places[i]), (1, places[i + 2])):
            if room := abs(beyond - support.x) / (2 if 0 <= i + way < len(structure.supports) else 1):
                face = min(support.width / 2, room)
                depth = _depth(structure, support.x + way * (face + SAME_PLACE))
                found.append(Approach(i, way, face, lesser(face + depth, room)))
    return tuple(found)


def _most_without_frp(demands: Demands, factors: LimitFactors) -> float:
    """No shear between the stations is greater."""
    peaks = [[greater(most(part), 0.0) for part in demands.service("shear", sign)] for sign in SENSES]
    return greatest([factors.dead * dead + factors.live * live for dead, live in peaks])


def _depth(structure: Structure, x: float) -> float:
    i = next((i for i, each in enumerate(structure.stretches) if x < each.end), -1)
    beams = [structure.beams(sense)[i] for sense in SENSES]
    return min([beam.tension_steel[1] for beam in beams if beam.has_tension_steel], default=0.0)


def _too_short(structure: Structure, wraps: Mapping[str, Wrap]) -> list[str]:
    """The wraps that, with those they touch, cannot cover a crack at 45°, as both codes' formulas presume."""
    given = sorted([(extent(wrap, structure.length), path) for path, wrap in wraps.items()])
    found: list[str] = []
    run: list[str] = []
    covered = 0.0
    for i, ((start, end), path) in enumerate(given):
        run, covered, reached = [*run, path], covered + end - start, structure.to_supports((start, end))[1]
        if i + 1 == len(given) or structure.to_supports(given[i + 1][0])[0] > reached + SAME_PLACE:
            depth = min(_depth(structure, (start + end) / 2), structure.length)
            found += [each for each in run if covered + SAME_PLACE < min(wraps[each].depth or depth, depth)]
            run, covered = [], 0.0
    return found


@by_case
def _worst_place(at: Column, read_at: Column, demand: Column, covers: Mask) -> tuple[float, float, float]:
    """The greatest demand of these stations, where it is read, and the place that is named for it."""
    # Of the stations that share the shear at d from a support, the nearest to d is named.
    rows = np.flatnonzero(covers)
    row = int(rows[np.lexsort((np.abs(read_at - at)[rows], -demand[rows]))[0]])
    spacing, read = at[min(row + 1, len(at) - 1)] - at[max(row - 1, 0)], read_at.item(row)
    return demand.item(row), read, read if abs(read - at[row]) <= spacing else at.item(row)


class Shear:
    def __init__(
        self,
        structure: Structure,
        wraps: Mapping[str, Wrap],
        demands: Demands,
        at: Column,
        described: float | None = None,
    ) -> None:
        """`at` has a station on both sides of each edge of the stretches and wraps.

        A document for the one direction of bending that is `described` may leave out the steel of the other.
        """
        self._described = described
        self.structure, self.demands, self.at = structure, demands, at
        self.peak = most(demands.shear.values)  # No station's demand is greater.
        self.noise = SAME_MOMENT * self.peak
        self.too_short = _too_short(structure, wraps)
        self.webs = list(self._webs(wraps))

    @derived
    def _reading(self) -> ShearReading:
        return ShearReading(self.demands, self.at, _approaches(self.structure))

    @property
    def read_at(self) -> Column:
        return self._reading.clear

    @derived
    def demand(self) -> Column:
        return np.interp(self.read_at, *self.demands.shear)

    def _least(self, strength: Callable[[ShearStrength], float]) -> Column:
        """Of the webs at each station."""
        found = np.full(len(self.at), np.inf)
        for web in self.webs:
            found = np.where(web.covers, np.minimum(found, strength(web.strength)), found)
        return found

    @derived
    def _plain(self) -> Mask:
        return self._least(lambda strength: 0.0) > 0

    @derived
    def capacity(self) -> Column:
        return np.where(self._plain, 0.0, self._least(lambda strength: strength.capacity))

    @derived
    def existing(self) -> Column:
        return np.where(self._plain, 0.0, self._least(lambda strength: strength.existing))

    @derived
    def crushing(self) -> Column:
        return self._least(lambda strength: strength.crushing.value if strength.crushing else np.inf)

    def _webs(self, wraps: Mapping[str, Wrap]) -> Iterator[Web]:
        structure, at = self.structure, self.at
        extents = [
            (*structure.to_supports(extent(wrap, structure.length)), path) for path, wrap in wraps.items()
        ]
        extents = [each for each in extents if each[2] not in self.too_short]
        alike: dict[tuple[float, Beam, str], Mask] = {}
        nowhere = np.zeros(len(at), bool)
        for stretch, *beams in zip(structure.stretches, *map(structure.beams, SENSES), strict=True):
            if not beams[0].is_reinforced:
                continue
            near = [each for each in extents if each[0] < stretch.end and each[1] > stretch.start]
            inner = distinct(
                {x - stretch.start for each in near for x in each[:2]}, stretch.end - stretch.start
            )
            for start, end in pairwise(stretch.start + x for x in inner):
                rows = np.arange(*at.searchsorted((start, end)).tolist())
                path = next((path for first, last, path in near if first < (start + end) / 2 < last), "")
                for sense, beam, counted in self._directions(dict(zip(SENSES, beams, strict=True)), rows):
                    if counted.any():
                        alike[sense, beam, path] = put(alike.get((sense, beam, path), nowhere), rows, counted)
        for (sense, beam, path), covers in alike.items():
            strength, _ = structure.codes[sense].web(beam, wraps.get(path), path)
            yield Web(sense, beam, path, wraps.get(path), covers, strength)

    def _directions(self, beams: dict[float, Beam], rows: Rows) -> list[tuple[float, Beam, Mask]]:
        """At which of these stations each direction of bending counts."""
        tied = [sense for sense, beam in beams.items() if beam.has_tension_steel]
        if tied == [self._described]:
            return [(tied[0], beams[tied[0]], np.ones(len(rows), bool))]
        moments, sags = self._reading.bending
        fct = self.structure.section.concrete.bond_tensile_strength
        cracks = {s: moments[s][rows] > _MAY_CRACK * fct * beam.section_modulus for s, beam in beams.items()}
        if self._described and -self._described not in tied:
            cracks[-self._described] = np.zeros(len(rows), bool)
        uncracked, found = ~(cracks[SAGGING] | cracks[HOGGING]), []
        for sense, beam in beams.items():
            leads = sense in tied if len(tied) == 1 else sags[rows] == (sense > 0)
            found.append((sense, beam, cracks[sense] | (uncracked & leads)))
        return found

    def may_fail(self) -> bool:
        """Whether any utilisation exceeds 1. Most members are far from that, which their peaks show."""
        peak, structure = self.peak, self.structure
        is_safe = all(beam.is_reinforced for beam in structure.beams(SAGGING))
        for sense, _, _, wrap, _, strength in self.webs:
            crushing = strength.crushing.value if strength.crushing else np.inf
            is_safe &= not may_exceed(peak, lesser(strength.capacity, crushing))
            if wrap and self.demands.in_service:
                lost = _most_without_frp(self.demands, limit_factors(structure.codes[sense]))
                is_safe &= not may_exceed(lost, strength.without_frp.value)
        return not is_safe and greatest([used for used, _ in self._used_under(self.demands, True)]) > 1

    @derived
    def utilisation(self) -> Column:
        return ratios(self.demand, self.capacity, self.noise)

    def worst_under(self, demands: Demands, with_wraps: bool) -> tuple[float, str]:
        """The greatest utilisation under other demands, and the name of its check."""
        return max(self._used_under(demands, with_wraps), key=lambda each: each[0])

    def _used_under(self, demands: Demands, with_wraps: bool) -> list[tuple[float, str]]:
        capacity = self.capacity if with_wraps else self.existing
        used = [
            (most(ratios(np.interp(self.read_at, *demands.shear), capacity, self.noise)), "shear"),
            (most(np.interp(self._reading.faces, *demands.shear) / self.crushing), "shear-crushing"),
        ]
        for web in self.webs if with_wraps and demands.in_service else ():
            for sign in SENSES if web.wrap else ():
                lost = most(self._without_frp(demands, web, sign)[0])
                used.append((utilisation(lost, web.strength.without_frp.value), "shear-strengthening-limit"))
        return used

    def _without_frp(self, demands: Demands, web: Web, sign: float) -> tuple[Column, Column, Column]:
        """The shear of one sign that the web must carry if its wrap is lost, and its dead and live parts."""
        code = self.structure.codes[web.sense]
        dead, live = (
            np.interp(self.read_at, demands.envelope.at, part) for part in demands.service("shear", sign)
        )
        return np.where(web.covers, limit_factors(code).combine(dead, live), -np.inf), dead, live

    def check(self, worst: Worst) -> None:
        for web in self.webs:
            self._check_web(worst, web)
        if self.too_short:
            sheet, named = Sheet(), ", ".join(f"`{path}`" for path in self.too_short)
            message = f"Not counted: {named}. A wrap must run for at least d to cover a crack."
            sheet.warn("wrap-too-short", f"{message} Give strips by `width` and `spacing`.")
            worst.remark(sheet)
        if self._plain.any() and most(self.demand[self._plain]) > self.noise:
            sheet, code = Sheet(), self.structure.codes[SAGGING]
            row = worst_row(self.demand, np.flatnonzero(self._plain))
            remedy = "No bars lie here: check their extents."
            sheet.check(
                "shear",
                provisions.CUT_OFF,
                f"{code.symbols[2]} ≤ 0",
                pick(self.demand, row),
                0.0,
                FORCE,
                remedy,
            )
            self._add(worst, sheet, pick(self.read_at, row))

    def _add(self, worst: Worst, sheet: Sheet, at: float, x: float | None = None) -> None:
        worst.add(sheet, self.demands, "shear", None, at, x)

    def _check_web(self, worst: Worst, web: Web) -> None:
        code, demands, sheet = self.structure.codes[web.sense], self.demands, Sheet()
        symbol = code.symbols[2]
        demand, at, x = _worst_place(self.at, self.read_at, self.demand, web.covers)
        strength = code.check_web(sheet, web.beam, web.wrap, web.path, demand)

        def steps(at: float, force: float) -> Iterator[Line]:
            yield step("x", "Where the shear is read", place(at), LENGTH)
            yield from demands.steps("shear", demands.shear_sense(at), at)
            yield step(symbol, "Factored shear", force, FORCE, None, code.combination)
            yield from strength.steps

        formula = f"{symbol} ≤ {strength.last.symbol}"
        remedy: Remedy = partial(code.shear_remedy, web.beam, web.wrap, web.path)
        sheet.check(
            "shear",
            strength.provision,
            formula,
            demand,
            strength.capacity,
            FORCE,
            remedy,
            Deferred(steps, at, demand),
        )
        self._add(worst, sheet, at, x)
        if strength.crushing:
            sheet, faces = Sheet(), self._reading.faces
            forces = np.where(web.covers, np.interp(faces, *demands.shear), -np.inf)
            at, force = pick(faces, forces.argmax()), most(forces)
            formula, remedy = (
                f"{symbol} at the face ≤ {strength.crushing.symbol}",
                "No wrap helps the struts: widen the web, or lower the loads.",
            )
            sheet.check(
                "shear-crushing",
                strength.provision,
                formula,
                force,
                strength.crushing.value,
                FORCE,
                remedy,
                Deferred(steps, at, force),
            )
            self._add(worst, sheet, at)
        for sign in SENSES if web.wrap and demands.in_service else ():
            sheet, (total, dead, live) = Sheet(), self._without_frp(demands, web, sign)
            i = total.argmax()
            code.check_limit(
                sheet, "shear-strengthening-limit", (pick(dead, i), pick(live, i)), (strength.without_frp,)
            )
            worst.add(sheet, demands, "shear", sign, pick(self.read_at, i))
