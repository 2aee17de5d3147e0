"""The rates table: long, with a row for each scenario and pair, or wide, with a column a scenario."""

from band.problem.assembly import Rows
from band.problem.errors import shown, suggestion
from band.problem.files import PathLike
from band.tables.quantities import RATE, possible_marks
from band.tables.sheets import cell_text, parse_sheet, read_source
from band.tables.table import Column, Dialect, Table, header_score, split_unit

SCHEMA = {
    "scenario": (),
    "sensor": ("sensorid",),
    "sink": ("sinkid",),
    "rate": ("bitrate", "datarate"),
}


def read_rates(location: PathLike, dialect: Dialect, sinks: tuple[str, ...]) -> dict[str, Rows]:
    """Return the rates of each scenario, by its name."""
    content = read_source(location, dialect.encoding)
    table = Table(parse_sheet(location, content, "rates", header_score(SCHEMA)), SCHEMA, dialect)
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
        if unit and not RATE.knows(unit) and not unit.casefold().endswith(("/s", "ps")):
            name, unit = column.title, None
        texts = (cell_text(row.at(column.at)) for row in table.rows)
        numeric = any(
            possible_marks(text) and (text[-1].isdigit() or text[-1] in "sS") for text in texts
        )
        if not name or not (numeric or unit):
            ignored.append(column)
        elif name in scenarios:
            table.fail_header(f"duplicate scenario {shown(name)}")
        else:
            scenarios[name] = column._replace(unit=unit)
    if not scenarios:
        table.fail_header("no column 'rate', and no column of numbers for each scenario")
    rates = table.numbers([(column, RATE) for column in scenarios.values()])
    table.mention_ignored(ignored)
    rows = range(len(sensors))
    return {
        name: table.triples(sensors, sinks, rates[:, at], rows) for at, name in enumerate(scenarios)
    }
