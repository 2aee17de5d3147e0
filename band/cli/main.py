"""The `band` program."""

import gc
import os
import sys
import threading
import warnings
from collections.abc import Callable
from copy import copy
from typing import Annotated, Any

import typer

import band
from band.cli.command import Command, load_plugins
from band.cli.commands import designs, handover, instances, questions, studies
from band.cli.ending import exit_code
from band.problem.errors import BandError, Notice
from band.problem.user_code import failure_in_user_code

app = typer.Typer(
    help="Design wireless body area networks: where the relays go, and how the data flows.",
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"]},
)


def _add(job: str, *functions: Callable[..., None], **settings: Any) -> None:
    for command in map(Command, functions):
        app.command(command.name, rich_help_panel=job, **settings)(command)


_add("Make an instance", instances.generate, instances.import_)
_add("Make an instance", instances.fit_bands, instances.calibrate)
_add("Solve and check", designs.solve, designs.check)
_add("Ask questions", questions.front, questions.stress, questions.replay, questions.simulate)
_add("Hand over", handover.report, handover.firmware, handover.export)
_add("Run a study", studies.init)
_add("Run a study", studies.run, context_settings=studies.PASS_THROUGH)
app.command("stage", hidden=True)(studies.stage)


def _print_version(asked: bool) -> None:
    if asked:
        print(f"band {band.__version__}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool,
        typer.Option("--version", callback=_print_version, is_eager=True, help="Show the version."),
    ] = False,
) -> None:
    pass


def _show_warning(message: Warning | str, *_: Any, **__: Any) -> None:
    print(f"note: {message}", file=sys.stderr)


def _run() -> None:
    first = sys.argv[1:2]
    try:
        if first != ["run"]:  # Its arguments are Snakemake's.
            load_plugins(sys.argv[1:])
        # Typer would read the flags of every command, which takes longer than a small solve.
        program, named = copy(app), [one for one in app.registered_commands if [one.name] == first]
        program.registered_commands = named or app.registered_commands
        program(prog_name="band")
    except (BandError, MemoryError):
        raise
    except Exception as error:
        if failure := failure_in_user_code(error):
            raise failure from error
        raise


def main() -> None:
    os.environ["BAND_HIDE_PANDAS"] = "1"  # From docplex, here and in the solvers' processes.
    warnings.showwarning = _show_warning
    warnings.simplefilter("always", Notice)
    code = exit_code(_run)
    others = (thread for thread in threading.enumerate() if thread is not threading.main_thread())
    if not all(thread.daemon for thread in others):
        # A solver that ignores its time limit must not hold up the exit.
        os._exit(code)
    gc.freeze()  # Collecting what the exit frees anyway is a tenth of a small solve.
    sys.exit(code)
