"""The one parser for numbers as people write them, with a unit from `units` or without."""

import math
import re
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Decimal
from typing import NamedTuple

from band.problem.errors import InputError, shown
from band.problem.values import MAX_NUMBER, real_number

_GROUP_SPACES = re.compile(r"(?<=\d)[ '’](?=\d{3}(?!\d))")
_LONGEST = 400  # Characters of a number. The search in a longer text would take seconds.
_NUMBER = re.compile(
    r"([-+]?[\d.,]*\d[\d.,]*)(e[-+]?0*\d{1,4})?\s*((?:[^\W\d]|%).*)?", re.IGNORECASE
)
_INFINITY = re.compile(r"([-+−]?)(inf|infinity|∞)", re.IGNORECASE)
_FORMS = {
    ".": re.compile(r"[-+]?(\d*|[1-9]\d{0,2}(,\d{3})+)(\.\d*)?"),
    ",": re.compile(r"[-+]?(\d*|[1-9]\d{0,2}(\.\d{3})+)(,\d*)?"),
}
MARK_NAMES = {".": "point", ",": "comma"}


class QuantityError(ValueError):
    """A cell or unit that cannot be read; the caller knows the place."""


class Amount(NamedTuple):
    """A number whose format shows it as `value / scale`, followed by a unit."""

    value: float
    unit: str
    scale: float = 1


@dataclass(frozen=True)
class Quantity:
    units: dict[str, float]
    """The factor to band's own unit, by lower-case name."""
    examples: str
    signed: bool = False
    kin: str = "(?!)"
    """A pattern for all that could be meant as a unit of it, known or not."""

    def knows(self, unit: str) -> bool:
        return _plain(unit).casefold() in self.units

    def resembles(self, unit: str) -> bool:
        return self.knows(unit) or bool(re.fullmatch(self.kin, unit, re.IGNORECASE))

    def rescales(self, unit: str) -> bool:
        return float(self.units[_plain(unit).casefold()]) != 1

    def factor(self, unit: str | None) -> Decimal:
        if not unit:
            return Decimal(1)
        if not self.knows(unit):
            raise QuantityError(f"unknown unit {shown(unit)}; use {self.examples}")
        unit = _plain(unit)
        if re.fullmatch(r"[kKMG]?(Bps|B/S)", unit):
            raise QuantityError(
                f"the unit {shown(unit)} may mean bits or bytes; write bit/s or byte/s"
            )
        if unit == "b":
            raise QuantityError("the unit 'b' may mean bits or bytes; write bit or byte")
        if unit.endswith("/B"):
            raise QuantityError(f"the unit {shown(unit)} reads as per byte; use {self.examples}")
        return Decimal(str(self.units[unit.casefold()])) * (8 if unit.endswith("B/s") else 1)


def _plain(unit: str) -> str:
    return unicodedata.normalize("NFKC", unit).replace(" ", "")


def _parts(text: str) -> re.Match[str] | None:
    if len(text) > _LONGEST:
        return None
    if not text.isascii():
        text = unicodedata.normalize("NFKC", text).replace("−", "-")
    return _NUMBER.fullmatch(_GROUP_SPACES.sub("", text))


def possible_marks(text: str) -> str:
    """Return the decimal marks under which the text is a number: none, one or both."""
    parts = _parts(text)
    return "".join(mark for mark, form in _FORMS.items() if parts and form.fullmatch(parts[1]))


def typed_unit(cell: object) -> str | None:
    """Return the unit that a cell shows after its number."""
    if isinstance(cell, Amount):
        return cell.unit
    parts = _parts(cell) if isinstance(cell, str) and not cell[-1:].isdigit() else None
    return parts[3] if parts else None


def infinity(cell: object) -> float | None:
    parts = _INFINITY.fullmatch(cell) if isinstance(cell, str) else None
    return parts and (-math.inf if parts[1] in ("-", "−") else math.inf)


def is_ambiguous(text: str) -> bool:
    """Tell whether the text is two different numbers under the two marks, as 1,500 is."""
    return ("," in text or "." in text) and len(possible_marks(text)) == 2


def ambiguity(text: str) -> str:
    """Say why such a cell is refused."""
    return (
        f"{shown(text)} is ambiguous: its mark may group thousands or start decimals. "
        "Settle it with --decimal point or --decimal comma"
    )


def telling_examples(texts: Iterable[str]) -> dict[str, str]:
    """Return, for each decimal mark, a text that can be read with that mark only."""
    examples: dict[str, str] = {}
    for text in texts:
        if len(marks := possible_marks(text)) == 1:
            examples.setdefault(marks, text)
    return examples


def parse(cell: str | float, quantity: Quantity, factor: Decimal, mark: str) -> float:
    """Return the cell in band's unit. A unit in the cell takes the place of the column's."""
    if cell == "":
        raise QuantityError("the number is missing")
    if isinstance(cell, str):
        parts = _parts(cell)
        if parts is None or not _FORMS[mark].fullmatch(parts[1]):
            endless = bool(infinity(cell)) or cell.casefold().lstrip("+-") == "nan"
            with_mark = f" with a decimal {MARK_NAMES[mark]}" if possible_marks(cell) else ""
            kind = "finite number" if endless else "number"
            raise QuantityError(f"{shown(cell)} is not a {kind}{with_mark}")
        digits = parts[1].replace("," if mark == "." else ".", "").replace(mark, ".")
        number = Decimal(digits + (parts[2] or ""))
        factor = quantity.factor(parts[3]) if parts[3] else factor
    else:
        number = Decimal(repr(cell))
    # In decimal, so that 1.1 cm and 0.011 m are the same float.
    value = float(number * factor) + 0.0
    if not abs(value) <= MAX_NUMBER:
        raise QuantityError(f"{shown(cell)} is not a finite number (at most {MAX_NUMBER:g})")
    if value < 0 and not quantity.signed:
        raise QuantityError(f"{shown(cell)} is negative")
    return value


def amount(what: str, value: object, quantity: Quantity) -> tuple[float, str | None]:
    """Return an option, a number or text such as "225 mAh", in band's unit; and its typed unit."""
    if not isinstance(value, str):
        return real_number(what, value), None
    text = " ".join(value.split())
    marks = possible_marks(text)
    if "," in text and len(marks) == 2:
        raise InputError(f"{what}: {shown(text)} is ambiguous; write it without a comma")
    # As a lifetime, megaseconds are as plausible as the milliseconds of a title "Time (Ms)".
    if typed_unit(text) == "Ms" and quantity.knows("ms"):
        raise InputError(f"{what}: 'Ms' may mean milliseconds or megaseconds; write ms or s")
    try:
        return parse(text, quantity, Decimal(1), marks[:1] or "."), typed_unit(text)
    except QuantityError as error:
        raise InputError(f"{what}: {error}") from error


def is_bare(value: object) -> bool:
    """Tell whether a valid amount has no unit."""
    return not (isinstance(value, str) and typed_unit(value.strip()))
