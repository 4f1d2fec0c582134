"""A UDF applied to columns. This is a worker's task, so it does not import DuckDB."""

import math
import pickle
from collections.abc import Callable
from functools import lru_cache
from typing import Any, NamedTuple

import pyarrow as pa

from ..settings.kinds import Settings
from .columns import from_buffer, to_arrow, to_buffer, to_python
from .udf import apply_to_rows

_LARGEST_TASK = 4  # times the usual one


class Call(NamedTuple):
    function: Callable[..., Any]
    settings: Settings
    result_type: pa.DataType

    def apply(self, arguments: pa.Table) -> pa.Array:
        columns = ([value for chunk in column.chunks for value in to_python(chunk)] for column in arguments.columns)
        rows = list(zip(*columns, strict=True))
        return to_arrow(apply_to_rows(self.function, self.settings, rows), self.result_type)


def task_sizes(n_rows: int, usual_rows: int, n_workers: int) -> list[int]:
    """Large at first, since every task costs the writer time, and small at last, so that the workers end together."""
    sizes: list[int] = []
    while n_rows:
        share = math.ceil(n_rows / n_workers)
        is_last_round = share <= usual_rows
        size = share if is_last_round else min(share * 2 // 3, _LARGEST_TASK * usual_rows)
        for _ in range(n_workers):
            if n_rows:
                sizes.append(min(size, n_rows))
                n_rows -= sizes[-1]
    return sizes


_unpickled = lru_cache(maxsize=4)(pickle.loads)


def apply_to_buffer(pickled_call: bytes, arguments: pa.Buffer) -> pa.Buffer:
    """The call is pickled once for all its tasks, because that takes longer than sending their rows."""
    return to_buffer(pa.Table.from_arrays([_unpickled(pickled_call).apply(from_buffer(arguments))], ["result"]))
