"""A design's routes and levels as a table for a firmware build."""

import polars as pl

from band.body.links.record import with_levels
from band.problem.checker import check
from band.problem.design import Design
from band.problem.errors import InputError
from band.problem.files import PathLike
from band.problem.instance import Instance
from band.problem.scoring import adopted
from band.problem.values import file_path
from band.reports.csv.columns import COUNT, NUMBER, TEXT
from band.reports.csv.files import write_csv

FIRMWARE = {
    "sensor": TEXT,
    "sink": TEXT,
    "route": COUNT,
    "hop": COUNT,
    "from": TEXT,
    "to": TEXT,
    "level_dbm": NUMBER,
    **dict.fromkeys(("sensor_address", "sink_address", "from_address", "to_address"), COUNT),
    "from_place": TEXT,
    "to_place": TEXT,
}


def addresses(instance: Instance) -> dict[str, int]:
    """Number the sinks, the sensors and the relay sites from 1, whatever a design wears.

    Sites come last, so that more of them renumber no device. An instance has at most 50,000
    nodes, so an address has 16 bits, and is none that 802.15.4 reserves.
    """
    nodes = (*instance.sinks, *instance.sensors, *instance.relays)
    return {node: address for address, node in enumerate(nodes, 1)}


def firmware_table(instance: Instance, design: Design) -> pl.DataFrame:
    """Return a row for each hop of each route, if the design keeps every rule of the instance."""
    design = adopted(instance, design)
    broken = check(instance, design)
    if not design.found:
        raise InputError(f"there are no routes, as the design's status is '{design.status}'")
    if broken:
        more = f" (and {len(broken) - 1} more)" if len(broken) > 1 else ""
        raise InputError(f"the design breaks a rule of '{instance.name}': {broken[0]}{more}")
    address, place = addresses(instance), instance.places.get
    rows, numbers = [], dict[tuple[str, str], int]()
    routes = with_levels(instance, design.routes).values()
    for route in sorted(routes, key=lambda x: (address[x.sensor], address[x.sink])):
        pair = route.sensor, route.sink
        numbers[pair] = numbers.get(pair, 0) + 1
        for hop, (sender, receiver, level) in enumerate(route.hops, 1):
            named = *pair, numbers[pair], hop, sender, receiver, level
            numbered = (address[node] for node in (*pair, sender, receiver))
            rows.append((*named, *numbered, place(sender), place(receiver)))
    table = pl.DataFrame(rows, schema=FIRMWARE, orient="row")
    # A build script reads "-4" as an integer, and not "-4.0".
    levels = table["level_dbm"].drop_nulls() if instance.levels is None else instance.levels
    if all(x == int(x) and abs(x) < 1e9 for x in {*levels}):
        return table.cast({"level_dbm": COUNT})
    return table


def write_firmware(instance: Instance, design: Design, path: PathLike) -> None:
    """Write `firmware_table` as a CSV, atomically."""
    write_csv(firmware_table(instance, design), file_path("path", path))
