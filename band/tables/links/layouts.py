"""Links from the devices' positions, where none were measured."""

import numpy as np

from band.body.anatomy import REFERENCE_HEIGHT, Body
from band.body.links.radio import Circuit, links_in_range
from band.problem.assembly import Rows
from band.problem.errors import InputError, notify, shown
from band.tables.links.reader import unplaced_rows
from band.tables.nodes.reader import Devices
from band.tables.nodes.wearer import wearer

_FARTHEST_METRES = 10


def links_from_positions(
    devices: Devices, reach: float, height: float | None, circuit: Circuit
) -> dict[str, Rows]:
    """Return the links of each posture ("" if the table has none)."""
    senders, receivers, links = devices.kinds != "sink", devices.kinds != "sensor", {}
    for posture, body in wearers(devices, height, "a table of --links").items():
        found = links_in_range(body, devices.layouts[posture], senders, receivers, reach, circuit)
        links[posture] = unplaced_rows(devices, *found, devices.source)
    return links


def wearers(devices: Devices, height: float | None, remedy: str) -> dict[str, Body | None]:
    """Return the body that blocks links in each posture. Every node needs a position."""
    for posture, positions in devices.layouts.items():
        for at in np.flatnonzero(np.isnan(positions).any(axis=1))[:1]:
            node, when = devices.ordered[at], f" for {shown(posture)}" if posture else ""
            node.fail(f"{shown(node.id)} has no position{when}; give x, y and z, or {remedy}")
    if devices.is_planar:
        notify(f"{devices.source}: two coordinates give a plane, in which no body blocks a link.")
        return dict.fromkeys(devices.layouts)
    return {at: wearer(devices, at, height or REFERENCE_HEIGHT) for at in devices.layouts}


def refuse_other_unit(devices: Devices) -> None:
    """For positions that connect too little: are they centimetres, taken for metres?"""
    farthest = np.abs(devices.positions).max()
    if farthest > _FARTHEST_METRES and not devices.has_length_unit:
        raise InputError(
            f"{devices.source}: coordinates up to {farthest:g} are not metres on a body; "
            "give their unit in the header, as in 'x [cm]'"
        )
