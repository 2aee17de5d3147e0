"""However a table or a trace is damaged, an import ends in a result or an InputError."""

import gzip
import io
import random
import zipfile

import pytest

import band
from band.tables.traces.bulk import chunks
from tests.fuzzing import CASES, SEED, garbled
from tests.tables import books, ward

LINKS = [("emg", "hub"), ("eeg", "hub"), ("emg", "belt"), ("belt", "hub")]
IDS = ["hub", "emg", "belt", "eeg"]
TITLES = [
    "time",
    "time [ms]",
    "date",
    "seq",
    "frame",
    "No.",
    "from",
    "to",
    "node",
    "rssi",
    "rssi [dBm]",
    "path_loss",
    "gain",
    "loss",
    "energy",
    "Tx Power",
    "tx_dbm",
    "level",
    "power",
    "crc",
    "lost",
    "status",
    "pdr",
    "retries",
    "hops",
    "subject",
    "run",
    "posture",
    "note",
    "x",
    "emg",
    "hub",
    "emg>hub",
    "pl_eeg_hub",
    "lqi_emg_hub",
    "rssi_emg",
    "rx\\tx",
    "id",
    "kind",
    "capacity",
    "battery",
    "rate",
    "sink",
    "scenario",
    "share",
    "delivery",
    "airtime",
    "V1",
    "",
    "{0}",
]
CELLS = [
    *(
        "",
        "NA",
        "inf",
        "-inf",
        "nan",
        "0",
        "1",
        "-1",
        "-128",
        "127",
        "255",
        "999",
        "1e308",
        "1e-320",
    ),
    *("9" * 25, "4294967295", "0x1F", "1,5", "1.500", "5 %", "3 dBm", "2 ms", "True", "fail", '"'),
    *("14:30", "25:61", "2025-03-01", "3 days 1:00:00", "#N/A", "# subject 2", "²", "\u2028", "dB"),
    *IDS,
]
NAMES = [*TITLES, "ignore", "ignore", "received", "wearer", "nodes:ignore", "rates:ignore"]
OPTIONS = [{}, {}, {"windows": 2}, {"part": "20-80%"}, {"mean_loss": True}, {"symmetric": True}]


