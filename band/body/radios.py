"""A radio by preset name, or from the user's own YAML or JSON file."""

from pathlib import Path

from band.body.radio import CIRCUITS, TRANSCEIVERS, Circuit, Transceiver
from band.problem.errors import InputError, one_of
from band.problem.fields import Field
from band.problem.yaml_file import read_yaml

PRESETS: dict[str, Circuit | Transceiver] = {**CIRCUITS, **TRANSCEIVERS}
_CIRCUIT_KEYS = ("transmit_nj_per_bit", "receive_nj_per_bit")
_TRANSCEIVER_KEYS = ("bit_rate", "sensitivity_dbm", "receive_mw", "levels")


def circuit(name: str | None) -> Circuit:
    radio = load(name or "nrf2401")
    if not isinstance(radio, Circuit):
        raise InputError(
            f"radio '{name}' is for measured path losses; for links from positions use one of "
            f"{', '.join(CIRCUITS)}, or a file with {' and '.join(_CIRCUIT_KEYS)}"
        )
    return radio


def transceiver(name: str | None) -> Transceiver:
    radio = load(name or "castalia")
    if not isinstance(radio, Transceiver):
        raise InputError(
            f"radio '{name}' has no transmit levels; for measured path losses use "
            f"{', '.join(TRANSCEIVERS)}, or a file with {', '.join(_TRANSCEIVER_KEYS)}"
        )
    return radio


def load(name: str) -> Circuit | Transceiver:
    if name.casefold() in PRESETS or not (Path(name).suffix or Path(name).exists()):
        return PRESETS[one_of("radio", name.casefold(), PRESETS)]
    root = Field(read_yaml(name), name)
    root.refuse_misspelt(_CIRCUIT_KEYS + _TRANSCEIVER_KEYS)
    if any(root.optional(key) for key in _CIRCUIT_KEYS):
        return Circuit(*(root[key].number() for key in _CIRCUIT_KEYS))
    levels = tuple(
        (one["dbm"].number(signed=True), one["mw"].number()) for one in root["levels"].items()
    )
    if not levels:
        root["levels"].fail("needs at least one entry")
    if root["bit_rate"].number() < 1:
        root["bit_rate"].fail("must be at least 1 bit/s")
    sensitivity = root["sensitivity_dbm"].number(signed=True)
    return Transceiver(root["bit_rate"].number(), sensitivity, root["receive_mw"].number(), levels)
