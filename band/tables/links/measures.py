"""What the numbers of a links table measure, and whether they plausibly do."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from enum import Enum
from typing import NoReturn, Self

import numpy as np

from band.problem.assembly import Rows
from band.problem.errors import InputError, notify, shown
from band.problem.instance import Floats
from band.problem.quantities import Quantity
from band.problem.units import DECIBELS, ENERGY
from band.tables.titles import words_of

NO_LINK_DB = 999
"""Loggers write 999 or -999, or more, where nothing was heard."""
NO_READING = (-128, -127, 127, 255)
"""Radios write these in place of an RSSI: the ends of a signed or an unsigned byte."""
_LEAST_LOSS = 1  # In dB. Less is refused.
_LEAST_USUAL_LOSS = 10  # Less gets a warning.
_LEAST_TYPICAL_LOSS = 20  # Unnamed values are path losses if their median is at least this,
_MOST_LOSS = 150  # and their least at most this.
_LEAST_ENERGY = 1e-4  # In nJ/bit. Bare numbers that are all less are joules.

_FOREIGN = re.compile(
    r"\b(packets?|pkt|frame|bit) ?(loss|lost|error|deliver|recep|success|drop)"
    r"|\bloss (rate|ratio|prob)|\blost packets"
    r"|\b(plr|prr|pdr|psr|ber|lqi|etx|distances?|dist|separation|latency|delay)\b"
    r"|\b(delivery|outage|reliability|probability|percent\w*|throughput|correlation|adjacency)\b"
    r"|\b(success|packets received|received packets|retransmissions|retries)\b"
    # Within a longer title, these may describe the wearer or the room.
    r"|^((link|edge) )?(lengths?|ranges?|costs?|weights?|hops|[cm]m|met(er|re)s)( matrix)?$"
)
_FOREIGN_UNIT = re.compile(r"%|[(\[]([cm]?m|m?s|[mµu]?w|linear)[)\]]|\bin ([cm]m|met(er|re)s)\b")
_SPREAD = re.compile(r"\b(std|stdev|sd|sigma|deviation|variance|margin)\b")
# What a title says of the experiment, in words that could name a measure.
_ASIDE = re.compile(
    r"\blow[ _-]energy|\benergy[ _-](efficien|aware|harvest)|\bpercentile|\bnoise floor:? *[-−]\d"
    r"|(^|(?<=; ))%+ (?=[a-z])(?!of\b|los[st]|error|drop|received)"  # A comment in MATLAB.
    r"|\d ?dB (\w+ )?margin|\b(std|sd|margin) (\w+ |[<=] ?)?[\d.]+ ?dB",
    re.IGNORECASE,
)


class Measure(Enum):
    ENERGY = "energy"
    LOSS = "path loss"
    GAIN = "gain"
    RSSI = "RSSI"
    DECIBELS = "dB"
    """A loss or a gain, by its sign."""
    UNSTATED = "unstated"
    """Nothing says more than "loss", so only the values can tell a path loss."""
    FOREIGN = "foreign"
    """Something from which no path loss follows, such as a distance."""

    @property
    def quantity(self) -> Quantity:
        return ENERGY if self is Measure.ENERGY else DECIBELS


def named_in(caption: str, *, is_label: bool) -> Measure | None:
    """Return what a label of the values, or a title that may tell of more, says they are."""
    caption = _ASIDE.sub(" ", caption)
    words, lower = words_of(caption), caption.casefold()
    if is_label and (_SPREAD.search(words) or words == "per" or _FOREIGN_UNIT.search(lower)):
        return Measure.FOREIGN
    if re.search(r"path ?loss|attenuation|\bpl\b", words):
        return Measure.LOSS
    if re.search(r"(?<!antenna )\bgains?\b|\bs ?21\b", words):
        return Measure.GAIN
    # "Sent at 0 dBm" tells of the sender.
    if re.search(
        r"\brssi?\b|\b(rx|received?) (power|signal)|signal strength|(?<!\d )\bdbm\b", words
    ):
        return Measure.RSSI
    if re.search(r"\bsi?nr\b|\bnoise\b", words) or _SPREAD.search(words):
        return Measure.FOREIGN
    if re.search(r"\bdb\b", words):
        return Measure.DECIBELS
    if re.search(r"j/b|\b[pnµμu]j\b", lower):
        return Measure.ENERGY
    if _FOREIGN.search(words) or _FOREIGN_UNIT.search(lower) or re.search(r"\bPER\b", caption):
        return Measure.FOREIGN
    if "loss" in words:
        return Measure.UNSTATED
    return Measure.ENERGY if "energy" in words else None


def could_be_path_loss(values: Floats) -> bool:
    heard = values[np.isfinite(values)]
    return not heard.size or bool(
        _LEAST_USUAL_LOSS <= heard.min() <= _MOST_LOSS and np.median(heard) >= _LEAST_TYPICAL_LOSS
    )


@dataclass
class LowLosses:
    """Counts the losses that are too small for a body. A chip's own units give many."""

    heard: int = 0
    unusual: int = 0
    small: int = 0
    least: float = np.inf

    def add(self, losses: Floats) -> Self:
        small = losses[losses < _LEAST_TYPICAL_LOSS]
        self.heard += int(np.count_nonzero(losses < np.inf))
        self.unusual += int(np.count_nonzero(small < _LEAST_USUAL_LOSS))
        self.small += len(small)
        self.least = small.min(initial=self.least)
        return self

    @property
    def are_many(self) -> bool:
        return self.unusual > max(1, self.heard / 100) or self.small > self.heard / 10


