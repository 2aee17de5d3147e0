"""From a trace to each link's mean loss, and the share of its samples heard at each level."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from band.body.links.record import LossCounts
from band.problem.errors import InputError, notify, shown
from band.problem.instance import Floats, Ints
from band.problem.units import counted
from band.tables.formats.sheets import Source
from band.tables.links.measures import NO_LINK_DB, plausible_losses
from band.tables.links.reader import Measured, unplaced_rows, usable
from band.tables.nodes.reader import Devices
from band.tables.options import ImportOptions
from band.tables.table import Dialect
from band.tables.traces.gaps import IF_LEFT_OUT, warn_of_gaps
from band.tables.traces.parts import part_of, windows_of
from band.tables.traces.reader import read_trace
from band.tables.traces.trace import Trace

_BLOCK = 500_000
_LEAST_DB = 10  # Losses are counted dB by dB from here,
_MOST_DB = 140  # up to the most that a radio for a body hears through.
_SILENT = 1e9
"""Stands for the loss of a link that lost every packet, lest the other direction fill it in."""


@dataclass(frozen=True)
class Tally:
    """By link."""

    ends: Ints
    """Places in the trace's ids."""
    samples: Ints
    losses: Floats
    """The mean dB of the samples that were not lost; infinite if all were."""
    heard: Ints
    """Links by the bearable losses: the samples within each."""
    lost: int
    spread: Ints
    """Links by whole dB from `_LEAST_DB` on. The last column is for all beyond `_MOST_DB`."""

    def loss_counts(self, ids: Sequence[str]) -> list[LossCounts]:
        rows = []
        for (tail, head), (*own, lost) in zip(self.ends, self.spread.tolist(), strict=True):
            filled = np.flatnonzero(own).tolist() or [0]
            counts = own[filled[0] : filled[-1] + 1]
            rows.append(LossCounts(ids[tail], ids[head], _LEAST_DB + filled[0], counts, lost))
        return [row for row in rows if row.tail != row.head]


def tally(trace: Trace, bearable: Floats) -> Tally:
    """`bearable` are rising losses."""
    keys, place_of = _links_of(trace)
    # The last two columns are for what no level reaches, and what was lost.
    edges = np.append(bearable, np.finfo(float).max)
    counts, sums = np.zeros((len(keys), len(edges) + 1), np.int64), np.zeros(len(keys))
    spread = np.zeros((len(keys), _MOST_DB - _LEAST_DB + 2), np.int64)
    for own, losses in _blocks(trace):
        link = place_of(own)
        whole = np.ceil(losses - 1e-9).clip(_LEAST_DB, _MOST_DB + 1).astype(np.int64) - _LEAST_DB
        for table, column in ((counts, edges.searchsorted(losses)), (spread, whole)):
            cells = link * table.shape[1] + column
            table += np.bincount(cells, minlength=table.size).reshape(table.shape)
        sums += np.bincount(link, np.where(np.isinf(losses), 0, losses), len(keys))
    within = counts.cumsum(axis=1)
    means = np.divide(sums, within[:, -2], out=np.full(len(keys), np.inf), where=within[:, -2] > 0)
    ends = np.column_stack(np.divmod(keys, len(trace.ids)))
    lost = int(counts[:, -1].sum())
    return Tally(ends, within[:, -1], means.round(6), within[:, :-2], lost, spread)


def _links_of(trace: Trace) -> tuple[Ints, Callable[[Ints], Ints]]:
    """Return the keys of the links that have samples, and what finds a key's place among them."""
    if (pairs := len(trace.ids) ** 2) > _BLOCK:
        keys = np.unique(np.concatenate([np.unique(own) for own, _ in _blocks(trace)]))
        return keys, keys.searchsorted
    has_samples = np.zeros(pairs, bool)  # A table is faster than a search, where it is small.
    for own, _ in _blocks(trace):
        has_samples[own] = True
    return np.flatnonzero(has_samples), (has_samples.cumsum() - 1).take


