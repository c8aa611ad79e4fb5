"""Concrete: its strength, its stress–strain law, and the properties that follow from them."""

import re
from bisect import bisect
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import pairwise
from typing import Annotated, Literal

from soffit.batches import by_case, cbrt, greater, lesser, log, power
from soffit.errors import Fault
from soffit.model.part import Part, PartWithLists
from soffit.quantities import STRAIN, STRESS, UNIT_WEIGHT, show
from soffit.specs import Spec, derived

_STRENGTHS = (4, 160)
_CLASS = re.compile(r"\s*C\s*([0-9]{1,3})\s*/\s*([0-9]{1,3})\s*", re.IGNORECASE)

# Model Code 2010, Table 5.1-8: fck, and the strains at the peak and at crushing in ‰.
_GRADES = (12, 16, 20, 25, 30, 35, 40, 45, 50, 55, 60, 70, 80, 90, 100)
_PEAK_STRAINS = (1.9, 2.0, 2.1, 2.2, 2.3, 2.3, 2.4, 2.5, 2.6, 2.6, 2.7, 2.7, 2.8, 2.9, 3.0)
_CRUSHING_STRAINS = (3.5, 3.5, 3.5, 3.5, 3.5, 3.5, 3.5, 3.5, 3.5, 3.4, 3.3, 3.2, 3.1, 3.0, 3.0)
# The Model Code curve turns into a straight line as its plasticity number k falls to 1.
_LEAST_PLASTICITY = 1.1


@dataclass(frozen=True, kw_only=True)
class StressStrainTable(PartWithLists):
    """A compression law as straight lines between points. Both columns are magnitudes and start at 0."""

    strain: Annotated[
        tuple[float, ...],
        Spec("Rising compressive strains.", (0, 0.001, 0.002, 0.0035), STRAIN, (0, 0.05), items=(2, 2000)),
    ]
    stress: Annotated[
        tuple[float, ...], Spec("Stress at each strain.", (0, 30, 40, 40), STRESS, (0, 1000), items=(2, 2000))
    ]

    def rules(self) -> Iterator[Fault]:
        if not self.valid():
            return
        if len(self.strain) != len(self.stress):
            yield Fault(("stress",), f"Give one stress for each of the {len(self.strain)} strains.")
        elif self.strain[0] != 0 or any(b - a < 1e-7 for a, b in pairwise(self.strain)):
            yield Fault(("strain",), "Strains must start at 0 and rise, by at least 1e-7 a point.")
        elif self.stress[0] != 0 or not 500 <= self.stress[1] / self.strain[1] <= 2e5:
            slopes = f"{show(500, STRESS)} to {show(2e5, STRESS)}"
            yield Fault(("stress",), f"Stresses must start at 0 and rise with a first slope of {slopes}.")
        elif self.strain[-1] < 5e-4:
            yield Fault(("strain",), "The table must reach crushing, at a strain of at least 0.0005.")


