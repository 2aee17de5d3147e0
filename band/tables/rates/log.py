"""A log of rates: a row for each time and pair, or a row for each time and a column a pair."""

import re
from collections.abc import Sequence
from contextlib import suppress

import numpy as np

from band.fitting.rate_log import RateLog
from band.problem.assembly import Nodes
from band.problem.errors import InputError, notify, shown
from band.problem.instance import MAX_NODES, Floats, Ints, refuse_oversized
from band.problem.quantities import QuantityError
from band.problem.units import RATE, counted
from band.tables.formats.cells import Cell
from band.tables.formats.sheets import Source, parse_sheet, read_source
from band.tables.rates import log_times, packets, shares
from band.tables.rates.log_columns import Pair, PairTitles
from band.tables.rates.reader import SCHEMA, long_rates, read_traffic
from band.tables.table import Column, Dialect, Table
from band.tables.titles import header_score, recognise

_WHEN = {
    "time": ("timestamp", "datetime", "t", "times", "timems", "timesec", "timeutc", "unixtime"),
    "date": (),
    "sample": ("sampleid", "sampleno"),
    "scenario": (),
}
_WITHIN_DAY = re.compile(r"\d\d?:|\d{1,6}([.,]\d+)?$")
_PLAIN = r"^([0-9]{1,30}([.,][0-9]+)?([eE][-+]?0?[0-9])?)?$"
_MAY_GROUP_THOUSANDS = r"^[1-9][0-9]{0,2}[.,][0-9]{3}([eE]|$)"


def read_log(
    location: Source, dialect: Dialect, nodes: Nodes, called: str, pairs: Sequence[Pair] = ()
) -> RateLog:
    """Read the samples that are whole. `called` is the table's flag; `pairs` are known to send."""
    titles, sensors = PairTitles(nodes, pairs), nodes.ids("sensor")
    known = header_score(SCHEMA | _WHEN)

    def score(cells: Sequence[Cell]) -> float:
        return known(cells) + titles.count(cells)

    content = read_source(location, dialect.encoding)
    sheet = parse_sheet(location, content, called, score, dialect.names)
    named = {recognise(cell, SCHEMA) for cell in sheet.header.cells if cell not in sensors}
    is_long = "sensor" in named
    # A sensor may be called "t".
    claimed = set() if is_long else {name.casefold() for name in sensors}
    when = {
        name: tuple(set(others) - claimed) for name, others in _WHEN.items() if name not in claimed
    }
    table = Table(sheet, (SCHEMA if is_long else {}) | when, dialect, "time")
    sheet.require_any(table.rows, "rates")
    stamps = _time_columns(table)
    if not is_long:
        return _wide(table, stamps, titles, nodes, dialect)
    if not stamps and "rate" in table.columns:
        table.fail_absent("time")
    if not stamps or (_are_scenarios(table, stamps) and shares.take_columns(table)):
        traffic = read_traffic(location, dialect, nodes.ids("sink"), nodes.numbers)
        found = nodes.traffic(list(traffic.scenarios.values()))
        return RateLog.of_scenarios(sheet.source, list(traffic.scenarios), *found, traffic.shares)
    return _long(table, stamps, nodes, pairs, dialect)


def _time_columns(table: Table) -> list[Column]:
    """Return the columns that tell the samples apart. An index counts only if it holds dates."""
    found = {name: table.columns[name] for name in _WHEN if name in table.columns}
    if "time" in found and found["time"].is_index:
        first = str(table.cells(found["time"])[0])
        if len(found) > 1 or not any(sign in first for sign in ":-/"):
            del found["time"]
    if {"date", "time"} <= set(found) and _WITHIN_DAY.match(str(table.cells(found["time"])[0])):
        chosen = [found["date"], found["time"]]
    else:
        preferred = ("time", "sample", "scenario", "date")
        chosen = [found[name] for name in preferred if name in found][:1]
    table.others += [column for column in found.values() if column not in chosen]
    return chosen


def _are_scenarios(table: Table, stamps: list[Column]) -> bool:
    return stamps == [table.columns.get("scenario")]


def _sample_numbers(table: Table, stamps: list[Column]) -> tuple[Ints, bool]:
    """Number each row's sample in the order of time, and tell whether the times gave that."""
    labels = log_times.labels_of(table, stamps)
    if _are_scenarios(table, stamps):
        table.rows_by("scenario", labels)  # It refuses names that are nearly alike.
    elif (moments := log_times.moments(table, stamps, labels)) is not None:
        return np.unique(moments, return_inverse=True)[1], True
    numbers = {label: at for at, label in enumerate(dict.fromkeys(labels))}
    return np.array([numbers[label] for label in labels]), False


def _wide(
    table: Table, stamps: list[Column], titles: PairTitles, nodes: Nodes, dialect: Dialect
) -> RateLog:
    columns = titles.take(table)
    rates = logged_rates(table, list(columns.values()), dialect.mark)
    table.mention_ignored(table.others)
    rows = np.arange(len(rates))
    if stamps:
        samples, is_timed = _sample_numbers(table, stamps)
        if repeats := len(samples) - samples.max() - 1:
            notify(
                f"{table.sheet.source}: the time of {counted(repeats, 'row')} is that of an "
                "earlier one; each row counts as a sample."
            )
        rows = np.argsort(samples, stable=True) if is_timed else rows
    pairs = np.array([[nodes.numbers[node] for node in pair] for pair in columns])
    return _whole_samples(table, nodes, pairs, rates[rows], rows)


