"""Arguments, flags and panels that several commands share."""

from pathlib import Path
from typing import Annotated

from typer import Argument, BadParameter, Option

from band.cli.command import PLUGIN, Panel, RulePanel
from band.problem import units
from band.problem.errors import InputError
from band.problem.files import PathLike
from band.problem.rules.flag import Flag


def time(text: str) -> float:
    try:
        return float(units.seconds(text))
    except InputError as error:
        raise BadParameter(str(error)) from error


PLUGINS = Panel(None, PLUGIN)
InstanceFile = Annotated[
    Path, Argument(metavar="INSTANCE", help="A *.json or *.json.gz instance."), PLUGINS
]
DesignFile = Annotated[
    Path, Argument(metavar="DESIGN", help="A design, as `band solve` writes it.")
]
Output = Annotated[Path, Option("--output", "-o", help="The file to write.")]
MaybeOutput = Annotated[Path | None, Option("--output", "-o", help="The file to write.")]
Objective = Annotated[str, Option(help="energy (the least) or lifetime (the longest).")]
TimeLimit = Annotated[
    float | None, Option(help="Wall time for the whole command, such as 30 or 5min.", parser=time)
]
Quiet = Annotated[bool, Option("--quiet", "-q", help="Show no progress and no summary.")]

SEED = Flag("seed", "The same seed gives the same result.", int, default=0)
THREADS = Flag("threads", "Default: the cores, up to 4.", int)
TX_DBM = Flag("tx_dbm", "The level in dBm at which an RSSI was sent.", float)
PART = Flag("part", "Of a trace: first-half, second-half or a span such as 20-80%.")

SEARCH = Panel(
    None,
    Flag("solver", "cplex, highs, or auto: CPLEX where its licence allows.", default="auto"),
    Flag("gap", "Stop at this relative gap.", float, default=1e-4),
    SEED,
    THREADS,
)
DIALECT = Panel(
    None,
    Flag("encoding", "Of tables that are not Unicode, such as cp1250."),
    Flag("decimal", "The tables' decimal mark: point or comma."),
    Flag(
        "column",
        "Say what a column holds, as in rssi=RSS or time=#1, or ignore=TITLE. Repeatable.",
        list[str],
        "NAME=TITLE",
    ),
)


def rules(max_relays_help: str | None) -> Panel:
    """Return the flags of every rule. Only the relay limit's meaning differs between commands."""
    relays = [Flag("max_relays", max_relays_help, int)] if max_relays_help else []
    hops = Flag("max_hops", "The most links on a route (IEEE 802.15.6 allows 2).", int)
    return RulePanel("Rules", *relays, hops)


RULES = rules("The most relays, in place of the instance's limit.")


def table_files(*tables: str | None) -> list[PathLike]:
    """Return the files of the tables that are given, each of which may be BOOK.xlsx#SHEET."""
    from band.tables.formats.sheets import split_sheet_name

    return [split_sheet_name(table)[0] for table in tables if table]
