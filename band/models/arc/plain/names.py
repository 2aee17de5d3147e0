"""Names that LP and MPS files can hold, whatever the ids are."""

import re
import unicodedata
from collections.abc import Sequence

import numpy as np

from band.problem.instance import Instance

# Over 100, CBC drops all the names of an LP file, and a longer one yet crashes it in MPS.
# docplex writes an underscore before a name that starts with e.
_LONGEST_NAME = 99
_LONGEST_ID = 40


def node_names(instance: Instance) -> list[str]:
    """Return the nodes' safe names, cut no shorter than the longest name of an `x` needs."""
    levels = [] if instance.levels is None else np.unique(instance.levels).tolist()
    frame = len("x2(,,,)") + max((len(level_name(level)) + 1 for level in levels), default=0)
    spelled = list(map(_spelled, instance.ids))
    for longest in range(_LONGEST_ID, 0, -1):
        names = _kept_apart([name[:longest] for name in spelled], instance.ids)
        letters = np.array([len(name) for name in names], int)
        pair, link = letters[instance.pairs].sum(axis=1).max(initial=0), np.sort(letters)[-2:].sum()
        if frame + pair + link <= _LONGEST_NAME:
            break
    return names


def within_limit(names: list[str]) -> list[str]:
    """Cut each name that is too long, and end it in `~` and its place, so that it stays unique."""
    return [
        name if len(name) <= _LONGEST_NAME else f"{name[: _LONGEST_NAME - len(str(at)) - 1]}~{at}"
        for at, name in enumerate(names)
    ]


def safe_names(ids: Sequence[str]) -> list[str]:
    """Return a name for each id: itself if it is safe. Different ids get different names."""
    return _kept_apart(list(map(_spelled, ids)), ids)


def _kept_apart(wanted: list[str], ids: Sequence[str]) -> list[str]:
    taken = {name for name, given in zip(wanted, ids, strict=True) if name == given}
    names, copies, kept = [], dict.fromkeys(wanted, 1), set()
    for name, given in zip(wanted, ids, strict=True):
        if name in taken and (name != given or given in kept):
            copies[name] += 1
            names.append(f"{name}.{copies[name]}")
        else:
            names.append(name)
            taken.add(name)
            kept.add(name)
    return names


def _spelled(text: str) -> str:
    letters = (one for one in unicodedata.normalize("NFKD", text) if not unicodedata.combining(one))
    ascii_only = "".join(
        f"u{ord(one):04X}" if one.isalnum() and not one.isascii() else one for one in letters
    )
    return re.sub(r"[^A-Za-z0-9_]+", "_", ascii_only)[:_LONGEST_ID] or "_"


def level_name(dbm: float) -> str:
    """-4 dBm is m4dBm, as a minus sign would end the name."""
    return f"{dbm + 0.0}".removesuffix(".0").replace("-", "m").replace("+", "") + "dBm"
