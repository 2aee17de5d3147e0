"""The rates table: long (a row for each scenario and pair) or wide (a column a scenario)."""

import re
from collections.abc import Collection
from dataclasses import dataclass, field
from itertools import product
from typing import NoReturn

from band.problem.assembly import Rows
from band.problem.errors import notify, shown, suggestion
from band.problem.instance import Floats
from band.problem.quantities import possible_marks
from band.problem.units import RATE
from band.tables.extras import first_few, only
from band.tables.formats.cells import cell_text, is_count, is_missing
from band.tables.formats.sheets import Source, parse_sheet, read_source
from band.tables.payloads import read_payloads
from band.tables.rates import packets, shares
from band.tables.rates.packets import Factor
from band.tables.table import Column, Dialect, Table
from band.tables.titles import header_score, split_unit, words_of

SCHEMA = {
    "scenario": (),
    "sensor": ("sensorid",),
    "sink": ("sinkid",),
    "rate": ("bitrate", "datarate"),
}

_FAILED = re.compile(r"[-+]?(nan|inf|infinity)|#.+", re.IGNORECASE)
# Columns of numbers that people keep beside their rates.
_NO_SCENARIO = re.compile(
    r"id|no|nr|index|row|total|sum|((user|traffic) )?priority|(max )?(latency|delay)"
    r"|deadline|battery|duty( ?cycle)?|((packet|mac|phy) )?(header|overhead)( (size|bytes|bits))?"
    r"|idx|s n|serial|item|order|(s[lr]?|lfd|serial|item|sensor|node|device) (id|no|nr|number)"
    r"|(buffer|queue|memory)( (size|length))?"
    r"|weight|mass|price|cost|year|(tx|transmit) power"
)
_OTHER_UNITS = re.compile(r"%|ms|[cm]m|dbm?|[mµu]w|mah?", re.IGNORECASE)
# Beside a payload, rates up to this could as well be packets a second.
_MOST_PACKETS = 100
# A gap may as well be a rate that nobody knows yet.
_WRITE_ZERO = "write 0 where a sensor sends nothing"


@dataclass(frozen=True)
class Traffic:
    scenarios: dict[str, Rows]
    shares: dict[str, float]
    """Of the time, for every scenario or for none."""
    payloads: dict[str, int] = field(default_factory=dict)
    """Bytes in a packet, by sensor."""


def read_traffic(
    location: Source,
    dialect: Dialect,
    sinks: tuple[str, ...],
    nodes: Collection[str] | None,
    *,
    needs_shares: bool = False,
    needs_payloads: bool = False,
) -> Traffic:
    """Read rates and shares. Only the ids of all `nodes` can tell a row of shares from a sensor."""
    content = read_source(location, dialect.encoding)
    sheet = parse_sheet(location, content, "rates", header_score(SCHEMA), dialect.names)
    table = Table(sheet, SCHEMA, dialect, "sensor")
    is_long = "scenario" in table.columns
    share_columns = shares.take_columns(table) if is_long else []
    share_rows = [] if is_long or nodes is None else shares.take_rows(table, nodes)
    sensors = table.texts("sensor")
    sheet.require_any(sensors, "rates")
    implied = len(sinks) == 1 and "sink" not in table.columns
    targets = [sinks[0]] * len(sensors) if implied else table.texts("sink")
    factors = _factors(table)
    payloads = _payloads(table, factors, sensors) if needs_payloads else {}
    scenarios: dict[str, Column] = {}
    if "rate" not in table.columns and "scenario" not in table.columns:
        scenarios = _scenario_columns(table, factors)
    times = shares.from_row(table, share_rows, scenarios) if share_rows else {}
    if scenarios:
        if needs_shares:
            shares.refuse_column(table, scenarios)
        rates, rows = _wide(table, scenarios, factors), range(len(sensors))
        by_name = {
            name: table.triples(sensors, targets, rates[:, at], rows)
            for at, name in enumerate(scenarios)
        }
        return Traffic(by_name, times, payloads)
    if any(suggestion(column.title, ["scenario"], closeness=0.8) for column in table.others):
        table.fail_absent("scenario")
    groups = table.grouped("scenario", sensors, targets, _long(table, factors))
    if share_columns:
        times = shares.from_column(table, share_columns, is_needed=needs_shares)
    return Traffic({name or "nominal": rows for name, rows in groups.items()}, times, payloads)


