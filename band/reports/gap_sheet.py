"""The paper's Table 1 and the times beside it, as cells that LaTeX and the terminal both print."""

from dataclasses import dataclass
from math import inf
from statistics import fmean
from typing import Any

import polars as pl

from band.methods.solve import DEFAULT_GAP
from band.problem.design import relative_gap
from band.reports.cells import CUT_MARKS, INFEASIBLE, NO_DESIGN, UNDEFINED, Cell, percent
from band.reports.tables import gap_reduction

PROVED, OPTIMAL = "proved", "opt."
_METHOD_ORDER = ("ilp", "ilp-linking", "rb", "heu", "exact")
_RIVALS = ("ilp", "rb")
Row = dict[str, Any]


@dataclass(frozen=True)
class GapSheet:
    """A column for each method, then one for each of HEU's rivals. Cells are in per cent."""

    methods: list[str]
    rivals: list[str]
    rows: dict[str, list[Cell]]
    scores: dict[str, list[int]]
    """Wins, ties and losses: of a method against the best other, and of HEU against a rival."""
    causes: list[str]
    """The limits that cut some run short."""

    @staticmethod
    def of(gaps: pl.DataFrame) -> "GapSheet":
        methods, instances = _by_instance(gaps)
        rivals = [method for method in methods if method in _RIVALS and "heu" in methods]
        contests = [(one, [other for other in methods if other != one]) for one in methods]
        contests += [("heu", [rival]) for rival in rivals]
        rows = {}
        for name, runs in instances.items():
            cells = {method: _gap_cell(runs[method]) for method in methods}
            rows[name] = [*cells.values(), *(_delta(cells[one], cells["heu"]) for one in rivals)]
        outcomes = [[_outcome(runs, *each) for runs in instances.values()] for each in contests]
        scores = {
            name: [column.count(name) for column in outcomes] for name in ("Wins", "Ties", "Losses")
        }
        return GapSheet(methods, rivals, rows, scores if methods[1:] else {}, _causes(gaps))

    @property
    def digits(self) -> list[int]:
        return [2] * len(self.methods) + [1] * len(self.rivals)

    @property
    def values(self) -> list[list[float]]:
        columns = zip(*self.rows.values(), strict=True)
        return [[cell.value for cell in column if cell.value is not None] for column in columns]

    @property
    def means(self) -> list[Cell]:
        return [Cell(fmean(values) if values else None) for values in self.values]


@dataclass(frozen=True)
class TimeSheet:
    """For each method two columns: the seconds to its best design, and to its proof."""

    methods: list[str]
    rows: dict[str, list[Cell]]

    @staticmethod
    def of(times: pl.DataFrame) -> "TimeSheet":
        # A sweep's further runs follow the main one.
        methods, instances = _by_instance(
            times.unique(["instance", "method"], keep="first", maintain_order=True)
        )
        moments = ("seconds_to_best", "seconds_to_proof")
        rows = {
            name: [Cell(runs[method][moment]) for method in methods for moment in moments]
            for name, runs in instances.items()
        }
        return TimeSheet(methods, rows)


def _by_instance(table: pl.DataFrame) -> tuple[list[str], dict[str, dict[str, Row]]]:
    present = table["method"].unique(maintain_order=True).to_list()
    methods = [method for method in dict.fromkeys([*_METHOD_ORDER, *present]) if method in present]
    return methods, {
        part["instance"][0]: {row["method"]: row for row in part.iter_rows(named=True)}
        for part in table.partition_by("instance", maintain_order=True)
    }


def _causes(gaps: pl.DataFrame) -> list[str]:
    return [cause for cause in CUT_MARKS if cause in gaps["stopped_by"].to_list()]


def _gap_cell(run: Row) -> Cell:
    """A gap within the usual tolerance is a word, and counts as 0. A wider one is always shown."""
    if run["gap"] is None or run["gap"] > DEFAULT_GAP:
        instead = INFEASIBLE if run["status"] == "infeasible" else NO_DESIGN
        return Cell(percent(run["gap"]), instead, run["stopped_by"])
    own_proof = relative_gap(run["energy"], run.get("own_bound") or 0) <= DEFAULT_GAP
    return Cell(0.0, stopped_by=run["stopped_by"], word=PROVED if own_proof else OPTIMAL)


def _delta(other: Cell, heu: Cell) -> Cell:
    if other.value is None or heu.value is None:
        return Cell(None)
    # From the gaps as printed, so that two zeros give no ratio of rounding errors.
    return Cell(percent(gap_reduction(round(other.value, 2), round(heu.value, 2))), UNDEFINED)


def _outcome(runs: dict[str, Row], method: str, others: list[str]) -> str | None:
    """Compare energies. Where neither side has a design, there is no contest."""
    energies = {name: inf if run["energy"] is None else run["energy"] for name, run in runs.items()}
    own, rival = energies[method], min((energies[other] for other in others), default=inf)
    if min(own, rival) == inf:
        return None
    if min(own, rival) >= max(own, rival) * (1 - DEFAULT_GAP):
        return "Ties"
    return "Wins" if own < rival else "Losses"
