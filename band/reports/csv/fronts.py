"""The files of a front: `NAME.csv`, and beside it each row's design in `NAME-designs/`."""

from collections.abc import Sequence
from dataclasses import fields
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

import polars as pl

from band.analysis.fronts.delivery import DeliveryPoint
from band.analysis.fronts.energy import FrontPoint
from band.problem.design import Design, read_design, write_design
from band.problem.files import PathLike, written_together
from band.reports.csv.columns import COUNT, NUMBER, TEXT, Row, Schema, design_row, frame
from band.reports.csv.files import read_csv, write_csv

_ENERGY = {"energy": NUMBER, "bound": NUMBER, "status": TEXT, "gap": NUMBER}
_ORIGIN = dict.fromkeys(("solver", "stopped_by", "design"), TEXT)
FRONT = {"max_relays": COUNT, **_ENERGY, "relays": COUNT, **_ORIGIN}
LIFETIME_FRONT = {
    "max_relays": COUNT,
    "lifetime": NUMBER,
    "lifetime_bound": NUMBER,
    "status": TEXT,
    "gap": NUMBER,
    "energy": NUMBER,
    "relays": COUNT,
    **_ORIGIN,
}
DELIVERY_FRONT = {
    "min_delivery": NUMBER,
    **_ENERGY,
    "delivery": NUMBER,
    "weakest_sensor": TEXT,
    "relays": COUNT,
    "lifetime": NUMBER,
    "is_own_target": pl.Boolean(),
    **_ORIGIN,
}


class FrontRow(NamedTuple):
    name: str
    """Of the design's file."""
    design: Design
    more: Row
    """The cells that are no field of the design."""


def write_front(points: Sequence[FrontPoint], path: PathLike, schema: Schema = FRONT) -> None:
    rows = [FrontRow(f"{point.max_relays}-relays", point.design, {}) for point in points]
    write_front_rows(rows, schema, path)


def read_front(path: PathLike, schema: Schema = FRONT) -> list[FrontPoint]:
    return _read(path, schema, FrontPoint)


write_lifetime_front = partial(write_front, schema=LIFETIME_FRONT)
read_lifetime_front = partial(read_front, schema=LIFETIME_FRONT)


def write_delivery_front(points: Sequence[DeliveryPoint], path: PathLike) -> None:
    rows = [FrontRow(f"{one.min_delivery}-delivery", one.design, vars(one)) for one in points]
    write_front_rows(rows, DELIVERY_FRONT, path)


def read_delivery_front(path: PathLike) -> list[DeliveryPoint]:
    return _read(path, DELIVERY_FRONT, DeliveryPoint)


def write_front_rows(rows: Sequence[FrontRow], schema: Schema, path: PathLike) -> None:
    """Write a front of any kind, and remove the designs that an earlier one left in its folder."""
    cells, folder = [], f"{Path(path).stem}-designs"
    with written_together():
        for name, design, more in rows:
            file = f"{folder}/{name}.json"
            write_design(design, Path(path).parent / file)
            cells.append(design_row(design) | more | {"design": file})
        write_csv(frame(cells, schema), path)
    current = {row.name for row in rows}
    for pattern in ("[0-9]*-relays.json", "[0-9]*-delivery.json"):
        for old in (Path(path).parent / folder).glob(pattern):
            if old.stem not in current:
                old.unlink()


def _read(path: PathLike, schema: Schema, kind: Any) -> list[Any]:
    rows = read_csv(path, schema).select(one.name for one in fields(kind)).to_dicts()
    folder = Path(path).parent
    return [kind(**row | {"design": read_design(folder / row["design"])}) for row in rows]
