"""A sheet whose columns are known by name."""

import re
from collections.abc import Sequence
from copy import copy
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import product
from typing import NamedTuple, NoReturn

import numpy as np

from band.problem import quantities
from band.problem import values as arguments
from band.problem.assembly import Rows
from band.problem.errors import notify, one_of, shown, suggestion
from band.problem.instance import Floats, Ints
from band.problem.quantities import MARK_NAMES, Quantity, QuantityError, typed_unit
from band.problem.units import plural
from band.tables.formats.cells import (
    NEVER_CALCULATED,
    NOT_CALCULATED,
    Amount,
    Cell,
    Row,
    cell_text,
    is_count,
    is_missing,
    read_cell,
)
from band.tables.formats.column_names import IGNORE, ColumnNames, Typed, typed_columns
from band.tables.formats.sheets import Sheet
from band.tables.titles import Schema, is_unit, recognise, split_unit, words_of
from band.tables.titles import header_score as header_score  # Released at this address.

_INDEX_TITLE = re.compile(
    r"|#|unnamed\W*\d.*|\.\.\.\d+|(?-i:X)(\.\d+)?|_*index(_level_\d+__)?|level_\d+|var1"
    r"|row\W?_?(names?|nr|no|number|id)?",
    re.IGNORECASE,
)
_NOUNS = {"from": "sender", "to": "receiver"}


@dataclass(frozen=True)
class Dialect:
    """What the user said about files that do not say it themselves."""

    encoding: str | None = None
    decimal: str | None = None
    """Either "point" or "comma"."""
    column: Typed | None = None
    tables: tuple[str, ...] = ("links",)
    """Those that the command reads. A column's name that is no other's goes to the first."""
    table: str | None = None
    """The one that is being read, if not the first."""

    def __post_init__(self) -> None:
        arguments.optional(arguments.text, "encoding", self.encoding)
        arguments.optional(arguments.text, "decimal", self.decimal)
        _ = self.names

    def of(self, table: str) -> "Dialect":
        return replace(self, table=table)

    @cached_property
    def names(self) -> ColumnNames:
        table = self.table or self.tables[0]
        every = arguments.optional(typed_columns, "column", self.column) or []
        own = [naming for naming in every if naming.table_among(self.tables) == table]
        return ColumnNames(table, self.tables, own)

    @property
    def mark(self) -> str | None:
        marks = {"point": ".", "comma": ",", ".": ".", ",": ","}
        return self.decimal and marks[one_of("decimal mark", self.decimal, marks)]


class Column(NamedTuple):
    at: int
    title: str
    unit: str | None
    groups: tuple[str, ...] = ()

    @property
    def is_index(self) -> bool:
        return bool(_INDEX_TITLE.fullmatch(self.title))

    def unit_of(self, quantity: Quantity) -> str | None:
        """Return its own unit, or else that of a group over it, if meant for this quantity."""
        # "250 kbit/s" above a table is a remark.
        labels = (label for label in self.groups if not re.search(r"\d", label))
        units = (split_unit(label)[1] or label for label in labels)
        fitting = (unit for unit in units if is_unit(unit) and quantity.resembles(unit))
        return self.unit or next(fitting, None)


