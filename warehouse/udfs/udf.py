"""How a Python function is declared to SQL."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from importlib import import_module
from pkgutil import iter_modules
from typing import Any

from .. import udfs
from ..settings.kinds import Settings

Row = dict[str, Any]


@dataclass(frozen=True)
class Udf:
    """`function(settings, *arguments)` computes one row and is called in SQL by its own name.

    Lists of floats arrive as NumPy arrays with NaN for NULL, structs as dicts; NaN goes back as NULL.
    Unnest a struct result in a later SELECT: DuckDB runs `unnest(function(...))` once for each field.
    """

    function: Callable[..., Any]
    parameters: list[str]
    returns: str
    rows_per_task: int | None = None  # about a tenth of a second's work; without it, the function never goes to workers

    @property
    def name(self) -> str:
        return self.function.__name__


def all_udfs() -> Iterator[Udf]:
    """The `UDFS` of every module in this package."""
    for module in iter_modules(udfs.__path__):
        if module.name != "registry":  # it has none, and workers need no DuckDB
            yield from getattr(import_module(f"{udfs.__name__}.{module.name}"), "UDFS", [])


def struct(**fields: str) -> str:
    return "struct(" + ", ".join(f'"{name}" {sql_type}' for name, sql_type in fields.items()) + ")"


def doubles(*names: str) -> dict[str, str]:
    return dict.fromkeys(names, "double")


def apply_to_rows(function: Callable[..., Any], settings: Settings, rows: list[tuple[Any, ...]]) -> list[Any]:
    return [function(settings, *row) for row in rows]
