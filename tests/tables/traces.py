"""Small traces between three nodes, and what they hold."""

import math
import re
import shlex
import warnings

from band.tables.table import Dialect
from band.tables.traces.reader import is_trace, read_trace

IDS = ("ecg", "belt", "phone")
LOST = math.inf
LOG = "time,from,to,path_loss\n0,ecg,phone,61.5\n0,belt,phone,48\n0.5,ecg,phone,\n1,ecg,phone,66\n"
LOGGED = [
    (0, "ecg", "phone", 61.5),
    (0, "belt", "phone", 48),
    (0.5, "ecg", "phone", LOST),
    (1, "ecg", "phone", 66),
]


def saved(folder, content, name="walk.csv"):
    path = folder / name
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    return path


def read(source, tx_dbm=None, ids=IDS, sinks=("phone",), **dialect):
    """Return the trace and its notes."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        trace = read_trace(source, ids, Dialect(**dialect), tx_dbm, sinks)
    return trace, "\n".join(str(one.message) for one in caught)


def samples(source, tx_dbm=None, ids=IDS, **dialect):
    trace, _ = read(source, tx_dbm, ids, **dialect)
    columns = trace.times, trace.senders, trace.receivers, trace.losses
    rows = zip(*(column.tolist() for column in columns), strict=True)
    return [(time, ids[sender], ids[receiver], loss) for time, sender, receiver, loss in rows]


def recognised(source, ids=IDS):
    return is_trace(source, ids, Dialect(), ["phone"])


def pasted(error):
    """Return the values of the flags in a message, as a shell would hand them over."""
    flags = re.findall(r"--column ('(?:[^']|'\"'\"')*'(?!\")|[\w:.#=-]*\w)", str(error.value))
    return [shlex.split(flag)[0] for flag in flags]


def log_with(title, cells, values=-60, measure="rssi"):
    """Return a log of one link, a row a second, with one more column."""
    values = values if isinstance(values, list) else [values] * len(cells)
    rows = zip(values, cells, strict=True)
    lines = (f"{at},ecg,phone,{value},{cell}\n" for at, (value, cell) in enumerate(rows))
    return f"time [s],from,to,{measure},{title}\n" + "".join(lines)


def losses(folder, content, tx_dbm=0, **options):
    return read(saved(folder, content), tx_dbm, **options)[0].losses.tolist()
