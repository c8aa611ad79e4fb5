"""The design moment as the moment at bonding passes the cracking moment. All are invariants."""

from dataclasses import replace

import numpy as np
import pytest

from soffit import Bars, Concrete, Design, Moments, Prestress, Tendon, fib90_check
from tests.solver.codes.sections import Applied

STRANDS = (Tendon(depth=400, area=300, fpu=1860, effective_stress=1000),)


@pytest.mark.parametrize(
    ("name", "tendons", "dead_factor"),
    [("fib90", (), 1.35), ("fib90", STRANDS, 1.35), ("aci440", STRANDS, 1.2)],
)
@pytest.mark.parametrize(
    ("steel", "thickness", "fck"), [(940, 1.2, 30), (600, 3.6, 30), (2200, 0.3, 18), (400, 2.4, 60)]
)
def test_the_design_moment_has_no_jump_and_rises_slower_than_the_load(
    name, tendons, dead_factor, steel, thickness, fck, beam, plate
):
    layers = {"bars": (Bars(depth=450, area=steel, fy=500),), "frp": (replace(plate, thickness=thickness),)}
    section = replace(beam, concrete=Concrete(fck=fck), tendons=tendons, **layers)
    first = Applied(name, section)
    moments = first.code.cracking_moment(first.beam) * np.sort(
        [*np.linspace(0.5, 2.5, 40), 1 - 1e-4, 1 + 1e-4]
    )
    found = [Applied(name, section, moment_at_bonding=moment) for moment in moments]
    strengths = np.array([each.state.moment for each in found])
    slopes = np.diff(strengths) / np.diff(moments)
    assert -5 < slopes.min() <= slopes.max() < dead_factor
    allowed = strengths / [each.state.reserve for each in found]
    assert (np.diff(allowed) / np.diff(moments)).max() < dead_factor
    # It never exceeds the code's own value, which is that for the code's strain at bonding.
    for each in found:
        if each.strips[0].bonding > 0:
            assert (
                each.state.moment
                <= Applied(name, section, strain_at_bonding=each.strips[0].bonding).state.moment
            )


def test_well_away_from_cracking_the_codes_strain_counts(beam, plate):
    for moment in (30e6, 90e6):
        found = Applied("fib90", replace(beam, frp=(plate,)), moment_at_bonding=moment)
        assert found.state.strips[0].bonding == found.strips[0].bonding


@pytest.mark.parametrize("thickness", [1.4, 2.8, 6, 12])
def test_the_reserve_grows_as_the_steel_falls_short_of_yield(thickness, beam, plate):
    section = replace(beam, frp=(replace(plate, thickness=thickness),), moment_at_bonding=0)
    result = fib90_check(section, Design(moments=Moments(factored=100e6)))
    share = result.state.bar_stresses[0] / (500 / 1.15)
    ductility = next(check for check in result.checks if check.name == "ductility")
    assert share < 1
    assert ductility.demand == pytest.approx(100e6 * np.interp(share, [0.5, 1], [1.2, 1]))


def test_a_loss_of_prestress_counts_except_at_release(beam, rods):
    def applied(strain, **loss):
        frp = replace(rods, prestress=Prestress(strain=strain))
        return Applied("fib90", replace(beam, frp=(frp,)), **loss)

    lost, left, full = applied(0.003, prestress_loss=0.0005), applied(0.0025), applied(0.003)
    assert lost.state.moment == pytest.approx(left.state.moment)
    after, lower, before = (each.service(60e6, 60e6) for each in (lost, left, full))
    assert after["steel-stress"].demand == pytest.approx(lower["steel-stress"].demand)
    assert after["release-stress"].demand == pytest.approx(before["release-stress"].demand)
