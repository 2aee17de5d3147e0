"""What the user says of a table's columns with `--column NAME=TITLE`."""

import re
import shlex
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from band.problem.errors import one_of, shown, suggestion
from band.problem.quantities import possible_marks
from band.problem.values import by_id, plain, refuse, texts
from band.tables.formats.cells import Cell, Row, cell_text, clean, is_missing
from band.tables.titles import HeaderScore, split_unit

Typed = dict[str, str | list[str]] | list[str] | str
"""Texts such as "rssi=RSS", or a mapping from each name to its title or titles."""
IGNORE = "ignore"
_OWNERS = {
    name: table
    for table, names in {
        "nodes": "id kind x y z capacity label place battery idle voltage group redundant payload "
        "min_delivery",
        "rates": "scenario sensor sink rate share",
    }.items()
    for name in names.split()
}
_ENTRY = re.compile(r"(?:(nodes|rates|links|log|rate-log):)?([^=]+)=(.+)", re.DOTALL)


class Naming(NamedTuple):
    table: str | None
    name: str
    title: str

    def __str__(self) -> str:
        table = f"{self.table}:" if self.table else ""
        return f"--column {_quoted(f'{table}{self.name}={self.title}')}"

    def table_among(self, tables: Sequence[str]) -> str:
        """A name goes to the table that has such a column, and otherwise to the first."""
        if self.table:
            return one_of(f"table in {self}:", self.table, tables)
        owner = _OWNERS.get(split_unit(self.name)[0].casefold(), "")
        return owner if owner in tables else tables[0]

    def places(self, titles: Sequence[str]) -> list[int]:
        """Return the columns that have the title, by the most exact way to read it."""
        pattern = ".*".join(map(re.escape, re.split(r"\*+", self.title)[:4]))
        exact = [at for at, title in enumerate(titles) if title == self.title]
        if not exact and re.fullmatch(r"#\d{1,6}", self.title):
            return [at for at in [int(self.title[1:]) - 1] if 0 <= at < len(titles)]
        return exact or [
            at
            for at, title in enumerate(titles)
            if any(re.fullmatch(pattern, one[:200], re.I) for one in (title, split_unit(title)[0]))
        ]

    def title_for(self, written: str) -> str:
        """The column keeps its unit, unless the name has one."""
        if self.name == IGNORE:
            return ""
        unit = None if split_unit(self.name)[1] else split_unit(written)[1]
        return f"{self.name} [{unit}]" if unit else self.name


def _quoted(text: str) -> str:
    # A shell takes # for a comment only at the start of a word.
    return text if re.fullmatch(r"[\w:.#=-]+", text) else shlex.quote(text)


def typed_columns(what: str, value: object) -> list[Naming]:
    if isinstance(plain(value), dict):
        titles = by_id(_one_or_more, what, value)
        value = [f"{name}={title}" for name, own in titles.items() for title in own]
    namings = []
    for entry in _one_or_more(what, value):
        parts = _ENTRY.fullmatch(entry.strip())
        if not (parts and clean(parts[2]) and clean(parts[3])):
            refuse(what, "NAME=TITLE, such as rssi=RSS or ignore=remark", entry)
        namings.append(Naming(parts[1], clean(parts[2]), clean(parts[3])))
    return namings


def _one_or_more(what: str, value: object) -> tuple[str, ...]:
    return (value,) if isinstance(value, str) else texts(what, value)


@dataclass(frozen=True)
class ColumnNames:
    """The namings for one table, among the `tables` that a command reads."""

    table: str = "links"
    tables: Sequence[str] = ("links",)
    namings: Sequence[Naming] = ()

    def flag(self, name: str, title: str = "TITLE") -> str:
        """Return the flag that gives a column of this table a name, to be pasted into a shell."""
        naming = Naming(None, name, title)
        is_clear = naming.table_among(self.tables) == self.table
        return str(naming if is_clear else naming._replace(table=self.table))

    def found_in(self, cells: Sequence[Cell]) -> dict[int, Naming]:
        titles = list(map(cell_text, cells)) if self.namings else []
        return {at: naming for naming in self.namings for at in naming.places(titles)}

    def renamed(self, cells: Sequence[Cell]) -> list[Cell]:
        found = self.found_in(cells)
        return [
            found[at].title_for(cell_text(cell)) if at in found else cell
            for at, cell in enumerate(cells)
        ]

    def scoring(self, score: HeaderScore) -> HeaderScore:
        """Judge a header by its new titles."""
        return (lambda cells: score(self.renamed(cells))) if self.namings else score

    def header_for(self, rows: Sequence[Row]) -> Row | None:
        """Return a header if all columns are named by number, and the first row has values.

        `rows` are that row and the next.
        """
        is_by_number = all(one.title.startswith("#") for one in self.namings)
        if not is_by_number or all(one.name == IGNORE for one in self.namings):
            return None
        first, width = rows[0], len(rows[0].cells)
        own, below = ([cell_text(row.at(at)) for at in range(width)] for row in (first, rows[-1]))
        titles = (text for text, other in zip(own, below, strict=True) if possible_marks(other))
        has_titles = any(not (possible_marks(text) or is_missing(text)) for text in titles)
        if has_titles or not any(map(possible_marks, own)):
            return None
        return Row(-1, [f"#{at + 1}" for at in range(width)])

    def fault_in(self, cells: Sequence[Cell]) -> str | None:
        """Say why the header does not fit the namings."""
        titles = list(map(cell_text, cells))
        seen: dict[int, Naming] = {}
        for naming in self.namings:
            places = naming.places(titles)
            if not places:
                listed = ", ".join(shown(title, 25) for title in titles[:12])
                hint = suggestion(naming.title, titles) or f"; the header has {listed}"
                if naming.title.isdecimal():
                    hint += f"; for a column's number, write #{naming.title}"
                elif self.tables[1:] and not naming.table:
                    hint += "; for another table, put nodes:, rates: or links: before the name"
                return f"{naming}: no column {shown(naming.title)}{hint}"
            if places[1:] and naming.name != IGNORE:
                example = self.flag(naming.name, f"#{places[0] + 1}")
                return f"{naming}: several columns fit; give the number of one, as in {example}"
            for at in places:
                if seen.setdefault(at, naming).name != naming.name:
                    return f"{seen[at]} and {naming} name the same column"
        return None


NO_NAMES = ColumnNames()
