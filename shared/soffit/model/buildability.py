"""What cannot be built. Checks do not pass it, predictions warn of it, and sizing never offers it.

These are the limits of saws and space, looser than any code's rules of detailing, and they are Soffit's own.
"""

import math
from collections.abc import Iterator
from typing import Any

from soffit.batches import added
from soffit.model.design import Design, all_wraps
from soffit.model.extent import covers, overlap
from soffit.model.frp import Frp
from soffit.model.member import Member
from soffit.model.notation import bar_number_hint
from soffit.model.section import PLATE_OFFSET, Section, width_at, width_for
from soffit.model.shapes import Shape
from soffit.model.steel import Bars
from soffit.quantities import AREA, LENGTH, show
from soffit.results import Caution

ROUNDED_WIDTH = 1.01  # a 305 mm sheet is meant to fit a 12 in face
_THICKEST_STIRRUP, _THICKEST_BAR = 32.5, 60.0
_LEAST_COVER = 15.0
_LEAST_GAP = 20.0  # between bars (Eurocode 2, 8.2), and between grooves
_LEAST_STIRRUP_GAP = 25.0
_LEAST_EDGE = 15.0  # of concrete beside a groove
_ADHESIVE = 1.0  # on each side of an element whose groove is not given


def unbuildable(
    section: Section, member: Member | None = None, design: Design | None = None
) -> list[Caution]:
    """A critical warning for each thing in a valid document that does not fit, or is absurd."""
    found = (
        [*_stirrups(section), *_wraps(section, design)] if section.stirrups or section.wraps or design else []
    )
    zones = [zone for zone in member.zones if zone.shape and not zone.moment_curvature] if member else []
    for name, layers in (("bars", section.bars), ("frp", section.frp)):
        for index, layer in enumerate(layers):
            shapes = [section.shape]
            if zones:
                shapes *= not any(covers(zone, layer) for zone in zones)
                shapes += [zone.shape for zone in zones if zone.shape and overlap(zone, layer)]
            for shape in shapes:
                misfit = _bars if name == "bars" else _plates if _is_plate(layer) else _grooves
                if caution := misfit(section, index, shape):
                    found.append(caution)
                    break
    return found


def least_groove_pitch(width: float, depth: float) -> float:
    """Between the centres of grooves: a rib that is thinner, or higher than it is wide, breaks off."""
    return width + max(_LEAST_GAP, depth)


def face_distance(depth: float, shape: Shape) -> float:
    return below if (below := shape.height - depth) < depth else depth


def groove_size(frp: Frp) -> tuple[float, float]:
    """Width and depth of an NSM layer's grooves: as given, or the least that hold its elements."""
    if frp.groove:
        return frp.groove.width, frp.groove.depth
    thin, long = _element(frp)
    return thin + 2 * _ADHESIVE, long


def cut_steel(section: Section, frp: Frp, shape: Shape) -> float | None:
    """The cover to the steel, if an NSM layer's grooves in the top or bottom face go deeper than that."""
    depth = frp.depth_in(shape.height)
    distance, on_top = face_distance(depth, shape), depth < shape.height / 2
    if distance > (frp.groove.depth if frp.groove else PLATE_OFFSET):
        return None
    reach = frp.groove.depth if frp.groove else distance + _element(frp)[0] / 2
    link = max([each.diameter for each in section.all_stirrups if overlap(each, frp)] or [0.0])
    found = [
        (bars.depth if on_top else shape.height - bars.depth) - (bars.diameter or 0) / 2 - link
        for bars in section.bars
        if overlap(bars, frp)
    ]
    cover = min([*found, section.cover or math.inf])
    return cover if reach > cover + 0.5 else None


def _is_plate(layer: Any) -> bool:
    return bool(layer.technique == "ebr")


def _critical(code: str, message: str) -> Caution:
    return Caution(code, message, "critical")


def _mm(length: float) -> str:
    return show(length, LENGTH)


