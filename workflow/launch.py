"""`band run`: Snakemake's command line, checked once Snakemake's own parser has read it.

The first two arguments name the bundled profile and the kind of log. It is here as the library
never imports Snakemake.
"""

import io
import logging
import os
import runpy
import signal
import sys
import tempfile
from argparse import ArgumentParser, Namespace
from contextlib import redirect_stderr
from importlib import import_module
from pathlib import Path

from platformdirs import user_cache_path
from snakemake import cli
from snakemake.api import SnakemakeApi
from snakemake.settings.types import ConfigSettings

from band.cli.ending import exit_code
from band.cli.interrupts import interrupt
from band.problem.errors import BandError, InputError
from band.problem.yaml_file import read_yaml
from band.study.config_file import read_overlay
from band.study.launch import LOOKING, require_room, require_study
from band.study.layout import HOME, STATE
from band.study.overrides import pack

# With these Snakemake keeps house, or the user is tuning its own log, so it speaks for itself.
_ITS_OWN_OUTPUT = (
    *LOOKING,
    *("dryrun", "touch", "unlock", "cleanup_metadata", "cleanup_shadow", "edit_notebook"),
    *("delete_all_output", "delete_temp_output", "container_cleanup_images", "draft_notebook"),
    *("conda_cleanup_envs", "conda_create_envs_only", "immediate_submit"),
    *("logger", "verbose", "printshellcmds", "debug_dag", "debug"),
)


def main(profile: str, log: str, *given: str) -> bool:
    # Snakemake's parser announces its profile, which would bury an error in the arguments.
    announced = io.StringIO()
    try:
        with redirect_stderr(announced):
            parser, asked = checked_arguments(profile, *given)
    except SystemExit:
        sys.stderr.write(announced.getvalue())
        raise
    is_brief = log == "brief" and asked.quiet is None
    is_brief = is_brief and not any(map(vars(asked).get, _ITS_OWN_OUTPUT))
    require_study(asked.directory, configured=names_a_study(asked))
    sys.stderr.write("" if is_brief else announced.getvalue())
    provide_cache(asked.directory or Path())
    return run_briefly(parser, asked) if is_brief else run(parser, asked)


def run(parser: ArgumentParser, asked: Namespace) -> bool:
    # A Ctrl-C could get lost among the Snakefile's imports. After them, Snakemake deals with it.
    import_module("band.study.plan")
    if signal.getsignal(signal.SIGINT) is interrupt:
        signal.signal(signal.SIGINT, signal.default_int_handler)
    logging.raiseExceptions = False  # Or each line that the log cannot take gets a traceback.
    folder, succeeded = (asked.directory or Path()).absolute(), False
    try:
        succeeded = cli.args_to_api(asked, parser)
    finally:
        if not succeeded:
            require_room(folder)
    return succeeded


def run_briefly(parser: ArgumentParser, asked: Namespace) -> bool:
    from band.cli.run_display import RunDisplay
    from band.cli.run_summary import conclude

    display = RunDisplay(asked.directory or Path())
    display.heed_ctrl_c()
    asked.logger = [runpy.run_path(str(HOME / "workflow" / "logger.py"))["register"](display)]
    succeeded = run(parser, asked)
    conclude(display, succeeded=succeeded)
    return succeeded


def checked_arguments(profile: str, *given: str) -> tuple[ArgumentParser, Namespace]:
    arguments = list(given)
    sys.argv = ["snakemake", "--snakefile", str(HOME / "Snakefile")]
    try:
        sys.argv += [*slurm_arguments(arguments), *arguments] if profile == "slurm" else arguments
        parser, asked = cli.parse_args(None)
    except ValueError as error:
        raise InputError(f"Snakemake cannot read its arguments: {error}") from error
    asked.config = asked.config and pack(asked.config, cli.parse_config)
    for file in asked.configfile or ():
        require_config(file)
    return parser, asked


def slurm_arguments(arguments: list[str]) -> list[str]:
    """Put the SLURM profile beneath the user's own, which a workflow's profile would override."""
    ours = str(HOME / "profiles" / "slurm")
    theirs = cli.get_argument_parser().parse_args(arguments).profile
    if theirs in (None, ["none"]):
        return [f"--workflow-profile={ours}"]
    # Theirs are named again, as any --profile hides one from $SNAKEMAKE_PROFILE.
    return ["--executor=slurm", *(f"--profile={profile}" for profile in (ours, *theirs))]


def names_a_study(asked: Namespace) -> bool:
    return bool(asked.configfile) or any(one.startswith("instances=") for one in asked.config or ())


def require_config(file: Path) -> None:
    read_overlay(file)  # Snakemake would expand any number of aliases.
    try:
        ConfigSettings(configfiles=[file])
    except Exception as error:
        read_yaml(file)  # It names the line and the cause.
        raise InputError(f"{file}: expected keys and values, in UTF-8") from error


def provide_cache(folder: Path) -> None:
    """Move Snakemake's cache into the study if it cannot be written, as in a read-only home."""
    cache = user_cache_path("snakemake", "snakemake") / "snakemake" / "source-cache"
    try:
        cache.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=cache).close()
    except OSError:
        os.environ["XDG_CACHE_HOME"] = str((folder / STATE / "cache").absolute())


def program() -> int:
    try:
        return 0 if main(*sys.argv[1:]) else 1
    except (BandError, OSError):
        raise
    except Exception as failure:
        with SnakemakeApi() as snakemake:
            snakemake.print_exception(failure)
        return 1


if __name__ == "__main__":
    sys.exit(exit_code(program))