def _blocks(trace: Trace) -> Iterator[tuple[Ints, Floats]]:
    for start in range(0, len(trace.times), _BLOCK):
        own = trace.only(slice(start, start + _BLOCK))
        yield own.link_numbers.astype(np.int64), own.losses


def read_trace_links(
    source: Source, dialect: Dialect, devices: Devices, chosen: ImportOptions
) -> Measured:
    model = chosen.link_model
    trace = read_trace(source, devices.listed, dialect, chosen.tx_dbm, devices.ids("sink"))
    trace = part_of(trace, chosen.part)
    bearable, numbers = model.bearable(model.levels), [devices.numbers[one] for one in trace.ids]
    windows = windows_of(trace, chosen.windows or 1)
    tallies = {window: tally(own, bearable) for window, own in windows.items()}
    _describe(trace, list(tallies.values()))
    postures, shares, means = {}, {}, {}
    for window, own in tallies.items():
        losses = np.minimum(own.losses, _SILENT)
        rows = unplaced_rows(devices, np.array(numbers)[own.ends], losses, trace.source)
        links = zip(rows.origins, rows.targets, own.heard / own.samples[:, None], strict=True)
        shares[window] = {(tail, head): share for tail, head, share in links}
        means[window] = plausible_losses(replace(rows, values=own.losses))
        is_mirrored = chosen.symmetric or chosen.predicts
        rows = usable(rows, devices, is_mirrored, any_pair=chosen.predicts)
        losses = np.where(rows.values < _SILENT, rows.values, np.inf)
        postures[window] = replace(rows, values=losses)
    samples = f"a trace of {counted(len(trace.times), 'sample')}"
    if chosen.mean_loss:
        origin = f"Path losses are the means of {samples}."
        return Measured(postures, True, origin, all_losses=means)
    origin = f"Deliveries are counted in {samples}; another day or body may differ."
    counts = {window: own.loss_counts(trace.ids) for window, own in tallies.items()}
    return Measured(postures, True, origin, shares, means, counts)


def _describe(trace: Trace, tallies: list[Tally]) -> None:
    links = [set(map(tuple, own.ends.tolist())) for own in tallies]
    every, lost = set.union(*links), sum(own.lost for own in tallies)
    stretch = "posture" if trace.postures else "window"
    if lost == len(trace.times):
        raise InputError(
            f"{trace.source}: no packet was heard, as each has failed or has a value that is empty "
            f"or beyond ±{NO_LINK_DB}; if those are a chip's own units, convert them to dB or dBm"
        )
    fewest = min(int(own.samples.min()) for own in tallies)
    notify(
        f"{trace.source}: read a trace of {counted(len(trace.times), 'sample')}, {lost:,} of them "
        f"lost, on {counted(len(every), 'link')}; each link has at least {fewest:,}"
        + (f" in a {stretch}." if tallies[1:] else ".")
    )
    for tail, head in sorted(patchy := every - set.intersection(*links))[:1]:
        notify(
            f"{trace.source}: some {stretch} has no sample of {counted(len(patchy), 'link')}"
            f", such as {shown(trace.ids[tail])} to {shown(trace.ids[head])}; "
            "no design uses those."
        )
    tail, head = tallies[0].ends[tallies[0].samples.argmin()].tolist()
    names = trace.ids[tail], trace.ids[head]
    if trace.posture_of is not None and not lost:
        trace = trace.only(trace.posture_of == trace.posture_of[0])  # A part leaves gaps between.
    if lost or warn_of_gaps(trace.source, *names, *trace.link(tail, head)):
        return
    if fewest + 1 < 0.95 * max(own.samples.max() for own in tallies):
        notify(
            f"{trace.source}: no packet is lost, yet some links have fewer samples than others. "
            + IF_LEFT_OUT
        )
