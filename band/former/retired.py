"""Released functions and classes that band no longer uses, and that have no plain successor."""

import math
from functools import wraps
from typing import Any

from band.body.anatomy import plausible_height, plausible_range
from band.methods.export import write_model
from band.methods.heuristic.rins import run_mod_rins
from band.models.arc.builder import MipBuilder, NamedMipBuilder, Term
from band.solvers.interface import NamedMip, Part
from band.study.code_hash import code_hash
from band.tables.formats.sheets import Source
from band.tables.rates.reader import read_traffic
from band.tables.table import Dialect
from band.tables.values.times import readings


class Rows(MipBuilder):
    def __init__(self, columns: int) -> None:
        super().__init__()
        self.variables(columns)


class NamedRows(NamedMipBuilder):
    def rows(self, names: Any, right: Any, *parts: Part, equal: bool = False) -> None:
        first, terms = len(self._rows), (Term(column, value, row) for row, column, value in parts)
        self.constrain("", list(names), *terms, **{"equal_to" if equal else "at_most": right})
        self._rows[first:] = [name[1:-1] for name in self._rows[first:]]


@wraps(run_mod_rins)
def search_around(*arguments: Any, **keywords: Any) -> Any:
    return run_mod_rins(*arguments, **keywords).found


@wraps(run_mod_rins)
def mod_rins(*arguments: Any, **keywords: Any) -> Any:
    return search_around(*arguments, **keywords).routing


_STAGES_OF_PART = {
    "figures": "publishing.figures",
    "front figures": "publishing.figures",
    "latex": "publishing.latex",
    "report": "publishing.report",
}


def code_version(part: str) -> str:
    return code_hash(f"band.study.stages.{_STAGES_OF_PART.get(part, part)}")


def day_first(label: str, *, is_swapped: bool = False) -> float:
    if math.isnan(seconds := readings(label)[is_swapped]):
        raise ValueError(f"{label!r} is no time")
    return seconds


def month_first(label: str) -> float:
    return day_first(label, is_swapped=True)


def read_rates(location: Source, dialect: Dialect, sinks: tuple[str, ...]) -> dict[str, Any]:
    """Return the rates of each scenario, by its name."""
    return read_traffic(location, dialect, sinks, None).scenarios


def require_plausible(reach: float, height: float | None) -> None:
    """Refuse a link range or a body height that cannot be in metres."""
    plausible_range(reach)
    if height is not None:
        plausible_height(height)


def duration(hours: float) -> str:
    if hours == float("inf"):
        return "unlimited"
    if hours < 48:
        return f"{hours:.3g} hours"
    return f"{hours / 24:.3g} days" if hours < 2 * 8766 else f"{hours / 8766:,.1f} years"


def write_named(named: NamedMip, file: str) -> None:
    write_model(named, file, ())
