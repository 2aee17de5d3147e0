"""Each scenario's share of the time: a column of a long table, a row of a wide one, or a flag."""

import math
from collections.abc import Collection, Sequence
from copy import copy
from dataclasses import replace

from band.problem import quantities, units
from band.problem.errors import InputError, notify, one_of, shown
from band.problem.quantities import Quantity
from band.tables import extras
from band.tables.extras import Extra
from band.tables.formats.cells import Row, cell_text, is_missing
from band.tables.table import Column, Table
from band.tables.titles import plain_name

Share = tuple[float, str]
"""A number, and what it counts: "%" (held as a share of 1), "time" (seconds) or "" (a weight)."""

_SHARE = Extra(
    r"(time)?share|(share|fraction)of(the)?(time|day)|timefraction|hours((per|a)day)?",
    Quantity(units.DAILY_TIME.units | units.SHARES, "%, h, min or a plain number"),
)


def typed_share(what: str, value: object) -> Share:
    number, unit = quantities.amount(what, value, _SHARE.quantity)
    return number, _kind(unit)


def from_flag(typed: dict[str, float | str], scenarios: Collection[str]) -> dict[str, float]:
    for name in typed:
        one_of("scenario in --share:", name, scenarios)
    shares = {name: typed_share("--share", value) for name, value in typed.items()}
    return _weights("--share", shares, scenarios)


def take_columns(table: Table) -> list[Column]:
    return [_in_hours_if_named_so(column) for column in _SHARE.take(table)]


def from_column(table: Table, columns: list[Column], *, is_needed: bool) -> dict[str, float]:
    """Read a long table's shares. Each may stand in one of its scenario's rows, or in all."""
    with extras.left_out_if_unreadable(columns, is_needed=is_needed):
        column, scenarios = extras.only(table, columns), table.texts("scenario")
        shares = extras.one_for_each(table, column, scenarios, _shares(table, column))
        place = f"{table.sheet.source}: column {shown(column.title)}"
        return _weights(place, shares, dict.fromkeys(scenarios))
    return {}


def take_rows(table: Table, nodes: Collection[str]) -> list[Row]:
    """Take from a wide table the rows that have "share" in place of a sensor."""
    labels = {cell_text(cell) for cell in table.cells(table["sensor"])}.difference(nodes)
    labels = {label for label in labels if _SHARE.recognised(Column(0, label, None))}
    found = [row for row in table.rows if cell_text(row.at(table["sensor"].at)) in labels]
    table.rows = [row for row in table.rows if row not in found]
    return found


def from_row(table: Table, rows: Sequence[Row], scenarios: dict[str, Column]) -> dict[str, float]:
    row, sensor = rows[0], table["sensor"]
    for second in rows[1:]:
        table.sheet.fail(second, f"the shares are in row {row.number} already")
    if not scenarios:
        table.sheet.fail(row, "a row of shares needs a column for each scenario")
    label = _SHARE.recognised(Column(0, cell_text(row.at(sensor.at)), None))
    assert label is not None
    alone, shares = copy(table), {}
    alone.rows = [row]
    for name, column in scenarios.items():
        own = Column(column.at, column.title, _in_hours_if_named_so(label).unit)
        if not is_missing(row.at(own.at)) and (share := _shares(alone, own)[0]):
            shares[name] = share
    return _weights(table.sheet.place(row), shares, scenarios)


def refuse_column(table: Table, scenarios: dict[str, Column]) -> None:
    """In a wide table, a column of shares would pass for a scenario."""
    for column in filter(_SHARE.recognised, scenarios.values()):
        table.fail_header(
            f"{shown(column.title)} would be a scenario; with a column for each, "
            "give the shares in a row that has 'share' in place of a sensor"
        )


def _in_hours_if_named_so(column: Column) -> Column:
    is_hours = plain_name(column.title).startswith("hours")
    return column._replace(unit=column.unit or "h") if is_hours else column


def _kind(unit: str | None) -> str:
    return "" if not unit else "time" if units.DAILY_TIME.knows(unit) else "%"


def _shares(table: Table, column: Column) -> list[Share | None]:
    # "A day in the ward" above the table is no stray unit, since only ratios count.
    table = copy(table)
    table.sheet = replace(table.sheet, title="")
    values = extras.or_none(extras.amounts(table, column, _SHARE.quantity))
    kinds = map(_kind, extras.units_of(table, column, _SHARE.quantity))
    return [None if one is None else (one, kind) for one, kind in zip(values, kinds, strict=True)]


def _weights(place: str, shares: dict[str, Share], scenarios: Collection[str]) -> dict[str, float]:
    """Return the shares as the file holds them, times in hours. Only their ratios count."""
    for name in scenarios:
        if name not in shares:
            raise InputError(
                f"{place}: the scenario {shown(name)} has no share; each needs one, in the rates "
                "table or with --share NAME=SHARE"
            )
    kinds = {kind for value, kind in shares.values() if value}
    if not kinds:
        raise InputError(f"{place}: the shares are all 0")
    if len(kinds) > 1:
        raise InputError(f"{place}: give all shares as times, all in %, or all as plain numbers")
    whole = math.fsum(value for value, _ in shares.values())
    if kinds == {"%"} and abs(whole - 1) > 0.011:
        notify(f"{place}: the shares add up to {100 * whole:g} %; scaled them to the whole time.")
    divisor = units.SECONDS["h"] if kinds == {"time"} else 1
    return {name: shares[name][0] / divisor for name in scenarios}
