"""Files that are no tables."""

import bz2
import gzip
import io
import lzma
import struct

import numpy as np
import polars as pl
import pytest
from scipy.io import savemat

from band import InputError
from tests.tables import ward
from tests.tables.traces import LOG, read, saved

GAINS = "gain emg hub -60.5\ngain eeg hub -58\nnoise hub -105.0 4.0\n"
SWEEP = "1e9 -3 10 -55 20 -55 20 -3 10\n"


def written(write):
    write(file := io.BytesIO())
    return file.getvalue()


@pytest.mark.parametrize(
    ("name", "content", "said"),
    [
        ("a.csv", written(lambda file: savemat(file, {"pl": np.eye(3)})), "MATLAB.*writetable"),
        ("a.mat", written(lambda file: savemat(file, {"pl": np.eye(3)}, format="4")), "MATLAB"),
        *(
            ("a.csv", struct.pack(f"{order}IHH16x", mark, 2, 4), "capture.*Wireshark")
            for order in "<>"
            for mark in (0xA1B2C3D4, 0xA1B23C4D)
        ),
        ("a.pcapng", struct.pack("<III16x", 0x0A0D0D0A, 28, 0x1A2B3C4D), "capture"),
        ("a.gz", gzip.compress(b"btsnoop\0\0\0\0\1", mtime=0), "capture"),
        ("a.txt", "! wrist to hip\n!\n# GHz S DB R 50\n" + SWEEP, "Touchstone.*S21"),
        ("a.txt", "[Version] 2.0\n# Hz S RI R 50\n" + SWEEP, "Touchstone"),
        ("a.S2P", SWEEP, "Touchstone"),
        ("a.txt", GAINS, "TOSSIM"),
        ("a.out", "# made up\n" + GAINS.replace(" ", "\t").replace("\n", "\r\n"), "TOSSIM"),
        ("a.log", '{"t": 0, "rssi": -60}\n{"t": 1, "rssi": -61}\n', "JSON"),
        ("a.json", '[{"t": 0, "rssi": -60}]', "JSON"),
        ("a.npy", written(lambda file: np.save(file, np.eye(3))), "NumPy"),
        ("a.pq", written(pl.DataFrame({"a": [1]}).write_parquet), "Parquet"),
        ("a.bz2", bz2.compress(LOG.encode()), "unpack it first"),
        ("a.xz", lzma.compress(LOG.encode()), "unpack it first"),
    ],
    ids=lambda value: value if isinstance(value, str) and len(value) < 20 else "",
)
def test_a_file_is_named_for_what_it_is(tmp_path, name, content, said):
    path = saved(tmp_path, content, name)
    with pytest.raises(InputError, match=f"{name}: no table, but .*{said}"):
        ward.load(tmp_path, links=path)
    with pytest.raises(InputError, match=said):
        read(path)


def test_the_advice_on_a_gain_file_gives_a_table(tmp_path):
    table = "kind from to gain\n" + GAINS[: GAINS.index("noise")]
    listed = "from,to,path_loss\nemg,hub,60.5\neeg,hub,58\n"
    assert ward.energies(tmp_path, links=table) == ward.energies(tmp_path, links=listed)


def test_a_matrix_of_gains_between_numbered_nodes_is_a_table(tmp_path):
    tables = {"nodes": "id,kind\n0,sink\n1,sensor\n", "rates": "sensor,rate\n1,10\n"}
    links = "gain\t0\t1\n0\t0\t-60\n1\t-60\t0\n"
    assert list(ward.energies(tmp_path, links=links, **tables)) == [("1", "0")]


def test_a_serial_consoles_text_is_not_just_called_truncated(tmp_path):
    with pytest.raises(InputError, match="a table with a title over each column"):
        ward.load(tmp_path, links="[00:00:01.000,000] <inf> app: rx from emg rssi -60\n" * 3)
