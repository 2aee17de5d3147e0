"""The links of an import, from whatever the user has."""

import warnings
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from band.body.links import channels, radios
from band.body.links.radio import Transceiver
from band.body.links.record import LinkRecord, unlisted
from band.problem.assembly import Rows
from band.problem.errors import InputError, Notice, notify, shown
from band.tables.formats.sheets import Source
from band.tables.links.budget import links_at_each_level, links_from_losses, with_airtime
from band.tables.links.layouts import links_from_positions
from band.tables.links.prediction import Predictor
from band.tables.links.reader import Measured, read_links, unplaced_rows, usable, without_silent
from band.tables.nodes.reader import Devices
from band.tables.options import ImportOptions
from band.tables.payloads import payloads_of
from band.tables.table import Dialect
from band.tables.traces.links import read_trace_links
from band.tables.traces.reader import is_pipe, is_trace

_NO_LEVELS = "needs path losses or RSSI in --links, from which a radio's levels follow"
_NEED_LOSSES = ("all_levels", "protocol", "channel", "fading", "calibrate", "error_margin")
_NEED_A_TRACE = ("part", "windows", "mean_loss")


@dataclass(frozen=True)
class Links:
    postures: dict[str, Rows]
    """Under "" if there are none."""
    receive_energy: float | None
    record: LinkRecord | None = None


def import_links(
    source: Source | None,
    dialect: Dialect,
    devices: Devices,
    chosen: ImportOptions,
    needs_delivery: bool,
    payloads: Mapping[str, int],
) -> Links:
    """`payloads` are those that the tables state."""
    has_trace = source is not None and is_trace(
        source, devices.listed, dialect, devices.ids("sink")
    )
    if not has_trace and any(getattr(chosen, key) for key in _NEED_A_TRACE):
        # The user takes it for a trace, so its reader shall say why it is none.
        if source is None or _is_table_of_links(source, dialect, devices, chosen):
            chosen.refuse(_NEED_A_TRACE, "needs a trace over time in --links")
        has_trace = True
    if source is None:
        chosen.refuse(["calibrate"], "needs the losses of a few pairs in --links")
        if chosen.tx_dbm is not None:
            raise InputError("--tx-dbm is the level of a measured RSSI; give that with --links")
        if not (chosen.protocol or chosen.channel):
            return _by_formula(devices, chosen)
        nothing = unplaced_rows(devices, np.zeros((0, 2), int), np.zeros(0), devices.source)
        measured = Measured(dict.fromkeys(devices.layouts, nothing), is_loss=True)
    elif has_trace:
        measured = read_trace_links(source, dialect, devices, chosen)
    else:
        needs = {"delivery": needs_delivery, "airtime": chosen.max_airtime is not None}
        needed = [field for field, is_needed in needs.items() if is_needed]
        any_pair = chosen.predicts
        measured = read_links(
            source, dialect, devices, chosen.symmetric, chosen.tx_dbm, needed, any_pair=any_pair
        )
    if not measured.is_loss:
        return _as_listed(measured, chosen, str(source))
    if chosen.predicts or source is None:
        measured = _completed(measured, devices, chosen, source)
    else:
        chosen.refuse(["error_margin"], "is for the links that --calibrate or --channel predict")
    return _by_radio(measured, devices, chosen, needs_delivery, payloads)


def _is_table_of_links(
    source: Source, dialect: Dialect, devices: Devices, chosen: ImportOptions
) -> bool:
    if is_pipe(source):
        return False
    with warnings.catch_warnings(action="ignore", category=Notice), suppress(InputError):
        measured = read_links(source, dialect, devices, symmetric=True, tx_dbm=chosen.tx_dbm)
        for rows in measured.postures.values():
            devices.links(rows)
        return True
    return False


def _by_formula(devices: Devices, chosen: ImportOptions) -> Links:
    chosen.refuse(_NEED_LOSSES, f"{_NO_LEVELS}; or a --channel or a --protocol")
    radio = radios.circuit(chosen.radio)
    return Links(links_from_positions(devices, chosen.range, chosen.height, radio), radio.receive)


def _as_listed(measured: Measured, chosen: ImportOptions, source: str) -> Links:
    radio = radios.load(chosen.radio, chosen.radio_mode) if chosen.radio else None
    postures = {name: without_silent(rows) for name, rows in measured.postures.items()}
    idle = [key for key in _NEED_LOSSES if key != "all_levels" or not measured.has("level")]
    chosen.refuse(idle, _NO_LEVELS, f"{source}: these are energies")
    if chosen.max_airtime is not None and isinstance(radio, Transceiver):
        postures = {name: with_airtime(rows, radio) for name, rows in postures.items()}
    return Links(postures, radio.receive if radio else None)


