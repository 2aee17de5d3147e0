"""LP and MPS files, written by HiGHS, which needs no licence."""

import tempfile
from collections.abc import Sequence
from pathlib import Path

from band.problem.errors import InputError, one_of
from band.problem.files import PathLike, write_atomically
from band.solvers.choice import load_solver
from band.solvers.interface import NamedMip

_COMMENT_MARKS = {"lp": "\\", "mps": "*"}
_LONGEST_COMMENT = 250


def model_format(path: PathLike) -> str:
    ending = Path(Path(path).name.removesuffix(".gz")).suffix[1:].lower()
    return one_of(f"model format of {path}:", ending, _COMMENT_MARKS)


def write_model(named: NamedMip, path: PathLike, comments: Sequence[str]) -> None:
    """Write the model in the format that the name ends in, after comments in ASCII."""
    ending = model_format(path)
    load_solver("highs")  # It says what to install.
    from band.solvers.highs import write_named

    head = "".join(f"{_COMMENT_MARKS[ending]} {one[:_LONGEST_COMMENT]}\n" for one in comments)
    with tempfile.TemporaryDirectory() as scratch:
        file = Path(scratch, f"model.{ending}")
        write_named(named, str(file))
        text = file.read_bytes()
    # HiGHS does not notice a full disk.
    if not text.rstrip().endswith((b"end", b"ENDATA")):
        raise InputError(f"{path}: cannot write it: the folder for temporary files is full")
    write_atomically(path, head.encode("ascii") + text)
