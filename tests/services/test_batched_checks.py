"""Design checks solved in batches. The reference for every row is its case, read and solved alone."""

import random
from contextlib import suppress

import pytest

from soffit import InputError, SolveError, checks
from soffit_services.analyses import ANALYSES
from soffit_services.documents.dumping import dump
from soffit_services.sweeps.outputs import default_outputs
from tests.solver.design.test_random_documents import Draw
from tests.support.batches import DRAWN, fields, solved_as_alone, sweep_of
from tests.support.documents import answer, changed, example, example_job

CHECKS = ["aci440-check", "fib90-check"]
HEADLINE = [
    *default_outputs(ANALYSES[CHECKS[0]]),
    "not_checked",
    "strain_at_bonding.0",
    "state.frp_strains.0",
]
OF_A_CHECK = (
    "name",
    "utilisation",
    "passes",
    "demand",
    "x",
    "pattern",
    "sourcing",
    "remedy",
    "steps.1.value",
)
CALCULATION = [*HEADLINE, *(f"checks.{row}.{name}" for row in (1, 3, 6, 9) for name in OF_A_CHECK)]
SECTION = {key: value for key, value in DRAWN["section"].items() if key != "axial_force"}
CONTINUOUS = DRAWN | {"section": SECTION, "design": example("fib90-check")["design"]}


def sampled(path, value, spread):
    low, high = sorted((value * (1 - spread), value * (1 + spread)))
    return {"path": path, "distribution": "uniform", "from": low, "to": high}


def solved_with_random_axes(analysis, base, rng, outputs):
    given = [(path, value) for path, value, is_given in fields(analysis, base) if is_given and value]
    axes = [sampled(path, value, rng.choice([0.03, 0.3])) for path, value in rng.sample(given, 3)]
    return solved_as_alone(sweep_of(analysis, base, axes, samples=24, outputs=outputs))


@pytest.mark.parametrize("analysis", CHECKS)
@pytest.mark.parametrize("outputs", [HEADLINE, CALCULATION], ids=["headline", "calculation"])
def test_usual_members_give_the_rows_of_their_cases_alone(analysis, outputs):
    rng, bases = random.Random(len(outputs)), [*map(example, CHECKS), example("fib90-check"), CONTINUOUS]
    assert sum(solved_with_random_axes(analysis, base, rng, outputs) for base in bases * 2) > 100


@pytest.mark.parametrize("analysis", CHECKS)
def test_random_documents_give_the_rows_of_their_cases_alone(analysis):
    solved = 0
    for seed in range(25):
        parts = zip(("section", "design", "member"), Draw(seed).document(), strict=True)
        base = {name: dump(part, "SI") for name, part in parts if part}
        with suppress(InputError, SolveError):
            answer(analysis, base)
            outputs = HEADLINE if seed % 3 else CALCULATION
            solved += solved_with_random_axes(analysis, base, random.Random(seed), outputs)
    assert solved > 200


@pytest.mark.parametrize("analysis", CHECKS)
def test_every_number_of_a_check_can_be_a_column(analysis):
    """Fields that the document leaves out too, so that a new one is tried as soon as it is added."""
    solved = 0
    for path, value, _ in fields(analysis, CONTINUOUS):
        axes = [{"path": path, "from": 0.9 * value, "to": value, "count": 6}]
        if path != "section.concrete.fcm":
            solved += solved_as_alone(sweep_of(analysis, CONTINUOUS, axes))
    assert solved > 350


@pytest.mark.parametrize("analysis", CHECKS)
@pytest.mark.parametrize("outputs", [HEADLINE, CALCULATION], ids=["headline", "calculation"])
def test_whole_numbers_can_be_columns(analysis, outputs):
    for base, paths in (
        (example("fib90-check"), ("section.frp.0.count", "section.bars.0.count", "design.wrap.plies")),
        (CONTINUOUS, ("section.frp.0.count", "section.frp.0.plies", "section.stirrups.legs")),
    ):
        axes = [{"path": path, "values": [0, 1, 2.0, 4, 2.5]} for path in paths]
        assert solved_as_alone(sweep_of(analysis, base, axes, outputs=outputs)) >= 8


@pytest.mark.parametrize("analysis", CHECKS)
@pytest.mark.parametrize(
    "paths",
    [
        "section.bars.0.fy section.frp.0.width design.moments.live design.shears.live",
        "section.shape.width section.bars.0.depth section.frp.0.fu design.moments.dead design.wrap.thickness",
    ],
)
def test_ordinary_studies_are_checked_in_few_runs(analysis, paths, monkeypatch):
    """If this fails, new code gives a field to `math`, `float` or a set: see `soffit.batches`."""
    base, runs, check = example("fib90-check"), [], checks._check
    monkeypatch.setattr(checks, "_check", lambda *given: runs.append(1) or check(*given))
    values = {path: value for path, value, _ in fields(analysis, base)}
    axes = [sampled(path, values[path], 0.02) for path in paths.split()]
    block = sweep_of(analysis, base, axes, samples=256).solve(0, 256)
    assert block.columns[-1] == [None] * 256
    assert len(runs) <= 16


def test_members_that_gain_little_from_a_batch_get_small_chunks():
    """Their cases take up to a tenth of a second each, and a chunk that runs for 40 s loses its rows."""

    def chunk_size(base):
        axes = [sampled("section.bars.0.fy", 500, 0.1)]
        return sweep_of("fib90-check", base, axes, samples=65_536).chunk_size()

    simple, draped = example("fib90-check"), example_job("post-tensioned-beam")["input"]
    lorry = {"type": "moving", "axles": [{"offset": 0, "force": 20}, {"offset": 2000, "force": 20}]}
    assert chunk_size(simple) > 500
    assert chunk_size(changed(CONTINUOUS, {"member.spans": [6000] * 4})) < 400
    assert chunk_size(changed(simple, {"member.loads": [lorry]})) < 100
    assert chunk_size(draped | {"options": None, "design": {"moments": {"dead": 400, "live": 200}}}) < 30