def long_rates(table: Table) -> Floats:
    """Return each row's bit rate, given as such or by its factors."""
    return _long(table, _factors(table))


def _payloads(table: Table, factors: list[Factor], sensors: list[str]) -> dict[str, int]:
    columns = [one.column for one in factors if (one.role, one.counts) == ("size", "packet")]
    if not columns:
        return {}
    table.others = _unused(table, columns)
    return read_payloads(table, only(table, columns), sensors)


def _factors(table: Table) -> list[Factor]:
    factors = [factor for one in table.others if (factor := packets.factor_of(one))]
    factors = [factor for factor in factors if _holds_numbers(table, factor.column)]
    if [words_of(one.column.title) for one in factors] == ["period"]:
        # With no size to go with it, it is as likely a scenario on a body.
        return [one for one in factors if one.column.unit]
    return factors


def _in_roles(factors: list[Factor], *roles: str) -> list[Factor]:
    return [one for one in factors if one.role in roles]


def _long(table: Table, factors: list[Factor]) -> Floats:
    paces = _in_roles(factors, "frequency", "interval")
    if "rate" in table.columns:
        own = packets.factor_of(table["rate"])
        if own is None:
            rates = table.numbers([(table["rate"], RATE)])
            if not paces and rates.max() <= _MOST_PACKETS:
                _require_units(table, [table["rate"]], _in_roles(factors, "size"))
            table.mention_ignored(table.others)
            return rates[:, 0]
        paces = [own]
    if not paces:
        if "scenario" in table.columns:
            table.fail_absent("rate")
        table.fail_header("no column 'rate', and no column of numbers for each scenario")
    if len(paces) > 1:
        titles = " and ".join(shown(pace.column.title) for pace in paces[:2])
        table.fail_header(f"{titles} could each set the rate; keep one, or give 'rate' in bit/s")
    return _multiplied(table, paces, factors)[:, 0]


def _wide(table: Table, scenarios: dict[str, Column], factors: list[Factor]) -> Floats:
    columns = list(scenarios.values())
    paces = [one for one in factors if one.column in columns]
    if paces:
        rates = _multiplied(table, paces, factors)
    else:
        for odd in (one.column for one in factors if one.is_named):
            if not str(odd.unit).casefold().endswith("hz"):
                table.fail_header(f"{shown(odd.title)} counts packets, unlike the other scenarios")
        timing = _in_roles(factors, "frequency", "interval")
        if not timing or len(columns) == 1:
            # A sampling rate in Hz is often noted only to describe the sensor.
            counted = [one for one in timing if not str(one.column.unit).endswith("Hz")]
            _require_units(table, columns, _in_roles(factors, "size") + counted)
        rates = table.numbers([(column, RATE) for column in columns], if_missing=_WRITE_ZERO)
        _mind_unit_given_once(table, columns, rates)
        table.mention_ignored(_unused(table, columns))
    notify(f"{table.sheet.source}: the scenarios are the columns {first_few(list(scenarios))}")
    return rates


def _mind_unit_given_once(table: Table, columns: list[Column], rates: Floats) -> None:
    """A unit merged across the scenarios is saved to text under the first of them only."""
    unit, peak = None, 0.0
    for column, own in zip(columns, rates.max(axis=0), strict=True):
        if column.unit_of(RATE):
            unit, peak = column.unit_of(RATE), own
            continue
        # In that unit, its rates would be nearer to those before it than in bit/s.
        is_nearer = 0 < own * float(RATE.factor(unit)) ** 0.5 < peak
        if unit and RATE.rescales(unit) and is_nearer and not table.has_unit(column, RATE):
            ask_for_unit(table, column, unit)


