"""The member in a fire: without its FRP, with the heated strengths, and with no factors on them."""

from dataclasses import replace

import numpy as np

from soffit.codes.calculation import Sheet
from soffit.codes.code import Combination
from soffit.design.demands import Demands
from soffit.design.findings import Worst
from soffit.design.structure import SAGGING, Structure
from soffit.design.walk import Walk

_REMEDY = "No FRP helps in a fire: insulate the member, so that it stays stronger, or lower the loads."


def check_fire(structure: Structure, demands: Demands, sheet: Sheet) -> None:
    code = structure.codes[SAGGING]
    heated = Structure(type(code), structure.section, structure.design, structure.member)
    heated.codes = {sense: each.heated() for sense, each in structure.codes.items()}
    combination, provision = code.fire_combination()
    relieving = Combination(min(combination.dead, code.favourable_dead), combination.live)
    walk, worst = (
        Walk(heated, replace(demands, combinations=(combination, relieving)), (), {}, Sheet()),
        Worst(),
    )
    for bending in walk.bending.values():
        if bending.utilisation.any():
            bending.check_strength(worst, np.arange(len(walk.at)))
    walk.shear.check(worst)
    sheet.checks += [
        finding._replace(
            name="fire" if finding.name == "flexure" else f"fire-{finding.name}",
            title=f"{finding.title} in a fire",
            provision=provision,
            remedy=_REMEDY,
        )
        for finding in worst.findings()
    ]
