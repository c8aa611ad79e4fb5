"""`transfer_length`: how the prestress of NSM FRP passes into the concrete. Rezazadeh and Barros (2016)."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Annotated

import numpy as np

from soffit import references
from soffit.bond.cover_fracture import CRUSHING_STRAIN, tensile_strength
from soffit.bond.groove_positions import layout_faults, layout_of
from soffit.bond.prestress_transfer import BondLayer, bond_faults, bond_layer
from soffit.errors import Fault, InputError
from soffit.model.defaults import left_at_default, member_assumptions
from soffit.model.extent import extent
from soffit.model.frp import Adhesive, Frp
from soffit.model.member import Member
from soffit.model.part import Part
from soffit.model.section import Section
from soffit.model.steel import Bars
from soffit.papers import scopes, substrate, validity
from soffit.papers.transfer.transfer_results import Bond, Curing, Lengths, Profiles, TransferLength
from soffit.quantities import LENGTH, STRAIN, STRESS, TIME, show
from soffit.results import Assumption, Caution, Deferred
from soffit.sections.analysis import Points
from soffit.specs import Spec
from soffit.statics.rectangular_section import RectangularSection, aci_modulus, rectangular

_LONG_BOND = 5.3  # B Lb, from which the long-bond length is within 1%
_TESTED_MODULUS, _TESTED_STRENGTH = 7000.0, 20.0  # of the paper's epoxy
_LEAST_CURE = 1e-6
_HOURS = (0.1, 10_000)
_USUAL_HOURS = (*range(5, 25), *range(28, 73, 4))


@dataclass(frozen=True, kw_only=True)
class TransferLengthOptions(Part):
    """Options of `transfer-length`."""

    variant: validity.Variant = "corrected"
    layer: Annotated[
        int | None,
        Spec("Index in `section.frp`; by default the first prestressed layer.", 0, within=(0, 999)),
    ] = None
    points: Points = 100
    release_time: Annotated[
        float | None, Spec("Age of the adhesive at release; fully cured by default.", 24, TIME, _HOURS)
    ] = None
    target_length: Annotated[
        float | None, Spec("An ITM length, for which to find the earliest release.", 150, LENGTH, (1, 20_000))
    ] = None
    curing_times: Annotated[
        tuple[float, ...] | None,
        Spec("Ages at which to give the lengths.", (6, 12, 24, 72), TIME, _HOURS, items=(1, 1000)),
    ] = None
    curing_time_scale: Annotated[float, Spec("ω of the curing law, Eq. 22.", 12.926, TIME, (0.5, 500))] = (
        12.926
    )
    curing_exponent: Annotated[float, Spec("α of the curing law, Eq. 22.", 2.779, within=(0.5, 10))] = 2.779

    def cure(self, time: float) -> float:
        """Ea(t) / Ea. Eq. 22, whose exponent is misprinted."""
        return math.exp(-math.pow(self.curing_time_scale / time, self.curing_exponent) / 2)

    def time_of(self, cure: float) -> float:
        return self.curing_time_scale / math.pow(-2 * math.log(cure), 1 / self.curing_exponent)

    def rules(self) -> Iterator[Fault]:
        if self.valid():
            earliest = self.time_of(_LEAST_CURE)
            detail = f"The adhesive is still liquid: give an age of at least {show(earliest * 1.001, TIME)}."
            if self.release_time is not None and self.release_time < earliest:
                yield Fault(("release_time",), detail)
            times = enumerate(self.curing_times or ())
            yield from (Fault(("curing_times", index), detail) for index, time in times if time < earliest)


_DEFAULTS = TransferLengthOptions()


def transfer_length(
    section: Section, member: Member | None = None, options: TransferLengthOptions = _DEFAULTS
) -> TransferLength:
    """The length in which NSM FRP passes its prestress to the concrete, by Rezazadeh and Barros (2016).

    For a rectangle. The member, if any, gives the bonded length and the preload.
    """
    of_input = validity.check_document(section, member, options, scopes.TRANSFER)
    index = _chosen_index(section, options)
    layer = _bond_layer(section, index)
    frp, published = section.frp[index], options.variant == "published"
    local = _at_middle(section, member, frp)
    rect = rectangular(local, aci_modulus(section.concrete), CRUSHING_STRAIN)
    fct, depth = tensile_strength(section.concrete), frp.depth_in(rect.h)
    at_release = tuple(substrate.release_cautions(local, rect, fct))
    released = substrate.release_strains(rect, substrate.transformed(rect))
    moment, preload = _preload(section, member, rect, depth)
    loss = -released.at(depth) if frp.prestrain else 0.0
    # The FRP is bonded after the preload and never feels it, but Eqs. A1 and A2 count it.
    published_loss = loss - preload.strains.at(depth) if frp.prestrain else 0.0
    effective = frp.prestrain - (published_loss if published else loss)

    cure = 1.0 if options.release_time is None else options.cure(options.release_time)
    rate, bonded = layer.rate(cure), _bonded_length(frp, member)
    exact, long = _lengths(rate, bonded), _lengths(rate, math.inf)
    profiles = _profiles(layer, rate, bonded, effective, options.points)
    peak, earliest = float(profiles.bond_stress[0]), _earliest_release(layer, options)
    differences = validity.differences(
        "The paper takes every bond to be long, and counts the preload in the loss of prestrain.",
        [
            ("the ITM length", long.itm, exact.itm, LENGTH),
            ("the 95% length", long.ams95, exact.ams95, LENGTH),
            ("the loss of prestrain", published_loss, loss, STRAIN),
        ],
    )
    return TransferLength(
        transfer_length=long if published else exact,
        layer=index,
        bonded_length=None if math.isinf(bonded) else bonded,
        prestrain=frp.prestrain,
        effective_strain=effective,
        prestrain_loss=1 - effective / frp.prestrain if frp.prestrain else 0.0,
        peak_bond_stress=peak,
        moment_at_bonding=moment,
        strain_at_bonding=preload.strains.at(depth),
        top_strain=released.top + preload.strains.top,
        bottom_strain=released.at(rect.h) + preload.strains.at(rect.h),
        bond=Bond(
            element_thickness=layer.af,
            adhesive_thickness=layer.ta,
            concrete_thickness=layer.tc,
            adhesive_stiffness=cure * layer.ka,
            concrete_stiffness=layer.kc,
            stiffness=layer.stiffness(cure),
            rate=rate,
        ),
        profiles=profiles,
        curing=_curing(layer, options, earliest),
        assumptions=Deferred(_assumptions, section, member, options, index, rect),
        warnings=(
            *(differences if published else ()),
            *at_release,
            *_bond_cautions(frp, rate * bonded, peak, preload.cracked),
            *_curing_cautions(layer, options, earliest, bonded),
            *of_input,
        ),
        not_checked=("bond-slip", "cover-delamination", "long-term-losses"),
        references=(references.TRANSFER_2016, references.BEAMS_2015),
    )


def _chosen_index(section: Section, options: TransferLengthOptions) -> int:
    if not section.frp:
        raise InputError(Fault(("section", "frp"), "There is no prestress to transfer: give an NSM layer."))
    index = options.layer
    if index is None:
        index = min(enumerate(section.frp), key=lambda f: (not f[1].prestrain, f[1].technique == "ebr"))[0]
    elif index >= len(section.frp):
        raise InputError(Fault(("options", "layer"), f"Give an index from 0 to {len(section.frp) - 1}."))
    return index


def _at_middle(section: Section, member: Member | None, frp: Frp) -> Section:
    """The section at the middle of this layer; where others meet there, the side that loses more."""
    if member is None:
        if faults := tuple(validity.apart_faults(section)):
            raise InputError(*faults)
        return section

    def at(x: float) -> Section:
        bars = tuple(bars for bars in section.bars if validity.reaches(bars, member, x))
        layers = tuple(layer for layer in section.frp if layer is frp or validity.reaches(layer, member, x))
        return replace(section, bars=bars, frp=layers)

    def released(local: Section) -> float:
        rect = rectangular(local, aci_modulus(section.concrete), CRUSHING_STRAIN)
        return substrate.release_strains(rect, substrate.transformed(rect)).at(frp.depth_in(rect.h))

    middle = sum(extent(frp, member.length)) / 2
    sides = validity.sides(member, middle)
    layers: tuple[Bars | Frp, ...] = (*section.bars, *section.frp)
    if sides and all(validity.reaches(layer, member, x) for layer in layers for x in sides):
        return section
    return min(map(at, sides), key=released)


def _alone(section: Section, index: int) -> Section:
    return section if len(section.frp) == 1 else replace(section, frp=(section.frp[index],))


def _bond_layer(section: Section, index: int) -> BondLayer:
    frp = section.frp[index]
    if frp.adhesive is None or frp.adhesive.E is None:
        frp = replace(frp, adhesive=replace(frp.adhesive or Adhesive(), E=_TESTED_MODULUS))
    alone = _alone(section, index)
    faults = [
        *validity.rectangle_faults(section),
        *(fault.under("section", "frp", index) for fault in bond_faults(frp)),
        *(Fault(("section", "frp", index, fault.path[-1]), fault.detail) for fault in layout_faults(alone)),
    ]
    row = layout_of(alone)
    layer = None if faults else bond_layer(frp, section.concrete, row.spacing, row.edge_distance)
    if layer is None:
        raise InputError(*faults)
    return layer


def _preload(
    section: Section, member: Member | None, rect: RectangularSection, depth: float
) -> tuple[float, substrate.Bonding]:
    """The moment that stretches the FRP's side at bonding. FRP on top is solved upside down."""
    on_top = depth < rect.h / 2
    moment = substrate.greatest_moment_at_bonding(section, member, -1.0 if on_top else 1.0)
    bare = replace(rect.flipped() if on_top else rect, frp=())
    strains, cracked = substrate.at_bonding(
        bare,
        substrate.transformed(bare),
        moment,
        tensile_strength(section.concrete),
        substrate.bonding_path(section),
        -1.0 if on_top else 1.0,
    )
    if on_top:
        strains = substrate.Strains(strains.at(rect.h), -strains.curvature)
    return moment, substrate.Bonding(strains, cracked)


