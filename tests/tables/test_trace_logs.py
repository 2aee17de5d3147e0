"""Logs of packets, as loggers and spreadsheets write them."""

import gzip

import numpy as np
import polars as pl
import pytest

from band import InputError
from band.tables.formats.sheets import source_of
from band.tables.traces.bulk import chunks
from tests.tables import books
from tests.tables.traces import LOG, LOGGED, LOST, read, recognised, samples, saved

HEADER, *LINES = LOG.splitlines(keepends=True)
LONG = HEADER + "".join(f"{at},ecg,phone,{60 + at % 9}.5\n" for at in range(400))


@pytest.fixture
def small_chunks(monkeypatch):
    monkeypatch.setattr(chunks, "CHUNK_BYTES", 301)


def quoted(text):
    return "".join('"' + line.replace(",", '","') + '"\n' for line in text.splitlines())


@pytest.mark.parametrize(
    "content",
    [
        LOG,
        LOG.rstrip(),
        LOG.replace("\n", "\r\n"),
        LOG.replace("\n", "\r"),
        LOG.replace("\n", "\n\n,,,\n"),
        LOG.replace("\n", ",\n"),
        LOG.replace(",", " , "),
        LOG.replace(",", "\t"),
        LOG.replace(",", ";").replace(".", ","),
        LOG.replace(",\n", ",NA\n").replace(",", "   ").replace("\n", " \n  "),
        LOG.replace("61.5", "61.5 dB"),
        *(LOG.replace(",\n", f",{mark}\n") for mark in ("NaN", "NA", "Lost", "-999", "-", "inf")),
        quoted(LOG),
        "Walk, second run\n\n" + LOG + "# stopped\n",
        HEADER + "".join(LINES[:2]) + HEADER + "".join(LINES[2:]),
        HEADER + "".join(LINES[at] for at in (3, 0, 2, 1)),
        LOG.replace(HEADER, "Timestamp,Src,Dst,Path Loss (dB)\n"),
        LOG.replace("\n", ',5" off\n').replace('loss,5" off', "loss,remark"),
        LOG.replace("\n", ',"a, ""b""\nc"\n'),
        LOG.encode("utf-16"),
        LOG.encode("utf-8-sig"),
        gzip.compress(LOG.encode(), mtime=0),
    ],
)
def test_forms_of_a_log(tmp_path, content):
    assert samples(saved(tmp_path, content)) == LOGGED
    assert recognised(saved(tmp_path, content))


def test_types_of_the_arrays(tmp_path):
    trace, notes = read(saved(tmp_path, LOG))
    assert (trace.senders.dtype, trace.receivers.dtype) == (np.uint16, np.uint16)
    assert (trace.is_rssi, trace.in_seconds, notes) == (False, False, "")


def test_frames_and_workbooks(tmp_path):
    frame = pl.read_csv(LOG.encode())
    rows = [frame.columns, *(["" if c is None else c for c in row] for row in frame.rows())]
    books.write_xlsx(tmp_path / "walk.xlsx", rows, False)
    for source in (source_of("links", frame), f"{tmp_path}/walk.xlsx#Data"):
        assert samples(source) == LOGGED
        assert recognised(source)


def test_rssi_needs_its_level(tmp_path):
    path = saved(tmp_path, "t,from,to,rssi\n0,ecg,phone,-70\n1,ecg,phone,-999\n")
    assert [row[3] for row in samples(path, -8)] == [62, LOST]
    assert read(path, -8)[0].is_rssi
    with pytest.raises(InputError, match=r"walk\.csv: row 1: column 'rssi': .* --tx-dbm"):
        read(path)


@pytest.mark.parametrize("title", ["tx_dbm", "level", "Tx power"])
def test_each_row_may_have_its_level(tmp_path, title):
    text = f"t,from,to,{title},rssi\n0,ecg,phone,-20,-80\n1,ecg,phone,,-70\n2,ecg,phone,4,-61\n"
    path = saved(tmp_path, text)
    assert [row[3] for row in samples(path, 0)] == [60, 70, 65]
    assert "overrules --tx-dbm" in read(path, 0)[1]
    with pytest.raises(InputError, match=r"row 3: .* expected a level"):
        read(path)


def test_rows_from_a_node_to_itself_are_left_out(tmp_path):
    path = saved(tmp_path, LOG + "2,ecg,ecg,0\n")
    assert samples(path) == LOGGED
    assert "left out 1 row from a node to itself" in read(path)[1]