def _stirrups(section: Section) -> Iterator[Caution]:
    for each in section.all_stirrups:
        size = each.diameter
        if size > _THICKEST_STIRRUP:
            message = f"Stirrups {_mm(size)} thick cannot be bent. {bar_number_hint(size)}"
            yield _critical("stirrups-too-thick", message)
        elif each.spacing < size + _LEAST_STIRRUP_GAP:
            message = f"Stirrups of {_mm(size)} at {_mm(each.spacing)} leave no room for the concrete"
            yield _critical("stirrups-do-not-fit", f"{message}: check the units of `spacing`.")
        elif (
            each.legs * size + (each.legs // 2 - 1) * _LEAST_GAP > section.shape.web_width - 2 * _LEAST_COVER
        ):
            message = f"{each.legs} legs of {_mm(size)} do not fit a web of {_mm(section.shape.web_width)}."
            yield _critical("stirrups-do-not-fit", message)


def _wraps(section: Section, design: Design | None) -> Iterator[Caution]:
    for path, wrap in all_wraps(section, design).items():
        most = min(section.shape.web_width, section.shape.height) / 2
        if section.shape.type != "circle" and wrap.corner_radius > most:
            message = f"`{path}.corner_radius` is over half the section's side: at most {_mm(most)} fits."
            yield _critical("wrap-does-not-fit", message)


def _bars(section: Section, index: int, shape: Shape) -> Caution | None:
    bars = section.bars[index]
    size, width, distance = bars.diameter, width_at(shape, bars.depth), face_distance(bars.depth, shape)
    if size is None:
        # Bars that touch side by side, in rows one diameter apart, fill π/8 of the concrete around them.
        if bars.total_area(width) <= math.pi / 8 * width * 2 * distance:
            return None
        steel = f"{show(bars.total_area(width), AREA)} of steel"
    elif size > _THICKEST_BAR:
        message = f"No bar is {_mm(size)} thick, as those of layer {index} are. {bar_number_hint(size)}"
        return _critical("bars-too-thick", message)
    elif bars.spacing is not None:
        if bars.spacing - size >= min(_LEAST_GAP, 3 * size):
            return None
        steel = f"bars of {_mm(size)} at {_mm(bars.spacing)}"
    else:
        # Layers that only lap lie one over the other.
        count, together = 0, 0.0
        for each in section.bars:
            if each.count and (each is bars or _beside(each, bars)):
                count, together = count + each.count, together + each.count * (each.diameter or 0)
        mean = together / count
        inset = (section.cover or _LEAST_COVER) + max([s.diameter for s in section.all_stirrups] or [0.0])
        inset = min(inset, distance - size / 2)
        if count == 1 or count * mean <= width - 2 * inset:
            return None
        pitch = mean + max(mean, _LEAST_GAP)
        in_a_row = max(math.floor((width - 2 * inset - mean) / pitch) + 1, 1)
        if inset + mean / 2 + _rise_of_rows(count, in_a_row) * pitch <= distance:
            return None
        steel = f"{count} bars of {_mm(mean)}"
    return _critical(
        "bars-do-not-fit",
        f"At layer {index}, {steel} cannot lie in a width of {_mm(width)} with their centroid "
        f"{_mm(distance)} from the face. Check their number and size; for several rows, give each its depth.",
    )


def _beside(other: Bars, bars: Bars) -> bool:
    return abs(other.depth - bars.depth) < (bars.diameter or 0) / 2 and covers(other, bars)


def _rise_of_rows(count: int, in_a_row: int) -> float:
    """How many rows the centroid lies behind the first, when each is filled in turn."""
    full, rest = divmod(count, in_a_row)
    return (in_a_row * full * (full - 1) / 2 + rest * full) / count


def _plates(section: Section, index: int, shape: Shape) -> Caution | None:
    frp = section.frp[index]
    depth = frp.depth_in(shape.height)
    if face_distance(depth, shape) > PLATE_OFFSET:
        return None
    face = shape.face_width("top" if depth < shape.height / 2 else "bottom")
    width = frp.width or 0.0
    if frp.count * width > ROUNDED_WIDTH * face or not face:
        return _critical(
            "frp-wider-than-face",
            f"FRP layer {index} is wider than its face of {_mm(face)}, yet all of it is counted there. Give "
            "what turns up the sides as a layer of its own, at its own depth, and stacked plates as `plies`.",
        )
    if frp.spacing is None and frp.edge_distance is None:
        return None
    return _row(frp, index, face, width / ROUNDED_WIDTH, width / 2, "plates-do-not-fit")


def _row(frp: Frp, index: int, face: float, pitch: float, margin: float, code: str) -> Caution | None:
    """Elements whose centres must be `pitch` apart and `margin` from the edges."""
    spacing = frp.spacing or pitch
    needed = (frp.edge_distance or margin) + (frp.count - 1) * spacing + margin
    if frp.count > 1 and spacing < pitch:
        cause = f"its elements must be at least {_mm(pitch)} apart, not {_mm(spacing)}"
    elif ROUNDED_WIDTH * (frp.edge_distance or margin) < margin:
        cause = f"its `edge_distance` must be at least {_mm(margin)}"
    elif needed > ROUNDED_WIDTH * face:
        cause = f"{frp.count} at {_mm(spacing)} need {_mm(needed)} of a face that is {_mm(face)} wide"
    elif frp.count == 1 and frp.spacing and frp.spacing > ROUNDED_WIDTH * face:
        cause = f"a whole element is counted in {_mm(face)}, but they lie {_mm(spacing)} apart"
    else:
        return None
    return _critical(code, f"FRP layer {index} cannot be built: {cause}.")


def _element(frp: Frp) -> tuple[float, float]:
    """Thin and long side. One given by its area alone may be as thin as any."""
    if frp.diameter is not None:
        return frp.diameter, frp.diameter
    return (1.0, 1.0) if frp.thickness is None else (min(frp.sides), max(frp.sides))


def _grooves(section: Section, index: int, shape: Shape) -> Caution | None:
    frp = section.frp[index]
    (thin, long), (width, deep) = _element(frp), groove_size(frp)
    if thin > min(width, deep) or long > max(width, deep) or (frp.groove and frp.element_area > width * deep):
        return _critical("groove-too-small", f"The elements of FRP layer {index} do not fit their grooves.")
    if section.stirrups and (cover := cut_steel(section, frp, shape)) is not None:
        message = f"The grooves of FRP layer {index} would cut the stirrups, whose cover is {_mm(cover)}."
        return _critical("grooves-cut-steel", f"{message} Use shallower ones, or EBR.")
    pitch, margin = least_groove_pitch(width, deep), width / 2 + _LEAST_EDGE
    distance = face_distance(frp.depth_in(shape.height), shape)
    # In the two side faces, rows may be lumped at their centroid.
    if not _in_face(frp, shape) and (
        frp.count <= 2 or margin + _rise_of_rows(frp.count, 2) * pitch <= distance
    ):
        return None
    face = width_for(frp, shape)
    if caution := _row(frp, index, face, pitch, margin, "grooves-too-close"):
        return caution
    if len(section.frp) == 1:
        return None
    row = [other for other in section.frp if _shares_face(other, frp, shape)]
    # A row is at its fullest where one of its layers starts.
    row = [other for other in row if (other.start or 0) <= (frp.start or 0) and overlap(other, frp)]
    needed = added([other.count * least_groove_pitch(*groove_size(other)) for other in row])
    needed += 2 * margin - pitch
    if len(row) < 2 or needed <= ROUNDED_WIDTH * face:
        return None
    message = f"With those beside them, the grooves of FRP layer {index} need {_mm(needed)} of a face"
    return _critical("grooves-too-close", f"{message} that is {_mm(face)} wide. Use fewer, larger elements.")


def _in_face(frp: Frp, shape: Shape) -> bool:
    reach = max(PLATE_OFFSET, frp.groove.depth) if frp.groove else PLATE_OFFSET
    return face_distance(frp.depth_in(shape.height), shape) <= reach


def _shares_face(other: Frp, frp: Frp, shape: Shape) -> bool:
    first, second = (2 * each.depth_in(shape.height) < shape.height for each in (other, frp))
    return not _is_plate(other) and first == second and _in_face(other, shape) and _in_face(frp, shape)
