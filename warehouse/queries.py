"""Small conveniences over a connection."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from typing import Any

import duckdb
from duckdb import DuckDBPyConnection

from .quoting import sql_name


def fetch_value(connection: DuckDBPyConnection, query: str, parameters: Sequence[Any] = ()) -> Any:
    """The first column of the first row, or None where there is no row."""
    rows = connection.execute(query, parameters).fetchall()
    return rows[0][0] if rows else None


def fetch_rows(connection: DuckDBPyConnection, query: str, parameters: Sequence[Any] = ()) -> list[dict[str, Any]]:
    result = connection.execute(query, parameters)
    names = [column[0] for column in result.description]
    return [dict(zip(names, row, strict=True)) for row in result.fetchall()]


def database_path(connection: DuckDBPyConnection) -> str:
    return fetch_value(connection, "select path from duckdb_databases() where database_name = current_database()")


def cursor_of(connection: DuckDBPyConnection) -> DuckDBPyConnection:
    """A new cursor starts in the database that was opened first, which need not be the one in use."""
    database = sql_name(fetch_value(connection, "select current_database()"))
    return without_progress_bar(connection.cursor().execute(f"use {database}"))


def without_progress_bar(connection: DuckDBPyConnection) -> DuckDBPyConnection:
    # In a notebook that lacks ipywidgets DuckDB draws none, and refuses even to switch it off.
    with suppress(duckdb.InvalidInputException):
        connection.execute("set enable_progress_bar = false")
    return connection


@contextmanager
def transaction(connection: DuckDBPyConnection) -> Iterator[None]:
    connection.execute("begin")
    try:
        yield
    except BaseException:
        # After a failed write the rollback can fail too, and would hide the cause.
        with suppress(duckdb.Error):
            connection.execute("rollback")
        raise
    connection.execute("commit")
