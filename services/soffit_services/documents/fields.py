"""The marshmallow fields and the base schema that every request is read with.

They are stricter than marshmallow's own, and say how to mend a value. A bad value leaves `UNREADABLE` in its
place, so that the rules between the other fields still run, and one answer can list every fault.
"""

import math
from collections.abc import Callable, Iterator, Mapping
from functools import partial
from itertools import islice
from typing import Any

from marshmallow import Schema, ValidationError, fields, missing

from soffit.batches import Varied, VariedInteger
from soffit.errors import Fault, Path
from soffit.quantities import NUMBER, Dimension, UnitSystem
from soffit.specs import derived
from soffit_services.documents.forms import TAG
from soffit_services.documents.units import quantity
from soffit_services.problems import MOST_FAULTS, shortened, suggestion, unknown_key

UNREADABLE = math.nan
_NUMBERS = (float, int, Varied)  # A sweep loads a column of values at once.


def refusal(advice: str | Callable[[], str], key: str | None = None) -> ValidationError:
    """A suggestion is slow to find, so advice may be a function: it is called only if the fault is told."""
    error = ValidationError({key: [advice]} if key else [advice])
    error.valid_data = UNREADABLE  # type: ignore[assignment]
    return error


def load(read: Callable[[Any], Any], value: Any, path: Path, faults: list[Fault]) -> Any:
    """What a schema's `load` or a field's `deserialize` can make of a value. Its faults join `faults`."""
    try:
        return read(value)
    except ValidationError as error:
        faults += islice(_faults(error.messages, path), max(MOST_FAULTS + 1 - len(faults), 1))
        return error.valid_data


def _faults(messages: Any, path: Path) -> Iterator[Fault]:
    if isinstance(messages, dict):
        for step, inner in messages.items():
            yield from _faults(inner, (*path, step))
    else:
        yield from (Fault(path, advice() if callable(advice) else advice) for advice in messages)


class Request(Schema):
    """A JSON object with no unknown key. The docstring of a subclass describes it in the reference."""

    def make(self, values: dict[str, Any]) -> Any:
        return values

    def known_keys(self) -> list[str]:
        return [field.data_key or name for name, field in self.fields.items()]

    def told_first(self, given: Mapping[str, Any]) -> list[str]:
        """The keys whose faults come before the others."""
        known = self.known_keys()
        return [key for key in given if key not in known]

    def load(self, data: Any, **options: Any) -> Any:
        return self.make(super().load(data, **options))

    def handle_error(self, error: Any, data: Any, **_: Any) -> None:
        names = {field.data_key or name: field.attribute or name for name, field in self.fields.items()}
        known = self.known_keys()
        for key in error.messages:
            if key in names:
                error.valid_data.setdefault(names[key], UNREADABLE)
            else:
                error.messages[key] = [partial(unknown_key, key, known)]
        error.messages = {
            key: None for key in self.told_first(data) if key in error.messages
        } | error.messages
        error.valid_data = self.make(error.valid_data)


class Sparse(Request):
    """An object that leaves most of its fields out. They are all `Strict`, and none has a `load_default`."""

    @derived
    def _keys(self) -> tuple[set[str], dict[str, Any]]:
        """Those that are required, and the field of each."""
        by_key = {field.data_key or name: field for name, field in self.fields.items()}
        return {key for key, field in by_key.items() if field.required}, by_key

    def _deserialize(self, data: Any, *, error_store: Any, **options: Any) -> Any:
        """Marshmallow's loop visits every field, which is only needed where a key is missing or unknown."""
        required, by_key = self._keys
        if not required <= data.keys() <= by_key.keys():
            return super()._deserialize(data, error_store=error_store, **options)
        values = {}
        for key, value in data.items():
            field = by_key[key]
            try:
                values[field.name] = field.deserialize(value)
            except ValidationError as error:
                error_store.store_error(error.messages, key)
                values[field.name] = error.valid_data or UNREADABLE
        return values


def described(field: Any, description: str, *examples: Any, required: bool = True, **schema: Any) -> Any:
    """The field, with what the reference says of it."""
    field.required = required
    field.metadata = {
        "description": description,
        **({"examples": list(examples)} if examples else {}),
        **schema,
    }
    return field


optional = partial(described, required=False)


def _found(value: Any) -> str:
    if isinstance(value, str):
        return f'"{shortened(value)}"'
    if value is None or isinstance(value, bool):
        return {None: "null", True: "true", False: "false"}[value]
    return "an object" if type(value) is dict else "a list" if type(value) is list else str(value)


class Strict(fields.Field[Any]):
    """`advice` replaces the message for any wrong value, and `if_absent` that for a missing one."""

    wanted = ""

    def __init__(self, *inner: Any, advice: str = "", if_absent: str = "", **options: Any) -> None:
        super().__init__(*inner, **options)
        assert not (self.validators or self.pre_load or self.post_load)
        self.advice, self.if_absent = advice, if_absent or advice

    def make_error(self, key: str, **kwargs: Any) -> ValidationError:
        if key == "required":
            return refusal(self.if_absent or f"`{self.data_key or self.name}` is required here.")
        return refusal(self.advice or f"Must be {self.wanted} not {_found(kwargs.get('input'))}.")

    def deserialize(self, value: Any, attr: Any = None, data: Any = None, **_: Any) -> Any:
        """These fields take no validators or hooks, and to run none costs more than to read a number."""
        if value is None or value is missing:
            return super().deserialize(value)
        return self._deserialize(value, attr, data)


