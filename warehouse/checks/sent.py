"""A suite's rows in the process that validates them, which need not import DuckDB."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

from .frames import for_validation
from .outcome import Outcome
from .suites import Suite

if TYPE_CHECKING:
    import polars as pl
    import pyarrow as pa


class SentRows:
    """Like `Rows` of one batch, from what their `to_buffer` gave."""

    n_batches = 1

    def __init__(self, sent: pa.Buffer) -> None:
        import polars as pl

        from ..udfs.columns import from_buffer

        self._all = pl.DataFrame(from_buffer(sent))
        self.columns = self._all.columns

    def batches(self) -> Iterator[pl.DataFrame]:
        yield self.whole([])

    def whole(self, columns: list[str]) -> pl.DataFrame:
        return for_validation(self._all)

    def heading(self) -> pl.DataFrame:
        return self._all.clear()


def validate_sent(task: tuple[Suite, pa.Buffer]) -> tuple[str, list[Outcome]]:
    from .validation import validate

    suite, sent = task
    return suite.name, validate(suite, SentRows(sent))
