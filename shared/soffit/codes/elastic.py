"""Elastic states of a section. Bars do not displace the concrete, and cracked concrete takes no tension."""

from collections.abc import Sequence
from typing import NamedTuple

from soffit.batches import by_case, greater
from soffit.codes.beam import Beam, Plane, Strand, Strip, area_moments
from soffit.errors import SolveError

# An unbonded tendon spreads its elongation over its length. It keeps a trace of stiffness at a crack, so
# that a section with no bonded steel still has a state, in which it fails its checks.
_UNBONDED_STIFFNESS = 0.01


class Cracked(NamedTuple):
    """The cracked transformed section."""

    neutral_axis: float
    rigidity: float
    concrete_depth: float  # of the concrete's resultant


def _tendon_modulus(strand: Strand) -> float:
    return strand.tendon.E * (1.0 if strand.tendon.bonded else _UNBONDED_STIFFNESS)


def tendon_stress(strand: Strand, strain: float) -> float:
    """With this strain of the concrete beside it."""
    return strand.tendon.E * strand.prestrain + _tendon_modulus(strand) * strain


def _layer_moments(beam: Beam, strips: Sequence[Strip]) -> tuple[float, float, float]:
    """Σ E A yⁿ of the steel and FRP, for n = 0 to 2."""
    layers = [(s.bars.E * s.area, s.depth) for s in beam.steel] + [(s.rigidity, s.depth) for s in strips]
    if beam.tendons:
        layers += [(_tendon_modulus(s) * s.area, s.depth) for s in beam.tendons]
    k0 = k1 = k2 = 0.0
    for rigidity, depth in layers:
        k0, k1, k2 = k0 + rigidity, k1 + rigidity * depth, k2 + rigidity * depth * depth
    return k0, k1, k2


@by_case
def cracked(beam: Beam, strips: Sequence[Strip], modulus: float) -> Cracked:
    k0, k1, k2 = _layer_moments(beam, strips)
    depth = k1 / k0
    # Newton's method on a convex function, from above: each step is the transformed section's centroid.
    for _ in range(100):
        m0, m1, m2, _ = area_moments(beam.shape, 0.0, depth)
        last, depth = depth, (modulus * m1 + k1) / (modulus * m0 + k0)
        if last - depth <= 1e-10 * last:
            rigidity = modulus * m2 + k2 - depth * (modulus * m1 + k1)
            return Cracked(depth, rigidity, (depth * m1 - m2) / (depth * m0 - m1))
    raise SolveError("The neutral axis of the cracked section was not found.")


@by_case
def service_plane(
    beam: Beam, strips: Sequence[Strip], modulus: float, moment: float, is_cracked: bool = True
) -> Plane:
    """The state in equilibrium, with the strain at bonding and any prestress."""
    plane = _plane(beam, strips, modulus, moment, is_cracked)
    # FRP would be compressed under less than the moment at bonding, and then does not count.
    stretched = [strip for strip in strips if plane.own_strain(strip) > 0]
    if len(stretched) < len(strips):
        return service_plane(beam, stretched, modulus, moment, is_cracked)
    return plane


def _plane(beam: Beam, strips: Sequence[Strip], modulus: float, moment: float, is_cracked: bool) -> Plane:
    (k0, k1, k2), force, height = _layer_moments(beam, strips), 0.0, beam.shape.height
    for strip in strips:
        locked = strip.rigidity * (strip.bonding - strip.prestrain)
        force, moment = force + locked, moment + locked * strip.depth
    for strand in beam.tendons:
        locked = -strand.area * tendon_stress(strand, 0.0)
        force, moment = force + locked, moment + locked * strand.depth
    upper, lower = 0.0, height
    for _ in range(200):
        m0, m1, m2, _ = area_moments(beam.shape, upper, lower)
        a, b, c = modulus * m0 + k0, modulus * m1 + k1, modulus * m2 + k2
        determinant = a * c - b * b
        if determinant <= 0:
            break
        top, curvature = (c * force - b * moment) / determinant, (a * moment - b * force) / determinant
        if curvature == 0 or not is_cracked:
            return Plane(top, curvature)
        axis = min(max(-top / curvature, 0.0), height)
        zone = (0.0, axis) if curvature > 0 else (axis, height)
        if abs(zone[0] - upper) + abs(zone[1] - lower) <= 1e-7 * height:
            return Plane(top, curvature)
        upper, lower = zone
    raise SolveError("No elastic state of the cracked section was found under the service moment.")


def cracks(beam: Beam, strips: Sequence[Strip], modulus: float, moment: float, strength: float) -> bool:
    """Whether either face passes this tensile strength. Concrete without tendons is taken to be cracked."""
    if not beam.tendons:
        return True
    plane = service_plane(beam, strips, modulus, moment, is_cracked=False)
    return modulus * greater(plane.top, plane.at(beam.shape.height)) > strength
