"""What the title of a column says: a name, and perhaps a unit."""

import re
import unicodedata
from collections.abc import Callable, Mapping, Sequence

from band.tables import quantities
from band.tables.cells import Cell, cell_text

HeaderScore = Callable[[Sequence[Cell]], float]
"""How much a row looks like the wanted header: 0 for not at all."""
Schema = Mapping[str, tuple[str, ...]]
"""Each column's name, with the other names that it goes by."""

_WITH_UNIT = re.compile(r"(.*?)\s*[(\[]([^()\[\]]*)[)\]]", re.DOTALL)
_WIDE_BRACKETS = str.maketrans("（）［］", "()[]")
_QUANTITIES = (quantities.LENGTH, quantities.RATE, quantities.ENERGY, quantities.LOSS)


def split_unit(title: str) -> tuple[str, str | None]:
    """Split `x (cm)`, `rate [kbps]` or `rate_kbps` into the name and the unit."""
    title = title.translate(_WIDE_BRACKETS)
    if bracketed := _WITH_UNIT.fullmatch(title):
        return bracketed[1], bracketed[2].strip()
    suffixed = re.fullmatch(r"(.+?)(?:\s+in\s+|[\s_/]+)(.+)", title)
    for split in filter(None, (suffixed, re.fullmatch(r"(.+)[\s_](.+)", title))):
        if any(quantity.knows(split[2]) for quantity in _QUANTITIES):
            return split[1], split[2]
    return title, None


def recognise(cell: Cell, schema: Schema) -> str | None:
    name = split_unit(cell_text(cell)[:200])[0]
    key = re.sub(r"[\W_]", "", unicodedata.normalize("NFKC", name).casefold())
    return next(
        (own for own, others in schema.items() if key in (own.replace("_", ""), *others)), None
    )


def header_score(schema: Schema) -> HeaderScore:
    return lambda cells: len({recognise(cell, schema) for cell in cells[:200]} - {None})
