"""Reads each query once for many pages, because binding a deep view costs more than running it."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from enum import Enum

import polars as pl
from duckdb import DuckDBPyConnection

from ..warehouse.queries import cursor_of
from ..warehouse.quoting import sql_text

_COPIES = {
    "exclusions": "select record_id, analysis, rule, reason from exclusions",
    **{
        view: f"from {view}"
        for view in ("kappa0", "kappa0_change", "kappa0_ttest", "pgv_corrected", "quality_issues", "sites")
    },
}


class Subject(Enum):
    """What a figure or a page is about. The value is the column that holds its key."""

    NETWORK = ""
    STATION = "station"
    EVENT = "event_id"
    RECORD = "record_id"

    @property
    def noun(self) -> str:
        return self.name.lower()


class Reader:
    """Serves the stations, events or records of `keys`. The network's only key is the empty text."""

    def __init__(self, connection: DuckDBPyConnection, subject: Subject, keys: Iterable[str] = ()) -> None:
        self.connection = connection
        self.subject = subject
        self._keys = ", ".join(map(sql_text, keys)) or "null"
        self._frames: dict[str, pl.DataFrame] = {}

    def rows(self, query: str, key: str) -> pl.DataFrame:
        """The rows of `query` that belong to one key, sorted by their columns from left to right."""
        if self.subject is Subject.NETWORK:
            return self.all_rows(query)
        return self.rows_of_keys(query).filter(pl.col(self.subject.value) == key)

    def rows_of_keys(self, query: str) -> pl.DataFrame:
        return self.all_rows(f"from ({query}) where {self.subject.value} in ({self._keys})")

    def all_rows(self, query: str) -> pl.DataFrame:
        if query not in self._frames:
            table = self.connection.sql(f"from ({query}) order by all").to_arrow_table()
            self._frames[query] = pl.DataFrame(table)
        return self._frames[query]

    def is_simulated(self, key: str) -> bool:
        """Whether any of the key's records is."""
        columns = self.subject.value or "true"
        query = f"select distinct {columns} from records semi join staging.simulated_records using (record_id)"
        return not self.rows(query, key).is_empty()


@contextmanager
def with_copies(connection: DuckDBPyConnection) -> Iterator[DuckDBPyConnection]:
    """A connection of its own, on which temporary tables stand in for the deep views that many queries read."""
    with cursor_of(connection) as cursor:
        for view, query in _COPIES.items():
            cursor.execute(f"create temporary table {view} as {query}")
        yield cursor
