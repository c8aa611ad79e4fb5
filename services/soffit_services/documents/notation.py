"""Values as drawings write them: "300x500" for a rectangle. `units` reads feet and inches."""

import re
from collections.abc import Iterator
from contextlib import suppress
from typing import Any

from soffit.quantities import LENGTH, UnitSystem
from soffit.results import Assumption
from soffit_services.documents.units import feet_and_inches, quantity, unit_size
from soffit_services.problems import shortened

_SIDES = re.compile(r"([0-9.][^xX×х]{0,39})[xX×х]\s*([0-9.][^xX×х]{0,39})")  # The last х is Cyrillic.
_PLAIN = re.compile(r"[0-9]+\.?[0-9]*|\.[0-9]+")
_ORDINARY_SIDES = (100, 2500)  # mm, of the lesser side. Beyond, the numbers may well be in another unit.
_OTHER_UNITS = ("mm", "cm", "m", "in")


def rectangle(text: str, system: UnitSystem, unit: str = "") -> dict[str, Any] | None:
    """The JSON of a shape written as width × height; None for any other text.

    Plain numbers are in `unit`, or else in the document's. Raises ValueError for what could mean two things.
    """
    if not (match := _SIDES.fullmatch(text.strip())):
        return None
    sides, own = [side.strip() for side in match.groups()], LENGTH.unit(system)
    plain = [side for side in sides if _PLAIN.fullmatch(side)]
    lengths = {side: quantity(side, LENGTH, system) for side in sides if side not in plain}
    if plain and lengths:
        unit = _shared_unit(text, plain[0], next(iter(lengths)), unit or own.label, plain[0] == sides[0])
    elif plain and not unit:
        _require_plain_unit(text, sides, own.label)
    lengths |= {side: float(side) * unit_size(unit or own.label, LENGTH) for side in plain}
    width, height = (float(f"{lengths[side] / own.size:.15g}") for side in sides)
    return {"type": "rectangle", "width": width, "height": height}


def _shared_unit(text: str, plain: str, other: str, usual: str, is_last: bool) -> str:
    """A unit after the height is the width's too; but 12x2' may well be 12 inches wide."""
    label = re.sub(r"^[-0-9./¼-¾⅐-⅞\s]+", "", other)
    in_feet = re.match(r"['′’](?!['′’])|f", label, re.IGNORECASE)
    label = "ft" if in_feet else label
    if unit_size(label, LENGTH) == unit_size(usual, LENGTH) or (is_last and not in_feet):
        return label
    raise ValueError(
        f'In "{shortened(text)}", {plain} may be {plain} {usual} or {plain} {label}: give each side its unit.'
    )


def _require_plain_unit(text: str, sides: list[str], own: str) -> None:
    low, high = _ORDINARY_SIDES
    least = min(map(float, sides))
    fitting = [label for label in _OTHER_UNITS if low <= least * unit_size(label, LENGTH) < high]
    if fitting and own not in fitting:
        readings = " or ".join(f'"{"x".join(sides)} {label}"' for label in (own, *fitting))
        raise ValueError(f'"{shortened(text)}" may mean {readings}: write it with its unit.')


def spelled_out(given: Any) -> Any:
    """A document with an object for each shape that it gives as a text that can be read."""
    system: UnitSystem = "US" if type(given) is dict and given.get("units") == "US" else "SI"

    def spelled(key: str | None, value: Any) -> Any:
        if type(value) is dict:
            return {inner: spelled(inner, child) for inner, child in value.items()}
        if type(value) is list:
            return [spelled(None, child) for child in value]
        with suppress(ValueError):
            return (key == "shape" and type(value) is str and rectangle(value, system)) or value
        return value

    return spelled(None, given)


def derived_values(parts: dict[str, Any], system: UnitSystem) -> Iterator[Assumption]:
    """What was worked out from notation in the parts of a valid document."""
    for dotted, text in sorted(_texts(parts, "", [])):
        if dotted.endswith(".shape") and (shape := rectangle(text, system)):
            for side in ("width", "height"):
                size = shape[side] * LENGTH.unit(system).size
                yield Assumption(f"{dotted}.{side}", size, f"{text}, read as width × height", LENGTH)
        elif not dotted.endswith(".name"):
            try:
                if (length := feet_and_inches(text)) is not None:
                    yield Assumption(dotted, length, f"{text}, read as feet and inches", LENGTH)
            except ValueError:
                continue


def _texts(value: Any, above: str, found: list[tuple[str, str]]) -> list[tuple[str, str]]:
    """Each text that does not begin as a word, with its path."""
    for key, child in value.items() if type(value) is dict else enumerate(value):
        if (kind := type(child)) is dict or kind is list:
            _texts(child, f"{above}{key}.", found)
        elif kind is str and not child[:1].isalpha():
            found.append((f"{above}{key}", child))
    return found
