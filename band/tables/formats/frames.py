"""The cells of a polars or pandas data frame. Whoever has one has imported its library."""

import math
import sys
from dataclasses import dataclass
from datetime import timedelta
from numbers import Integral
from typing import Any

import numpy as np

from band.problem.errors import InputError
from band.problem.values import plain
from band.tables.formats.cells import MAX_CELLS, Cell, Row, clean, duration_text
from band.tables.titles import split_unit


@dataclass(frozen=True)
class Frame:
    name: str
    rows: list[Row]
    """The header's are numbered below 0, and the others by their position."""
    axes: str = ""
    """What pandas knows of the meaning of the rows and the columns."""

    def __str__(self) -> str:
        return self.name


def frame_of(what: str, value: Any) -> Frame | None:
    """Return the cells of a data frame; for anything else, None."""
    polars, pandas = sys.modules.get("polars"), sys.modules.get("pandas")
    name, axes = f"the {what} frame", ""
    if polars and isinstance(value, polars.LazyFrame):
        try:
            value = value.collect()
        except (polars.exceptions.PolarsError, OSError) as error:
            raise InputError(f"{name}: cannot collect it: {error}") from error
    if not any(library and isinstance(value, library.DataFrame) for library in (polars, pandas)):
        return None
    if math.prod(value.shape) > MAX_CELLS:
        raise InputError(f"{name}: over the limit of {MAX_CELLS:,} cells")
    if polars and isinstance(value, polars.DataFrame):
        headers = [value.columns]
        columns = [
            one.to_numpy() if one.dtype == polars.Float32 else one.to_list()
            for one in value.get_columns()
        ]
    else:
        headers, columns = _pandas_parts(value)
        if value.index.name and value.columns.name:
            # The unit of a time down the side is not that of the values.
            axes = f"rows: {split_unit(str(value.index.name))[0]}; columns: {value.columns.name}"
    lines = [*enumerate(headers, -len(headers)), *enumerate(zip(*columns, strict=True))]
    rows = (Row(number, [_cell(one) for one in line]) for number, line in lines)
    return Frame(name, [row for row in rows if set(row.cells) - {""}], axes)


def _pandas_parts(frame: Any) -> tuple[list[list[Any]], list[Any]]:
    """Return the header's rows and the columns, of which the index is the first."""
    levels = [
        frame.index.get_level_values(at)
        for at, name in enumerate(frame.index.names)
        if name is None or name not in list(frame.columns)
    ]
    headers = [
        [*(level.name for level in levels), *frame.columns.get_level_values(at)]
        for at in range(frame.columns.nlevels)
    ]
    series = [*levels, *(frame.iloc[:, at] for at in range(frame.shape[1]))]
    return headers, [
        [None if gap else value for value, gap in zip(one.array, one.isna(), strict=True)]
        for one in series
    ]


def _cell(value: Any) -> Cell:
    if isinstance(value, np.float32 | np.float16):
        value = float(str(value))  # The 0.1 that was meant, not 0.10000000149.
    if isinstance(value, Integral):
        return str(value)  # As text, a long id keeps all its digits.
    if isinstance(value, timedelta):
        return duration_text(value)
    value = plain(value)
    if not isinstance(value, float):
        return "" if value is None else clean(str(value))
    return "" if math.isnan(value) else value if math.isfinite(value) else str(value)
