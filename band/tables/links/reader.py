"""The links table: a list, a matrix or Castalia's pathLossMap."""

import re
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import partial

import numpy as np

from band.body.links.record import UNHEARD, LossCounts, Losses, unlisted
from band.problem.assembly import KINDS, Nodes, Rows
from band.problem.errors import InputError, notify, shown
from band.problem.fields import Field
from band.problem.instance import Floats, Ints
from band.tables.formats.cells import Cell, Row
from band.tables.formats.sheets import Sheet, Source, parse_sheet, read_source
from band.tables.links import matrix_labels, measures
from band.tables.links.levels import refuse_contradiction
from band.tables.links.lists import SCHEMA, read_list
from band.tables.links.matrices import read_matrix
from band.tables.links.measures import Measure
from band.tables.nodes.reader import Devices
from band.tables.table import Dialect, Table, picked
from band.tables.titles import header_score

_CASTALIA_START = re.compile(r"^\s*\d+\s*>\s*\d+\s*:", re.MULTILINE)
_CASTALIA_LINE = re.compile(r"([^>,;]+)>([^:,]+:[^:,]+(?:,[^:,]+:[^:,]+)*),?")


@dataclass(frozen=True)
class Measured:
    """Values by posture ("" if the table has none): energies in nJ/bit, or path losses in dB."""

    postures: dict[str, Rows]
    is_loss: bool
    origin: str = ""
    """Sentences on where the losses come from."""
    counted: dict[str, dict[tuple[str, str], Floats]] = field(default_factory=dict)
    """From a trace, by posture and link: the share of samples that each level is heard in."""
    all_losses: Mapping[str, Losses] = field(default_factory=dict)
    """By posture, also between nodes that exchange no data."""
    loss_counts: dict[str, list[LossCounts]] = field(default_factory=dict)

    def has(self, name: str) -> bool:
        return any(name in rows.more for rows in self.postures.values())

    @property
    def heard(self) -> dict[str, list[tuple[str, str, float]]]:
        return {
            posture: sorted({one for one in measures.listed(rows) if one[2] < np.inf})
            for posture, rows in self.postures.items()
        }

    def others(self, posture: str, heard: Losses) -> Losses:
        """Return what is known of the posture beyond the losses of its links."""
        linked, listed = {one[:2] for one in heard}, self.all_losses.get(posture, ())
        known = [one for one in listed if one[:2] not in linked and one[2] < np.inf]
        # Half a matrix may be filled with "no link", so a loss either way goes before that.
        silent = [(tail, head, UNHEARD) for tail, head, loss in listed if loss == np.inf]
        return [*known, *unlisted(silent, [*heard, *known])]


def read_links(
    location: Source,
    dialect: Dialect,
    nodes: Devices,
    symmetric: bool,
    tx_dbm: float | None = None,
    needed: Collection[str] = (),
    *,
    any_pair: bool = False,
) -> Measured:
    """`needed` are the fields that a rule asks for, whose columns must be readable.

    With `any_pair`, values hold both ways, and those of nodes that no link joins are kept too.
    """
    symmetric = symmetric or any_pair
    content = read_source(location, dialect.encoding)
    if isinstance(content, str) and _CASTALIA_START.search(content[:10_000]):
        sheet, dialect = _castalia_sheet(str(location), content), replace(dialect, decimal="point")
    else:
        score = partial(_header_score, nodes=nodes)
        sheet = parse_sheet(location, content, "links", score, dialect.names)
    sheet.require_any(sheet.rows, "links")
    has_names = header_score(SCHEMA)(sheet.header.cells) >= 2
    is_list = has_names or not matrix_labels.is_matrix(sheet, nodes)
    if is_list:
        reading, tx_dbm = read_list(Table(sheet, SCHEMA, dialect), tx_dbm, needed)
    else:
        reading = read_matrix(sheet, dialect, nodes, symmetric)
    if measures.is_rssi(reading.values, reading.measure, tx_dbm):
        if not is_list:  # A list may have a column of levels, so its reader decides.
            refuse_contradiction(sheet, tx_dbm)
        if reading.measure is not Measure.RSSI:
            reading = _without_codes(reading)
    is_loss = reading.measure is not Measure.ENERGY
    # Measurements and matrices cover all directions. Only a list of energies claims to hold links.
    is_strict = is_list and not (is_loss or symmetric)
    postures = {
        name: usable(rows, nodes, symmetric, is_strict=is_strict, any_pair=any_pair)
        for name, rows in reading.postures.items()
    }
    listed, reading = reading.postures, replace(reading, postures=postures)
    if not is_loss:
        measures.check_energies(reading)
        if tx_dbm is not None:
            notify(f"{reading.place}: these are energies, so --tx-dbm has no effect.")
        return Measured(postures, is_loss=False)
    to_losses = measures.to_path_losses(reading, tx_dbm)
    if reading.measure is Measure.UNSTATED and not is_list:
        what = "RSSI in dBm" if tx_dbm is not None else "path losses in dB"
        notify(
            f"{sheet.source}: read the matrix as {what}; "
            "for energies, write 'energy' in its corner."
        )
    return Measured(
        {name: to_losses(rows) for name, rows in postures.items()},
        True,
        "Path losses are those of the imported table.",
        all_losses={at: measures.plausible_losses(to_losses(own)) for at, own in listed.items()},
    )


