"""The input document that every analysis takes, read and checked whole."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cache
from typing import Any

from soffit import ForceDeflectionOptions, Member, Section
from soffit.errors import Fault, InputError
from soffit.members.analysis import option_faults
from soffit.model.member import placement_faults
from soffit.model.part import Part
from soffit.model.scope import NOT_USED
from soffit.quantities import UnitSystem, messages_in
from soffit.results import Assumption, Caution, Deferred
from soffit.specs import Spec
from soffit_services.analyses import ANALYSES, PARTS, Analysis
from soffit_services.documents.fields import Sparse, load
from soffit_services.documents.forms import Field, form_of, members_of
from soffit_services.documents.notation import derived_values
from soffit_services.documents.project import Project
from soffit_services.documents.schemas import field_of, schema_class
from soffit_services.problems import unknown_keys
from soffit_services.settings import Settings, variable

_NAME = Spec("Your name for this input. It comes back with the result.", "Beam B1", items=(0, 500))
_UNITS = Spec("The units of plain numbers, in the input and in the result.", "SI")
HEADING = {
    "name": Field("name", form_of(str | None, _NAME), None, False),
    "units": Field("units", form_of(UnitSystem, _UNITS), "SI", False),
}
_PROJECT = Field("project", form_of(Project | None, Spec("The title block of a report.")), None, False)


@dataclass(frozen=True)
class Document:
    """`parts` are the solver's arguments; `warnings` and `assumptions` come from reading them."""

    name: str | None
    units: UnitSystem
    parts: dict[str, Any]
    warnings: tuple[Caution, ...]
    project: Project | None = None
    assumptions: Sequence[Assumption] = ()


class _DocumentSchema(Sparse):
    is_open = True  # It takes the parts that other analyses read.

    def known_keys(self) -> list[str]:
        return [*HEADING, *PARTS, "project"]

    def told_first(self, given: Mapping[str, Any]) -> list[str]:
        return [*super().told_first(given), *self.fields]


@cache
def document_schema(analysis: Analysis, system: UnitSystem) -> Any:
    members = {key: field_of(field, system) for key, field in HEADING.items()}
    for key, field in analysis.parts.items():
        if_absent = f"`{key}` is required by {analysis.name}. {PARTS[key].description}"
        members[key] = field_of(field, system, required=key in analysis.required_parts, if_absent=if_absent)
    members["project"] = field_of(_PROJECT, system)
    text = f"The parts of a document that {analysis.name} reads. It ignores the other parts."
    return schema_class(f"{analysis.title}Input", text, members, _DocumentSchema)()


def load_document(analysis: Analysis, given: Any, settings: Settings) -> Document:
    """Raises one `InputError` with every fault."""
    document, faults = read_document(analysis, given)
    with messages_in(document.units):
        if faults:
            faults += _further_faults(document.parts, faults)
        else:
            faults = limit_faults(document.parts, settings) or list(_part_faults(document.parts))
    if faults:
        raise InputError(*faults)
    return document


def read_document(analysis: Analysis, given: Any) -> tuple[Document, list[Fault]]:
    """The document as far as it can be read, and what could not be. Its values are not yet checked."""
    if type(given) is not dict:
        raise InputError(Fault((), "Must be an object, with `section` and the other parts of a document."))
    if "input" in given and "section" not in given:
        raise InputError(Fault(("input",), "This is a whole job: give only what is under `input` here."))
    given, warnings = without_foreign_options(analysis, given)
    read = dict(given)
    for key in PARTS:
        if key in analysis.parts and given.get(key) is not None:
            continue
        if read.pop(key, None) and key != "options":
            warnings += (Caution(NOT_USED, f"Not used: `{key}`. {analysis.name} does not read it.", "note"),)
    if "options" in analysis.parts and analysis.parts["options"].required:
        read.setdefault("options", {})
    system: UnitSystem = "US" if given.get("units") == "US" else "SI"
    faults: list[Fault] = []
    values = load(document_schema(analysis, system).load, read, (), faults)
    if values.get("units", "SI") != system:  # No number can be judged without its unit.
        raise InputError(*(fault for fault in faults if fault.path[0] not in PARTS))
    if "options" not in analysis.parts and type(given.get("options")) is dict:
        unknown_keys(given["options"], (), ("options",), faults)
    # Default options count towards limits and costs too.
    parts = {
        key: values.get(key, field.default)
        for key, field in analysis.parts.items()
        if key in values or not (field.required or field.default is None)
    }
    project = values.get("project")
    if isinstance(project, Project):
        told = {fault.path for fault in faults}
        faults += [fault for own in project.faults if (fault := own.under("project")).path not in told]
    derived = Deferred(derived_values, {key: read[key] for key in parts if key in read}, system)
    return Document(values.get("name"), system, parts, warnings, project, derived), faults


