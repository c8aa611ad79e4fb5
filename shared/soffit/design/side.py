"""One direction of bending, with the FRP on its tension side: the member as a row of segments."""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple

from soffit.batches import greater, key_of
from soffit.codes.beam import Beam, Placed, Strip, Ultimate
from soffit.codes.calculation import Sheet
from soffit.codes.frp_layers import plates
from soffit.codes.grooves import check_grooves
from soffit.design.structure import Extent, Structure, distinct
from soffit.model.extent import extent
from soffit.model.frp import Frp
from soffit.model.shapes import Shape
from soffit.specs import derived, kept
from soffit.statics.stations import SAME_PLACE


class Piece(NamedTuple):
    """A layer of FRP, or the part of it between two bearings."""

    position: int  # in `section.frp`
    frp: Frp
    start: float
    end: float


class Segment(NamedTuple):
    start: float
    end: float
    beam: Beam
    layers: tuple[Placed, ...]
    key: tuple[Beam, tuple[int, ...]]  # with the layers' positions: segments that share it are alike

    def only(self, layers: Sequence[Placed]) -> "Segment":
        key = self.beam, tuple([layer.position for layer in layers])
        return Segment(self.start, self.end, self.beam, tuple(layers), key)


class Preload(NamedTuple):
    """What acts at one place while the FRP is bonded."""

    moment: float
    strain: float | None = None  # if it is given


