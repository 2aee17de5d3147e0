"""Stretches of a trace: the part that a user picks, and windows."""

import re

import numpy as np

from band.problem.errors import InputError
from band.problem.instance import Floats
from band.problem.quantities import amount
from band.problem.units import NO_UNIT
from band.problem.values import refuse, text
from band.tables.traces.trace import Trace

MOST_WINDOWS = 100
_NAMED = {"first-half": (0.0, 0.5), "second-half": (0.5, 1.0)}
_SPAN = re.compile(r"([\d.,]+) ?%? ?[-–:] ?([\d.,]+) ?(?:%|percent)")


def typed_part(what: str, value: object) -> tuple[float, float]:
    """Return the shares of the samples at which a part starts and ends."""
    typed = text(what, value).strip().casefold()
    if found := _SPAN.fullmatch(typed):
        start, end = (amount(what, one, NO_UNIT)[0] / 100 for one in found.groups())
        if start < end <= 1:
            return start, end
    if typed not in _NAMED:
        refuse(what, "first-half, second-half or a span such as 20-80%", value)
    return _NAMED[typed]


def part_of(trace: Trace, part: str | None) -> Trace:
    """Return that part of each posture."""
    if part is None:
        return trace
    span, flag = typed_part("part", part), f"--part {part}"
    if trace.posture_of is None:
        return trace.only(_stretch(trace.source, trace.times, *span, flag))
    kept = np.zeros(len(trace.times), bool)
    for posture in np.unique(trace.posture_of):
        own = np.flatnonzero(trace.posture_of == posture)
        kept[own[_stretch(trace.source, trace.times[own], *span, flag)]] = True
    return trace.only(kept)


def windows_of(trace: Trace, count: int) -> dict[str, Trace]:
    """Return each posture's stretches of equally many samples, by their names as postures."""
    codes = np.asarray(trace.posture_of)
    postures = {name: trace.only(codes == at) for at, name in enumerate(trace.postures)}
    postures = {name: own for name, own in postures.items() if len(own.times)} or {"": trace}
    if count == 1:
        return postures
    flag = f"--windows {count}"
    if count * len(postures) > MOST_WINDOWS:
        cause = f"{flag} in {len(postures)} postures is over the limit of {MOST_WINDOWS}"
        raise InputError(f"{trace.source}: {cause}")
    return {
        f"{name} window-{at + 1}".lstrip(): own.only(
            _stretch(own.source, own.times, at / count, (at + 1) / count, flag)
        )
        for name, own in postures.items()
        for at in range(count)
    }


def _stretch(source: str, times: Floats, start: float, end: float, flag: str) -> slice:
    def cut(share: float) -> int:
        """Samples of one time stay together."""
        at = round(share * len(times))
        return at if at == len(times) else int(times.searchsorted(times[at]))

    if cut(start) == cut(end):
        raise InputError(f"{source}: the trace has too few times for {flag}")
    return slice(cut(start), cut(end))
