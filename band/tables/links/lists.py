"""Links as a list: a row for each, with its two ends and what was measured."""

import re
from collections.abc import Collection
from itertools import product
from typing import NoReturn

import numpy as np

from band.problem.assembly import Rows
from band.problem.errors import shown, suggestion
from band.problem.instance import Floats
from band.problem.quantities import typed_unit
from band.problem.units import POWER
from band.tables.extras import refuse_where
from band.tables.links import beside
from band.tables.links.fields import FieldColumns, level_column
from band.tables.links.levels import beside_energies, beside_losses
from band.tables.links.measures import (
    Measure,
    Reading,
    could_be_path_loss,
    marked_absent,
    named_in,
    refuse_ratios,
)
from band.tables.table import Column, Table, repeats_a_link
from band.tables.titles import plain_name, split_unit, words_of


def _with_means(names: str) -> tuple[str, ...]:
    """Return each of these words, alone and with a word such as "mean" before or after it."""
    pairs = product(("", "mean", "avg", "average", "median", "measured"), names.split())
    return tuple(one for mean, name in pairs for one in (mean + name, name + mean))


_SENT_AT = (
    "txpower txpwr txlevel transmitpower transmitlevel transmissionpower outputpower ptx ptdbm "
    "powerleveldbm txpowerlevel txpow txp transmitpowerlevel sendpower transmitdbm"
)
_OF_TSHARK = {
    "from": ("wpansrc16", "wpansrc64"),
    "to": ("wpandst16", "wpandst64"),
    "rssi": ("wpantaprss", "nordicblerssi", "btlerfsignaldbm"),
}
SCHEMA = {
    "from": ("source", "src", "tx", "txnode", "txid", "transmitter", "sender", *_OF_TSHARK["from"]),
    "to": ("target", "destination", "dst", "rx", "rxnode", "rxid", "receiver", *_OF_TSHARK["to"]),
    "energy": ("energyperbit",),
    "path_loss": _with_means(
        "pathloss pl attenuation channelloss linkloss insertionloss transmissionloss"
    ),
    "loss": (),
    "gain": _with_means("gain channelgain pathgain linkgain s21 transmissioncoefficient"),
    "rssi": (
        *_with_means("rssi rss rxpower receivedpower rxdbm signalstrength prx"),
        *_OF_TSHARK["rssi"],
    ),
    "tx_dbm": tuple(_SENT_AT.split()),
    "posture": ("postures", "pose", "postureid", "posturename", "bodyposture"),
}
MEASURES = {
    "energy": Measure.ENERGY,
    "path_loss": Measure.LOSS,
    "gain": Measure.GAIN,
    "rssi": Measure.RSSI,
    "loss": Measure.UNSTATED,
}
_TIME_TITLE = re.compile(r"t|time|timestamp|sample|frame|seq|step")


def read_list(
    table: Table, tx_dbm: float | None, needed: Collection[str] = ()
) -> tuple[Reading, float | None]:
    """Return the links, and the level at which their RSSI, if that it is, counts as sent."""
    origins, targets = table.texts("from"), table.texts("to")
    beside.refuse_several_wearers(table)
    name, measure = measured_column(table, tx_dbm)
    column = table[name]
    if not table.sheet.has_marked_gaps:
        is_empty = np.array([cell == "" for cell in table.cells(column)])
        cause = "the number is missing; for no link, write NA or leave the row out"
        refuse_where(table, column, is_empty, cause)
    values, used = _values(table, column, measure), {"from", "to", "posture", name}
    fields = FieldColumns(table, values, needed)
    if "delivery" in needed:
        bare_loss = [table["loss"]] if "loss" in table.columns and name != "loss" else []
        fields.refuse_loss_for_delivery([*table.others, *bare_loss])
    lacks_delivery = "delivery" in needed and "delivery" not in fields.columns
    values[beside.failed_links(table, needs_delivery=lacks_delivery)] = np.inf
    if measure is Measure.RSSI and "tx_dbm" not in table.columns and "level" not in fields.columns:
        beside.refuse_other_power(table, tx_dbm)
    if measure is Measure.ENERGY:
        more = beside_energies(table, fields, used)
    else:
        values, tx_dbm, more = beside_losses(table, fields, measure, tx_dbm, used)
    postures = table.grouped("posture", origins, targets, values, **more)
    for rows in filter(repeats_a_link, postures.values()):
        _refuse_series(table, rows, has_deliveries="delivery" in fields.columns)
    unused = [one for key, one in table.columns.items() if key not in used]
    table.mention_ignored(sorted([*table.others, *unused]))
    place = f"{table.sheet.place(table.sheet.header)}: column {shown(column.title)}"
    has_unit = table.has_unit(column, measure.quantity)
    return Reading(postures, measure, place, how_to_name(table, column), has_unit), tx_dbm


