"""Errors that are shown to users as one message, each with its exit code."""

import difflib
from collections.abc import Iterable


class BandError(Exception):
    """A failure that needs no traceback."""

    exit_code = 2


class InputError(BandError, ValueError):
    """A file, argument or setting that cannot be used as it is."""


class TooLargeError(InputError):
    """A model that would not fit in this machine's memory."""


class SolverError(BandError):
    """A solver that is missing, failed, or is not licensed for the model."""

    exit_code = 5


def suggestion(word: str, known: Iterable[str], closeness: float = 0.6) -> str:
    """Return a "did you mean" clause for the known word nearest to `word`, or nothing."""
    folded = {candidate.casefold(): candidate for candidate in known}
    near = difflib.get_close_matches(word.casefold()[:200], folded, n=1, cutoff=closeness)
    return f"; did you mean '{folded[near[0]]}'?" if near else ""


def shown(value: object, width: int = 60) -> str:
    """Quote a user's value for a message, cut short if it is long."""
    text = repr(value)
    return text if len(text) <= width else text[: width - 3] + "..."


def one_of(what: str, value: str, known: Iterable[str]) -> str:
    """Return `value` if it is among `known`, else raise an error that lists them."""
    known = list(known)
    if value not in known:
        hint = suggestion(str(value), known)
        raise InputError(f"unknown {what} {shown(value)} (known: {', '.join(known)}){hint}")
    return value
