"""Opening the DuckDB file safely: created whole, upgraded when old, refused when new, foreign or locked."""

import logging
import os
import re
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import TYPE_CHECKING, Any, cast
from weakref import WeakSet

import duckdb
from duckdb import DuckDBPyConnection

from . import schema, template
from .errors import JibanError, UsageError
from .queries import fetch_value, without_progress_bar
from .quoting import sql_text
from .sharing import address

if TYPE_CHECKING:
    import pyarrow as pa

    from .sharing.remote import Mode

STORAGE_VERSION = "v1.2.0"  # readable by DuckDB 1.4, which many analysts' tools embed
# Each checkpoint rewrites a table's last row group. At the default of 122,880 rows that is gigabytes of samples.
_ROW_GROUP_ROWS = 2048
_LOG_SIZE = "64MB"  # at which bulk writing makes a checkpoint
_LARGE_BYTES = 8_000_000
_LOCK_WAIT_S = 10
_MB_A_THREAD = 125  # the least that DuckDB asks for
_CONFIG: dict[str, Any] = {
    "storage_compatibility_version": STORAGE_VERSION,
    "autoinstall_known_extensions": False,
}
# Vacuuming would merge the small row groups that `writing_to` writes.
_DIRECT_CONFIG = _CONFIG | {"max_vacuum_tasks": 0}
# Windows has no word of a lock, and gives its own part of the message in the user's language.
_IN_USE = re.compile(r"Conflicting lock|set lock.*temporarily unavailable|already open in|used by another process")
_HOLDER = re.compile(r"(?:held|already open) in\s+(.+? \(PID \d+\))")
_OPENED: WeakSet[DuckDBPyConnection] = WeakSet()
_FOR_BULK: WeakSet[DuckDBPyConnection] = WeakSet()  # each with an instance of its own


class LockedError(JibanError):
    """Another process holds the file."""


class HeldHereError(LockedError):
    """This process holds it, on other terms."""


class _HeldElsewhereError(LockedError):
    """And so waiting may help."""


def open_database(path: str | Path, *, read_only: bool = False, create: bool = False) -> DuckDBPyConnection:
    """Open a warehouse, bringing its format and views up to date; or connect to the service that holds it."""
    path = Path(os.path.expanduser(path))  # noqa: PTH111  (as DuckDB will)
    return _when_free(
        lambda: _through_service(path, "read" if read_only else "write") or _open(path, read_only, create)
    )


@contextmanager
def writing_to(path: str | Path, *, create: bool = False) -> Iterator[DuckDBPyConnection]:
    """A warehouse open for bulk writing, within `run.memory_limit_mb`."""
    path = Path(path)
    with _when_free(lambda: _through_service(path, "bulk") or _attach(path, create)) as connection:
        limit_memory(connection)
        if not is_remote(connection):
            _FOR_BULK.add(connection)
        with _write_errors(path):
            yield connection
            if not is_remote(connection):  # a service does this when its readers allow
                connection.execute("checkpoint warehouse")


def hold(path: Path) -> DuckDBPyConnection:
    """A warehouse open for a service, as the database `warehouse`."""
    if other := _through_service(path, "read"):
        other.close()
        raise LockedError(f"`jiban serve` is already running on {path}. Use the link that it printed, or stop it.")
    return _when_free(lambda: _attach(path, create=False))


def is_remote(connection: DuckDBPyConnection) -> bool:
    return hasattr(connection, "local")


def beside_files(connection: DuckDBPyConnection) -> DuckDBPyConnection:
    """The connection that can open this process's files: a service's cannot."""
    return getattr(connection, "local", connection)


def query_beside_files(connection: DuckDBPyConnection, query: str) -> str:
    """A SELECT that gives the rows of `query` on that connection."""
    remote: Any = connection
    return remote.result_of(query).as_query(remote.local) if is_remote(connection) else query


def interrupt_queries() -> None:
    """Stop whatever this process's connections are running. Any thread may ask."""
    for connection in list(_OPENED):
        if not is_remote(connection):
            with suppress(duckdb.ConnectionException):
                connection.interrupt()


