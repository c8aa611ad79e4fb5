"""The table of analyses. Routes, OpenAPI, jobs, sweeps and the command line all read it."""

import inspect
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, NamedTuple, get_type_hints

import soffit
from soffit.checks import aci440_summary, fib90_summary
from soffit.members.analysis import force_deflection_summary
from soffit.results import Result
from soffit.specs import Spec, derived
from soffit_services import costs
from soffit_services.documents.forms import Field, form_of

Solver = Callable[..., Result]
Cost = Callable[[dict[str, Any]], float]

PARTS = {
    "section": Spec("The cross-section."),
    "member": Spec("The member: its length, supports and loads."),
    "design": Spec("The design situation and its demands."),
    "options": Spec("Options of this analysis. Those of other analyses are ignored, with a warning."),
}


class Summary(NamedTuple):
    """Takes an analysis's arguments, and returns the same numbers sooner, in its result or a base class.

    Sweeps give it whole batches of cases: see `soffit.batches`.
    """

    solve: Solver
    cost: Cost
    fewest: int  # cases that are worth a batch
    least_chunk: float = 1.0  # as a share of a full one: each way that its cases take is run once a chunk


@dataclass(frozen=True, eq=False)
class Analysis:
    """The function's parameters say which parts of a document it reads, and its return type what it gives."""

    name: str
    solve: Solver
    cost: Cost = costs.of_section
    summary: Summary | None = None  # a sweep takes it if it has the outputs

    @derived
    def parts(self) -> dict[str, Field]:
        hints = get_type_hints(self.solve)
        return {
            name: Field(name, form_of(hints[name], PARTS[name]), given.default, given.default is given.empty)
            for name, given in inspect.signature(self.solve).parameters.items()
        }

    @property
    def required_parts(self) -> list[str]:
        """Options may always be left out: what is then missing is reported field by field."""
        return [name for name, field in self.parts.items() if field.required and name != "options"]

    @derived
    def result(self) -> type:
        return returned_by(self.solve)

    @property
    def title(self) -> str:
        """As the names of its schemas begin."""
        return self.name.title().replace("-", "")

    @property
    def description(self) -> str:
        return " ".join((inspect.getdoc(self.solve) or "").split("\n\n")[0].split())


def returned_by(solver: Solver) -> type:
    result: type = get_type_hints(solver)["return"]
    return result


ANALYSES = {
    analysis.name: analysis
    for analysis in (
        Analysis("moment-curvature", soffit.moment_curvature),
        Analysis(
            "force-deflection",
            soffit.force_deflection,
            costs.of_member,
            Summary(force_deflection_summary, costs.of_member_summary, 6, 1 / 3),
        ),
        Analysis("long-term", soffit.long_term, costs.of_long_term),
        Analysis("trilinear", soffit.trilinear, costs.of_model),
        Analysis("cover-delamination", soffit.cover_delamination, costs.of_model),
        Analysis("transfer-length", soffit.transfer_length, costs.of_model),
        Analysis("slab-capacity", soffit.slab_capacity, costs.of_model),
        Analysis("prestress-limit", soffit.prestress_limit, costs.of_model),
        Analysis("fib90-flexure", soffit.fib90_flexure, costs.of_model),
        Analysis(
            "aci440-check",
            soffit.aci440_check,
            costs.of_check,
            Summary(aci440_summary, costs.of_check_summary, 3),
        ),
        Analysis(
            "fib90-check",
            soffit.fib90_check,
            costs.of_check,
            Summary(fib90_summary, costs.of_check_summary, 3),
        ),
        Analysis("column-check", soffit.column_check, costs.of_column),
        Analysis("frp-sizing", soffit.frp_sizing, costs.of_sizing),
        Analysis("member-check", soffit.member_check, costs.of_member_check),
        Analysis("member-design", soffit.member_design, costs.of_member_design),
    )
}
