"""A trace with a column for each link, or for each sender that the only sink heard."""

import math
import re
from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NoReturn

from band.problem.errors import InputError, notify, shown
from band.tables.formats.column_names import IGNORE, ColumnNames
from band.tables.formats.sheets import Sheet
from band.tables.links.measures import Measure, named_in
from band.tables.links.roles import Role, role_of
from band.tables.traces.lost import decibels_in
from band.tables.traces.matrix.head import texts_of
from band.tables.traces.matrix.link_titles import LinkTitle, link_in, sender_in
from band.tables.traces.time_titles import read_title

_RECEIVES = re.compile(r"rx|to|by|at|dst|receiver|gateway|listener|sniffer", re.IGNORECASE)
_FEWEST_TURNS = 8
_DECIBELS = (Measure.LOSS, Measure.GAIN, Measure.RSSI, Measure.DECIBELS)


class UnclearTraceError(InputError):
    """The table is a series over time, so no other reader will do better."""


def refuse(sheet: Sheet, cause: str) -> NoReturn:
    """Refuse a header as a trace's if the rows below it end in decibels, and name no link."""
    ends = [decibels_in(row.cells[-1]) for row in sheet.rows]
    has_ids = any(decibels_in(cell) is None for cell in sheet.rows[0].cells[:2])
    if ends[1:] and not has_ids and all(end == 0 or abs(end or 0) >= 10 for end in ends):
        _refuse(sheet, cause)
    raise InputError(f"{sheet.place(sheet.header)}: {cause}")


@dataclass(frozen=True)
class LinkColumns:
    links: dict[int, tuple[str, str]]
    """The sender and the receiver, by column."""
    label: str


def link_columns(
    sheet: Sheet, ids: Collection[str], names: ColumnNames, sinks: Sequence[str]
) -> LinkColumns | None:
    titles = texts_of(sheet.header)
    found = {at: one for at, title in enumerate(titles) if (one := link_in(title, ids))}
    if not found or any(title in ids for title in titles):
        found = _to_the_sink(sheet, ids, names, sinks)
    if not found:
        return None
    # An LQI or a noise floor for each link has no bearing on its loss.
    kept = {at: one for at, one in found.items() if not _is_aside(one.label)} or found
    written = {at: one for at, one in kept.items() if at not in sheet.named} or kept
    labels = Counter(one.label for one in written.values())
    label = max(labels, key=lambda one: (named_in(one, is_label=True) in _DECIBELS, labels[one]))
    like = shown(titles[next(at for at, one in written.items() if one.label == label)])
    for at, title in enumerate(titles):
        if at in kept and kept[at].label != label and at not in sheet.named:
            pattern = "*".join(["", *kept[at].label.split()[:2], ""]) if kept[at].label else title
            cause = f"{shown(title)} and {like} hold different things"
            _refuse(
                sheet,
                f"{cause}. If the first tells of lost packets, empty their values or give a row "
                f"for each packet; then leave it out with {names.flag(IGNORE, pattern)}",
            )
        if at not in found and may_be_link(sheet, at, ids, is_among_links=at > min(kept)):
            title = title or f"#{at + 1}"
            _refuse(
                sheet,
                f"{shown(title)} names no two ids, as {like} does; name its link with "
                f"{names.flag('FROM>TO', title)}, or leave it out with {names.flag(IGNORE, title)}",
            )
    _refuse_turns(sheet, list(kept))
    return LinkColumns({at: (one.ends[0], one.ends[1]) for at, one in kept.items()}, label)


def _refuse_turns(sheet: Sheet, columns: list[int]) -> None:
    """A pivot of a log whose links take turns has one value in each row, and nothing is lost."""
    filled = [[at for at in columns if row.at(at) != ""] for row in sheet.rows]
    filled = [own for own in filled if own]
    changes = sum(own != following for own, following in pairwise(filled))
    if max(map(len, filled), default=0) == 1 and changes >= max(len(filled) / 2, _FEWEST_TURNS):
        _refuse(
            sheet,
            "each row has the value of one link alone, so the links seem to take turns. If the "
            "empty cells are lost packets, write NA in them; if not, give each packet a row with "
            "the columns time, from, to and its value",
        )


def _refuse(sheet: Sheet, cause: str) -> NoReturn:
    raise UnclearTraceError(f"{sheet.place(sheet.header)}: {cause}")


def _to_the_sink(
    sheet: Sheet, ids: Collection[str], names: ColumnNames, sinks: Sequence[str]
) -> dict[int, LinkTitle]:
    titles = texts_of(sheet.header)
    found = {at: one for at, title in enumerate(titles) if (one := sender_in(title, ids))}
    senders = {one.ends[0] for one in found.values()}
    if not found or len(sheet.rows) < 2:
        return {}
    if len(sinks) != 1 or sinks[0] in senders:
        at, (sender,) = min(found), found[min(found)].ends
        refuse(
            sheet,
            f"{shown(titles[at])} names one end of a link, and nothing names the other; name each "
            f"column's link, as with {names.flag(f'{sender}>TO', titles[at])}",
        )
    sink = only_sink(sheet, sinks[0], ids)
    return {at: one._replace(ends=(one.ends[0], sink)) for at, one in found.items()}


def only_sink(sheet: Sheet, sink: str, ids: Collection[str]) -> str:
    """Take the sink for the receiver, unless the rows above the header name another."""
    words = re.findall(r"[^\s:=,;#]+", sheet.title)
    hinted = [name for word, name in pairwise(words) if _RECEIVES.fullmatch(word)]
    for name in words if all(word in ids for word in words) else hinted:
        if name in ids and name != sink:
            _refuse(
                sheet,
                f"the rows above name {shown(name)}, which is not the sink; give each sample's "
                f"receiver, in a column 'to' or as with --column 'FROM>{name}=TITLE'",
            )
    notify(f"{sheet.source}: no column names a receiver; took the sink {shown(sink)}.")
    return sink


def _is_aside(label: str) -> bool:
    is_harmless = role_of(label) in (Role.OTHER, Role.PAYLOAD)
    return is_harmless and named_in(label, is_label=True) not in _DECIBELS


def may_be_link(sheet: Sheet, at: int, ids: Collection[str], *, is_among_links: bool) -> bool:
    """Tell whether a column whose title names no link may be one that is misspelt."""
    title = str(sheet.header.at(at))
    if at in sheet.named or read_title(title):
        return False
    if ">" in title or sender_in(title, ids):
        return True
    if role_of(title):
        return False
    values = [decibels_in(row.at(at)) for row in sheet.rows if row.at(at) != ""]
    sizes = [abs(value) for value in values if value is not None]
    is_like_losses = all(20 <= size <= 130 or math.isinf(size) for size in sizes)
    return 0 < len(sizes) == len(values) and (is_among_links or is_like_losses)
