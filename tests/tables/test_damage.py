"""Stray quotes and zero bytes, in a table that is read whole and in one that is streamed."""

import pytest

from band import InputError
from band.tables.traces.bulk import chunks
from tests.tables import ward
from tests.tables.traces import read, samples, saved

HEADER = "time,from,to,path_loss,remark\n"


def log(remarks, count=900, end="\n"):
    rows = (f"{at},ecg,phone,{60 + at % 7},{remarks.get(at + 2, 'ok')}\n" for at in range(count))
    return (HEADER + "".join(rows)).replace("\n", end)


@pytest.mark.parametrize("end", ["\n", "\r\n"])
@pytest.mark.parametrize(("first", "last"), [(5, 6), (5, 90), (600, 601), (600, 800)])
@pytest.mark.parametrize("quotes", [('"', '"'), ('"loose', 'tight"'), ('"loose', '2" off')])
def test_two_stray_quotes_swallow_no_rows(tmp_path, first, last, quotes, end):
    path = saved(tmp_path, log(dict(zip((first, last), quotes, strict=True)), end=end))
    with pytest.raises(InputError, match=f"row {first}: a quote .* the {last - first} rows? below"):
        read(path)


def test_stray_quotes_in_a_table_of_rates(tmp_path):
    with pytest.raises(InputError, match=r"rates\.csv: row 2: a quote opens here"):
        ward.load(tmp_path, rates='sensor,rate,note\nemg,4000,"\neeg,1600,"\n')


def test_a_remark_of_several_lines_swallows_nothing(tmp_path):
    remark = '"sat, stood,\nwalked, ran\nand fell"'
    assert len(samples(saved(tmp_path, log({5: remark, 700: remark})))) == 900


@pytest.mark.parametrize("zeros", [1, 512])
@pytest.mark.parametrize("row", [1, 2, 31, 700])
def test_the_row_of_a_zero_byte_is_named(tmp_path, monkeypatch, row, zeros):
    monkeypatch.setattr(chunks, "CHUNK_BYTES", 4001)
    lines = log({}).splitlines(keepends=True)
    lines[row - 1] = "\0" * zeros + lines[row - 1]
    path = saved(tmp_path, "".join(lines))
    with pytest.raises(InputError, match=f"row {row}: a NUL"):
        read(path)
    with pytest.raises(InputError, match=f"row {row}: a NUL"):
        ward.load(tmp_path, rates=path)


def test_a_binary_file_is_not_taken_for_a_damaged_log(tmp_path):
    with pytest.raises(InputError, match="not a text table"):
        read(saved(tmp_path, bytes(range(256))))


def test_a_run_of_digits_is_no_number(tmp_path):
    with pytest.raises(InputError, match=r"row 2: .* is not a number"):
        ward.load(tmp_path, rates=f"sensor,rate\nemg,{'9' * 100_000}x\n")