def _long(
    table: Table, stamps: list[Column], nodes: Nodes, known: Sequence[Pair], dialect: Dialect
) -> RateLog:
    sensors = table.texts("sensor")
    values = _long_values(table, dialect)
    rows = table.triples(sensors, _sinks(table, sensors, nodes, known), values, range(len(values)))
    origins = nodes.number(rows, rows.origins, ("sensor",), "only sensors have rates")
    targets = nodes.number(rows, rows.targets, ("sink",), "data must go to a sink")
    keys, pair = np.unique(origins * MAX_NODES + targets, return_inverse=True)
    sample, _ = _sample_numbers(table, stamps)
    refuse_oversized(table.sheet.source, 0, 0, len(keys), sample.max() + 1)
    _, first, cell = np.unique(sample * len(keys) + pair, return_index=True, return_inverse=True)
    for at in np.flatnonzero(~np.isclose(values, values[first][cell], 1e-12, 0, True))[:1]:
        other = first[cell[at]]
        rows.fail(
            at,
            f"conflicting duplicate: {shown(sensors[at])} sends {values[at]:g} here and "
            f"{values[other]:g} in {rows.place(other)}, at the same time",
        )
    # In a table of scenarios, as everywhere else, a pair without a row sends nothing.
    absent = 0.0 if _are_scenarios(table, stamps) else np.nan
    rates = np.full((sample.max() + 1, len(keys)), absent)
    rates[sample, pair] = values
    if absent == 0 and (gaps := rates.size - len(first)):
        notify(
            f"{table.sheet.source}: read 0 for a pair that has no row in a scenario "
            f"({counted(gaps, 'time')})."
        )
    pairs = np.column_stack(np.divmod(keys, MAX_NODES))
    return _whole_samples(table, nodes, pairs, rates, np.unique(sample, return_index=True)[1])


def _long_values(table: Table, dialect: Dialect) -> Floats:
    columns = [*table.others, *filter(None, [table.columns.get("rate")])]
    if "rate" not in table.columns or any(map(packets.factor_of, columns)):
        return long_rates(table)
    values = logged_rates(table, [table["rate"]], dialect.mark)[:, 0]
    table.mention_ignored(table.others)
    return values


def _sinks(table: Table, sensors: list[str], nodes: Nodes, known: Sequence[Pair]) -> list[str]:
    sinks, own = nodes.ids("sink"), dict(known)
    if "sink" not in table.columns and len(sinks) == 1:
        return [sinks[0]] * len(sensors)
    if "sink" not in table.columns and len(own) == len(known) and own.keys() >= set(sensors):
        return [own[sensor] for sensor in sensors]
    return table.texts("sink")


def _whole_samples(table: Table, nodes: Nodes, pairs: Ints, rates: Floats, rows: Ints) -> RateLog:
    """Leave out the samples with a gap: to read it as 0 would overstate the coverage."""
    source, gaps = table.sheet.source, np.isnan(rates)
    is_partial = gaps.any(axis=1)
    if is_partial.any():
        sample, pair = np.argwhere(gaps)[0]
        sensor, sink = (shown(nodes.ordered[node].id) for node in pairs[pair])
        found = (
            f"{table.sheet.place(table.rows[rows[sample]])}: no rate from {sensor} to {sink} at "
            f"this time. There is such a gap in {is_partial.sum():,} of "
            f"{counted(len(rates), 'sample')}"
        )
        if is_partial.mean() > 0.5:
            raise InputError(
                f"{found}; give every pair a rate at the same times, and 0 where it sends nothing"
            )
        notify(f"{found}; left those out. Write 0 where a sensor sends nothing.")
    order = np.lexsort(pairs.T[::-1])
    return RateLog(source, pairs[order], rates[~is_partial][:, order])


def logged_rates(table: Table, columns: Sequence[Column], mark: str | None) -> Floats:
    """Return what `Table.numbers` would: rows by columns in bit/s, NaN where empty.

    They may be millions, so plain numbers are read in bulk.
    """
    with suppress(QuantityError):
        factors = np.array([float(RATE.factor(column.unit_of(RATE))) for column in columns])
        if (plain := _plain_numbers(table, columns, mark)) is not None:
            table.mind_stray_units([RATE for column in columns if not column.unit_of(RATE)])
            return np.asarray(plain * factors)
    return table.numbers([(column, RATE) for column in columns], optional=True)


def _plain_numbers(table: Table, columns: Sequence[Column], mark: str | None) -> Floats | None:
    """Return None unless each cell is empty or an unambiguous plain number."""
    import polars as pl  # It is slow to load, and only logs need it.

    cells = [cell for column in columns for cell in table.cells(column)]
    if not set(map(type, cells)) <= {str, float}:
        return None
    stored = np.array([np.nan if isinstance(cell, str) else cell for cell in cells])
    texts = pl.Series([cell if isinstance(cell, str) else "" for cell in cells])
    if ((stored < 0) | (stored > 1e30)).any() or not texts.str.contains(_PLAIN).all():
        return None
    marked = texts.filter(texts.str.contains("[.,]"))
    marks = {one for one in ".," if marked.str.contains(one, literal=True).any()}
    if len({*marks, mark} - {None}) > 1:
        return None
    is_settled = mark or not marks or (marks == {"."} and table.sheet.delimiter == ",")
    if not is_settled and marked.str.contains(_MAY_GROUP_THOUSANDS).all():
        return None
    typed = texts.str.replace(",", ".", literal=True).cast(pl.Float64, strict=False).to_numpy()
    return np.where(np.isnan(stored), typed, stored).reshape(len(columns), -1).T
