"""Ways for tests to make and query warehouses."""

import subprocess
import sys

import pytest

from jiban.etl.load import load
from jiban.warehouse.database import open_database, writing_to
from jiban.warehouse.settings.store import update_settings
from jiban.warehouse.steps import analyze
from jiban.warehouse.user_query import public_views
from jiban.warehouse.workers import Workers

MADE_UP_SCORE = "insert into computed.prediction_trials (record_id, ratio, station, method) values ('', '', '', '')"


class TwoInThisProcess(Workers):
    """For two workers the steps run side by side. These spare a test the start of any process."""

    count = 2


def build(database, *paths, settings=None, units=None, workers=None):
    """Load and analyze in this process, as `jiban run --no-check` does. Returns what each step computed."""
    with writing_to(database, create=True) as connection:
        update_settings(connection, settings or {})
        load(connection, paths, units)
        return analyze(connection, workers)


def jiban(*arguments, **options):
    """Run the command as a user would."""
    command = [sys.executable, "-m", "jiban.cli", *map(str, arguments)]
    return subprocess.run(command, capture_output=True, text=True, check=False, **options)


def query(database, sql, *parameters):
    with open_database(database, read_only=True) as connection:
        return connection.execute(sql, parameters).fetchall()


# These tell how a database came about, and so differ between databases that hold the same.
HISTORY_VIEWS = ("files", "holdings", "check_results")


def read_views(database):
    """The rows of every public view, sorted."""
    with open_database(database, read_only=True) as connection:
        names = [name for name in public_views(connection) if name not in HISTORY_VIEWS]
        return {name: connection.sql(f"from {name} order by all").to_arrow_table() for name in names}


def read_results(database):
    """The rows of the result tables, sorted: what the views are made from, and far quicker to read."""
    listing = (
        "select table_name from duckdb_tables() "
        "where schema_name = 'computed' and table_name not in ('record_channels', 'coded_channels')"  # by load order
    )
    with open_database(database, read_only=True) as connection:
        names = [name for (name,) in connection.execute(listing).fetchall()]
        queries = {name: f"select columns(lambda c: c != 'last_sample_id') from computed.{name}" for name in names}
        return {name: connection.sql(f"{sql} order by all").to_arrow_table() for name, sql in queries.items()}


def assert_same_rows(found, expected):
    """Equal but for the last digits, which depend on the order in which DuckDB adds."""
    assert found.keys() == expected.keys()
    for name, table in found.items():
        for column in [] if table.equals(expected[name]) else table.column_names:
            values = expected[name][column].to_pylist()
            if table[column].type == "double":
                values = [value and pytest.approx(value, rel=1e-9) for value in values]
            assert table[column].to_pylist() == values, f"{name}.{column}"
