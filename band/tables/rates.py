"""The rates table: long (a row for each scenario and pair) or wide (a column a scenario)."""

import re

from band.problem.assembly import Rows
from band.problem.errors import notify, shown, suggestion
from band.problem.files import PathLike
from band.tables.cells import cell_text
from band.tables.quantities import RATE, possible_marks
from band.tables.sheets import parse_sheet, read_source
from band.tables.table import Column, Dialect, Table
from band.tables.titles import header_score, split_unit

SCHEMA = {
    "scenario": (),
    "sensor": ("sensorid",),
    "sink": ("sinkid",),
    "rate": ("bitrate", "datarate"),
}

_RATE_LIKE = re.compile(r".*(/s|/sec|/min|bps)|[kmg]?(b|bits?|bytes?|baud)", re.IGNORECASE)
_FAILED = re.compile(r"[-+]?(nan|inf|infinity)|#.+", re.IGNORECASE)
# Columns of numbers that people keep beside their rates.
_NO_SCENARIO = re.compile(
    r"^(#|id|no\.?|nr\.?|index|row|total|sum)$|[(\[]k?hz[)\]]$", re.IGNORECASE
)


def read_rates(location: PathLike, dialect: Dialect, sinks: tuple[str, ...]) -> dict[str, Rows]:
    """Return the rates of each scenario, by its name."""
    content = read_source(location, dialect.encoding)
    table = Table(
        parse_sheet(location, content, "rates", header_score(SCHEMA)), SCHEMA, dialect, "sensor"
    )
    sensors = table.texts("sensor")
    if not sensors:
        table.fail_header("no rates below the header; is the file truncated?")
    implied = len(sinks) == 1 and "sink" not in table.columns
    targets = [sinks[0]] * len(sensors) if implied else table.texts("sink")
    if "rate" not in table.columns and "scenario" not in table.columns:
        return _wide(table, sensors, targets)
    if any(suggestion(column.title, ["scenario"], closeness=0.8) for column in table.others):
        table["scenario"]
    rates = table.numbers([(table["rate"], RATE)])[:, 0]
    table.mention_ignored(table.others)
    groups = table.grouped("scenario", sensors, targets, rates)
    return {name or "nominal": rows for name, rows in groups.items()}


def _wide(table: Table, sensors: list[str], sinks: list[str]) -> dict[str, Rows]:
    scenarios: dict[str, Column] = {}
    ignored = []
    for column in table.others:
        name, unit = split_unit(column.title)
        if unit and not _RATE_LIKE.fullmatch(unit):
            name, unit = column.title, None
        texts = [text for row in table.rows if (text := cell_text(row.at(column.at)))]
        numeric = any(possible_marks(text) and text[-1].isdigit() for text in texts) or (
            texts and all(possible_marks(text) or _FAILED.fullmatch(text) for text in texts)
        )
        if numeric and not name:
            table.fail_header(f"column {column.at + 1} holds numbers, but has no name")
        elif _NO_SCENARIO.search(column.title) or not (numeric or unit):
            ignored.append(column)
        elif name in scenarios:
            table.fail_header(f"duplicate scenario {shown(name)}")
        else:
            scenarios[name] = column._replace(unit=unit)
    if not scenarios:
        table.fail_header("no column 'rate', and no column of numbers for each scenario")
    rates = table.numbers([(column, RATE) for column in scenarios.values()])
    table.mention_ignored(ignored)
    names = ", ".join(map(shown, list(scenarios)[:12])) + ", ..." * (len(scenarios) > 12)
    notify(f"{table.sheet.source}: the scenarios are the columns {names}")
    rows = range(len(sensors))
    return {
        name: table.triples(sensors, sinks, rates[:, at], rows) for at, name in enumerate(scenarios)
    }
