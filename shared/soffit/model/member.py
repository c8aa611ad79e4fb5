"""A straight member: its supports, its loads, and zones that differ from the section."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import accumulate, pairwise
from typing import Annotated, Literal

from soffit.errors import Fault
from soffit.model.extent import End, Position, Start, extent, extent_faults, off_member
from soffit.model.loads import AreaLoad, FixedLoad, Load, MovingLoad, SlabLoad
from soffit.model.part import Part, PartWithLists
from soffit.model.section import Section, layer_misfit
from soffit.model.shapes import Shape
from soffit.model.shorthand import UNSET, Completed, Filled, is_number
from soffit.model.steel import Bars
from soffit.quantities import CURVATURE, LENGTH, MOMENT, ROTATIONAL_STIFFNESS, SPRING_STIFFNESS, show
from soffit.results import FailureMode
from soffit.specs import Spec

_SHORTEST_SPAN = 50.0
_SPANS = (200, 2e5)
# Eurocode 2, 5.3.1: a shorter span is a deep beam.
LEAST_SPAN_IN_HEIGHTS = 3


@dataclass(frozen=True, kw_only=True)
class Support(Part):
    """A support. It never restrains the member along its axis, so a roller is the same as a pin."""

    x: Position
    type: Annotated[
        Literal["pin", "roller", "fixed", "spring"],
        Spec("Free to rotate (`pin`, `roller`); held against rotation; or on a vertical spring.", "pin"),
    ] = "pin"
    stiffness: Annotated[
        float | None, Spec("Vertical stiffness of a spring.", 50_000, SPRING_STIFFNESS, (0.1, 1e15))
    ] = None
    rotational_stiffness: Annotated[
        float | None,
        Spec("Restraint of rotation, as by a column.", 5e10, ROTATIONAL_STIFFNESS, (1e3, 1e18)),
    ] = None
    width: Annotated[
        float, Spec("Width of the bearing along the member, centred on `x`.", 300, LENGTH, (0, 10_000))
    ] = 0.0
    holds_down: Annotated[
        bool, Spec("Whether it is tied so that it can pull the member down. A fixed one always can.", False)
    ] = False

    @property
    def resists_uplift(self) -> bool:
        return self.holds_down or self.type == "fixed"

    @property
    def resists_rotation(self) -> bool:
        return self.type == "fixed" or self.rotational_stiffness is not None

    def rules(self) -> Iterator[Fault]:
        if self.valid("type") and (self.type == "spring") != (self.stiffness is not None):
            yield Fault(("stiffness",), "A spring needs a stiffness, and other supports take none.")
        if self.type == "fixed" and self.rotational_stiffness is not None:
            yield Fault(("rotational_stiffness",), "A fixed support cannot rotate: make it a `pin`.")


@dataclass(frozen=True, kw_only=True)
class MomentCurvatureTable(PartWithLists):
    """A relation as straight lines between points, from hogging (negative) through zero to sagging.

    Its ends are failure. A table of one sign serves both directions.
    """

    curvature: Annotated[
        tuple[float, ...],
        Spec("Rising curvatures.", (-1e-4, -2e-5, 0, 2e-5, 1e-4), CURVATURE, (-0.01, 0.01), items=(2, 2000)),
    ]
    moment: Annotated[
        tuple[float, ...],
        Spec(
            "Moment at each curvature.", (-19e6, -18e6, 0, 24e6, 26e6), MOMENT, (-1e13, 1e13), items=(2, 2000)
        ),
    ]
    failure_mode: Annotated[
        FailureMode, Spec("What the ends of the table stand for.", "concrete-crushing")
    ] = "concrete-crushing"

    def rules(self) -> Iterator[Fault]:
        if not self.valid("curvature", "moment"):
            return
        if len(self.curvature) != len(self.moment):
            yield Fault(("moment",), f"Give one moment for each of the {len(self.curvature)} curvatures.")
        elif any(b - a < 1e-12 for a, b in pairwise(self.curvature)):
            yield Fault(("curvature",), "Curvatures must rise from each point to the next.")
        elif any(
            m != 0 if k == 0 else abs(k) < 1e-12 or not 1e5 <= m / k <= 1e20
            for k, m in zip(self.curvature, self.moment, strict=True)
        ):
            yield Fault(("moment",), "Each moment must have the sign of its curvature, and a plausible size.")


@dataclass(frozen=True, kw_only=True)
class Zone(Part):
    """A stretch with another outline, or with a given relation in place of the section's."""

    start: Start = None
    end: End = None
    shape: Annotated[
        Shape | None, Spec("Another outline, with the same top face. It also sets the weight.")
    ] = None
    moment_curvature: Annotated[
        MomentCurvatureTable | None, Spec("A relation that replaces the concrete, steel and FRP here.")
    ] = None

    def rules(self) -> Iterator[Fault]:
        yield from extent_faults(self)
        if self.shape is None and self.moment_curvature is None:
            yield Fault(("shape",), "A zone needs a `shape` or a `moment_curvature` table.")


