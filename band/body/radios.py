"""A radio by preset name, or from the user's own file: YAML, JSON or Castalia's."""

import os
from pathlib import Path

from band.body import castalia
from band.body.radio import CIRCUITS, TRANSCEIVERS, Circuit, Transceiver
from band.problem.errors import InputError, notify, one_of
from band.problem.fields import Field
from band.problem.files import PathLike, marked_encoding, read_bytes
from band.problem.values import file_path
from band.problem.yaml_file import read_yaml

PRESETS: dict[str, Circuit | Transceiver] = {**CIRCUITS, **TRANSCEIVERS}
_CIRCUIT_KEYS = ("transmit_nj_per_bit", "receive_nj_per_bit")
_TRANSCEIVER_KEYS = ("bit_rate", "sensitivity_dbm", "receive_mw", "levels")
_SLOWEST_BIT_RATE = 2000


def circuit(name: str | None) -> Circuit:
    radio = load(name or "nrf2401")
    if not isinstance(radio, Circuit):
        raise InputError(
            f"radio '{name}' is for measured path losses; for links from positions use one of "
            f"{', '.join(CIRCUITS)}, or a file with {' and '.join(_CIRCUIT_KEYS)}"
        )
    return radio


def transceiver(name: str | None, mode: str | None = None) -> Transceiver:
    radio = load(name or "castalia", mode)
    if not isinstance(radio, Transceiver):
        raise InputError(
            f"radio '{name}' has no transmit levels; for measured path losses use "
            f"{', '.join(TRANSCEIVERS)}, or a file with {', '.join(_TRANSCEIVER_KEYS)}"
        )
    return radio


def is_file(name: str) -> bool:
    return name.casefold() not in PRESETS and bool(Path(name).suffix or os.path.exists(name))


def load(name: PathLike, mode: str | None = None) -> Circuit | Transceiver:
    """Return a preset, or the radio of a file; `mode` picks among those of a Castalia file."""
    name = file_path("radio", name)
    file = Field(None, name)
    if is_file(name):
        data = read_bytes(name)
        # Only comments hold anything but ASCII, so their code page does not matter.
        text = data.decode(marked_encoding(data) or "utf-8", "replace")
        if castalia.is_radio(text):
            return _plausible(castalia.parse_radio(name, text, mode), file)
    if mode is not None:
        file.fail("--radio-mode needs a radio file in Castalia's format")
    if is_file(name):
        return _from_yaml(Field(read_yaml(name), name))
    return PRESETS[one_of("radio", name.casefold(), PRESETS)]


def _from_yaml(root: Field) -> Circuit | Transceiver:
    root.refuse_misspelt(_CIRCUIT_KEYS + _TRANSCEIVER_KEYS)
    if any(root.optional(key) for key in _CIRCUIT_KEYS):
        return Circuit(*(root[key].number() for key in _CIRCUIT_KEYS))
    levels = tuple(
        (one["dbm"].number(signed=True), one["mw"].number()) for one in root["levels"].items()
    )
    if not levels:
        root["levels"].fail("needs at least one entry")
    sensitivity = root["sensitivity_dbm"].number(signed=True)
    radio = Transceiver(root["bit_rate"].number(), sensitivity, root["receive_mw"].number(), levels)
    return _plausible(radio, root)


def _plausible(radio: Transceiver, file: Field) -> Transceiver:
    if radio.bit_rate < 1:
        file.fail("the bit rate must be at least 1 bit/s")
    if radio.sensitivity_dbm >= max(level for level, _ in radio.levels):
        file.fail(
            f"a sensitivity of {radio.sensitivity_dbm:g} dBm is above every transmit level, "
            "so nothing is ever heard; is its minus sign missing?"
        )
    if radio.bit_rate <= _SLOWEST_BIT_RATE:
        notify(f"{file.file}: the bit rate is only {radio.bit_rate:g} bit/s; is it in kbit/s?")
    return radio