@pytest.mark.usefixtures("small_chunks")
@pytest.mark.parametrize(
    "content",
    [
        LONG.replace("\n", "\r\n"),
        LONG.replace("\n", ',"é\né"\n'),
        LONG.encode("utf-16"),
        (LONG + "# café\n").encode("cp1252"),
        LONG.replace(",", ";").replace(".", ","),
    ],
    ids=range(5),
)
def test_chunks_may_end_anywhere(tmp_path, content):
    expected = [(at, "ecg", "phone", 60.5 + at % 9) for at in range(400)]
    assert samples(saved(tmp_path, content)) == expected


@pytest.mark.usefixtures("small_chunks")
@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("400,ecg,phon,60\n", "unknown id 'phon'; did you mean 'phone'"),
        ("400,,phone,60\n", "column 'from': no id"),
        ("400,ecg,phone,6o.5\n", "column 'path_loss': .*'o.5'"),
        ("400,ecg,phone,high\n", "'high' is not a number"),
        ("400,ecg,phone,-60\n", "-60 dB is implausible; is its sign wrong"),
        ("400,ecg,phone,0\n", "0 dB is implausible"),
        ("400,ecg,phone,615\n", "615 dB is implausible"),
        ("soon,ecg,phone,60\n", "column 'time': 'soon' is not a number"),
        ("#DIV/0!,ecg,phone,60\n", "'#DIV/0!' is not a number"),
        ("NaN,ecg,phone,60\n", "'NaN' is no time"),
        (",ecg,phone,60\n", "the time is missing"),
        ("400,ecg,phone\n", "3 cells, but the header has 4"),
        ("400,ecg,phone,60,5\n", "5 cells, but the header has 4"),
        ("400,ecg,pho", "3 cells, .* is it truncated"),
        ("40", "1 cell, .* is it truncated"),
        ('400,ecg,"pho', "a quote is never closed"),
    ],
)
def test_a_bad_row_is_named(tmp_path, line, cause):
    path = saved(tmp_path, LONG + line)
    with pytest.raises(InputError, match=rf"walk\.csv: row 402: .*{cause}"):
        read(path)
    assert recognised(path)


@pytest.mark.parametrize(
    "content",
    [
        *(LOG + f"2,ecg,phone,{value}" for value in ("", "-", "6", "10")),
        "from,to,path_loss,time\n" + "ecg,phone,60,120\n" * 4 + "ecg,phone,60,12",
    ],
)
def test_a_value_that_was_cut_is_left_out(tmp_path, content):
    trace, notes = read(saved(tmp_path, content))
    assert len(trace.times) == 4
    assert "row 6: the file ends" in notes


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("", "the table is empty"),
        (HEADER, "no samples below the header"),
        (HEADER + "0,ecg,ecg,0\n", "no sample between two nodes"),
        ("from,to,path_loss\necg,phone,60\n", "no column 'time'"),
        ("time,from,to,lqi\n0,ecg,phone,60\n", "'lqi' is no path loss"),
        (gzip.compress(LOG.encode(), mtime=0)[:-9], "truncated or damaged"),
        ("Dear diary\n", "no trace; expected the columns"),
    ],
)
def test_files_without_a_trace(tmp_path, content, cause):
    with pytest.raises(InputError, match=cause):
        read(saved(tmp_path, content))
    assert not recognised(saved(tmp_path, content))


@pytest.mark.parametrize(
    "content",
    [
        "time,from,to,path_loss\n0,ecg,phone,60\n1,belt,phone,NA\n",
        "time,from,to,path_loss\n0,ecg,phone,60\n1,ecg,phone,60.0\n",
        "time,from,to,path_loss,level\n0,ecg,phone,60,0\n1,ecg,phone,61,-4\n",
        "time,from,to,rssi,tx_dbm\n0,ecg,phone,-60,0\n1,ecg,phone,-64,-4\n",
        "time,from,to,path_loss,posture\n0,ecg,phone,60,sit\n1,ecg,phone,70,run\n",
        "time,from,to,path_loss,pdr\n0,ecg,phone,60,1\n1,belt,phone,70,1\n",
    ],
)
def test_a_list_with_times_is_no_trace_unless_asked_for(tmp_path, content):
    path = saved(tmp_path, content)
    assert not recognised(path)
    assert len(samples(path)) == 2


def test_a_null_in_a_frame_is_no_link_rather_than_a_lost_packet():
    frame = pl.DataFrame({"time": 0, "from": ["ecg", "belt"], "to": "phone", "pl": [60, None]})
    assert not recognised(source_of("links", frame))
