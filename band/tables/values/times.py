"""The one parser for dates and clock times. A duration is a number in `units.TIME`."""

import math
import re
from datetime import UTC, date, datetime
from functools import lru_cache

from band.problem.quantities import QuantityError, possible_marks, typed_unit
from band.problem.units import TIME

DAY = 86_400
Readings = tuple[float, float]
"""Seconds since 1970 if the day comes before the month, and if after it; NaN for no such time."""

_WEEKDAY = r"(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,?\s+)?"
_TIME = re.compile(
    _WEEKDAY
    + r"""(?: (?P<date>[^:]*\d) (?:[\s,t]+|[^\d:+]) )??
    (?P<hours>\d+) : (?P<minutes>\d\d|\d+(?=:))
    (?: :(?P<seconds>\d+) (?:[.,]|:(?=\d)|(?!\d)) | [.,](?=\d) | (?!\d) ) (?P<fraction>\d*)
    (?:\s*(?P<half>[ap]m))?
    (?:\s*(?:z|utc|gmt) | \s(?-i:[A-Z]{1,3}T|MSK))?
    (?:\s*(?P<sign>[-+]) (?P<zone>(?:[01]\d|2[0-3]) (?::?[0-5]\d){0,2}) (?:\ utc)?)?""",
    re.IGNORECASE | re.VERBOSE,
)
_ISO_WITHOUT_COLONS = re.compile(r"\d{4}-?[\dW-]{4,5}\D\d+([-+.,Z]| UTC|$)")
_DAYS = re.compile(r"(\d{1,5}) days?,? (?=\d+:\d)")  # As Python and pandas start a duration.
_CLOCK_START = re.compile(rf"({_DAYS.pattern})?{_WEEKDAY}\d+:\d", re.IGNORECASE)
_NUMBERED_DATE = re.compile(r"(\d{1,4})[./-](\d\d?)[./-](\d{1,4})")
_MONTHS = "jan feb mar apr may jun jul aug sep oct nov dec"
_MONTH = rf"(?P<month>{_MONTHS.replace(' ', '|')})[a-z]*\.?"
_NAMED_DATES = [
    re.compile(rf"{start},?[ -](?P<year>\d{{4}})", re.IGNORECASE)
    for start in (rf"(?P<day>\d\d?)\.?[ -]{_MONTH}", rf"{_MONTH} +(?P<day>\d\d?)")
]


def is_amount(label: str) -> bool:
    """Tell a number or a duration from a date: `14 Mar 2025` starts like one, too."""
    if ":" in label:
        return False
    if unit := typed_unit(label):
        return TIME.knows(unit)
    return bool(possible_marks(label)) and not re.search(r"[^\W\d_eE]", label)


def is_clock(label: str) -> bool:
    """Tell whether a time comes without a date."""
    return bool(_CLOCK_START.match(label))


def readings(label: str) -> Readings:
    """A clock without a date counts as on the first day.

    A time with no zone counts as UTC, and so does one whose zone is only named, as by `CET`.
    """
    try:
        return _read(label)
    except ValueError:
        return math.nan, math.nan


def fault(label: str) -> str:
    """Return a clause on why what has the form of a time is none, or else nothing."""
    try:
        _read(label)
    except ValueError as error:
        return f": {error}" if isinstance(error, QuantityError) else ""
    return ""


def _read(label: str) -> Readings:
    if _ISO_WITHOUT_COLONS.match(label):
        moment = datetime.fromisoformat(label.removesuffix(" UTC"))
        seconds = moment.replace(tzinfo=moment.tzinfo or UTC).timestamp()
        return seconds, seconds
    if days := _DAYS.match(label):
        seconds = DAY * int(days[1]) + _read(label[days.end() :])[0]
        return seconds, seconds
    if ":" not in label or not (found := _TIME.fullmatch(label)):
        return _midnights(label)
    day_first, month_first = _midnights(found["date"]) if found["date"] else (0, 0)
    seconds = _on_clock(found)
    if found["zone"]:
        parts = zip((3600, 60, 1), re.findall(r"\d\d", found["zone"]), strict=False)
        seconds -= sum(unit * int(found["sign"] + part) for unit, part in parts)
    return day_first + seconds, month_first + seconds


def _on_clock(found: re.Match[str]) -> float:
    hours, minutes, half = float(found["hours"]), float(found["minutes"]), found["half"]
    seconds = float(f"{found['seconds'] or 0}.{found['fraction']}")
    if minutes >= 60 or seconds >= 61:  # 60 is a leap second.
        raise QuantityError("minutes and seconds end at 59")
    if found["fraction"] and not found["seconds"]:
        if found["date"] or half:
            raise QuantityError("the seconds are missing before the fraction")
        return 60 * hours + minutes + seconds  # As a spreadsheet shows minutes, seconds and tenths.
    is_pm = bool(half) and half.casefold() == "pm"
    # 24:00 ends a day, and a stopwatch runs on.
    last = 23 if is_pm else 12 if half else 24 if found["date"] else 1e9
    if hours > last:
        raise QuantityError(f"the hours end at {last:.0f}")
    if half:
        hours = hours % 12 + (12 if is_pm else 0)
    return 3600 * hours + 60 * minutes + seconds


@lru_cache(maxsize=1000)
def _midnights(text: str) -> Readings:
    text = re.sub(f"(?i)^{_WEEKDAY}| UTC$", "", text)
    for named in filter(None, (form.fullmatch(text) for form in _NAMED_DATES)):
        month = _MONTHS.split().index(named["month"].casefold()) + 1
        text = f"{named['year']}-{month}-{named['day']}"
    if not (parts := _NUMBERED_DATE.fullmatch(text)):
        return (_midnight(*date.fromisoformat(text).timetuple()[:3]),) * 2
    first, second, third = map(int, parts.groups())
    if len(parts[1]) == 4:
        both = (_midnight(first, second, third),) * 2
    else:
        both = _midnight(third, second, first), _midnight(third, first, second)
    if all(map(math.isnan, both)):
        raise QuantityError("there is no such date")
    return both


def _midnight(year: int, month: int, day: int) -> float:
    try:
        return datetime(year if year >= 100 else 2000 + year, month, day, tzinfo=UTC).timestamp()
    except ValueError:
        return math.nan
