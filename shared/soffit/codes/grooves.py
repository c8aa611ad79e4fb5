"""Size and spacing of the grooves for NSM."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cache, reduce
from typing import NamedTuple

from soffit.batches import added, by_case, greater, lesser, one_of
from soffit.codes import provisions as p
from soffit.codes.beam import Beam, Placed, Steel, Strip
from soffit.codes.calculation import Line, Sheet, step, times, utilisation
from soffit.codes.frp_layers import bar_diameter, rows_with
from soffit.model.frp import Frp, Groove
from soffit.model.section import PLATE_OFFSET
from soffit.quantities import LENGTH
from soffit.results import Deferred

_THINNEST_EDGE = 15.0
_HALF_A_STRAND = 8.0

Layer = Placed | Strip


class GrooveRules(NamedTuple):
    """The least groove over the element's size, and the least concrete beside it over the groove's."""

    size: p.Provision
    round_bar: float
    thin_side: float
    long_side: float
    spacing: p.Provision
    between: float  # over the groove's depth
    thinnest_rib: float  # between two grooves; less breaks off as they are cut
    edge: float
    edge_measured_by: str  # the groove's `depth` or `width`
    thinnest_edge: float = 0.0

    def least_groove(self, frp: Frp) -> tuple[float, float]:
        """Width and depth. A strip stands on its edge."""
        if frp.thickness is None:
            return self.round_bar * bar_diameter(frp), self.round_bar * bar_diameter(frp)
        return self.thin_side * min(frp.sides), self.long_side * max(frp.sides)

    def least_clearances(self, groove: Groove) -> tuple[float, float]:
        """The least concrete between two grooves, and between a groove and the side face."""
        edge = self.edge * getattr(groove, self.edge_measured_by)
        return greater(self.between * groove.depth, self.thinnest_rib), greater(edge, self.thinnest_edge)

    def clearances(self, groove: Groove) -> tuple[float, float]:
        """The same, with edges that do not break off as the grooves are cut."""
        return _with_edges(self).least_clearances(groove)


def usual_groove(frp: Frp, grid: float = 1.0) -> Groove:
    """The groove of ACI 440.2R-17, 14.3, rounded up to this grid."""
    thin, long = (0.5 * bar_diameter(frp), bar_diameter(frp)) if frp.thickness is None else sorted(frp.sides)
    width, depth = (math.ceil(size / grid - 1e-9) * grid for size in (3 * thin, 1.5 * long))
    return Groove(width=width, depth=depth)


def check_grooves(
    sheet: Sheet,
    rules: GrooveRules,
    beam: Beam,
    strips: Sequence[Layer],
    length: float,
) -> None:
    """Each NSM layer among the strips, and then the rows that several of them share."""
    grooved = [strip for strip in strips if strip.frp.technique != "ebr"]
    if not grooved:
        return
    strict, trial = _with_edges(rules), Sheet()
    for strip in grooved:
        if (groove := strip.frp.groove) and _is_in_face(beam, strip):
            _check_spacing(trial, strict, beam.shape.face_width("bottom"), strip, groove)
    _check_rows(trial, strict, beam, grooved, length)
    # The least edge that can be cut is mentioned only where the grooves do not fit.
    shown = rules if all(check.passes for check in trial.checks) else strict
    for strip in grooved:
        _check_layer(sheet, shown, beam, strip)
    _check_rows(sheet, shown, beam, grooved, length)


@cache
def _with_edges(rules: GrooveRules) -> GrooveRules:
    return rules._replace(thinnest_edge=_THINNEST_EDGE)


@cache
def _terms(rules: GrooveRules) -> tuple[str, str]:
    """The least clearances in a formula."""
    edge = times(rules.edge, "dg" if rules.edge_measured_by == "depth" else "wg")
    edge = f"max({edge}, {rules.thinnest_edge:g} mm)" if rules.thinnest_edge else edge
    return f"max({times(rules.between, 'dg')}, {rules.thinnest_rib:g} mm)", edge


def _is_in_face(beam: Beam, strip: Layer) -> bool:
    groove = strip.frp.groove
    return beam.shape.height - strip.depth <= (groove.depth * (1 + 1e-9) if groove else PLATE_OFFSET)


def _check_rows(sheet: Sheet, rules: GrooveRules, beam: Beam, strips: Sequence[Layer], length: float) -> None:
    if len(strips) < 2:
        return
    in_face: dict[int, Frp] = {}
    for strip in strips:
        if _is_in_face(beam, strip):
            # A layer of unknown groove still takes room beside the others.
            frp, (width, depth) = strip.frp, rules.least_groove(strip.frp)
            in_face[strip.position] = (
                frp if frp.groove else replace(frp, groove=Groove(width=width, depth=depth))
            )
    grooved = [strip.position for strip in strips if strip.frp.groove and strip.position in in_face]
    rows = {tuple(row) for i in grooved for row in rows_with(in_face, i, length) if len(row) > 1}
    if rows:
        fullest = max(sorted(rows), key=lambda row: _row_width(rules, [in_face[i] for i in row]))
        _check_row(sheet, rules, beam.shape.face_width("bottom"), {i: in_face[i] for i in fullest})


def _row_width(rules: GrooveRules, layers: Sequence[Frp]) -> float:
    """The least face for these layers' grooves, set in order of size and as close as the rules allow."""
    sizes = [
        (frp.count, frp.groove.width, *rules.least_clearances(frp.groove)) for frp in layers if frp.groove
    ]
    taken = added(count * (width + between) for count, width, between, _ in sizes)
    return taken - min(size[2] for size in sizes) + 2 * max(size[3] for size in sizes)


