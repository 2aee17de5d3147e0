"""`band init` and `band run`."""

import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import NoReturn

from band.problem.errors import BandError, InputError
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
    os.execv(sys.executable, [*command, *arguments])


@contextmanager
def plain_errors() -> Iterator[None]:
    """End with band's message and exit code, where Snakemake would show a traceback."""
    try:
        yield
    except BandError as error:
        print(f"error: {error}", file=sys.stderr)
        raise SystemExit(error.exit_code) from None


def _working_folder(arguments: list[str]) -> Path:
    for flag, value in zip(arguments, [*arguments[1:], "."], strict=False):
        if flag in ("-d", "--directory") or flag.startswith("--directory="):
            return Path(flag.partition("=")[2] or value)
    return Path()
