"""Errors that are shown to users as one message, each with its exit code."""

import difflib
import warnings
from collections.abc import Iterable


class BandError(Exception):
    """A failure that needs no traceback."""

    exit_code = 2


class InputError(BandError, ValueError):
    """A file, argument or setting that cannot be used as it is."""


class TooLargeError(InputError):
    """A file or a model that would not fit in this machine's memory."""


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
    if not isinstance(value, str) or value not in known:
        hint = suggestion(str(value), known)
        raise InputError(f"unknown {what} {shown(value)} (known: {', '.join(known)}){hint}")
    return known[known.index(value)]


def require_between(what: str, value: float | None, least: float, most: float = 1e100) -> None:
    """Raise unless `value` is None or within the bounds, which NaN never is."""
    if value is not None and not least <= value <= most:
        allowed = f"at least {least:g}" if most >= 1e100 else f"between {least:g} and {most:g}"
        raise InputError(f"{what} must be a finite number, {allowed}; found {shown(value)}")


class Notice(UserWarning):
    """Something that band assumed or left out, which the user should see."""


def notify(message: str) -> None:
    warnings.warn(message, Notice, stacklevel=3)
