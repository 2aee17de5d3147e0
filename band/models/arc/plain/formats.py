"""LP and free MPS, in the spelling that CBC, CPLEX, GLPK and HiGHS all read alike.

HiGHS's own writer does not serve: CBC takes its section words for variables, and then solves the
relaxation. The names must come from `names.py`.
"""

from collections.abc import Iterable, Iterator, Sequence
from itertools import compress, pairwise

import numpy as np

from band.solvers.interface import Entries, NamedMip

# A line ends after the term that passes this, so none has over 255 characters.
_WIDTH = 100


def lp_lines(named: NamedMip, comments: Sequence[str]) -> Iterator[str]:
    mip, columns, rows = named
    yield from (f"\\ {comment}\n" for comment in comments)
    yield "Minimize\n"
    costs = [f" {_signed(mip.cost[at])} {columns[at]}" for at in _in_objective(named)]
    yield from _wrapped(" obj:", costs)
    yield "Subject To\n"
    sums = _nonzeros(mip.entries, len(rows), columns)
    for row, terms, right, is_equal in zip(rows, sums, mip.right, mip.equality, strict=True):
        limit = f" {'=' if is_equal else '<='} {_signed(right)}"
        yield from _wrapped(f" {row}:", [*(f" {value} {name}" for name, value in terms), limit])
    # Readers differ over an empty section, so there is none.
    if bounded := _bounded(named):
        yield "Bounds\n"
    for at in bounded:
        yield f" {_signed(mip.lower[at])} <= {columns[at]} <= {_signed(mip.upper[at])}\n"
    if mip.integer.any():
        yield "Binaries\n"
        yield from (f" {column}\n" for column in compress(columns, mip.integer))
    yield "End\n"


def mps_lines(named: NamedMip, comments: Sequence[str]) -> Iterator[str]:
    mip, columns, rows = named
    yield from (f"* {comment}\n" for comment in comments)
    # Without FREE, CBC guesses at each line whether its fields are in fixed columns.
    yield "NAME band FREE\nROWS\n N obj\n"
    for row, is_equal in zip(rows, mip.equality, strict=True):
        yield f" {'E' if is_equal else 'L'} {row}\n"
    yield "COLUMNS\n"
    yield from _mps_columns(named)
    yield "RHS\n"
    yield from (f" RHS {rows[at]} {_signed(mip.right[at])}\n" for at in np.flatnonzero(mip.right))
    if (bounded := _bounded(named)) or mip.integer.any():
        yield "BOUNDS\n"
    # Readers differ over the bounds of an integer that states none.
    yield from (f" BV BOUND {column}\n" for column in compress(columns, mip.integer))
    for at in bounded:
        if np.isinf(mip.lower[at]):
            yield f" MI BOUND {columns[at]}\n"
        elif mip.lower[at]:
            yield f" LO BOUND {columns[at]} {_signed(mip.lower[at])}\n"
        if np.isfinite(mip.upper[at]):
            yield f" UP BOUND {columns[at]} {_signed(mip.upper[at])}\n"
    yield "ENDATA\n"


def _mps_columns(named: NamedMip) -> Iterator[str]:
    mip, columns, rows = named
    transposed = Entries(mip.entries.columns, mip.entries.rows, mip.entries.values)
    in_objective, was_integer = set(_in_objective(named)), False
    for at, terms in enumerate(_nonzeros(transposed, len(columns), rows)):
        if mip.integer[at] != was_integer:
            was_integer = not was_integer
            yield f" MARKER 'MARKER' '{'INTORG' if was_integer else 'INTEND'}'\n"
        if at in in_objective:
            yield f" {columns[at]} obj {_signed(mip.cost[at])}\n"
        yield from (f" {columns[at]} {row} {value}\n" for row, value in terms)
    if was_integer:
        yield " MARKER 'MARKER' 'INTEND'\n"


def _in_objective(named: NamedMip) -> list[int]:
    """A column that is in no row is declared here, at no cost."""
    uses = np.bincount(named.mip.entries.columns, minlength=len(named.columns))
    return np.flatnonzero((named.mip.cost != 0) | (uses == 0)).tolist()


def _bounded(named: NamedMip) -> list[int]:
    """The continuous columns whose bounds are not the formats' default, from 0 up."""
    mip = named.mip
    return np.flatnonzero(~mip.integer & ((mip.lower != 0) | np.isfinite(mip.upper))).tolist()


def _nonzeros(entries: Entries, rows: int, names: list[str]) -> Iterator[list[tuple[str, str]]]:
    """Yield each row's terms, as the column's name and the coefficient."""
    starts, columns, values = entries.by_row(rows)
    spelled = {value: _signed(value) for value in np.unique(values).tolist()}
    for first, end in pairwise(starts.tolist()):
        terms = zip(columns[first:end].tolist(), values[first:end].tolist(), strict=True)
        yield [(names[at], spelled[value]) for at, value in terms]


def _wrapped(line: str, terms: Iterable[str]) -> Iterator[str]:
    for term in terms:
        if len(line) > _WIDTH:
            yield line + "\n"
            line = " "
        line += term
    yield line + "\n"


def _signed(number: float) -> str:
    """With every digit that it takes to read the same number back."""
    return f"{number + 0.0:+}".removesuffix(".0")