@dataclass(frozen=True)
class Reading:
    """The values of a links table by posture, as written; infinite for no link."""

    postures: dict[str, Rows]
    measure: Measure
    place: str
    """The file and the column or matrix, for messages."""
    how_to_name: str
    """How to say what the values are, with {} for the name."""
    has_unit: bool = False

    @property
    def values(self) -> Floats:
        return np.concatenate([rows.values for rows in self.postures.values()])

    def fail(self, cause: str, name: str) -> NoReturn:
        raise InputError(f"{self.place}: {cause}, {self.how_to_name.format(shown(name))}")


def marked_absent(values: Floats, measure: Measure) -> Floats:
    """Return the values with one mark, infinity, for all the ways to write "no link"."""
    if measure is Measure.ENERGY:
        return values
    is_absent = np.abs(values) >= NO_LINK_DB
    if measure is Measure.RSSI:
        is_absent |= np.isin(values, NO_READING)
    return np.where(is_absent, np.inf, values)


def is_rssi(values: Floats, measure: Measure, tx_dbm: float | None) -> bool:
    """Without a label that says what they are, negative values are RSSI if their level is given."""
    if measure not in (Measure.UNSTATED, Measure.DECIBELS) or tx_dbm is None:
        return measure is Measure.RSSI
    heard = values[np.isfinite(marked_absent(values, Measure.RSSI))]
    return bool((heard < 0).sum() > (heard > 0).sum())


def refuse_ratios(values: Floats, measure: Measure, place: str) -> None:
    """Losses as plain ratios are all so large that each would pass for "no link"."""
    sizes = np.unique(np.abs(values[np.isfinite(values) & (values != 0)]))
    if measure is not Measure.ENERGY and sizes.size > 1 and sizes[0] >= NO_LINK_DB:
        raise InputError(
            f"{place}: values from {sizes[0]:g} to {sizes[-1]:g} are implausible as dB; "
            "if they are ratios of power, give 10 log10 of each"
        )


def check_energies(reading: Reading) -> None:
    for rows in reading.postures.values():
        for at in np.flatnonzero(rows.values < 0)[:1]:
            rows.fail(at, "the energy is negative")
    ordinary = reading.values[reading.values < 1e6]  # Not "do not use".
    if not reading.has_unit and 0 < ordinary.max(initial=0) < _LEAST_ENERGY:
        reading.fail(
            f"no radio sends a bit for {ordinary.max():g} nJ; if these are joules",
            "energy [J/bit]",
        )


