"""The defaults that a section's analysis fills in, with their values and sources."""

from collections.abc import Iterator
from functools import lru_cache
from itertools import chain

from soffit.model.concrete import Concrete, StressStrainTable
from soffit.model.member import Member, line_loads
from soffit.model.section import Section
from soffit.model.shorthand import Completed
from soffit.quantities import AREA, LENGTH, LINE_LOAD, STRAIN, STRESS
from soffit.results import Assumption
from soffit.specs import described_fields

_MODEL_CODE = "fib Model Code 2010"
_STRAIN_SOURCES = {
    "mc2010": f"{_MODEL_CODE}, Table 5.1-8",
    "parabola-rectangle": "Eurocode 2, Table 3.1",
    "hognestad": "Hognestad (1951)",
    "linear": "Soffit's default for a linear law",
}


def left_at_default(
    part: object, path: str, *names: str, source: str = "Soffit's default"
) -> list[Assumption]:
    """An assumption for each named field of a dataclass (every field, with no names) that has its default."""
    cls: type = type(part)
    return [each for name, each in _defaults(cls, path, names, source) if getattr(part, name) == each.value]


@lru_cache(maxsize=1024)
def _defaults(cls: type, path: str, names: tuple[str, ...], source: str) -> list[tuple[str, Assumption]]:
    return [
        (field.name, Assumption(f"{path}.{field.key}", field.default, source, field.spec.dimension))
        for field in described_fields(cls)
        if (not names or field.name in names) and isinstance(field.default, float | int | str)
    ]


def concrete_assumptions(concrete: Concrete) -> Iterator[Assumption]:
    table = "From the stress–strain table" if isinstance(concrete.law, StressStrainTable) else None
    strains = table or _STRAIN_SOURCES[str(concrete.law)]
    margin = f"fcm = fck + 8 MPa ({_MODEL_CODE}, Eq. 5.1-1), with fck at least 0.4 fcm"
    graded = concrete.fck is not None or concrete.strength_class is not None
    path = "section.concrete"
    if concrete.fcm is None:
        yield Assumption(f"{path}.fcm", concrete.mean_strength, margin if graded else table or margin, STRESS)
    if concrete.fck is None:
        source = "From the class" if graded else margin
        yield Assumption(f"{path}.fck", concrete.characteristic_strength, source, STRESS)
    if concrete.E is None:
        yield Assumption(f"{path}.E", concrete.modulus, table or f"{_MODEL_CODE}, Eq. 5.1-21", STRESS)
    if concrete.fct is None and concrete.tension != "none":
        yield Assumption(f"{path}.fct", concrete.tensile_strength, f"{_MODEL_CODE}, Eq. 5.1-3", STRESS)
    if concrete.peak_strain is None and concrete.law != "linear":
        yield Assumption(f"{path}.peak_strain", concrete.strain_at_peak, strains, STRAIN)
    if concrete.crushing_strain is None:
        yield Assumption(f"{path}.crushing_strain", concrete.strain_at_crushing, strains, STRAIN)
    yield from left_at_default(concrete, path, "law", source=f"{_MODEL_CODE}, Eq. 5.1-26")
    yield from left_at_default(concrete, path, "tension", source="Eurocode 2, Eq. 7.18, β = 1")


def derived_values(part: Completed, path: str) -> Iterator[Assumption]:
    """What a part worked out from its shorthand."""
    cls: type = type(part)
    for filled in part.filled:
        if isinstance(filled.value, float | int):
            dimension = next(f.spec.dimension for f in described_fields(cls) if f.name == filled.name)
            yield Assumption(f"{path}.{filled.name}", filled.value, filled.reason, dimension)


def member_assumptions(section: Section, member: Member) -> Iterator[Assumption]:
    """What follows from `spans`, and how area loads and load cases were taken."""
    yield from derived_values(member, "member")
    if member.tributary_width is None and any(load.type == "area" for load in member.loads):
        width = section.shape.greatest_width
        yield Assumption("member.tributary_width", width, "The section's greatest width", LENGTH)
    for index, load in enumerate(member.loads):
        if load.type == "slab" and (line := line_loads(section, member)[index]).type == "distributed":
            source = "The slab's weight, over the tributary width less the section's top face"
            yield Assumption(f"member.loads.{index}.intensity", line.intensity, source, LINE_LOAD)
        if load.type != "moving" and load.case and not load.is_given("stage"):
            yield Assumption(f"member.loads.{index}.stage", load.stage, f"That of a {load.case} load")


def layer_assumptions(section: Section) -> Iterator[Assumption]:
    for index, stirrups in enumerate(section.all_stirrups):
        yield from derived_values(stirrups, ".".join(map(str, ("section", *section.stirrup_path(index)))))
    for index, tendon in enumerate(section.tendons):
        path = f"section.tendons.{index}"
        yield from derived_values(tendon, path)
        yield from left_at_default(tendon, path, "E", source="Eurocode 2, 3.3.6")
        yield from left_at_default(tendon, path, "bonded", *(["drape"] if tendon.profile else []))
    for index, bars in enumerate(section.bars):
        path = f"section.bars.{index}"
        yield from derived_values(bars, path)
        if bars.section_loss:
            yield Assumption(f"{path}.area", section.bar_area(bars), "What the section loss leaves", AREA)
        elif bars.area is None:
            yield Assumption(f"{path}.area", section.bar_area(bars), "From the bars' size and number", AREA)
        yield from left_at_default(bars, path, "E", source="Eurocode 2, 3.2.7")
        yield from left_at_default(bars, path, "ultimate_strain", source="Eurocode 2, Annex C, class C")
        if bars.fu is None:
            yield Assumption(f"{path}.fu", bars.fy, "No hardening, as `fu` is not given", STRESS)
    for index, frp in enumerate(section.frp):
        path = f"section.frp.{index}"
        yield from derived_values(frp, path)
        if frp.area is None:
            yield Assumption(f"{path}.area", frp.element_area, "Of one element, from its size", AREA)
        if frp.depth is None:
            yield Assumption(
                f"{path}.depth",
                frp.depth_in(section.shape.height),
                f"On the {frp.face or 'bottom'} face",
                LENGTH,
            )
        if frp.rupture_strain != frp.strain_at_rupture:
            yield Assumption(
                f"{path}.rupture_strain", frp.strain_at_rupture, "The strain at the FRP's strength", STRAIN
            )


def section_assumptions(section: Section) -> Iterator[Assumption]:
    return chain(concrete_assumptions(section.concrete), layer_assumptions(section))
