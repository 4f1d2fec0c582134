"""Validating a suite's rows with Great Expectations. This module takes seconds to import."""

from collections.abc import Iterator
from difflib import get_close_matches
from functools import cache
from typing import Any

import great_expectations as gx
import polars as pl
from great_expectations.data_context.types import base as configuration
from great_expectations.expectations import expectation as kinds
from great_expectations.expectations import registry

from ..errors import UsageError
from .frames import ALL_FINITE, Rows
from .outcome import Outcome
from .sent import SentRows
from .suites import Expectation, Suite

_EXAMPLES = 3
_ROW_BY_ROW = (kinds.ColumnMapExpectation, kinds.ColumnPairMapExpectation, kinds.MulticolumnMapExpectation)
_UNIQUENESS = ("expect_column_values_to_be_unique", "expect_compound_columns_to_be_unique")
_AGAINST_OTHER_ROWS = ("increasing", "decreasing", "z_scores", "outliers")


def new_context(**options: Any) -> Any:
    """A context that lives in memory, sends no statistics and draws no progress bars."""
    project = configuration.DataContextConfig(
        store_backend_defaults=configuration.InMemoryStoreBackendDefaults(),
        analytics_enabled=False,
        progress_bars=configuration.ProgressBarsConfig(globally=False),
        **options,
    )
    return gx.get_context(project_config=project, mode="ephemeral")


def validate(suite: Suite, rows: Rows | SentRows) -> list[Outcome]:
    _check_columns(suite, rows)
    outcomes = [Outcome(expectation) for expectation in suite.expectations]
    for frame, group in _frames(suite, rows, outcomes):
        built = [build(suite, outcome.expectation, position) for position, outcome in enumerate(group)]
        batch = _batch_definition().get_batch({"dataframe": frame.to_pandas()})
        validation = batch.validate(
            gx.ExpectationSuite(suite.name, built),
            result_format={"result_format": "SUMMARY", "partial_unexpected_count": _EXAMPLES},
        )
        for result in validation.results:
            _add(suite, group[result.expectation_config.meta["position"]], result, frame)
    return outcomes


def build(suite: Suite, expectation: Expectation, position: int) -> Any:
    """Great Expectations' own object. It returns results in another order, so each carries its position."""
    severity = "critical" if expectation.severity == "error" else expectation.severity
    try:
        return _kind(suite, expectation)(**expectation.arguments, severity=severity, meta={"position": position})
    except (ValueError, TypeError, gx.exceptions.GreatExpectationsError) as error:
        raise UsageError(f"{suite.path}: {expectation.type}: {' '.join(str(error).split())}") from error


@cache
def _batch_definition() -> Any:
    asset = new_context().data_sources.add_pandas("jiban").add_dataframe_asset("rows")
    return asset.add_batch_definition_whole_dataframe("batch")


def _kind(suite: Suite, expectation: Expectation) -> Any:
    known = registry.list_registered_expectation_implementations()
    if expectation.type not in known:
        [nearest] = get_close_matches(expectation.type, known, n=1, cutoff=0)
        raise UsageError(f"{suite.path}: there is no expectation {expectation.type}; the nearest is {nearest}")
    return registry.get_expectation_impl(expectation.type)


def _check_columns(suite: Suite, rows: Rows | SentRows) -> None:
    for position, expectation in enumerate(suite.expectations):
        build(suite, expectation, position)
        if expectation.type.startswith("expect_table") or expectation.type == "expect_column_to_exist":
            continue
        for column in expectation.columns:
            if column not in [*rows.columns, ALL_FINITE]:
                [nearest] = get_close_matches(str(column), rows.columns, n=1, cutoff=0)
                raise UsageError(f"{suite.path}: there is no column {column}; the nearest is {nearest}")


def _frames(
    suite: Suite, rows: Rows | SentRows, outcomes: list[Outcome]
) -> Iterator[tuple[pl.DataFrame, list[Outcome]]]:
    """Each frame, with the outcomes to add it to. Only what is about all rows together gets them all at once."""
    batched = []
    for outcome in outcomes:
        expectation = outcome.expectation
        if expectation.type.startswith(("expect_table_column", "expect_column_to_exist")):
            yield rows.heading(), [outcome]
        elif rows.n_batches == 1 or _adds_up(suite, expectation):
            batched.append(outcome)
        else:
            yield rows.whole([] if "row_condition" in expectation.arguments else expectation.columns), [outcome]
    if batched:
        yield from ((frame, batched) for frame in rows.batches())


def _adds_up(suite: Suite, expectation: Expectation) -> bool:
    if expectation.type in _UNIQUENESS:
        return bool(suite.key) and suite.key[0] in expectation.columns
    looks_around = any(word in expectation.type for word in _AGAINST_OTHER_ROWS)
    return issubclass(_kind(suite, expectation), _ROW_BY_ROW) and not looks_around


def _add(suite: Suite, outcome: Outcome, result: Any, frame: pl.DataFrame) -> None:
    if failure := _failure(result.exception_info):
        raise UsageError(f"{suite.path}: {outcome.expectation.type} cannot be applied: {failure}")
    found = result.result
    outcome.all_passed &= bool(result.success)
    outcome.observed = found.get("partial_unexpected_list", found.get("observed_value"))
    if "unexpected_count" in found and "element_count" in found:
        outcome.n_missing += found.get("missing_count") or 0
        outcome.n_judged += found["element_count"] - (found.get("missing_count") or 0)
        outcome.n_unexpected = (outcome.n_unexpected or 0) + found["unexpected_count"]
        indices = (found.get("partial_unexpected_index_list") or [])[: _EXAMPLES - len(outcome.examples)]
        outcome.examples += _examples(frame[indices], suite.key, outcome.expectation.columns)


def _failure(exception_info: dict[str, Any]) -> str | None:
    """The information is given either once, or for each metric."""
    reports = [exception_info] if "raised_exception" in exception_info else exception_info.values()
    return next((report["exception_message"] for report in reports if report["raised_exception"]), None)


def _examples(frame: pl.DataFrame, key: list[str], columns: list[str]) -> list[str]:
    """Each row as its key and the values in question."""
    values = [column for column in columns if column not in key]
    return [
        " ".join([*(str(row[column]) for column in key), *(f"{column}={row[column]}" for column in values)])
        for row in frame.iter_rows(named=True)
    ]
