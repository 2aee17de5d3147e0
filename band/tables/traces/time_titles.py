"""Which column of a trace holds the time, and in what unit."""

import re
from collections.abc import Sequence

from band.problem.units import TIME
from band.tables.table import Column
from band.tables.titles import plain_name, split_unit, words_of

# In the order of preference.
_KINDS = {
    "time": re.compile(
        r"t|ts|frametime(relative|epoch|utc)?"
        r"|((date|unix|epoch|elapsed|rx|tx|sim|up|local|utc)?time(stamp)?s?|elapsed|epoch)(utc)?"
    ),
    "count": re.compile(r"(sample|frame|seq|sequence|step)(id|no|nr|num|number|index)?"),
    "date": re.compile(r"date"),
}


def read_title(title: str) -> tuple[str, str | None] | None:
    """Return the kind of time that the title names, and its unit."""
    name, unit = split_unit(title[:200])
    readings = [(plain_name(name), unit)]
    *start, last = words_of(name).split() or [""]
    if not unit and TIME.knows(last):
        if not start and len(last) > 5:  # "seconds" or "millis"
            return "time", last
        readings.insert(0, ("".join(start).removesuffix("in"), last))
    if not unit and (joined := re.fullmatch(r"(time|timestamp)(ms|us|ns|sec)", plain_name(name))):
        readings.append((joined[1], joined[2]))
    for name, unit in readings:
        for kind, pattern in _KINDS.items():
            if pattern.fullmatch(name):
                return kind, unit if unit and TIME.knows(unit) else None
    return None


def time_columns(columns: Sequence[Column], first_row: Sequence[str]) -> list[Column]:
    """Return the column of the time, after that of the date if the time is within a day."""
    found: dict[str, Column] = {}
    for column in columns:
        if read := read_title(column.title):
            found.setdefault(read[0], column._replace(unit=read[1]))
    if {"date", "time"} <= set(found):
        at = found["time"].at
        if at < len(first_row) and re.match(r"\d\d?:", first_row[at]):
            return [found["date"], found["time"]]
    if "date" in found and ":" in "".join(first_row[found["date"].at :][:1]):
        found.setdefault("time", found["date"])
    return [found[kind] for kind in _KINDS if kind in found][:1]
