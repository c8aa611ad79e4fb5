"""Whether each support stays pressed. One that must pull down, and cannot, voids the elastic analysis."""

from soffit.batches import greater
from soffit.codes.calculation import Sheet, step
from soffit.design import provisions
from soffit.design.demands import Demands
from soffit.design.findings import Worst
from soffit.design.structure import Structure
from soffit.quantities import FORCE, LENGTH, show
from soffit.statics.stations import SAME_MOMENT, most

_LIFTING = -1.0


def check_uplift(structure: Structure, demands: Demands, worst: Worst) -> None:
    net = demands.factored("reaction", _LIFTING)
    noise = SAME_MOMENT * greater(most(demands.factored("reaction", 1)), 0.0)
    for number, support in enumerate(structure.supports):
        combination = demands.combination_at("reaction", _LIFTING, number)
        dead, live = demands.parts_at("reaction", _LIFTING, number)
        holding = greater(-combination.dead * dead, 0.0)
        lifting, sheet = net.item(number) + holding, Sheet()
        if support.resists_uplift and net[number] > noise:
            force, x = show(net.item(number), FORCE), show(support.x, LENGTH)
            sheet.warn(
                "support-pulls-down",
                f"The support at {x} must hold the member down with {force}, factored.",
                "note",
            )
            sheet.skip("A support that holds the member down needs its own design.", "hold-down")
        elif not support.resists_uplift and lifting > noise:
            steps = (
                step("D", "Reaction from dead load; upwards is positive", -dead, FORCE),
                step("L", "The least from live load", -live, FORCE),
            )
            remedy = "Tie the member down there and set the support's `holds_down`, or add weight over it."
            formula = "what lifts the member ≤ the factored dead load that holds it"
            sheet.check("uplift", provisions.UPLIFT, formula, lifting, holding, FORCE, remedy, steps)
        worst.add(sheet, demands, "reaction", _LIFTING, number, support.x)