@dataclass(frozen=True, kw_only=True)
class Concrete(Part):
    """Give one of `fcm`, `fck` and `class`; the other properties have defaults that follow from it."""

    fcm: Annotated[float | None, Spec("Mean cylinder strength.", 40, STRESS, _STRENGTHS)] = None
    fck: Annotated[
        float | None, Spec("Characteristic cylinder strength (ACI's f'c).", 32, STRESS, _STRENGTHS)
    ] = None
    strength_class: Annotated[
        str | None, Spec("Eurocode strength class.", "C30/37", items=(1, 20), key="class")
    ] = None
    E: Annotated[float | None, Spec("Initial modulus of elasticity.", 34_000, STRESS, (3000, 80_000))] = None
    fct: Annotated[float | None, Spec("Tensile strength; 0 for none.", 3.0, STRESS, (0, 20))] = None
    peak_strain: Annotated[
        float | None, Spec("Compressive strain at the peak stress.", 0.002, STRAIN, (5e-4, 0.02))
    ] = None
    crushing_strain: Annotated[
        float | None, Spec("Compressive strain at which the concrete crushes.", 0.0035, STRAIN, (5e-4, 0.05))
    ] = None
    law: Annotated[
        Literal["mc2010", "parabola-rectangle", "hognestad", "linear"] | StressStrainTable,
        Spec("Stress–strain law in compression: a name, or a table.", "mc2010"),
    ] = "mc2010"
    tension: Annotated[
        Literal["none", "brittle", "stiffening"],
        Spec(
            "Concrete in tension: ignored; elastic until it cracks; or that with tension stiffening, "
            "which lowers the mean curvature and leaves strengths unchanged.",
            "stiffening",
        ),
    ] = "stiffening"
    poisson: Annotated[float, Spec("Poisson's ratio, for bond models.", 0.2, within=(0, 0.5))] = 0.2
    unit_weight: Annotated[
        float, Spec("Weight per volume, with reinforcement.", 25e-6, UNIT_WEIGHT, (8e-6, 60e-6))
    ] = 25e-6
    lightweight_factor: Annotated[
        float | None, Spec("ACI's λ; it follows from `unit_weight` by default.", 0.85, within=(0.5, 1))
    ] = None
    pull_off_strength: Annotated[
        float | None, Spec("Tensile strength of the surface, from pull-off tests.", 2.0, STRESS, (0.1, 10))
    ] = None

    @property
    def lightweight_reduction(self) -> float:
        """λ: as given, or 0.0075 wc (in lb/ft³) from 0.75 to 1. ACI 318-19, Table 19.2.4.1(a)."""
        by_weight = 0.0075 * self.unit_weight / UNIT_WEIGHT.us.size
        return self.lightweight_factor or (1.0 if by_weight > 1 else max(by_weight, 0.75))

    @derived
    def characteristic_strength(self) -> float:
        """fck = fcm − 8 (Model Code 2010, Eq. 5.1-1), but at least 0.4 fcm, for very weak concrete."""
        if self.fck is not None:
            return self.fck
        if self.strength_class is not None and (match := _CLASS.fullmatch(self.strength_class)):
            return float(match[1])
        return max(self.mean_strength - 8, 0.4 * self.mean_strength)

    @derived
    def mean_strength(self) -> float:
        if self.fcm is not None:
            return self.fcm
        if self.fck is None and self.strength_class is None and isinstance(self.law, StressStrainTable):
            return max(self.law.stress)
        return min(self.characteristic_strength + 8, self.characteristic_strength / 0.4)

    @derived
    def modulus(self) -> float:
        """Model Code 2010, Eq. 5.1-21; a table's first slope."""
        if self.E is not None:
            return self.E
        if isinstance(self.law, StressStrainTable):
            return self.law.stress[1] / self.law.strain[1]
        return 21_500 * cbrt(self.mean_strength / 10)

    @derived
    def tensile_strength(self) -> float:
        return self.bond_tensile_strength if self.fct is None else self.fct

    @property
    def bond_tensile_strength(self) -> float:
        """Mean axial tensile strength (Model Code 2010, Eq. 5.1-3), even where `fct` is set to 0."""
        if self.fct:
            return self.fct
        if self.characteristic_strength <= 50:
            return 0.3 * power(self.characteristic_strength, 2 / 3)
        return 2.12 * log(1 + self.mean_strength / 10)

    @derived
    def strain_at_peak(self) -> float:
        if self.peak_strain is not None:
            return self.peak_strain
        fck, elastic = self.characteristic_strength, self.mean_strength / self.modulus
        match self.law:
            case "mc2010":
                return greater(_by_grade(_PEAK_STRAINS, fck), _LEAST_PLASTICITY * elastic)
            case "parabola-rectangle":  # Eurocode 2, Table 3.1
                return lesser(2 + 0.085 * power(greater(fck - 50, 0), 0.53), 2.6) / 1000
            case "hognestad":
                return 2 * elastic
            case StressStrainTable(strain=strain, stress=stress):
                return strain[list(stress).index(max(stress))]
        return elastic

    @derived
    def strain_at_crushing(self) -> float:
        if self.crushing_strain is not None:
            return self.crushing_strain
        fck, peak = self.characteristic_strength, self.strain_at_peak
        match self.law:
            case "mc2010":
                # With a low modulus the curve falls early: stop where half the strength is left.
                half = (self.plasticity_number / 2 + 1) / 2
                return greater(
                    peak, lesser(_by_grade(_CRUSHING_STRAINS, fck), peak * (half + (half**2 - 0.5) ** 0.5))
                )
            case "parabola-rectangle":  # Eurocode 2, Table 3.1
                return greater(
                    peak, lesser(2.6 + 35 * (max(90 - fck, 0) / 100) ** 4, 3.5) / 1000 if fck > 50 else 0.0035
                )
            case "hognestad":
                return greater(peak, 0.0038)
            case StressStrainTable(strain=strain):
                return strain[-1]
        return 0.0035

    @property
    def plasticity_number(self) -> float:
        """k of Model Code 2010, Eq. 5.1-26: the initial modulus over the secant modulus at the peak."""
        return self.modulus * self.strain_at_peak / self.mean_strength

    @property
    def parabola_exponent(self) -> float:
        """n of Eurocode 2, Table 3.1. A peak strain of the user's own keeps the plain parabola."""
        fck = self.characteristic_strength
        if fck <= 50 or self.peak_strain is not None:
            return 2.0
        return 1.4 + 23.4 * (max(90 - fck, 0) / 100) ** 4

    def rules(self) -> Iterable[Fault]:
        return list(self._strength_faults()) or (self._law_faults() if self.valid() else ())

    def _strength_faults(self) -> Iterator[Fault]:
        if self.strength_class is not None and self.valid("class"):
            match = _CLASS.fullmatch(self.strength_class)
            # "C30" alone is a cube strength in several national codes, and a cylinder strength in others.
            cylinder, cube = map(int, match.groups()) if match else (0, 0)
            if not (_STRENGTHS[0] <= cylinder <= _STRENGTHS[1] and cylinder < cube <= 1.5 * cylinder):
                yield Fault(("class",), 'Write the class as "C30/37": cylinder, then cube strength in MPa.')
            elif self.fck is not None:
                yield Fault(("class",), "Give `class` or `fck`, not both.")
            elif self.valid("fcm") and self.fcm is not None and self.fcm < cylinder:
                yield Fault(("fcm",), "The mean strength cannot be below that of the class.")
        elif self.fcm is None and self.fck is None and self.strength_class is None:
            if not isinstance(self.law, StressStrainTable):
                yield Fault(("fcm",), "Give the strength: one of `fcm`, `fck` and `class`.")
        elif self.valid("fcm", "fck") and self.fcm is not None and self.fcm < (self.fck or 0):
            yield Fault(("fcm",), "The mean strength cannot be below the characteristic strength `fck`.")

    def _law_faults(self) -> Iterator[Fault]:
        peak = self.strain_at_peak
        if isinstance(self.law, StressStrainTable):
            if self.strain_at_crushing > self.law.strain[-1]:
                yield Fault(("crushing_strain",), "Lies beyond the table: extend `law`, or leave this out.")
            if not _STRENGTHS[0] <= max(self.law.stress):
                yield Fault(("law", "stress"), f"The peak must be at least {show(_STRENGTHS[0], STRESS)}.")
        elif self.law == "mc2010" and self.plasticity_number < _LEAST_PLASTICITY - 1e-9:
            least = _LEAST_PLASTICITY * self.mean_strength / self.modulus
            yield Fault(
                ("peak_strain",), f"Too small for this strength and modulus: give at least {least:.3g}."
            )
        elif self.law == "mc2010" and self.strain_at_crushing > self.plasticity_number * peak:
            most = self.plasticity_number * peak
            yield Fault(
                ("crushing_strain",), f"The mc2010 curve has fallen to zero at {most:.3g}: give less."
            )
        if self.tensile_strength > self.mean_strength / 2:
            yield Fault(("fct",), "Must be well below the compressive strength: about a tenth of it.")


@by_case
def _by_grade(per_mille: tuple[float, ...], fck: float) -> float:
    upper = bisect(_GRADES, fck, 1, len(_GRADES) - 1)
    share = (fck - _GRADES[upper - 1]) / (_GRADES[upper] - _GRADES[upper - 1])
    share = 0.0 if share < 0 else 1.0 if share > 1 else share
    return (per_mille[upper - 1] + share * (per_mille[upper] - per_mille[upper - 1])) / 1000
