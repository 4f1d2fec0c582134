import os
import random
import resource
import shutil
import signal
import subprocess
import sys
import time
from pathlib import Path

import psutil
import pyarrow as pa
import pytest
import small_network
from warehouses import assert_same_rows, build, jiban, query, read_results

from jiban.cli.interrupting import quiet_on_ctrl_c
from jiban.warehouse.database import open_database, past_the_log, writing_to
from jiban.warehouse.queries import transaction

HALF_RECORDS = """
    select station, start_time from loaded.channels group by all having count(*) != if(station like 'SIMH%', 6, 3)
    union all select station, start_time from loaded.channels anti join loaded.samples using (samples_hash)
    union all select record_id, null from computed.picks anti join computed.spectra using (record_id)
"""


@pytest.mark.parametrize("n_moments", [6, pytest.param(20, marks=pytest.mark.thorough)])
def test_a_run_killed_at_any_moment_resumes_to_the_same_results(small_folder, tmp_path, n_moments):
    downloads, here = small_folder / "downloads", Path(__file__).parent
    search_path = os.pathsep.join([str(here.parent), *sys.path])
    command = [sys.executable, here / "killed_runs.py", downloads, tmp_path, str(n_moments)]
    subprocess.run(command, env=os.environ | {"PYTHONPATH": search_path}, check=True)

    expected, work_left = read_results(small_folder / "jiban.duckdb"), set()
    for moment in range(n_moments):
        database = tmp_path / f"{moment}.duckdb"
        if database.exists():
            assert query(database, HALF_RECORDS) == []
        work_left.add(sum(build(database, downloads, settings=small_network.SETTINGS).values()))
        assert_same_rows(read_results(database), expected)
    assert len(work_left) > 1


def start_measuring(demo_folder, database):
    """A run of some of the demo on two workers, at the moment when they are measuring."""
    folders = sorted((demo_folder / "downloads").glob("2*"))[:10]
    command = [sys.executable, "-m", "jiban.cli", "run", *folders, "--db", database, "--workers", "2", "--no-check"]
    process = subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True, process_group=0)
    assert any(line.startswith("Measuring") for line in process.stderr)
    workers = [child for child in psutil.Process(process.pid).children(recursive=True) if not child.children()]
    return process, [worker for worker in workers if "resource_tracker" not in " ".join(worker.cmdline())]


def is_finished(database):
    return query(database, "select count(*) from record_kappa where sensor = 'surface' and kappa_s > 0") == [(120,)]


def test_a_dead_worker_is_replaced(demo_folder, tmp_path):
    process, workers = start_measuring(demo_folder, tmp_path / "a.duckdb")
    workers[0].kill()
    process.communicate()
    assert process.returncode == 0
    assert is_finished(tmp_path / "a.duckdb")


@pytest.mark.parametrize("stop", ["ctrl-c", "kill -9"])
def test_a_stopped_run_leaves_no_worker_and_the_next_finishes(demo_folder, tmp_path, stop):
    process, workers = start_measuring(demo_folder, tmp_path / "a.duckdb")
    time.sleep(0.1)
    if stop == "ctrl-c":
        os.killpg(process.pid, signal.SIGINT)
        _, errors = process.communicate()
        assert (process.returncode, "Traceback" in errors, "Interrupted" in errors) == (130, False, True)
    else:
        process.kill()
        process.communicate()
    psutil.wait_procs(workers, timeout=5)
    assert [worker for worker in workers if worker.is_running() and worker.status() != psutil.STATUS_ZOMBIE] == []
    build(tmp_path / "a.duckdb")
    assert is_finished(tmp_path / "a.duckdb")


def test_ctrl_c_on_a_first_run_stops_the_compiling_too(small_folder, tmp_path):
    command = [sys.executable, "-m", "jiban.cli", "load", small_folder / "downloads", "--workers", "2"]
    environment = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path)}
    process = psutil.Popen(command, cwd=tmp_path, env=environment, stderr=subprocess.PIPE, text=True, process_group=0)
    while process.poll() is None and not any(tmp_path.rglob("*.nbi")):
        time.sleep(0.05)
    os.killpg(process.pid, signal.SIGINT)
    _, errors = process.communicate()  # which waits for all that share the pipe
    assert (process.returncode, "Traceback" in errors) == (130, False)
    assert not any(tmp_path.rglob("rotd.*.nbi"))


