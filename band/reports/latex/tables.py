"""The study's tables in LaTeX. They need booktabs and nothing else."""

import math
import re
from itertools import count
from pathlib import Path

import polars as pl

from band.problem.files import PathLike, read_text, scratch_folder
from band.reports.cells import CUT_MARKS, NO_DESIGN, UNDEFINED, Cell, cut_in_words, percent
from band.reports.csv.columns import Row, rows_by_instance
from band.reports.csv.price import AIM, GAMMA, cheapest_within_aim
from band.reports.csv.study import SETTINGS, sweep_summary
from band.reports.gap_sheet import GapSheet, TimeSheet
from band.reports.latex.rendering import escape, render_template
from band.reports.latex.typesetting import compile_document

_SYMBOLS = {
    **{name: rf"$\{name}$" for name in ("epsilon", "alpha", "rho")},
    "candidate_paths": "$L$",
    "ants": "$m$",
    "window": "$F$",
}
# More parameters than this leave no room for the gaps, and get a table of their own.
_MOST_BESIDE_GAPS = 3
_GRID_POINT = re.compile(rf"(^|: )((?:{'|'.join(SETTINGS)})=[^,]+(, |$))+$")


def gaps_latex(gaps: pl.DataFrame) -> str:
    """Render the gaps to the best bound, with a column for each method that was run."""
    return _sheet_latex("gaps.tex.j2", GapSheet.of(gaps))


def table1_latex(table: pl.DataFrame) -> str:
    """Render the paper's Table 1."""
    return _sheet_latex("table1.tex.j2", GapSheet.as_in_paper(table))


def _sheet_latex(template: str, sheet: GapSheet) -> str:
    def texts(rows: dict[str, list[Cell]]) -> dict[str, list[str]]:
        return {name: list(map(Cell.text, cells, sheet.digits)) for name, cells in rows.items()}

    counts = {"Designs": [len(column) for column in sheet.values[: len(sheet.methods)]]}
    counts |= {f"On {solver}": runs for solver, runs in sheet.solvers.items()}
    padded = {name: [*own, *[""] * len(sheet.baselines)] for name, own in counts.items()}
    return render_template(
        template,
        methods=sheet.methods,
        baselines=sheet.baselines,
        rows=texts(sheet.rows),
        foot={**texts(sheet.mean_rows), **padded, **sheet.scores},
        causes={cut_in_words(cause): CUT_MARKS[cause][0] for cause in sheet.causes},
    )


def times_latex(times: pl.DataFrame) -> str:
    sheet = TimeSheet.of(times)
    rows = {name: [cell.text() for cell in row] for name, row in sheet.rows.items()}
    efforts = {
        name: [cell for cpu, solver in row for cell in (cpu.text(), solver)]
        for name, row in sheet.efforts.items()
    }
    return render_template("times.tex.j2", **vars(sheet) | {"rows": rows, "efforts": efforts})


def sweep_latex(runs: pl.DataFrame) -> str:
    """Each parameter that the variants differ in gets a column."""
    table = sweep_summary(runs)
    varied = [one for one in SETTINGS if one in table and table[one].drop_nulls().n_unique() > 1]

    def value(setting: float | str | None) -> str:
        if isinstance(setting, float):
            return f"{setting:.10g}"
        return "" if setting is None else escape(str(setting))

    labels, points = {}, count(1)
    for name in table["variant"].unique(maintain_order=True):
        # A point of a grid is named by its values, which get columns of their own.
        stem = _GRID_POINT.sub("", name)
        labels[name] = f"{stem or 'grid'} {next(points)}" if varied and stem != name else name
    rows = table.to_dicts()
    for row in rows:
        row["variant"] = labels[row["variant"]]
        row["settings"] = [value(row[name]) for name in varied]
        row["gaps"] = [_percent(row[f"{name}_gap"], 3) for name in ("mean", "std", "min", "max")]
    return render_template(
        "sweep.tex.j2",
        rows=rows,
        heads=[_SYMBOLS.get(name, escape(name)) for name in varied],
        apart=len(varied) > _MOST_BESIDE_GAPS,
        seeds=runs["seed"].n_unique(),
    )


