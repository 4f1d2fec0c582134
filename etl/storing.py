"""The writer's part of loading: one batch of files into the database, whole or not at all."""

from collections.abc import Iterator
from contextlib import contextmanager
from datetime import UTC, datetime

import pyarrow as pa
from duckdb import DuckDBPyConnection

from ..warehouse.database import past_the_log
from ..warehouse.queries import fetch_value, transaction
from ..warehouse.udfs.columns import to_arrow, to_table
from ..warehouse.version import VERSION
from .reading import TABLE_OF, TableRows

_ABOUT_FILES = ("rejections", "omissions", "pending_files", "files")
_NUMBERED = {"samples": "sample_id", "channels": "channel_id"}
# Equal samples are kept once.
_KNOWN_SAMPLES = """
    select coalesce(list(sample_id), []) from incoming where sample_id not in (
        select min(sample_id) from incoming anti join loaded.samples using (samples_hash) group by samples_hash
    )"""


def table_schemas(connection: DuckDBPyConnection) -> pa.Schema:
    """A struct for each table that loading fills."""
    tables = (*_ABOUT_FILES, "samples", *TABLE_OF.values())
    structs = ", ".join(f"(select own from loaded.{table} as own limit 0) as {table}" for table in tables)
    return connection.sql(f"select {structs} limit 0").to_arrow_table().schema


def store(connection: DuckDBPyConnection, tables: TableRows) -> None:
    kinds = table_schemas(connection)
    arrow = {name: to_table(rows, pa.schema(kinds.field(name).type)) for name, rows in tables.items() if rows}
    store_arrow(connection, arrow)


def store_arrow(connection: DuckDBPyConnection, tables: dict[str, pa.Table]) -> None:
    with past_the_log(connection, tables.get("samples")), transaction(connection):
        with _incoming(connection, tables["files"]):
            _retire_earlier_versions(connection)
            connection.execute(
                "insert into loaded.files "
                "select * replace (true as is_current, ? as loaded_time, ? as jiban_version) from incoming",
                [datetime.now(UTC).replace(tzinfo=None), VERSION],
            )
        for name in sorted(tables.keys() - {"files"}):
            with _incoming(connection, _numbered(connection, name, tables[name])):
                known = name == "samples" and fetch_value(connection, _KNOWN_SAMPLES)
                only_new = f"where not list_contains({known}, sample_id)" if known else ""
                connection.execute(f"insert into loaded.{name} from incoming {only_new}")


def _numbered(connection: DuckDBPyConnection, name: str, rows: pa.Table) -> pa.Table:
    if not (column := _NUMBERED.get(name)):
        return rows
    first = fetch_value(connection, f"select coalesce(max({column}), 0) + 1 from loaded.{name}")
    numbers = to_arrow(range(first, first + rows.num_rows), pa.int64())
    return rows.set_column(rows.column_names.index(column), column, numbers)


@contextmanager
def _incoming(connection: DuckDBPyConnection, rows: pa.Table) -> Iterator[None]:
    connection.register("incoming", rows)
    yield
    connection.unregister("incoming")


def _retire_earlier_versions(connection: DuckDBPyConnection) -> None:
    """An edited table replaces its earlier rows. Records stay, unless the very same bytes have been read again."""
    if not fetch_value(
        connection,
        "create or replace temp table earlier as "
        "select files.file_id, files.sha256 is not distinct from incoming.sha256 as is_same "
        "from loaded.files join incoming using (path)",
    ):
        return
    for table in (*_ABOUT_FILES, *TABLE_OF.values()):
        condition = "where is_same" if table in ("files", "channels") else ""
        connection.execute(f"delete from loaded.{table} where file_id in (select file_id from earlier {condition})")
    connection.execute("update loaded.files set is_current = false where file_id in (select file_id from earlier)")
