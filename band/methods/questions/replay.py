"""Play a design against a trace: a packet arrives if each hop of its route is heard just then."""

from dataclasses import dataclass, replace

import numpy as np

from band.body import radios
from band.body.link_model import LinkModel
from band.body.link_record import LinkRecord
from band.methods.questions.hop_samples import HopSamples
from band.methods.questions.stress import fitting_instance
from band.problem.design import Design, Route
from band.problem.errors import InputError, notify, shown
from band.problem.instance import Flags, Floats, Instance
from band.problem.rules.delivery import Delivery, together
from band.problem.values import file_path, optional, real_number
from band.tables.link_fields import TX_DBM_RANGE
from band.tables.sheets import PathOrFrame, source_of
from band.tables.table import Dialect
from band.tables.traces.parts import part_of, typed_part
from band.tables.traces.reader import read_trace

_PAUSE = 10
"""A gap of so many usual steps is a pause."""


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
    """From the first of those packets to the next that was sent."""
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
    encoding: str | None = None,
    decimal: str | None = None,
) -> list[Replayed]:
    """Return a row for each pair. The instance's own radio and `tx_dbm` hold unless given."""
    optional(typed_part, "part", part)
    tx_dbm = optional(real_number, "tx_dbm", tx_dbm, *TX_DBM_RANGE)
    source, dialect = source_of("trace", trace), Dialect(encoding, decimal)
    instance = fitting_instance(instance, design, "replay")
    record = _record(instance, optional(file_path, "radio", radio))
    # The margin stood in for what a trace now shows.
    model = replace(record.model, fade_margin=0)
    levels = {route: _levels(instance, route, model) for route in design.routes}
    ids = record.node_order or instance.ids
    sent_at = record.tx_dbm if tx_dbm is None else tx_dbm
    played = part_of(read_trace(source, ids, dialect, sent_at), part)
    if played.is_rssi and tx_dbm is None and sent_at is not None:
        notify(f"{source}: took the RSSI as sent at {sent_at:g} dBm, as in the import.")
    samples = HopSamples(played, bool(symmetric) or record.symmetric)

    rows, unit = [], "s" if played.in_seconds else "trace"
    for pair, promised in together(instance, design.routes).items():
        routes = [route for route in design.routes if (route.sensor, route.sink) == pair]
        limits = {route: model.bearable(np.array(levels[route])) for route in routes}
        times, arrived = _packets(samples, limits)
        required = Delivery.of(instance).needed(pair[0]) or None
        outage = _longest_outage(times, arrived)
        rows.append(
            Replayed(*pair, promised, float(arrived.mean()), required, len(times), *outage, unit)
        )
    return rows


def _record(instance: Instance, radio: str | None) -> LinkRecord:
    record = LinkRecord.of(instance)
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


def _levels(instance: Instance, route: Route, model: LinkModel) -> list[float]:
    """Where the links have no levels, each was priced at one: the highest with its energy."""
    if route.levels is not None:
        return list(route.levels)
    energies, levels = model.costs(model.levels, np.ones(len(model.levels))).energy, []
    for tail, head, _ in route.hops:
        fitting = model.levels[np.isclose(energies, instance.link_energies(tail, head).max())]
        if not fitting.size:
            raise InputError(
                f"instance {shown(instance.name)}: the link from {shown(tail)} to {shown(head)} "
                f"has no transmit level, and its energy is none of the radio '{model.radio.name}'; "
                "import the links with a column 'level', or from path losses or a trace"
            )
        levels.append(float(fitting.max()))
    return levels


def _packets(samples: HopSamples, limits: dict[Route, Floats]) -> tuple[Floats, Flags]:
    """Send one at each sample of the first hop. `limits` are the losses that each hop can bear."""
    first = next(iter(limits))
    times = samples.of(*first.path[:2])[0]
    arrived, is_known = np.zeros(len(times), bool), np.ones(len(times), bool)
    for route, bearable in limits.items():
        losses = np.array([samples.at(tail, head, times) for tail, head, _ in route.hops])
        is_known &= ~np.isnan(losses).any(axis=0)
        arrived |= (losses <= bearable[:, None]).all(axis=0)
    pair = f"{shown(first.sensor)} to {shown(first.sink)}"
    if not is_known.any():
        raise InputError(f"{samples.source}: the hops from {pair} are never sampled at one time")
    if not is_known.all():
        notify(
            f"{samples.source}: left out {(~is_known).sum():,} of {len(times):,} packets from "
            f"{pair}, as another hop has no sample at their time. A lost packet needs a row of its own."
        )
    return times[is_known], arrived[is_known]


def _longest_outage(times: Floats, arrived: Flags) -> tuple[int, float]:
    """Return the longest run of lost packets, and how long it lasts."""
    changes = np.flatnonzero(np.diff(arrived, prepend=True, append=True))
    if not changes.size:
        return 0, 0.0
    starts, ends = changes[::2], changes[1::2]
    steps = np.diff(times)
    usual = float(np.median(steps)) if steps.size else 0.0
    # A pause in the logging is no outage.
    steps = np.append(np.where(steps > _PAUSE * usual, usual, steps), usual)
    clock = np.append(0, steps.cumsum())
    longest = np.argmax(ends - starts)
    lasting = clock[ends[longest]] - clock[starts[longest]]
    return int(ends[longest] - starts[longest]), round(float(lasting), 6)