def lock_wait_s() -> float:
    try:
        return max(0.0, min(float(os.environ.get("JIBAN_LOCK_WAIT_S") or _LOCK_WAIT_S), 1e6))
    except ValueError:
        raise UsageError(f"JIBAN_LOCK_WAIT_S is {os.environ['JIBAN_LOCK_WAIT_S']!r}, and must be seconds.") from None


def limit_memory(connection: DuckDBPyConnection) -> None:
    limit_mb = fetch_value(connection, "select setting_number('run.memory_limit_mb')")
    connection.execute(f"set memory_limit = '{limit_mb:.0f}MB'")


def tune_beside_workers(connection: DuckDBPyConnection) -> None:
    """DuckDB keeps freed memory for the next batch, and half of the cores, or as many as its memory can feed.

    Each further thread costs it CPU time.
    """
    if not is_remote(connection):
        most = fetch_value(connection, "select setting_number('run.memory_limit_mb')") // _MB_A_THREAD
        n_cores = fetch_value(connection, "select current_setting('threads')")
        connection.execute("set allocator_bulk_deallocation_flush_threshold = '100GB'")
        connection.execute(f"set threads = {max(1, min(n_cores // 2, int(most)))}")


@contextmanager
def past_the_log(connection: DuckDBPyConnection, rows: "pa.Table | None") -> Iterator[None]:
    """Have a commit of large `rows` go straight to the file, as a checkpoint. It is still whole or nothing.

    DuckDB does that by itself for rows that fill a row group, and writes fewer twice: to its log, and later to the
    file. The settings hold for the whole instance, so only one that `writing_to` made is touched.
    """
    if connection not in _FOR_BULK or rows is None or len(rows) >= _ROW_GROUP_ROWS or rows.nbytes < _LARGE_BYTES:
        yield
        return
    connection.execute("set checkpoint_threshold = '1KB'; set auto_checkpoint_skip_wal_threshold = 0")
    try:
        yield
    finally:
        with suppress(duckdb.Error):  # after a failed write, which this would hide
            connection.execute(f"set checkpoint_threshold = '{_LOG_SIZE}'; reset auto_checkpoint_skip_wal_threshold")


def _when_free(attempt: Callable[[], DuckDBPyConnection]) -> DuckDBPyConnection:
    deadline, has_said = time.monotonic() + lock_wait_s(), False
    while True:
        try:
            _OPENED.add(connection := attempt())
            return connection
        except _HeldElsewhereError:
            if (left_s := deadline - time.monotonic()) <= 0:
                raise
            if not has_said and (has_said := left_s < lock_wait_s() - 1):
                logging.getLogger("jiban").warning(f"The database is in use; waiting up to {left_s:.0f} s more.")
            time.sleep(0.1)


def _through_service(path: Path, mode: "Mode") -> DuckDBPyConnection | None:
    if not (found := address.look_up(path)):
        return None
    from .sharing.remote import connect_to  # it imports Arrow

    return cast("DuckDBPyConnection | None", connect_to(found, mode))


def _open(path: Path, read_only: bool, create: bool) -> DuckDBPyConnection:
    if read_only and path.exists():  # the usual case, which need not open the file twice
        connection = _connect(path, read_only=True)
        if (state := schema.read_state(connection)) and state.is_current:
            return connection
        connection.close()
    _prepare(path, read_only=read_only, create=create)
    return _connect(path, read_only=read_only)


def _attach(path: Path, create: bool) -> DuckDBPyConnection:
    _prepare(path, read_only=False, create=create)
    connection = duckdb.connect(
        config=_CONFIG | {"temp_directory": f"{path.absolute()}.tmp", "checkpoint_threshold": _LOG_SIZE}
    )
    with _open_errors(path):  # only ATTACH takes a row group size
        connection.execute(f"attach {sql_text(str(path))} as warehouse (row_group_size {_ROW_GROUP_ROWS})")
    # Samples come compressed, and spectra hardly shrink: trying would only cost the writer time.
    connection.execute("set disabled_compression_methods = 'zstd,fsst,alp,alprd'")
    return without_progress_bar(connection.execute("use warehouse"))