class Table:
    def __init__(
        self, sheet: Sheet, schema: Schema, dialect: Dialect, key: str | None = None
    ) -> None:
        """An index column stands in for the column `key`, if that is absent."""
        self.sheet, self.rows, self._dialect = sheet, sheet.rows, dialect
        self.columns: dict[str, Column] = {}
        self.others: list[Column] = []
        self.indexes: list[Column] = []
        """Those that pandas or R wrote before the table. They are not among the others."""
        self._known = list(schema)
        titles = [cell_text(cell) for cell in sheet.header.cells]
        names = [recognise(title, schema) for title in titles]
        if "X" in titles and (names.count("x") > 1 or "y" not in names):
            at = titles.index("X")  # R's name for an index that it has read back.
            names[at] = None if is_count([row.at(at) for row in self.rows]) else names[at]
        bare = dict.fromkeys(schema, ())
        proper = {at: name for at, name in enumerate(names) if name == recognise(titles[at], bare)}
        chosen = {names[at] for at in sheet.named if at < len(names)} - {None}
        for at, (title, name) in enumerate(zip(titles, names, strict=True)):
            column = Column(at, title, split_unit(title)[1], sheet.groups_over(at))
            if (not title) if at in sheet.named else name in chosen:
                continue  # The user has ignored it, or chosen another.
            # A column under its proper name leaves one under another name as an extra.
            if name is None or (
                name in proper.values() and at not in proper and name not in chosen
            ):
                self.others.append(column)
            elif name in self.columns:
                both = f"{shown(self.columns[name].title)} and {shown(title)}"
                remedy = f"choose one, as with {self.flag(name, column)}"
                self.fail_header(f"{both} are both the column '{name}'; {remedy}")
            else:
                self.columns[name] = column
        if schema:
            self._set_indexes_aside(key)

    def _set_indexes_aside(self, key: str | None) -> None:
        """Drop the index columns of pandas and R, and the rows that hold nothing else."""
        every = (*self.columns.values(), *self.others)
        named = [column.at for column in every if not column.is_index]
        leading = [one for one in self.others if one.at < min(named, default=0)]
        indexes = [one for one in leading if one.title != "X" or is_count(self.cells(one))]
        filled = [one for one in indexes if "" not in self.cells(one)]
        if key and key not in self.columns and filled and not self._misspelt(key):
            self.columns[key] = filled[-1]
            named.append(filled[-1].at)
        self.indexes, self.others = indexes, [one for one in self.others if one not in indexes]
        if len(named) > 1:
            self.rows = [
                row for row in self.rows if not all(is_missing(row.at(at)) for at in named)
            ]

    def cells(self, column: Column) -> list[Cell]:
        return [row.at(column.at) for row in self.rows]

    def with_cells(self, column: Column, cells: Sequence[Cell]) -> "Table":
        """Return a copy with other cells in the column, to read a part of each."""
        changed, at = copy(self), column.at
        changed.rows = [
            Row(row.number, [*map(row.at, range(at)), cell, *row.cells[at + 1 :]])
            for row, cell in zip(self.rows, cells, strict=True)
        ]
        return changed

    def _misspelt(self, name: str) -> list[str]:
        return [one.title for one in self.others if suggestion(split_unit(one.title)[0], [name])]

    def has_unit(self, column: Column, quantity: Quantity) -> bool:
        """Tell whether the column's header, or any of its cells, states a unit."""
        return bool(column.unit_of(quantity)) or any(map(typed_unit, set(self.cells(column))))

    def fail(self, row: int, cause: str) -> NoReturn:
        self.sheet.fail(self.rows[row], cause)

    def fail_header(self, cause: str) -> NoReturn:
        """Where titles carry the meaning, a name can settle every doubt about the header."""
        if self._known and "--column" not in cause:
            names = self._dialect.names
            cause += f" ({names.flag('NAME')} renames a column; {names.flag(IGNORE)} drops one)"
        self.sheet.fail_header(cause)

    def fail_absent(self, name: str, remedy: str = "") -> NoReturn:
        near = self._misspelt(name)
        titles = ", ".join(shown(cell_text(cell), 25) for cell in self.sheet.header.cells[:12])
        hint = f"is {shown(near[0])} meant to be it?" if near else f"the header has {titles}."
        flag = self._dialect.names.flag(name, *near[:1])
        self.fail_header(f"no column '{name}'; {hint} Name it with {flag}. {remedy}".rstrip(". "))

    def flag(self, name: str, column: Column | None = None) -> str:
        """Return the flag that gives a column this name."""
        if column is None:
            return self._dialect.names.flag(name)
        if column.at in self.sheet.named:
            return self._dialect.names.flag(name, self.written_title(column))
        is_unique = column.title and list(self.sheet.header.cells).count(column.title) == 1
        return self._dialect.names.flag(name, column.title if is_unique else f"#{column.at + 1}")

    def how_to_ignore(self, column: Column) -> str:
        return f"leave it out with {self.flag(IGNORE, column)}"

    def written_title(self, column: Column) -> str:
        return self.sheet.named[column.at].title if self.is_named(column) else column.title

    def is_named(self, column: Column) -> bool:
        return column.at in self.sheet.named

    def __getitem__(self, name: str) -> Column:
        if name not in self.columns:
            self.fail_absent(name)
        return self.columns[name]

    def refuse_needless_names(self, ignored: Sequence[Column]) -> None:
        for column in filter(self.is_named, ignored):
            naming = self.sheet.named[column.at]
            hint = suggestion(naming.name, [*self._known, IGNORE])
            self.fail_header(f"{naming}: this table has no use for {shown(naming.name)}{hint}")

    def mention_ignored(self, columns: Sequence[Column]) -> None:
        self.refuse_needless_names(columns)
        if titles := [shown(column.title) for column in columns if column.title]:
            noun = plural(len(titles), "column")
            notify(f"{self.sheet.source}: ignored the {noun} {', '.join(titles)}")

    def texts(self, name: str) -> list[str]:
        column = self[name]
        texts = [cell_text(cell) for cell in self.cells(column)]
        if "" in texts:
            self.fail(texts.index(""), f"the {_NOUNS.get(name, name)} is missing")
        if NOT_CALCULATED in texts:
            cause = f"column {shown(column.title)}: {NEVER_CALCULATED}"
            self.fail(texts.index(NOT_CALCULATED), cause)
        return texts

    def numbers(
        self,
        wanted: Sequence[tuple[Column, Quantity]],
        *,
        optional: bool = False,
        endless: bool = False,
        if_missing: str = "",
        beside: Sequence[Column] = (),
        advises_na: bool = True,
    ) -> Floats:
        """Return rows by the wanted columns.

        With `optional` an empty cell is NaN; otherwise it is refused, with the advice `if_missing`.
        With `endless`, Inf is read too. The columns `beside` help to tell the decimal mark.
        Without `advises_na`, the error for text does not suggest an empty cell in its place.
        """
        mark = self._decimal_mark([*(column for column, _ in wanted), *beside])
        self.mind_stray_units([kind for column, kind in wanted if not column.unit_of(kind)])
        values = np.empty((len(self.rows), len(wanted)))
        for place, (column, quantity) in enumerate(wanted):
            known: dict[Cell, float] = {}
            row, unit = self.sheet.header, column.unit_of(quantity)
            try:
                quantity.factor(unit)
                for index, row in enumerate(self.rows):
                    if (cell := row.at(column.at)) not in known:
                        if optional and is_missing(cell):
                            known[cell] = np.nan
                        elif endless and (infinite := quantities.infinity(cell)):
                            known[cell] = infinite
                        else:
                            known[cell] = read_cell(cell, quantity, unit, mark)
                    values[index, place] = known[cell]
            except QuantityError as error:
                is_gap = if_missing and is_missing(row.at(column.at))
                remedy = f"; {if_missing}" if is_gap else ""
                if optional and advises_na and str(error).endswith("is not a number"):
                    remedy = "; write NA where there is none"
                self.sheet.fail(row, f"column {shown(column.title)}: {error}{remedy}")
            if not unit:
                self._mind_partial_formats(column, known)
        return values

    def _mind_partial_formats(self, column: Column, values: dict[Cell, float]) -> None:
        """A row that was added later often lacks the number format that gives the unit."""
        scaled = [c for c, value in values.items() if isinstance(c, Amount) and value != c.value]
        for row in self.rows if scaled else ():
            cell = row.at(column.at)
            if 0 < abs(values[cell]) < np.inf and not typed_unit(cell):
                self.sheet.fail(
                    row,
                    f"column {shown(column.title)}: {cell_text(cell)} has no unit, though others "
                    f"are formatted as {shown(scaled[0].unit)}; put the unit in the header",
                )

    def triples(
        self, origins: Sequence[str], targets: Sequence[str], values: Floats, rows: Sequence[int]
    ) -> Rows:
        """Return links or rates whose errors name these rows of the table."""
        return Rows(
            origins,
            targets,
            values,
            fail=lambda index, cause: self.fail(rows[index], cause),
            place=lambda index: f"row {self.rows[rows[index]].number}",
        )

    def grouped(
        self, by: str, origins: list[str], targets: list[str], values: Floats, **more: Floats
    ) -> dict[str, Rows]:
        """Split a triple for each row by the column `by`; without it, all are in the group ""."""
        names = self.texts(by) if by in self.columns else [""] * len(values)
        whole = replace(self.triples(origins, targets, values, range(len(values))), more=more)
        groups = self.rows_by(by, names) or {"": []}
        return {name: picked(whole, np.array(rows, int)) for name, rows in groups.items()}

    def rows_by(self, by: str, names: Sequence[str]) -> dict[str, list[int]]:
        """Return the indexes of the rows that have each name in the column `by`."""
        groups: dict[str, list[int]] = {}
        for index, name in enumerate(names):
            groups.setdefault(name, []).append(index)
        spellings: dict[str, str] = {}
        for name, rows in groups.items():
            if name.isalpha() and is_missing(name) and len(groups) > 1:
                notify(
                    f"{self.sheet.source}: row {self.rows[rows[0]].number}: took {shown(name)} "
                    f"for the name of a {by}, not for an empty cell."
                )
            # A slip here would quietly split one scenario or posture in two.
            first = spellings.setdefault(" ".join(name.casefold().split()).rstrip("."), name)
            if first != name:
                cause = f"the {by} {shown(name)} is nearly {shown(first)}"
                self.fail(rows[0], f"{cause}; spell them alike or apart")
        return groups

    def mind_stray_units(self, unitless: Sequence[Quantity]) -> None:
        """Refuse a unit that stands anywhere but in the header or the cell: it would be lost."""
        words = re.findall(r"[\w/]{2,}", self.sheet.title)
        # "250 kbps" in a name tells of the radio.
        prefixes = re.findall(r"(?<!\d )\b([kmg])(?:bps|bits?)\b", words_of(self.sheet.name))
        words += [f"{prefix if prefix == 'k' else prefix.upper()}bit/s" for prefix in prefixes]
        for column in self.others:
            if re.fullmatch(r"(.*[\W_])?units?", column.title, re.IGNORECASE):
                words += sorted(set(map(cell_text, self.cells(column))))
        for quantity, word in product(unitless[:4], words):
            if quantity.knows(word) and word.casefold() != "in" and quantity.rescales(word):
                self.fail_header(
                    f"the unit {shown(word)} stands apart from its column; "
                    f"put it in the header, as in 'name [{word}]'"
                )

    def _decimal_mark(self, columns: Sequence[Column]) -> str:
        """Take the mark from the user, or from the numbers that can be read one way only."""
        if self._dialect.mark:
            return self._dialect.mark
        marked: dict[str, Row] = {}
        for row in self.rows:
            for column in columns:
                if isinstance(cell := row.at(column.at), str) and ("," in cell or "." in cell):
                    marked.setdefault(cell, row)
        delimiter = self.sheet.delimiter
        if delimiter == "," and not any("," in text for text in marked):
            return "."
        telling = quantities.telling_examples(marked)
        if len(telling) == 2:
            first, second = telling.values()
            both = f"{shown(second)} and {shown(first)} (row {marked[first].number})"
            cause = f"{both} use different decimal marks; use one throughout"
            self.sheet.fail(marked[second], cause)
        mark = next(iter(telling), ".")
        unclear = [text for text in marked if quantities.is_ambiguous(text)]
        if not telling:
            unclear.sort(key=lambda text: "," not in text)
            if unclear and ("," in unclear[0] or delimiter == ";"):
                self.sheet.fail(marked[unclear[0]], quantities.ambiguity(unclear[0]))
        for text in [text for text in unclear if mark not in text or not telling][:1]:
            basis = f", as in {shown(telling[mark])}" if telling else ""
            notify(
                f"{self.sheet.source}: row {marked[text].number}: read {shown(text)} with a "
                f"decimal {MARK_NAMES[mark]}{basis}. If that is wrong, use --decimal."
            )
        return mark


def picked(rows: Rows, kept: Ints) -> Rows:
    """Return the rows with these indexes, whose errors still name their places."""
    return Rows(
        [rows.origins[at] for at in kept],
        [rows.targets[at] for at in kept],
        rows.values[kept],
        fail=lambda index, cause: rows.fail(kept[index], cause),
        place=lambda index: rows.place(kept[index]),
        more={name: own[kept] for name, own in rows.more.items()},
    )


def repeats_a_link(rows: Rows) -> bool:
    return len(set(zip(rows.origins, rows.targets, strict=True))) < len(rows.origins)
