"""The links of an import, from whatever the user has."""



from band.body import radios
from band.body.radio import Circuit, Transceiver
from band.problem.assembly import Rows
from band.problem.errors import InputError
from band.tables.layouts import links_from_positions
from band.tables.link_budget import links_from_losses, with_airtime
from band.tables.links import read_links, without_silent
from band.tables.nodes import Devices
from band.tables.options import ImportOptions as ImportOptions  # Released at this address.
from band.tables.sheets import Source
from band.tables.table import Dialect

Radio = Circuit | Transceiver | None
_NO_LEVELS = "--all-levels needs path losses or RSSI in --links, from which a radio's levels follow"


def derived_links(devices: Devices, chosen: ImportOptions) -> tuple[dict[str, Rows], Radio]:
    if chosen.tx_dbm is not None:
        raise InputError("--tx-dbm is the level of a measured RSSI; give that with --links")
    if chosen.all_levels:
        raise InputError(_NO_LEVELS)
    radio = radios.circuit(chosen.radio)
    return links_from_positions(devices, chosen.range, chosen.height, radio), radio


def measured_links(
    source: Source, dialect: Dialect, devices: Devices, chosen: ImportOptions, needs_delivery: bool
) -> tuple[dict[str, Rows], Radio]:
    needs_airtime = chosen.max_airtime is not None
    needed = ["delivery"] * needs_delivery + ["airtime"] * needs_airtime
    measured = read_links(source, dialect, devices, chosen.symmetric, chosen.tx_dbm, needed)
    radio: Radio
    if measured.is_loss:
        radio = radios.transceiver(chosen.radio, chosen.radio_mode)
        postures = links_from_losses(measured.postures, devices, radio, chosen, needs_delivery)
    else:
        radio = radios.load(chosen.radio, chosen.radio_mode) if chosen.radio else None
        postures = {name: without_silent(rows) for name, rows in measured.postures.items()}
        if chosen.all_levels and not any("level" in rows.more for rows in postures.values()):
            raise InputError(f"{source}: these are energies, but {_NO_LEVELS}")
    if needs_airtime and isinstance(radio, Transceiver):
        postures = {name: with_airtime(rows, radio) for name, rows in postures.items()}
    return postures, radio