@pytest.mark.parametrize("room_bytes", [100_000, 2_500_000])
def test_a_full_disk_gives_a_plain_message_and_loses_nothing(small_folder, tmp_path, room_bytes):
    def fill_up():
        resource.setrlimit(resource.RLIMIT_FSIZE, (room_bytes, room_bytes))

    database, downloads = tmp_path / "a.duckdb", small_folder / "downloads"
    result = jiban("run", downloads, "--db", database, "--no-check", "--workers", 1, preexec_fn=fill_up)
    assert (result.returncode, "Traceback" in result.stderr) == (1, False)
    assert "is the disk full?" in result.stderr
    build(database, downloads, settings=small_network.SETTINGS)
    assert_same_rows(read_results(database), read_results(small_folder / "jiban.duckdb"))


@pytest.mark.parametrize(("n_channels", "is_logged"), [(50, True), (100, False)])
def test_many_samples_reach_the_file_without_the_log_and_outlast_a_kill(tmp_path, n_channels, is_logged):
    packed = [random.Random(seed).randbytes(100_000) for seed in range(n_channels)]
    samples = pa.table({"sample_id": range(n_channels), "samples_hash": map(str, range(n_channels)), "packed": packed})
    settings = "select name, value from duckdb_settings() where name like '%checkpoint%' order by 1"
    (live := tmp_path / "live").mkdir()
    with writing_to(live / "a.duckdb", create=True) as connection:
        before = connection.execute(settings).fetchall()
        with past_the_log(connection, samples), transaction(connection):
            connection.register("incoming", samples).execute("insert into loaded.samples from incoming")
        assert connection.execute(settings).fetchall() == before
        killed = shutil.copytree(live, tmp_path / "killed")
    assert (sum(log.stat().st_size for log in killed.glob("*.wal")) > 100_000) == is_logged
    assert query(killed / "a.duckdb", "select list(packed order by sample_id) from loaded.samples") == [(packed,)]


def test_a_users_own_connection_keeps_its_settings(empty_warehouse):
    empty_warehouse.execute("set checkpoint_threshold = '1GiB'")
    with past_the_log(empty_warehouse, pa.table({"packed": [bytes(10_000_000)]})):
        assert empty_warehouse.execute("select current_setting('checkpoint_threshold')").fetchall() == [("1.0 GiB",)]


def test_a_locked_database_names_its_holder(small_database):
    with open_database(small_database, read_only=True):
        result = jiban("analyze", "--db", small_database)
    assert result.returncode == 1
    assert f"(PID {os.getpid()})" in result.stderr
    assert "Traceback" not in result.stderr


@pytest.mark.parametrize("trap", ["random.py", "long TMPDIR"])
def test_workers_start_wherever_the_command_is_run(small_folder, tmp_path, trap):
    environment = dict(os.environ)
    if trap == "random.py":
        (tmp_path / trap).write_text("raise SystemExit('the wrong module')")
    else:
        (temporary := tmp_path / ("x" * 110)).mkdir()
        environment["TMPDIR"] = str(temporary)
    earthquake = min((small_folder / "downloads").glob("2*"))
    command = [sys.executable, "-P", "-m", "jiban.cli", "run", earthquake, "--workers", "2", "--no-check"]
    result = subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True, text=True, check=False)
    assert (result.returncode, result.stderr) == (0, "")


def test_a_ctrl_c_that_python_drops_comes_again():
    class Finalized:
        def __del__(self):
            signal.raise_signal(signal.SIGINT)
            time.sleep(0.01)

    handler = signal.getsignal(signal.SIGINT)
    try:
        with pytest.raises(SystemExit, match="130"), quiet_on_ctrl_c():
            Finalized()
            for _ in range(1000):
                time.sleep(0.01)
    finally:
        signal.signal(signal.SIGINT, handler)
