"""Array types, and sums down the rows of a batch."""

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Floats: TypeAlias = NDArray[np.float64]
Flags: TypeAlias = NDArray[np.bool_]
# One number or an array of them. numpy's stubs cannot say "the same shape as the argument".
Values: TypeAlias = Any
# So many values at a time keep a long calculation within the processor's cache.
CHUNK = 65_536


def column_sums(*factors: Floats) -> Floats:
    """Sum the product of the factors down each column, without building the product."""
    sums: Floats = np.einsum(",".join(["ij"] * len(factors)) + "->j", *factors)
    return sums


def count_down_rows(flags: Flags) -> Floats:
    """How many are true in each column. numpy adds fastest in the narrowest type that holds the total."""
    counts: Floats = flags.view(np.uint8).sum(axis=0, dtype=np.min_scalar_type(len(flags))).astype(float)
    return counts


def running_sum(values: Floats) -> Floats:
    """Accumulate down the rows, in place."""
    rows, columns = values.shape
    if columns < 512:
        return np.cumsum(values, axis=0, out=values)
    # numpy walks a cumsum down one column at a time, which is several times slower on a wide batch.
    for row in range(1, rows):
        values[row] += values[row - 1]
    return values


def take_columns(values: Floats, chosen: NDArray[Any]) -> Floats:
    """Pick samples from a batch by index. A single column is shared by all samples and stays as it is."""
    return values if values.shape[1] == 1 else np.take(values, chosen, axis=1)


def single_precision(values: Values) -> Values:
    """For the first steps of a search, where speed matters and the last digits do not."""
    return np.asarray(values, dtype=np.float32)


def unlog(log_time: Values) -> Values:
    """exp, where a wild fit quietly overflows to infinity for the summaries to deal with."""
    with np.errstate(over="ignore"):
        return np.exp(log_time)
