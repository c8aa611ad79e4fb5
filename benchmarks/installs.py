"""The same work in this install and in another, such as an earlier release."""

import math
import statistics
import subprocess
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, closing
from functools import partial
from pathlib import Path
from typing import Any

from benchmarks.cases import SIMPLE, demonstration_sweep, example
from benchmarks.measuring import duration, table
from benchmarks.service import DEMO_JOB, Connection, one_core, processor_seconds, service
from benchmarks.sweeps import post_to_csv
from tests.support.stack import Stack

Folders = tuple[Path, Path]

_SWEEP_ROUNDS, _CALL_ROUNDS, _REQUEST_ROUNDS, _REQUESTS = 3, 25, 45, 100
# An example for each analysis of the first release.
_EXAMPLES = (
    *("moment-curvature", "prestressed-beam", "two-span-slab", "trilinear", "transfer-length"),
    *("cover-delamination", "slab-capacity", "prestress-limit", "fib90-flexure"),
    *("aci440-check", "fib90-check", "frp-sizing"),
)


def against(other: Path) -> str:
    """Sweeps from POST to CSV, the inline request and single calls. `other` is a virtual environment."""
    folders = Path(sys.executable).parent, other.absolute() / "bin"
    asked = [folders[1] / "python", "-B", "-c", "import soffit; print(soffit.__version__)"]
    version = subprocess.run(asked, capture_output=True, check=True, text=True).stdout.strip()
    with one_core():
        served, called = list(_served(folders)), list(_single_calls(folders))
    beside = f"In {version}", "Speed over it"
    return "\n\n".join(
        (
            table(("Through the service", "Time", *beside), served),
            table(("Single call", "From Python", *beside, "From document to JSON", *beside), called),
        )
    )


def _in_turns(rounds: int, ours: Callable[[], float], theirs: Callable[[], float]) -> tuple[str, str, str]:
    """Both median times, and the median of the rounds' ratios."""
    pairs = [(ours(), theirs()) for _ in range(rounds)]
    own, other = map(statistics.median, zip(*pairs, strict=True))
    return duration(own), duration(other), f"{statistics.median(b / a for a, b in pairs):.2f}×"


def _checks(*axes: dict[str, Any], **more: Any) -> dict[str, Any]:
    job = example("fib90-check") | {"sweep": {"axes": list(axes), **more}}
    job["input"]["section"]["concrete"] = {"fck": 30}
    return job


def _on_a_loaded_member(job: dict[str, Any], spans: int) -> dict[str, Any]:
    """With hanger bars and loads of its own; over two spans, also with bars above the middle support."""
    section, member = job["input"]["section"], job["input"]["member"]
    section["bars"].append({"depth": 45, "count": 2, "diameter": 12, "fy": 500})
    dead = {"type": "distributed", "intensity": 6, "stage": "before-bonding"}
    member["loads"] = [dead, {"type": "distributed", "intensity": 12}]
    if spans == 2:
        section["bars"].append(
            {"depth": 48, "count": 4, "diameter": 20, "fy": 500, "start": 4800, "end": 9200}
        )
        section["frp"][0]["end"] = 6000
        member |= {"length": 14_000, "supports": [{"x": x, "type": "pin"} for x in (0, 7000, 14_000)]}
    return job


def _jobs() -> dict[str, dict[str, Any]]:
    concrete = {"path": "section.concrete.fck", "from": 25, "to": 50}
    steel = {"path": "section.bars.0.fy", "from": 420, "to": 550}
    strips = {"path": "section.frp.0.width", "from": 10, "to": 20}
    live = {"path": "design.moments.live", "from": 50, "to": 90}
    web = {"path": "section.shape.width", "from": 280, "to": 330}
    start = {"path": "section.frp.0.start", "from": 50, "to": 900}
    counts = [{"path": f"section.{layer}.0.count", "values": [2, 3, 4, 5]} for layer in ("bars", "frp")]

    def sampled(*axes: dict[str, Any], **more: Any) -> dict[str, Any]:
        return _checks(*(axis | {"distribution": "uniform"} for axis in axes), samples=1024, seed=1, **more)

    return {
        "20,000 simple beams": SIMPLE.sweep(20_000),
        "10,000 demonstration beams, with all defaults": demonstration_sweep(10_000),
        "`beam-reliability.json`, 4096 samples": example("studies/beam-reliability"),
        "`fib90-check`, 40 live moments × 25 steels": _checks(live | {"count": 40}, steel | {"count": 25}),
        "`fib90-check`, 40 concretes × 25 strips": _checks(concrete | {"count": 40}, strips | {"count": 25}),
        "`fib90-check`, 1024 samples of those four": sampled(concrete, steel, strips, live),
        "The same, with one check's utilisation": sampled(
            concrete, steel, strips, live, outputs=["checks.1.utilisation"]
        ),
        "The same, with hanger bars and the member's own loads": _on_a_loaded_member(
            sampled(concrete, steel, strips, live), 1
        ),
        "The same, over two spans": _on_a_loaded_member(sampled(concrete, steel, strips, live), 2),
        "`fib90-check`, 16 numbers of bars and strips × 50 live moments": _checks(
            *counts, live | {"count": 50}
        ),
        "`fib90-check`, 1024 samples of concrete, web and live moment": sampled(concrete, web, live),
        "`fib90-check`, 40 starts of the strips × 25 live moments": _checks(
            start | {"count": 40}, live | {"count": 25}
        ),
        "`fib90-check`, 1024 samples of those two": sampled(start, live),
    }


def _served(folders: Folders) -> Iterator[Sequence[str]]:
    with ExitStack() as running:
        stacks = [running.enter_context(service(1, program=str(folder / "soffit"))) for folder in folders]
        for work, job in _jobs().items():
            yield work, *_in_turns(_SWEEP_ROUNDS, *(partial(_cost, stack, job) for stack in stacks))
        yield (
            "One inline request",
            *_in_turns(_REQUEST_ROUNDS, *(partial(_inline, stack) for stack in stacks)),
        )


def _cost(stack: Stack, job: dict[str, Any]) -> float:
    """Of the store, the API, the worker and the client: the time on a core that has no other work."""
    cases = job["sweep"].get("samples") or math.prod(
        axis.get("count") or len(axis["values"]) for axis in job["sweep"]["axes"]
    )
    began = processor_seconds(stack)
    post_to_csv(stack.client, job, cases)
    return processor_seconds(stack) - began


def _inline(stack: Stack) -> float:
    with closing(Connection(stack.url, "/v1/analyses/force-deflection", DEMO_JOB["input"])) as connection:
        connection.ask()
        began = processor_seconds(stack)
        if (statuses := {connection.ask() for _ in range(_REQUESTS)}) != {200}:
            raise ConnectionError(f"The service answered {statuses}.")
        return (processor_seconds(stack) - began) / _REQUESTS


def _single_calls(folders: Folders) -> Iterator[Sequence[str]]:
    def seconds(caller: Any, name: str, way: str) -> float:
        print(name, way, file=caller.stdin, flush=True)
        return float(caller.stdout.readline())

    pipes: dict[str, Any] = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
    with ExitStack() as running:
        commands = ([folder / "python", "-B", "-m", "benchmarks.single_calls"] for folder in folders)
        callers = [
            running.enter_context(subprocess.Popen(command, cwd=Path(__file__).parents[1], **pipes))
            for command in commands
        ]
        for name in _EXAMPLES:
            row = [f"`{name}.json`"]
            for way in ("python", "json"):
                row += _in_turns(_CALL_ROUNDS, *(partial(seconds, each, name, way) for each in callers))
            yield row
