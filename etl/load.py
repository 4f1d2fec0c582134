"""Loading files into a warehouse: only those that are new or changed, read by the workers."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from functools import partial
from itertools import groupby
from pathlib import Path

import pyarrow as pa
from duckdb import DuckDBPyConnection

from ..warehouse.progress import Advance, Progress, no_progress
from ..warehouse.queries import database_path, fetch_value
from ..warehouse.udfs.columns import from_buffer
from ..warehouse.version import VERSION
from ..warehouse.workers import Workers
from .discovery import FoundFile, find_files
from .reading import TABLE_OF, Order, read_as_arrow, read_if_visible, storable
from .rows import Units
from .storing import store_arrow, table_schemas

_TASK_BYTES = 8 * 2**20
_LARGEST_TASK = 3  # times that, while much is left: every task costs the writer time
_BATCH_CHANNELS = 4096  # two row groups. DuckDB would write them again to be rid of a small third


@dataclass(frozen=True)
class LoadSummary:
    n_found: int
    n_read: int
    n_usable: int  # files found that gave at least one row, now or earlier
    rejections: list[tuple[str, str]]  # path and reason, for the files found
    omissions: list[tuple[str, str]] = field(default_factory=list)  # likewise, of their rows and channels left out
    pending: list[tuple[str, str]] = field(default_factory=list)  # likewise, where the fault is not the file's
    paths: frozenset[str] = field(default=frozenset(), repr=False)  # of the files found


def load(
    connection: DuckDBPyConnection,
    paths: Iterable[str | Path],
    units: Units | None = None,
    workers: Workers | None = None,
    progress: Progress = no_progress,
    cluster: Workers | None = None,
    once_read: Callable[[], object] = lambda: None,
) -> LoadSummary:
    """Load every file under `paths`. A bad file goes to `rejected_files`, and the rest load.

    A `cluster` reads the files that it can see, and leaves the others to `workers`. `once_read` is called when they
    have no more to read, before the last files are stored.
    """
    database = database_path(connection)
    found = find_files(map(Path, paths), skipped=[Path(database), Path(f"{database}.wal")])
    if orders := _orders(connection, found, units):
        schemas = table_schemas(connection).serialize().to_pybytes()
        workers = workers or Workers()
        tasks = list(_tasks(orders, (cluster or workers).count))
        with progress("Loading files", len(orders)) as advance:
            for batch in _batches(_read(schemas, tasks, workers, cluster, once_read), advance):
                store_arrow(connection, batch)
    return _summary(connection, found, len(orders))


def _read(
    schemas: bytes, tasks: list[list[Order]], workers: Workers, cluster: Workers | None, once_read: Callable[[], object]
) -> Iterator[dict[str, pa.Buffer]]:
    if cluster:
        offered, tasks = tasks, []
        for task, tables in zip(offered, cluster.map(partial(read_if_visible, schemas), offered), strict=True):
            if tables:
                yield tables
            else:
                tasks.append(task)
    yield from (workers if workers.are_worth(len(tasks)) else Workers()).map(partial(read_as_arrow, schemas), tasks)
    once_read()


def _batches(results: Iterator[dict[str, pa.Buffer]], advance: Advance) -> Iterator[dict[str, pa.Table]]:
    parts: dict[str, list[pa.Table]] = defaultdict(list)
    for tables in results:
        arrived = {name: from_buffer(rows) for name, rows in tables.items()}
        n_channels = sum(map(len, parts.get("channels", [])))
        if n_channels and n_channels + len(arrived.get("channels", ())) > _BATCH_CHANNELS:
            yield {name: _joined(name, parts.pop(name)) for name in list(parts)}
        for name, rows in arrived.items():
            parts[name].append(rows)
        advance(len(arrived["files"]))
    if parts:
        yield {name: _joined(name, own) for name, own in parts.items()}


def _joined(name: str, parts: list[pa.Table]) -> pa.Table:
    """DuckDB pays for each chunk of each column, so only the samples are spared a copy."""
    table = pa.concat_tables(parts)
    return table if name == "samples" else table.combine_chunks()


def _orders(connection: DuckDBPyConnection, found: list[FoundFile], units: Units | None) -> list[Order]:
    """Files that are new, changed, pending or given other units, and refused ones for which the cause may be gone."""
    rows = connection.execute(
        """
        select
            path, size_bytes, modified_ns, units,
            file_id in (select file_id from loaded.pending_files) or if(
                file_id in (select file_id from loaded.rejections union all select file_id from loaded.omissions),
                sha256 is null or jiban_version != $1 or coalesce($2, units) is distinct from units,
                units != $2 or (
                    units is null and $2 is not null
                    and file_id in (select file_id from loaded.channels where trace_id is not null and $2 is not null)
                )
            )
        from loaded.files
        where is_current
        """,
        [VERSION, units],
    ).fetchall()
    known = {path: rest for path, *rest in rows}
    next_id = fetch_value(connection, "select coalesce(max(file_id), 0) + 1 from loaded.files")
    orders: list[Order] = []
    for file in found:
        size_bytes, modified_ns, earlier_units, read_again = known.get(storable(file.path), (None,) * 4)
        if read_again or (size_bytes, modified_ns) != (file.size_bytes, file.modified_ns):
            orders.append(Order(next_id + len(orders), file, units or earlier_units))
    return orders


def _tasks(orders: list[Order], n_workers: int) -> Iterator[list[Order]]:
    """The files of one record stay in one task, so that an interrupted load leaves no half record."""
    task: list[Order] = []
    size_bytes, left_bytes = 0, sum(order.file.size_bytes for order in orders)
    for _, group in groupby(orders, key=lambda order: order.file.stem):
        for order in group:
            task.append(order)
            size_bytes += order.file.size_bytes
        if size_bytes >= min(max(left_bytes / (4 * n_workers), _TASK_BYTES), _LARGEST_TASK * _TASK_BYTES):
            yield task
            task, size_bytes, left_bytes = [], 0, left_bytes - size_bytes
    if task:
        yield task


def _summary(connection: DuckDBPyConnection, found: list[FoundFile], n_read: int) -> LoadSummary:
    names = {storable(file.path) for file in found}

    def listed(table: str) -> list[tuple[str, str]]:
        rows = connection.execute(
            f"select files.path, listed.path, reason from loaded.{table} as listed join loaded.files using (file_id) "
            "order by listed.path, listed.rowid"
        ).fetchall()
        return [(path, reason) for file, path, reason in rows if file in names]

    with_rows = " union ".join(f"select file_id from loaded.{table}" for table in TABLE_OF.values())
    barren = connection.execute(f"select path from loaded.files where is_current and file_id not in ({with_rows})")
    return LoadSummary(
        n_found=len(found),
        n_read=n_read,
        n_usable=len(names - {path for (path,) in barren.fetchall()}),
        rejections=listed("rejections"),
        omissions=listed("omissions"),
        pending=listed("pending_files"),
        paths=frozenset(names),
    )


def waiting_files(connection: DuckDBPyConnection, summary: LoadSummary) -> tuple[list[tuple[str, str]], int]:
    """Path and reason of the waveforms found that the step `records` left in no record.

    The number is of the files found, archives among them, that have no channel in a record for that reason.
    """
    rows = connection.execute(
        """
        select distinct files.path, stranded.path, rejected_files.reason,
            file_id not in (select file_id from loaded.channels semi join computed.record_channels using (channel_id))
        from staging.stranded_channels as stranded
        join rejected_files using (path)
        join loaded.files using (file_id)
        order by 2
        """
    ).fetchall()
    rows = [row for row in rows if row[0] in summary.paths]
    return [(path, reason) for _, path, reason, _ in rows], len({file for file, *_, is_idle in rows if is_idle})
