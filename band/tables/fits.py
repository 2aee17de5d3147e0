"""`fit_bands` and `calibrate`: read a user's measurements, and hand them to `band.fitting`."""

from band.body.links import channels
from band.fitting.band_fit import BandFit, fit_on_own_scenarios, fit_on_scenarios
from band.fitting.channel import Calibration
from band.fitting.options import FitOptions
from band.problem.assembly import Nodes
from band.problem.errors import InputError
from band.problem.instance import Instance
from band.problem.values import instance_of
from band.tables.formats.column_names import Typed
from band.tables.formats.sheets import PathOrFrame, source_of
from band.tables.links.prediction import Predictor
from band.tables.links.reader import read_links
from band.tables.nodes.reader import read_nodes
from band.tables.options import ImportOptions
from band.tables.rates.log import read_log
from band.tables.table import Dialect
from band.tables.traces.links import read_trace_links
from band.tables.traces.reader import is_trace


def fit_bands(
    instance: Instance,
    log: PathOrFrame | None = None,
    *,
    coverage: float | str,
    bands: int | None = None,
    held_back: float | str | None = None,
    encoding: str | None = None,
    decimal: str | None = None,
    column: Typed | None = None,
) -> BandFit:
    """Fit at most `bands` (3) bands that cover a share of samples like the log's (docs/fitting.md).

    The last `held_back` (25 %) of the log only checks the fit. Without a log, the instance's
    scenarios are the samples, and their mean takes their place.
    """
    instance_of("instance", instance, Instance)
    options = FitOptions.checked(coverage, bands, held_back)
    dialect = Dialect(encoding, decimal, column, ("log",))
    if log is None:
        return fit_on_own_scenarios(instance, options)
    source = source_of("log", log)
    samples = read_log(source, dialect, Nodes.of(instance, str(source)), "log", instance.pair_ids)
    return fit_on_scenarios(instance, samples, options)


def calibrate(
    nodes: PathOrFrame,
    links: PathOrFrame,
    *,
    channel: str | None = None,
    tx_dbm: float | None = None,
    height: float | None = None,
    encoding: str | None = None,
    decimal: str | None = None,
    column: Typed | None = None,
) -> Calibration:
    """Fit `channel` to the path losses or RSSI of a table, or to the means of a trace."""
    chosen = ImportOptions(0, channel=channel, tx_dbm=tx_dbm, height=height, calibrate=True)
    source = source_of("links", links)
    dialect = Dialect(encoding, decimal, column, ("links", "nodes"))
    devices = read_nodes(source_of("nodes", nodes), dialect.of("nodes"), default_capacity=0)
    if is_trace(source, devices.listed, dialect, devices.ids("sink")):
        measured = read_trace_links(source, dialect, devices, chosen)
    else:
        measured = read_links(source, dialect, devices, True, chosen.tx_dbm, any_pair=True)
    if not measured.is_loss:
        raise InputError(f"{source}: these are energies; a channel is fitted to path loss or RSSI")
    predictor = Predictor(devices, chosen.height, "leave the node out")
    return predictor.calibrated(channels.load(chosen.channel), measured.postures, str(source))
