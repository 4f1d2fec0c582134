"""Filling a database: `run`, `load`, `analyze` and `forget`."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import nullcontext
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from .arguments import (
    DEFAULT_DATABASE,
    Config,
    PathLike,
    Paths,
    Units,
    as_paths,
    check_units,
    existing_paths,
)
from .checking import run_checks
from .sessions import register_udfs_while_starting, rehearse_on, start_workers, validator_beside, writing
from .telling import counted, note, warn
from .warehouse.errors import JibanError
from .warehouse.progress import Progress, no_progress
from .warehouse.workers import DaskWorkers, Workers

if TYPE_CHECKING:
    from duckdb import DuckDBPyConnection

    from .etl.load import LoadSummary
    from .warehouse.checks.summary import Summary

_PROBLEMS_SHOWN = 20


class Holdings(NamedTuple):
    n_records: int
    n_events: int
    n_stations: int


@dataclass(frozen=True)
class Run:
    loaded: LoadSummary
    computed: dict[str, int]  # how many records, stations or the like, by step
    holdings: Holdings
    checks: Summary | None  # None where they were not run

    @property
    def passed(self) -> bool:
        """False where a check of error rank failed, on which the command exits with 1."""
        return self.checks is None or self.checks.passed


def run(
    paths: Paths,
    db: PathLike = DEFAULT_DATABASE,
    *,
    config: Config = None,
    units: Units | None = None,
    workers: int | None = None,
    scheduler: str | None = None,
    check: bool = True,
    progress: Progress = no_progress,
) -> Run:
    """Load files, archives or folders, analyze what is new, and check the result.

    `units` are those of files that state none. `workers` counts local processes, by default one for each core;
    with a Dask `scheduler` its cluster does the computing, and reads the files that it can see.
    """
    found = existing_paths(paths)
    check_units(units)
    with (
        start_workers(workers, None if scheduler else db, found) as local,
        validator_beside(local, db) if check else nullcontext() as validator,
        writing(db, config, create=True, folders=found, beside_workers=workers != 1) as connection,
    ):
        with DaskWorkers(scheduler) if scheduler else nullcontext() as cluster:
            register_udfs_while_starting(connection, local)
            loaded = _load(connection, found, units, local, progress, cluster, lambda: rehearse_on(cluster or local))
            if validator and (loaded.n_read or config):  # else the suites' outcomes are likely to stand
                validator.prepare()
            computed = _analyze(connection, cluster or local, progress)
        local.close()
        if not _warn_of_sensors(connection, loaded):
            raise JibanError("No waveform can be used yet. They are stored, and wait for what is named above.")
        _warn_of_lone_channels(connection)
        return Run(loaded, computed, _holdings(connection, db), run_checks(connection, validator) if check else None)


def load(
    paths: Paths,
    db: PathLike = DEFAULT_DATABASE,
    *,
    config: Config = None,
    units: Units | None = None,
    workers: int | None = None,
    progress: Progress = no_progress,
) -> Run:
    """Load files without analyzing them."""
    from .warehouse import steps

    found = existing_paths(paths)
    check_units(units)
    with start_workers(workers, db, found) as local, writing(db, config, create=True, folders=found) as connection:
        loaded = _load(connection, found, units, local, progress)
        computed = steps.analyze(connection, until="records")
        _warn_of_sensors(connection, loaded)
        return Run(loaded, computed, _holdings(connection, db), None)


def analyze(
    db: PathLike = DEFAULT_DATABASE,
    *,
    config: Config = None,
    workers: int | None = None,
    scheduler: str | None = None,
    progress: Progress = no_progress,
) -> dict[str, int]:
    """Compute whatever is new or stale. Returns how many records, stations or the like each step computed."""
    with (
        writing(db, config, beside_workers=workers != 1) as connection,
        DaskWorkers(scheduler) if scheduler else start_workers(workers, db) as pool,
    ):
        return _analyze(connection, pool, progress)


def forget(
    paths: Paths, db: PathLike = DEFAULT_DATABASE, *, workers: int | None = None, progress: Progress = no_progress
) -> Holdings:
    """Take files or folders out of the database, with what was computed from them. The files on disk stay."""
    from .etl.forget import forget as forget_files

    with writing(db) as connection, start_workers(workers, db) as pool:
        note(f"Forgot {counted(len(forget_files(connection, as_paths(paths))), 'file')}.")
        _analyze(connection, pool, progress)
        return _holdings(connection, db)


def _load(
    connection: DuckDBPyConnection,
    paths: list[Path],
    units: Units | None,
    workers: Workers,
    progress: Progress,
    cluster: Workers | None = None,
    once_read: Callable[[], object] = lambda: None,
) -> LoadSummary:
    from .etl.load import load as load_files

    summary = load_files(connection, paths, units, workers, progress, cluster, once_read)
    _warn_of("Rejected", summary.rejections, "rejected_files")
    _warn_of("Left out of", summary.omissions, "omitted_parts")
    _warn_of("Not read yet:", summary.pending, "pending_files")
    left_out = f" Rows or channels left out: {len(summary.omissions):,}." if summary.omissions else ""
    note(
        f"Found {counted(summary.n_found, 'file')}: {summary.n_read:,} read, "
        f"{summary.n_found - summary.n_read:,} unchanged, {len(summary.rejections):,} rejected.{left_out}"
    )
    if summary.pending and not summary.n_usable:
        raise JibanError("Nothing could be read. The files may be sound, and the next run tries them again.")
    if not summary.n_usable:
        raise JibanError(
            f"Nothing usable in {', '.join(map(str, paths))}. Put K-NET or KiK-net ASCII downloads there "
            "(archives can stay packed), or try `jiban demo`, which needs no data."
        )
    return summary


def _warn_of_sensors(connection: DuckDBPyConnection, summary: LoadSummary) -> bool:
    """Returns whether any file found is of use."""
    from .etl.load import waiting_files

    waiting, n_wholly = waiting_files(connection, summary)
    _warn_of("Not usable yet:", waiting, "rejected_files")
    doubts = "select check_name, count(distinct record_id) from computed.assembly_findings group by 1 order by 1"
    if counts := [f"{name} ({counted(n, 'record')})" for name, n in connection.execute(doubts).fetchall()]:
        warn(f'Assumed or set aside: {", ".join(counts)}. See: jiban sql "from quality_issues"')
    return n_wholly < summary.n_usable


def _warn_of_lone_channels(connection: DuckDBPyConnection) -> None:
    lone = """
        select record_id from computed.channel_health where component != 'ud' and peak_gal > 0
        group by record_id having count(distinct component) = 1"""
    if records := connection.execute(lone).fetchall():
        warn(
            f"One horizontal only, so no horizontal values in record_metrics: {counted(len(records), 'record')}."
            ' For their peaks: jiban sql "from channel_peaks"'
        )


def _warn_of(verb: str, problems: list[tuple[str, str]], view: str) -> None:
    for path, reason in problems[:_PROBLEMS_SHOWN]:
        warn(f"{verb} {path}: {reason}")
    if len(problems) > _PROBLEMS_SHOWN:
        warn(f'For the rest: jiban sql "from {view}"')


def _analyze(connection: DuckDBPyConnection, workers: Workers, progress: Progress) -> dict[str, int]:
    from .warehouse import steps

    computed = steps.analyze(connection, workers, progress)
    if any(computed.values()):
        note(f"Measured {counted(computed['measures'], 'record')}; fitted kappa for {computed['kappa']:,}.")
    else:
        note("All results are up to date.")
    return computed


def _holdings(connection: DuckDBPyConnection, db: PathLike) -> Holdings:
    [(records, events, stations)] = connection.execute(
        "select count(*), count(distinct event_id), count(distinct station) from records"
    ).fetchall()
    note(
        f"{db} holds {counted(records, 'record')} of {counted(events, 'earthquake')} at {counted(stations, 'station')}."
    )
    return Holdings(records, events, stations)
