"""A nodes table with columns x, y and z for each posture, side by side."""

import re
from dataclasses import replace

from band.problem.errors import shown
from band.problem.units import LENGTH
from band.tables.formats.cells import Row, cell_text
from band.tables.formats.sheets import Sheet
from band.tables.table import Column
from band.tables.titles import is_unit, split_unit

_PATTERNS = (
    re.compile(r"(?P<axis>[xyz])[\W_]+(?P<posture>.*[^)\]])[)\]]?", re.IGNORECASE),
    re.compile(r"(?P<posture>.+?)[\W_]+(?P<axis>[xyz])", re.IGNORECASE),
)
_UNIT_WITHIN = re.compile(r"^([xyz]) ?([(\[](?:[cm]?m|in)[)\]])\W*(\w.*)", re.IGNORECASE)
_POSE = re.compile(
    r"sit|seat|stand|walk|run|l[iy]|sleep|supine|prone|crouch|ben[dt]", re.IGNORECASE
)


def stacked(sheet: Sheet) -> Sheet:
    """Return the sheet with a column `posture` and a row for each, if it has such columns."""
    postures: dict[str, dict[str, Column]] = {}
    for at, cell in enumerate(sheet.header.cells):
        title = cell_text(cell)
        name, unit = split_unit(_UNIT_WITHIN.sub(r"\1 \3 \2", title))
        name, unit = (name, unit) if unit and is_unit(unit) else (title, None)
        column = Column(at, title, unit, sheet.groups_over(at))
        if name.casefold() in ("x", "y", "z"):
            labels = (split_unit(label)[0] for label in column.groups if not is_unit(label))
            axis, posture = name, " ".join(labels)
        elif over := [one for one in column.groups if one.casefold() in ("x", "y", "z")]:
            axis, posture = over[0], name  # A pivot puts the axes on top.
        elif found := next(filter(None, (pattern.fullmatch(name) for pattern in _PATTERNS)), None):
            axis, posture = found["axis"], found["posture"]
        else:
            continue
        if postures.setdefault(posture, {}).setdefault(axis.casefold(), column) != column:
            return sheet
    postures = {name: axes for name, axes in postures.items() if len(axes) > 1}
    # Beside x, x_sitting is another posture, but x_error is not.
    if "" in postures and any(map(_POSE.match, postures)):
        poses = [name for name in postures if not name or _POSE.match(name)]
        postures = {name or "default": postures[name] for name in poses}
    if len(postures) < 2 or "" in postures:
        return sheet
    first, *_ = postures.values()
    units = {axis: column.unit_of(LENGTH) for axis, column in first.items()}
    for name, axes in postures.items():
        if {axis: column.unit_of(LENGTH) for axis, column in axes.items()} != units:
            sheet.fail_header(f"{shown(name)} has other axes or units than the first posture")
    taken = {column.at for axes in postures.values() for column in axes.values()}
    kept = [at for at in range(len(sheet.header.cells)) if at not in taken]
    titles = [f"{axis} [{unit}]" if unit else axis for axis, unit in units.items()]
    header = Row(sheet.header.number, [*map(sheet.header.at, kept), "posture", *titles])
    rows = [
        Row(row.number, [*map(row.at, kept), name, *(row.at(axes[axis].at) for axis in units)])
        for row in sheet.rows
        for name, axes in postures.items()
    ]
    named = {place: sheet.named[at] for place, at in enumerate(kept) if at in sheet.named}
    groups = [*map(sheet.groups_over, kept)]
    return replace(sheet, header=header, rows=rows, groups=groups, named=named)