def log(rng):
    more = {"seq": lambda at: at * 3 // 2 % 16, "crc": lambda at: int(at % 5 > 0)}
    more |= {"posture": lambda at: "ab"[at // 8], "tx_dbm": lambda _: 0, "note": lambda _: "ok"}
    more |= {"packet": lambda at: at * 3, "gw": lambda at: "AB"[at % 2], "run": lambda at: at // 8}
    more = dict(rng.sample(sorted(more.items()), rng.randrange(4)))
    clock = rng.choice(["{}", "{}.5", "10:00:{:02}", "2025-03-01 10:00:{:02}"])
    loss, tick = rng.choice([0, 0.2, 0.7]), rng.choice([1, 1, 4])
    rows = [
        [clock.format(at // tick), *link, -50 - at, *(own(at) for own in more.values())]
        for at in range(16)
        for link in LINKS
        if rng.random() > loss
    ]
    if rng.random() < 0.1:
        rows = [[time, f"{tail}>{head}", *rest] for time, tail, head, *rest in rows]
        return [["time", "link", "rssi", *more], *rows]
    return [["time", "from", "to", "rssi", *more], *rows]


def link_columns(rng):
    title = rng.choice(["{}>{}", "rssi_{}_{}", "{}"])
    links = LINKS[:2] if title == "{}" else LINKS
    rows = [[at, *(-50 - at - own for own in range(len(links)))] for at in range(12)]
    return [[rng.choice(["time", "seq"]), *(title.format(*link) for link in links)], *rows]


def matrices(rng):
    count, form = rng.choice([1, 5]), rng.randrange(3)
    every = [[[-999 if a == b else -50 - at for b in IDS] for a in IDS] for at in range(count)]
    if form == 0 and count > 1:
        return [[cell for row in matrix for cell in row] for matrix in every]
    if form == 1:
        return [row for matrix in every for row in matrix]
    return [
        ["", *IDS],
        *([name, *row] for one in every for name, row in zip(IDS, one, strict=True)),
    ]


def listed(_):
    return [["from", "to", "rssi", "level", "pdr"], *([*link, -60, 0, 0.99] for link in LINKS)]


def rate_log(_):
    return [["time", "emg", "eeg"], *([at, 1000 + 90 * (at % 7), 500] for at in range(60))]


def changed(rows, rng):
    rows = [list(map(str, row)) for row in rows]
    for _ in range(rng.choice([0, 1, 1, 2, 4])):
        row = rng.choice(rows)
        at = rng.randrange(len(row) or 1)
        match rng.randrange(9):
            case 0 | 1:
                rows[0][at : at + 1] = [rng.choice(TITLES)]
            case 2 | 3:
                row[at : at + 1] = [rng.choice(CELLS)]
            case 4:
                cells = rng.sample(CELLS, rng.choice([1, 2, 5]))
                for own in rows:
                    own.insert(at, rng.choice(TITLES if own is rows[0] else cells))
            case 5:
                rows = [own[:at] + own[at + 1 :] for own in rows]
            case 6:
                rows.insert(rng.randrange(len(rows)), rng.choice([row.copy(), [rng.choice(CELLS)]]))
            case 7:
                rows = rows[rng.randrange(2) : rng.randrange(len(rows) + 1)] or rows
            case _:
                rows[1:] = rng.sample(rows[1:], len(rows) - 1)
    return rows


def repacked(data, rng):
    """Damage a part of a workbook, as its checksums would otherwise catch every change."""
    with (
        zipfile.ZipFile(io.BytesIO(data)) as book,
        zipfile.ZipFile(new := io.BytesIO(), "w") as out,
    ):
        victim = rng.choice(book.namelist())
        for name in book.namelist():
            out.writestr(name, garbled(book.read(name), rng) if name == victim else book.read(name))
    return new.getvalue()


def written(folder, name, rows, rng):
    if rng.random() < 0.1:
        path = folder / f"{name}.{rng.choice(list(books.WRITERS))}"
        data = books.write(path, rows).read_bytes()
        if path.suffix != ".xls" and rng.random() < 0.5:
            data = repacked(data, rng)
    else:
        path, delimiter, end = folder / f"{name}.csv", rng.choice(",,,;\t "), rng.choice("\n\n\r")
        text = "".join(delimiter.join(row) + end for row in rows)
        data = text.encode(rng.choice(["utf-8"] * 9 + ["utf-16"]))
        data = gzip.compress(data, 1, mtime=0) if rng.random() < 0.05 else data
    path.write_bytes(garbled(data, rng) if rng.random() < 0.3 else data)
    return path


def damaged(folder, rng):
    """Return the arguments of an import of which one table is damaged."""
    table = rng.choice(["links"] * 7 + ["nodes", "rates", "rate_log"])
    if table == "links":
        rows = rng.choice([log, log, link_columns, matrices, listed])(rng)
        options = {"tx_dbm": 0, "min_delivery": rng.choice([None, 0.5])} | rng.choice(OPTIONS)
    elif table == "rate_log":
        rows, options = rate_log(rng), {"coverage": 0.8}
    else:
        rows, options = [line.split(",") for line in ward.TABLES[table].splitlines()], {}
    rows = changed(rows, rng)
    if rng.random() < 0.25:
        titles = [*filter(None, rows[0]), "#1", "#2", "#4", "*"]
        names = rng.sample(list(filter(None, NAMES)), rng.choice([1, 1, 3]))
        options["column"] = [f"{name}={rng.choice(titles)}" for name in names]
    return options | {table: written(folder, table, rows, rng)}


@pytest.mark.filterwarnings("ignore::band.Notice", "error::RuntimeWarning")
def test_a_damaged_table_gives_a_result_or_an_error(tmp_path, monkeypatch):
    refused = 0
    for case in range(CASES // 2):
        rng = random.Random(f"{SEED} {case}")
        monkeypatch.setattr(chunks, "CHUNK_BYTES", rng.choice([301, 2**21]))
        try:
            ward.load(tmp_path, **damaged(tmp_path, rng))
        except band.InputError:
            refused += 1
    assert CASES / 8 < refused < CASES * 0.45
