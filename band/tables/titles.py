"""What the title of a column says: a name, and perhaps a unit."""

import re
import unicodedata
from collections.abc import Callable, Mapping, Sequence

from band.problem.units import ENERGY, LENGTH, LOSS, POWER, RATE
from band.tables.formats.cells import Cell, cell_text

HeaderScore = Callable[[Sequence[Cell]], float]
"""How much a row looks like the wanted header: 0 for not at all."""
Schema = Mapping[str, tuple[str, ...]]
"""Each column's name, with the other names that it goes by."""

_WITH_UNIT = re.compile(r"(.*?)\s*[(\[]([^()\[\]]*)[)\]]", re.DOTALL)
_SUFFIXES = (
    re.compile(r"(.+?)(?:\s+in\s+|[\s_/]+)(.+)"),
    re.compile(r"(.+)[\s_]in[\s_](.+)"),
    re.compile(r"(.+?)\s*/\s*(.+)"),
    re.compile(r"(.+)[\s_](.+)"),
    # What R, MATLAB and programmers make of `rate (kbit/s)` and `x (cm)`.
    re.compile(r"(.+?)[\s._]+([^\s._]+)[\s._](?:per[\s._])?([^\s._]+)[._]?"),
    re.compile(r"(.+?)[._]+([^._]+)[._]?"),
    re.compile(r"(.+[a-z])([KMG]bps)"),
)
_OTHER_UNITS = re.compile(
    r"%|db[mi]|k?hz|1/s|m?s|sec|min|[mµu]?w|mah?|packets|samples"
    r"|raw|lsb|counts|a\.u\.|nw|m?wh|[µu]a|[nµum]s/bit|hours|(?-i:V|h)",
    re.IGNORECASE,
)
_WIDE_BRACKETS = str.maketrans("（）［］", "()[]")
_QUANTITIES = LENGTH, RATE, ENERGY, LOSS, POWER


def is_unit(text: str) -> bool:
    """Tell whether the text is a unit and nothing else, be it one that band cannot use."""
    text = text.translate(_WIDE_BRACKETS)
    if text.startswith("in ") and any(quantity.knows(text[3:]) for quantity in _QUANTITIES):
        return True
    if re.fullmatch(r"[(\[][^()\[\]]+[)\]]", text):
        return True
    return bool(_OTHER_UNITS.fullmatch(text)) or (
        not re.match(r"[-+.,\d]", text)
        and " " not in text.replace(" / ", "/")
        and not split_unit(text)[1]
        and any(quantity.resembles(text) for quantity in _QUANTITIES)
    )


def split_unit(title: str) -> tuple[str, str | None]:
    """Split `x (cm)`, `rate [kbps]` or `rate_kbps` into the name and the unit."""
    if title[-1:].isdigit():  # The search for a header tries whole rows of numbers.
        return title, None
    title = title.translate(_WIDE_BRACKETS)
    if bracketed := _WITH_UNIT.fullmatch(title):
        return bracketed[1], bracketed[2].strip()
    for pattern in _SUFFIXES:
        if split := pattern.fullmatch(title):
            unit = "/".join(split.groups()[1:])
            if any(quantity.knows(unit) for quantity in _QUANTITIES):
                return split[1], unit
    return title, None


def plain_name(title: str) -> str:
    """Return the letters and digits of a title, in lower case."""
    return re.sub(r"[\W_]", "", unicodedata.normalize("NFKC", title).casefold())


def words_of(title: str) -> str:
    """Return `packetRate` or `Packet_rate` as `packet rate`."""
    spaced = re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", unicodedata.normalize("NFKC", title))
    return " ".join(re.findall(r"[^\W_]+", spaced.casefold()))


def recognise(cell: Cell, schema: Schema) -> str | None:
    title = cell_text(cell)[:200]
    # With its unit first: `tx (dBm)` is a level, though `tx` is a sender.
    for key in (plain_name(title), plain_name(split_unit(title)[0])):
        for own, others in schema.items():
            if key == own.replace("_", "") or key in others:
                return own
    return None


def header_score(schema: Schema) -> HeaderScore:
    return lambda cells: len({recognise(cell, schema) for cell in cells[:200]} - {None})


def as_identifier(name: str) -> str:
    """R and MATLAB put an x before a title that starts with a digit."""
    return f"x{name}" if name[:1].isdigit() else name
