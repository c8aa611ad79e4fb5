"""Forces on a plane section, and the strain plane that balances the axial force.

The strain is ε(y) = strain + curvature·y, with y running down from the gross centroid. Tension and sagging
are positive. Concrete is integrated exactly over each trapezoid; bars, tendons and FRP are points.
"""

import math
from typing import NamedTuple

from soffit.kernel.compiler import Record, Records, compiled, hot, inlined, record
from soffit.kernel.laws import look_up
from soffit.results import Column

LAYER = record(
    ("y", "f8"),
    ("area", "f8"),
    ("modulus", "f8"),
    ("knee", "f8"),  # tensile strain at which the second branch starts; steel has it in compression too
    ("second_modulus", "f8"),
    ("rupture", "f8"),
    ("debonding", "f8"),  # limit on the strain added after bonding
    ("prestrain", "f8"),
    ("offset", "f8"),  # the layer's strain less the concrete's beside it
    ("reserve", "f8"),  # 0 but in a tendon, whose second branch is a hyperbola that tends to this gain
    ("unbonded", "f8"),  # not 0 for a tendon that slides, and so keeps its strain
)
# Columns of an outline: y at the two ends of a trapezoid, and its widths there.
TOP, BOTTOM, TOP_WIDTH, BOTTOM_WIDTH = range(4)


class CrossSection(NamedTuple):
    law: Column
    outline: Column  # a row for each trapezoid, from the top down
    layers: Records  # bars, then tendons, then FRP
    steel_layers: int
    modulus: float
    cracking_strain: float  # 0 where concrete takes no tension
    crushing_strain: float
    stiffening: bool
    axial_force: float
    force_scale: float  # about the squash load


@compiled
def with_layers(section: CrossSection, layers: Records, cracking: float, axial_force: float) -> CrossSection:
    return CrossSection(
        section.law,
        section.outline,
        layers,
        section.steel_layers,
        section.modulus,
        cracking,
        section.crushing_strain,
        section.stiffening,
        axial_force,
        section.force_scale,
    )


@hot
def top_and_bottom(section: CrossSection) -> tuple[float, float]:
    return section.outline[0, TOP], section.outline[len(section.outline) - 1, BOTTOM]


@hot
def layer_strain(layer: Record, strain: float, curvature: float) -> float:
    own: float = layer["offset"] + (0.0 if layer["unbonded"] else strain + curvature * layer["y"])
    return own


@hot
def layer_stress(layer: Record, is_steel: bool, strain: float) -> tuple[float, float]:
    """Stress and tangent modulus."""
    knee = layer["knee"]
    if strain > knee:
        if layer["reserve"]:
            gain = layer["second_modulus"] * (strain - knee)
            left = layer["reserve"] / (layer["reserve"] + gain)
            return layer["modulus"] * knee + gain * left, layer["second_modulus"] * left * left
        return layer["modulus"] * knee + layer["second_modulus"] * (strain - knee), layer["second_modulus"]
    if is_steel and strain < -knee:
        return -layer["modulus"] * knee + layer["second_modulus"] * (strain + knee), layer["second_modulus"]
    return layer["modulus"] * strain, layer["modulus"]


@inlined
def forces(
    section: CrossSection, cracking: float, strain: float, curvature: float
) -> tuple[float, float, float]:
    """Axial force, moment, and the force's derivative by the strain. Concrete cracks at `cracking`."""
    top, bottom = top_and_bottom(section)
    # The running integrals cancel badly when the strain is nearly uniform.
    if not abs(curvature) * (bottom - top) > 1e-3 * abs(strain) + 1e-18:
        force, moment, stiffness = _nearly_uniform_concrete(section, cracking, strain, curvature)
    else:
        force, moment, stiffness = _bent_concrete(section, cracking, strain, curvature)
    for i in range(len(section.layers)):
        layer = section.layers[i]
        stress, tangent = layer_stress(
            layer, i < section.steel_layers, layer_strain(layer, strain, curvature)
        )
        force += stress * layer["area"]
        moment += stress * layer["area"] * layer["y"]
        stiffness += 0.0 if layer["unbonded"] else tangent * layer["area"]
    return force, moment, stiffness


