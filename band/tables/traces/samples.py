"""Gather samples into a trace without holding any of them twice."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import DTypeLike, NDArray

from band.problem.errors import InputError, notify
from band.problem.instance import Floats, Ints
from band.tables.traces.trace import Trace

MAX_SAMPLES = 100_000_000


class Growing:
    """An array that grows in place, where joining its parts would need twice the memory."""

    def __init__(self, dtype: DTypeLike) -> None:
        self._dtype, self._data = np.dtype(dtype), bytearray()

    def add(self, values: NDArray[np.number]) -> None:
        self._data += np.ascontiguousarray(values, self._dtype).data

    def take(self) -> np.ndarray:
        data, self._data = self._data, bytearray()
        return np.frombuffer(data, self._dtype)


class Samples:
    def __init__(self, source: str, ids: Sequence[str]) -> None:
        self._source, self._ids, self.count = source, tuple(ids), 0
        self._columns = Growing(np.uint16), Growing(np.uint16), Growing(np.float64)

    def add(self, senders: Ints, receivers: Ints, losses: Floats) -> None:
        self.count += len(losses)
        if self.count > MAX_SAMPLES:
            raise InputError(f"{self._source}: over the limit of {MAX_SAMPLES:,} samples")
        for column, values in zip(self._columns, (senders, receivers, losses), strict=True):
            column.add(values)

    def require_any(self) -> None:
        if not self.count:
            raise InputError(f"{self._source}: no sample between two nodes; is the file truncated?")

    def as_written(self, times: Floats, *, in_seconds: bool, is_rssi: bool) -> Trace:
        """Return the samples in the order of the file, which a trace must not keep."""
        senders, receivers, losses = (column.take() for column in self._columns)
        return Trace(
            self._source, self._ids, times, senders, receivers, losses, in_seconds, is_rssi
        )

    def trace(self, times: Floats, *, in_seconds: bool, is_rssi: bool) -> Trace:
        return in_order_of_time(self.as_written(times, in_seconds=in_seconds, is_rssi=is_rssi))


def in_order_of_time(trace: Trace) -> Trace:
    """Sort the samples in place. Those of one time keep their order."""
    times = trace.times
    if not trace.is_in_order:
        _warn_of_restart(trace.source, trace.link(trace.senders[0], trace.receivers[0])[0])
        order = np.argsort(times, stable=True).astype(np.int32)
        for column in (times, trace.losses, *trace.labels.values()):
            column[:] = column[order]
    return trace


def _warn_of_restart(source: str, times: Floats) -> None:
    """`times` are one link's, in the order of the file."""
    back = np.flatnonzero(times[1:] < times[:-1])
    # Shuffled rows step back about every other time.
    if not 0 < len(back) < len(times) / 4:
        return
    before, after = times[: back[0] + 1], times[back[0] + 1 :]
    if ((before[0] <= after) & (after <= before[-1])).any():
        notify(
            f"{source}: the time goes back and runs over the same span again. If a clock "
            "restarts or a counter wraps, sorting by it mixes the runs, so that parts, windows "
            "and outages are wrong; give a time that keeps rising, or a column 'run'."
        )
