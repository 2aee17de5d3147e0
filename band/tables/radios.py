"""The radios' earlier address, for programs that import them from here."""

from band.body.radios import PRESETS, circuit, load, transceiver

__all__ = ["PRESETS", "circuit", "load", "transceiver"]
