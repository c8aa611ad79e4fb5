"""Physical dimensions, and how they are shown in each unit system.

The solver works in N and mm. Only messages and the service's documents use other units.
"""

from contextvars import ContextVar
from dataclasses import dataclass
from typing import Literal, NamedTuple

UnitSystem = Literal["SI", "US"]

_INCH = 25.4
_FOOT = 12 * _INCH
_KIP = 4448.2216152605
_KSI = _KIP / _INCH**2


class Unit(NamedTuple):
    label: str
    size: float  # of one such unit, in N and mm


@dataclass(frozen=True, eq=False)
class Dimension:
    """A kind of quantity. `slips` are the units that people use for it by mistake."""

    name: str
    si: Unit
    us: Unit
    slips: tuple[Unit, ...] = ()

    def unit(self, system: UnitSystem) -> Unit:
        return self.us if system == "US" else self.si


_PLAIN = Unit("", 1.0)
_MM, _M, _CM, _IN = Unit("mm", 1.0), Unit("m", 1e3), Unit("cm", 10.0), Unit("in", _INCH)
_MPA, _KSI_UNIT = Unit("MPa", 1.0), Unit("ksi", _KSI)

NUMBER = Dimension("number", _PLAIN, _PLAIN)
FRACTION = Dimension("fraction", _PLAIN, _PLAIN, (Unit("%", 1e-2),))
STRAIN = Dimension("strain", _PLAIN, _PLAIN, (Unit("%", 1e-2), Unit("‰", 1e-3), Unit("microstrain", 1e-6)))
LENGTH = Dimension("length", _MM, _IN, (_M, _MM, _CM, Unit("ft", _FOOT)))
AREA = Dimension("area", Unit("mm²", 1.0), Unit("in²", _INCH**2), (Unit("m²", 1e6), Unit("in²", _INCH**2)))
INERTIA = Dimension("inertia", Unit("mm⁴", 1.0), Unit("in⁴", _INCH**4))
STRESS = Dimension(
    "stress", _MPA, _KSI_UNIT, (Unit("GPa", 1e3), Unit("Pa", 1e-6), _MPA, Unit("psi", _KSI / 1e3), _KSI_UNIT)
)
PRESSURE = Dimension("pressure", Unit("kPa", 1e-3), Unit("psf", _KIP / 1e3 / _FOOT**2), (Unit("Pa", 1e-6),))
FORCE = Dimension("force", Unit("kN", 1e3), Unit("kip", _KIP), (Unit("N", 1.0),))
MOMENT = Dimension("moment", Unit("kN·m", 1e6), Unit("kip·ft", _KIP * _FOOT), (Unit("N·mm", 1.0),))
LINE_LOAD = Dimension("line_load", Unit("kN/m", 1.0), Unit("kip/ft", _KIP / _FOOT), (Unit("N/m", 1e-3),))
CURVATURE = Dimension("curvature", Unit("1/mm", 1.0), Unit("1/in", 1 / _INCH), (Unit("1/m", 1e-3),))
INVERSE_LENGTH = Dimension("inverse_length", Unit("1/mm", 1.0), Unit("1/in", 1 / _INCH))
FLEXURAL_STIFFNESS = Dimension("flexural_stiffness", Unit("kN·m²", 1e9), Unit("kip·in²", _KIP * _INCH**2))
SPRING_STIFFNESS = Dimension("spring_stiffness", Unit("kN/mm", 1e3), Unit("kip/in", _KIP / _INCH))
ROTATIONAL_STIFFNESS = Dimension(
    "rotational_stiffness", Unit("kN·m/rad", 1e6), Unit("kip·ft/rad", _KIP * _FOOT)
)
BOND_STIFFNESS = Dimension("bond_stiffness", Unit("MPa/mm", 1.0), Unit("ksi/in", _KSI / _INCH))
FRACTURE_ENERGY = Dimension("fracture_energy", Unit("N/mm", 1.0), Unit("kip/in", _KIP / _INCH))
ENERGY = Dimension("energy", Unit("kJ", 1e6), Unit("kip·in", _KIP * _INCH))
UNIT_WEIGHT = Dimension("unit_weight", Unit("kN/m³", 1e-6), Unit("lbf/ft³", _KIP / 1e3 / _FOOT**3))
TIME = Dimension("time", Unit("h", 1.0), Unit("h", 1.0))
AGE = Dimension("age", Unit("days", 1.0), Unit("days", 1.0), (Unit("years", 365.25),))
ANGLE = Dimension("angle", Unit("degree", 1.0), Unit("degree", 1.0))
# For a result field whose dimension differs from one object to the next, such as a check's demand. The
# service converts it by that object's `dimension` attribute, and adds the unit's label as `unit`.
VARIES = Dimension("varies", _PLAIN, _PLAIN)

_shown_in: ContextVar[UnitSystem] = ContextVar("shown_in", default="SI")


class messages_in:
    """Word warnings and errors in this unit system."""

    def __init__(self, system: UnitSystem) -> None:
        self._system = system

    def __enter__(self) -> None:
        self._token = _shown_in.set(self._system)

    def __exit__(self, *_: object) -> None:
        _shown_in.reset(self._token)


def shown_unit(dimension: Dimension) -> Unit:
    return dimension.unit(_shown_in.get())


def show(value: float, dimension: Dimension = NUMBER) -> str:
    """A value in N and mm as the reader of a message expects it: `show(1.2e6, MOMENT)` is "1.2 kN·m"."""
    label, size = shown_unit(dimension)
    number = value / size
    digits = f"{number:.0f}" if 1e4 <= abs(number) < 1e9 else f"{number:.4g}"
    return f"{digits} {label}".rstrip()
