"""The one open DuckDB instance that a service's readers and writers share."""

import os
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any, Self
from weakref import WeakSet

import duckdb
from duckdb import DuckDBPyConnection

from .. import schema
from ..database import hold
from ..errors import JibanError
from ..queries import cursor_of, fetch_value
from ..version import VERSION

# These hold for the whole instance. Commands therefore read and write files in their own process.
_CONFINEMENT = """
    set global python_enable_replacements = false;
    set global autoload_known_extensions = false;
    set global default_transaction_invalidation_policy = 'SYNTACTIC_ERRORS_DO_NOT_INVALIDATE';
    set global enable_external_access = false;
"""


def release() -> str:
    """A command and a service work together only if this is the same in both."""
    return f"{VERSION} {schema.format_version()} {schema.models_digest()}"


class Holder:
    def __init__(self, path: Path, readers_memory_mb: float) -> None:
        self.path = path.resolve()
        self.generation = 0  # rises whenever the data may have changed
        self.writers_turn = threading.Lock()
        self._root = hold(path)
        self._root.execute(_CONFINEMENT)
        self._file = self.path.stat()
        self._readers_memory_mb = readers_memory_mb
        self._root_lock = threading.Lock()
        self._cursors: WeakSet[DuckDBPyConnection] = WeakSet()
        self._functions: dict[tuple[str, ...], str] = {}
        self.limit_memory()

    def cursor(self) -> DuckDBPyConnection:
        with self._root_lock:
            self._cursors.add(cursor := cursor_of(self._root))
        return cursor

    @contextmanager
    def snapshot(self) -> Iterator[DuckDBPyConnection]:
        """A cursor that cannot write, and sees the data as they are now for as long as it is open."""
        with self.cursor() as cursor:
            yield cursor.execute("begin transaction read only")

    def shared_function(self, function: Callable[..., Any], parameters: list[Any], returns: str, **options: Any) -> str:
        """The name of the function with these types, which the first to ask gives. It lasts as long as the instance."""
        with self._root_lock:
            if (types := (*parameters, returns)) not in self._functions:
                self._root.create_function(
                    name := f"_shared_{len(self._functions)}", function, parameters, returns, **options
                )
                self._functions[types] = name
            return self._functions[types]

    def check_health(self) -> None:
        """Raises where nothing more that is written would be kept."""
        if not self.path.exists() or not os.path.samestat(self.path.stat(), self._file):
            raise JibanError(f"{self.path} was deleted, moved or replaced under `jiban serve`. Start that again.")
        try:
            with self.cursor() as cursor:
                cursor.execute("select count(*) from loaded.settings").fetchall()
        except duckdb.FatalException as error:
            raise JibanError(f"`jiban serve` can no longer use {self.path}; is the disk full? ({error})") from error

    def limit_memory(self) -> None:
        """A writer's share, which a setting gives, and the readers'."""
        with self.cursor() as cursor:
            limit_mb = fetch_value(cursor, "select setting_number('run.memory_limit_mb')") + self._readers_memory_mb
            with suppress(duckdb.OutOfMemoryException):  # more than that is in use just now
                cursor.execute(f"set memory_limit = '{limit_mb:.0f}MB'")

    def checkpoint(self) -> None:
        """Move the log into the file, unless a reader still needs the old rows. Nothing is lost either way."""
        with self.cursor() as cursor, suppress(duckdb.TransactionException):
            cursor.execute("checkpoint warehouse")

    def interrupt(self) -> None:
        """Stop every query."""
        with self._root_lock:
            for cursor in self._cursors:
                with suppress(duckdb.ConnectionException):
                    cursor.interrupt()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        """DuckDB will not close while a query runs. If one never stops, the log still has all that was committed."""
        for _ in range(50):
            self.interrupt()
            with suppress(duckdb.ResourceInUseException):
                return self._root.close()
            time.sleep(0.1)
