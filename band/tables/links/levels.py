"""What the levels in a list of links mean, and with them its other fields."""

import math
import re

import numpy as np

from band.problem.errors import notify, shown
from band.problem.instance import Floats
from band.problem.quantities import QuantityError, possible_marks
from band.problem.units import POWER
from band.tables import extras
from band.tables.formats.cells import cell_text, is_missing, read_cell
from band.tables.formats.column_names import IGNORE
from band.tables.formats.sheets import Sheet
from band.tables.links.fields import NO_LEVEL, TX_DBM_RANGE, FieldColumns
from band.tables.links.measures import Measure
from band.tables.table import Table

NO_LEVEL_GIVEN = 127
"""Bluetooth's code."""
_STATED_LEVEL = re.compile(
    r"""(?: (?P<sure> \b(?:tx|transmit|output)[ _]?(?:power|pwr|level|dbm) | \bptx )
          | \btx | \bsent\ at | @ | (?<![\w\ ])\ ?power )
    (?: [\s_]* [(\[]? (?P<before>dbm|mw) [)\]]? )? [\s:=,"']*
    (?P<value>[-+]?\d{1,3}(?:\.\d{1,9})?) (?: \ ?(?P<after>dbm|mw) | \b )""",
    re.IGNORECASE | re.VERBOSE,
)


def beside_energies(table: Table, fields: FieldColumns, used: set[str]) -> dict[str, Floats]:
    # A transmit power that tells no rows apart is a remark on how the energy came about.
    sent = [table["tx_dbm"]] if "tx_dbm" in table.columns else []
    if "level" not in fields.columns and fields.lists_levels(sent) and has_levels(table, None):
        fields.columns["level"] = sent
        used.add("tx_dbm")
    if fields.lists_levels(fields.columns.get("level", [])):
        fields.needed |= set(fields.columns)
    return fields.read("level", "receive", "airtime", "delivery")


def beside_losses(
    table: Table, fields: FieldColumns, measure: Measure, tx_dbm: float | None, used: set[str]
) -> tuple[Floats, float | None, dict[str, Floats]]:
    """Return the values, the level at which an RSSI among them counts as sent, and the fields.

    A loss holds at every level, but a delivery only at the one at which it was measured. So the
    fields have a `level` only if the links are to be kept at those of their rows.
    """
    values, is_rssi = fields.values, measure is Measure.RSSI
    needs_delivery = "delivery" in fields.needed and "delivery" in fields.columns
    has_several = fields.lists_levels(fields.columns.get("level", []))
    fields.leave_out("receive", "beside a path loss, the radio sets the energies")
    if has_several:
        fields.needed |= set(fields.columns)

    sent = None
    if (is_rssi or needs_delivery) and "tx_dbm" in table.columns and has_levels(table, tx_dbm):
        sent = _levels(table, values, tx_dbm)
        used.add("tx_dbm")
    elif tx_dbm is not None and (is_rssi or needs_delivery):
        sent = np.full(len(values), tx_dbm)
    if needs_delivery or (is_rssi and sent is None):
        fields.needed.add("level")
    listed = _listed_levels(fields, sent, "tx_dbm" in used)
    sent = sent if listed is None else listed

    if needs_delivery and sent is None:
        table.fail_header(
            "a delivery holds only at the level at which it was measured; "
            "give that in a column 'level', or with --tx-dbm"
        )
    if listed is None and not needs_delivery:
        reason = "it holds at one level only; give a column 'level', or --tx-dbm and --min-delivery"
        fields.leave_out("delivery", reason)
    more = fields.read("airtime", "delivery")
    if sent is not None and (has_several or "delivery" in more):
        more["level"] = sent
    elif listed is not None and not is_rssi:
        fields.leave_out("level", "a path loss holds at every level; see --all-levels")

    if is_rssi and sent is not None and (listed is not None or "tx_dbm" in used):
        for at in np.flatnonzero(values == 0)[:1]:
            table.fail(at, "an RSSI of 0 dBm is implausible; write NA for no link")
        return values - sent, 0, more
    return values, None if needs_delivery and not is_rssi else tx_dbm, more