def _connect(path: Path, *, read_only: bool) -> DuckDBPyConnection:
    with _open_errors(path):
        return without_progress_bar(duckdb.connect(path, read_only=read_only, config=_DIRECT_CONFIG))


def _prepare(path: Path, *, read_only: bool, create: bool) -> None:
    if not path.exists():
        if not create:
            raise JibanError(
                f"There is no database at {path}. Make one with `jiban run FOLDER --db {path}`, "
                "or name another with --db."
            )
        _check_name(path)
        _create(path)
        return
    state = _inspect(path, read_only=read_only)
    if state.format_version > schema.format_version():
        raise JibanError(
            f"{path} has format {state.format_version}, and this jiban reads up to {schema.format_version()}. "
            "Upgrade jiban; the file is untouched."
        )
    if state.is_current:
        return
    try:
        _upgrade(path)
    except JibanError:
        # A reader who may not write can live with older views, but not with older tables.
        if not read_only or state.format_version < schema.format_version():
            raise


def _inspect(path: Path, *, read_only: bool) -> schema.State:
    """Read the file's versions without writing to it."""
    with _open_errors(path):
        try:
            connection = duckdb.connect(path, read_only=True, config=_DIRECT_CONFIG)
        except duckdb.ConnectionException:
            # This process already has the file open, and DuckDB shares it only on the same terms.
            connection = duckdb.connect(path, read_only=read_only, config=_DIRECT_CONFIG)
    with connection:
        state = schema.read_state(connection)
    if state is None:
        _check_name(path)
        raise JibanError(f"{path} is a database, but not a jiban warehouse. Name another file with --db.")
    return state


def _check_name(path: Path) -> None:
    if (stem := path.name.lstrip(".").partition(".")[0].lower()) in ("loaded", "computed", "staging"):
        raise UsageError(f"DuckDB would mistake {path} for the schema {stem} inside it. Give the file another name.")


def _create(path: Path) -> None:
    """Build the file under another name, so that an interruption leaves no half-made database."""
    unfinished = path.with_name(f"{path.name}.{os.getpid()}.new")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        if not template.copy_to(unfinished):
            _upgrade(unfinished)
            template.keep(unfinished)
        # A log left behind by a deleted database must not be replayed into the new one.
        Path(f"{path}.wal").unlink(missing_ok=True)
        unfinished.rename(path)
    except OSError as error:
        raise JibanError(f"Cannot create {path}: {error.strerror}.") from error
    finally:
        for leftover in (unfinished, Path(f"{unfinished}.wal")):
            with suppress(OSError):
                leftover.unlink()


def _upgrade(path: Path) -> None:
    with _connect(path, read_only=False) as connection, _write_errors(path):
        schema.upgrade(connection)
        connection.execute("checkpoint")


@contextmanager
def _open_errors(path: Path) -> Iterator[None]:
    try:
        yield
    except (duckdb.ConnectionException, duckdb.OperationalError) as error:
        if isinstance(error, duckdb.ConnectionException) or "Unique file handle conflict" in str(error):
            raise HeldHereError(
                f"This program already has {path} open in another mode. Close that connection. "
                "Under `jiban serve`, connections can stay open."
            ) from error
        if _IN_USE.search(str(error)):
            holder = found[1] if (found := _HOLDER.search(str(error))) else "another program"
            raise _HeldElsewhereError(
                f"{path} is in use by {holder}. Close it there or wait for it to finish. "
                "While `jiban serve` holds a database, its owner's commands can all use it at once, and others can "
                "query it over HTTP. For a copy to keep open, use `jiban export --format duckdb`."
            ) from error
        raise JibanError(f"Cannot open {path}: {error}") from error


@contextmanager
def _write_errors(path: Path) -> Iterator[None]:
    try:
        yield
    except duckdb.OutOfMemoryException as error:
        raise JibanError("DuckDB ran out of memory. Raise run.memory_limit_mb, and run again.") from error
    except (duckdb.IOException, duckdb.TransactionException, duckdb.FatalException) as error:
        raise JibanError(
            f"Cannot write to {path}; is the disk full? What was finished is saved, and the next run goes on "
            f"from there. ({error})"
        ) from error
