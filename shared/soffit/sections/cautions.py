"""What an analysis must say about its section: assumptions, cautions, unchecked modes and sources."""

import math
from collections.abc import Iterator, Sequence

from soffit import references
from soffit.bond import debonding
from soffit.bond.debonding import DebondingModel, Plate
from soffit.model.defaults import left_at_default
from soffit.model.frp import Frp
from soffit.model.section import Section
from soffit.model.shapes import Outline
from soffit.model.tendons import Tendon
from soffit.quantities import LENGTH, STRAIN, show
from soffit.results import Assumption, Caution

# The ranges of the 143 tests that the default debonding model was judged on.
_TESTED_STRENGTH = (12.6, 80.0)
_TESTED_STIFFNESS = (26_000, 308_000)

_STACKED = Caution("plates-stacked", "The EBR does not fit side by side, so it debonds as one stack.", "note")
_SIDE_BY_SIDE = Caution(
    "plates-side-by-side",
    "The EBR layers are taken to lie side by side. Plies that lie one on another debond sooner: give them as "
    "one layer with `plies`.",
)
ARRANGEMENTS = {"stacked": _STACKED, "side-by-side": _SIDE_BY_SIDE}
_UNBONDED = Caution(
    "unbonded-tendons",
    "Unbonded tendons keep their effective stress up to failure. They would gain some as the member "
    "deflects, so the strength is understated.",
    "note",
)
FRP_NOT_STRETCHED = Caution(
    "frp-not-stretched",
    "No FRP lies on the side in tension. Check its `face` or `depth`, and the direction of bending.",
)
YIELDS_AT_CRACKING = Caution(
    "yields-at-cracking",
    "The steel yields as soon as the concrete cracks. One crack may take all the strain, so rely on neither "
    "the ductility nor the deformation at failure.",
)


def debonding_assumptions(
    section: Section, model: DebondingModel, limits: Sequence[float]
) -> Iterator[Assumption]:
    for index, (frp, limit) in enumerate(zip(section.frp, limits, strict=True)):
        if frp.strain_limit is None and math.isfinite(limit):
            yield Assumption(f"section.frp.{index}.strain_limit", limit, debonding.SOURCES[model], STRAIN)


def frp_cautions(section: Section, model: DebondingModel) -> Iterator[Caution]:
    for index, frp in enumerate(section.frp):
        if frp.technique == "nsm-ets" and frp.bend_strength is None:
            yield Caution(
                "bend-strength-missing",
                f"FRP layer {index} is NSM-ETS with no `bend_strength`, so `fu` was used. Such bars break "
                "at the bend, well below the strength of a straight bar: the result is unsafe unless `fu` "
                "allows for it.",
                "critical",
            )
        if frp.technique != "ebr" or frp.strain_limit is not None or model == "none":
            continue
        plate = debonding.bonded_plate(frp, section.shape)
        if frp.thickness is None:
            yield Caution(
                "frp-thickness-assumed",
                f"FRP layer {index} has only an area, so debonding assumes a plate "
                f"{show(plate.thickness, LENGTH)} thick. Give `thickness` and `width`.",
            )
        tested = _TESTED_STRENGTH[0] <= section.concrete.mean_strength <= _TESTED_STRENGTH[1]
        if not (tested and _TESTED_STIFFNESS[0] <= plate.stiffness <= _TESTED_STIFFNESS[1]):
            yield Caution(
                "debonding-outside-tests",
                f"The concrete's strength or the stiffness of FRP layer {index} lies outside the tests "
                "that the debonding models were compared with.",
            )


def stacking_cautions(plates: Sequence[Plate | None], model: DebondingModel) -> Iterator[Caution]:
    for plate in plates if model != "none" else ():
        if plate and plate.arrangement != "alone":
            yield ARRANGEMENTS[plate.arrangement]


def tendon_cautions(section: Section) -> Iterator[Caution]:
    for tendon in section.tendons:
        if not tendon.bonded:
            yield _UNBONDED
            return


def gross_face_stresses(
    shape: Outline, layers: Sequence[Frp], axial_force: float, x: float, tendons: Sequence[Tendon] = ()
) -> tuple[float, float]:
    """Top and bottom stress of the uncracked concrete under full prestress, with its tendons as at x.

    It tells whether release cracks a face where the analysis itself ignores the tensile strength.
    """
    pulls = [(frp.prestrain * frp.E * frp.total_area, frp.depth_in(shape.height)) for frp in layers]
    pulls += [(tendon.effective_force, tendon.depth_at(x)) for tendon in tendons]
    axial_force -= sum(force for force, _ in pulls)
    moment = sum(force * (shape.centroid - depth) for force, depth in pulls)
    mean, gradient = axial_force / shape.area, moment / shape.inertia
    return mean - gradient * shape.centroid, mean + gradient * (shape.height - shape.centroid)


def unchecked_debonding(section: Section, model: DebondingModel) -> tuple[str, ...]:
    for frp in section.frp:
        if frp.strain_limit is None and (frp.technique != "ebr" or model == "none"):
            return ("frp-debonding",)
    return ()


def section_references(section: Section, model: DebondingModel) -> tuple[str, ...]:
    cited: tuple[str, ...] = (references.MODEL_CODE_2010, references.EUROCODE_2)
    return (*cited, debonding.SOURCES[model]) if model != "none" and needs_debonding_model(section) else cited


def needs_debonding_model(section: Section) -> bool:
    return "ebr" in [frp.technique for frp in section.frp if frp.strain_limit is None]


def option_assumptions(section: Section, options: object) -> Iterator[Assumption]:
    for assumption in left_at_default(options, "options"):
        if assumption.path != "options.debonding" or needs_debonding_model(section):
            yield assumption
