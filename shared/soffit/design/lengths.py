"""How far FRP must run: over all that fails without it, and on until its ends are developed."""

import math
from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from soffit.codes.calculation import Sheet
from soffit.design.bending import least_service_moment
from soffit.design.demands import Demands
from soffit.design.shift import Shift
from soffit.design.side import Preload, Segment, Side
from soffit.design.structure import Extent, Structure
from soffit.model.frp import Frp
from soffit.statics.stations import SAME_PLACE, Diagram

_HALVINGS = 14


def merged(wanted: Iterable[Extent], gap: float = 0.0) -> list[Extent]:
    found: list[Extent] = []
    for start, end in sorted(wanted):
        if found and start <= found[-1][1] + gap:
            found[-1] = found[-1][0], max(end, found[-1][1])
        else:
            found.append((start, end))
    return found


def rounded_out(ends: Extent, step: float) -> Extent:
    """One that lies on a step moves to the next, so that no check is only just met."""
    return math.floor(ends[0] / step - 1e-6) * step, math.ceil(ends[1] / step + 1e-6) * step


class Lengths:
    def __init__(self, structure: Structure, sense: float, situations: Sequence[Demands]) -> None:
        self.structure, self.sense, self.code = structure, sense, structure.codes[sense]
        bare = Side(structure, sense, (), Sheet())
        # No FRP helps where there are no bars.
        self.segments = [segment for segment in bare.segments if segment.beam.is_reinforced]
        self._diagrams = [(each.moments[sense], Shift(bare, each).length(each)) for each in situations]
        self.shift = max(shift for _, shift in self._diagrams)
        self._above: dict[float, list[Extent]] = {}
        needed = [part for s in self.segments for part in self._over(s, self.code.existing(s.beam).moment)]
        needed += [
            part for s in self.segments for each in situations for part in self._unserviceable(s, each)
        ]
        self.needed = merged(needed)

    def _over(self, segment: Segment, moment: float) -> Iterator[Extent]:
        """The parts of a segment in which a shifted diagram exceeds a moment."""
        if moment not in self._above:
            each = (
                (a - shift, b + shift) for diagram, shift in self._diagrams for a, b in diagram.above(moment)
            )
            self._above[moment] = merged(each)
        return _within(segment, self._above[moment])

    def _unserviceable(self, segment: Segment, demands: Demands) -> Iterator[Extent]:
        """Where the bare section fails its other checks: above the share of its demands that passes."""
        code, beam, at = self.code, segment.beam, demands.envelope.at
        dead, live = demands.service("moment", self.sense)
        factored, total = demands.moments[self.sense], Diagram(at, dead + live)
        strength = code.existing(beam)
        moment = min(factored.greatest(segment.start, segment.end)[0], strength.moment)
        most, worst = total.greatest(segment.start, segment.end)
        parts = float(np.interp(worst, at, dead)), float(np.interp(worst, at, live))

        def is_ductile(share: float) -> bool:
            code.check_ductility(sheet := Sheet(), beam, strength, share * moment)
            return all(check.passes for check in sheet.checks)

        def serves(share: float) -> bool:
            sheet = Sheet()
            if share * most > least_service_moment(code, beam):
                code.check_service(sheet, beam, (), share * parts[0], share * parts[1])
            return all(check.passes for check in sheet.checks)

        for passes, diagrams in (
            (is_ductile, [(factored, moment)]),
            (serves, [(total, most), (Diagram(at, dead), parts[0])]),
        ):
            if moment > 0 and (passes is is_ductile or demands.in_service) and not passes(1.0):
                low, high = 0.0, 1.0
                for _ in range(_HALVINGS):
                    low, high = (middle, high) if passes(middle := (low + high) / 2) else (low, middle)
                for diagram, peak in diagrams:
                    yield from _within(segment, diagram.above(low * peak) if peak > 0 else ())

    def of(self, frp: Frp, needed: Sequence[Extent]) -> list[Extent]:
        """Where a layer must lie to act in full where it is `needed`. It may pass the member's ends."""
        side, wanted = Side(self.structure, self.sense, (frp,), Sheet()), list(needed)
        anchorages = {}
        for segment in side.segments:
            if segment.layers and segment.beam.is_reinforced:
                if segment.beam not in anchorages:
                    strip = side.strips(Sheet(), segment, Preload(0.0))[0]
                    anchorages[segment.beam] = self.code.anchorage(segment.beam, strip)
                if anchorage := anchorages[segment.beam]:
                    most, reach = (
                        min(anchorage.moment, self.code.existing(segment.beam).moment),
                        anchorage.length,
                    )
                    parts = [*self._over(segment, most), *_within(segment, needed)]
                    wanted += [(start - reach, end + reach) for start, end in parts]
        found = merged(wanted, SAME_PLACE)
        return [(start, end) for start, end in found if any(start <= a and b <= end for a, b in needed)]


def _within(segment: Segment, stretches: Iterable[Extent]) -> Iterator[Extent]:
    for start, end in stretches:
        if (first := max(start, segment.start)) < (last := min(end, segment.end)):
            yield first, last
