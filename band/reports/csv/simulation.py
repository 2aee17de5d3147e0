"""A simulation as two tables: one of pairs, and beside it one of devices."""

from dataclasses import fields
from pathlib import Path
from typing import Any

import polars as pl

from band.problem.errors import InputError
from band.problem.files import PathLike, is_stream, written_together
from band.problem.values import file_path, instance_of
from band.reports.csv import replays
from band.reports.csv.columns import frame, schema_of
from band.reports.csv.files import read_csv, write_csv
from band.simulation.results import SimulatedDevice, SimulatedPair, Simulation

_RUN = schema_of(Simulation)
PAIRS = replays.SCHEMA | schema_of(SimulatedPair) | _RUN
DEVICES = schema_of(SimulatedDevice) | _RUN


def devices_path(path: PathLike) -> Path:
    """Return the file that goes with a table of pairs: run.devices.csv for run.csv."""
    whole = Path(path)
    stem, csv, rest = whole.name.rpartition(".csv")
    return whole.parent / (f"{stem}.devices{csv}{rest}" if csv else f"{whole.name}.devices.csv")


def simulation_tables(simulation: Simulation) -> tuple[pl.DataFrame, pl.DataFrame]:
    pairs = [vars(row) | vars(simulation) | {"time_unit": "s"} for row in simulation.pairs]
    devices = [vars(row) | vars(simulation) for row in simulation.devices]
    return frame(pairs, PAIRS), frame(devices, DEVICES)


def write_simulation(simulation: Simulation, path: PathLike) -> None:
    """Write the pairs to `path`, and the devices beside it: run.csv and run.devices.csv."""
    pairs, devices = simulation_tables(instance_of("simulation", simulation, Simulation))
    with written_together():
        if not is_stream(path := file_path("path", path)):
            write_csv(devices, devices_path(path))
        write_csv(pairs, path)


def read_simulation(path: PathLike) -> Simulation:
    """Read the two files of `write_simulation`."""
    path = file_path("path", path)
    try:
        pairs, devices = read_csv(path, PAIRS), read_csv(beside := devices_path(path), DEVICES)
    except InputError as error:
        raise InputError(f"{error}; give both files as `band simulate` wrote them") from error
    runs = pl.concat([pairs.select(*_RUN), devices.select(*_RUN)]).unique()
    rows = _rows(path, pairs, SimulatedPair), _rows(beside, devices, SimulatedDevice)
    if len(runs) > 1 or any(value is None for value in runs.row(0)):
        raise InputError(f"{path} and {beside} are not of one simulation; run it again")
    return Simulation(*rows, **runs.row(0, named=True))


def _rows(path: PathLike, table: pl.DataFrame, kind: Any) -> tuple[Any, ...]:
    names = [one.name for one in fields(kind)]
    needed = [one.name for one in fields(kind) if one.default is not None]
    rows = table.select(names).to_dicts()
    for number, row in enumerate(rows, 2):
        interval = [] if row.get("delivered") is None else ["delivered_low", "delivered_high"]
        for name in needed + interval:
            if row[name] is None:
                raise InputError(f"{path}: row {number}: '{name}' is empty")
        for name, value in row.items():
            most = 1 if name in ("promised", "required") or name.startswith("delivered") else 1e18
            if isinstance(value, int | float) and not 0 <= value <= most:
                raise InputError(f"{path}: row {number}: '{name}' cannot be {value}")
    return tuple(kind(**row) for row in rows)
