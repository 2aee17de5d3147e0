"""Dates and clock times in bulk. `values.times` reads each hour once; the rest are numbers."""

import numpy as np
import polars as pl

from band.problem.errors import notify, shown
from band.problem.instance import Floats, Ints
from band.tables.formats.cells import clean
from band.tables.traces.bulk.numbers import Fail
from band.tables.traces.samples import Growing
from band.tables.values.times import DAY, Readings, fault, is_clock, readings

_DIGITS = "0123456789.,"
_EXAMPLES = "such as 12.5, 14:30:05.2 or 2025-03-01 14:30:05.2"


class Stamps:
    def __init__(self, source: str) -> None:
        self._source, self._first = source, ""
        self._codes: dict[str, int] = {}
        self._hours: list[Readings] = []
        self._is_possible = np.ones(2, bool)
        self._row_codes, self._offsets = Growing(np.int32), Growing(np.float64)

    def add(self, texts: pl.Series, fail: Fail) -> None:
        self._first = self._first or clean(texts[0])
        hours, ending, offsets = _split_off_hours(texts)
        distinct = hours.unique(maintain_order=True)
        for hour in distinct:
            if hour + ending not in self._codes and not self._learn(hour + ending):
                at = (hours == hour).arg_true()[0]
                like = f"like the first, {shown(self._first)}" if self._hours else _EXAMPLES
                fail(at, f"{shown(texts[at])} is no time {like}{fault(clean(texts[at]))}")
        codes = np.array([self._codes[hour + ending] for hour in distinct])
        self._row_codes.add(codes[hours.cast(pl.Enum(distinct)).to_physical().to_numpy()])
        self._offsets.add(offsets)

    def _learn(self, hour: str) -> bool:
        label = clean(hour)
        both = readings(label)
        is_possible = self._is_possible & ~np.isnan(both)
        if not is_possible.any() or is_clock(label) != is_clock(self._first):
            return False
        self._is_possible, self._codes[hour] = is_possible, len(self._hours)
        self._hours.append(both)
        return True

    def seconds(self) -> Floats:
        """Return the time since the earliest."""
        codes, times = self._row_codes.take(), self._offsets.take()
        hours = self._likelier_reading()
        times += (hours - hours.min())[codes]
        if is_clock(self._first) and hours.max() < DAY:
            self._pass_midnight(times, hours - hours.min(), codes)
        times -= times.min()
        # Sums in floating point would otherwise leave 0.1 s as 0.09999999999.
        return np.round(times, 9, out=times)

    def _likelier_reading(self) -> Floats:
        possible = sorted(np.array(self._hours).T[self._is_possible], key=np.ptp)
        if np.ptp(possible[0] - possible[-1]) > 0:
            order = "day" if possible[0].tolist() == [one[0] for one in self._hours] else "month"
            notify(
                f"{self._source}: read dates such as {shown(self._first)} with the {order} first, "
                "which makes the trace shorter. Dates such as 2025-03-01 leave no doubt."
            )
        return np.asarray(possible[0])

    def _pass_midnight(self, times: Floats, hours: Floats, codes: Ints) -> None:
        """A clock without a date starts again each day."""
        drops = np.flatnonzero(times[1:] < times[:-1])
        starts = np.unique(hours)
        gaps = np.diff(starts)
        if len(drops) and (times[drops] - times[drops + 1] > DAY / 2).all() and len(starts) > 2:
            for drop in drops:
                times[drop + 1 :] += DAY
        elif gaps.max(initial=0) > DAY * 2 / 3:
            times[(hours <= starts[gaps.argmax()])[codes]] += DAY
        else:
            return
        notify(f"{self._source}: took the clock to pass midnight; with dates it would be certain.")


def _split_off_hours(texts: pl.Series) -> tuple[pl.Series, str, Floats]:
    """Return each time's full hour, an ending that all these share, and the seconds since.

    A time of another form stands for itself, with 0 seconds.
    """
    hour, minute, rest = texts.str.splitn(":", 3).struct.unnest().get_columns()
    seconds, suffix = _seconds_and_suffix(rest)
    minutes = minute.cast(pl.UInt8, strict=False)
    # A cast also reads signs, which sort before the digits, and exponents.
    is_plain = (minute >= "0") & (rest >= "0") & ~rest.str.contains(r"[eE][-+\d]|[.,]\d*:")
    is_split = (is_plain & (minutes < 60) & (seconds < 61)).fill_null(False)
    offsets = (minutes.cast(pl.Float64) * 60 + seconds).to_numpy()
    if len(suffix) == 1 and is_split.all():
        return hour, ":00:00" + suffix[0], offsets
    hours = (hour + (":00:00" + suffix)).zip_with(is_split, texts)
    return hours, "", np.where(is_split.to_numpy(), offsets, 0)


def _seconds_and_suffix(texts: pl.Series) -> tuple[pl.Series, pl.Series]:
    """Split the seconds from a zone, or from AM or PM. Mostly all rows have the same."""
    first = texts[0] or ""
    suffix = pl.Series([first.lstrip(_DIGITS)])
    if not suffix[0] or texts.str.ends_with(suffix[0]).all():
        digits = texts.str.strip_suffix(suffix[0]) if suffix[0] else texts
        digits = digits.str.replace(",", ".", literal=True) if "," in first else digits
        if not (seconds := digits.cast(pl.Float64, strict=False)).null_count():
            return seconds, suffix
    suffix = texts.str.strip_chars_start(_DIGITS)
    digits = texts.str.strip_suffix(suffix).str.replace(",", ".", literal=True)
    return digits.cast(pl.Float64, strict=False), suffix