def _completed(
    measured: Measured, devices: Devices, chosen: ImportOptions, source: Source | None
) -> Measured:
    """Add the links that were not measured."""
    if any(rows.more for rows in measured.postures.values()):
        raise InputError(
            f"{source}: a channel predicts path losses alone; leave out the columns of levels, "
            "deliveries and airtimes, or --channel and --calibrate"
        )
    remedy = "a table of --links" if source is None else "leave out --channel and --calibrate"
    predictor, channel = Predictor(devices, chosen.height, remedy), channels.load(chosen.channel)
    fit = None
    if chosen.calibrate:
        fit = predictor.calibrated(channel, measured.postures, str(source))
        channel = fit.channel
    margin = channel.shadowing_db if chosen.error_margin else 0.0
    kept = "is kept as a margin" if margin else "is not kept as a margin; --error-margin would"
    known_by = "assumed" if fit is None else "leave-one-out" if fit.is_fitted else "measured"
    origin = (
        f"The losses of {'all' if source is None else 'all other'} links are modelled by the "
        f"channel '{channel.name}' ({channel}). Its {known_by} error "
        f"of {channel.shadowing_db:.1f} dB RMS {kept}."
    )
    notify(f"{source}: {fit} The error {kept}." if fit else origin)
    postures, measured = {}, _in_each_layout(measured, devices, source)
    every = {}
    for posture, rows in measured.postures.items():
        devices.links(known := usable(rows, devices, symmetric=False))
        postures[posture] = predictor.completed(posture, known, channel, chosen.range, margin)
        listed = measured.all_losses.get(posture, [])
        ends = zip(postures[posture].origins, postures[posture].targets, strict=True)
        around = predictor.around_worn(posture, channel, margin)
        every[posture] = [*listed, *unlisted(around, [*listed, *ends])]
    origin = f"{measured.origin} {origin}".strip()
    return replace(measured, postures=postures, origin=origin, all_losses=every)


def _in_each_layout(measured: Measured, devices: Devices, source: Source | None) -> Measured:
    """A predicted link must hold in each posture that the nodes have positions for."""
    layouts = list(devices.layouts)
    if len(layouts) == 1 or set(layouts) == set(measured.postures):
        return measured
    if list(measured.postures) != [""]:
        stated, placed = (", ".join(map(shown, own)) for own in (measured.postures, layouts))
        raise InputError(
            f"{source}: the losses are for the postures {stated}, but {devices.source} has "
            f"positions for {placed}; to predict links, give the same in both, or none in one"
        )
    notify(
        f"{source}: took these losses as measured in the posture {shown(layouts[0])}, "
        "and to hold in the others too."
    )
    copies: dict[str, Any] = {
        key: dict.fromkeys(layouts, own[""])
        for key in ("postures", "counted", "all_losses", "loss_counts")
        if (own := getattr(measured, key))
    }
    return replace(measured, **copies)


def _by_radio(
    measured: Measured,
    devices: Devices,
    chosen: ImportOptions,
    needs_delivery: bool,
    listed_payloads: Mapping[str, int],
) -> Links:
    model, sizes = chosen.link_model, {}
    if model.protocol:
        sizes = payloads_of(devices, chosen.typed_payloads, listed_payloads, model.protocol)
    asked = (chosen.protocol, chosen.channel, chosen.fading, chosen.calibrate, needs_delivery)
    # Rows with levels say themselves what arrives, if anything does.
    is_modelled = any(asked) and not measured.has("level")
    may_fade = is_modelled and (chosen.predicts or not measured.counted)
    if not may_fade:
        chosen.refuse(["fading"], "has no effect where the deliveries or the levels are listed")
        model = replace(model, fading=None)
    record = LinkRecord(model, measured.origin, sizes, node_order=devices.listed)
    if measured.counted or chosen.mean_loss:
        # A replay is mostly of the same logger's next trace.
        is_mirrored = chosen.symmetric or chosen.predicts
        record = replace(record, tx_dbm=chosen.tx_dbm, symmetric=is_mirrored)
    if is_modelled or measured.counted:
        if may_fade:
            law = chosen.fading or "body"
            notify(f"deliveries are modelled from mean losses, by the law '{law}'.")
        postures = links_at_each_level(measured, devices, model, sizes)
        heard = measured.heard
        others = {posture: measured.others(posture, own) for posture, own in heard.items()}
        record = replace(
            record, path_losses=heard, other_losses=others, loss_counts=measured.loss_counts
        )
        return Links(postures, None, record)
    postures = links_from_losses(measured.postures, devices, model, sizes, chosen, needs_delivery)
    if chosen.max_airtime is not None:
        postures = {name: with_airtime(rows, model.radio) for name, rows in postures.items()}
    return Links(postures, model.radio.receive, record)