@inlined
def _bent_concrete(
    section: CrossSection, cracking: float, strain: float, curvature: float
) -> tuple[float, float, float]:
    outline, radius = section.outline, 1 / curvature
    force = moment = stiffness = 0.0
    lower = look_up(section.law, section.modulus, cracking, strain + curvature * outline[0, TOP])
    for i in range(len(outline)):
        top, bottom = outline[i, TOP], outline[i, BOTTOM]
        top_width, bottom_width = outline[i, TOP_WIDTH], outline[i, BOTTOM_WIDTH]
        upper, lower = lower, look_up(section.law, section.modulus, cracking, strain + curvature * bottom)
        first, second = lower.first - upper.first, lower.second - upper.second
        # ∫σ dy, ∫σy dy and ∫σy² dy, by the substitution y = (ε − strain) / curvature.
        plain = first * radius
        by_y = (second - strain * first) * radius * radius
        if top_width == bottom_width:
            force += top_width * plain
            moment += top_width * by_y
            stiffness += top_width * (lower.stress - upper.stress) * radius
        else:
            third = lower.third - upper.third
            by_y2 = (third - strain * (2 * second - strain * first)) * radius * radius * radius
            taper = (bottom_width - top_width) / (bottom - top)
            width = top_width - taper * top
            force += width * plain + taper * by_y
            moment += width * by_y + taper * by_y2
            stiffness += (lower.stress * bottom_width - upper.stress * top_width - taper * plain) * radius
    return force, moment, stiffness


@hot
def _nearly_uniform_concrete(
    section: CrossSection, cracking: float, strain: float, curvature: float
) -> tuple[float, float, float]:
    outline = section.outline
    force = moment = area = 0.0
    for i in range(len(outline)):
        height, taper = outline[i, BOTTOM] - outline[i, TOP], outline[i, BOTTOM_WIDTH] - outline[i, TOP_WIDTH]
        for share in (0.21132486540518713, 0.7886751345948129):  # Gauss points
            y = outline[i, TOP] + share * height
            weight = 0.5 * height * (outline[i, TOP_WIDTH] + share * taper)
            stress = look_up(section.law, section.modulus, cracking, strain + curvature * y).stress
            force += weight * stress
            moment += weight * stress * y
            area += weight
    if strain > 0:
        return force, moment, area * section.modulus if strain <= cracking else 0.0
    here = look_up(section.law, section.modulus, cracking, strain).stress
    nearby = look_up(section.law, section.modulus, cracking, strain - 1e-9).stress
    return force, moment, area * (here - nearby) * 1e9


@hot
def balance(section: CrossSection, cracking: float, curvature: float, guess: float) -> tuple[float, float]:
    """Centroid strain and moment in equilibrium at a curvature, by safeguarded Newton; or NaN."""
    top, bottom = top_and_bottom(section)
    spread = abs(curvature) * (bottom - top)
    # Forces scale with the strains, so small strains get a tolerance to match.
    tolerance = 1e-11 * section.force_scale * min(1.0, 1e-3 + 300 * spread)
    stride = 0.1 * spread + 5e-5
    strain, low, high = guess, -math.inf, math.inf
    last_excess = last_moment = 0.0
    for step in range(200):
        force, moment, stiffness = forces(section, cracking, strain, curvature)
        excess = force - section.axial_force
        if abs(excess) <= tolerance:
            return strain, moment
        if excess * excess <= 0.1 * tolerance * abs(last_excess) and stiffness > 0:
            # It converges so fast that the last step needs no check.
            return strain - excess / stiffness, moment - excess * (moment - last_moment) / (
                excess - last_excess
            )
        last_excess, last_moment = excess, moment
        if excess > 0:
            high = strain
        else:
            low = strain
        if high - low <= 1e-15 * (abs(strain) + spread):
            return (strain, moment) if abs(excess) <= 1e-7 * section.force_scale else (math.nan, math.nan)
        change = -excess / stiffness if stiffness > 0 else -math.copysign(math.inf, excess)
        if math.isinf(high - low):
            # Short strides keep to the root nearest the guess where softening makes several.
            if abs(change) > stride:
                change = math.copysign(stride, change)
                stride *= 1.5
            strain += change
            if abs(strain) > 2 * spread + 1:
                break
        elif low < strain + change < high and (step < 12 or step % 2 == 0):
            strain += change
        else:
            strain = 0.5 * (low + high)
    return math.nan, math.nan
