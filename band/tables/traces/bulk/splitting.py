"""Split lines into cells in bulk.

A CSV reader fills a short row with nulls, which would pass for lost packets, and skips empty
lines, which would shift the rows' numbers. This keeps each row's width.
"""

import numpy as np
import polars as pl

from band.problem.instance import Flags, Ints

_LF, _CR, _QUOTE, _SPACE = b'\n\r" '
# No text has the first, and UTF-8 never has the second.
_CUT, _DROPPED = b"\0\xff"


def split_cells(text: str, delimiter: str) -> tuple[pl.Series, Ints] | None:
    """Return all cells and each row's width; None if only the csv module can tell the quotes."""
    encoded = bytearray(text, "utf-8")
    data = np.frombuffer(encoded, np.uint8)
    is_sign = (data == _LF) | (data == ord(delimiter))
    has_returns, has_quotes = "\r" in text, '"' in text
    if has_returns:
        returns = np.flatnonzero(data == _CR)
        is_paired = data.take(returns + 1, mode="clip") == _LF
        data[returns] = np.where(is_paired, _SPACE if delimiter == " " else _DROPPED, _LF)
        is_sign[returns] = ~is_paired | (delimiter == " ")
    if has_quotes:
        is_sign |= data == _QUOTE
    signs = np.flatnonzero(is_sign)
    cuts = _outside_quotes(data, signs, ord(delimiter)) if has_quotes else signs
    if cuts is None:
        return None
    ends = np.flatnonzero(data[cuts] == _LF) + 1
    data[cuts] = _CUT
    if has_returns or has_quotes:
        encoded = encoded.translate(None, bytes([_DROPPED]))
    cells = pl.Series([encoded.decode()]).str.split("\0")[0]  # The last is empty, and no row's.
    if not text.isascii() or any(space in text for space in " \t" if space != delimiter):
        cells = cells.str.strip_chars()
    if delimiter == " ":
        is_cell = np.diff(cuts, prepend=-1) > 1
        cells, ends = cells.filter(np.append(is_cell, True)), is_cell.cumsum()[ends - 1]
    return cells, np.diff(ends, prepend=0)


def _outside_quotes(data: np.ndarray, signs: Ints, delimiter: int) -> Ints | None:
    """Return the signs that part cells, and mark the quotes that are no text as dropped."""
    is_quote = data[signs] == _QUOTE
    quotes = signs[np.flatnonzero(is_quote)]
    openers, closers = quotes[::2], quotes[1::2]
    is_border = np.zeros(256, bool)
    is_border[[_LF, _QUOTE, _SPACE, _DROPPED, delimiter]] = True
    before, after = data[openers - 1], data[closers + 1]
    if len(quotes) % 2 or not (is_border.take(before).all() and is_border.take(after).all()):
        return None
    is_cut = ~(is_quote | np.logical_xor.accumulate(is_quote))
    if _may_swallow_rows(data[signs], is_cut, delimiter):
        return None
    data[quotes] = _DROPPED
    data[closers[after == _QUOTE]] = _QUOTE  # Two quotes stand for one.
    return signs[np.flatnonzero(is_cut)]


def _may_swallow_rows(signs: np.ndarray, is_cut: Flags, delimiter: int) -> bool:
    """Tell whether two lines of one row each have the cells of a whole row."""
    ends = np.flatnonzero(signs == _LF)
    if is_cut[ends].all():
        return False
    row_of_line = is_cut[ends].cumsum() - is_cut[ends]
    in_line = np.diff((signs == delimiter).cumsum()[ends], prepend=0)
    in_row = np.diff(is_cut.cumsum()[ends[is_cut[ends]]], prepend=0) - 1
    return bool(np.bincount(row_of_line, in_line >= in_row[row_of_line]).max() > 1)
