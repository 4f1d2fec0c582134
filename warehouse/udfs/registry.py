"""Registering the UDFs on a connection. They fill tables; views never call them, so other clients can read those."""

import pickle
from collections.abc import Callable, Generator
from contextlib import closing, suppress
from functools import cache, partial
from inspect import Parameter, Signature
from itertools import accumulate
from threading import Lock

import duckdb
import pyarrow as pa
from duckdb import DuckDBPyConnection
from duckdb.func import FunctionNullHandling, PythonUDFType

from ..queries import database_path
from ..settings.kinds import Settings
from ..settings.store import read_settings
from ..workers import AbandonedError, Workers
from .columns import from_buffer, to_buffer
from .tasks import Call, apply_to_buffer, task_sizes
from .udf import Udf
from .udf import all_udfs as all_udfs  # released under this name too

# Parsing the types is most of the time that registering takes.
_parsed = cache(duckdb.sqltype)
_RESULT_TYPES: dict[str, pa.DataType] = {}


def register_udfs(
    connection: DuckDBPyConnection,
    workers: Workers | None = None,
    on_failure: Callable[[BaseException], None] = lambda error: None,
) -> None:
    """Register every UDF, or renew it, with the settings now in force."""
    database, settings = database_path(connection), read_settings(connection)
    declared = list(all_udfs())
    if nulls := [f"null::{udf.returns} as {udf.name}" for udf in declared if udf.name not in _RESULT_TYPES]:
        schema = connection.sql(f"select {', '.join(nulls)} limit 0").to_arrow_table().schema
        _RESULT_TYPES.update(zip(schema.names, schema.types, strict=True))
    for udf in declared:
        function = _FUNCTIONS.setdefault((database, udf.name), _ColumnFunction(udf))
        function.settings, function.workers, function.on_failure = settings, workers or Workers(), on_failure
        function.result_type = _RESULT_TYPES[udf.name]
        with suppress(duckdb.CatalogException, duckdb.NotImplementedException):  # it is there already
            connection.create_function(
                udf.name,
                function,
                [_parsed(parameter) for parameter in udf.parameters],
                _parsed(udf.returns),
                type=PythonUDFType.ARROW,
                null_handling=FunctionNullHandling.SPECIAL,
                side_effects=True,  # or the optimiser may call it once for each field of the result
            )


class _ColumnFunction:
    """A UDF as DuckDB calls it: on a batch of rows, given as Arrow columns."""

    settings: Settings
    workers: Workers
    on_failure: Callable[[BaseException], None]
    result_type: pa.DataType

    def __init__(self, udf: Udf) -> None:
        self._udf, self._handing_out = udf, Lock()
        # DuckDB counts the parameters.
        self._names = [f"column_{index}" for index in range(len(udf.parameters))]
        self.__signature__ = Signature([Parameter(name, Parameter.POSITIONAL_ONLY) for name in self._names])

    def __call__(self, *columns: pa.ChunkedArray) -> pa.Array:
        try:
            return self._apply(pa.Table.from_arrays(columns, self._names))
        except BaseException as error:
            if not isinstance(error, AbandonedError):
                self.on_failure(error)
            raise

    def _apply(self, arguments: pa.Table) -> pa.Array:
        """Workers get slices of the columns and return columns, so that this process touches no single value."""
        call = Call(self._udf.function, self.settings, self.result_type)
        n_rows, usual_rows = arguments.num_rows, self._udf.rows_per_task
        if not n_rows or usual_rows is None or not self.workers.are_worth(n_rows / usual_rows):
            return call.apply(arguments)
        with closing(self._tasks(arguments, task_sizes(n_rows, usual_rows, self.workers.count))) as tasks:
            results = self.workers.map(partial(apply_to_buffer, pickle.dumps(call)), tasks)
            return pa.concat_arrays([from_buffer(result).column(0).chunk(0) for result in results])

    def _tasks(self, arguments: pa.Table, sizes: list[int]) -> Generator[pa.Buffer]:
        """Calls hand theirs out in turn, so that one batch is done, and can be stored, while the next is computed."""
        with self._handing_out:
            for size, end in zip(sizes, accumulate(sizes), strict=True):
                yield to_buffer(arguments.slice(end - size, size))


# By database and name, for the life of the process: all connections to a file share the function that the first
# registered, and DuckDB crashes if that connection closes and the function is freed.
_FUNCTIONS: dict[tuple[str, str], _ColumnFunction] = {}
