"""Warnings about input that can be built, but may not be what was meant or is only partly modelled."""

from collections.abc import Iterator
from typing import Any

from soffit.model.buildability import ROUNDED_WIDTH, cut_steel, face_distance
from soffit.model.extent import extent, overlap
from soffit.model.frp import Frp
from soffit.model.member import Member
from soffit.model.section import PLATE_OFFSET, Section, width_for
from soffit.quantities import LENGTH, STRESS, show
from soffit.results import Caution

_STRONGEST_BAR = 900.0  # Grade 120 yields at 830 MPa, and prestressing bars from there up
_SLAB = 3  # width over height
_TOLERANCE = 2.0
_MILLIMETRES_IN_A_METRE = 1000
_NARROW_FLOOR = 950.0  # 37 in, and few beams lie over 37 ft apart

_CORROSION = Caution(
    "corrosion",
    "`section_loss` lowers the area alone: the ductility and bond that corroded steel loses are not "
    "modelled. Stop the corrosion, and repair cracked or hollow cover, before any FRP is bonded.",
)
_NORMAL_DEFAULTS = Caution(
    "lightweight-concrete",
    "The concrete is lightweight, but the defaults of `E` and `fct` are those of normal concrete. "
    "Deflections err low, and cracking and debonding loads high: give both.",
)


def advice(section: Section, member: Member | None = None, by_code: bool = False) -> Iterator[Caution]:
    """For a valid document. A design code allows for lightweight concrete and for bearings itself."""
    steel: tuple[Any, ...] = (*section.bars, *section.all_stirrups, *section.tendons)
    if any(layer.section_loss for layer in steel):
        yield _CORROSION
    concrete = section.concrete
    if not by_code and concrete.lightweight_reduction < 1 and (concrete.E is None or concrete.fct is None):
        yield _NORMAL_DEFAULTS
    yield from _bars(section)
    yield from _frp(section)
    if member is not None and section.frp and not by_code:
        yield from _under_bearings(section, member)
    if member is not None:
        yield from _places_of_loads(member)
    if member is not None and member.tributary_width:
        yield from _tributary_width(section, member, member.tributary_width)


def _places_of_loads(member: Member) -> Iterator[Caution]:
    """Metres that are read as millimetres move a load on to the first support."""
    for index, load in enumerate(member.loads):
        if (place := getattr(load, "x", None)) and _MILLIMETRES_IN_A_METRE * place <= member.length:
            where = f"{show(place, LENGTH)}, on a member of {show(member.length, LENGTH)}"
            message = f"`member.loads.{index}.x` is only {where}: check its unit."
            yield Caution("load-place-implausible", message, "critical")


def _tributary_width(section: Section, member: Member, width: float) -> Iterator[Caution]:
    """Feet that are read as inches leave a twelfth of the load."""
    shape = section.shape
    if not any(load.type in ("area", "slab") for load in member.loads):
        return
    is_absurd = ROUNDED_WIDTH * width < max(shape.web_width, shape.greatest_width / 2)
    is_own = 1 / ROUNDED_WIDTH < width / shape.greatest_width < ROUNDED_WIDTH
    if is_absurd or (width < _NARROW_FLOOR and not is_own):
        yield Caution(
            "narrow-tributary-width",
            f"`member.tributary_width` is only {show(width, LENGTH)}, on a section that is "
            f"{show(shape.greatest_width, LENGTH)} wide: check its unit.",
            "critical" if is_absurd else "caution",
        )


def _bars(section: Section) -> Iterator[Caution]:
    for index, bars in enumerate(section.bars):
        if bars.fy > _STRONGEST_BAR:
            yield Caution(
                "strand-as-bars",
                f"Bar layer {index} has the strength of prestressing steel, {show(bars.fy, STRESS)}, but "
                "bars have no prestress. If it is stressed, give it under `section.tendons`.",
            )
        if section.cover is not None:
            left = face_distance(bars.depth, section.shape) - (bars.diameter or 0) / 2
            if left < section.cover - _TOLERANCE:
                message = f"At its `depth`, bar layer {index} has only {show(left, LENGTH)} of cover"
                yield Caution(
                    "cover-contradicted", f"{message}, less than `section.cover`. The depth was used."
                )


def _frp(section: Section) -> Iterator[Caution]:
    shape = section.shape
    for index, frp in enumerate(section.frp):
        if frp.technique != "ebr" and not section.stirrups and (cover := cut_steel(section, frp, shape)):
            message = f"The grooves of FRP layer {index} are deeper than the cover, {show(cover, LENGTH)}"
            yield Caution("grooves-reach-bars", f"{message}: they must run between the bars, and cross none.")
        if frp.spacing is None or frp.across_width:
            continue
        face = width_for(frp, shape)
        is_strip = frp.edge_distance is None and shape.web_width >= _SLAB * shape.height
        apart = f"{show(frp.spacing, LENGTH)} in a width of {show(face, LENGTH)}"
        if frp.count == 1 and ROUNDED_WIDTH * frp.spacing < face and not _in_a_mixed_row(section, frp):
            yield Caution(
                "frp-spacing-ignored",
                f"FRP layer {index} is one element, although its `spacing` is {apart}. Give `count`, or set "
                "`across_width` to repeat it at that spacing.",
            )
        elif frp.count > 1 and is_strip and frp.count * frp.spacing > ROUNDED_WIDTH * face:
            yield Caution(
                "frp-spacing-exceeds-strip",
                f"FRP layer {index} counts {frp.count} elements at {apart}. If this is a strip of a "
                f"wider slab, that spacing gives it only {face / frp.spacing:.3g}.",
            )


def _in_a_mixed_row(section: Section, frp: Frp) -> bool:
    """Whether the spacing may be that between this element and those of other layers."""
    height = section.shape.height
    level = [each for each in section.frp if abs(each.depth_in(height) - frp.depth_in(height)) < PLATE_OFFSET]
    return sum([overlap(each, frp) for each in level]) > 1


def _under_bearings(section: Section, member: Member) -> Iterator[Caution]:
    height = section.shape.height
    for support in member.supports:
        for index, frp in enumerate(section.frp) if support.width else ():
            start, end = extent(frp, member.length)
            half = support.width / 2 - _TOLERANCE
            if frp.depth_in(height) >= height - PLATE_OFFSET and start - half < support.x < end + half:
                yield Caution(
                    "frp-under-bearing",
                    f"FRP layer {index} runs into a bearing, where it can hardly be bonded: set its `start` "
                    "and `end` to what can be reached.",
                )
