"""`band init` and `band run`."""

import os
import signal
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import NoReturn

from band.problem.errors import BandError, InputError
from band.problem.files import scratch_folder, write_atomically, written_together
from band.study.layout import CONFIG, HOME, STATE

LOOKING = (
    *("archive", "containerize", "d3dag", "dag", "detailed_summary", "filegraph", "rulegraph"),
    *("generate_unit_tests", "lint", "print_compilation", "report", "reporter", "summary"),
    *("list_changes", "list_conda_envs", "list_input_changes", "list_params_changes"),
    *("list_rules", "list_target_rules", "list_untracked"),
)
"""Snakemake's arguments that show something and leave the results alone."""
_ROOM_BYTES = 2**18  # A disk with less room is as good as full.


def init_study(folder: Path) -> None:
    """Copy the configs and the example into the folder, unless that would overwrite anything."""
    sources = [
        file
        for part in ("config", "examples")
        for file in sorted((HOME / part).rglob("*"))
        if file.is_file() and file.suffix != ".pyc"
    ]
    targets = [folder / file.relative_to(HOME) for file in sources]
    for target in targets:
        if target.exists():
            raise InputError(
                f"{target}: it exists already, so nothing was written; choose another folder"
            )
    with written_together():
        for source, target in zip(sources, targets, strict=True):
            write_atomically(target, source.read_bytes())


def run_study(arguments: list[str], *, slurm: bool = False, full_log: bool = False) -> NoReturn:
    """Become Snakemake, with the bundled workflow and profile."""
    launcher = HOME / "workflow" / "launch.py"
    ours = "slurm" if slurm else "default", "full" if full_log else "brief"
    command = [sys.executable, "-P", str(launcher), *ours, *arguments]
    if sys.platform == "win32":
        # There `execv` would return to the prompt at once, and split arguments at their spaces.
        with subprocess.Popen(command) as child:
            signal.signal(signal.SIGINT, signal.SIG_IGN)  # The console tells the child itself.
        sys.exit(child.returncode)
    # The launcher takes a Ctrl-C once it has started.
    signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT])
    os.execv(sys.executable, command)


def require_study(folder: Path | None, *, configured: bool) -> None:
    """Refuse a folder that is likely a slip. None is the current one; `-d` names any other."""
    place = folder or Path()
    if place.exists() and not place.is_dir():
        raise InputError(f"{place}: not a folder")
    if not (configured or (place / CONFIG).exists() or (folder and _awaits_default_study(folder))):
        raise InputError(
            f"{place / CONFIG}: not found; run in a study folder, or start one with `band init DIR`"
        )
    if not place.exists():
        print(f"note: {place} does not exist, so a new study starts there", file=sys.stderr)
    try:
        (place / STATE).mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"{place.absolute()}: cannot write in it: {error.strerror}") from error


def require_room(folder: Path) -> None:
    """Try the disks that a run writes on, as Snakemake tells of a full one only by a traceback."""
    try:
        with tempfile.TemporaryFile(dir=folder / STATE) as file:
            file.write(os.urandom(_ROOM_BYTES))
    except OSError as error:
        raise InputError(f"{folder.absolute()}: cannot write in it: {error.strerror}") from error
    with scratch_folder() as scratch:
        Path(scratch, "room").write_bytes(os.urandom(_ROOM_BYTES))


def _awaits_default_study(folder: Path) -> bool:
    is_empty = folder.is_dir() and all(entry == folder / STATE for entry in folder.iterdir())
    return is_empty or (folder / "results" / "logs" / "generate").is_dir()


@contextmanager
def plain_errors() -> Iterator[None]:
    """End with band's message and exit code, where Snakemake would show a traceback."""
    try:
        yield
    except BandError as error:
        print(f"error: {error}", file=sys.stderr)
        raise SystemExit(error.exit_code) from None
