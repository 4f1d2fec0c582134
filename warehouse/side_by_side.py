"""Jobs on one database that run at once, each on a cursor of its own, while the caller follows them in order."""

from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor, wait
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from queue import SimpleQueue
from typing import Generic, TypeVar

import duckdb
from duckdb import DuckDBPyConnection

from .queries import cursor_of
from .workers import AbandonedError, Workers

News = TypeVar("News")


@dataclass(frozen=True)
class Job(Generic[News]):
    work: Callable[[DuckDBPyConnection], Iterator[News]]
    after: Sequence[int] = ()  # the places in the list of earlier jobs that must be done first


@contextmanager
def side_by_side(
    connection: DuckDBPyConnection, jobs: Sequence[Job[News]], n_cursors: int, workers: Workers
) -> Iterator[list[Iterator[News]]]:
    """What each job yields. The first error stops them all, and is raised by whichever is being followed.

    With one cursor, a job works only while it is followed, on `connection` itself.
    """
    if n_cursors == 1:
        yield [job.work(connection) for job in jobs]
        return
    cursors = [cursor_of(connection) for _ in range(n_cursors)]
    idle: SimpleQueue[DuckDBPyConnection] = SimpleQueue()
    for cursor in cursors:
        idle.put(cursor)
    outboxes: list[SimpleQueue[News | None]] = [SimpleQueue() for _ in jobs]  # None ends a job's news
    begun: list[Future[None]] = []
    errors: list[BaseException] = []

    def run(job: Job[News], outbox: SimpleQueue[News | None]) -> None:
        wait([begun[place] for place in job.after])
        cursor = idle.get()
        try:
            for news in () if errors else job.work(cursor):
                outbox.put(news)
                if errors:
                    break
            outbox.put(None)
        except BaseException as error:
            errors.append(error)
            for each in outboxes:
                each.put(None)
        finally:
            idle.put(cursor)

    def follow(outbox: SimpleQueue[News | None]) -> Iterator[News]:
        while (news := outbox.get()) is not None:
            yield news
        if errors:
            raise errors[0]

    threads = ThreadPoolExecutor(len(jobs))
    try:
        for job, outbox in zip(jobs, outboxes, strict=True):
            begun.append(threads.submit(run, job, outbox))
        yield [follow(outbox) for outbox in outboxes]
    finally:
        errors.append(AbandonedError())
        with workers.abandoning():
            while wait(begun, timeout=0.02).not_done:  # again and again, since a job may go on to another statement
                for cursor in cursors:
                    with suppress(duckdb.Error):
                        cursor.interrupt()
            threads.shutdown()
        for cursor in cursors:
            cursor.close()
