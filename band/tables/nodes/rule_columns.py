"""What a nodes table says for the rules: batteries, idle power, least delivery, groups, marks."""

import re

import numpy as np

from band.problem.errors import InputError, notify, shown, suggestion
from band.problem.rules.groups import RelayGroup
from band.problem.units import FRACTION, plural
from band.tables import extras
from band.tables.extras import DELIVERY_TITLES, Extra, read_fractions
from band.tables.formats.cells import NEVER_CALCULATED, NOT_CALCULATED, cell_text, is_missing
from band.tables.options import ImportOptions
from band.tables.payloads import PAYLOAD, read_payloads
from band.tables.table import Column, Table
from band.tables.titles import plain_name
from band.tables.values import power
from band.tables.values.marks import mark_of
from band.tables.values.power import BATTERY, IDLE, VOLTAGE, Rating

_MIN_DELIVERY = Extra(
    rf"(min|minimum|least|required|target)({DELIVERY_TITLES})|({DELIVERY_TITLES})(min|target)",
    FRACTION,
)
_GROUP = Extra(r"(relay|site)?groups?")
_REDUNDANT = Extra(r"(is)?redundant(routes?)?")
_BETWEEN_GROUPS = re.compile(r"[,;|\n]")


class RuleColumns:
    """The columns of a nodes table that feed a rule, to be read once the options are known."""

    def __init__(self, table: Table, ids: list[str], kinds: list[str]) -> None:
        """`ids` and `kinds` are each row's."""
        self._table, self._ids, self._kinds = table, ids, dict(zip(ids, kinds, strict=True))
        self._battery, self._idle, self._voltage, self._delivery, self._group = (
            extra.take(table) for extra in (BATTERY, IDLE, VOLTAGE, _MIN_DELIVERY, _GROUP)
        )
        self._redundant, self._payload = _REDUNDANT.take(table), PAYLOAD.take(table)

    def payloads(self, options: ImportOptions) -> dict[str, int]:
        if not (options.protocol and self._payload):
            self._table.mention_ignored(self._payload)
            return {}
        return read_payloads(self._table, extras.only(self._table, self._payload), self._ids)

    def power(self, options: ImportOptions) -> tuple[dict[str, float], dict[str, float]]:
        """Return the batteries in J and the idle powers in nJ/s, by node."""
        volts, batteries, idle = self._stated_power(options)
        for stated, default in (
            (batteries, power.default_rating("--battery", options.battery, BATTERY)),
            (idle, power.default_rating("--idle", options.idle, IDLE)),
        ):
            for name, kind in self._kinds.items():
                if default and kind != "sink":
                    stated.setdefault(name, default)
        common = float(options.battery_volts or power.DEFAULT_VOLTS)
        is_per_volt = any(one.is_per_volt for one in (*batteries.values(), *idle.values()))
        if options.battery_volts and not is_per_volt:
            notify("nothing is given in mAh or µA, so --battery-volts has no effect.")

        def voltage(name: str) -> float:
            beside_battery = batteries[name].volts if name in batteries else None
            return beside_battery or volts.get(name, common)

        return (
            {name: one.at(voltage(name)) for name, one in batteries.items() if one.value < np.inf},
            {name: one.at(voltage(name)) for name, one in idle.items()},
        )

    def _stated_power(
        self, options: ImportOptions
    ) -> tuple[dict[str, float], dict[str, Rating], dict[str, Rating]]:
        table, ids, is_needed = self._table, self._ids, options.asks_for_lifetime
        if not (self._battery or self._idle or is_needed):
            table.mention_ignored(self._voltage)
            return {}, {}, {}
        # An idle current needs the voltage, which may stand in the battery's cell.
        columns = [*self._battery, *self._idle, *self._voltage]
        with extras.left_out_if_unreadable(columns, is_needed=is_needed):
            volts, batteries, idle = {}, {}, {}
            if self._voltage:
                volts = power.read_volts(table, extras.only(table, self._voltage), ids)
            if self._battery:
                column = extras.only(table, self._battery)
                batteries = power.read_ratings(table, column, ids, BATTERY, volts)
            with extras.left_out_if_unreadable(self._idle, is_needed=is_needed):
                if self._idle:
                    column = extras.only(table, self._idle)
                    idle = power.read_ratings(table, column, ids, IDLE, volts)
            return volts, batteries, idle
        return {}, {}, {}

    def min_deliveries(self, options: ImportOptions) -> dict[str, float]:
        """Return the sensors' own targets. Numbers in this column ask for the rule themselves."""
        table = self._table
        if not self._delivery:
            return {}
        has_numbers = extras.holds_numbers(table, self._delivery[0])
        is_needed = options.min_delivery is not None or has_numbers
        with extras.left_out_if_unreadable(self._delivery, is_needed=is_needed):
            column = extras.only(table, self._delivery)
            values = extras.or_none(read_fractions(table, column))
            stated = extras.one_for_each(table, column, self._ids, values)
            for name in [name for name in stated if self._kinds[name] != "sensor"][:1]:
                remark = f"only a sensor has one; ignored that of {shown(name)} and the like."
                extras.notify_at(table, column, self._ids.index(name), remark)
            return {name: one for name, one in stated.items() if self._kinds[name] == "sensor"}
        return {}

    def redundant(self, options: ImportOptions) -> list[str]:
        """Return the sensors that the table marks for two routes."""
        table, columns = self._table, self._redundant
        if not columns:
            return []
        with extras.left_out_if_unreadable(columns, is_needed=bool(options.redundant)):
            column = extras.only(table, columns)
            stated = extras.one_for_each(table, column, self._ids, read_marks(table, column))
            marked = [name for name, is_marked in stated.items() if is_marked]
            if others := [name for name in marked if self._kinds[name] != "sensor"]:
                names = extras.first_few(others)
                remark = f"only a sensor can have two routes; ignored the mark of {names}."
                extras.notify_at(table, column, self._ids.index(others[0]), remark)
            return [name for name in marked if name not in others]
        lost = dict.fromkeys(
            shown(name)
            for column in columns
            for name, cell in zip(self._ids, table.cells(column), strict=True)
            if mark_of(cell) and self._kinds[name] == "sensor"
        )
        if lost:
            notify(f"{table.sheet.source}: so there is no second route for {', '.join(lost)}.")
        return []

    def groups(self, limits: dict[str, int]) -> list[RelayGroup]:
        table, source = self._table, self._table.sheet.source
        if not limits:
            for column in self._group:
                notify(
                    f"{source}: left out the column {shown(column.title)}: no group has a limit; "
                    "set one with --group NAME=N."
                )
            return []
        if not self._group:
            table.fail_absent("group", "--group needs it, to know each relay site's groups")
        members = self._members(limits)
        for name in limits:
            if name not in members:
                known = ", ".join(map(shown, list(members)[:12])) or "none"
                raise InputError(
                    f"{source}: --group: no relay site is in a group {shown(name)} "
                    f"(known: {known}){suggestion(name, members)}"
                )
        if free := [shown(name) for name in members if name not in limits]:
            notify(
                f"{source}: left out the {plural(len(free), 'group')} {', '.join(free)}, "
                "for which --group sets no limit."
            )
        return [RelayGroup(name, tuple(members[name]), most) for name, most in limits.items()]

    def _members(self, limits: dict[str, int]) -> dict[str, list[str]]:
        """Return the relay sites of each group."""
        table, members = self._table, dict[str, list[str]]()
        column = extras.only(table, self._group)
        limited = {plain_name(name): name for name in limits}
        for at, (node, cell) in enumerate(zip(self._ids, table.cells(column), strict=True)):
            text = cell_text(cell)
            if self._kinds[node] != "relay" or (is_missing(cell) and text not in limits):
                continue
            if text.startswith("#") and text.isupper():
                extras.fail_at(table, column, at, f"{shown(text)} is a failed formula")
            names = [text] if text in limits else map(str.strip, _BETWEEN_GROUPS.split(text))
            for name in filter(None, names):
                # A slip here would quietly free a site from its limit.
                if name not in limits and (meant := limited.get(plain_name(name))):
                    cause = f"{shown(name)} is nearly {shown(meant)}; spell them alike or apart"
                    extras.fail_at(table, column, at, cause)
                members.setdefault(name, []).append(node)
            following = cell_text(table.rows[at].at(column.at + 1))
            is_spilt = following in limits and node not in members.get(following, ())
            if is_spilt and table.sheet.delimiter in (",", ";", "|"):
                remark = (
                    f"{shown(following)} stands in the next column, so {shown(node)} is not in "
                    "that group; if it should be, put quotes around its groups."
                )
                extras.notify_at(table, column, at, remark)
        return members


def read_marks(table: Table, column: Column) -> list[bool | None]:
    """Return each row's mark, or None where its cell is empty."""
    cells = table.cells(column)
    for at, cell in enumerate(cells):
        if cell == NOT_CALCULATED:
            extras.fail_at(table, column, at, NEVER_CALCULATED)
        if mark_of(cell) is None and not is_missing(cell):
            extras.fail_at(table, column, at, f"{shown(cell_text(cell))} is neither yes nor no")
    return list(map(mark_of, cells))
