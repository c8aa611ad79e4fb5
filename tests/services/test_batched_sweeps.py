"""Sweeps solved in batches. The reference for every row is its case, read and solved alone."""

import gc
import json
import random

import pytest

from soffit.batches import Batch
from soffit.members import outcome
from soffit_services.analyses import ANALYSES
from soffit_services.examples import examples_folder
from soffit_services.sweeps.outputs import default_outputs
from tests.support.batches import DRAWN, fields, solved_as_alone, sweep_of
from tests.support.documents import beam, example


def job(name):
    return json.loads((examples_folder() / f"{name}.json").read_bytes())


def shipped(name):
    return job(name)["input"]


MEMBER = "force-deflection"
POINTS = ("decompression", "cracking", "service", "yield", "ultimate")
OUTPUTS = [
    *default_outputs(ANALYSES[MEMBER]),
    *(f"points.{point}.{value}" for point in POINTS for value in ("load", "deflection", "x")),
    *("prestress.0.loss", "not_checked"),
]
BRITTLE = beam(
    section__bars=[{"depth": 343, "area": 90, "fy": 475}],
    section__frp=[{"technique": "nsm", "depth": 387.5, "area": 10, "E": 130e3, "fu": 2167, "start": 300}],
)
BASES = [beam(), DRAWN, BRITTLE, *map(shipped, ("plated-beam", "two-span-slab", "balcony", "tee-beam-us"))]
LISTED = {
    "section.concrete.law": ["mc2010", "hognestad", "linear"],
    "section.concrete.tension": ["none", "brittle"],
    "section.frp.0.count": [1, 3],
    "section.frp.0.anchored": [True, None],
    "section.frp.0.E": [90e3, "150 GPa", "2 mm"],
    "member.self_weight": [True, False],
    "member.loads.0.stage": ["sustained", "increasing"],
    "options.debonding": ["aci440", "fib90", "lu", "chen-teng"],
    "options.end_failures": [True, False],
    "options.unstrengthened": [True, False],
}


@pytest.mark.parametrize("index", range(len(BASES)))
def test_every_kind_of_axis_gives_the_rows_of_its_cases_alone(index):
    rng, base, solved, total = random.Random(index), BASES[index], 0, 0
    given = [(path, value) for path, value, is_given in fields(MEMBER, base) if is_given]
    for _ in range(4):
        listed = rng.choice(list(LISTED))
        (ranged, middle), *drawn = rng.sample([each for each in given if each[0] != listed], 4)
        axes = [
            {"path": listed, "values": LISTED[listed]},
            {"path": ranged, "from": 0.8 * middle, "to": middle, "count": 2},
            *({"path": path, "distribution": "normal", "mean": mean, "cov": 0.15} for path, mean in drawn),
        ]
        sweep = sweep_of(MEMBER, base, axes, samples=16, outputs=OUTPUTS)
        solved, total = solved + solved_as_alone(sweep), total + sweep.total
    assert solved > total / 5


def test_every_number_of_a_member_can_be_a_column():
    """Fields that the document leaves out too, so that a new one is tried as soon as it is added."""
    solved = 0
    for path, value, _ in fields(MEMBER, DRAWN):
        axes = [{"path": path, "from": 0.9 * value, "to": value, "count": 6}]
        outputs = [*OUTPUTS, "expected.sampled_load"] if path == "options.model_error" else OUTPUTS
        if path != "section.concrete.fcm":
            solved += solved_as_alone(sweep_of(MEMBER, DRAWN, axes, outputs=outputs))
    assert solved > 250


@pytest.mark.parametrize("name", ["plated-beam", "prestressed-beam"])
def test_whole_numbers_can_be_columns(name):
    paths = ("section.frp.0.count", "section.frp.0.plies", "section.bars.1.count")
    axes = [{"path": path, "from": 1, "to": 4, "count": 4} for path in paths]
    assert solved_as_alone(sweep_of(MEMBER, shipped(name), axes, outputs=OUTPUTS)) > 0


@pytest.mark.parametrize("analysis", ["moment-curvature", "trilinear"])
def test_an_analysis_that_takes_no_batch_gets_each_case_from_the_columns(analysis):
    base = example(analysis)
    given = [(path, value) for path, value, is_given in fields(analysis, base) if is_given]
    axes = [
        {"path": path, "from": 0.7 * value, "to": value, "count": count}
        for (path, value), count in zip(random.Random(0).sample(given, 2), (3, 6), strict=True)
    ]
    assert solved_as_alone(sweep_of(analysis, base, axes)) > 0


@pytest.mark.parametrize("analysis", [MEMBER, "aci440-check", "fib90-check"])
def test_a_chunk_leaves_nothing_to_the_garbage_collector(analysis):
    """A worker seldom runs it, so the arrays of a batch in a reference cycle would pile up."""
    base = beam() if analysis == MEMBER else example("fib90-check")
    axes = [{"path": "section.bars.0.fy", "from": 300, "to": 600, "count": 12}]
    axes.append({"path": "section.frp.0.start", "values": [100, 200, -1]})
    sweep = sweep_of(analysis, base, axes)
    sweep.solve(0, sweep.total)
    gc.collect()
    gc.disable()
    try:
        sweep.solve(0, sweep.total)
        assert not [each for each in gc.get_objects() if isinstance(each, Batch)]
    finally:
        gc.enable()


def scattered(base, *paths):
    values = {path: value for path, value, _ in fields(MEMBER, base)}
    return base, [
        {"path": path, "distribution": "normal", "mean": values[path], "cov": 0.05} for path in paths
    ]


@pytest.mark.parametrize(
    ("base", "axes"),
    [
        (shipped("studies/beam-reliability"), job("studies/beam-reliability")["sweep"]["axes"]),
        scattered(
            shipped("plated-beam"), "section.shape.width", "section.frp.0.width", "section.stirrups.fy"
        ),
        scattered(
            DRAWN, "section.concrete.fck", "section.cover", "member.spans.0", "member.loads.0.pressure"
        ),
    ],
)
def test_ordinary_studies_reach_the_kernel_in_few_calls(base, axes, monkeypatch):
    """If this fails, new code gives a field to `math`, `float` or a set: see `soffit.batches`."""
    sizes, kernel = [], outcome.respond_to_all
    monkeypatch.setattr(outcome, "respond_to_all", lambda *given: sizes.append(given[0]) or kernel(*given))
    block = sweep_of(MEMBER, base, axes, samples=256).solve(0, 256)
    assert block.columns[-1] == [None] * 256
    runs = 2 if base.get("options", {}).get("unstrengthened") else 1
    assert len(sizes) <= 40 * runs and sum(sizes) <= 300 * runs
