"""One step's work: finding its stale keys, and computing them in batches that are each stored whole or not at all."""

from __future__ import annotations

import re
from collections import deque
from collections.abc import Generator, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import closing
from itertools import cycle
from typing import TYPE_CHECKING

from duckdb import DuckDBPyConnection

from .queries import cursor_of, fetch_value, transaction
from .version import VERSION

if TYPE_CHECKING:
    import pyarrow as pa

    from .steps import Step

_CONDITION = re.compile(r"^-- only if: (.+)$", re.MULTILINE)
_TEMPORARY_TABLE = re.compile(r"create or replace temp table (\w+)")
_RECORDS_A_STATION = 100  # for which batches of stations are sized
_SENSORS_A_MB = 2.56  # of the memory limit: the default of 800 MB holds two of the largest batches
_MOST_FOR_WORKERS = 2048  # DuckDB gives a UDF no more rows at a time


def find_changes(connection: DuckDBPyConnection, step: Step, recipe: str) -> tuple[int, int]:
    """How many keys are stale, and how many no longer wanted. The table `changed_keys` lists them so."""
    inputs = (step.folder / "inputs.sql").read_text(encoding="utf-8")
    if not _applies(connection, inputs):
        inputs = "select '', '' where false"
    n_changes = fetch_value(
        connection,
        f"""
        create or replace temp table changed_keys as
        with wanted as (
            select * replace (md5(concat(md5(?), fingerprint)) as fingerprint), row_number() over () as input_order
            from (\n{inputs}\n) as inputs (key, fingerprint)
        )
        select * exclude (stored, input_order)
        from wanted
        full join (select key, fingerprint as stored from computed.fingerprints where step = ?) using (key)
        where fingerprint is distinct from stored
        order by input_order nulls last
        """,
        [recipe, step.name],
    )
    n_stale = n_changes and fetch_value(connection, "select count(fingerprint) from changed_keys")
    return n_stale, n_changes - n_stale


def clear_vanished(connection: DuckDBPyConnection, step: Step) -> None:
    """Delete the results of keys that are no longer wanted, such as a record that turned out to be a duplicate."""
    connection.execute("create or replace temp table batch as select key from changed_keys where fingerprint is null")
    with transaction(connection):
        _delete_batch(connection, step)


def compute(
    connection: DuckDBPyConnection, step: Step, recipe: str, n_stale: int, n_workers: int, works_ahead: bool
) -> Iterator[int]:
    """Yields the size of each batch, once it is stored."""
    selections = [
        f"select key as {step.key or 'everything'}, * from changed_keys where rowid between {first} and {last}"
        for first, last in _batch_bounds(connection, step, n_stale, _batch_size(connection, step, n_workers))
    ]
    statements = step.statements()
    if works_ahead and step.uses_workers and len(selections) > 1:
        batches = (connection.sql(selection).to_arrow_table() for selection in selections)
        with closing(_worked_ahead(connection, batches, statements[0])) as cursors:
            yield from (_store(cursor, step, recipe, statements[1:]) for cursor in cursors)
        return
    for selection in selections:
        connection.execute(f"create or replace temp table batch as {selection}")
        yield _store(connection, step, recipe, statements)
    if names := _TEMPORARY_TABLE.findall("".join(statements)):
        connection.execute("".join(f"drop table if exists temp.{name};" for name in names))


def _worked_ahead(
    connection: DuckDBPyConnection, batches: Iterator[pa.Table], statement: str
) -> Generator[DuckDBPyConnection]:
    """For each batch a cursor that has run `statement` on it. The workers have the next while the caller stores it."""

    def run(cursor: DuckDBPyConnection, batch: pa.Table) -> DuckDBPyConnection:
        cursor.register("keys", batch).execute("create or replace temp table batch as from keys")
        return cursor.execute(statement)

    under_way: deque[Future[DuckDBPyConnection]] = deque()
    with cursor_of(connection) as first, cursor_of(connection) as second, ThreadPoolExecutor(2) as threads:
        for batch, cursor in zip(batches, cycle((first, second))):
            if len(under_way) == 2:
                yield under_way.popleft().result()
            under_way.append(threads.submit(run, cursor, batch))
        for each in under_way:
            yield each.result()


def _store(connection: DuckDBPyConnection, step: Step, recipe: str, statements: list[str]) -> int:
    with transaction(connection):
        _delete_batch(connection, step)
        for statement in statements:
            if _applies(connection, statement):
                connection.execute(statement)
        return fetch_value(
            connection,
            "insert into computed.fingerprints select ?, key, fingerprint, ?, ? from batch",
            [step.name, recipe, VERSION],
        )


def _batch_bounds(connection: DuckDBPyConnection, step: Step, n_stale: int, size: int) -> list[tuple[int, int]]:
    """The first and last row of `changed_keys` in each batch. None weighs more than `size`, unless one key does."""
    if not step.weight:
        return [(first, min(first + size, n_stale) - 1) for first in range(0, n_stale, size)]
    return connection.execute(
        f"""
        with weighed as (
            select place, sum(weight) over (order by place) as reached, max(weight) over () as most
            from (select rowid as place, {step.weight} as weight from changed_keys where fingerprint is not null)
        )
        select min(place), max(place) from weighed group by (reached - 1) // greatest({size} - most + 1, 1) order by 1
        """
    ).fetchall()


def _batch_size(connection: DuckDBPyConnection, step: Step, n_workers: int) -> int:
    if step.uses_workers:
        fitting = round(_SENSORS_A_MB * fetch_value(connection, "select setting_number('run.memory_limit_mb')"))
        return min(step.batch_size * n_workers, fitting, _MOST_FOR_WORKERS)
    if step.key == "station":  # memory limits a batch's records, and each batch is planned anew
        most = fetch_value(connection, "select count(*) from computed.records group by station order by 1 desc limit 1")
        return step.batch_size * max(1, _RECORDS_A_STATION // (most or 1))
    return step.batch_size


def _applies(connection: DuckDBPyConnection, sql: str) -> bool:
    return all(fetch_value(connection, f"select exists ({query})") for query in _CONDITION.findall(sql))


def _delete_batch(connection: DuckDBPyConnection, step: Step) -> None:
    if fetch_value(
        connection, "delete from computed.fingerprints where step = ? and key in (select key from batch)", [step.name]
    ):
        condition = f"where {step.key} in (select key from batch)" if step.key else ""
        for table in step.tables:
            connection.execute(f"delete from {table} {condition}")
