"""Robust design of wireless body area networks (DOI 10.1007/978-3-319-55849-3_16).

The public names are those of `__init__.pyi`. Each is imported on first use, so that a solve does
not wait for the plotting library.
"""

# ruff: noqa: E402

import _signal  # These three are loaded before any program starts; `signal` is not.
import os
import sys

# As the program, and not as a library, band ends at a Ctrl-C during its imports with no traceback.
_COMMAND = sys.orig_argv[-len(sys.argv) :] if sys.argv[:1] == ["-m"] else sys.argv
if (
    os.path.basename("".join(_COMMAND[:1])) in ("band", "-mband", "band.exe")
    and _signal.getsignal(_signal.SIGINT) is _signal.default_int_handler
):
    _signal.signal(_signal.SIGINT, lambda number, _: os._exit(128 + number))

import re
from importlib import import_module
from pathlib import Path
from typing import Any

from band import former as former

__version__ = "0.1.0"

_STUB = Path(__file__).with_suffix(".pyi").read_text("utf-8")
_HOMES = {name: home for home, name in re.findall(r"from (\S+) import \(?\s*(\w+)", _STUB)}
__all__ = sorted(_HOMES)


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'band' has no attribute '{name}'")
    return getattr(import_module(_HOMES[name]), name)


def __dir__() -> list[str]:
    return __all__
