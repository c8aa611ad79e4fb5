"""Steel reinforcement: layers of longitudinal bars, and stirrups."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Annotated, Literal

from soffit.errors import Fault
from soffit.model import notation
from soffit.model.extent import End, Start, extent_faults
from soffit.model.shorthand import UNSET, Completed, Filled
from soffit.quantities import AREA, FRACTION, LENGTH, STRAIN, STRESS, show
from soffit.specs import Spec

_DIAMETERS = (2, 80)
_STRENGTHS = (100, 2500)

YieldStrength = Annotated[float, Spec("Yield strength.", 500, STRESS, _STRENGTHS, instead="grade")]
Grade = Annotated[
    str | None, Spec('Grade of steel, such as "B500" or "Grade 60", in place of `fy`.', "B500", items=(1, 40))
]
SectionLoss = Annotated[
    float, Spec("Share of the area lost to corrosion, from `start` to `end`.", 0.15, FRACTION, (0, 0.95))
]


@dataclass(frozen=True, kw_only=True)
class Bars(Completed):
    """A layer of steel bars. Give `area`, or `size`, or `diameter` with `count` or `spacing`."""

    depth: Annotated[
        float, Spec("Depth of the bars' centre below the top face.", 343, LENGTH, (2, 10_000), instead="face")
    ] = UNSET
    face: Annotated[
        Literal["bottom", "top"] | None,
        Spec("In place of `depth`: the bars lie at this face, inside the cover and the stirrups.", "bottom"),
    ] = None
    size: Annotated[
        str | None, Spec('The bars as drawn: "4H20", "3Ø16", "Ø12@150" or "3#8".', "3Ø16", items=(1, 40))
    ] = None
    area: Annotated[float | None, Spec("Area of the whole layer.", 603.2, AREA, (1, 1e6))] = None
    diameter: Annotated[float | None, Spec("Diameter of one bar.", 16, LENGTH, _DIAMETERS)] = None
    count: Annotated[int | None, Spec("Number of bars.", 3, within=(1, 1000))] = None
    spacing: Annotated[
        float | None,
        Spec("Distance between bars, across the concrete's width at their depth.", 150, LENGTH, (10, 2000)),
    ] = None
    fy: YieldStrength = UNSET
    grade: Grade = None
    fu: Annotated[
        float | None,
        Spec("Tensile strength. The steel hardens only when this is given.", 590, STRESS, _STRENGTHS),
    ] = None
    E: Annotated[float, Spec("Modulus of elasticity.", 200_000, STRESS, (100_000, 300_000))] = 200_000.0
    ultimate_strain: Annotated[
        float, Spec("Strain at which the steel reaches `fu` and ruptures.", 0.075, STRAIN, (0.005, 1))
    ] = 0.075
    section_loss: SectionLoss = 0.0
    start: Start = None
    end: End = None

    def total_area(self, width: float) -> float:
        """Area of the layer, net of its section loss, where the concrete at its depth has this width."""
        if self.area is not None:
            return self.area * (1 - self.section_loss)
        count = width / self.spacing if self.spacing else self.count or 1
        return count * math.pi * (self.diameter or 0) ** 2 / 4 * (1 - self.section_loss)

    def completions(self) -> Iterable[Filled]:
        return () if self.size is None and self.grade is None else notation.completions(self)

    def rules(self) -> Iterator[Fault]:
        if self.face is not None and self.is_given("depth"):
            yield Fault(("face",), "Give `depth` or `face`, not both.")
        elif self.face is not None and self.area is not None:
            yield Fault(
                ("face",), "To place bars by their face, give their `size` or `diameter`, not `area`."
            )
        if misread := list(notation.faults(self)):
            yield from misread
        elif self.area is not None and self.size is not None:
            yield Fault(("size",), "Give `size` or `area`, not both.")
        elif self.area is not None:
            for name in ("diameter", "count", "spacing"):
                if getattr(self, name) is not None:
                    yield Fault((name,), f"`area` is that of the whole layer: leave out `{name}` or `area`.")
        elif self.diameter is None:
            yield Fault(("area",), "Give `area`, or `size`, or `diameter` with `count` or `spacing`.")
        elif (self.count is None) == (self.spacing is None):
            yield Fault(("count",), "With `diameter`, give exactly one of `count` and `spacing`.")
        if self.fu is not None and self.valid("fy", "fu") and self.fu < self.fy:
            yield Fault(("fu",), f"Must be at least the yield strength, {show(self.fy, STRESS)}.")
        if self.valid("fy", "fu", "E", "ultimate_strain"):
            elastic = (self.fu or self.fy) / self.E
            if self.ultimate_strain <= elastic:
                yield Fault(
                    ("ultimate_strain",), f"Must exceed the elastic strain at full strength, {elastic:.3g}."
                )
        yield from extent_faults(self)


@dataclass(frozen=True, kw_only=True)
class Stirrups(Completed):
    """Vertical stirrups, along the whole member or a stretch of it."""

    size: Annotated[
        str | None, Spec('The stirrups as drawn: "Ø8@150" or "#3@12".', "Ø8@150", items=(1, 40))
    ] = None
    diameter: Annotated[float, Spec("Diameter of the bar.", 8, LENGTH, _DIAMETERS, instead="size")] = UNSET
    legs: Annotated[int, Spec("Number of vertical legs.", 2, within=(1, 100))] = 2
    spacing: Annotated[float, Spec("Distance between stirrups.", 150, LENGTH, (10, 2000), instead="size")] = (
        UNSET
    )
    fy: YieldStrength = UNSET
    grade: Grade = None
    section_loss: SectionLoss = 0.0
    start: Start = None
    end: End = None

    @property
    def area(self) -> float:
        """Area of all legs of one stirrup, net of its section loss."""
        return self.legs * math.pi * self.diameter**2 / 4 * (1 - self.section_loss)

    @property
    def force_per_length(self) -> float:
        """Asw fy / s."""
        return self.area * self.fy / self.spacing

    def completions(self) -> Iterator[Filled]:
        return notation.completions(self)

    def rules(self) -> Iterator[Fault]:
        misread = list(notation.faults(self))
        yield from misread
        if not misread and self.size is not None and self.valid("size") and self.spacing is None:
            yield Fault(("spacing",), 'Give `spacing`, or write it in the size, as in "Ø8@150".')
        yield from extent_faults(self)
