"""Running the suites, and storing their outcome in `computed.check_results`."""

import gc
import hashlib
import json
from collections.abc import Iterator, Sequence
from datetime import UTC, datetime
from pathlib import Path
from typing import TYPE_CHECKING

from duckdb import DuckDBPyConnection

from ..database import is_remote
from ..errors import UsageError
from ..queries import database_path, transaction
from ..settings.store import read_settings
from ..version import VERSION
from ..workers import Workers
from .frames import Rows, rows_of
from .outcome import Outcome
from .sent import validate_sent
from .suites import Suite, built_in_suites, read_suite

if TYPE_CHECKING:
    import pyarrow as pa


def suites_in_force(connection: DuckDBPyConnection, extra_paths: Sequence[Path] = ()) -> list[Suite]:
    """Ours, those that the setting `checks.suites` names (from the database's folder), and `extra_paths`."""
    database = database_path(connection)
    paths = [Path(database or "").parent / path for path in read_settings(connection)["checks.suites"]]
    distinct_paths = {path.resolve(): path for path in [*paths, *extra_paths]}.values()
    suites: dict[str, Suite] = {}
    for suite in [*built_in_suites(), *map(read_suite, distinct_paths)]:
        if suites.setdefault(suite.name, suite) is not suite:
            raise UsageError(f"{suite.path}: there is already a suite named {suite.name}; rename the file")
    return list(suites.values())


def run_suites(
    connection: DuckDBPyConnection, suites: Sequence[Suite], docs: Path | None = None, validator: Workers | None = None
) -> None:
    """Replace the stored outcomes with those of `suites`, and write Data Docs to the folder `docs`.

    A suite that is unchanged and sees the same rows keeps its outcome, which can spare importing Great Expectations.
    A `validator` is a process that has been importing it meanwhile. It gets the suites whose rows make one batch.
    """
    stored = dict(connection.execute("select distinct suite, fingerprint from computed.check_results").fetchall())
    changed: list[tuple[Suite, int, str]] = []
    found: dict[str, list[Outcome]] = {}

    def for_the_validator() -> Iterator[tuple[Suite, "pa.Buffer"]]:
        for suite in suites:
            with rows_of(connection, suite) as rows:
                fingerprint = _fingerprint(suite, rows)
                if docs or stored.get(suite.name) != fingerprint:
                    changed.append((suite, rows.count, fingerprint))
                    if validator and rows.n_batches == 1:
                        yield suite, rows.to_buffer()
                    else:
                        found[suite.name] = _validate(suite, rows)
        if validator and changed and not is_remote(connection):
            connection.execute("checkpoint")  # it is due, and the validator is still busy

    found.update((validator or Workers()).map(validate_sent, for_the_validator()))
    validated = [(suite, found[suite.name], n_rows, fingerprint) for suite, n_rows, fingerprint in changed]
    with transaction(connection):
        kept = {suite.name for suite in suites} - {suite.name for suite, *_ in validated}
        connection.execute("delete from computed.check_results where not list_contains(?::varchar[], suite)", [[*kept]])
        for suite, outcomes, n_rows, fingerprint in validated:
            _store(connection, suite, outcomes, n_rows, fingerprint)
        connection.execute("update computed.check_results set checked_time = ?", [_now()])
    if docs:
        from .data_docs import write_data_docs

        write_data_docs(docs, [(suite, outcomes) for suite, outcomes, *_ in validated])


def _validate(suite: Suite, rows: Rows) -> list[Outcome]:
    was_collecting = gc.isenabled()
    gc.disable()  # the collector takes a fifth of the time of this import, and finds nothing
    try:
        from .validation import validate
    finally:
        if was_collecting:
            gc.enable()
    return validate(suite, rows)


def _fingerprint(suite: Suite, rows: Rows) -> str:
    return hashlib.sha256(repr((VERSION, suite.expectations, rows.columns, rows.digest)).encode()).hexdigest()


def _store(
    connection: DuckDBPyConnection, suite: Suite, outcomes: list[Outcome], n_rows: int, fingerprint: str
) -> None:
    rows = [
        {
            "suite": suite.name,
            "position": position,
            "expectation": outcome.expectation.type,
            "subject": ", ".join(outcome.expectation.columns) or None,
            "arguments": json.dumps(outcome.expectation.arguments, ensure_ascii=False, default=str),
            "severity": outcome.expectation.severity,
            "passed": outcome.passed,
            "n_rows": n_rows,
            "n_unexpected": outcome.n_unexpected,
            "detail": outcome.detail,
            "checked_time": _now(),
            "fingerprint": fingerprint,
        }
        for position, outcome in enumerate(outcomes)
    ]
    connection.execute("insert into computed.check_results by name select unnest(?, max_depth := 2)", [rows])


def _now() -> datetime:
    return datetime.now(UTC).replace(tzinfo=None)
