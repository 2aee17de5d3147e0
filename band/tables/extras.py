"""Columns that feed a design rule.

People keep notes under the same titles, such as "CR2032" under `battery`. So these columns play no
part in finding a header, and one that cannot be read is left out unless its rule is asked for.
"""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from typing import NoReturn, TypeVar

import numpy as np

from band.problem.errors import InputError, notify, shown
from band.problem.instance import Flags, Floats
from band.problem.quantities import Quantity, is_ambiguous, possible_marks, typed_unit
from band.problem.units import FRACTION, NO_UNIT, plural
from band.tables.formats.cells import cell_text
from band.tables.formats.column_names import IGNORE
from band.tables.table import Column, Table
from band.tables.titles import plain_name, split_unit

T = TypeVar("T")

_PERCENT = re.compile(r"pct|perc|percentage")
DELIVERY_TITLES = (
    r"(packet)?(delivery|reception|success)(ratio|rate|probability|prob)?|pdr|prr|psr|reliability"
)


@dataclass(frozen=True)
class Extra:
    titles: str
    """A pattern for the letters and digits of its titles, without their unit."""
    quantity: Quantity = NO_UNIT

    def recognised(self, column: Column) -> Column | None:
        """Return the column with its unit, wherever in the title that stands, if it is this one."""
        title = unicodedata.normalize("NFKC", column.title[:200])
        name, unit = split_unit(title)
        readings = [(name, unit)] if unit else []
        if title.startswith("%"):
            readings.append((title[1:], "%"))
        # `PDR %`, `idle in uW`, and what R makes of `airtime (ns/bit)`.
        for gap in re.finditer(r"[\s._,/]+(in[\s._]+)?|(?=%)", title):
            tail = re.sub(r"[\s._]+(per[\s._]+)?", "/", title[gap.end() :].strip("._"))
            tail = "%" if _PERCENT.fullmatch(tail.casefold()) else tail
            if self.quantity.knows(tail):
                readings.append((title[: gap.start()], tail))
        for name, unit in (*readings, (title, None)):
            if re.fullmatch(self.titles, plain_name(name)):
                return column._replace(unit=unit and unit.removeprefix("in "))
        return None

    def take(self, table: Table) -> list[Column]:
        """Take its columns from the table's others. Beside one of numbers, text is a remark."""
        found = [one for column in table.others if (one := self.recognised(column))]
        named = list(filter(table.is_named, found))
        found = named or [one for one in found if holds_numbers(table, one)] or found
        table.others = [one for one in table.others if one.at not in {own.at for own in found}]
        return found


def holds_numbers(table: Table, column: Column) -> bool:
    return any(possible_marks(cell_text(cell)) for cell in table.cells(column))


def only(table: Table, columns: Sequence[Column]) -> Column:
    if len(columns) > 1:
        first, second = (shown(column.title) for column in columns[:2])
        flag = table.flag(IGNORE, columns[1])
        table.fail_header(f"{first} and {second} stand for the same; keep one, as with {flag}")
    return columns[0]


@contextmanager
def left_out_if_unreadable(columns: Sequence[Column], *, is_needed: bool) -> Iterator[None]:
    """Turn an error in reading the columns into a note, unless they are needed."""
    try:
        yield
    except InputError as error:
        if is_needed or not columns:
            raise
        titles = ", ".join(shown(column.title) for column in columns)
        notify(f"{error}. Left out the {plural(len(columns), 'column')} {titles}.")


def first_few(names: Sequence[str]) -> str:
    return ", ".join(map(shown, names[:12])) + (", ..." if names[12:] else "")


def fail_at(table: Table, column: Column, row: int, cause: str) -> NoReturn:
    table.fail(row, f"column {shown(column.title)}: {cause}")


def refuse_where(table: Table, column: Column, faults: Flags, cause: str) -> None:
    """Fail at the first fault, with its cell for the {} in `cause`."""
    for at in np.flatnonzero(faults)[:1]:
        cell = shown(cell_text(table.rows[at].at(column.at)))
        fail_at(table, column, at, cause.replace("{}", cell, 1))


def notify_at(table: Table, column: Column, row: int, remark: str) -> None:
    notify(f"{table.sheet.place(table.rows[row])}: column {shown(column.title)}: {remark}")


def amounts(table: Table, column: Column, quantity: Quantity) -> Floats:
    """Return the column's numbers, NaN where empty. Other columns may settle its decimal mark."""
    is_unclear = any(isinstance(cell, str) and is_ambiguous(cell) for cell in table.cells(column))
    others = [Column(at, "", None) for at in range(len(table.sheet.header.cells))]
    beside = others if is_unclear else []
    return table.numbers([(column, quantity)], optional=True, beside=beside, advises_na=False)[:, 0]


def units_of(table: Table, column: Column, quantity: Quantity) -> list[str | None]:
    """Return each row's unit: its cell's, or else the column's."""
    common = column.unit_of(quantity)
    return [typed_unit(cell) or common for cell in table.cells(column)]


def or_none(values: Floats) -> list[float | None]:
    return [None if np.isnan(value) else value for value in values.tolist()]


def one_for_each(
    table: Table, column: Column, owners: Sequence[str], values: Sequence[T | None]
) -> dict[str, T]:
    """Return the value of each node or scenario that has one. Its rows must agree or be empty."""
    first: dict[str, tuple[int, T]] = {}
    for at, (owner, value) in enumerate(zip(owners, values, strict=True)):
        if value is not None and first.setdefault(owner, (at, value))[1] != value:
            other = table.rows[first[owner][0]].number
            fail_at(table, column, at, f"{shown(owner)} has another value in row {other}")
    return {owner: value for owner, (_, value) in first.items()}


def read_fractions(table: Table, column: Column) -> Floats:
    """Return shares of 1, written as 0.99 or as 99 %; NaN where empty."""
    values = amounts(table, column, FRACTION)
    units = units_of(table, column, FRACTION)
    is_percent = np.array([bool(unit and FRACTION.rescales(unit)) for unit in units], bool)
    refuse_where(table, column, is_percent & (values > 1), "{} is over 100 %")
    cause = "{} is over 1; for percent, write % in the header or the cell"
    refuse_where(table, column, values > 1, cause)
    if not (values > 0.01).any():
        cause = "{} is read as percent, and none is over 1 %; for shares of 1, remove the %"
        refuse_where(table, column, is_percent & (values > 0), cause)
    return values
