"""Turn what was logged into path losses, block by block."""

import numpy as np

from band.problem.assembly import Rows
from band.problem.errors import InputError, notify
from band.problem.instance import Floats
from band.problem.units import counted
from band.tables.links.measures import (
    NO_READING,
    LowLosses,
    Measure,
    Reading,
    implausible,
    is_rssi,
    other_units,
    to_path_losses,
)
from band.tables.traces.bulk.numbers import Fail

_LEAST_LOSS = 1  # In dB. Less is a slip of sign or unit.
_MOST_LOSS = 250  # More was not heard, but marks a lost packet.
_REMEDY = "for a lost packet, write NA"


class Losses:
    """The first values that were heard settle what they are, as in any table of links."""

    def __init__(
        self,
        measure: Measure,
        tx_dbm: float | None,
        place: str,
        how_to_name: str,
        *,
        has_unit: bool = False,
    ) -> None:
        self._measure, self._tx_dbm = measure, tx_dbm
        self._place, self._how_to_name, self._has_unit = place, how_to_name, has_unit
        self._sign, self._codes, self._low = 0, 0, LowLosses()
        self.is_rssi = measure is Measure.RSSI

    def of(self, values: Floats, fail: Fail, levels: Floats | None = None) -> Floats:
        """`levels` are those at which each RSSI was sent, in place of the one for all."""
        tx_dbm = self._tx_dbm if levels is None else 0
        if not self._sign:
            # Codes alone leave it open, and are no losses if a level is given.
            self.is_rssi = is_rssi(np.append(values, -1), self._measure, tx_dbm)
        if self.is_rssi:
            values = self._without_codes(values)
        is_heard = np.isfinite(values)
        if not is_heard.any():
            return values
        if not self._sign:
            self._settle(values if levels is None else values - levels, fail, tx_dbm)
        common = (self._tx_dbm or 0.0) if self.is_rssi else 0.0
        sent = common if levels is None else levels
        losses = np.where(is_heard, sent + self._sign * values, np.inf)
        is_wrong = (losses < _LEAST_LOSS) | (losses > _MOST_LOSS) | (values == 0)
        for at in np.flatnonzero(is_heard & is_wrong)[:1]:
            fail(at, implausible(losses[at], values[at], _REMEDY))
        if not self._has_unit and (self.is_rssi or self._measure is Measure.UNSTATED):
            self._low.add(losses)
        return losses

    def _without_codes(self, values: Floats) -> Floats:
        far = np.flatnonzero(np.abs(values) >= np.abs(NO_READING).min())
        codes = far[np.isin(values[far], NO_READING)]
        if len(codes):
            values, self._codes = values.copy(), self._codes + len(codes)
            values[codes] = np.inf
        return values

    def _settle(self, values: Floats, fail: Fail, tx_dbm: float | None) -> None:
        heard = np.flatnonzero(np.isfinite(values))
        values = values[heard]
        is_negative = (values < 0).sum() > (values > 0).sum()
        # Single values that are out of line are named later, with their rows.
        kept = (values < 0 if is_negative else values > 0) & (np.abs(values) >= 10)
        kept |= 2 * kept.sum() < len(kept)
        rows = Rows([], [], values[kept], lambda at, cause: fail(heard[kept][at], cause), str)
        reading = Reading({"": rows}, self._measure, self._place, self._how_to_name, has_unit=True)
        to_path_losses(reading, tx_dbm)
        self._sign = -1 if is_negative or self.is_rssi or self._measure is Measure.GAIN else 1

    def finish(self, confirmed: int = 0) -> None:
        """So many of the packets with no reading are `confirmed` to have arrived."""
        if self._low.are_many:
            cause = other_units(self._low.least, self._how_to_name, is_rssi=self.is_rssi)
            raise InputError(f"{self._place}: {cause}")
        codes = "a radio's code for no reading (-128, -127, 127 or 255)"
        if lost := self._codes - confirmed:
            notify(f"{self._place}: counted {counted(lost, 'packet')} with {codes} as lost.")
        if confirmed:
            packets = counted(confirmed, "packet")
            notify(f"{self._place}: left out {packets} that arrived, but with {codes}.")
