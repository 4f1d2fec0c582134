"""The `jiban` command. Commands import what they need when they run, which keeps `--help` and `sql` quick."""

import gc
import io
import os
import sys
from contextlib import nullcontext
from importlib.machinery import ModuleSpec

import typer

from ..sessions import allow_forked_workers, expecting_workers
from ..warehouse.allocators import reuse_in_writer
from ..warehouse.errors import JibanError, UsageError
from ..warehouse.version import VERSION
from . import checking, downloading, exporting, predicting, querying, reporting, reviewing, running, serving, simulating
from .interrupting import quiet_on_ctrl_c
from .terminal import printing_messages

app = typer.Typer(
    name="jiban",
    help="K-NET and KiK-net strong-motion records in DuckDB. Start with `jiban demo`, or `jiban run FOLDER`.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)
for commands in (
    downloading,
    running,
    serving,
    querying,
    checking,
    reviewing,
    exporting,
    reporting,
    predicting,
    simulating,
):
    app.add_typer(commands.app)


def _show_version(asked: bool) -> None:
    if asked:
        print(f"jiban {VERSION}")
        raise typer.Exit


@app.callback()
def _options(
    context: typer.Context,
    version: bool = typer.Option(False, "--version", callback=_show_version, is_eager=True, help="Show the version."),
) -> None:
    """Options that come before the command."""
    context.with_resource(printing_messages())


def _is_local_run(arguments: list[str]) -> bool:
    """Typer would take a fifth of a second to tell."""
    options = {argument.partition("=")[0] for argument in arguments}
    return arguments[:1] == ["run"] and not options & {"--help", "--scheduler", "--workers"}


def main() -> None:
    # The matrices here are small, and BLAS threads only spin.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    if sys.argv[1:2] in (["run"], ["load"], ["analyze"], ["demo"]):
        reuse_in_writer()
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")  # not every console can show every station's name
    gc.set_threshold(50_000)  # imports make many objects and no garbage; by default every 700 start a collection
    # The script that started this is no more than `python -m jiban.cli`. Named so, workers do not import it again.
    script = sys.modules["__main__"]
    script.__spec__ = script.__spec__ or ModuleSpec("jiban.cli.__main__", None)
    allow_forked_workers()
    try:
        with quiet_on_ctrl_c(), expecting_workers() if _is_local_run(sys.argv[1:]) else nullcontext():
            app()
    except JibanError as error:
        print(f"Error: {error}", file=sys.stderr)
        sys.exit(2 if isinstance(error, UsageError) else 1)
    finally:
        gc.freeze()  # or Python spends tenths of a second collecting the libraries' objects on its way out