def _listed_levels(fields: FieldColumns, sent: Floats | None, is_column: bool) -> Floats | None:
    """Return the column `level`, which must agree with `tx_dbm`, be that a flag or a column."""
    levels = fields.read("level").get("level")
    if levels is None or sent is None:
        return levels
    table, columns = fields.table, fields.columns["level"]
    other = shown(table["tx_dbm"].title) if is_column else "--tx-dbm"
    with extras.left_out_if_unreadable(columns, is_needed="level" in fields.needed):
        differs = np.isfinite(fields.values) & (levels != sent)
        extras.refuse_where(table, columns[0], differs, f"{{}} differs from {other}; give only one")
        return levels
    return None


def has_levels(table: Table, tx_dbm: float | None) -> bool:
    """A column "tx_power" may hold milliwatts or a register's setting, but not below 1.

    Where it may, it is refused unless it agrees with --tx-dbm, which then gives the level.
    """
    column = table["tx_dbm"]
    if table.is_named(column) and not column.unit:
        return True
    if "dbm" in column.title.casefold() or column.unit_of(POWER) == "dBm":
        return True
    texts = [str(cell) for cell in table.cells(column) if not is_missing(cell)]
    is_low = any(re.match(r"[-−]|0(\.0)?$", text) or "dBm" in text for text in texts)
    if not column.unit and is_low:
        return True
    if tx_dbm is None or any(may_be_other_level(text, tx_dbm) for text in set(texts)):
        table.fail_header(
            f"is {shown(column.title)} in dBm? If so, say {table.flag('tx_dbm', column)}; "
            f"if not, give the level with --tx-dbm and {table.how_to_ignore(column)}"
        )
    return False


def may_be_other_level(text: str, tx_dbm: float | None) -> bool:
    """Tell whether a cell may give a level, and not the one that --tx-dbm gives."""
    try:
        level = read_cell(text, POWER, None, possible_marks(text)[:1] or ".")
        return level not in (tx_dbm, NO_LEVEL_GIVEN)
    except QuantityError:
        return not is_missing(text) and text.casefold() not in ("on", "info", "debug", "warning")


def contradiction(caption: str, tx_dbm: float | None) -> str | None:
    """Return why a caption or a title is refused, if it gives another level than --tx-dbm."""
    if tx_dbm is None:
        return None
    for found in _STATED_LEVEL.finditer(caption[:10_000]):
        unit, level = (found["before"] or found["after"] or "").casefold(), float(found["value"])
        if unit == "mw" and level > 0:
            level = 10 * math.log10(level)
        if (unit or found["sure"]) and level >= TX_DBM_RANGE[0] and abs(level - tx_dbm) > 0.1:
            return (
                f"the file says {shown(found[0].strip())}, but --tx-dbm says {tx_dbm:g}; make them "
                "agree, give each row's level in a column 'tx_dbm', or remove those words"
            )
    return None


def refuse_contradiction(sheet: Sheet, tx_dbm: float | None) -> None:
    """`tx_dbm` is the level that is taken for all rows, if one is."""
    renamed = (one.title for one in sheet.named.values() if one.name != IGNORE)
    for text in (sheet.title, *map(cell_text, sheet.header.cells), *renamed):
        if cause := contradiction(text, tx_dbm):
            sheet.fail_header(cause)


def _levels(table: Table, rssi: Floats, tx_dbm: float | None) -> Floats:
    """Return each row's own transmit level; --tx-dbm fills the empty ones."""
    column = table["tx_dbm"]
    levels = table.numbers([(column, POWER)], optional=True)[:, 0]
    if tx_dbm is not None:
        if (levels[np.isfinite(levels)] != tx_dbm).any():
            notify(f"{table.sheet.source}: the column {shown(column.title)} overrules --tx-dbm.")
        levels[np.isnan(levels)] = tx_dbm
    is_link = np.isfinite(rssi)
    least, most = TX_DBM_RANGE
    is_wrong = is_link & ~((least <= levels) & (levels <= most))
    extras.refuse_where(table, column, is_wrong, f"expected a level between {least} and {most} dBm")
    return np.where(np.isnan(levels), NO_LEVEL, levels)
