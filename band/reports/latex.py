"""The study's tables in LaTeX. They need booktabs and nothing else."""

import math
import tempfile
import unicodedata
from pathlib import Path
from statistics import fmean
from typing import Any, NamedTuple

import polars as pl
from jinja2 import Environment, PackageLoader, StrictUndefined

from band.problem.files import PathLike, read_text
from band.reports.price import AIM, GAMMA, cheapest_within_aim
from band.reports.tables import gap_reduction, sweep_summary
from band.reports.typesetting import compile_document

_METHOD_ORDER = ("ilp", "ilp-linking", "rb", "heu", "exact")
_NO_DESIGN, _INFEASIBLE, _UNDEFINED = "--", "inf.", "n/a"
_CUT_MARKS = {
    "time limit": r"\ast",
    "memory": r"\dagger",
    "licence": r"\ddagger",
    "solver's precision": r"\circ",
}
_SPECIAL = {sign: "\\" + sign for sign in "&%$#_{}"} | {
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    '"': r"\texttt{\char34}",
    # In braces, these neither form ligatures nor become arguments of the line break before them.
    **{sign: f"{{{sign}}}" for sign in "[]*`'"},
    **dict(
        zip(
            "ßøØæÆœŒłŁı",
            (rf"\{name}{{}}" for name in ("ss", "o", "O", "ae", "AE", "oe", "OE", "l", "L", "i")),
            strict=True,
        )
    ),
    "µ": r"$\mu$",
    "–": "--{}",
    "—": "---{}",
    "’": "{'}",
    "°": r"$^\circ$",
}
_ACCENTS = dict(
    zip(
        "\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0327",
        "`'^~=u.\"rHvc",
        strict=True,
    )
)


def escape(text: str) -> str:
    """Return LaTeX that prints the text. What pdflatex has no letter for prints as its code."""

    def one(character: str) -> str:
        base, *marks = list(unicodedata.normalize("NFD", character))
        if character in _SPECIAL:
            return _SPECIAL[character]
        if character.isspace() or (character.isascii() and character.isprintable()):
            return " " if character.isspace() else character
        if base.isascii() and base.isalpha() and len(marks) == 1 and marks[0] in _ACCENTS:
            return f"\\{_ACCENTS[marks[0]]}{{{base}}}"
        return f"{{[U+{ord(character):04X}]}}"

    return "-{}-{}".join(
        "".join(map(one, part)) for part in unicodedata.normalize("NFC", text).split("--")
    )


class _Cell(NamedTuple):
    value: float | None
    """In per cent."""
    instead: str = _NO_DESIGN
    stopped_by: str | None = None

    def text(self, digits: int = 2) -> str:
        shown = (
            self.instead if self.value is None else f"{round(self.value, digits) + 0.0:.{digits}f}"
        )
        shown = shown if self.value is None else shown.replace("-", "$-$")
        return shown + (
            rf"\rlap{{$^{_CUT_MARKS[self.stopped_by]}$}}" if self.stopped_by in _CUT_MARKS else ""
        )


def number(value: float | None, digits: int) -> str:
    return _Cell(value).text(digits)


def _percent(share: float | None) -> float | None:
    return None if share is None else 100 * share


def _delta(other: _Cell, heu: _Cell) -> _Cell:
    if other.value is None or heu.value is None:
        return _Cell(None)
    # From the gaps as printed, so that two zeros give no ratio of rounding errors.
    return _Cell(_percent(gap_reduction(round(other.value, 2), round(heu.value, 2))), _UNDEFINED)


def gaps_latex(gaps: pl.DataFrame) -> str:
    """Render the paper's Table 1, with a column for each method that was run."""
    present = gaps["method"].unique(maintain_order=True).to_list()
    methods = [method for method in dict.fromkeys([*_METHOD_ORDER, *present]) if method in present]
    rivals = [method for method in ("ilp", "rb") if method in methods and "heu" in methods]
    rows = {}
    for part in gaps.partition_by("instance", maintain_order=True):
        cells = {
            row["method"]: _Cell(
                _percent(row["gap"]),
                _INFEASIBLE if row["status"] == "infeasible" else _NO_DESIGN,
                row["stopped_by"],
            )
            for row in part.iter_rows(named=True)
        }
        rows[part["instance"][0]] = [cells[method] for method in methods] + [
            _delta(cells[rival], cells["heu"]) for rival in rivals
        ]
    columns = [
        [cell.value for cell in column if cell.value is not None]
        for column in zip(*rows.values(), strict=True)
    ]
    digits = [2] * len(methods) + [1] * len(rivals)
    return render_template(
        "gaps.tex.j2",
        methods=methods,
        rivals=rivals,
        rows={name: list(map(_Cell.text, cells, digits)) for name, cells in rows.items()},
        means=[
            _Cell(fmean(values) if values else None).text(n)
            for values, n in zip(columns, digits, strict=True)
        ],
        counts=[len(values) for values in columns],
        causes={
            cause: mark
            for cause, mark in _CUT_MARKS.items()
            if cause in gaps["stopped_by"].to_list()
        },
    )


