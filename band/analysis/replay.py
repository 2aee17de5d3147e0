"""Play a design against a trace: a packet arrives if each hop of its route is heard just then."""

from dataclasses import dataclass, replace

import numpy as np

from band.analysis.hop_samples import HopSamples
from band.analysis.stress import fitting_instance
from band.body.links import radios
from band.body.links.model import LinkModel
from band.body.links.record import LinkRecord
from band.problem.design import Design, Route
from band.problem.errors import InputError, notify, shown
from band.problem.instance import Flags, Floats, Instance
from band.problem.rules.delivery import Delivery, together
from band.problem.values import file_path, optional, real_number
from band.tables.formats.column_names import Typed
from band.tables.formats.sheets import PathOrFrame, source_of
from band.tables.links.fields import TX_DBM_RANGE
from band.tables.nodes.reader import read_nodes
from band.tables.table import Dialect
from band.tables.traces.gaps import warn_of_gaps
from band.tables.traces.parts import part_of, typed_part
from band.tables.traces.reader import read_trace


@dataclass(frozen=True)
class Replayed:
    """One pair of a sensor and a sink. Deliveries are shares of 1."""

    sensor: str
    sink: str
    promised: float
    """By the instance, in its worst posture."""
    delivered: float
    required: float | None
    packets: int
    longest_outage_packets: int
    longest_outage: float
    """From the first lost packet of a run to its last, and one usual step more."""
    time_unit: str
    """Either "s", or "trace" where the trace states no unit: then a matrix counts 1."""

    @property
    def falls_short(self) -> bool:
        return self.delivered < (self.required or 0)


def replay(
    instance: Instance,
    design: Design,
    trace: PathOrFrame,
    *,
    part: str | None = None,
    tx_dbm: float | None = None,
    symmetric: bool = False,
    radio: str | None = None,
    nodes: PathOrFrame | None = None,
    encoding: str | None = None,
    decimal: str | None = None,
    column: Typed | None = None,
) -> list[Replayed]:
    """Return a row for each pair. The instance's radio, nodes and `tx_dbm` hold unless given."""
    optional(typed_part, "part", part)
    tx_dbm = optional(real_number, "tx_dbm", tx_dbm, *TX_DBM_RANGE)
    source, tables = source_of("trace", trace), ("links",) if nodes is None else ("links", "nodes")
    dialect = Dialect(encoding, decimal, column, tables)
    instance = fitting_instance(instance, design, "replay")
    record = _record(instance, optional(file_path, "radio", radio))
    # The margin stood in for what a trace now shows.
    model = replace(record.model, fade_margin=0)
    levels = {route: _levels(instance, route, record) for route in design.routes}
    order = record.node_order
    if nodes is not None:
        order = read_nodes(
            source_of("nodes", nodes), dialect.of("nodes"), default_capacity=0
        ).listed
    sent_at = record.tx_dbm if tx_dbm is None else tx_dbm
    played = read_trace(source, order or instance.ids, dialect, sent_at, instance.sinks)
    played = part_of(played, part)
    if played.by_order and not order:
        raise InputError(
            f"{source}: the matrices lack ids, and the instance does not keep the order of a nodes "
            "table; give that table with --nodes"
        )
    if played.is_rssi and tx_dbm is None and sent_at is not None:
        notify(f"{source}: took the RSSI as sent at {sent_at:g} dBm, as in the import.")
    samples = HopSamples(played, bool(symmetric) or record.symmetric)

    rows, unit = [], "s" if played.in_seconds else "trace"
    for pair, promised in together(instance, design.routes).items():
        routes = [route for route in design.routes if (route.sensor, route.sink) == pair]
        limits = {route: model.bearable(levels[route]) for route in routes}
        times, arrived = _packets(samples, limits)
        required = Delivery.of(instance).needed(pair[0]) or None
        outage = _longest_outage(times, arrived)
        delivered = float(arrived.mean())
        rows.append(Replayed(*pair, promised, delivered, required, len(times), *outage, unit))
    return rows


def _record(instance: Instance, radio: str | None) -> LinkRecord:
    record = LinkRecord.of(instance, among=())
    if radio is not None:
        spoken = record.model.protocol if record else None
        model = LinkModel(radios.speaking(spoken, radio), spoken)
        return replace(record, model=model) if record else LinkRecord(model)
    if record is None:
        raise InputError(
            f"instance {shown(instance.name)} does not say what its radio hears; name that with "
            "--radio, or import it again from path losses or a trace"
        )
    return record


def _levels(instance: Instance, route: Route, record: LinkRecord) -> Floats:
    levels = record.levels_of(instance, route)
    if levels is None:
        raise InputError(
            f"instance {shown(instance.name)}: the links of {route.name} have no transmit level, "
            f"and their energies are not those of the radio '{record.model.radio.name}'; import "
            "them with a column 'level', or from path losses or a trace"
        )
    return np.array(levels)


def _packets(samples: HopSamples, limits: dict[Route, Floats]) -> tuple[Floats, Flags]:
    """Send one at each sample of the first hop. `limits` are the losses that each hop can bear."""
    first = next(iter(limits))
    tail, head = first.path[:2]
    times, first_losses = samples.of(tail, head)
    warn_of_gaps(samples.source, tail, head, times, first_losses)
    # One lost hop decides a route, and one whole route a pair, whatever else is unknown.
    arrived, lost = np.zeros(len(times), bool), np.ones(len(times), bool)
    for route, bearable in limits.items():
        losses = np.array([samples.at(tail, head, times) for tail, head, _ in route.hops])
        arrived |= (losses <= bearable[:, None]).all(axis=0)
        lost &= (losses > bearable[:, None]).any(axis=0)
    is_known, pair = arrived | lost, f"{shown(first.sensor)} to {shown(first.sink)}"
    if not is_known.any():
        raise InputError(f"{samples.source}: the hops from {pair} are never sampled at one time")
    if unknown := (~is_known).sum():
        notify(
            f"{samples.source}: left out {unknown:,} of {len(times):,} packets from {pair}, as "
            "a hop has no sample at their time. If it lost them, they need a row each."
        )
    return times[is_known], arrived[is_known]


def _longest_outage(times: Floats, arrived: Flags) -> tuple[int, float]:
    """Return the most packets that are lost in a row, and the longest that such a run lasts."""
    changes = np.flatnonzero(np.diff(arrived, prepend=True, append=True))
    if not changes.size:
        return 0, 0.0
    starts, ends = changes[::2], changes[1::2]
    step = np.median(np.diff(times)) if len(times) > 1 else 0
    duration = (times[ends - 1] - times[starts]).max() + step
    return int((ends - starts).max()), round(float(duration), 6)
