"""The other columns of a list of links. Each that could change a link is used or refused."""

import numpy as np

from band.problem.errors import notify, shown
from band.problem.instance import Flags
from band.problem.units import counted
from band.tables.formats.cells import cell_text
from band.tables.links.levels import may_be_other_level, refuse_contradiction
from band.tables.links.roles import (
    OUTCOMES,
    Role,
    has_arrived,
    role_of,
    several_wearers,
    unclear_power,
)
from band.tables.table import Column, Table


def _with_role(table: Table, *roles: Role) -> list[tuple[Column, Role]]:
    return [(one, role) for one in table.others if (role := role_of(one.title)) in roles and role]


def refuse_several_wearers(table: Table) -> None:
    for column, _ in _with_role(table, Role.WEARER):
        if cause := several_wearers(table, column, map(cell_text, table.cells(column))):
            table.fail_header(f"column {shown(column.title)}: {cause}")
        table.others.remove(column)


def failed_links(table: Table, *, needs_delivery: bool) -> Flags:
    """Flag the rows that a column of yes and no, or of words such as "failed", marks as unheard."""
    failed = np.zeros(len(table.rows), bool)
    for column, role in _with_role(table, *OUTCOMES):
        texts = list(map(cell_text, table.cells(column)))
        verdicts = [has_arrived(text, table, column, role) for text in texts]
        if None not in verdicts and True in verdicts:
            failed |= ~np.array(verdicts)
            table.others.remove(column)
            if count := verdicts.count(False):
                rows, title = counted(count, "row"), shown(column.title)
                notify(f"{table.sheet.source}: read {rows} as no link, by the column {title}.")
        elif (needs_delivery and role is not Role.STATUS) or (
            role is Role.STATUS and False in verdicts
        ):
            table.fail_header(
                f"what does {shown(column.title)} say of each link? If it is the share of packets "
                f"that arrive, say {table.flag('delivery', column)}; if it has no bearing, "
                + table.how_to_ignore(column)
            )
    return failed


def refuse_other_power(table: Table, tx_dbm: float | None) -> None:
    """For an RSSI whose level no column is known to give."""
    refuse_contradiction(table.sheet, tx_dbm)
    for column, _ in _with_role(table, Role.POWER):
        for text in dict.fromkeys(map(cell_text, table.cells(column))):
            if may_be_other_level(text, tx_dbm):
                cause = unclear_power(table, column, text)
                table.fail_header(f"column {shown(column.title)}: {cause}")