def sweep_latex(runs: pl.DataFrame) -> str:
    rows = [
        row
        | {
            "gaps": [
                _Cell(_percent(row[f"{name}_gap"])).text(3)
                for name in ("mean", "std", "min", "max")
            ]
        }
        for row in sweep_summary(runs).iter_rows(named=True)
    ]
    return render_template("sweep.tex.j2", rows=rows, seeds=runs["seed"].n_unique())


def robustness_latex(table: pl.DataFrame) -> str:
    rows = {}
    for part in table.partition_by("instance", maintain_order=True):
        robust, nominal = part.iter_rows(named=True)
        ours, theirs = robust["mean_energy"], nominal["mean_energy"]
        extra = 100 * (ours / theirs - 1) if ours is not None and theirs else None
        rows[robust["instance"]] = [
            *(
                _Cell(
                    row["mean_energy"] and row["mean_energy"] / 1e6, stopped_by=row["stopped_by"]
                ).text(3)
                for row in (robust, nominal)
            ),
            _Cell(extra).text(),
            *(_Cell(_percent(row["loss_share"])).text(1) for row in (robust, nominal)),
        ]
    return render_template("robustness.tex.j2", rows=rows)


def price_latex(table: pl.DataFrame) -> str:
    instances = {}
    for part in table.partition_by("instance", maintain_order=True):
        rows = part.to_dicts()
        best = cheapest_within_aim(rows)
        instances[part["instance"][0]] = [_price_cells(row, bold=row is best) for row in rows]
    return render_template("price.tex.j2", instances=instances, **_price_terms(table))


def _price_cells(row: dict[str, Any], *, bold: bool) -> list[str]:
    built_for = rf"$\Gamma = {row['gamma']}$" if row["built_for"] == GAMMA else row["built_for"]
    if row["status"] == "infeasible":
        return [built_for, r"\multicolumn{6}{l}{proved infeasible}"]
    marked = [_Cell(_percent(row[key])).text() for key in ("extra_energy", "overflow")]
    return [
        built_for,
        _Cell(row["relays"]).text(0),
        _Cell(_percent(row["gap"]), stopped_by=row["stopped_by"]).text(),
        _Cell(row["mean_energy"] and row["mean_energy"] / 1e6).text(3),
        *(rf"\textbf{{{cell}}}" if bold else cell for cell in marked),
        _Cell(_percent(row["overflow_at_most"])).text(),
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
    for part in table.partition_by("instance", maintain_order=True):
        thrifty, lasting = part.iter_rows(named=True)
        lacking = (
            _UNDEFINED if thrifty["energy"] is not None and not lasting["stopped_by"] else None
        )
        cells = []
        for row in (thrifty, lasting):
            # Spelt out, as "inf." under a lifetime reads as infinite.
            instead = "infeasible" if row["status"] == "infeasible" else lacking or _NO_DESIGN
            energy, life = row["energy"], row["lifetime"]
            cells.append(_Cell(energy and energy / 1e6, instead, row["stopped_by"]).text(3))
            days = life / 86_400 if life is not None and life < math.inf else None
            cells.append(_Cell(days, instead if energy is None else _UNDEFINED).text())
        rows[thrifty["instance"]] = [*cells, _Cell(_percent(lasting["gap"]), instead).text()]
    return render_template("lifetimes.tex.j2", rows=rows)


def render_template(template: str, **values: Any) -> str:
    environment = Environment(
        loader=PackageLoader("band.reports"),
        block_start_string="((*",
        block_end_string="*))",
        variable_start_string="(((",
        variable_end_string=")))",
        comment_start_string="((=",
        comment_end_string="=))",
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    environment.filters["text"] = escape
    return environment.get_template(template).render(**values)


def compile_table(table: PathLike, pdf: PathLike) -> None:
    """Typeset a table on a page of its own with pdflatex."""
    with tempfile.TemporaryDirectory() as folder:
        source = Path(folder, "page.tex")
        source.write_text(render_template("page.tex.j2", table=read_text(table)), encoding="utf-8")
        compile_document(source, pdf, blamed=table)