def _check_row(sheet: Sheet, rules: GrooveRules, face: float, layers: dict[int, Frp]) -> None:
    between, edge = _terms(rules)
    formula = f"Σ count (wg + {between}) − min({between}) + 2 max({edge}) ≤ b"
    steps = [step("b", "Width of the face", face, LENGTH)]
    for i, frp in layers.items():
        assert frp.groove
        steps += [
            step("count", "Number of grooves", frp.count, layer=i),
            step("wg", "Their width", frp.groove.width, LENGTH, layer=i),
            step("dg", "Their depth", frp.groove.depth, LENGTH, layer=i),
        ]
    provision = rules.spacing._replace(title="Spacing of the grooves of all layers")
    needed, remedy = _row_width(rules, list(layers.values())), "Use fewer or shallower grooves."
    sheet.check("groove-spacing", provision, formula, needed, face, LENGTH, remedy, steps)


def _check_layer(sheet: Sheet, rules: GrooveRules, beam: Beam, strip: Layer) -> None:
    stirrups = beam.stirrups
    frp, groove, layer = strip.frp, strip.frp.groove, strip.position
    if groove is None:
        sheet.skip("Give each NSM layer's `groove`.", "groove-size", "groove-spacing", "groove-cover")
        return
    # A strip may stand on its edge or lie flat: the way that suits its groove counts.
    least = rules.least_groove(frp)
    names = ("wg", "dg") if groove.width <= groove.depth else ("dg", "wg")
    if frp.thickness is None:
        terms = [times(rules.round_bar, "db")] * 2
    else:
        terms = [times(rules.thin_side, "ab"), times(rules.long_side, "bb")]
    sides = zip(least, sorted((groove.width, groove.depth)), terms, names, strict=True)
    needed, given, term, name = max(sides, key=lambda side: side[0] / side[1])
    remedy = "Cut a larger groove, or use smaller elements."
    sheet.check(
        "groove-size",
        rules.size,
        f"{term} ≤ {name}",
        needed,
        given,
        LENGTH,
        remedy,
        Deferred(_element_steps, frp, groove),
        layer,
    )

    height = beam.shape.height
    if not _is_in_face(beam, strip):
        reason = "The FRP lies deeper than its groove, so it is taken to be in the side faces."
        sheet.skip(reason, "groove-spacing", "groove-cover")
        return
    _check_spacing(sheet, rules, beam.shape.face_width("bottom"), strip, groove)
    if not beam.is_reinforced:
        return
    below = [height - s.depth - (s.bars.diameter or 0) / 2 for s in beam.steel]
    below += [height - s.depth - _HALF_A_STRAND for s in beam.tendons]
    cover = lesser(reduce(lesser, below) - (stirrups.diameter if stirrups else 0), beam.cover or math.inf)
    sized = isinstance(beam.extreme, Steel) and beam.extreme.bars.diameter
    if not (beam.cover or (sized and stirrups)):
        sheet.warn(
            "cover-overstated",
            "Without `section.cover`, or the bars' `diameter` and the `stirrups`, the cover may be less than "
            "was checked: measure it before cutting grooves.",
        )
    remedy = "The groove would reach the steel: use a shallower one, or EBR."
    sizes = Deferred(_sizes, groove)
    sheet.check(
        "groove-cover", p.GROOVE_COVER, "dg ≤ cover", groove.depth, cover, LENGTH, remedy, sizes, layer
    )


