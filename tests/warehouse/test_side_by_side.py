import re
import threading
import time
from concurrent.futures import Future
from contextlib import contextmanager
from dataclasses import replace
from functools import cache

import duckdb
import pytest
import small_network
from hypothesis import given
from hypothesis import strategies as st
from warehouses import TwoInThisProcess, assert_same_rows, build, query, read_results

from jiban.etl.load import load
from jiban.warehouse import batches, steps
from jiban.warehouse.database import writing_to
from jiban.warehouse.errors import JibanError
from jiban.warehouse.models import read_models
from jiban.warehouse.side_by_side import Job, side_by_side
from jiban.warehouse.udfs.tasks import task_sizes
from jiban.warehouse.workers import LocalWorkers, Workers

STEPS = {step.name: step for step in steps.read_steps()}


@cache
def named_in(sql):
    """Every word of the SQL, and of the views and macros that it names. A step's fingerprints are named in quotes."""
    words, models = set(re.findall(r"'\w+'|[\w.]+", re.sub(r"--.*", "", sql))), read_models()
    read = re.findall(r"(?:from|join|,)\s+([\w.]+)(?![\w.]*\s+as\s+\()|(\w+)\(", re.sub(r"--.*", "", sql))
    sources = {name for pair in read for name in pair} & models.keys()
    return words.union(*(named_in(models[name].text) for name in sources if models[name].text != sql))


def awaited(step):
    return set(step.after).union(*(awaited(STEPS[name]) for name in step.after))


@pytest.mark.parametrize(
    "step", [step for step in STEPS.values() if step.after is not None], ids=lambda step: step.name
)
def test_a_step_waits_for_every_earlier_one_that_it_reads(step):
    words = named_in("".join(path.read_text() for path in step.folder.rglob("*.sql")))
    earlier = [other for other in list(STEPS.values())[: list(STEPS).index(step.name)] if other.after is not None]
    read = {other.name for other in earlier if words & {*other.tables, f"'{other.name}'"}}
    assert read <= awaited(step) <= {other.name for other in earlier}
    later = list(STEPS.values())[list(STEPS).index(step.name) + 1 :]
    in_passing = {"orientations"} if step.name == "resonances" else set()  # it uses no column of theirs
    assert {other.name for other in later if words & set(other.tables)} == in_passing


def test_a_step_that_works_ahead_writes_nothing_but_temporary_tables_before_its_transaction():
    [first] = [step.statements()[0] for step in STEPS.values() if step.uses_workers]
    assert not batches._CONDITION.search(first)
    for statement in duckdb.extract_statements(first):
        assert re.sub(r"--.*", "", statement.query).strip().startswith(("set variable", "create or replace temp table"))


@pytest.fixture
def small_batches(monkeypatch):
    monkeypatch.setattr(steps, "read_steps", lambda: [replace(step, batch_size=3) for step in STEPS.values()])


@pytest.mark.usefixtures("small_batches")
def test_steps_side_by_side_give_the_results_of_one_after_another(small_folder, tmp_path):
    database, told = tmp_path / "a.duckdb", []

    @contextmanager
    def progress(label, total):
        amounts = []
        yield amounts.append
        told.append((label, total == sum(amounts), threading.current_thread()))

    build(database, settings=small_network.SETTINGS)
    with writing_to(database) as connection, LocalWorkers(2, may_fork=False) as workers:
        workers.prepare()
        load(connection, [small_folder / "downloads"])
        computed = steps.analyze(connection, workers, progress)
    assert_same_rows(read_results(database), read_results(small_folder / "jiban.duckdb"))
    labels = [STEPS[name].label for name, count in computed.items() if count]
    assert list(dict.fromkeys(told)) == [(label, True, threading.current_thread()) for label in labels]
    stored = "select last_sample_id from computed.picks join computed.records using (record_id) order by picks.rowid"
    rows = query(database, stored)
    assert all(
        abs(place - sorted(rows).index(row)) < 6 for place, row in enumerate(rows)
    )  # only a batch's own may swap


def test_steps_that_do_not_fit_in_memory_together_go_on_alone(small_folder, tmp_path, monkeypatch):
    store, refused = batches._store, []

    def store_unless_beside_others(connection, step, *arguments):
        if step.name == "kappa" and threading.current_thread() is not threading.main_thread():
            refused.append(step.name)
            raise duckdb.OutOfMemoryException
        return store(connection, step, *arguments)

    monkeypatch.setattr(batches, "_store", store_unless_beside_others)
    database = tmp_path / "a.duckdb"
    computed = build(database, small_folder / "downloads", settings=small_network.SETTINGS, workers=TwoInThisProcess())
    assert_same_rows(read_results(database), read_results(small_folder / "jiban.duckdb"))
    assert refused == ["kappa"]
    assert [(computed["measures"],)] == [(computed["kappa"],)] == query(database, "select count(*) from records")


def test_jobs_overlap_unless_one_waits_for_another():
    both, order = threading.Barrier(2, timeout=30), []

    def meet(cursor):
        both.wait()
        order.append("met")
        yield cursor.execute("select 0").fetchall()[0][0]

    def last(cursor):
        order.append("last")
        yield from (1, 2)

    with side_by_side(duckdb.connect(), [Job(meet), Job(meet), Job(last, [0, 1])], 3, Workers()) as news:
        assert [list(each) for each in news] == [[0], [0], [1, 2]]
    assert order == ["met", "met", "last"]


def test_an_error_stops_a_query_a_wait_for_workers_and_the_jobs_to_come():
    under_way, reached = threading.Barrier(3, timeout=30), []

    def count_for_ever(cursor):
        under_way.wait()
        yield cursor.execute("select sum(hash(i)) from range(1_000_000_000_000) as numbers (i)").fetchall()

    def wait_for_ever(cursor):
        under_way.wait()
        yield list(workers.map(time.sleep, [10_000]))

    def fail(cursor):
        under_way.wait()
        yield 1 / 0

    def come_later(cursor):
        yield reached.append(True)

    jobs = [Job(count_for_ever), Job(wait_for_ever), Job(fail), Job(come_later, [2])]
    with (
        LocalWorkers(1, may_fork=False) as workers,
        pytest.raises(ZeroDivisionError),
        side_by_side(duckdb.connect(), jobs, 3, workers) as news,
    ):
        next(news[0])
    assert not reached


def test_a_step_that_is_abandoned_does_not_hide_the_error_of_another(small_database, monkeypatch):
    is_waiting, store = threading.Event(), batches._store

    class NeverDone(LocalWorkers):
        are_under_way = True

        def _submit(self, function, item):
            is_waiting.set()
            return Future()

    def fill_the_disk(connection, step, *arguments):
        if step.name == "findings" and is_waiting.wait(30):
            raise duckdb.IOException("no space left")
        return store(connection, step, *arguments)

    monkeypatch.setattr(batches, "_store", fill_the_disk)
    with pytest.raises(JibanError, match="is the disk full"), writing_to(small_database) as connection:
        connection.execute("delete from computed.fingerprints where step in ('findings', 'ratios')")
        steps.analyze(connection, NeverDone(2))


@given(st.integers(1, 2048), st.integers(1, 1024), st.integers(2, 64))
def test_tasks_cover_the_rows_and_share_them_evenly(n_rows, usual_rows, n_workers):
    sizes, loads = task_sizes(n_rows, usual_rows, n_workers), [0] * n_workers
    for size in sizes:
        loads[loads.index(min(loads))] += size
    assert sum(sizes) == n_rows
    assert 1 <= sizes[-1] <= usual_rows
    assert max(loads) <= -(-n_rows // n_workers)