@dataclass(frozen=True, kw_only=True)
class Member(Completed):
    """A beam, slab strip or balcony, with x running from its left end."""

    length: Annotated[
        float, Spec("Overall length, with overhangs.", 5000, LENGTH, (200, 2e6), instead="spans")
    ] = UNSET
    supports: Annotated[
        tuple[Support, ...], Spec("The supports, in any order.", items=(0, 201), instead="spans")
    ] = UNSET
    spans: Annotated[
        tuple[float, ...] | None,
        Spec(
            "The spans from the left, on pins, in place of `length` and `supports`.",
            (6000, 4500),
            LENGTH,
            _SPANS,
            items=(1, 200),
        ),
    ] = None
    tributary_width: Annotated[
        float | None,
        Spec(
            "Width of floor whose area loads the member carries; the section's greatest width by default.",
            3000,
            LENGTH,
            (20, 50_000),
        ),
    ] = None
    loads: Annotated[tuple[Load, ...], Spec("The loads, besides self-weight.", items=(0, 2000))] = ()
    self_weight: Annotated[
        bool, Spec("Whether the member's weight acts. It does so from before bonding.", True)
    ] = True
    zones: Annotated[tuple[Zone, ...], Spec("Stretches that differ from the section.", items=(0, 500))] = ()

    def completions(self) -> Iterator[Filled]:
        spans = self.spans
        if type(spans) is not tuple or self.length is not None or self.supports is not None:
            return
        if spans and all(is_number(span, *_SPANS) for span in spans):
            places = tuple(accumulate(spans, initial=0.0))
            yield Filled("length", places[-1], "spans", "The sum of the spans")
            yield Filled("supports", tuple([Support(x=x) for x in places]), "spans", "Pins between the spans")

    def rules(self) -> Iterator[Fault]:
        if self.spans is not None and (self.is_given("length") or self.is_given("supports")):
            yield Fault(("spans",), "Give `spans`, or `length` and `supports`, not both.")
        yield from self._support_faults()
        loads = self.parts("loads")
        if self.tributary_width is None and any(isinstance(load, SlabLoad) for _, load in loads):
            yield Fault(("tributary_width",), "`tributary_width` is required, to weigh a `slab` load.")
        if not self.valid("length"):
            return
        for name in ("supports", "loads", "zones"):
            for index, part in self.parts(name):
                for fault in off_member(part, self.length, "x", "start", "end"):
                    yield fault.under(name, index)
        if self.zones and self.valid("zones"):
            ordered = sorted((extent(zone, self.length), index) for index, zone in enumerate(self.zones))
            for ((_, end), before), ((start, _), index) in pairwise(ordered):
                if start < end - 1e-9 * self.length:
                    yield Fault(
                        ("zones", index, "start"),
                        f"Overlaps zone {before}, which ends at {show(end, LENGTH)}.",
                    )

    def _support_faults(self) -> Iterator[Fault]:
        if not self.valid("supports"):
            return
        if len(self.supports) < 2 and not any(support.resists_rotation for support in self.supports):
            yield Fault(("supports",), "The member is a mechanism: give two supports, or make one `fixed`.")
        for (left, before), (right, index) in pairwise(
            sorted([(s.x, i) for i, s in enumerate(self.supports)])
        ):
            if right - left < _SHORTEST_SPAN:
                gap = show(right - left, LENGTH)
                yield Fault(
                    ("supports", index, "x"), f"Only {gap} from another support: move it, or check the units."
                )
            elif right - left <= (self.supports[before].width + self.supports[index].width) / 2:
                yield Fault(("supports", index, "width"), f"The bearing reaches that of support {before}.")


