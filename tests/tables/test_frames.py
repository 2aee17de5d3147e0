"""Data frames give the instance that their files give."""

import io
import subprocess
import sys

import numpy as np
import pandas as pd
import polars as pl
import pytest

import band
from tests.tables import ward

READERS = {
    "polars": pl.read_csv,
    "lazy": lambda file: pl.read_csv(file).lazy(),
    "pandas": pd.read_csv,
    "nullable": lambda file: pd.read_csv(file).convert_dtypes(),
    "categories": lambda file: pd.read_csv(file, dtype="category"),
    "indexed": lambda file: pd.read_csv(file, index_col=0),
    "index kept as a column": lambda file: (f := pd.read_csv(file)).set_index(
        f.columns[0], drop=False
    ),
    "two levels": lambda file: pd.read_csv(file, index_col=[0, 1]),
    "filtered": lambda file: (f := pd.read_csv(file)).set_axis(f.index * 7 + 3),
}


def table(name):
    return pd.read_csv(io.StringIO(ward.TABLES[name]))


@pytest.mark.parametrize("reader", READERS)
def test_frames(tmp_path, reader):
    frames = {name: READERS[reader](io.StringIO(text)) for name, text in ward.TABLES.items()}
    assert ward.document(tmp_path, **frames) == ward.document(tmp_path)


def test_an_index_without_a_name_holds_the_ids(tmp_path):
    nodes = table("nodes").set_index("id").rename_axis(None)
    rates = pd.DataFrame({"nominal": ward.RATES})
    assert ward.document(tmp_path, nodes=nodes, rates=rates) == ward.document(tmp_path)


def test_numeric_ids_and_small_floats():
    big = 2**60 + 1
    nodes = pl.DataFrame({"id": [big, 7], "kind": ["sensor", "sink"], "capacity": [None, None]})
    rates = pd.DataFrame({"sensor": [big], "sink": [7.0], 1: np.float32([0.1])})
    links = pl.DataFrame({"from": [big], "to": [7], "energy": pl.Series([0.3], dtype=pl.Float32)})
    made = band.import_tables(nodes, rates, links, max_relays=np.int64(0))
    assert (made.name, made.pair_ids, made.scenarios) == ("tables", [(str(big), "7")], ("1",))
    assert (made.rates.item(), made.energies.item()) == (0.1, 0.3)


@pytest.mark.parametrize("gap", [None, np.nan, np.inf])
def test_a_gap_is_no_link(tmp_path, gap):
    links = pd.concat([table("links"), pd.DataFrame({"from": ["eeg"], "to": "hub", "energy": gap})])
    assert ward.energies(tmp_path, links=links) == ward.ENERGIES


@pytest.mark.parametrize(("rows", "columns"), [("from", "to"), ("to", "from")])
def test_a_pivot_knows_which_side_sends(tmp_path, rows, columns):
    links = pd.DataFrame(
        [(tail, head, 60) for tail in ("emg", "eeg", "belt") for head in ("emg", "belt", "hub")],
        columns=["from", "to", "path_loss"],
    )
    links.loc[(links["from"] == "emg") & (links["to"] == "belt"), "path_loss"] = 76
    pivot = links.pivot(index=rows, columns=columns, values="path_loss")
    assert ward.energies(tmp_path, links=pivot) == ward.energies(tmp_path, links=links)


@pytest.mark.parametrize("frame", [pd.DataFrame, pl.DataFrame])
def test_a_bare_matrix(tmp_path, frame):
    losses = np.full((4, 4), 90.0)
    losses[1, 0], losses[3, 0] = 50, 76
    assert ward.energies(tmp_path, links=frame(losses)) == pytest.approx(
        {("emg", "hub"): 6.0 / 1.024, ("eeg", "hub"): 6.1 / 1.024}
    )


def test_scenarios_from_a_frame_with_two_header_rows(tmp_path):
    columns = pd.MultiIndex.from_product([["rate (kbps)"], ["sit", "run"]])
    rates = pd.DataFrame([[1, 2]], pd.Index(["emg"], name="sensor"), columns)
    made = band.read_scenarios(rates, ward.load(tmp_path))
    assert (made.scenarios, made.rates.tolist()) == (("sit", "run"), [[1000, 2000]])


@pytest.mark.parametrize(
    ("rates", "message"),
    [
        (pd.DataFrame({"sensor": ["emg", None], "rate": 1}), "frame: row 1: the sensor is missing"),
        (pl.DataFrame({"sensor": ["emg"], "rate": [np.nan]}), "row 0: .* the number is missing"),
        (pd.DataFrame({"sensor": ["emg"], "rate": [True]}), "'True' is not a number"),
        (pl.DataFrame({"sensor": ["emg"], "rate": [[1]]}), r"'\[1\]' is not a number"),
        (pl.DataFrame({"sensr": ["emg"]}), "the rates frame: header: no column 'sensor'"),
        (pd.DataFrame(), "the table is empty"),
        (pl.LazyFrame({"a": [1]}).select("b"), "cannot collect it"),
        *((other, "rates must be the path") for other in (None, 0, {}, [[1]], np.eye(2))),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_is_no_table(tmp_path, rates, message):
    with pytest.raises(band.InputError, match=message):
        ward.load(tmp_path, rates=rates)


def test_files_need_neither_library():
    program = "import sys, band; band.import_tables; print({'pandas', 'polars'} & {*sys.modules})"
    assert subprocess.check_output([sys.executable, "-c", program], text=True) == "set()\n"
