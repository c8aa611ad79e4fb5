"""Cracks by Eurocode 2, 7.3, for ribbed bars under long-term bending.

FRP and tendons lower the bars' stress. Their bond also brings the cracks closer, which is left out.
"""

import math
from functools import partial

from soffit.batches import added, clamped, greater, lesser
from soffit.codes.beam import Beam, Steel, area_between
from soffit.codes.calculation import Line, Sheet, step
from soffit.codes.code import Code
from soffit.codes.fib90 import clauses, materials
from soffit.codes.fib90 import provisions as p
from soffit.codes.stresses import Service, relief
from soffit.model.section import width_at
from soffit.quantities import AREA, LENGTH, MOMENT, NUMBER, STRAIN, STRESS

_AROUND_TENDON = 25.0  # of concrete that must stay compressed, 7.3.1(5)


def _is_dry(code: Code) -> bool:
    given = code.design.exposure_class
    return given in ("X0", "XC1") if given else code.exposure == "interior"


def check_crack_width(code: Code, sheet: Sheet, state: Service, is_cracked: bool) -> None:
    beam, plane, height = state.beam, state.plane, state.beam.shape.height
    axis = clamped(plane.neutral_axis, 0.0, height) if plane.curvature > 0 and is_cracked else height
    if beam.steel and (beam.outermost.depth > greater(axis, height / 2) or not beam.tendons):
        outer = beam.outermost
        band = greater(height - 2.5 * (height - outer.depth), height / 2)
        layers = [layer for layer in beam.steel if layer.depth >= band] or [outer]
        sized = [(layer, layer.bars.diameter or code.design.bar_diameter or 0.0) for layer in layers]
        if not all(size for _, size in sized):
            sheet.skip("Give the bars' `diameter`, or `design.bar_diameter`.", "crack-width")
            return
        steps = _beside_bars(code, state, axis, sized)
    else:
        steps = _without_bars(state, axis)
    usual = 0.2 if any(strand.tendon.bonded for strand in beam.tendons) else 0.4 if _is_dry(code) else 0.3
    limit = code.setting("crack_width_limit", usual, "EN 1992-1-1:2004, Table 7.1N", LENGTH)
    width = steps[-2].value * steps[-1].value if steps else 0.0
    formula, remedy = "sr,max (εsm − εcm) ≤ wmax", partial(relief, state)
    every, combination = state.steps(lambda: steps), state.combination
    sheet.check(
        "crack-width", p.CRACK_WIDTH, formula, width, limit, LENGTH, remedy, every, combination=combination
    )


def _beside_bars(
    code: Code, state: Service, axis: float, sized: list[tuple[Steel, float]]
) -> tuple[Line, ...]:
    """The steps that end in the mean strain and the spacing of the cracks, if there are any."""
    shape, outer = state.beam.shape, state.beam.outermost
    height, stress = shape.height, outer.bars.E * state.plane.at(outer.depth)
    if stress <= 0 or axis >= height:
        return ()
    area = added([layer.area for layer, _ in sized])
    d = added([layer.area * layer.depth for layer, _ in sized]) / area
    diameter = area / added([layer.area / size for layer, size in sized])  # Eq. 7.12
    size = next(size for layer, size in sized if layer is outer)
    cover = greater(height - outer.depth - size / 2, 0.0)
    row = added(
        [
            s.area / (1 - s.bars.section_loss) / (math.pi * n * n / 4)
            for s, n in sized
            if outer.depth - s.depth < size
        ]
    )
    spacing = outer.bars.spacing or width_at(shape, outer.depth) / row
    depth = lesser(lesser(2.5 * (height - d), (height - axis) / 3), height / 2)
    ratio = area / greater(area_between(shape, height - depth, height), area)
    strain = clauses.crack_strain(stress, materials.tensile_strength(code), ratio, outer.bars.E, code.modulus)
    apart, rule = clauses.crack_spacing(cover, diameter, ratio), "3.4 c + 0.17 φ / ρp,eff"
    if spacing > 5 * (cover + size / 2):
        apart, rule = 1.3 * (height - axis), "1.3 (h − kd), as the bars are over 5 (c + φ / 2) apart"
    mean = "max(σs − 0.4 fctm (1 + ρp,eff Es / Ecm) / ρp,eff, 0.6 σs) / Es"
    return (
        step("σs", "Stress in the outermost steel", stress, STRESS, "Es κ (d − kd)"),
        step("As", "Steel near the tension face", area, AREA),
        step("φ", "Its equivalent diameter", diameter, LENGTH),
        step("c", "Its cover", cover, LENGTH),
        step("hc,ef", "Effective depth in tension", depth, LENGTH, "min(2.5 (h − d), (h − kd) / 3, h / 2)"),
        step("ρp,eff", "Effective steel ratio", ratio, NUMBER, "As / Ac,eff"),
        step("εsm − εcm", "Mean strain between cracks", strain, STRAIN, mean, p.CRACK_WIDTH),
        step("sr,max", "Greatest crack spacing", apart, LENGTH, rule, p.CRACK_WIDTH),
    )


def _without_bars(state: Service, axis: float) -> tuple[Line, ...]:
    """The same by Eq. 7.14, with no help from the concrete between the cracks."""
    height = state.beam.shape.height
    if axis >= height:
        return ()
    strain, apart = state.plane.at(height), 1.3 * (height - axis)
    return (
        step("εsm − εcm", "Strain of the tension face", strain, STRAIN, "κ (h − kd)"),
        step("sr,max", "Greatest crack spacing", apart, LENGTH, "1.3 (h − kd), without bars", p.CRACK_WIDTH),
    )


def check_decompression(code: Code, sheet: Sheet, beam: Beam, quasi_permanent: Line, frequent: Line) -> None:
    """Outside dry rooms, the concrete around bonded tendons must stay compressed. The FRP is left out."""
    if _is_dry(code):
        return
    if (given := code.design.exposure_class) is None:
        sheet.skip("Give `design.exposure_class`.", "decompression")
        return
    shape, moment = beam.shape, frequent if given[:2] in ("XD", "XS") else quasi_permanent
    depth = min(max([s.depth for s in beam.tendons if s.tendon.bonded]) + _AROUND_TENDON, shape.height)
    if depth <= shape.centroid:
        return
    most = beam.precompression(depth) * shape.inertia / (depth - shape.centroid)
    steps = (
        moment,
        step("Mdec", "Moment that decompresses the concrete 25 mm beyond the tendon", most, MOMENT),
    )
    remedy, name = "Lower the loads: FRP does next to nothing before the concrete cracks.", "decompression"
    sheet.check(
        name,
        p.DECOMPRESSION,
        "Ms ≤ Mdec",
        moment.value,
        most,
        MOMENT,
        remedy,
        steps,
        combination=moment.formula,
    )