def ask_for_unit(table: Table, column: Column, unit: str) -> NoReturn:
    table.fail_header(
        f"is {shown(column.title)} in {shown(unit)} too? "
        f"Call it '{column.title} [{unit}]' or '{column.title} [bit/s]'"
    )


def _multiplied(table: Table, paces: list[Factor], factors: list[Factor]) -> Floats:
    used = _in_roles(factors, "size", "channels")
    rates = packets.bit_rates(table, paces, used)
    unused = _unused(table, [one.column for one in (*paces, *used)])
    for column in unused:
        if re.search("duty|header|overhead", words_of(column.title)):
            table.fail_header(f"{shown(column.title)} changes the rate; give 'rate' in bit/s")
    product = " times ".join(shown(one.column.title) for one in (paces[0], *used))
    notify(f"{table.sheet.source}: worked out the bit rate from {product}")
    table.mention_ignored(unused)
    return rates


def _unused(table: Table, used: list[Column]) -> list[Column]:
    return [column for column in table.others if column.at not in {one.at for one in used}]


def _require_units(table: Table, columns: list[Column], factors: list[Factor]) -> None:
    """Beside a factor, a bare number may be the other factor as well as a bit rate."""
    for factor, column in product(factors, columns):
        if not table.has_unit(column, RATE):
            other = f"{column.title} [packets/s]" if factor.role == "size" else "payload [bytes]"
            table.fail_header(
                f"beside {shown(factor.column.title)}, {shown(column.title)} may not be a bit "
                f"rate; call it '{column.title} [bit/s]' or '{other}'"
            )


def _scenario_columns(table: Table, factors: list[Factor]) -> dict[str, Column]:
    """Return the columns of bit rates or, if there are none, those like `rest [packets/s]`."""
    columns = []
    taken = {one.column.at for one in factors}
    for column in table.others:
        name, unit = split_unit(column.title)
        if column.at in taken or _is_no_scenario(table, column):
            continue
        if not (unit and RATE.resembles(unit)):
            name, unit = column.title, None
        if not (unit or _holds_numbers(table, column)):
            continue
        if not name or name.casefold().startswith("unnamed:"):
            table.fail_header(f"column {column.at + 1} holds numbers, but has no name")
        columns.append((name, column._replace(unit=unit)))
    if not columns:
        columns = [
            (re.sub(r"(?i)[\W_]+pps$", "", split_unit(one.column.title)[0]), one.column)
            for one in factors
            if one.is_named
        ]
    scenarios: dict[str, Column] = {}
    for name, column in columns:
        if scenarios.setdefault(name, column) != column:
            table.fail_header(f"duplicate scenario {shown(name)}")
    return scenarios


def _is_no_scenario(table: Table, column: Column) -> bool:
    name, unit = split_unit(column.title)
    if re.fullmatch(r"min ?delivery|max ?airtime|min ?lifetime", words_of(name)):
        table.fail_header(
            f"{shown(column.title)} is no scenario; give it in the nodes table, or as a flag"
        )
    if name == "#" or _NO_SCENARIO.fullmatch(words_of(name)) or _OTHER_UNITS.fullmatch(unit or ""):
        return not (unit and RATE.knows(unit)) or words_of(name) in ("total", "sum")
    cells = table.cells(column)
    if column.is_index and column.title != "X":
        return is_count(cells) or all(map(is_missing, cells))
    if column.at > table["sensor"].at or unit:
        return False
    # R calls an index X when it reads one back; rows taken out leave gaps in it.
    is_alone = all(one.title != "Y" for one in table.others)
    return (column.title == "X" and is_alone) or (len(cells) > 1 and is_count(cells))


def _holds_numbers(table: Table, column: Column) -> bool:
    texts = [text for cell in table.cells(column) if (text := cell_text(cell))]
    return any(possible_marks(text) and text[-1].isdigit() for text in texts) or (
        bool(texts) and all(possible_marks(text) or _FAILED.fullmatch(text) for text in texts)
    )
