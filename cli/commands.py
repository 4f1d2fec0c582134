"""The commands, gathered. Each imports what it needs when it runs, which keeps `--help` and `sql` quick."""

import typer

from ..warehouse.version import VERSION
from . import checking, downloading, exporting, predicting, querying, reporting, reviewing, running, serving, simulating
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
