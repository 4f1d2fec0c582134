"""Running the steps of `sql/steps`, each only for what is new or stale.

A step is a numbered folder. `inputs.sql` gives each key (a record, a station) with a fingerprint of its inputs, and any
further columns that the step needs. The numbered SQL files fill the step's tables for the rows of it that are in the
temporary table `batch`. `step.toml` names the tables and the settings that matter. Results and fingerprints are
committed together, batch by batch, so an interrupted run goes on where it stopped.

Planning a query can take longer than running it. So a file with the line `-- only if: QUERY` is passed over where that
query has no row. Unless it asks for a setting, the condition must spare only work that would come to nothing.
"""

import json
import tomllib
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cache, partial
from pathlib import Path
from threading import Lock

import duckdb
from duckdb import DuckDBPyConnection

from ..sql import ROOT
from .batches import clear_vanished, compute, find_changes
from .database import is_remote
from .progress import Progress, no_progress
from .settings.kinds import Settings
from .settings.store import read_settings
from .side_by_side import Job, side_by_side
from .workers import Workers

_STEPS_AT_ONCE = 3


@dataclass(frozen=True)
class Step:
    folder: Path
    label: str
    tables: list[str]
    key: str | None = None  # the tables' column that holds the key; without one they are rebuilt whole
    settings: list[str] = field(default_factory=list)  # keys, or the beginnings of keys
    revision: int = 1  # raised when the method changes, so that stored results are computed again
    batch_size: int = 4096
    uses_workers: bool = False  # then `batch_size` is for each worker, and its first file fills temporary tables alone
    revisits: str | None = None  # an earlier step that also reads this one's results, and so gets another turn
    weight: str | None = None  # a column of `inputs.sql`: how much of `batch_size` a key takes, if not 1
    after: list[str] | None = None  # the steps that it waits for, and so for theirs; without it, a step runs alone

    @property
    def name(self) -> str:
        return self.folder.name.split("_", 1)[1]

    def recipe(self, settings: Settings) -> str:
        """All that decides the results apart from the inputs."""
        relevant = {key: value for key, value in settings.items() if key.startswith(tuple(self.settings))}
        return json.dumps({"revision": self.revision, **relevant}, sort_keys=True)

    def statements(self) -> list[str]:
        return [path.read_text(encoding="utf-8") for path in sorted(self.folder.rglob("[0-9]*.sql"))]


def read_steps() -> list[Step]:
    paths = sorted((ROOT / "steps").glob("*/step.toml"))
    return [Step(path.parent, **tomllib.loads(path.read_text(encoding="utf-8"))) for path in paths]


def analyze(
    connection: DuckDBPyConnection,
    workers: Workers | None = None,
    progress: Progress = no_progress,
    until: str | None = None,
    start: str | None = None,
) -> dict[str, int]:
    """Bring the result tables up to date, from the step `start` and stopping after the step `until`.

    Returns how many keys each step computed.
    """
    workers = workers or Workers()
    settings = read_settings(connection)
    failures: list[BaseException] = []
    registering = Lock()

    @cache
    def register() -> None:
        from .udfs.registry import register_udfs  # slow to import, and needless when nothing is stale

        register_udfs(connection, workers, on_failure=failures.append)

    def work(step: Step, works_ahead: bool, cursor: DuckDBPyConnection) -> Iterator[int]:
        """Yields how many keys are stale, and then the size of each batch."""
        recipe = step.recipe(settings)
        n_stale, n_vanished = find_changes(cursor, step, recipe)
        if n_vanished:
            clear_vanished(cursor, step)
        yield n_stale
        if n_stale:
            with registering:
                register()
            yield from compute(cursor, step, recipe, n_stale, workers.count, works_ahead)

    turns = _turns(start, until)
    computed = {step.name: 0 for step in turns}

    def follow(n_cursors: int) -> None:
        jobs = [Job(partial(work, step, n_cursors > 1), _awaited(step, turns[:at])) for at, step in enumerate(turns)]
        with side_by_side(connection, jobs, n_cursors, workers) as news:
            for step, amounts in zip(turns, news, strict=True):
                n_stale = next(amounts)
                computed[step.name] = max(n_stale, computed[step.name])
                with (progress if n_stale else no_progress)(step.label, n_stale) as advance:
                    for amount in amounts:
                        advance(amount)

    try:
        # A service keeps its cores for its readers.
        if workers.count > 1 and not is_remote(connection):
            with suppress(duckdb.OutOfMemoryException):  # the steps share the limit, and one alone may fit
                follow(_STEPS_AT_ONCE)
                return computed
            failures.clear()
        follow(1)
    except duckdb.Error:
        if failures:  # DuckDB keeps only the text of what a UDF raises
            raise failures[0] from None
        raise
    return computed


def pending_work(connection: DuckDBPyConnection) -> dict[str, int]:
    """How many keys are stale, by the label of their step. Computing them may make later steps stale too."""
    settings = read_settings(connection)
    counts = {step.label: find_changes(connection, step, step.recipe(settings))[0] for step in read_steps()}
    return {label: count for label, count in counts.items() if count}


def _turns(start: str | None, until: str | None) -> list[Step]:
    steps = {step.name: step for step in read_steps()}
    turns = []
    for step in list(steps.values())[list(steps).index(start) if start else 0 :]:
        turns += [steps[name] for name in (step.name, step.revisits) if name]
        if step.name == until:
            break
    return turns


def _awaited(step: Step, earlier: list[Step]) -> list[int]:
    """The places of the turns that must be over. Every step waits for those that name none, such as `measures`."""
    return [
        place
        for place, other in enumerate(earlier)
        if step.after is None or other.after is None or other.name in step.after
    ]
