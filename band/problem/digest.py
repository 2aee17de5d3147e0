"""Checksums of an instance's data and rules, by which a design knows what it was solved for."""

import json
import zlib
from collections.abc import Iterable
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from band.problem.design import Design
from band.problem.instance import Floats, Instance
from band.problem.rules.registry import is_built_in


def stamped(instance: Instance, design: Design) -> Design:
    """Return the design with the checksums of what it was solved for."""
    rules = rules_digest(design.solved_instance(instance))
    return replace(design, instance_digest=digest(instance), rules_digest=rules)


def rules_digest(instance: Instance) -> str:
    """Cover band's own rules as a file would hold them, and the names of a user's."""
    lists = ("sensors", "sinks", "relays", "scenarios")
    document: dict[str, Any] = {
        key: [{"id": name} for name in sorted(getattr(instance, key))] for key in lists
    }
    document |= {"max_relays": instance.max_relays, "max_hops": instance.max_hops}
    for rule in instance.rules:
        if is_built_in(type(rule)):
            rule.write(document)
        else:
            document[rule.name] = True
    # 1 and 1.0 are the same limit.
    plain = json.loads(json.dumps(document), parse_int=float)
    stated = {key: value for key, value in plain.items() if value is not None}
    return f"{zlib.crc32(json.dumps(stated, sort_keys=True).encode()):08x}"


def digest(instance: Instance) -> str:
    """Cover the relays' capacities, the usable links and the rates, in any order of their rows.

    It tells an edit, not a forgery.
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