def _without_codes(reading: measures.Reading) -> measures.Reading:
    postures = {
        name: replace(rows, values=measures.marked_absent(rows.values, Measure.RSSI))
        for name, rows in reading.postures.items()
    }
    return replace(reading, postures=postures)


def without_silent(rows: Rows) -> Rows:
    """Mark as no link what delivers nothing."""
    if "delivery" not in rows.more:
        return rows
    is_silent = rows.more["delivery"] == 0
    more = rows.more | {"delivery": np.where(is_silent, 1.0, rows.more["delivery"])}
    return replace(rows, values=np.where(is_silent, np.inf, rows.values), more=more)


def numbered(rows: Rows, nodes: Nodes) -> Ints:
    ends = (rows.origins, rows.targets)
    return np.column_stack([nodes.number(rows, ids, KINDS, "") for ids in ends])


def unplaced_rows(nodes: Nodes, ends: Ints, values: Floats, source: str) -> Rows:
    """Return links or rates that stand in no row of their source."""
    tails, heads = ([nodes.ordered[at].id for at in own] for own in ends.T.tolist())
    fail = Field(None, source).fail
    return Rows(tails, heads, values, lambda _, cause: fail(cause), lambda _: source)


def _header_score(cells: Sequence[Cell], nodes: Devices) -> float:
    """Rank a list's header above a matrix's."""
    named = header_score(SCHEMA)(cells)
    return 10 + named if named >= 2 else max(named * 0.1, matrix_labels.header_score(cells, nodes))


def _castalia_sheet(source: str, text: str) -> Sheet:
    """Rewrite lines such as `0>1:56,2:40` as a list."""
    rows = []
    for number, line in enumerate(text.splitlines(), 1):
        if content := line.partition("#")[0].strip():
            parts = _CASTALIA_LINE.fullmatch(content)
            if parts is None:
                cause = f"expected FROM>TO:LOSS,TO:LOSS,... but found {shown(content)}"
                raise InputError(f"{source}: row {number}: {cause}")
            for entry in parts[2].split(","):
                rows.append(Row(number, [cell.strip() for cell in (parts[1], *entry.split(":"))]))
    return Sheet(source, Row(0, ["from", "to", "path_loss"]), rows)


def usable(
    rows: Rows, nodes: Nodes, symmetric: bool, *, is_strict: bool = False, any_pair: bool = False
) -> Rows:
    """Keep the directions that data can take; with `symmetric`, fill in those not given.

    With `is_strict`, links in other directions are kept too, to be refused with the rest.
    """
    tails, heads = numbered(rows, nodes).T
    count, size = len(tails), len(nodes.kinds)

    def carries(senders: np.ndarray, receivers: np.ndarray) -> np.ndarray:
        is_onward = (nodes.kinds[senders] != "sink") & (nodes.kinds[receivers] != "sensor")
        return np.asarray((is_onward | any_pair) & (senders != receivers))

    is_link = np.isfinite(rows.values)
    if any_pair:
        # A pair that is heard neither way stays, or else its loss would be predicted.
        pairs = np.minimum(tails, heads) * size + np.maximum(tails, heads)
        is_link |= ~np.isin(pairs, pairs[is_link])
    # Half a symmetric matrix may be filled with "no link".
    is_given = is_link | (not symmetric)
    forward = (carries(tails, heads) | (is_strict & is_link)) & is_given
    _, level = np.unique(rows.more.get("level", np.zeros(count)), return_inverse=True)
    given = ((level * size + tails) * size + heads)[is_given]
    backward = carries(heads, tails) & ~np.isin((level * size + heads) * size + tails, given)
    backward &= is_link & (not is_strict)
    if not symmetric:
        for row in np.flatnonzero(backward & ~forward)[:1]:
            rows.fail(
                row,
                "no link leads out of a sink or into a sensor, as from "
                f"{shown(rows.origins[row])} to {shown(rows.targets[row])}; if the value holds in "
                "both directions, use --symmetric (or is the file truncated?)",
            )
        if backward.any():
            notify(
                f"{backward.sum()} links between relays are given in one direction "
                "only; --symmetric uses both."
            )
        backward[:] = False
    kept = np.flatnonzero(np.concatenate([forward, backward]))
    origins, targets = [*rows.origins, *rows.targets], [*rows.targets, *rows.origins]
    return replace(
        picked(rows, kept % max(count, 1)),
        origins=[origins[at] for at in kept],
        targets=[targets[at] for at in kept],
    )
