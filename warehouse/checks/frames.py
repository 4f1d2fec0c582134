"""A suite's rows: held in DuckDB, which can spill them to disk, and handed out as Polars frames of bounded size."""

from __future__ import annotations

import math
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import TYPE_CHECKING

from ..errors import UsageError
from ..quoting import sql_name
from .suites import Suite

if TYPE_CHECKING:
    import polars as pl
    import pyarrow as pa
    from duckdb import DuckDBPyConnection

BATCH_ROWS = 200_000
ALL_FINITE = "all_finite"


@dataclass(frozen=True)
class Rows:
    connection: DuckDBPyConnection
    columns: list[str]
    key: list[str]
    count: int
    digest: int | None  # of the values, in any order

    @property
    def n_batches(self) -> int:
        return max(math.ceil(self.count / BATCH_ROWS), 1)

    def batches(self) -> Iterator[pl.DataFrame]:
        """Rows that share the first column of the key stay together, so a batch holds all copies of a key."""
        divider = sql_name(self.key[0]) if self.key else "rowid"
        for batch in range(self.n_batches):
            yield self._frame(f"from suite_rows where hash({divider}) % {self.n_batches} = {batch}")

    def whole(self, columns: list[str]) -> pl.DataFrame:
        """Every row, of only these columns and the key where some are named."""
        is_narrow = columns and ALL_FINITE not in columns
        kept = dict.fromkeys([*self.key, *columns]) if is_narrow else self.columns
        return self._frame(f"select {', '.join(map(sql_name, kept))} from suite_rows")

    def heading(self) -> pl.DataFrame:
        """The query's own columns, and no rows."""
        return self._fetch("from suite_rows limit 0")

    def to_buffer(self) -> pa.Buffer:
        """Every row, for another process."""
        from ..udfs.columns import to_buffer

        return to_buffer(self.connection.sql("from suite_rows").to_arrow_table())

    def _fetch(self, query: str) -> pl.DataFrame:
        import polars as pl

        return pl.DataFrame(self.connection.sql(query).to_arrow_table())

    def _frame(self, query: str) -> pl.DataFrame:
        return for_validation(self._fetch(query))


def for_validation(frame: pl.DataFrame) -> pl.DataFrame:
    import polars as pl
    import polars.selectors as cs

    # Great Expectations takes NaN for a missing value and passes over it; infinity fails every range.
    return frame.with_columns(cs.decimal().cast(pl.Float64)).with_columns(
        cs.float().fill_nan(math.inf),
        pl.all_horizontal(pl.repeat(True, pl.len()), cs.float().is_finite().fill_null(True)).alias(ALL_FINITE),
    )


@contextmanager
def rows_of(connection: DuckDBPyConnection, suite: Suite) -> Iterator[Rows]:
    """Run the suite's query once."""
    import duckdb

    try:
        statements = connection.extract_statements(suite.query)
        if [statement.type for statement in statements] != [duckdb.StatementType.SELECT]:
            raise UsageError(f"{suite.path}: the query must be one SELECT")
        connection.execute(f"create or replace temp table suite_rows as\n{suite.query}")
    except (duckdb.ProgrammingError, duckdb.DataError) as error:
        raise UsageError(f"{suite.path}: {error}") from error
    columns = [column[0] for column in connection.execute("from suite_rows limit 0").description]
    [(count, digest)] = connection.execute("select count(*), sum(hash(*columns(*))) from suite_rows").fetchall()
    yield Rows(connection, columns, suite.key, count, digest)
    connection.execute("drop table suite_rows")
