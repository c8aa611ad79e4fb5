"""The result fields that a sweep puts in its table."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cache
from operator import attrgetter
from typing import Any

from soffit.batches import UNWORDED, Varied, VariedChoice
from soffit.errors import Path, SolveError
from soffit.quantities import VARIES, UnitSystem
from soffit.specs import Spec
from soffit_services.analyses import Analysis, returned_by
from soffit_services.documents.dumping import UNIT_KEY, dumper, not_finite, varying_keys
from soffit_services.documents.forms import Form, fields_of, follow, form_of, members_of

_TEXT = form_of(str, Spec("A text."))


@dataclass(frozen=True)
class Output:
    """`read` gives its JSON value from a result: None where it does not occur."""

    name: str
    form: Form
    read: Callable[[Any], Any]


@cache
def _result_form(result: type) -> Form:
    return form_of(result, Spec("The result."))


def output(result: type, dotted: str, system: UnitSystem) -> Output:
    """Raises LookupError, saying why, unless the path leads to one number or text of this result."""
    root = _result_form(result)
    if dotted == "not_checked":
        return Output(dotted, _TEXT, lambda result: "; ".join(result.not_checked))
    holder, _, last = dotted.rpartition(".")
    if last == UNIT_KEY and holder:
        path, forms = follow(root, holder)
        if any(varying_keys(cls) for cls in forms[-1].classes):
            get_holder = _getter(path, [root, *forms])
            return Output(dotted, _TEXT, lambda r: (it := get_holder(r)) and it.dimension.unit(system).label)
    path, forms = follow(root, dotted)
    form = forms[-1]
    if not form.is_scalar:
        inner = "0" if form.item else next(iter(members_of(form)))
        raise LookupError(
            f"`{dotted}` is not a single value: name one within it, such as `{dotted}.{inner}`."
        )
    get, write = _getter(path, [root, *forms]), dumper(form, system)
    size = form.spec.dimension.unit(system).size

    def read_plain(result: Any) -> Any:
        value = get(result)
        choices = value.values.tolist() if type(value) is VariedChoice else (value,)
        if any(type(each) is str and UNWORDED in each for each in choices):
            # Only a batch writes it, and a batch that fails is solved case by case.
            raise SolveError("This text differs from case to case.")
        if type(value) is VariedChoice:
            return value
        if type(value) is not Varied or form.kind != "number":
            return None if value is None else write(value)
        if not abs(value) < math.inf:
            raise not_finite()
        return value / size

    if form.spec.dimension is not VARIES:
        return Output(dotted, form, read_plain)
    get_owner = _getter(
        path[: max(i for i, step in enumerate(path) if isinstance(step, str))], [root, *forms]
    )

    def read(result: Any) -> Any:
        value = read_plain(result)
        return None if value is None else value / get_owner(result).dimension.unit(system).size

    return Output(dotted, form, read)


def _getter(path: Path, holders: list[Form]) -> Callable[[Any], Any]:
    steps = [
        step if isinstance(step, int) else members_of(holder)[step].name
        for step, holder in zip(path, holders, strict=False)
    ]

    def walk(value: Any) -> Any:
        for step, holder in zip(steps, holders, strict=False):
            if value is None:
                break
            if isinstance(step, int):
                value = value[step] if step < len(value) else None
            elif len(holder.classes) == 1 and not holder.names:
                # No default: it would hide a defect in a field that is found as it is read.
                value = getattr(value, step)
            else:
                value = getattr(value, step, None)
        return value

    always_there = all(len(h.classes) == 1 and not h.nullable and not h.names for h in holders[: len(steps)])
    return attrgetter(".".join(map(str, steps))) if steps and always_there else walk


def default_outputs(analysis: Analysis) -> list[str]:
    """A result's headline: its peak, and the single values at its first two levels."""
    return list(_headline(returned_by((analysis.summary or analysis).solve), ""))


def _headline(cls: type, prefix: str) -> Iterator[str]:
    for key, field in fields_of(cls).items():
        if field.form.is_scalar:
            yield prefix + key
        elif len(field.form.classes) == 1 and (not prefix or prefix + key == "points.peak"):
            yield from _headline(field.form.classes[0], f"{prefix}{key}.")
