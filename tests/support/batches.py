"""Sweeps over any number of a document, compared with their cases alone."""

from contextlib import suppress

from soffit import InputError, SolveError
from soffit_services.analyses import ANALYSES
from soffit_services.documents.forms import members_of
from soffit_services.settings import Settings
from soffit_services.sweeps.sweep import Sweep
from tests.support.documents import answer, at

DRAWN = {
    "section": {
        "shape": {"type": "tee", "width": 300, "height": 550, "flange_width": 1200, "flange_thickness": 120},
        "concrete": {"fck": 45, "law": "parabola-rectangle"},
        "cover": 30,
        "bars": [{"face": "bottom", "size": "4H20", "fy": 550}, {"face": "top", "size": "4H16", "fy": 550}],
        "stirrups": {"diameter": 8, "spacing": 200, "fy": 500, "end": 8000},
        "frp": [{"technique": "ebr", "thickness": 1.2, "width": 120, "count": 2, "E": 165e3, "fu": 2800}],
        "axial_force": 50,
    },
    "member": {
        "spans": [6000, 4500],
        "tributary_width": 3000,
        "loads": [
            {"type": "area", "pressure": 2, "case": "dead"},
            {"type": "distributed", "intensity": 10, "start": 500, "end": 7000},
            {"type": "point", "x": 8000, "force": 10},
        ],
    },
}


def numbers(form, value, path, system):
    """Every field that takes a number, with a likely value and whether the document gives it."""
    if form.kind == "number" and type(value) is not str:
        example = form.spec.example if isinstance(form.spec.example, int | float) else 1
        yield path, value or example / form.spec.dimension.unit(system).size, value is not None
    elif type(value) is list and form.item:
        for index, item in enumerate(value):
            yield from numbers(form.item, item, f"{path}.{index}", system)
    elif type(value) is dict:
        for key, field in members_of(form).items():
            yield from numbers(field.form, value.get(key), f"{path}.{key}", system)


def fields(analysis, base):
    for name, part in ANALYSES[analysis].parts.items():
        yield from numbers(part.form, base.get(name, {}), name, base.get("units", "SI"))


def sweep_of(analysis, base, axes, **more):
    return Sweep(ANALYSES[analysis], base, {"axes": axes, **more}, Settings())


def solved_as_alone(sweep):
    """How many rows were solved, once each is shown to be exactly what its case gives alone."""
    names = [output.name for output in sweep.outputs]
    rows = list(sweep.solve(0, sweep.total).rows(sweep.columns))
    for case, row in enumerate(rows):
        try:
            alone = answer(sweep.analysis.name, sweep.case_input(case))
        except (InputError, SolveError) as error:
            assert (row["error"], row[names[0]]) == (str(error).replace("\n", " "), None)
            continue
        result = alone["result"] | {"not_checked": "; ".join(alone["not_checked"])}
        codes = dict.fromkeys(warning["code"] for warning in alone["warnings"])
        expected = {name: _cell(result, name) for name in names} | {
            "warnings": "; ".join(codes),
            "error": None,
        }
        assert {name: row[name] for name in expected} == expected, sweep.case_input(case)
    return sum(row["error"] is None for row in rows)


def _cell(result, name):
    with suppress(IndexError):
        return at(result, name)
