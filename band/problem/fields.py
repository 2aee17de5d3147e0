"""Typed access to parsed JSON, with errors that name the file and the place."""

from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass
from itertools import islice
from typing import Any, NoReturn

from band.problem.errors import InputError, shown, suggestion
from band.problem.values import MAX_NUMBER, T, plain

MAX_ITEMS = 3_000_000
"""Of a list that is read item by item, as all but links and rates are."""
_MOST_SPELLCHECKED = 1000  # Keys of one object. Each costs as much as reading a hundred links.


# Not frozen, which would make reading slower: one is made for each value.
@dataclass(slots=True)
class Field:
    """A value of a JSON document, and where it stands.

    In a document that was made in Python, whatever `plain` knows may stand for a JSON type.
    """

    value: Any
    file: str
    place: str = ""

    def __post_init__(self) -> None:
        self.value = plain(self.value)

    def fail(self, cause: str) -> NoReturn:
        raise InputError(": ".join(part for part in (self.file, self.place, cause) if part))

    def mapping(self) -> dict[str, Any]:
        if not isinstance(self.value, dict):
            self.fail(f"expected an object, found {shown(self.value)}")
        return self.value

    def optional(self, key: str) -> "Field | None":
        value = self.mapping().get(key)
        place = f"{self.place}.{key}" if self.place else key
        return None if value is None else Field(value, self.file, place)

    def read(self, key: str, reader: Callable[["Field"], T]) -> T | None:
        """Apply a reader, such as `Field.number`, unless the key is absent."""
        field = self.optional(key)
        return None if field is None else reader(field)

    def __getitem__(self, key: str) -> "Field":
        field = self.optional(key)
        if field is None:
            self.fail(f"'{key}' is missing")
        return field

    def refuse_misspelt(self, known: Collection[str]) -> None:
        """Let other programs add keys, but not one that looks like a known key that is absent."""
        absent = [key for key in known if key not in self.mapping()]
        for key in islice(self.mapping(), _MOST_SPELLCHECKED):
            if key not in known and (hint := suggestion(str(key), absent, closeness=0.8)):
                self.fail(f"unknown key {shown(key)}{hint}")

    def array(self) -> list[Any]:
        if not isinstance(self.value, list):
            self.fail(f"expected a list, found {shown(self.value)}")
        return self.value

    def item(self, index: int) -> "Field":
        return Field(self.value[index], self.file, f"{self.place}[{index}]")

    def items(self) -> list["Field"]:
        if (count := len(self.array())) > MAX_ITEMS:
            self.fail(f"{count:,} entries; the limit is {MAX_ITEMS:,}")
        return [self.item(index) for index in range(count)]

    def parts(self, *names: str) -> list["Field"]:
        """Return the items of a list of fixed length, such as a link."""
        if not isinstance(self.value, list) or len(self.value) != len(names):
            self.fail(f"expected [{', '.join(names)}], found {shown(self.value)}")
        return [
            Field(value, self.file, f"{self.place}, {name}")
            for name, value in zip(names, self.value, strict=True)
        ]

    def text(self) -> str:
        if not isinstance(self.value, str):
            self.fail(f"expected text in quotes, found {shown(self.value)}")
        if self.value.encode(errors="replace").decode() != self.value:
            self.fail(f"{shown(self.value)} is not valid Unicode")
        return self.value

    def number(self, *, signed: bool = False, limit: float = MAX_NUMBER) -> float:
        if type(self.value) not in (int, float):
            self.fail(f"expected a number, found {shown(self.value)}")
        if not abs(self.value) <= limit:
            self.fail(f"{shown(self.value)} is not a finite number (at most {limit:g})")
        if self.value < 0 and not signed:
            self.fail(f"{self.value} is negative")
        return float(self.value)

    def share(self) -> float:
        if self.number() > 1:
            self.fail(f"expected a share between 0 and 1, found {self.value}")
        return self.number()

    def count(self, least: int = 0) -> int:
        if not self.number().is_integer() or self.value < least:
            self.fail(f"expected a whole number of at least {least}, found {self.value}")
        return int(self.value)

    def format(self, known: Sequence[str]) -> str:
        """Return the document's format, which must be one of `known` (oldest first)."""
        found = self["format"].text()
        family, _, version = found.partition("/")
        newest_family, _, newest = known[-1].partition("/")
        if family == newest_family and version.isdecimal() and float(version) > int(newest):
            self.fail(
                f"format {shown(found)} is newer than this band reads ({known[-1]}); upgrade band"
            )
        if found not in known:
            self.fail(f"expected format {' or '.join(map(repr, known))}, found {shown(found)}")
        return found
