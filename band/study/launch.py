"""`band init` and `band run`."""

import fcntl
import os
import sys
from pathlib import Path
from typing import NoReturn

from band.problem.errors import InputError
from band.problem.files import write_atomically
from band.study.layout import CONFIG, HOME


def init_study(folder: Path) -> None:
    """Copy the configs and the example into the folder, unless that would overwrite anything."""
    sources = [
        file
        for part in ("config", "examples")
        for file in sorted((HOME / part).rglob("*"))
        if file.is_file()
    ]
    targets = [folder / file.relative_to(HOME) for file in sources]
    for target in targets:
        if target.exists():
            raise InputError(
                f"{target}: it exists already, so nothing was written; choose another folder"
            )
    for source, target in zip(sources, targets, strict=True):
        write_atomically(target, source.read_bytes())


def run_study(arguments: list[str], *, slurm: bool = False) -> NoReturn:
    """Become Snakemake, with the bundled workflow and profile."""
    folder = _working_folder(arguments)
    configured = any(argument.startswith("--configfile") for argument in arguments)
    if folder == Path() and not CONFIG.exists() and not configured:
        raise InputError(
            f"{CONFIG}: not found; run in a study folder, or start one with `band init DIR`"
        )
    command = [sys.executable, "-m", "snakemake", "--snakefile", str(HOME / "Snakefile")]
    if slurm:
        command += ["--workflow-profile", str(HOME / "profiles" / "slurm")]
    if not {"-n", "--dry-run", "--dryrun"} & set(arguments):
        _lock(folder)
    # Snakemake's own lock outlives a killed run and blocks the resume. Ours ends with the process.
    os.execv(sys.executable, [*command, "--nolock", *arguments])


def _working_folder(arguments: list[str]) -> Path:
    for flag, value in zip(arguments, [*arguments[1:], "."], strict=False):
        if flag in ("-d", "--directory") or flag.startswith("--directory="):
            return Path(flag.partition("=")[2] or value)
    return Path()


def _lock(folder: Path) -> None:
    path = folder / ".snakemake" / "band.lock"
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        handle = os.open(path, os.O_CREAT | os.O_RDWR)
        fcntl.flock(handle, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except BlockingIOError as error:
        raise InputError(
            f"{folder.absolute()}: another `band run` is at work in this folder"
        ) from error
    except OSError as error:
        raise InputError(f"{path}: cannot lock it: {error.strerror}") from error
    os.set_inheritable(handle, True)