def to_path_losses(reading: Reading, tx_dbm: float | None) -> Callable[[Rows], Rows]:
    """Return what turns the reading's values into path losses. Refuse what cannot be any."""
    heard = reading.values[np.isfinite(reading.values)]
    is_negative = bool(heard.size) and (heard < 0).sum() > (heard > 0).sum()
    measure = Measure.RSSI if is_rssi(heard, reading.measure, tx_dbm) else reading.measure
    if is_negative and measure is Measure.UNSTATED:
        reading.fail(
            "the values are negative; if they are RSSI, give the sender's level with --tx-dbm; "
            "if they are gains",
            "gain [dB]",
        )
    offset, sign = 0.0, -1 if is_negative or measure is Measure.GAIN else 1
    if measure is Measure.RSSI:
        if tx_dbm is None:
            raise InputError(
                f"{reading.place}: an RSSI gives a path loss only with the level at which it was "
                "sent; give that with --tx-dbm"
            )
        offset, sign = tx_dbm, -1
    elif tx_dbm is not None and measure is Measure.UNSTATED:
        reading.fail("--tx-dbm is for RSSI, which is negative; for path losses", "path loss [dB]")
    elif tx_dbm is not None:
        notify(f"{reading.place}: these are no RSSI, so --tx-dbm has no effect.")
    if is_negative and measure in (Measure.LOSS, Measure.DECIBELS):
        notify(f"{reading.place}: read the negative values as gains; for RSSI, write 'rssi'.")

    def converted(rows: Rows) -> Rows:
        values = np.where(np.isinf(rows.values), np.inf, offset + sign * rows.values)
        return replace(rows, values=values)

    _check_losses(reading, {at: converted(own) for at, own in reading.postures.items()}, measure)
    return converted


def listed(rows: Rows) -> Iterator[tuple[str, str, float]]:
    return zip(rows.origins, rows.targets, rows.values.tolist(), strict=True)


def plausible_losses(rows: Rows) -> list[tuple[str, str, float]]:
    """Return the losses that a body can have, of rows that no check has seen. No link is inf."""
    return [(a, b, loss) for a, b, loss in listed(rows) if a != b and loss >= _LEAST_USUAL_LOSS]


def implausible(loss: float, value: float, remedy: str) -> str:
    """Say why a written value, from which this loss follows, is refused."""
    origin = "" if loss == value else f" (from {value:g})"
    cause = f"a path loss of {loss + 0:g} dB{origin}" if value or not loss else "0 dBm"
    if loss < 0 and value:
        remedy = "is its sign wrong, or is it in a chip's own units and not in dB or dBm?"
    return f"{cause} is implausible; {remedy}"


def other_units(least: float, how_to_name: str, *, is_rssi: bool) -> str:
    """Say why values without a unit are refused whose losses go down to `least`."""
    unit, name = ("dBm", "rssi [dBm]") if is_rssi else ("dB", "path loss [dB]")
    return (
        f"path losses down to {least:g} dB are implausible, as a body's are about 30 to 100 dB. If "
        "these are strengths in a chip's own units, convert them to dBm by its data sheet; if they "
        f"are in {unit} after all, {how_to_name.format(shown(name))}"
    )


def _check_losses(reading: Reading, losses: dict[str, Rows], measure: Measure) -> None:
    values = np.concatenate([rows.values for rows in losses.values()])
    heard = values[np.isfinite(values) & (values > 0)]
    if heard.size and (
        heard.max() < _LEAST_USUAL_LOSS
        or (measure is Measure.UNSTATED and not could_be_path_loss(heard))
    ):
        written = reading.values[np.isfinite(reading.values)]
        raise InputError(
            f"{reading.place}: values from {written.min():g} to {written.max():g} are implausible, "
            "as path loss on a body is about 30 to 100 dB. Packet loss, distances and ratios "
            "cannot stand for it; give path loss in dB, RSSI or energy, and "
            + reading.how_to_name.format("which, such as 'path loss [dB]',")
        )
    for rows, given in zip(losses.values(), reading.postures.values(), strict=True):
        for at in np.flatnonzero((rows.values < _LEAST_LOSS) | (given.values == 0))[:1]:
            rows.fail(at, implausible(rows.values[at], given.values[at], "write NA for no link"))
    if measure is Measure.RSSI and not reading.has_unit and LowLosses().add(heard).are_many:
        cause = other_units(heard.min(), reading.how_to_name, is_rssi=True)
        raise InputError(f"{reading.place}: {cause}")
    if heard.size and heard.min() < _LEAST_USUAL_LOSS:
        notify(f"{reading.place}: a path loss of only {heard.min():g} dB is unusual; is it right?")
