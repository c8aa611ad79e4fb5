"""A cross-section: concrete outline, steel and FRP."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Annotated, Any

from soffit.errors import Fault, Path
from soffit.model.concrete import Concrete
from soffit.model.extent import POSITIONS, overlapping, reaches
from soffit.model.frp import Frp
from soffit.model.part import Part, PartWithLists
from soffit.model.shapes import IShape, Outline, Rectangle, Shape, Tee
from soffit.model.shorthand import Filled, is_number
from soffit.model.steel import Bars, Stirrups
from soffit.model.tendons import Tendon
from soffit.model.wraps import Wrap
from soffit.quantities import AREA, FORCE, LENGTH, MOMENT, show
from soffit.specs import Spec, assign, derived

# How far from the face the centre of a bonded plate may be: its half thickness and the adhesive.
PLATE_OFFSET = 30.0
_MOST_REINFORCEMENT = 0.2
_COVERS = (5, 200)


@dataclass(frozen=True, kw_only=True)
class Section(PartWithLists):
    """The cross-section. In a member, its layers may start and end along the length."""

    shape: Annotated[Shape, Spec("Outline of the concrete.")]
    concrete: Annotated[Concrete, Spec("The concrete.")]
    bars: Annotated[tuple[Bars, ...], Spec("Layers of longitudinal steel.", items=(0, 1000))] = ()
    frp: Annotated[tuple[Frp, ...], Spec("Layers of FRP.", items=(0, 1000))] = ()
    tendons: Annotated[tuple[Tendon, ...], Spec("Layers of prestressing steel.", items=(0, 100))] = ()
    stirrups: Annotated[
        Stirrups | tuple[Stirrups, ...] | None,
        Spec("Stirrups: one set, or a list of sets, each with its `start` and `end`.", items=(0, 500)),
    ] = None
    wraps: Annotated[
        tuple[Wrap, ...], Spec("FRP for shear or confinement, each over its own stretch.", items=(0, 500))
    ] = ()
    cover: Annotated[
        float | None, Spec("Clear cover to the outermost steel: the stirrups, if any.", 30, LENGTH, _COVERS)
    ] = None
    axial_force: Annotated[
        float,
        Spec("Axial force at the centroid of the gross section; tension is positive.", 0, FORCE, (-1e9, 1e9)),
    ] = 0.0
    moment_at_bonding: Annotated[
        float | None,
        Spec(
            "Moment that acts while the FRP is bonded; sagging is positive, and 0 is a propped member. "
            "By default it follows from the member or the dead moment, where the analysis reads them.",
            20e6,
            MOMENT,
            (-1e12, 1e12),
        ),
    ] = None

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.cover is not None and type(self.bars) is tuple:
            assign(self, "bars", tuple([self._placed(bars) for bars in self.bars]))
        if type(self.frp) is tuple and any(getattr(frp, "across_width", False) for frp in self.frp):
            assign(self, "frp", tuple([self._repeated(frp) for frp in self.frp]))

    @property
    def all_stirrups(self) -> tuple[Stirrups, ...]:
        """Every set of stirrups, however they were given. No two overlap."""
        given = self.stirrups
        return () if given is None else given if isinstance(given, tuple) else (given,)

    def stirrups_at(self, x: float | None) -> Stirrups | None:
        """The stirrups at x, and where two sets meet, the weaker. With no x, the weakest of all."""
        there = [each for each in self.all_stirrups if x is None or reaches(each, x)]
        return min(there, key=lambda each: each.force_per_length, default=None)

    def stirrup_path(self, index: int) -> Path:
        return ("stirrups", index) if isinstance(self.stirrups, tuple) else ("stirrups",)

    @property
    def shear_and_tendons(self) -> list[tuple[Path, Any]]:
        """The readable stirrups, wraps and tendons, with their paths."""
        if self.stirrups is None and not self.wraps and not self.tendons:
            return []
        found: list[tuple[Path, Any]] = [
            (self.stirrup_path(index), each)
            for index, each in enumerate(self.all_stirrups)
            if isinstance(each, Part)
        ]
        for name in ("wraps", "tendons"):
            found += [((name, index), each) for index, each in self.parts(name)]
        return found

    @derived
    def settled(self) -> "Section":
        """The same section, whose bars and FRP no longer follow a change of its shape or stirrups."""
        if not any(bars.face for bars in self.bars) and not any(frp.across_width for frp in self.frp):
            return self
        return replace(
            self,
            bars=tuple([replace(bars, face=None) for bars in self.bars]),
            frp=tuple([replace(frp, across_width=False) for frp in self.frp]),
        )

    @derived
    def extents(self) -> tuple[tuple[float | None, float | None], ...]:
        """The start and end of each layer of bars and then of FRP, as given."""
        layers: tuple[Bars | Frp, ...] = (*self.bars, *self.frp)
        return tuple([(layer.start, layer.end) for layer in layers])

    @derived
    def is_uniform(self) -> bool:
        """Whether every layer runs the whole length, at one depth."""
        layers: tuple[Bars | Frp | Tendon, ...] = (*self.bars, *self.frp, *self.tendons)
        return all(layer.start is None and layer.end is None for layer in layers)

    def bar_area(self, bars: Bars, shape: Shape | None = None) -> float:
        """Area of a layer of bars, net of its section loss, in this section's shape or a zone's."""
        if bars.spacing is None:
            return bars.total_area(0.0)
        return bars.total_area(width_at(shape or self.shape, bars.depth))

    def rules(self) -> Iterator[Fault]:
        if self.valid("bars", "frp", "tendons") and not (self.bars or self.frp or self.tendons):
            yield Fault(
                ("bars",), "There is no reinforcement at all: give a layer of `bars`, `tendons` or `frp`."
            )
        layers = {"bars": self.parts("bars"), "frp": self.parts("frp"), "tendons": self.parts("tendons")}
        if self.cover is None and any(getattr(bars, "face", None) for _, bars in layers["bars"]):
            yield Fault(("cover",), "Bars that give their `face` need the section's `cover`.")
        for name, sets in (("stirrups", self.stirrups), ("wraps", self.wraps)):
            if not (type(sets) is tuple and sets and self.valid(name)):
                continue
            for before, index in overlapping(sets):
                detail = (
                    f"It overlaps `{name}.{before}`, so it could add to that or replace it. "
                    "Give each its own stretch, by `start` and `end`, with all that is there."
                )
                yield Fault((name, index, "start"), detail)
        shape = self.shape
        if not _has_height(shape):
            return
        for index, frp in layers["frp"]:
            if getattr(frp, "across_width", False) and not (frp.faults or shape.faults):
                yield from (fault.under("frp", index) for fault in _repetition_faults(frp, shape))
        for name, readable in layers.items():
            for index, layer in readable:
                if misfit := layer_misfit(layer, shape):
                    yield misfit.under(name, index)
        if self.valid("shape", "bars", "frp") and all(bars.depth is not None for bars in self.bars):
            area = sum([self.bar_area(bars) for bars in self.bars if bars.start is None and bars.end is None])
            if area > _MOST_REINFORCEMENT * shape.area:
                yield Fault(
                    ("bars",), f"{show(area, AREA)} of steel is over a fifth of the section: check the units."
                )

    def _placed(self, bars: Any) -> Any:
        if not isinstance(bars, Bars) or bars.face not in ("bottom", "top") or bars.is_given("depth"):
            return bars
        links = [getattr(each, "diameter", None) for each in self.all_stirrups]
        sized = all(is_number(size, 0, 100) for size in (bars.diameter, *links))
        if not (sized and is_number(self.cover, *_COVERS) and _has_height(self.shape)):
            return bars
        link = max([each.diameter for each in self.all_stirrups], default=0.0)
        inset = (self.cover or 0.0) + link + (bars.diameter or 0.0) / 2
        depth = inset if bars.face == "top" else self.shape.height - inset
        reason = f"At the {bars.face} face, inside the cover" + (" and the stirrups" if link else "")
        return bars.with_filled(Filled("depth", depth, "face", reason, by_section=True))

    def _repeated(self, frp: Any) -> Any:
        if not isinstance(frp, Frp) or frp.across_width is not True or frp.is_given("count"):
            return frp
        if (
            not (frp.valid("spacing", "depth") and frp.spacing and _has_height(self.shape))
            or self.shape.faults
        ):
            return frp
        reason = "The whole number of spacings in the width of the face"
        count = max(_repetitions(frp, self.shape), 1)
        return frp.with_filled(Filled("count", count, "across_width", reason, by_section=True))


def _has_height(shape: Any) -> bool:
    if not isinstance(shape, Outline):
        return False
    return shape.valid("height") if isinstance(shape, (Rectangle, Tee, IShape)) else not shape.faults


def width_for(frp: Frp, shape: Outline) -> float:
    """Width of the concrete that a layer of FRP lies on or in."""
    return width_at(shape, min(max(frp.depth_in(shape.height), 0.0), shape.height))


def _repetitions(frp: Frp, shape: Outline) -> int:
    # The slack admits a spacing that is rounded up, such as 167 for a sixth of a metre.
    return math.floor(width_for(frp, shape) / (frp.spacing or math.inf) * 1.005)


def _repetition_faults(frp: Frp, shape: Outline) -> Iterator[Fault]:
    width = show(width_for(frp, shape), LENGTH)
    if not (count := _repetitions(frp, shape)):
        yield Fault(("spacing",), f"It exceeds the width, {width}: model a strip at least one spacing wide.")
    elif count != frp.count:
        yield Fault(("count",), f"`across_width` gives {count} in {width}, not {frp.count}: leave one out.")


def width_at(shape: Outline, depth: float) -> float:
    """Width of the concrete at a depth; at a step, the lesser width."""
    widths = [
        a + (b - a) * (depth - top) / (bottom - top)
        for top, bottom, a, b in shape.trapezoids
        if top <= depth <= bottom
    ]
    return min(widths) if widths else 0.0


def layer_misfit(
    layer: Bars | Frp | Tendon, shape: Outline, stretch: tuple[float, float] = POSITIONS
) -> Fault | None:
    """Why a layer does not fit an outline whose height is known to be valid."""
    height = shape.height
    if isinstance(layer, Tendon):
        highest, lowest = (1.0, 1.0) if layer.faults else layer.depth_range(*stretch)
        if highest > 0 and lowest < height:
            return None
        reach = show(lowest if highest > 0 else highest, LENGTH)
        detail = f"A depth of {reach} is outside the concrete, whose height is {show(height, LENGTH)}."
        return Fault(("profile" if layer.profile else "depth",), detail)
    bonded_on = isinstance(layer, Frp) and layer.technique == "ebr"
    if layer.depth is not None and layer.valid("depth", "technique"):
        inside = (
            -PLATE_OFFSET <= layer.depth <= height + PLATE_OFFSET if bonded_on else 1 <= layer.depth < height
        )
        if not inside:
            where = f"between the top face and the height, {show(height, LENGTH)}"
            detail = f"{show(layer.depth, LENGTH)} is outside the concrete: give a depth {where}."
            if layer.depth > height and (layer.start is not None or layer.end is not None):
                detail += " For a haunch, make `shape` the deepest outline, and the shallower parts zones."
            return Fault(("depth",), detail)
        radius = layer.diameter / 2 if layer.diameter and layer.valid("diameter") else 0.0
        if radius and not bonded_on and min(layer.depth, height - layer.depth) < radius * (1 - 1e-9):
            return Fault(
                ("depth",), "Part of each bar is outside the concrete: give the depth of its centre."
            )
    if (
        bonded_on
        and isinstance(layer, Frp)
        and layer.width is not None
        and layer.valid()
        and not shape.faults
    ):
        # Sheets may turn up the sides, so only a width that no wrapping could take is refused.
        room = shape.greatest_width + height
        if layer.count * layer.width > room:
            return Fault(
                ("width",), f"{show(layer.count * layer.width, LENGTH)} of FRP does not fit on the section."
            )
    return None