def _refuse_series(table: Table, rows: Rows, *, has_deliveries: bool) -> None:
    """Refuse rows that are samples over time. A single conflict is named later, as a slip."""
    seen: dict[tuple[str, str, float], float] = {}
    levels = rows.more.get("level", np.zeros(len(rows.values)))
    links = enumerate(zip(rows.origins, rows.targets, levels, strict=True))
    changes = [
        at for at, link in links if seen.setdefault(link, rows.values[at]) != rows.values[at]
    ]
    for time in filter(is_time, table.others if changes else ()):
        cause = f"a trace holds path_loss or rssi, so for one say {table.flag('time', time)}"
        if "energy" in table.columns:
            remedy = table.how_to_ignore(table["energy"])
            cause = f"a trace over time holds no energy, so {remedy}"
        rows.fail(changes[0], f"a link changes with {shown(time.title)}; {cause}")
    if len(changes) > max(2, len(rows.values) / 4):
        row = "a burst of packets, give their mean" if has_deliveries else "a packet"
        remedy = "" if has_deliveries else f", name its time with {table.flag('time')}"
        rows.fail(
            changes[0],
            f"the links come again with other values; if each row is {row}{remedy}; if a column "
            f"tells postures apart, name it with {table.flag('posture')}",
        )


def how_to_name(table: Table, column: Column) -> str:
    flag = table.flag("NAME", column).replace("{", "{{").replace("}", "}}")
    return f"write {{}} as its title, or as the name in {flag}"


def is_time(column: Column) -> bool:
    return bool(_TIME_TITLE.fullmatch(plain_name(split_unit(column.title)[0])))


def _values(table: Table, column: Column, measure: Measure) -> Floats:
    values = table.numbers([(column, measure.quantity)], optional=True, endless=True)[:, 0]
    refuse_ratios(values, measure, f"{table.sheet.source}: column {shown(column.title)}")
    return marked_absent(np.where(np.isnan(values), np.inf, values), measure)


def measured_column(table: Table, tx_dbm: float | None) -> tuple[str, Measure]:
    """Choose the column that says most directly what a link costs."""
    found = {name: _refined(table, name) for name in MEASURES if name in table.columns}
    found = {name: one for name, one in found.items() if table.is_named(table[name])} or found
    usable = {name: one for name, one in found.items() if one is not Measure.FOREIGN}
    if usable.get("loss") is Measure.UNSTATED and len(usable) > 1:
        if _is_path_loss(table, usable, tx_dbm):
            usable["loss"] = Measure.LOSS
        else:
            del usable["loss"]
    losses = [name for name in ("path_loss", "loss") if name in usable]
    if "energy" in usable and losses:
        flag = table.flag("energy", table["energy"])
        table.fail_header(f"both 'energy' and 'path_loss' are given; keep one, as with {flag}")
    is_settled = "energy" in usable or any(table.is_named(table[name]) for name in usable)
    if not is_settled and any(suggestion(one.title, ["energy"]) for one in table.others):
        if any(re.search(r"\b(tx|transmit)", words_of(one.title)) for one in table.others):
            table.fail_header(
                "no column 'energy', which is the sender's and the receiver's energy together; "
                f"name it with {table.flag('energy')}"
            )
        table.fail_absent("energy")
    names = [name for name in ("energy", *losses, "gain", "rssi") if name in usable]
    if not names:
        _refuse_foreign(table, found)
    is_vague = words_of(split_unit(table[names[0]].title)[0]) in ("attenuation", "gain")
    if is_vague and "rssi" in usable:
        _refuse_disagreement(table, table[names[0]], usable[names[0]])
    return names[0], usable[names[0]]