def _bonded_length(frp: Frp, member: Member | None) -> float:
    start, end = extent(frp, math.inf if member is None else member.length)
    return end - start


def _lengths(rate: float, bonded: float) -> Lengths:
    """Eq. 18, and 95% of the strain at mid-length, on the exact profile; 2/B and ln 20/B if long."""
    q = math.exp(-rate * bonded / 2)
    y = 0.025 * (1 + q**2) + 0.95 * q
    # y² − q², factored so that a very short bond loses no digits.
    root = -math.expm1(-rate * bonded / 2) * math.sqrt(0.025 * (y + q))
    return Lengths(itm=2 * math.tanh(rate * bonded / 2) / rate, ams95=-math.log(y + root) / rate)


def _profiles(layer: BondLayer, rate: float, bonded: float, effective: float, count: int) -> Profiles:
    """Eqs. 11 to 15, with decaying exponentials only, so that no length overflows."""
    reach = min(bonded / 2, 8 / rate)
    x = np.linspace(0, reach, count)
    if count > 2 and reach < bonded / 2 < math.inf:
        x = np.append(np.linspace(0, reach, count - 1), bonded / 2)
    near, far, scale = np.exp(-rate * x), np.exp(-rate * (bonded - x)), 1 + math.exp(-rate * bonded)
    strain = effective * (1 - (near + far) / scale)
    bond_stress = layer.af / 2 * layer.Ef * effective * rate * (near - far) / scale
    return Profiles(x=x, strain=strain, stress=layer.Ef * strain, bond_stress=bond_stress)


