"""The marshmallow schema of each of the solver's dataclasses, made from the description of its fields.

With a unit system, a schema loads what a client gives. With none, it describes what is returned.
"""

import inspect
from collections.abc import Mapping
from functools import cache, partial
from typing import Any

from marshmallow import Schema, fields

from soffit.model.part import Part
from soffit.model.shapes import Rectangle
from soffit.quantities import NUMBER, VARIES, UnitSystem, messages_in, show
from soffit_services.documents.dumping import UNIT_KEY, varying_keys
from soffit_services.documents.fields import (
    Accepted,
    Choice,
    Items,
    Quantity,
    Sparse,
    Truth,
    Whole,
    described,
)
from soffit_services.documents.forms import TAG, Field, Form, fields_of, tag_of
from soffit_services.documents.notation import rectangle

_MOST_ITEMS = 10_000
_LONGEST_TEXT = 1000


class _PartSchema(Sparse):
    part: type

    def make(self, values: dict[str, Any]) -> Any:
        return self.part(**values)

    def told_first(self, given: Mapping[str, Any]) -> list[str]:
        return list(given)


def schema_class(name: str, text: str, members: dict[str, Any], base: Any = Schema, **attributes: Any) -> Any:
    """`text` describes it in the reference."""
    made = base.from_dict(members, name=name)
    for key, value in {"__doc__": text, **attributes}.items():
        setattr(made, key, value)
    return made


@cache
def schema_of(cls: type, system: UnitSystem | None) -> Any:
    members = {field.name: field_of(field, system, data_key=key) for key, field in fields_of(cls).items()}
    if not system and varying_keys(cls):
        members[UNIT_KEY] = described(fields.String(), "Unit of this object's quantities.", "kN·m")
    name = cls.__name__ + ("Output" if issubclass(cls, Part) and not system else "")
    return schema_class(
        name, inspect.getdoc(cls) or "", members, _PartSchema if system else Schema, part=cls
    )()


def field_of(field: Field, system: UnitSystem | None, **options: Any) -> Any:
    """With its description, unit, example and default."""
    form, spec = field.form, field.form.spec
    is_tag = field.name == TAG and len(form.names) == 1
    made = value_field(form, system, **{"required": field.required or is_tag or not system} | options)
    made.metadata["description"] = _description(form, bool(system))
    if spec.dimension.si.label:
        made.metadata["x-unit"] = {"SI": spec.dimension.si.label, "US": spec.dimension.us.label}
    if spec.example is not None:
        example = _in_si(spec.example, form)
        made.metadata["examples"] = [[example] if form.item and not isinstance(example, list) else example]
    if system and isinstance(field.default, str | float | int):
        default = _in_si(field.default, form)
        # A generated client sends a schema's default, which in US units would be another quantity.
        if form.classes or (default and spec.dimension.si != spec.dimension.us):
            shown = default if isinstance(default, str) else _shown(float(field.default), form)
            made.metadata["description"] += f" Default: {shown}."
        else:
            made.metadata["default"] = default
    if system and "if_absent" not in options:
        made.if_absent = f"`{made.data_key}` is required. {spec.description}"
    return made


def value_field(form: Form, system: UnitSystem | None, **options: Any) -> Any:
    spec, said = form.spec, dict[str, Any]()
    options |= {"allow_none": form.nullable, "metadata": said}
    if form.item is not None:
        said |= {"minItems": spec.items[0], "maxItems": spec.items[1]} if system and spec.items else {}
        return Items(value_field(form.item, system), spec.items[1] if spec.items else _MOST_ITEMS, **options)
    if form.kind == "choice":
        is_tagged = len(form.classes) > 1 and all(TAG in fields_of(cls) for cls in form.classes)
        schemas = {tag_of(cls) if is_tagged else cls.__name__: schema_of(cls, system) for cls in form.classes}
        notation = partial(rectangle, system=system) if system and Rectangle in form.classes else None
        listed = value_field(form.listed, system) if form.listed else None
        return Choice(form.names, schemas, listed, notation, **options)
    said["type"] = form.kind
    if system and form.kind == "number" and spec.dimension is not NUMBER:
        said["type"] = ["number", "string"]
    elif system and spec.within:
        said |= {"minimum": spec.within[0], "maximum": spec.within[1]}
    if form.kind == "number":
        return Quantity(spec.dimension, system or "SI", **options)
    if form.kind == "string":
        most = spec.items[1] if spec.items else _LONGEST_TEXT
        advice = f"Must be a text of at most {most} characters."
        return Accepted(lambda value: type(value) is str and len(value) <= most, advice, **options)
    return {"integer": Whole, "boolean": Truth, "object": fields.Raw}[form.kind](**options)


def _description(form: Form, given: bool) -> str:
    spec, dimension = form.spec, form.spec.dimension
    sentences = [spec.description]
    if dimension is VARIES:
        sentences.append(f"In the unit that `{UNIT_KEY}` names.")
    elif dimension.si != dimension.us:
        sentences.append(f"In {dimension.si.label} (US: {dimension.us.label}).")
    elif dimension.si.label:
        sentences.append(f"In {dimension.si.label}.")
    elif dimension is not NUMBER:
        sentences.append("A plain fraction.")
    if given and spec.within and dimension is not NUMBER:
        sentences.append(f"From {_shown(spec.within[0], form)} to {_shown(spec.within[1], form)}.")
    if given and Rectangle in form.classes:
        sentences.append('A rectangle may be a text of its width by its height: "300x500".')
    return " ".join(sentences)


def _shown(value: float, form: Form) -> str:
    with messages_in("SI"):  # A schema may first be made while a US document is read.
        return show(value, form.spec.dimension)


def _in_si(value: Any, form: Form) -> Any:
    if isinstance(value, tuple | list):
        return [_in_si(item, form) for item in value]
    if isinstance(value, bool) or not isinstance(value, float | int):
        return value
    number = float(f"{value / form.spec.dimension.si.size:.12g}")
    return int(number) if number.is_integer() and abs(number) < 1e15 else number
