"""The `jiban` process. It imports the commands last, so that the workers can start meanwhile."""

import gc
import io
import os
import sys
from importlib.machinery import ModuleSpec
from typing import Any

from ..sessions import allow_forked_workers, expect_workers
from ..warehouse.allocators import reuse_in_writer
from ..warehouse.errors import JibanError, UsageError
from ..warehouse.processes import stop_fork_server
from .interrupting import quiet_on_ctrl_c


def main() -> None:
    # Typer would take a fifth of a second to tell these.
    command, *options = [argument.partition("=")[0] for argument in sys.argv[1:]] or [""]
    writes_much = command in ("run", "load", "analyze", "demo")
    is_local_run = command == "run" and not {"--help", "--scheduler", "--workers"}.intersection(options)

    _ready_process(writes_much)
    try:
        with quiet_on_ctrl_c():
            if is_local_run:
                expect_workers()
            from .commands import app

            app()
    except JibanError as error:
        print(f"Error: {error}", file=sys.stderr)
        sys.exit(2 if isinstance(error, UsageError) else 1)
    finally:
        stop_fork_server()
        gc.freeze()  # or Python spends tenths of a second collecting the libraries' objects on its way out


def _ready_process(writes_much: bool) -> None:
    """What a library must leave to the program that imports it."""
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # the matrices here are small, and BLAS threads only spin
    if writes_much:
        reuse_in_writer()
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")  # not every console can show every station's name
    gc.set_threshold(50_000)  # imports make many objects and no garbage; by default every 700 start a collection
    # The script that started this is no more than `python -m jiban.cli`. Named so, workers do not import it again.
    script = sys.modules["__main__"]
    script.__spec__ = script.__spec__ or ModuleSpec("jiban.cli.__main__", None)
    allow_forked_workers()


def __getattr__(name: str) -> Any:
    if name != "app":  # released under this name
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    from .commands import app

    return app
