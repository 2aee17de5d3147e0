"""From path losses to links, by a radio's transmit levels."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from band.body.links.model import LinkModel
from band.body.links.radio import Transceiver
from band.problem.assembly import Nodes, Rows
from band.problem.errors import InputError, notify, shown
from band.problem.instance import Floats, refuse_oversized
from band.problem.units import counted
from band.tables.links.reader import Measured, without_silent
from band.tables.options import ImportOptions
from band.tables.table import picked, repeats_a_link


def links_from_losses(
    losses: dict[str, Rows],
    nodes: Nodes,
    model: LinkModel,
    payloads: Mapping[str, int],
    options: ImportOptions,
    needs_delivery: bool,
) -> dict[str, Rows]:
    """Return each posture's links, with energies in place of the losses, and no new deliveries."""
    if any("level" in rows.more for rows in losses.values()):
        try:
            return _at_listed_levels(losses, nodes, model, payloads, options)
        except InputError as error:
            if needs_delivery or model.protocol or any(map(repeats_a_link, losses.values())):
                raise
            notify(f"{error}. Left out the levels and deliveries.")
            losses = {name: _without_levels(rows) for name, rows in losses.items()}
    links = {}
    for posture, rows in losses.items():
        nodes.links(rows)  # Two losses can contradict each other and give one energy.
        if options.all_levels:
            heard, levels = np.flatnonzero(np.isfinite(rows.values)), list(model.radio.draws)
            copies = picked(rows, heard.repeat(len(levels)))
            more = copies.more | {"level": np.tile(levels, len(heard))}
            links[posture] = _at_own_level(replace(copies, more=more), model, payloads)
        else:
            energies = model.radio.link_energy(rows.values, options.fade_margin)
            links[posture] = replace(rows, values=energies)
    return links


def links_at_each_level(
    measured: Measured, nodes: Nodes, model: LinkModel, payloads: Mapping[str, int]
) -> dict[str, Rows]:
    """Return each level that delivers anything, by a trace or else by the fading law."""
    links, count = {}, len(model.levels)
    for posture, rows in measured.postures.items():
        nodes.links(rows)
        refuse_oversized(nodes.source, 0, len(rows.values) * count, 0, 0)
        shares: Floats = np.zeros((len(rows.values), count))
        if model.fading:
            shares = model.deliveries(rows.values)
        if in_trace := measured.counted.get(posture):
            for at, (tail, head) in enumerate(zip(rows.origins, rows.targets, strict=True)):
                shares[at] = in_trace.get((tail, head), in_trace.get((head, tail), shares[at]))
        row, level = np.nonzero(shares)
        copies = picked(rows, row)
        more = copies.more | {"level": model.levels[level], "delivery": shares[row, level]}
        links[posture] = _priced(replace(copies, more=more), model, payloads)
    return links


def with_airtime(rows: Rows, radio: Transceiver) -> Rows:
    """Give links that state no airtime that of the radio's bit rate."""
    return replace(rows, more={"airtime": np.full(len(rows.values), radio.airtime)} | rows.more)


def _at_listed_levels(
    losses: dict[str, Rows],
    nodes: Nodes,
    model: LinkModel,
    payloads: Mapping[str, int],
    options: ImportOptions,
) -> dict[str, Rows]:
    links, unheard, radio = {}, [], model.radio
    for posture, listed in losses.items():
        rows = without_silent(listed)
        nodes.links(rows)
        levels, is_link = rows.more["level"], np.isfinite(rows.values)
        for at in np.flatnonzero(is_link & ~np.isin(levels, list(radio.draws)))[:1]:
            known = ", ".join(f"{level:g}" for level in radio.draws)
            rows.fail(
                at,
                f"the radio has no level of {levels[at]:g} dBm (it has {known}); "
                "name yours with --radio, or give 'energy' in place of the loss",
            )
        links[posture] = _at_own_level(rows, model, payloads)
        is_unheard = is_link & np.isinf(links[posture].values)
        unheard += [(rows, int(at)) for at in np.flatnonzero(is_unheard)]
    notify(
        "the links are kept at the levels at which they were measured, and at no other"
        + (", despite --all-levels." if options.all_levels else ".")
    )
    for rows, at in unheard[:1]:
        notify(
            f"left out {counted(len(unheard), 'link')} that the radio does not hear at the listed "
            f"level, such as {shown(rows.origins[at])} to {shown(rows.targets[at])} "
            f"({rows.place(at)})."
        )
    return links


def _at_own_level(rows: Rows, model: LinkModel, payloads: Mapping[str, int]) -> Rows:
    priced = _priced(rows, model, payloads)
    is_heard = rows.values <= model.bearable(rows.more["level"])
    return replace(priced, values=np.where(is_heard, priced.values, np.inf))


def _priced(rows: Rows, model: LinkModel, payloads: Mapping[str, int]) -> Rows:
    """An airtime that the table states goes before the model's."""
    sizes = np.array([payloads.get(name, 0) for name in rows.origins])
    energy, receive, airtime = model.costs(rows.more["level"], sizes)
    more = {"airtime": airtime} | rows.more | {"receive": receive}
    return replace(rows, values=energy, more=more)


def _without_levels(rows: Rows) -> Rows:
    return replace(rows, more={name: own for name, own in rows.more.items() if name == "airtime"})
