"""Links from the devices' positions, where none were measured."""

import numpy as np

from band.body.anatomy import REFERENCE_HEIGHT, Body
from band.body.radio import Circuit, links_in_range
from band.problem.assembly import Nodes, Rows
from band.problem.errors import notify, shown


def links_from_positions(
    devices: Nodes, reach: float, height: float | None, circuit: Circuit
) -> Rows:
    for node in devices.ordered:
        if node.position is None:
            node.fail(f"{shown(node.id)} has no position; give x, y and z, or a table of --links")
    body, positions = Body(height or REFERENCE_HEIGHT), devices.positions
    for stray in np.flatnonzero(~body.wears(positions))[:1]:
        notify(
            f"{devices.source}: {shown(devices.ordered[stray].id)} is not on "
            "the body, which decides "
            "the blocked links. Positions are in metres: x to the right, y forward, z up from the "
            "floor. See also --height."
        )
    senders, receivers = devices.kinds != "sink", devices.kinds != "sensor"
    links, energies = links_in_range(body, positions, senders, receivers, reach, circuit)
    tails, heads = ([devices.ordered[at].id for at in ends] for ends in links.T.tolist())
    return Rows(
        tails, heads, energies, lambda at, cause: devices.ordered[links[at, 0]].fail(cause), str
    )
