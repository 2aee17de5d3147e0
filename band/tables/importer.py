"""`import_tables`: nodes, rates and links in, a validated instance out."""

from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from band.fitting.band_fit import fit_on_mean, fit_on_scenarios
from band.fitting.rate_log import RateLog
from band.problem.assembly import Nodes
from band.problem.errors import notify, shown
from band.problem.fields import Field
from band.problem.files import read_json
from band.problem.instance import Instance
from band.problem.instance_file import scenario_rows
from band.problem.reach import unreachable_pairs
from band.problem.rules.lifetime import Lifetime
from band.problem.values import instance_of, optional, text
from band.tables.formats.column_names import Typed
from band.tables.formats.frames import Frame
from band.tables.formats.sheets import PathOrFrame, Source, source_of, split_sheet_name
from band.tables.links.layouts import refuse_other_unit
from band.tables.links.reader import unplaced_rows
from band.tables.links.sources import import_links
from band.tables.nodes.reader import Devices, read_nodes
from band.tables.options import ImportOptions as ImportOptions  # Released at this address.
from band.tables.rates import shares
from band.tables.rates.log import read_log
from band.tables.rates.reader import Traffic, read_traffic
from band.tables.rules import with_rules
from band.tables.table import Dialect


def import_tables(
    nodes: PathOrFrame,
    rates: PathOrFrame,
    links: PathOrFrame | None = None,
    *,
    name: str | None = None,
    rate_log: PathOrFrame | None = None,
    **options: Any,
) -> Instance:
    """Read the tables (docs/import.md), with the keywords of `ImportOptions`."""
    log_source = optional(source_of, "rate_log", rate_log)
    chosen = ImportOptions(
        **ImportOptions.completed(options), rate_log=None if log_source is None else str(log_source)
    )
    given = {"links": links, "nodes": nodes, "rates": rates, "rate-log": rate_log}
    tables = tuple(table for table, source in given.items() if source is not None)
    dialect = Dialect(chosen.encoding, chosen.decimal, chosen.column, tables)
    nodes_source = source_of("nodes", nodes)
    devices = read_nodes(nodes_source, dialect.of("nodes"), chosen.capacity)
    min_deliveries = devices.rule_columns.min_deliveries(chosen)
    traffic, own_log = _traffic(source_of("rates", rates), dialect.of("rates"), devices, chosen)
    needs_delivery = chosen.min_delivery is not None or bool(min_deliveries)
    payloads = traffic.payloads | devices.rule_columns.payloads(chosen)
    source = optional(source_of, "links", links)
    found = import_links(source, dialect, devices, chosen, needs_delivery, payloads)
    instance = devices.instance(
        list(found.postures.values()),
        traffic.scenarios,
        name=optional(text, "name", name) or _default_name(nodes_source),
        max_relays=chosen.max_relays,
        max_hops=chosen.max_hops,
        postures=tuple(posture for posture in found.postures if posture),
        receive_energy=found.receive_energy,
        link_model=found.record.document() if found.record else None,
        body_height=chosen.height,
    )
    for sensor, sink in unreachable_pairs(instance)[:1]:
        reach = ""
        if links is None:
            refuse_other_unit(devices)
            reach = f" Only links within --range ({chosen.range:g} m) were made."
        notify(
            f"{shown(sensor)} cannot reach {shown(sink)}, so there is no design; "
            f"`band solve` says more.{reach}"
        )
    instance = instance.with_links(np.asarray(np.isfinite(instance.energies).any(axis=1)))
    instance = with_rules(instance, devices, chosen, min_deliveries, _shares(traffic, chosen))
    if found.record and instance.deliveries is not None and not needs_delivery:
        notify("the cheapest level wins, however little it delivers; set --min-delivery.")
    if (fitting := chosen.fitting) and own_log:
        fit = fit_on_mean(instance, own_log, fitting)
    elif fitting and log_source:
        log = read_log(log_source, dialect.of("rate-log"), devices, "rate-log", instance.pair_ids)
        fit = fit_on_scenarios(instance, log, fitting)
    else:
        return instance
    notify(str(fit))
    return fit.instance


def _traffic(
    source: Source, dialect: Dialect, devices: Devices, chosen: ImportOptions
) -> tuple[Traffic, RateLog | None]:
    """Read the rates. If they are a log, its mean stands in until the fit sets the scenario."""
    if chosen.coverage is None or chosen.rate_log:
        traffic = read_traffic(
            source,
            dialect,
            devices.ids("sink"),
            devices.listed,
            needs_shares=chosen.asks_for_lifetime and not chosen.share,
            needs_payloads=bool(chosen.protocol),
        )
        return traffic, None
    log = read_log(source, dialect, devices, "rates")
    mean = unplaced_rows(devices, log.pairs, log.means, log.source)
    if silent := [shown(name) for name in devices.ids("sensor") if name not in mean.origins]:
        notify(f"{log.source}: no rates for {', '.join(silent)}, so no route either.")
    return Traffic({"mean": mean}, {}), log


def _shares(traffic: Traffic, chosen: ImportOptions) -> dict[str, float]:
    if not chosen.share:
        return traffic.shares
    if traffic.shares:
        notify("--share replaces the shares of the rates table.")
    return shares.from_flag(chosen.typed_shares, traffic.scenarios)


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
    column: Typed | None = None,
) -> Instance:
    """Return the instance with the scenarios of another instance's file, or of a rates table."""
    source = source_of("scenarios", path)
    devices = Nodes.of(instance_of("instance", instance, Instance), str(source))
    if str(source).lower().endswith((".json", ".json.gz")):
        traffic = Traffic(scenario_rows(Field(read_json(str(source)), str(source))), {})
    else:
        dialect = Dialect(encoding, decimal, column, ("rates",))
        traffic = read_traffic(source, dialect, instance.sinks, instance.ids)
    pairs, rates = devices.traffic(list(traffic.scenarios.values()))
    lifetime = Lifetime.of(instance)
    if traffic.shares and lifetime.batteries:
        instance = instance.with_rules(replace(lifetime, shares=traffic.shares))
    return instance.with_traffic(tuple(traffic.scenarios), pairs, rates)
