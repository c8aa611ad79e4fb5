"""The travel of a member at its greatest load, with the shift of tension and shear deformation."""

import numpy as np

from soffit.batches import isnan
from soffit.expected.shear import LEVER
from soffit.kernel.branch import CRACKING, FAILURE
from soffit.kernel.member.added_deflection import added_deflection
from soffit.kernel.member.response import INITIAL
from soffit.members.limits import web_of
from soffit.members.solving import Solution
from soffit.members.stretches import is_determinate
from soffit.model.loads import PointLoad
from soffit.model.member import Member
from soffit.model.section import Section
from soffit.statics.elastic import LoadCases
from soffit.statics.frame import Frame, Rigidity

SOURCE = "Priestley, Calvi and Kowalsky (2007), the shear stiffness of cracked members."
_SHEAR_AREA = 5 / 6  # of a rectangular web


def expected_deflection(section: Section, member: Member, solution: Solution) -> float:
    modulus, layout, at = section.concrete.modulus, solution.layout, solution.facts.deflection_x
    in_shear, stretches = _SHEAR_AREA * modulus / (2 + 2 * section.concrete.poisson), []
    for start, index in layout.stretches:
        shape = layout.kinds[index].shape
        stretches.append((start, in_shear * shape.web_width * shape.height, modulus * shape.inertia))
    return solution.peak.points[FAILURE].travel + added_deflection(
        solution.diagram(INITIAL),
        solution.diagram(FAILURE),
        np.array(stretches, float),
        np.array([(at, 1.0, 0.0), *_unit_reactions(section, member, at)], float),
        _shift(section, solution),
    )


def _shift(section: Section, solution: Solution) -> float:
    """Only cracks shift the tension. A hinge has already spread each peak's curvature over its own length."""
    facts = solution.facts
    cracks = facts.cracked_initially or not isnan(solution.outcome.points[CRACKING].factor)
    peaks_uncracked = solution.peak is not solution.outcome
    if peaks_uncracked or not (cracks or section.concrete.tension == "none"):
        return 0.0
    web = web_of(section, solution.layout.kind_at(facts.failure_x), not facts.side)
    # Eurocode 2, Eq. 9.2: z cot θ / 2, for the truss at 45° that the mean shear strength assumes.
    return LEVER * web.d / 2 - solution.hinge_length / 2 if web else 0.0


def _unit_reactions(section: Section, member: Member, at: float) -> list[tuple[float, float, float]]:
    """Each support's place, force and couple. A frame is solved only where statics do not give them."""
    if not is_determinate(member):
        rigidity = Rigidity(0.0, member.length, section.concrete.modulus * section.shape.inertia)
        frame = Frame(member, [rigidity])
        force, couple = LoadCases(frame, [[PointLoad(x=at, force=1.0)]]).actions
        return list(zip(frame.places.tolist(), force[:, 0].tolist(), couple[:, 0].tolist(), strict=True))
    first, last = member.supports[0].x, member.supports[-1].x
    if last == first:
        return [(first, -1.0, first - at)]
    share = (at - first) / (last - first)
    return [(first, share - 1, 0.0), (last, -share, 0.0)]
