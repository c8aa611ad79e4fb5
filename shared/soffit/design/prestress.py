"""What prestress does to a whole member: the secondary effects of its restraint."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from soffit.batches import by_case
from soffit.design.demands import Demands
from soffit.design.structure import Structure
from soffit.model.extent import extent
from soffit.model.frp import Frp
from soffit.model.tendons import Tendon
from soffit.results import Column
from soffit.statics.elastic import restraint
from soffit.statics.frame import Frame


@by_case
def _secondary(frame: Frame, at: Column, primary: Column) -> list[Column]:
    return [table[:, 0] for table in restraint(frame, at, primary)]


def with_prestress(demands: Demands, structure: Structure, frp: Sequence[Frp]) -> Demands:
    """The demands with the secondary effects of the tendons and of this FRP, at its full prestress."""
    tendons, stressed = structure.section.tendons, [layer for layer in frp if layer.prestrain]
    if not (tendons or stressed) or not structure.is_continuous:
        return demands
    at, primary = demands.envelope.at, np.zeros(len(demands.envelope.at))
    for start, end, shape in structure.outlines:
        forces: list[tuple[Tendon | Frp, float, Column | float]] = [
            *((each, each.effective_force, each.depths_at(at)) for each in tendons),
            *((f, f.prestrain * f.E * f.total_area, f.depth_in(shape.height)) for f in stressed),
        ]
        for part, force, depth in forces:
            first, last = extent(part, structure.length)
            primary = primary - force * (depth - shape.centroid) * (
                (at > max(start, first)) & (at < min(end, last))
            )
    moment, shear, reaction = _secondary(demands.envelope.frame, at, primary)
    return replace(demands, prestress={"moment": moment, "shear": shear, "reaction": reaction})