def robustness_latex(table: pl.DataFrame) -> str:
    rows = {}
    for name, both in rows_by_instance(table).items():
        robust, nominal = (row["mean_energy"] for row in both)
        extra = robust / nominal - 1 if robust is not None and nominal else None
        energies = [_milliwatts(row["mean_energy"], row["stopped_by"]) for row in both]
        rows[name] = [*energies, _percent(extra), *(_percent(row["loss_share"], 1) for row in both)]
    return render_template("robustness.tex.j2", rows=rows)


def price_latex(table: pl.DataFrame) -> str:
    instances = {}
    for name, rows in rows_by_instance(table).items():
        best = cheapest_within_aim(rows)
        instances[name] = [_price_cells(row, bold=row is best) for row in rows]
    return render_template("price.tex.j2", instances=instances, **_price_terms(table))


def _price_cells(row: Row, *, bold: bool) -> list[str]:
    built_for = rf"$\Gamma = {row['gamma']}$" if row["built_for"] == GAMMA else row["built_for"]
    if row["status"] == "infeasible":
        return [built_for, r"\multicolumn{6}{l}{proved infeasible}"]
    marked = [_percent(row[key]) for key in ("extra_energy", "overflow")]
    return [
        built_for,
        Cell(row["relays"]).text(0),
        Cell(percent(row["gap"]), stopped_by=row["stopped_by"]).text(),
        _milliwatts(row["mean_energy"]),
        *(rf"\textbf{{{cell}}}" if bold else cell for cell in marked),
        _percent(row["overflow_at_most"]),
    ]


def price_figure_latex(table: pl.DataFrame, file: str) -> str:
    """Return the float that shows the figure in this file."""
    return render_template("price-figure.tex.j2", file=file, **_price_terms(table))


def _price_terms(table: pl.DataFrame) -> dict[str, str]:
    deviation = table["deviation"].drop_nulls()[0]
    return {
        "draws": f"{table['draws'][0]:,}",
        "deviation": f"{100 * deviation:g}",
        "aim": f"{100 * AIM:g}",
    }


def lifetimes_latex(table: pl.DataFrame) -> str:
    rows = {}
    for name, (cheapest, longest) in rows_by_instance(table).items():
        undrained = cheapest["energy"] is not None and not longest["stopped_by"]
        missing = UNDEFINED if undrained else NO_DESIGN
        cells = []
        for row in (cheapest, longest):
            # Spelt out, as "inf." under a lifetime reads as infinite.
            instead = "infeasible" if row["status"] == "infeasible" else missing
            energy, life = row["energy"], row["lifetime"]
            cells.append(_milliwatts(energy, row["stopped_by"], instead))
            days = life / 86_400 if life is not None and life < math.inf else None
            cells.append(Cell(days, instead if energy is None else UNDEFINED).text())
        rows[name] = [*cells, Cell(percent(longest["gap"]), instead).text()]
    return render_template("lifetimes.tex.j2", rows=rows)


def _percent(share: float | None, digits: int = 2) -> str:
    return Cell(percent(share)).text(digits)


def _milliwatts(nanowatts: float | None, cut: str | None = None, instead: str = NO_DESIGN) -> str:
    return Cell(nanowatts and nanowatts / 1e6, instead, cut).text(3)


def compile_table(table: PathLike, pdf: PathLike) -> None:
    """Typeset a table on a page of its own with pdflatex."""
    with scratch_folder() as folder:
        source = Path(folder, "page.tex")
        source.write_text(render_template("page.tex.j2", table=read_text(table)), encoding="utf-8")
        compile_document(source, pdf, blamed=table)
