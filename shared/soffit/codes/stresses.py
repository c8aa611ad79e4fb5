"""Checks of service stresses on an elastic section, which both codes make alike."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from typing import NamedTuple

from soffit.batches import greater, lesser
from soffit.codes.beam import Beam, Plane, Strip
from soffit.codes.calculation import Line, Remedy, Sheet, step
from soffit.codes.durability import creep_rupture_ratio, environmental_factor
from soffit.codes.elastic import service_plane, tendon_stress
from soffit.codes.provisions import Provision
from soffit.codes.remedies import either
from soffit.codes.settings import Settings
from soffit.quantities import CURVATURE, LENGTH, MOMENT, STRAIN, STRESS
from soffit.results import Deferred


class Service(NamedTuple):
    """The section under one combination of service loads."""

    beam: Beam
    strips: Sequence[Strip]
    modulus: float
    plane: Plane
    moment: Line
    found: Sequence[Line]  # the steps from the moment to the plane

    @property
    def combination(self) -> str:
        return self.moment.formula or "at release"

    def steps(self, more: Callable[[], Iterable[Line]]) -> Sequence[Line]:
        """Its own, and then those of a check."""
        return Deferred(lambda: (self.moment, *self.found, *more()))

    @property
    def compression(self) -> float:
        """At the more compressed face."""
        return -self.modulus * lesser(self.plane.top, self.plane.at(self.beam.shape.height))


def service_moment(beam: Beam, dead: float, live: float, share: float = 1.0) -> Line:
    """Its formula names the combination.

    One that acts the other way counts only as far as it undoes what the tendons bend this way.
    """
    moment = greater(dead + share * live, lesser(beam.prestress[1], 0.0) if beam.tendons else 0.0)
    if share == 1:
        return step("Ms", "Service moment", moment, MOMENT, "D + L")
    return step("Ms", "Moment under a part of the live load", moment, MOMENT, f"D + {share:g} L")


def service_state(
    beam: Beam, strips: Sequence[Strip], modulus: float, moment: Line, is_cracked: bool = True
) -> Service:
    plane = service_plane(beam, strips, modulus, moment.value, is_cracked)
    return Service(beam, strips, modulus, plane, moment, Deferred(_state_steps, modulus, plane, is_cracked))


def _state_steps(modulus: float, plane: Plane, is_cracked: bool) -> Iterator[Line]:
    state = "cracked" if is_cracked else "uncracked"
    yield step("Ec", "Modulus of the concrete under it", modulus, STRESS)
    yield step("κ", f"Curvature, {state} and elastic, with εbi and any prestress", plane.curvature, CURVATURE)
    if plane.curvature:
        yield step("kd", "Neutral axis", plane.neutral_axis, LENGTH)


def relief(state: Service) -> str:
    """What takes tension off the steel. FRP shares only what comes after it is bonded."""
    if not state.strips:
        return "Add FRP on the tension side, and prop the member while it is bonded."
    changes = []
    if any(state.plane.own_strain(strip) > 1e-5 for strip in state.strips):
        changes.append("add more or stiffer FRP")
    if any(strip.bonding > 0 for strip in state.strips):
        changes.append("prop the member while the FRP is bonded")
    return either([*changes, "lower the loads"])


def check_steel_stress(settings: Settings, sheet: Sheet, provision: Provision, state: Service) -> None:
    if not state.beam.steel:
        return
    plane = state.plane
    layer = max(state.beam.steel, key=lambda s: s.bars.E * plane.at(s.depth) / s.bars.fy)
    ratio, bars = settings.factor("steel_stress", 0.8, provision), layer.bars
    steps = state.steps(
        lambda: (
            step("d", f"Depth of bar layer {layer.position}", layer.depth, LENGTH),
            step("Es", "Its modulus", bars.E, STRESS),
            step("fy", "Its yield strength", bars.fy, STRESS),
        )
    )
    formula, stress, most = f"Es κ (d − kd) ≤ {ratio:g} fy", bars.E * plane.at(layer.depth), ratio * bars.fy
    remedy = partial(relief, state)
    sheet.check(
        "steel-stress", provision, formula, stress, most, STRESS, remedy, steps, combination=state.combination
    )


def check_tendon_stress(sheet: Sheet, provision: Provision, ratio: float, state: Service) -> None:
    """`ratio` is the stress allowed, over fpu."""
    if not state.beam.tendons:
        return
    stresses = [
        (tendon_stress(strand, state.plane.at(strand.depth)), strand) for strand in state.beam.tendons
    ]
    stress, strand = max(stresses, key=lambda each: each[0] / each[1].tendon.fpu)
    tendon = strand.tendon
    steps = state.steps(
        lambda: (
            step("dp", f"Depth of tendon layer {strand.position}", strand.depth, LENGTH),
            step("fpe", "Its effective stress", tendon.effective_stress, STRESS),
            step(
                "fps,s", "Its stress", stress, STRESS, "fpe, and Ep times the strain that it has gained since"
            ),
            step("fpu", "Its strength", tendon.fpu, STRESS),
        )
    )
    remedy: Remedy
    formula, most, remedy = f"fps,s ≤ {ratio:.3g} fpu", ratio * tendon.fpu, partial(relief, state)
    if tendon.effective_stress > most:
        remedy = (
            "The effective stress alone is above the limit: give the stress that is left after all losses."
        )
    sheet.check(
        "tendon-stress",
        provision,
        formula,
        stress,
        most,
        STRESS,
        remedy,
        steps,
        combination=state.combination,
    )


def check_concrete_stress(
    sheet: Sheet,
    name: str,
    provision: Provision,
    ratio: float,
    fck: float,
    state: Service,
    advisory: bool = False,
    hint: str = "",
) -> None:
    stress = state.compression
    steps = state.steps(
        lambda: (
            step("Ec |εc|", "Stress at the more compressed face", stress, STRESS, "Ec κ kd"),
            step("fc", "Characteristic strength of the concrete", fck, STRESS),
        )
    )
    remedy = f"FRP does little for the compressed concrete: lower the loads, or enlarge the section.{hint}"
    if state.plane.curvature < 0:
        lower = "lower the FRP's prestress" if any(s.prestrain for s in state.strips) else "check its force"
        remedy = f"The prestress compresses the tension face too much: {lower}."
    formula, most = f"Ec |εc| ≤ {ratio:g} fc", ratio * fck
    sheet.check(
        name, provision, formula, stress, most, STRESS, remedy, steps, None, (), advisory, state.combination
    )


def check_creep_rupture(settings: Settings, sheet: Sheet, provision: Provision, state: Service) -> None:
    """With the prestress before its losses, which the FRP carries for years."""
    for strip in state.strips:
        frp = strip.frp
        strain = state.plane.own_strain(strip) + (frp.prestrain - strip.prestrain if strip.prestrain else 0.0)
        ratio, environment = (
            creep_rupture_ratio(settings, frp.fibre),
            environmental_factor(settings, frp.fibre),
        )
        strength = lesser(frp.fu, frp.bend_strength or frp.fu)
        steps = state.steps(
            partial(_creep_steps, strain, f"{frp.fibre}, {settings.exposure}", environment, strength)
        )
        sheet.check(
            "creep-rupture",
            provision,
            f"Ef εf,s ≤ {ratio:g} CE ffu*",
            frp.E * strain,
            ratio * environment * strength,
            STRESS,
            f"Use stronger FRP, or {'lower the prestress' if strip.prestrain else 'add more of it'}.",
            steps,
            strip.position,
            combination=state.combination,
        )


def _creep_steps(strain: float, setting: str, environment: float, strength: float) -> Iterator[Line]:
    yield step("εf,s", "Sustained strain of the FRP", strain, STRAIN, "κ (df − kd) − εbi + εp")
    yield step("CE", f"Environmental factor: {setting}", environment)
    yield step("ffu*", "Strength of the FRP, as given", strength, STRESS)