def _refuse_disagreement(table: Table, column: Column, measure: Measure) -> None:
    """Beside an RSSI, an attenuation or a gain may be a setting of the bench or the receiver."""
    losses, rssi = (
        np.abs(_values(table, column, measure)),
        _values(table, table["rssi"], Measure.RSSI),
    )
    levels = (losses + rssi)[np.isfinite(losses + rssi)]
    has_levels = "tx_dbm" in table.columns or level_column(table)
    if levels.size and (np.abs(levels).max() > 40 or (np.ptp(levels) > 3 and not has_levels)):
        table.fail_header(
            f"{shown(column.title)} and {shown(table['rssi'].title)} give different losses; choose "
            f"with {table.flag('rssi', table['rssi'])}, or {table.how_to_ignore(table['rssi'])}"
        )


def _refuse_foreign(table: Table, found: Collection[str]) -> NoReturn:
    if "rssi" in found and (column := table["rssi"]).unit:
        table.fail_header(
            f"{shown(column.title)} is not in dBm. Convert a chip's own units by its data sheet; "
            f"if these are dBm after all, say {table.flag('rssi [dBm]', column)}"
        )
    foreign = [table[name] for name in found] + [
        one
        for one in table.others
        if named_in(one.title, is_label=True) is Measure.FOREIGN and not is_time(one)
    ]
    if foreign:
        table.fail_header(
            f"{shown(foreign[0].title)} is no path loss in dB; give a column 'path_loss', 'gain', "
            f"'rssi' or 'energy' (name one with {table.flag('rssi')}), or leave --links out to "
            "derive the links from positions"
        )
    for column in table.others:
        if named_in(column.title, is_label=True) is Measure.DECIBELS:
            table.fail_header(
                f"what does {shown(column.title)} measure? "
                f"Call it 'path_loss' or 'gain' if it is one, as with {table.flag('gain', column)}"
            )
    for column in table.others:
        if named_in(column.title, is_label=True) is Measure.RSSI:
            flag = table.flag("rssi", column)
            table.fail_header(
                f"no column 'rssi'; if {shown(column.title)} is it, in dBm, say {flag}"
            )
    table.fail_absent("path_loss", "An rssi, a gain or an energy takes that name instead")


def _refined(table: Table, name: str) -> Measure:
    """Let a column's unit, in its title or in its cells, correct its name."""
    column, measure = table[name], MEASURES[name]
    if measure is Measure.ENERGY:
        return measure
    if measure is Measure.UNSTATED and re.fullmatch(r"(?i)loss[._]+", column.title):
        return Measure.FOREIGN  # What R and MATLAB leave of "loss (%)".
    units = {column.unit_of(measure.quantity), *map(typed_unit, set(table.cells(column)))} - {None}
    if not all(measure.quantity.knows(str(unit)) for unit in units):
        return Measure.FOREIGN
    if any(POWER.knows(str(unit)) for unit in units) and measure is not Measure.RSSI:
        # Some write a loss in dBm. Only a negative one can be a received power.
        is_negative = (_values(table, column, measure) < 0).any()
        return Measure.RSSI if is_negative else Measure.LOSS
    return Measure.LOSS if units and measure is Measure.UNSTATED else measure


def _is_path_loss(table: Table, usable: Collection[str], tx_dbm: float | None) -> bool:
    """Beside another measure, a bare "loss" mostly counts packets."""
    if "path_loss" in usable or "gain" in usable:
        return False
    losses = _values(table, table["loss"], Measure.UNSTATED)
    if "rssi" in usable and "energy" not in usable:
        levels = losses + _values(table, table["rssi"], Measure.RSSI)
        levels = levels[np.isfinite(levels)]
        is_consistent = levels.size and np.abs(levels).max() <= 30 and np.ptp(levels) <= 1
        if not is_consistent and (tx_dbm is not None or not (np.abs(levels) <= 30).all()):
            return False
    return could_be_path_loss(losses[losses != 0] if "energy" in usable else losses)
