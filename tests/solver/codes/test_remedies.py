"""Each change that a remedy names is made as a user would make it, and must help."""

import re
from dataclasses import replace

import numpy as np
import pytest

from soffit import Bars, Concrete, Frp, Prestress, Stirrups, Wrap
from tests.solver.codes.sections import INTERIOR, Applied
from tests.solver.codes.test_checks import SHEET

CODES = pytest.mark.parametrize("name", ["aci440", "fib90"])
NSM = Frp(technique="nsm", thickness=1.4, width=10, count=6, depth=492.5, E=160e3, fu=2400)


def with_frp(section, **changes):
    return replace(section, frp=(replace(section.frp[0], **changes),))


def follow(remedy, changes):
    """The words of the changes that a remedy names. It must name at least one."""
    found = [words for words in changes if re.search(words, remedy, re.IGNORECASE)]
    assert found, remedy
    return found


def random_sections(beam, plate, rods, count):
    rng = np.random.default_rng(11)
    for i in range(count):
        fck, steel, thickness, width = rng.uniform((18, 300, 0.2, 40), (45, 4500, 3, 150))
        frp = [(), (replace(plate, thickness=thickness, width=width),), (rods,)][i % 3]
        bars = (Bars(depth=450, count=3, diameter=(steel / 2.356) ** 0.5, fy=500),)
        yield replace(beam, concrete=Concrete(fck=fck), bars=bars, frp=frp), rng.uniform(0, 1e5) * steel


def enlarged(section):
    return replace(section, shape=replace(section.shape, width=400))


def deepened(section):
    def lower(layers):
        return tuple(replace(each, depth=each.depth and each.depth + 50) for each in layers)

    shape = replace(section.shape, height=section.shape.height + 50)
    return replace(section, shape=shape, bars=lower(section.bars), frp=lower(section.frp))


@CODES
def test_remedies_for_flexure_raise_the_design_moment(name, beam, plate, rods):
    changes = {
        "bond thin, wide FRP": lambda s: replace(s, frp=(Frp(technique="ebr", width=300, **SHEET),)),
        "(add|use) NSM": lambda s: replace(s, frp=(NSM,)),
        "more NSM elements": lambda s: with_frp(s, count=3),
        "cover more": lambda s: with_frp(s, width=1.25 * s.frp[0].width),
        "add a ply": lambda s: with_frp(s, plies=2),
        "deepen": deepened,
        "prop the member": None,
    }
    seen = set()
    for section, bonding in random_sections(beam, plate, rods, 60):
        before = Applied(name, section, moment_at_bonding=bonding)
        for words in follow(before.code.flexure_remedy(before.beam, before.strips), changes):
            change = changes[words]
            after = (
                Applied(name, change(section), moment_at_bonding=bonding)
                if change
                else Applied(name, section)
            )
            assert after.state.moment > before.state.moment, words
            seen.add(words)
    assert len(seen) >= 5


@CODES
def test_remedies_for_shear_raise_its_strength(name, beam):
    changes = {
        "add U-wraps": lambda wrap: Wrap(scheme="u", plies=3, **SHEET),
        "wrap the web all": lambda wrap: Wrap(scheme="full", plies=3, **SHEET),
        "add a ply": lambda wrap: replace(wrap, plies=wrap.plies + 1),
        "in place of strips": lambda wrap: replace(wrap, width=None, spacing=None),
        "close the wrap": lambda wrap: replace(wrap, scheme="full"),
        "round the corners": lambda wrap: replace(wrap, corner_radius=50),
        "several more plies": lambda wrap: Wrap(scheme="full", plies=wrap.plies + 4, **SHEET),
        "strut_angle": lambda wrap: wrap,
        "widen the web": lambda wrap: wrap,
    }
    rng, seen = np.random.default_rng(12), set()
    for i in range(90):
        links = [None, beam.stirrups, Stirrups(diameter=16, spacing=60, fy=500)][i % 3]
        strips = {"width": 50, "spacing": 150} if rng.random() < 0.5 else {}
        wrap = Wrap(
            scheme=str(rng.choice(["u", "sides", "full"])), plies=int(rng.integers(1, 7)), **strips, **SHEET
        )
        section, wrap = replace(beam, stirrups=links), wrap if i % 5 else None
        design = replace(INTERIOR, strut_angle=45 if i % 2 else None)
        before = Applied(name, section, design)
        for words in follow(before.code.shear_remedy(before.beam, wrap, "design.wrap"), changes):
            after = Applied(
                name,
                enlarged(section) if "widen" in words else section,
                INTERIOR if "strut" in words else design,
            )
            assert after.shear(changes[words](wrap)).capacity > before.shear(wrap).capacity, words
            seen.add(words)
    assert len(seen) >= 6


@CODES
def test_remedies_in_service_lower_the_utilisation(name, beam, plate, rods):
    design, seen = replace(INTERIOR, exposure="aggressive"), set()
    glass = replace(
        rods, fibre="glass", E=50e3, fu=700, prestress=Prestress(level=0.1) if name == "fib90" else None
    )
    for section, bonding in random_sections(beam, plate, glass, 45):
        loads = (2 * bonding, 5e7)
        changes = {
            "Add FRP on the tension side": lambda s, bonding, loads: (replace(s, frp=(plate,)), 0, loads),
            "add more": lambda s, bonding, loads: (
                with_frp(s, count=3, width=s.frp[0].width and s.frp[0].width * 0.7),
                bonding,
                loads,
            ),
            "prop the member while the": lambda s, bonding, loads: (s, 0, loads),
            "stronger FRP": lambda s, bonding, loads: (with_frp(s, fibre="carbon"), bonding, loads),
            "lower the prestress": lambda s, bonding, loads: (with_frp(s, prestress=None), bonding, loads),
            "lower the loads": lambda s, bonding, loads: (s, 0.9 * bonding, (0.9 * loads[0], 0.9 * loads[1])),
            "enlarge": lambda s, bonding, loads: (enlarged(s), bonding, loads),
        }
        checks = Applied(name, section, design, moment_at_bonding=bonding).service(*loads)
        for check in (each for each in checks.values() if not each.passes):
            for words in follow(check.worded_remedy(), changes):
                other, moment, lighter = changes[words](section, bonding, loads)
                after = Applied(name, other, design, moment_at_bonding=moment).service(*lighter)
                assert after[check.name].utilisation < check.utilisation, (check.name, words)
                seen.add(check.name)
    assert seen >= {"steel-stress", "concrete-stress", "creep-rupture"}
