"""What a function holds while it works: the database, with the settings in force, and the workers."""

from __future__ import annotations

import os
import sys
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import AbstractContextManager, contextmanager, nullcontext
from pathlib import Path
from typing import TYPE_CHECKING, Any, cast

from .arguments import Config, PathLike, as_path
from .interrupting import interruptible
from .telling import warn
from .warehouse.errors import UsageError
from .warehouse.processes import start_fork_server
from .warehouse.progress import Progress, no_progress

if TYPE_CHECKING:
    from duckdb import DuckDBPyConnection

    from .warehouse.sharing.remote import RemoteConnection
    from .warehouse.workers import Workers

_BYTES_A_WORKER = 2_000_000  # of packed downloads, half a second's work
_PRELOAD = ["jiban.etl.warm_up"]
_HAS_SCORES = "select exists (from computed.prediction_trials)"
_may_fork = False


def allow_forked_workers() -> None:
    """They start sooner, but import the main script again, which only a script with a main guard can bear."""
    global _may_fork
    _may_fork = True


def expect_workers() -> None:
    """Begin to load what forked workers need, which takes longer than all else that precedes their work."""
    if _may_fork and sys.platform == "linux" and len(os.sched_getaffinity(0)) > 1:
        start_fork_server(_PRELOAD)


def start_workers(count: int | None, db: PathLike | None = None, paths: Sequence[Path] = ()) -> Workers:
    """They start at once where `db` has yet to be made, and else when there is enough to do.

    If `paths` are all that it will hold, then by default no more start than those files can keep busy.
    """
    from .warehouse.workers import local_workers

    if count is not None and count < 1:
        raise UsageError(f"The number of workers is {count}, and must be 1 or more.")
    workers = local_workers(count, _PRELOAD, _may_fork)
    if db and not as_path(db).exists():
        if count is None and paths and workers.count > 2:
            from .etl.discovery import count_bytes

            n_bytes = count_bytes(paths, enough=workers.count * _BYTES_A_WORKER)
            workers.count = max(2, min(workers.count, n_bytes // _BYTES_A_WORKER))
        workers.prepare()
    return workers


def register_udfs_while_starting(connection: DuckDBPyConnection, workers: Workers) -> None:
    """Do that now if the workers are starting: this process is ready before them, and would only wait."""
    if workers.are_under_way:
        from .warehouse.udfs.registry import register_udfs

        register_udfs(connection)


def rehearse_on(workers: Workers) -> None:
    """Have them load what measuring needs, while this process stores the last files and assembles the records."""
    if workers.are_under_way:
        from .warehouse.udfs.rehearsal import rehearse

        workers.pass_time(rehearse)


def validator_beside(workers: Workers, db: PathLike) -> AbstractContextManager[Workers | None]:
    """A process that imports Great Expectations while `workers` work; None where there is no second core for it."""
    from .warehouse.workers import LocalWorkers

    if workers.count == 1:
        return nullcontext()
    validator = LocalWorkers(1, ["jiban.warehouse.checks.warm_up"], may_fork=False)
    if not as_path(db).exists():
        validator.prepare()
    return validator


def read_config(config: Config) -> dict[str, Any]:
    """Its values over the defaults."""
    from .warehouse.settings.known import resolve_settings

    return resolve_settings(_given(config) or {})


def _given(config: Config) -> dict[str, Any] | None:
    """Its own values alone, checked."""
    from .warehouse.settings.file import given_settings, read_given_settings

    if isinstance(config, Mapping):
        return given_settings(_plain(config))
    return None if config is None else read_given_settings(as_path(config))


def _plain(value: Any) -> Any:
    """NumPy's numbers and arrays as Python's."""
    if isinstance(value, Mapping):
        return {str(key): _plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_plain(item) for item in value]
    return value.tolist() if hasattr(value, "tolist") else value


@contextmanager
def reading(db: PathLike) -> Iterator[DuckDBPyConnection]:
    """The database as it stands now, whatever is written to it meanwhile."""
    from .warehouse.database import is_remote

    with interruptible(), open_to_read(db)[0] as connection:
        if is_remote(connection):
            cast("RemoteConnection", connection).pin()
        yield connection


def open_to_read(db: PathLike) -> tuple[DuckDBPyConnection, bool]:
    """And whether it could write too: beside a notebook's own connection, DuckDB opens a file only as that one did."""
    from .warehouse.database import HeldHereError, open_database

    try:
        return open_database(as_path(db), read_only=True), False
    except HeldHereError:
        return open_database(as_path(db)), True


@contextmanager
def writing(
    db: PathLike,
    config: Config = None,
    create: bool = False,
    folders: Iterable[Path] = (),
    beside_workers: bool = False,
) -> Iterator[DuckDBPyConnection]:
    """The database open for bulk writing, with the settings of `config` in force. `folders` may hold a study's."""
    from .warehouse.database import limit_memory, tune_beside_workers, writing_to
    from .warehouse.settings.store import replace_settings
    from .warehouse.settings.study_files import read_studies, settings_with_studies

    given, studies = _given(config), read_studies(folders)  # first, so that a wrong file touches nothing
    with interruptible(), writing_to(as_path(db), create=create) as connection:
        if given is not None or studies:
            settings = settings_with_studies(connection, given, studies, warn)
            for key, (old, new) in replace_settings(connection, settings).items():
                warn(f"{key}: {old} -> {new}")
            limit_memory(connection)
        if beside_workers:
            tune_beside_workers(connection)
        yield connection


def bring_up_to_date(
    connection: DuckDBPyConnection, progress: Progress = no_progress, until: str | None = None
) -> None:
    """Compute what a small change has made stale. Workers start only if there is much."""
    from .warehouse.queries import fetch_value
    from .warehouse.steps import analyze

    had_scores = fetch_value(connection, _HAS_SCORES)
    with start_workers(None) as workers:
        analyze(connection, workers, progress, until)
    if had_scores and not fetch_value(connection, _HAS_SCORES):
        warn("The prediction scores rested on what has changed, and are emptied. `jiban score` computes them again.")
