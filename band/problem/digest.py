"""A checksum of an instance's data, by which a design knows what it was solved for."""

import zlib
from collections.abc import Iterable

import numpy as np
from numpy.typing import NDArray

from band.problem.instance import Floats, Instance


def digest(instance: Instance) -> str:
    """Cover the relays' capacities, the usable links and the rates, in any order of their rows.

    The rules are left out, since flags replace them. It tells an edit, not a forgery.
    """
    keys = np.array([zlib.crc32(name.encode(errors="replace")) for name in instance.ids], float)
    figures = (instance.energies, *instance.link_fields.values())
    links = [*keys[instance.links.T], *(one for own in figures for one in np.atleast_2d(own.T))]
    sending = instance.rates.any(axis=1)
    total = (
        _row_hashes([keys[: len(instance.relays)], instance.capacities]).sum(),
        _row_hashes(links)[instance.in_every_posture].sum(),
        _row_hashes([*keys[instance.pairs.T], *instance.rates.T])[sending].sum(),
    )
    return f"{sum(map(int, total)) % 2**64:016x}"


def _row_hashes(columns: Iterable[Floats]) -> NDArray[np.uint64]:
    """Mix in one column after another, by rounds of multiplying and shifting."""
    hashes = np.zeros(1, np.uint64)
    for column in columns:
        hashes = hashes ^ (np.asarray(column, float) + 0.0).view(np.uint64)  # -0.0 becomes 0.0.
        for _ in range(2):
            hashes ^= hashes >> np.uint64(32)
            hashes *= np.uint64(0x9E3779B97F4A7C15)
    return hashes
