"""How a program of band's ends: with its own exit code, or with one line about what went wrong."""

import sys
from collections.abc import Callable
from typing import Any

from band.cli import interrupts
from band.cli.streams import guard_streams
from band.problem.errors import BandError, InputError


def exit_code(program: Callable[[], int | None]) -> Any:
    """Run the program. If what it printed was lost, it has neither succeeded nor judged."""
    output, errors = guard_streams()
    try:
        interrupts.heed_ctrl_c()
        code = _outcome(program)
        interrupts.stop_heeding()
    except BaseException as error:
        # A library may have wrapped the interrupt in an error of its own.
        if not (isinstance(error, KeyboardInterrupt) or interrupts.was_interrupted):
            raise
        interrupts.stop_heeding()
        code = interrupts.INTERRUPTED
    output.flush()
    if output.failure:
        _failed(InputError(f"standard output: cannot write it: {output.failure.strerror}"))
    errors.flush()
    return BandError.exit_code if (output.failure or errors.failure) and code in (0, 1) else code


def _outcome(program: Callable[[], int | None]) -> Any:
    try:
        return program() or 0
    except BandError as error:
        return _failed(error)
    except MemoryError:
        return _failed(InputError("the input does not fit in this machine's memory"))
    except OSError as error:
        place = f"{error.filename}: " if error.filename else ""
        return _failed(InputError(f"{place}{error.strerror or error}"))
    except SystemExit as ended:
        return ended.code or 0


def _failed(error: BandError) -> int:
    print(f"error: {error}", file=sys.stderr)
    return error.exit_code
