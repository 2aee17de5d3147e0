"""Find a table's header, which may take several rows: groups, names and units."""

import re
from collections import Counter
from dataclasses import dataclass
from itertools import takewhile

from band.problem.quantities import possible_marks
from band.problem.units import RATE, TIME
from band.tables.formats.cells import Row, cell_text, is_missing
from band.tables.titles import HeaderScore, is_unit, split_unit

SEARCHED_ROWS = 60
_MOST_ROWS = 4
_FILLER = re.compile(
    r"[(\[]?(-?|#|(# ?)?units?:?|text|string|name|id)[)\]]?|unnamed:.*", re.IGNORECASE
)


@dataclass
class Header:
    first: int
    last: int
    """The indexes of its rows."""
    main: Row
    titles: list[str]
    groups: list[tuple[str, ...]]
    """For each column, the labels that stand over it."""


def find_header(rows: list[Row], score: HeaderScore) -> Header:
    def rank(index: int) -> tuple[float, int]:
        # Of two rows that each name a column, the sparser one is a group over the other.
        points = score(cells := rows[index].cells)
        return points, sum(cell != "" for cell in cells) if points == 1 else 0

    at = max(range(min(len(rows), SEARCHED_ROWS)), key=rank)
    titles = [cell_text(cell) for cell in rows[at].cells]
    header = Header(at, at, rows[at], titles, [()] * len(titles))
    for row in rows[at + 1 : at + _MOST_ROWS]:
        if not _join_below(header, _texts(header, row), score):
            break
        header.last += 1
    below = rows[header.last + 1 : header.last + 2]
    edge = min(_first_filled(row) for row in (header.main, *below))
    for row in reversed(rows[max(0, at - _MOST_ROWS + 1) : at]):
        if row.number + 1 < rows[header.first].number:
            break
        _join_above(header, _texts(header, row)[: len(header.titles)], edge, score)
        header.first -= 1
    return header


def without_level_names(rows: list[Row], score: HeaderScore) -> list[Row]:
    """Put the names of a pivot's index, which pandas writes below its header, into that."""
    if len(rows) < 4 or score(rows[2].cells) < 1:
        return rows
    names = list(takewhile(lambda cell: cell != "", rows[2].cells))
    size, levels = len(names), rows[:2]
    if (
        not names
        or set(rows[2].cells[size:]) != {""}
        or any(row.at(size) == "" or score(row.cells[:size]) > 1 for row in levels)
        or all(cell == "" for row in levels for cell in row.cells[:size])
    ):
        return rows
    return [*(Row(row.number, [*names, *row.cells[size:]]) for row in levels), *rows[3:]]


def _first_filled(row: Row) -> int:
    return next(at for at, cell in enumerate(row.cells) if cell != "")


def _texts(header: Header, row: Row) -> list[str]:
    return [cell_text(row.at(at)) for at in range(max(len(header.titles), len(row.cells)))]


def _span_starts(labels: list[str]) -> list[int]:
    """Return where each column's label starts. It runs on over blanks and its own copies."""
    starts = [0]
    for at, label in enumerate(labels[1:], 1):
        starts.append(at if label and label != labels[starts[-1]] else starts[-1])
    return starts


def _with_unit(title: str, unit: str) -> str:
    name, own = split_unit(title)
    unit = unit.strip("()[] ").removeprefix("in ")
    if own == unit:
        return title
    # Two units that differ become one that nothing knows.
    return f"{name} [{own} or {unit}]" if own and is_unit(own) else f"{title} [{unit}]"


def with_units(titles: list[str], lower: list[str]) -> list[str] | None:
    """Return the titles with the units of the row below them, if that is a row of units."""
    texts = {at: text for at, text in enumerate(lower) if not _is_filler(text)}
    units = {at: text for at, text in texts.items() if is_unit(text) or TIME.knows(text)}
    if 2 * len(units) <= len(texts) or max(units) >= len(titles):
        return None
    if any(re.search(r"\d", text) for at, text in texts.items() if at not in units):
        return None
    return [_with_unit(one, units[at]) if at in units else one for at, one in enumerate(titles)]


def _is_filler(text: str) -> bool:
    return is_missing(text) or bool(_FILLER.fullmatch(text))


def _join_below(header: Header, lower: list[str], score: HeaderScore) -> bool:
    """Take the row into the header if it holds units, or the names within groups."""
    padding = len(lower) - len(header.titles)
    upper, groups = header.titles + [""] * padding, header.groups + [()] * padding
    starts = _span_starts(upper)
    labelled = [at for at, label in enumerate(upper) if label]
    differing = (at for at, text in enumerate(lower) if text != upper[at])
    own = [at for at in differing if not _is_filler(lower[at])]
    if not own or not labelled:
        return False
    merged = lower[labelled[0]] == upper[labelled[0]]
    if not merged and any(possible_marks(lower[at]) and not is_unit(lower[at]) for at in own):
        return False
    # In the first column, m or s alone is rather an id.
    only_units = all(is_unit(lower[at]) for at in own) and (
        own[-1] > labelled[0] or (len(lower[own[0]]) > 2 and own[0] == labelled[0])
    )
    sizes = Counter(starts[at] for at in own)
    # The first label names the rows, unless it is the only one.
    first_group = labelled[0] + (len({starts[at] for at in labelled}) > 1)
    titles, has_parts = list(upper), False
    for at in own:
        label = upper[starts[at]]
        in_group = sizes[starts[at]] > 1 and starts[at] >= first_group
        if label and (only_units or (is_unit(lower[at]) and not in_group and at > labelled[0])):
            titles[at], has_parts = _with_unit(label, lower[at]), True
        elif in_group:
            titles[at], groups[at], has_parts = lower[at], (label, *groups[at]), True
        elif not upper[at]:
            titles[at] = lower[at]
        else:
            return False
    if not has_parts and score(titles) <= score(upper):
        return False
    header.titles, header.groups = titles, groups
    return True


def _join_above(header: Header, upper: list[str], edge: int, score: HeaderScore) -> None:
    """Take names and groups from the row. What starts at the table's left `edge` is a caption."""
    filled = [title or label for title, label in zip(header.titles, upper, strict=True)]
    if score(filled) > score(header.titles):
        header.titles = filled
    copies = Counter(upper)
    for at, start in enumerate(_span_starts(upper)):
        label, title = upper[start], header.titles[at]
        if start <= edge or label == title:
            continue
        alone = at == start and copies[label] == 1
        if not title and not upper[edge] and (alone or is_unit(upper[at])):
            header.titles[at] = label
        elif alone and len(title) > 2 and is_unit(title) and RATE.resembles(title):
            header.titles[at] = _with_unit(label, title)
        else:
            header.groups[at] += (label,)
