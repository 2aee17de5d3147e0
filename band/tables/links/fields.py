"""What a list of links may state beside its measure: level, receive, airtime and delivery."""

import re
from collections.abc import Collection, Sequence
from copy import copy

import numpy as np

from band.problem.errors import notify, shown
from band.problem.instance import Flags, Floats
from band.problem.quantities import Quantity
from band.problem.units import AIRTIME, ENERGY, FRACTION, POWER
from band.tables import extras
from band.tables.extras import DELIVERY_TITLES, Extra, read_fractions
from band.tables.formats.cells import cell_text, is_missing
from band.tables.table import Column, Table
from band.tables.titles import words_of

TX_DBM_RANGE = (-60, 40)
NO_LEVEL = 999.0
"""For a row that is no link and has no level, so that it contradicts no other row."""
_FIELDS = {
    "level": Extra(r"(power)?level", POWER),
    "receive": Extra(r"receive|(receive|receiver|rx)energy(perbit)?|energy(rx|receive)", ENERGY),
    "airtime": Extra(r"airtime(perbit)?", AIRTIME),
    "delivery": Extra(rf"(mean|avg|average|measured)?({DELIVERY_TITLES})", FRACTION),
}
_PACKET_LOSS = re.compile(r"\b(per|plr)$|^(per|plr)\b|(?<!path )\b(loss|lost|error|drop|outage)")
_LEAST_USUAL_AIRTIME = 10  # In ns/bit. No radio on a body sends 100 Mbit/s,
_LEAST_AIRTIME = 0.01  # and none at all 100 Gbit/s.
_LEAST_USUAL_DELIVERY = 0.5  # Less is more likely the share lost.
_WHERE_NO_LINK = {"level": NO_LEVEL, "receive": 0.0, "airtime": 0.0, "delivery": 1.0}
"""What fills the empty cells of a row that is no link."""


def level_column(table: Table) -> Column | None:
    """Return the column of transmit levels. One of words, such as INFO, is a logger's own."""
    for column in _FIELDS["level"].take(copy(table)):
        if extras.holds_numbers(table, column) or all(map(is_missing, table.cells(column))):
            return column
    return None


class FieldColumns:
    """The columns of a list that hold the fields."""

    def __init__(self, table: Table, values: Floats, needed: Collection[str]) -> None:
        """`values` are infinite for no link. A field in `needed` is never left out."""
        self.table, self.values = table, values
        self.columns = {name: own for name, one in _FIELDS.items() if (own := one.take(table))}
        self.needed = set(needed)

    def lists_levels(self, columns: Sequence[Column]) -> bool:
        """Tell whether some link has rows that differ in these columns."""
        if not columns:
            return False
        table = self.table
        keys = [table[name] for name in ("from", "to", "posture") if name in table.columns]
        links = list(zip(*map(table.cells, keys), strict=True))
        return len(set(zip(links, *map(table.cells, columns), strict=True))) > len(set(links))

    def read(self, *names: str) -> dict[str, Floats]:
        """Return those of the fields that the table has, and that can be read."""
        fields = {}
        for name in filter(self.columns.__contains__, names):
            with extras.left_out_if_unreadable(self.columns[name], is_needed=name in self.needed):
                fields[name] = self._field(name, extras.only(self.table, self.columns[name]))
        return fields

    def leave_out(self, name: str, reason: str) -> None:
        for column in self.columns.pop(name, ()):
            title = shown(column.title)
            notify(f"{self.table.sheet.source}: left out the column {title}: {reason}.")

    def refuse_loss_for_delivery(self, unused: Sequence[Column]) -> None:
        for column in unused if "delivery" not in self.columns else ():
            if _PACKET_LOSS.search(words_of(column.title)):
                self.table.fail_header(
                    f"no column 'delivery'; if {shown(column.title)} is the share of packets "
                    "that are lost, give 1 less that share"
                )

    def _field(self, name: str, column: Column) -> Floats:
        table, is_link = self.table, np.isfinite(self.values)
        if name == "delivery":
            values = read_fractions(table, column)
        else:
            values = extras.amounts(table, column, _FIELDS[name].quantity)
        cause = "the number is missing; every link needs one"
        extras.refuse_where(table, column, is_link & np.isnan(values), cause)
        checks = {
            "level": self._check_levels,
            "receive": self._check_receives,
            "airtime": self._check_airtimes,
            "delivery": self._check_deliveries,
        }
        checks[name](column, np.where(is_link, values, np.nan))
        is_kept = is_link | (~np.isnan(values) & (name == "level"))
        return np.where(is_kept, values, _WHERE_NO_LINK[name])

    def _check_levels(self, column: Column, levels: Floats) -> None:
        least, most = TX_DBM_RANGE
        cause = f"{{}} is no transmit level between {least} and {most} dBm"
        extras.refuse_where(self.table, column, (levels < least) | (levels > most), cause)
        if not (levels <= 0).any():
            self._warn_of_unit(column, self._bare(column, POWER) & (levels > 0), "dBm")

    def _check_receives(self, column: Column, receives: Floats) -> None:
        cause = "{} is over the link's energy, of which it is a part"
        extras.refuse_where(self.table, column, receives > self.values, cause)
        is_tiny = (receives > 0) & (receives < self.values / 500)
        if not (receives >= self.values / 500).any():
            self._warn_of_unit(column, self._bare(column, ENERGY) & is_tiny, "nJ/bit")

    def _check_airtimes(self, column: Column, airtimes: Floats) -> None:
        is_bare = self._bare(column, AIRTIME) & (airtimes > 0)
        cause = "{} is implausible as ns/bit; give its unit, as in 'airtime [s/bit]'"
        extras.refuse_where(self.table, column, is_bare & (airtimes < _LEAST_AIRTIME), cause)
        self._warn_of_unit(column, is_bare & (airtimes < _LEAST_USUAL_AIRTIME), "ns/bit")

    def _check_deliveries(self, column: Column, deliveries: Floats) -> None:
        stated = deliveries[~np.isnan(deliveries)]
        if stated.size and stated.max() < _LEAST_USUAL_DELIVERY:
            self.table.fail_header(
                f"by {shown(column.title)}, no link delivers half of its packets; "
                "if that is the share lost, give 1 less that share"
            )
        if stated.size and np.median(stated) < _LEAST_USUAL_DELIVERY:
            notify(
                f"{self.table.sheet.source}: by {shown(column.title)}, most links lose most "
                "packets; it must be the share that arrives, not the share lost."
            )

    def _bare(self, column: Column, quantity: Quantity) -> Flags:
        return np.array([not unit for unit in extras.units_of(self.table, column, quantity)], bool)

    def _warn_of_unit(self, column: Column, is_odd: Flags, unit: str) -> None:
        for at in np.flatnonzero(is_odd)[:1]:
            cell = cell_text(self.table.rows[at].at(column.at))
            remark = f"read {cell} as {unit}; if that is wrong, put the unit in the header."
            extras.notify_at(self.table, column, at, remark)
