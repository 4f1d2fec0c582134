"""Spreading work over this process, local processes or a Dask cluster. Workers never open the database."""

import multiprocessing
import os
import shutil
import signal
import sys
import threading
import time
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import BrokenExecutor, Executor, Future, wait
from contextlib import contextmanager, nullcontext, suppress
from functools import partial
from importlib import import_module
from itertools import islice
from operator import call
from typing import Any, Self, TypeVar

from .allocators import reuse_in_worker
from .errors import JibanError, UsageError
from .processes import start_fork_server, starting_python

Item = TypeVar("Item")
Result = TypeVar("Result")

_RESTARTS = 2
_TASKS_WORTH_A_START = 4
_starting = threading.Lock()
_ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")


class AbandonedError(Exception):
    """No failure of its own: something else has stopped the work."""


class Workers:
    """Does the work in this process. The subclasses do it elsewhere, behind the same `map`."""

    count = 1
    are_under_way = False  # started, or starting
    _is_abandoned = False

    def map(self, function: Callable[[Item], Result], items: Iterable[Item]) -> Iterator[Result]:
        """Results in the order of `items`."""
        return map(function, items)

    def are_worth(self, n_tasks: float) -> bool:
        """Whether so much work, in tasks of about a tenth of a second, is better done by them than by the caller."""
        return False

    def prepare(self) -> None:
        """Begin to start up, for work that is sure to come."""

    def pass_time(self, function: Callable[[], object]) -> None:
        """Give each something to do, and do not wait for it."""

    @contextmanager
    def abandoning(self) -> Iterator[None]:
        """Meanwhile, any thread that waits in `map` gets an AbandonedError."""
        self._is_abandoned = True
        try:
            yield
        finally:
            self._is_abandoned = False

    def close(self) -> None:
        """Nothing to release here."""

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()


class _ExecutorWorkers(Workers):
    _executor: Executor | None = None

    def are_worth(self, n_tasks: float) -> bool:
        return self.are_under_way or n_tasks > _TASKS_WORTH_A_START

    def _start(self) -> Executor:
        raise NotImplementedError

    def _submit(self, function: Callable[[Item], Result], item: Item) -> Future[Result]:
        with _starting:  # DuckDB may call a UDF from several threads
            executor = self._executor = self._executor or self._start()
            self.are_under_way = True
        return executor.submit(function, item)

    def pass_time(self, function: Callable[[], object]) -> None:
        with suppress(BrokenExecutor):  # `map` will find that too
            for _ in range(self.count):
                self._submit(call, function)

    def _close_if_broken(self) -> None:
        """Another thread may have started new ones already."""
        with _starting:
            try:
                if self._executor:
                    self._executor.submit(int, 0)
            except BrokenExecutor:
                self.close()

    def _wait_for(self, future: Future[Result]) -> Result:
        while not self._is_abandoned:
            if wait([future], timeout=0.1).done:
                return future.result()
        raise AbandonedError

    def map(self, function: Callable[[Item], Result], items: Iterable[Item]) -> Iterator[Result]:
        waiting = iter(items)
        unfinished: deque[Item] = deque()
        futures: deque[Future[Result]] = deque()
        restarts = 0
        while True:
            try:
                futures.extend(self._submit(function, item) for item in list(unfinished)[len(futures) :])
                # Far enough ahead to keep workers busy while the caller writes, and no further: results take memory.
                for item in islice(waiting, 4 * (self.count + 1) - len(unfinished)):
                    unfinished.append(item)
                    futures.append(self._submit(function, item))
                if not unfinished:
                    return
                result = self._wait_for(futures.popleft())
            except BrokenExecutor as error:
                self._close_if_broken()
                futures.clear()
                restarts += 1
                if restarts > _RESTARTS:
                    raise JibanError(
                        "Worker processes keep dying, perhaps for lack of memory. What was finished is saved; "
                        "run again, with fewer --workers."
                    ) from error
            else:
                restarts = 0
                unfinished.popleft()
                yield result