def without_foreign_options(
    analysis: Analysis, given: dict[str, Any]
) -> tuple[dict[str, Any], tuple[Caution, ...]]:
    """The document less the options of other analyses, and a warning for each."""
    options = given.get("options")
    if type(options) is not dict:
        return given, ()
    foreign = _foreign_options(analysis)
    kept = {key: value for key, value in options.items() if key not in foreign}
    warnings = tuple(
        Caution(
            "option-ignored",
            f"`options.{key}` belongs to another analysis: {analysis.name} ignores it.",
            "note",
        )
        for key in options
        if key in foreign
    )
    return given | {"options": kept}, warnings


@cache
def _foreign_options(analysis: Analysis) -> frozenset[str]:
    def options(of: Analysis) -> set[str]:
        return set(members_of(of.parts["options"].form)) if "options" in of.parts else set()

    return frozenset(key for other in ANALYSES.values() for key in options(other)) - options(analysis)


def limit_faults(parts: dict[str, Any], settings: Settings) -> list[Fault]:
    """Where a readable document is larger than this service takes."""
    section, member = parts["section"], parts.get("member")
    layers = len(section.bars) + len(section.frp)
    spans = len(member.supports or ()) - 1 if member else 0
    points = getattr(parts.get("options"), "points", 0) or 0
    if layers <= settings.max_layers and spans <= settings.max_spans and points <= settings.max_points:
        if layers * points <= settings.max_layer_points:
            return []
        most = settings.max_layer_points // layers
        detail = f"With {layers} layers the limit is {most} points ({variable('max_layer_points')})."
        return [Fault(("options", "points"), detail)]
    sizes = (
        (("section", "bars" if len(section.bars) >= len(section.frp) else "frp"), "layers", layers),
        (("member", "supports"), "spans", spans),
        (("options", "points"), "points", points),
    )
    return [
        Fault(path, f"{size} {what} are too many: the limit is {most} ({variable(f'max_{what}')}).")
        for path, what, size in sizes
        if size > (most := getattr(settings, f"max_{what}"))
    ]


def _part_faults(parts: dict[str, Any]) -> Iterator[Fault]:
    for key, part in parts.items():
        for fault in part.faults if isinstance(part, Part) else ():
            yield fault.under(key)
    section, member = parts.get("section"), parts.get("member")
    if isinstance(section, Section) and isinstance(member, Member):
        yield from placement_faults(section, member)
        options = parts.get("options")
        if isinstance(options, ForceDeflectionOptions):
            yield from option_faults(member, options)


def _further_faults(parts: dict[str, Any], known: list[Fault]) -> list[Fault]:
    """The parts' own faults, less those that only repeat that a value was unreadable."""
    # An unknown `type` leaves its whole object unreadable.
    unread = {fault.path for fault in known} | {f.path[:-1] for f in known if f.path[-1:] == ("type",)}
    found: list[Fault] = []
    # A rule that trips over an unreadable value must not hide the faults that are known.
    with suppress(ArithmeticError, AttributeError, LookupError, TypeError, ValueError):
        for fault in _part_faults(parts):
            if fault.path not in unread:
                found.append(fault)
    return found
