"""Warehouses that several test files share. Each is built once, and must not be written to."""

import gc
import os
import shutil
from pathlib import Path

import duckdb
import pytest
import small_network
from filelock import FileLock
from outside_data import real_records
from threadpoolctl import threadpool_limits
from warehouses import build

from jiban import simulator
from jiban.warehouse.database import open_database

gc.set_threshold(50_000, 20, 20)  # the libraries leave millions of objects, which each full collection walks
threadpool_limits(1, "blas")  # as in the command and its workers; more threads add in another order

LONGEST = ("test_docs", "test_faults", "test_sharing", "test_papers", "test_incremental", "test_schema")


def pytest_collection_modifyitems(items):
    """The longest files go first, so that parallel workers end together."""
    items.sort(key=lambda item: item.path.stem not in LONGEST)


@pytest.fixture(scope="session", autouse=True)
def own_cache(tmp_path_factory):
    """Tests leave the user's cache alone, and wait for a lock only where they say so."""
    os.environ["JIBAN_LOCK_WAIT_S"] = "0"
    os.environ["XDG_CACHE_HOME"] = str(tmp_path_factory.mktemp("cache"))


@pytest.fixture(scope="session", autouse=True)
def no_way_to_nied():
    """An empty address is refused, so a fetch in a test reaches the stand-in of `tests/downloads` or nothing."""
    os.environ["JIBAN_NIED_URL"] = ""


@pytest.fixture(scope="session")
def built_once(tmp_path_factory):
    """`built_once(name, make)` gives a folder that `make(folder)` has filled, also across parallel test workers."""
    root = tmp_path_factory.getbasetemp()
    root = root.parent if os.environ.get("PYTEST_XDIST_WORKER") else root

    def folder_of(name, make):
        folder = root / name
        with FileLock(root / f"{name}.lock"):
            if not (root / f"{name}.done").exists():
                shutil.rmtree(folder, ignore_errors=True)
                folder.mkdir()
                make(folder)
                (root / f"{name}.done").touch()
        return folder

    return folder_of


@pytest.fixture(scope="session")
def real_warehouse(built_once):
    """`real_warehouse(*sets)` gives a read-only connection to those real sets, with the reference values' settings."""

    def connection_to(*names):
        paths = [real_records(name) for name in names]
        settings = {"kappa.f1_hz": 10, "dnl.weak_pga_gal": [5, 60]}
        name = "real-" + "-".join(names).replace("/", "-")
        folder = built_once(name, lambda folder: build(folder / "jiban.duckdb", *paths, settings=settings, units="g"))
        return open_database(folder / "jiban.duckdb", read_only=True)

    return connection_to


@pytest.fixture
def empty_warehouse(built_once, tmp_path):
    """A warehouse of this test's own, for filling tables by hand."""
    folder = built_once("empty", lambda folder: open_database(folder / "jiban.duckdb", create=True).close())
    with duckdb.connect(shutil.copy(folder / "jiban.duckdb", tmp_path / "empty.duckdb")) as connection:
        yield connection


@pytest.fixture(scope="session")
def demo_folder(built_once):
    """The demo network, analyzed: `downloads/`, `truth/` and `jiban.duckdb`. Copy the database to change it."""

    def make(folder):
        build(folder / "jiban.duckdb", simulator.write_network(simulator.demo(), folder).downloads)

    return built_once("demo", make)


@pytest.fixture
def demo_warehouse(demo_folder):
    with open_database(demo_folder / "jiban.duckdb", read_only=True) as connection:
        yield connection


@pytest.fixture(scope="session")
def small_folder(built_once):
    """`small_network`, analyzed: `downloads/` and `jiban.duckdb`."""

    def make(folder):
        downloads = simulator.write_network(small_network.scenario(), folder).downloads
        build(folder / "jiban.duckdb", downloads, settings=small_network.SETTINGS)

    return built_once("small", make)


@pytest.fixture
def small_database(small_folder, tmp_path):
    """A copy of that database, for this test to change."""
    return Path(shutil.copy(small_folder / "jiban.duckdb", tmp_path))