class LocalWorkers(_ExecutorWorkers):
    """Processes on this machine, started on first use and again if one dies.

    They import the modules `preload` before any work. With `may_fork` one process does that for all and forks them,
    which imports the main script too. Otherwise each starts afresh and leaves the caller's script alone.
    """

    def __init__(self, count: int, preload: Sequence[str] = (), may_fork: bool = True) -> None:
        self.count = count
        self._preload = list(preload)
        self._forks = may_fork and bool(preload) and sys.platform == "linux"  # elsewhere forking is unsafe or missing

    def prepare(self) -> None:
        self._forks = self._forks and start_fork_server(self._preload)
        if not (self._forks or self._executor):
            self._submit(int, 0)
        self.are_under_way = True

    def _start(self) -> Executor:
        from loky import ProcessPoolExecutor, process_executor
        from loky.backend import resource_tracker, utils

        if os.name == "posix" and not getattr(utils, "psutil", None) and not shutil.which("pgrep"):
            process_executor.kill_process_tree = _stop  # loky's own cannot work here, and ends in a traceback
        forks = self._forks and start_fork_server(self._preload)
        start = {"context": multiprocessing.get_context("forkserver")} if forks else {"env": _ONE_THREAD}
        with nullcontext() if forks else starting_python(resource_tracker.ensure_running):
            executor = ProcessPoolExecutor(
                self.count, initializer=_serve, initargs=(os.getpid(), self._preload), **start
            )
            executor.submit(int, 0)  # the first task starts them all
        return executor

    def close(self) -> None:
        executor: Any = self._executor
        self._executor = None
        if executor:
            executor.shutdown(kill_workers=True)


class DaskWorkers(_ExecutorWorkers):
    """A cluster that the user has started. Its scheduler repeats the work of a lost worker."""

    def __init__(self, address: str) -> None:
        try:
            from distributed import Client
        except ImportError as error:
            raise UsageError('--scheduler needs Dask: in the jiban folder, run `pip install ".[dask]"`.') from error
        try:
            self._client = Client(address, timeout=10, set_as_default=False)
        except (OSError, ValueError) as error:
            raise JibanError(f"No Dask scheduler answers at {address}. Start one with `dask scheduler`.") from error
        self.are_under_way = True
        self.count = sum(self._client.nthreads().values())
        if not self.count:
            self.close()
            raise JibanError(f"The scheduler at {address} has no workers. Start some with `dask worker {address}`.")

    def _start(self) -> Executor:
        return self._client.get_executor(pure=False)

    def _submit(self, function: Callable[[Item], Result], item: Item) -> Future[Result]:
        return super()._submit(partial(_on_dask_worker, function), item)

    def close(self) -> None:
        self._client.close()


def local_workers(count: int | None = None, preload: Sequence[str] = (), may_fork: bool = True) -> Workers:
    """`count` workers on this machine, by default one for each core that this process may use."""
    if count is None:
        from loky import cpu_count

        count = cpu_count()
    return LocalWorkers(count, preload, may_fork) if count > 1 else Workers()


def _on_dask_worker(function: Callable[[Item], Result], item: Item) -> Result:
    reuse_in_worker()
    return function(item)


def _stop(worker: multiprocessing.Process) -> None:
    """Our workers have no children to look for."""
    worker.terminate()
    worker.join()


def _serve(parent_pid: int, preload: list[str]) -> None:
    """Leave Ctrl-C to the parent, and do not outlive it."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)

    def watch() -> None:
        parent = multiprocessing.parent_process()
        if parent and parent.sentinel is not None:  # forked, and so not the run's own child
            parent.join()
        while os.getppid() == parent_pid:
            time.sleep(0.5)
        os._exit(1)

    if os.name == "posix":
        threading.Thread(target=watch, daemon=True).start()
    reuse_in_worker()
    for module in preload:
        import_module(module)
