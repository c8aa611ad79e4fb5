"""Dataclasses in N and mm to JSON values in a unit system. Columns stay arrays, for `encode`."""

from collections.abc import Callable
from functools import cache
from math import isfinite
from typing import Any

import numpy as np
import orjson

from soffit.errors import SolveError
from soffit.model.part import Part
from soffit.quantities import VARIES, UnitSystem
from soffit_services.documents.forms import Form, fields_of

Dumper = Callable[[Any], Any]

UNIT_KEY = "unit"


def encode(value: Any) -> bytes:
    return orjson.dumps(value, option=orjson.OPT_SERIALIZE_NUMPY)


def dump(value: object, system: UnitSystem) -> dict[str, Any]:
    """Any input or result dataclass as a JSON object."""
    cls: type = type(value)
    return _object(cls, system)(value)


def varying_keys(cls: type) -> list[str]:
    """The fields whose dimension is that of the object's own `dimension` attribute."""
    return [key for key, field in fields_of(cls).items() if field.form.spec.dimension is VARIES]


def not_finite() -> SolveError:
    # JSON would show it as null, which means "does not occur".
    return SolveError("The result holds a number that is not finite, so it is withheld.")


@cache
def dumper(form: Form, system: UnitSystem) -> Dumper:
    """For values that are not None."""
    size = form.spec.dimension.unit(system).size
    divisor = np.array(size)  # numpy would convert a float at each division, which takes longer than that

    def number(value: Any) -> float:
        if not isfinite(value):
            raise not_finite()
        return float(value) / size

    def numbers(values: Any) -> list[float]:
        if not isfinite(sum(values)):
            raise not_finite()
        return [float(value) / size for value in values] if len(values) else []

    def column(value: Any) -> Any:
        if not isfinite(value.dot(value)):
            raise not_finite()
        return np.ascontiguousarray(value) if size == 1 else value / divisor

    def choice(value: Any) -> Any:
        cls: type = type(value)
        if cls is tuple:
            return dumper(form.listed, system)(value)
        return value if cls is str else _object(cls, system)(value)

    if form.kind == "list":
        assert form.item is not None
        if form.item.kind == "number" and not form.item.nullable:
            return numbers
        item = dumper(form.item, system)
        return lambda values: [None if value is None else item(value) for value in values]
    by_kind: dict[str, Dumper] = {"number": number, "column": column, "integer": int, "boolean": bool}
    return by_kind.get(form.kind, choice if form.classes else _unchanged)


def _unchanged(value: Any) -> Any:
    return value


@cache
def _object(cls: type, system: UnitSystem) -> Callable[[Any], dict[str, Any]]:
    writers = [
        (key, name, dumper(form, system), form.kind == "number" and form.spec.dimension.unit(system).size)
        for key, (name, form, _, _) in fields_of(cls).items()
    ]
    varying = varying_keys(cls)
    replaceable = {key for key, field in fields_of(cls).items() if field.form.spec.instead}
    tidies = system == "US" and issubclass(cls, Part)

    def dump_fields(part: Any) -> dict[str, Any]:
        dumped: dict[str, Any] = {}
        for key, name, write, size in writers:
            value = getattr(part, name)
            if size and type(value) is float and isfinite(value):  # Most are, so they are spared a call.
                dumped[key] = value / size
            else:
                dumped[key] = None if value is None else write(value)
        return dumped

    def dump_object(part: Any) -> dict[str, Any]:
        dumped = dump_fields(part)
        # What a shorthand stands in for is left out, so that an input reads back as it was given.
        for filled in part.filled if replaceable else ():
            if filled.name in replaceable:
                del dumped[filled.name]
        if tidies:
            # Inputs, such as a scheme's, are for people to read: 90 in, not 89.99999999999999.
            dumped = {key: float(f"{v:.14g}") if type(v) is float else v for key, v in dumped.items()}
        if varying:
            dumped[UNIT_KEY], size = part.dimension.unit(system)
            for key in varying:
                if type(value := dumped[key]) is float:
                    dumped[key] = value / size
                elif value is not None:
                    dumped[key] = np.divide(value, size).tolist()
        return dumped

    return dump_object if replaceable or tidies or varying else dump_fields
