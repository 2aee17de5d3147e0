"""Titles that name a link, such as `ecg>hub` or `pl_ecg_hub`, or only its sender."""

import re
from collections import Counter
from collections.abc import Collection, Iterator
from functools import lru_cache
from itertools import combinations
from typing import NamedTuple

from band.tables.titles import is_unit, plain_name, split_unit, words_of

_BETWEEN_IDS = re.compile(r"\s*(?:-*>|→)\s*|[ _]to[ _]|[-_ :.]")
_SENDS = {"tx": True, "from": True, "src": True} | dict.fromkeys(("rx", "to", "at", "dst"), False)
_MOST_WORDS = 12


class LinkTitle(NamedTuple):
    ends: tuple[str, ...]
    """The sender, and the receiver if the title has one."""
    label: str = ""
    """Its other words, which may say what is measured."""


class _Found(NamedTuple):
    start: int
    stop: int
    name: str


def link_in(title: str, ids: Collection[str]) -> LinkTitle | None:
    """Return the link, if the title can be read as two ids in one way only."""
    name = _without_unit(title)
    cuts = ((name[: cut.start()], name[cut.end() :]) for cut in _BETWEEN_IDS.finditer(name))
    if pairs := [pair for pair in cuts if pair[0] in ids and pair[1] in ids]:
        return None if pairs[1:] else LinkTitle(pairs[0])
    words = _words(name)
    readings = [
        (first.stop - first.start + second.stop - second.start, link)
        for first, second in combinations(_ids_among(words, ids), 2)
        if first.stop <= second.start
        and (link := _link(words, first, second, is_backward="<" in name or "←" in name))
    ]
    return _longest(readings)


def bare_link_in(text: str, ids: Collection[str]) -> tuple[str, ...] | None:
    """Return the sender and the receiver, if the text has no other words."""
    link = link_in(text, ids)
    return link.ends if link and not link.label else None


def sender_in(title: str, ids: Collection[str]) -> LinkTitle | None:
    """Return the one node that a title such as `ecg` or `rssi_ecg` names."""
    if (name := _without_unit(title)) in ids or title in ids:
        return LinkTitle((title if title in ids else name,))
    words = _words(name)
    return _longest(
        [
            (stop - start, LinkTitle((node,), " ".join(words[:start] + words[stop:])))
            for start, stop, node in _ids_among(words, ids)
        ]
    )


def _without_unit(title: str) -> str:
    name, unit = split_unit(title)
    return name if unit and is_unit(unit) else title


def _words(name: str) -> list[str]:
    """A value such as -1.2 has none, though 1 and 2 be ids."""
    words = words_of(name[:200]).split() if re.search(r"[^\W\d_]", name) else []
    return words if len(words) <= _MOST_WORDS else []


@lru_cache(maxsize=1)
def _by_plain_name(ids: tuple[str, ...]) -> dict[str, str]:
    counts = Counter(map(plain_name, ids))
    return {plain_name(one): one for one in ids if counts[plain_name(one)] == 1}


def _ids_among(words: list[str], ids: Collection[str]) -> Iterator[_Found]:
    known = _by_plain_name(tuple(ids)) if words else {}
    for start, stop in combinations(range(len(words) + 1), 2):
        if name := known.get("".join(words[start:stop])):
            yield _Found(start, stop, name)


def _link(
    words: list[str], first: _Found, second: _Found, *, is_backward: bool
) -> LinkTitle | None:
    """Words such as `to` or `rx` beside the ids say which of them sends."""
    before, after = words[: first.start], words[second.stop :]
    between = words[first.stop : second.start]
    if between and between != ["2"]:
        if between[1:] or between[0] not in _SENDS:
            return None
        sends = _SENDS[between[0]]
        if before and _SENDS.get(before[-1]) is (not sends):
            is_backward, before = sends, before[:-1]
        elif after and _SENDS.get(after[0]) is (not sends):
            is_backward, after = not sends, after[1:]
        elif between[0] in ("to", "at", "from"):
            is_backward = sends
        else:
            return None
    ends = (second.name, first.name) if is_backward else (first.name, second.name)
    return LinkTitle(ends, " ".join(before + after))


def _longest(readings: list[tuple[int, LinkTitle]]) -> LinkTitle | None:
    """Beside `left wrist`, the id `wrist` is not meant."""
    most = max((size for size, _ in readings), default=0)
    best = [link for size, link in readings if size == most]
    return best[0] if len(best) == 1 else None