def tributary_width(section: Section, member: Member) -> float:
    return member.tributary_width or section.shape.greatest_width


def line_loads(section: Section, member: Member) -> tuple[FixedLoad | MovingLoad, ...]:
    """The member's loads in their order, with each area load and slab as a line load."""
    return tuple([_as_line_load(section, member, load) for load in member.loads])


def _as_line_load(section: Section, member: Member, load: Load) -> FixedLoad | MovingLoad:
    if isinstance(load, AreaLoad):
        return load.on_width(tributary_width(section, member))
    if isinstance(load, SlabLoad):
        # A slab whose width the section covers already adds nothing.
        beside = max(tributary_width(section, member) - section.shape.face_width("top"), 0.0)
        return load.on_width(beside, section.concrete.unit_weight)
    return load


def standing_loads(section: Section, member: Member) -> list[FixedLoad]:
    """The same, less the moving ones."""
    return [load for load in line_loads(section, member) if not isinstance(load, MovingLoad)]


def with_line_loads(section: Section, member: Member) -> Member:
    """The member with `line_loads` as its loads; the very same one if it has no area load."""
    for load in member.loads:
        if isinstance(load, (AreaLoad, SlabLoad)):
            return replace(member, loads=line_loads(section, member), tributary_width=None)
    return member


def placement_faults(section: Section, member: Member) -> Iterator[Fault]:
    """Faults that only show when the section is put in the member, with paths from the document's root."""
    if not member.valid("length"):
        return
    for path, part in section.shear_and_tendons:
        for fault in off_member(part, member.length, "start", "end"):
            yield fault.under("section", *path)
    if not member.zones and section.valid() and section.is_uniform:
        return
    zones = [(i, zone) for i, zone in member.parts("zones") if zone.shape is not None and not zone.faults]
    for name in ("bars", "frp", "tendons"):
        for index, layer in section.parts(name):
            for fault in off_member(layer, member.length, "start", "end") if name != "tendons" else ():
                yield fault.under("section", name, index)
            for zone_index, zone in zones if layer.valid("start", "end") else ():
                (start, end), (zone_start, zone_end) = (
                    extent(layer, member.length),
                    extent(zone, member.length),
                )
                stretch = max(start, zone_start), min(end, zone_end)
                if stretch[1] - stretch[0] <= 1e-9 * member.length or zone.moment_curvature is not None:
                    continue
                if misfit := _face_moves(section, layer, zone.shape) or layer_misfit(
                    layer, zone.shape, stretch
                ):
                    yield Fault(
                        ("section", name, index, *misfit.path), f"In zone {zone_index}: {misfit.detail}"
                    )


def _face_moves(section: Section, layer: object, shape: Shape) -> Fault | None:
    """Bars keep one depth, so "at the bottom" has two readings where a zone has another height."""
    if not isinstance(layer, Bars) or layer.face != "bottom" or section.faults:
        return None
    there = layer.depth + shape.height - section.shape.height
    if math.isclose(there, layer.depth):
        return None
    readings = f"{show(layer.depth, LENGTH)} as elsewhere, or {show(there, LENGTH)}"
    return Fault(("face",), f"The depth could be {readings}: give `depth`, with a layer for each stretch.")
