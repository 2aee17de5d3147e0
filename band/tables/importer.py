"""`import_tables`: nodes, rates and links in, a validated instance out."""

from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, Protocol

import numpy as np

from band.body import radios
from band.body.anatomy import plausible_height, plausible_range
from band.problem.assembly import Nodes
from band.problem.errors import InputError, notify, shown
from band.problem.fields import Field
from band.problem.files import PathLike, read_json
from band.problem.instance import Instance
from band.problem.instance_file import scenario_rows
from band.problem.reach import unreachable_pairs
from band.problem.values import (
    file_path,
    instance_of,
    optional,
    plain,
    real_number,
    refuse,
    store,
    text,
    whole_number,
)
from band.tables.frames import Frame
from band.tables.layouts import links_from_positions, refuse_other_unit
from band.tables.link_lists import TX_DBM_RANGE
from band.tables.links import read_links
from band.tables.nodes import read_nodes
from band.tables.rates import read_rates
from band.tables.sheets import Source, source_of, split_sheet_name
from band.tables.table import Dialect


class DataFrame(Protocol):
    """A frame of polars or pandas, neither of which is imported for this."""

    @property
    def columns(self) -> Any: ...


PathOrFrame = PathLike | DataFrame


@dataclass(frozen=True)
class ImportOptions:
    max_relays: int
    max_hops: int | None = None
    capacity: float | None = None
    """For relays whose own capacity is not given."""
    radio: str | None = None
    """A preset or a file. The default is castalia for path losses and nrf2401 for positions."""
    fade_margin: float = 0.0
    symmetric: bool = False
    range: float = 0.3
    height: float | None = None
    encoding: str | None = None
    decimal: str | None = None
    radio_mode: str | None = None
    """One of the receive modes of a Castalia radio file."""
    tx_dbm: float | None = None
    """The level at which the RSSI of a links table was sent."""

    def __post_init__(self) -> None:
        if plain(self.symmetric) not in (True, False, None):
            refuse("symmetric", "True or False", self.symmetric)
        store(
            self,
            max_relays=whole_number("max_relays", self.max_relays),
            max_hops=optional(whole_number, "max_hops", self.max_hops, 1),
            capacity=optional(real_number, "capacity", self.capacity),
            radio=optional(file_path, "radio", self.radio),
            fade_margin=optional(real_number, "fade margin (in dB)", self.fade_margin, 0, 200)
            or 0.0,
            symmetric=bool(self.symmetric),
            range=plausible_range(ImportOptions.range if self.range is None else self.range),
            height=None if self.height is None else plausible_height(self.height),
            radio_mode=optional(text, "radio_mode", self.radio_mode),
            tx_dbm=optional(real_number, "tx_dbm", self.tx_dbm, *TX_DBM_RANGE),
        )


def import_tables(
    nodes: PathOrFrame,
    rates: PathOrFrame,
    links: PathOrFrame | None = None,
    *,
    name: str | None = None,
    **options: Any,
) -> Instance:
    """Read the tables (docs/import.md), with the keywords of `ImportOptions`."""
    chosen = ImportOptions(**options)
    dialect = Dialect(chosen.encoding, chosen.decimal)
    nodes_source = source_of("nodes", nodes)
    devices = read_nodes(nodes_source, dialect, chosen.capacity)
    scenarios = read_rates(source_of("rates", rates), dialect, devices.ids("sink"))
    radio: Any = None
    if links is None:
        if chosen.tx_dbm is not None:
            raise InputError("--tx-dbm is the level of a measured RSSI; give that with --links")
        radio = radios.circuit(chosen.radio)
        postures = links_from_positions(devices, chosen.range, chosen.height, radio)
    else:
        measured = read_links(
            source_of("links", links), dialect, devices, chosen.symmetric, chosen.tx_dbm
        )
        postures = measured.postures
        if measured.is_loss:
            radio = radios.transceiver(chosen.radio, chosen.radio_mode)
            for posture, rows in postures.items():
                devices.links(rows)  # Two losses can contradict each other and give one energy.
                postures[posture] = replace(
                    rows, values=radio.link_energy(rows.values, chosen.fade_margin)
                )
        elif chosen.radio:
            radio = radios.load(chosen.radio, chosen.radio_mode)
    instance = devices.instance(
        list(postures.values()),
        scenarios,
        name=optional(text, "name", name) or _default_name(nodes_source),
        max_relays=chosen.max_relays,
        max_hops=chosen.max_hops,
        postures=tuple(posture for posture in postures if posture),
        receive_energy=radio and radio.receive,
        body_height=chosen.height,
    )
    for sensor, sink in unreachable_pairs(instance)[:1]:
        if links is None:
            refuse_other_unit(devices)
        notify(
            f"{shown(sensor)} cannot reach {shown(sink)}, so there is no design; "
            "`band solve` says more."
        )
    in_reach = np.isfinite(instance.energies).any(axis=1)
    return replace(instance, links=instance.links[in_reach], energies=instance.energies[in_reach])


def _default_name(source: Source) -> str:
    if isinstance(source, Frame):
        return "tables"
    nodes = Path(split_sheet_name(source)[0])
    return nodes.absolute().parent.name if nodes.stem.casefold() == "nodes" else nodes.stem


def read_scenarios(
    path: PathOrFrame,
    instance: Instance,
    *,
    encoding: str | None = None,
    decimal: str | None = None,
) -> Instance:
    """Return the instance with the scenarios of another instance's file, or of a rates table."""
    source = source_of("scenarios", path)
    devices = Nodes.of(instance_of("instance", instance, Instance), str(source))
    if str(source).lower().endswith((".json", ".json.gz")):
        scenarios = scenario_rows(Field(read_json(str(source)), str(source)))
    else:
        scenarios = read_rates(source, Dialect(encoding, decimal), instance.sinks)
    pairs, rates = devices.traffic(list(scenarios.values()))
    return replace(instance, scenarios=tuple(scenarios), pairs=pairs, rates=rates)
