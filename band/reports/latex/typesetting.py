"""Run pdflatex, and keep nothing of its work but the PDF."""

import shutil
import subprocess
from pathlib import Path

from band.problem.errors import InputError
from band.problem.files import PathLike, scratch_folder, write_atomically


def compile_document(source: PathLike, pdf: PathLike, blamed: PathLike | None = None) -> None:
    """Typeset a document from its own folder. An error names `blamed`, or else the source."""
    pdflatex, source = shutil.which("pdflatex"), Path(source)
    if pdflatex is None:
        raise InputError(f"{pdf}: pdflatex is not installed; set `pdf: false` in the config")
    with scratch_folder() as scratch:
        flags = "-interaction=nonstopmode", "-halt-on-error", "-no-shell-escape"
        done = subprocess.run(
            [pdflatex, *flags, f"-output-directory={scratch}", source.name],
            cwd=source.parent,
            capture_output=True,
            errors="replace",
            check=False,
        )
        if done.returncode:
            complaint = done.stdout[done.stdout.find("\n!") :].strip()[:400]
            raise InputError(
                f"{blamed or source}: pdflatex failed (`pdf: false` in the config skips it): "
                f"{complaint}"
            )
        write_atomically(pdf, Path(scratch, f"{source.stem}.pdf").read_bytes())