def _earliest_release(layer: BondLayer, options: TransferLengthOptions) -> float | None:
    """Eq. 24, turned round."""
    if options.target_length is None or 2 / options.target_length >= layer.rate():
        return None
    cure = layer.cure_for(2 / options.target_length)
    return options.time_of(cure) if cure < 1 else None


def _curing(layer: BondLayer, options: TransferLengthOptions, earliest: float | None) -> Curing:
    usual = (time * options.curing_time_scale / _DEFAULTS.curing_time_scale for time in _USUAL_HOURS)
    times, cures = [], []
    for time in options.curing_times or usual:
        if (cure := options.cure(time)) >= _LEAST_CURE or options.curing_times:
            times.append(time)
            cures.append(cure)
    rates = np.array([layer.rate(cure) for cure in cures])
    return Curing(
        time=np.array(times, dtype=float),
        modulus_ratio=np.array(cures),
        itm=2 / rates,
        ams95=math.log(20) / rates,
        earliest_release=earliest,
    )


def _bond_cautions(frp: Frp, rate_length: float, peak: float, cracked: bool) -> Iterator[Caution]:
    thin = frp.thickness is not None and max(frp.sides) >= 3 * min(frp.sides)
    measured = "1.15 to 1.2 times these for a laminate" if thin else "1.5 to 2.2 times these for bars"
    yield Caution("not-an-anchorage-length", f"Measured lengths were {measured}. Do not anchor by them.")
    if not frp.prestrain:
        yield Caution(
            "no-prestress",
            "This layer has no prestress: the lengths hold, and the profiles are zero.",
            "note",
        )
    if frp.adhesive is None or frp.adhesive.E is None:
        message = f"The adhesive's modulus was taken as {show(_TESTED_MODULUS, STRESS)}: give `adhesive.E`."
        yield Caution("adhesive-assumed", f"{message} A softer one needs more length.")
    given = frp.adhesive.tensile_strength if frp.adhesive else None
    if peak > (strength := given or _TESTED_STRENGTH):
        yield Caution(
            "bond-strength-exceeded",
            f"The bond stress peaks at {show(peak, STRESS)}, above the tensile strength of "
            f"{'the' if given else 'a usual'} adhesive, {show(strength, STRESS)}. Slip lengthens the zone.",
        )
    if rate_length < _LONG_BOND:
        share = 1 - 1 / math.cosh(rate_length / 2)
        yield Caution("short-bond", f"The bond is so short that only {share:.0%} of the prestress builds up.")
    if cracked:
        message = "The preload has cracked the section. The loss of prestrain is that of an uncracked one."
        yield Caution("cracked-before-bonding", message)
    if frp.anchored:
        yield Caution(
            "anchors-ignored", "This is the transfer by bond alone, as if the anchors were removed."
        )