def _sizes(groove: Groove) -> Iterator[Line]:
    yield step("wg", "Width of the groove", groove.width, LENGTH)
    yield step("dg", "Its depth", groove.depth, LENGTH)


def _element_steps(frp: Frp, groove: Groove) -> Iterator[Line]:
    if frp.thickness is None:
        yield step("db", "Bar diameter", bar_diameter(frp), LENGTH)
    else:
        yield step("ab", "Thin side", min(frp.sides), LENGTH)
        yield step("bb", "Long side", max(frp.sides), LENGTH)
    yield from _sizes(groove)


def _spacing_steps(frp: Frp, groove: Groove, face: float) -> Iterator[Line]:
    yield step("count", "Number of grooves", frp.count)
    yield step("wg", "Their width", groove.width, LENGTH)
    yield step("dg", "Their depth", groove.depth, LENGTH)
    yield step("b", "Width of the face", face, LENGTH)
    for symbol, value in (("spacing", frp.spacing), ("edge distance", frp.edge_distance)):
        if value:
            yield step(symbol, "To the grooves' centres", value, LENGTH)


@by_case
def _worst(conditions: list[tuple[float, float]]) -> tuple[int, float, float]:
    """The one that needs most of what it is given, with those two."""
    row = max(range(len(conditions)), key=lambda row: utilisation(*conditions[row]))
    return row, *conditions[row]


def _check_spacing(sheet: Sheet, rules: GrooveRules, face: float, strip: Layer, groove: Groove) -> None:
    frp = strip.frp
    between, edge = rules.least_clearances(groove)
    pitch, margin = groove.width + between, groove.width / 2 + edge
    terms = _terms(rules)
    pitch_term, margin_term = f"wg + {terms[0]}", f"wg / 2 + {terms[1]}"
    spaced = f"({'spacing' if frp.spacing else pitch_term})"
    # Whatever the user leaves out is taken to be set as well as the face allows.
    row, fewer = (frp.count - 1) * (frp.spacing or pitch), "Use fewer or shallower grooves."
    conditions = [(row + 2 * margin, face, f"(count − 1) {spaced} + 2 ({margin_term}) ≤ b", fewer)]
    if frp.spacing and frp.count > 1:
        apart = "Set the grooves further apart, or use shallower ones."
        conditions.append((pitch, frp.spacing, f"{pitch_term} ≤ spacing", apart))
    if frp.edge_distance:
        inwards = "Keep the grooves further from the edges."
        conditions.append((margin, frp.edge_distance, f"{margin_term} ≤ edge distance", inwards))
        taken = frp.edge_distance + row + margin
        conditions.append((taken, face, f"edge distance + (count − 1) {spaced} + {margin_term} ≤ b", fewer))
    worst, needed, given = _worst([condition[:2] for condition in conditions])
    formula, remedy = one_of([c[2] for c in conditions], worst), one_of([c[3] for c in conditions], worst)
    steps = Deferred(_spacing_steps, frp, groove, face)
    sheet.check(
        "groove-spacing", rules.spacing, formula, needed, given, LENGTH, remedy, steps, strip.position
    )