class Side:
    def __init__(
        self,
        structure: Structure,
        sense: float,
        frp: Sequence[Frp],
        sheet: Sheet,
        within: Extent | None = None,
        losses: Mapping[int, float] | None = None,
    ) -> None:
        """With `within`, only that part of the member is looked at. `losses` of prestress are strains."""
        self._losses = losses or {}
        self.structure, self.sense, self.code = structure, sense, structure.codes[sense]
        self.within = low, high = within or (0.0, structure.length)
        self.pieces = [piece for i, layer in enumerate(frp) for piece in self._pieces(i, layer, sheet)]
        placed = {id(shape): self._placed(shape, sheet) for _, _, shape in structure.outlines}
        self.segments: list[Segment] = []
        for stretch, beam in zip(structure.stretches, structure.beams(sense), strict=True):
            first, last = max(stretch.start, low), min(stretch.end, high)
            if last - first <= SAME_PLACE:
                continue
            near = [piece for piece in self.pieces if piece.start < last and piece.end > first]
            inner = distinct({x - first for piece in near for x in piece[2:]}, last - first)[1:-1]
            for start, end in pairwise([first, *(first + x for x in inner), last]):
                present = tuple(
                    [piece.position for piece in near if piece.start < (start + end) / 2 < piece.end]
                )
                layers = tuple([placed[id(stretch.shape)][i] for i in present])
                self.segments.append(Segment(start, end, beam, layers, (beam, present)))

    def _pieces(self, position: int, frp: Frp, sheet: Sheet) -> Iterator[Piece]:
        """FRP cannot pass under a bearing, so it is cut at each one that has a width."""
        structure = self.structure
        start, end = extent(frp, structure.length)
        shape = next(shape for _, last, shape in structure.outlines if last >= (start + end) / 2)
        if not self.code.in_tension(frp, shape):
            return
        for support in structure.supports if self.sense > 0 else ():
            left, right = support.x - support.width / 2, support.x + support.width / 2
            if support.width and start < right - SAME_PLACE and end > left + SAME_PLACE:
                message = f"FRP layer {position} cannot pass under a bearing: it counts between their faces."
                sheet.warn("frp-cut-at-bearings", message, "note")
                if left - start > shape.height:
                    yield Piece(position, frp, start, left)
                start = right
        if end - start > (SAME_PLACE if start == (frp.start or 0.0) else shape.height):
            yield Piece(position, frp, start, end)

    def _placed(self, shape: Shape, sheet: Sheet) -> dict[int, Placed]:
        found: dict[int, Placed] = {}
        here = [(start, end) for start, end, each in self.structure.outlines if each is shape]
        pieces = [p for p in self.pieces if any(p.start < end and p.end > start for start, end in here)]
        for layers in _meeting(pieces):
            bonded_on = plates(sheet, layers, shape, self.structure.length)
            for i, frp in layers.items():
                found[i] = Placed(i, frp, self.code.depth_of(frp, shape), bonded_on.get(i))
        return found

    def strips(self, sheet: Sheet, segment: Segment, preload: Preload, x: float | None = None) -> list[Strip]:
        """The segment's layers with the code's limits: fully bonded, or as far as they are at x."""
        return [
            self.code.strip(
                sheet,
                segment.beam,
                Placed(*layer[:4], self._bonded(layer, x), *preload, self._losses.get(layer.position)),
            )
            for layer in segment.layers
        ]

    def state_at(self, segment: Segment, preload: Preload, x: float | None) -> tuple[list[Strip], Ultimate]:
        """The strips, and the design state in which they all count."""
        return self._state_at(segment.key, preload, x)

    @kept
    def _state_at(self, key: object, preload: Preload, x: float | None) -> tuple[list[Strip], Ultimate]:
        strips, beam = self.strips(Sheet(), self._alike[key], preload, x), self._alike[key].beam
        return strips, self.code.ultimate(beam, strips) if strips else self.code.existing(beam)

    @derived
    def _alike(self) -> dict[object, Segment]:
        return {segment.key: segment for segment in self.segments}

    def design_state(self, segment: Segment, preload: Preload) -> tuple[list[Strip], Ultimate]:
        """With the layers fully bonded."""
        bare, (strips, found) = self.code.existing(segment.beam), self._state_at(segment.key, preload, None)
        return strips, found if found.moment > bare.moment else bare

    def design_moment(self, segment: Segment, preload: Preload) -> float:
        """That of the `design_state`."""
        bare = self.code.existing(segment.beam)
        return greater(bare.moment, self._state_at(segment.key, preload, None)[1].moment)

    def state(self, segment: Segment, strips: Sequence[Strip]) -> Ultimate:
        """Where FRP lets go early, the bars alone still carry what they did."""
        bare = self.code.existing(segment.beam)
        found = self.code.ultimate(segment.beam, strips) if strips else bare
        return found if found.moment > bare.moment else bare

    def _bonded(self, layer: Placed, x: float | None) -> float:
        """From x to the layer's nearer free end."""
        if x is None or layer.frp.anchored:
            return math.inf
        nearest = math.inf
        for piece in self.pieces:
            if piece.position == layer.position and piece.start - SAME_PLACE <= x <= piece.end + SAME_PLACE:
                for end, _ in self.free_ends(piece):
                    nearest = min(nearest, abs(x - end))
        return nearest

    def free_ends(self, piece: Piece) -> list[tuple[float, float]]:
        """Each end that the member's own concrete must hold, with the way inwards."""
        ends = [(piece.start, 1.0), (piece.end, -1.0)]
        if not (piece.frp.anchored or piece.frp.technique == "nsm-ets") or not self.structure.supports:
            return ends
        return [(x, inward) for x, inward in ends if not self._is_held(x, inward)]

    def _is_held(self, x: float, inward: float) -> bool:
        """Whether an anchored or embedded end lies in what restrains that end of the member."""
        support = self.structure.supports[0 if inward > 0 else -1]
        return support.resists_rotation and inward * (x - support.x) <= SAME_PLACE

    def check_layers(self, sheet: Sheet, preload: Preload) -> list[Strip]:
        """What each layer needs wherever it lies. It gives one strip for each, for `check_grooves`."""
        found: dict[int, Strip] = {}
        for segment in self.segments:
            new = tuple([layer for layer in segment.layers if layer.position not in found])
            if new and segment.beam.is_reinforced:
                found |= {s.position: s for s in self.strips(sheet, segment.only(new), preload)}
        return sorted(found.values(), key=lambda strip: strip.position)

    def check_grooves(self, sheet: Sheet, strips: Iterable[Strip]) -> None:
        """A groove must clear every bar that it runs beside."""
        structure, positions = self.structure, {s.position for s in strips if s.frp.technique != "ebr"}
        for layers in _meeting([piece for piece in self.pieces if piece.position in positions]):
            own = [piece for piece in self.pieces if piece.position in layers]
            start, end = min(piece.start for piece in own), max(piece.end for piece in own)
            along = [
                s for s in structure.stretches if s.start < end - SAME_PLACE and s.end > start + SAME_PLACE
            ]
            ties = max(
                (s.stirrups for s in along if s.stirrups), key=lambda each: each.diameter, default=None
            )
            for shape in {key_of(s.shape): s.shape for s in along}.values():
                bars = sorted({i for s in along if s.shape == shape for i in s.bars})
                here = [Placed(i, frp, self.code.depth_of(frp, shape), None) for i, frp in layers.items()]
                if bars:
                    beam = self.code.beam(shape, bars, ties)
                    check_grooves(sheet, self.code.groove_rules, beam, here, structure.length)


def _meeting(pieces: Sequence[Piece]) -> Iterator[dict[int, Frp]]:
    """The layers in sets, of which no two share a section."""
    layers: dict[int, Frp] = {}
    reached = -math.inf
    for piece in sorted(pieces, key=lambda each: each.frp.start or 0.0):
        if layers and (piece.frp.start or 0.0) >= reached:
            yield dict(sorted(layers.items()))
            layers = {}
        layers[piece.position] = piece.frp
        reached = max(reached, math.inf if piece.frp.end is None else piece.frp.end)
    if layers:
        yield dict(sorted(layers.items()))