def _curing_cautions(
    layer: BondLayer, options: TransferLengthOptions, earliest: float | None, bonded: float
) -> Iterator[Caution]:
    target = options.target_length
    if target is not None and earliest is None:
        cured = show(2 / layer.rate(), LENGTH)
        yield Caution("target-length-unreachable", f"Even the cured adhesive needs {cured}.")
    elif target is not None and 2 * bonded < _LONG_BOND * target:
        yield Caution("target-length-too-long", "At that length the prestress does not build up in full.")
    if earliest is not None or options.release_time is not None:
        yield Caution(
            "early-strength-unknown",
            "The curing law gives stiffness, not strength, and its defaults are those of one epoxy at "
            "room temperature. Confirm the age at release with the adhesive's maker.",
        )


def _assumptions(
    section: Section,
    member: Member | None,
    options: TransferLengthOptions,
    index: int,
    rect: RectangularSection,
) -> Iterator[Assumption]:
    frp, path = section.frp[index], f"section.frp.{index}"
    sources = ("ACI 318: 4700 √f'c", "0.56 √f'c")
    found = validity.material_assumptions(section, rect, tensile_strength(section.concrete), sources)
    yield from (each for each in found if not each.path.endswith(("_strain", ".fu")))
    yield from left_at_default(section.concrete, "section.concrete", "poisson")
    adhesive = frp.adhesive or Adhesive()
    if adhesive.E is None:
        yield Assumption(f"{path}.adhesive.E", _TESTED_MODULUS, "The epoxy of the paper's tests", STRESS)
    yield from left_at_default(adhesive, f"{path}.adhesive", "poisson")
    row = layout_of(_alone(section, index))
    for name in ("spacing", "edge_distance"):
        if getattr(frp, name) is None and getattr(row, name) is not None:
            yield Assumption(f"{path}.{name}", getattr(row, name), "One row, centred on the width", LENGTH)
    if frp.end is None and member is None:
        yield Assumption(f"{path}.end", "far away", "Without a member the bond is taken to be long")
    elif member is not None:
        yield from member_assumptions(section, member)
        yield from left_at_default(member, "member", "self_weight")
        if frp.end is None:
            yield Assumption(f"{path}.end", member.length, "At the member's end", LENGTH)
    if options.layer is None:
        yield Assumption("options.layer", index, "The first prestressed layer, or the first in a groove")
    yield from left_at_default(options, "options")
