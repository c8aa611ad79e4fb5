"""Running code that is written for one case on many cases at once.

A field that differs between the cases holds a `Varied`: a column that stands in for a float. Arithmetic acts
on the whole column, with a float's rounding. A comparison gives one answer: the cases that disagree leave the
batch, and are run from the start as a batch of their own. So every case takes its own way through the same
rules, packing and warnings, and none of that code knows about batches.

Whatever a column cannot do costs time, and never changes an answer. `float()`, `math` and hashing split the
batch by value, and after any exception its cases are left to be run singly. The functions here keep a batch
whole. The one exception is text: a column is written as `UNWORDED`, so a batch has codes but no messages.
"""

from soffit.batches.batch import FAILURES, Array, Batch, Cases, Unhashable, in_batches, key_of
from soffit.batches.columns import (
    UNWORDED,
    Varied,
    VariedChoice,
    VariedInteger,
    batch_of,
    by_case,
    column,
    in_batch,
    in_each_case,
)
from soffit.batches.functions import (
    added,
    by_value,
    cbrt,
    clamped,
    greater,
    greatest,
    isnan,
    lesser,
    log,
    may_exceed,
    one_of,
    pick,
    plain,
    power,
    put,
    sqrt,
    table,
)
from soffit.batches.searches import in_step

__all__ = [
    "FAILURES",
    "UNWORDED",
    "Array",
    "Batch",
    "Cases",
    "Unhashable",
    "Varied",
    "VariedChoice",
    "VariedInteger",
    "added",
    "batch_of",
    "by_case",
    "by_value",
    "cbrt",
    "clamped",
    "column",
    "greater",
    "greatest",
    "in_batch",
    "in_batches",
    "in_each_case",
    "in_step",
    "isnan",
    "key_of",
    "lesser",
    "log",
    "may_exceed",
    "one_of",
    "pick",
    "plain",
    "power",
    "put",
    "sqrt",
    "table",
]