class Accepted(Strict):
    """Any value that passes a test, as it is."""

    def __init__(self, test: Callable[[Any], object], advice: str, **options: Any) -> None:
        super().__init__(advice=advice, **options)
        self.test = test

    def _deserialize(self, value: Any, attr: Any, data: Any, **_: Any) -> Any:
        if not self.test(value):
            raise self.make_error("invalid")
        return value


class Quantity(Strict):
    """A number in the document's units, or a text with its own. It is loaded in N and mm."""

    wanted = "a number,"

    def __init__(self, dimension: Dimension, system: UnitSystem, **options: Any) -> None:
        super().__init__(**options)
        self.dimension, self.system, self.size = dimension, system, dimension.unit(system).size

    def deserialize(self, value: Any, attr: Any = None, data: Any = None, **_: Any) -> Any:
        return value * self.size if type(value) in _NUMBERS else super().deserialize(value)

    def _deserialize(self, value: Any, attr: Any, data: Any, **_: Any) -> Any:
        if type(value) is not str or self.dimension is NUMBER:
            raise self.make_error("invalid", input=value)
        try:
            return quantity(value, self.dimension, self.system)
        except ValueError as error:
            raise refusal(str(error)) from None


class Whole(Strict):
    wanted = "a whole number,"

    def _deserialize(self, value: Any, attr: Any, data: Any, **_: Any) -> Any:
        if type(value) in (int, VariedInteger):
            return value
        if type(value) is float and value.is_integer():
            return int(value)
        raise self.make_error("invalid", input=value)


class Truth(Strict):
    wanted = "true or false,"

    def _deserialize(self, value: Any, attr: Any, data: Any, **_: Any) -> Any:
        if type(value) is not bool:
            raise self.make_error("invalid", input=value)
        return value


class Items(Strict, fields.List[Any]):
    """A list of bounded length, loaded as a tuple."""

    wanted = "a list,"

    def __init__(self, item: fields.Field[Any], most: int, fewest: int = 0, **options: Any) -> None:
        super().__init__(item, **options)
        self.most, self.fewest = most, fewest

    def _deserialize(self, value: Any, *place: Any, **__: Any) -> Any:
        if type(value) is not list or len(value) < self.fewest:
            raise self.make_error("invalid", input=value)
        if len(value) > self.most:
            raise refusal(self.advice or f"May have at most {self.most} items, not {len(value)}.")
        try:
            return tuple(super()._deserialize(value, *place))
        except ValidationError as error:
            error.valid_data = tuple(error.valid_data or ())  # type: ignore[assignment]
            raise


class Choice(Strict):
    """One of some names; an object of one of some schemas, told apart by its `type`; or a list of those.

    `notation` turns a text into such an object, or gives None, or raises ValueError.
    """

    def __init__(
        self,
        names: tuple[Any, ...] = (),
        schemas: Mapping[str, Schema] | None = None,
        listed: Items | None = None,
        notation: Callable[[str], Any] | None = None,
        **options: Any,
    ) -> None:
        super().__init__(**options)
        self.names, self.schemas, self.listed, self.notation = names, schemas or {}, listed, notation
        self._only = next(iter(self.schemas.values())) if len(self.schemas) == 1 else None
        choices = [*map(str, names), *(["an object"] if schemas else [])]
        self.wanted = f"one of: {', '.join(choices)};" if names else "an object;"

    def deserialize(self, value: Any, attr: Any = None, data: Any = None, **_: Any) -> Any:
        if type(value) is str and self.notation:
            try:
                value = self.notation(value) or value
            except ValueError as error:
                raise refusal(str(error)) from None
        if type(value) is dict and self.schemas:
            return (self._only or self.schema_of(value)).load(value)
        return super().deserialize(value)

    def _deserialize(self, value: Any, attr: Any, data: Any, **_: Any) -> Any:
        if type(value) is list and self.listed:
            return self.listed.deserialize(value)
        if value in self.names and type(value) is not bool:
            return value
        if type(value) is str and self.names:
            raise refusal(partial(_not_known, value, map(str, self.names)))
        raise self.make_error("invalid", input=value)

    def schema_of(self, value: dict[str, Any]) -> Schema:
        if type(tag := value.get(TAG)) is not str:
            raise refusal(f"Give `{TAG}`, one of: {', '.join(self.schemas)}.", TAG)
        if tag not in self.schemas:
            raise refusal(partial(_not_known, tag, self.schemas), TAG)
        return self.schemas[tag]


def _not_known(typed: str, names: Any) -> str:
    return f"{_found(typed)} is not known. {suggestion(typed, names)}"
