"""Prestress builds up from each end as 1 − exp(−B·s) (Rezazadeh and Barros 2016), taken here in steps."""

import math

from soffit.kernel.compiler import Record, hot

# With four steps their edges are at B·s = 0.5, 1.1, 2.0 and 3.5; the last 3% of prestress comes at once.
_GRADING = 2.17


@hot
def step_count(elements: int) -> int:
    return max(elements // 6, 2)


@hot
def step_edge(step: int, steps: int) -> float:
    """B·s at the end of a step."""
    return -_GRADING * math.log(1 - step / (steps + 1))


@hot
def step_at(placement: Record, x: float, steps: int) -> int:
    """The step that holds x, or `steps` beyond the last."""
    reached = min(
        placement["start_rate"] * (x - placement["start"]), placement["end_rate"] * (placement["end"] - x)
    )
    if not reached < _GRADING * steps:
        return steps
    return min(int((steps + 1) * (1 - math.exp(-reached / _GRADING))), steps)


@hot
def transferred(placement: Record, x: float, steps: int) -> float:
    """The share of a layer's prestress that acts at x: its mean over the step that holds x."""
    step = step_at(placement, x, steps)
    if step == steps:
        return 1.0
    start, end = step_edge(step, steps), step_edge(step + 1, steps)
    return 1 - (math.exp(-start) - math.exp(-end)) / (end - start)
