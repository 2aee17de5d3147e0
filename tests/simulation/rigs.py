"""Small networks whose outcome can be worked out by hand."""

import os

import polars as pl
import pytest

import band
from band.simulation.program import is_installed

# CI names the variable, so that a missing ns-3 fails there.
needs_ns3 = pytest.mark.skipif(
    not (os.environ.get("BAND_TEST_NS3") or is_installed()), reason="ns-3 is not installed"
)
SENSITIVITY = -100
"""Of the nRF52840, which draws 14.4 mW at 0 dBm and 13.8 mW to listen."""


def network(losses, rates, relays=(), **options):
    """`losses` hold both ways, and `rates` are packets a second to the hub."""
    payload = options.setdefault("payload", 20)
    size = payload["*"] if isinstance(payload, dict) else payload or 20
    kinds = {"hub": "sink", **dict.fromkeys(rates, "sensor"), **dict.fromkeys(relays, "relay")}
    if isinstance(losses, dict):
        rows = [(*ends, float(loss)) for ends, loss in losses.items()]
        losses = pl.DataFrame(rows, ["from", "to", "path_loss"], orient="row")
    return band.import_tables(
        pl.DataFrame({"id": list(kinds), "kind": list(kinds.values())}),
        pl.DataFrame({"sensor": list(rates), "rate": [8.0 * size * one for one in rates.values()]}),
        losses,
        **{"max_relays": len(relays), "capacity": 1e9, "name": "rig", "symmetric": True}
        | {"protocol": "802.15.4", "radio": "nrf52840"}
        | options,
    )


def routed(*paths, level=0):
    """Return the design of these paths, each a text of ids."""
    nodes = [tuple(path.split()) for path in paths]
    routes = [band.Route(own[0], own[-1], own, (level,) * (len(own) - 1)) for own in nodes]
    relays = sorted({relay for own in nodes for relay in own[1:-1]})
    return band.Design("rig", "", "", "feasible", relays=relays, routes=routes)


def one_link(margin, rate=20, **options):
    return network({("a", "hub"): -SENSITIVITY - margin}, {"a": rate}, **options), routed("a hub")
