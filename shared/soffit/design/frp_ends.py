"""The ends of the FRP on a member: their development, and the shear there."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from soffit.batches import greater, lesser
from soffit.codes.beam import Strip
from soffit.codes.calculation import Line, Sheet, step, utilisation
from soffit.codes.code import Anchorage
from soffit.design.demands import Demands
from soffit.design.findings import Worst
from soffit.design.shift import Shift
from soffit.design.side import Piece, Preload, Segment, Side
from soffit.quantities import LENGTH, MOMENT
from soffit.results import Column, Deferred
from soffit.statics.stations import HAIR, SAME_PLACE

_SIDEWAYS = 2 * HAIR


class _Hold(NamedTuple):
    """A part of the length that develops one end, with the bars beside it."""

    piece: Piece
    x: float
    inward: float
    first: float
    last: float
    anchorage: Anchorage

    def moment(self, demands: Demands, sense: float, shift: float) -> tuple[float, float]:
        """The greatest, and where it acts. The shift brings none from beyond the end."""
        low, high = sorted((self.x, self.x + self.inward * (self.anchorage.length + shift)))
        return demands.moments[sense].greatest(
            greater(self.first - shift, low), lesser(self.last + shift, high)
        )


class FrpEnds:
    def __init__(self, side: Side) -> None:
        self.side, self.code = side, side.code
        self._layers: dict[object, tuple[Strip, Anchorage | None]] = {}
        self._holds: list[_Hold] = []
        self._peeling: list[tuple[float, Segment, Strip]] = []
        for piece in side.pieces:
            own = [
                s
                for s in side.segments
                if s.beam.is_reinforced and piece.start < (s.start + s.end) / 2 < piece.end
            ]
            for x, inward in side.free_ends(piece) if own else ():
                self._add_end(piece, x, inward, own if inward > 0 else own[::-1])

    def _add_end(self, piece: Piece, x: float, inward: float, segments: Sequence[Segment]) -> None:
        """The segments run inwards from the end. One with no bars is left to the check of strength."""
        if not piece.frp.anchored:
            nearest = next((s for s in segments if s.beam.has_tension_steel), segments[0])
            self._peeling.append((x, nearest, self._of_layer(piece, nearest)[0]))
        reach = np.inf
        for segment in segments:
            if (segment.start - x if inward > 0 else x - segment.end) >= reach:
                return
            _, anchorage = self._of_layer(piece, segment)
            if anchorage is None:
                return
            reach = anchorage.length
            low, high = sorted((x, x + inward * reach))
            # A piece that is shorter than its development length is held to the moment all along it.
            if (first := greater(low, segment.start)) < (last := lesser(high, segment.end)):
                self._holds.append(_Hold(piece, x, inward, first, last, anchorage))

    def _of_layer(self, piece: Piece, segment: Segment) -> tuple[Strip, Anchorage | None]:
        """Both ends of a layer are mostly alike."""
        if (found := self._layers.get((segment.beam, piece.position))) is None:
            own = segment.only([layer for layer in segment.layers if layer.position == piece.position])
            [strip] = self.side.strips(Sheet(), own, Preload(0.0))
            found = self._layers[segment.beam, piece.position] = (
                strip,
                self.code.anchorage(segment.beam, strip),
            )
        return found

    def check(self, worst: Worst, demands: Demands, shifts: Shift, by_layer: bool) -> None:
        code, sense, shift = self.code, self.side.sense, shifts.length(demands)
        for x, segment, strip in self._peeling:
            sheet, (shear, at) = Sheet(), demands.shear.greatest(x - _SIDEWAYS, x + _SIDEWAYS)
            code.check_end_shear(sheet, segment.beam, strip, shear)
            worst.add(sheet, demands, "shear", None, at, x, by_layer and strip.position)
        for hold in self._holds:
            sheet, anchorage = Sheet(), hold.anchorage
            moment, at = hold.moment(demands, sense, shift)
            remedy = "Run the FRP further towards zero moment, or use thinner FRP, which develops sooner."
            if self._is_at_a_restrained_end(hold):
                remedy = "It ends where the moment acts: anchor it in the support and set `anchored`."
            sheet.check(
                "anchorage",
                anchorage.provision,
                f"{code.symbols[0]} within {'ld + al' if shift else 'ld'} of the end ≤ {anchorage.symbol}",
                moment if moment > demands.noise else 0.0,
                anchorage.moment,
                MOMENT,
                remedy,
                Deferred(_steps, hold, shifts, demands),
                hold.piece.position,
            )
            worst.add(sheet, demands, "moment", sense, at, hold.x, by_layer and hold.piece.position)

    def _is_at_a_restrained_end(self, hold: _Hold) -> bool:
        structure = self.side.structure
        support = structure.supports[0 if hold.inward > 0 else -1]
        return support.resists_rotation and min(hold.x, structure.length - hold.x) <= SAME_PLACE

    def remark(self, sheet: Sheet) -> None:
        for piece in self.side.pieces:
            free = self.side.free_ends(piece)
            if piece.frp.anchored and free:
                sheet.skip("The anchors of an `anchored` layer need their own design.", "anchors")
            if len(free) < 2:
                sheet.skip(
                    "The anchor or embedment in the support needs its own design.", "anchorage-beyond-member"
                )
                sheet.warn(
                    "frp-must-continue",
                    f"FRP layer {piece.position} ends where the moment acts. The result holds only if it is "
                    "anchored in the adjoining structure for its whole force.",
                )

    def worst_under(
        self, demands: Demands, shift: float, shear_limits: Sequence[tuple[float, float]]
    ) -> tuple[float, str]:
        """The greatest utilisation under other demands, and the name of its check."""
        sense = self.side.sense
        held = [
            utilisation(hold.moment(demands, sense, shift)[0] - demands.noise, hold.anchorage.moment)
            for hold in self._holds
        ]
        peeled = [
            utilisation(demands.shear.greatest(x - _SIDEWAYS, x + _SIDEWAYS)[0], most)
            for x, most in shear_limits
        ]
        return max((max(held, default=0.0), "anchorage"), (max(peeled, default=0.0), "end-shear"))

    def shear_limits(self) -> list[tuple[float, float]]:
        """Each end at which the code limits the shear, with that limit."""
        found = []
        for x, segment, strip in self._peeling:
            self.code.check_end_shear(sheet := Sheet(), segment.beam, strip, 0.0)
            found += [(x, check.capacity) for check in sheet.checks]
        return found

    def developed(self, at: Column, capacity: Column, existing: Column) -> Column:
        """The line of capacity, on which FRP counts only beyond its development length."""
        line = capacity.copy()
        for hold in self._holds:
            rows = slice(*at.searchsorted((hold.first, hold.last)))
            line[rows] = np.minimum(line[rows], np.maximum(existing[rows], hold.anchorage.moment))
        return line


def _steps(hold: _Hold, shifts: Shift, demands: Demands) -> Iterator[Line]:
    yield step("x", "The end that governs", hold.x, LENGTH)
    yield from shifts.steps(demands)
    yield from hold.anchorage.steps
