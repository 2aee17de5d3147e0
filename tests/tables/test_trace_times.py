"""The ways in which a log tells the time."""

from datetime import datetime, timedelta

import polars as pl
import pytest

from band import InputError
from band.tables.formats.sheets import source_of
from tests.tables import books
from tests.tables.traces import read, saved


def log(folder, times, title="time"):
    rows = "".join(f"{time};ecg;phone;{60 + at}\n" for at, time in enumerate(times))
    return saved(folder, f"{title};from;to;path_loss\n{rows}")


@pytest.mark.parametrize(
    ("title", "times"),
    [
        ("time [s]", ["1.5", "0"]),
        ("time_ms", ["1500", "0"]),
        ("Time (µs)", ["1.5e6", "0"]),
        ("millis", ["1500", "0"]),
        ("t", ["1500 ms", "0 s"]),
        ("time", ["15:00:01,25", "14:59:59,75"]),
        ("time", ["1:00:00.5 PM", "12:59:59 PM"]),
        ("time", ["30:01.5", "30:00.0"]),
        ("time", ["00:00:01", "23:59:59.5"]),
        ("timestamp", ["2025-03-02 00:00:01", "2025-03-01 23:59:59.500"]),
        ("timestamp", ["2025-03-30T03:00:01+02:00", "2025-03-30T00:59:59.5Z"]),
        ("datetime", ["02.03.2025 00:00:01", "01.03.2025 23:59:59,5"]),
        ("datetime", ["3/14/2025 12:00:01 AM", "3/13/2025 11:59:59.5 PM"]),
        ("date;time", ["2 Mar 2025;00:00:01", "1 Mar 2025;23:59:59.5"]),
    ],
)
def test_times_become_seconds_in_order(tmp_path, title, times):
    trace, _ = read(log(tmp_path, times, title))
    assert trace.times.tolist() == pytest.approx([0, 1.5])
    assert trace.losses.tolist() == [61, 60]
    assert trace.in_seconds


def test_bare_numbers_have_no_unit(tmp_path):
    trace, _ = read(log(tmp_path, [7, 9], "sample"))
    assert (trace.times.tolist(), trace.in_seconds) == ([7, 9], False)


def test_the_order_of_day_and_month_is_noted_where_it_matters(tmp_path):
    trace, notes = read(log(tmp_path, ["03/01/2025 23:59", "03/02/2025 00:01"]))
    assert trace.times.tolist() == [0, 120]
    assert "with the month first" in notes
    assert read(log(tmp_path, ["03/01/2025 10:00", "03/01/2025 11:00"]))[1] == ""


def test_a_clock_runs_on_past_midnight(tmp_path):
    trace, notes = read(log(tmp_path, ["08:00:00", "16:00:00", "23:00:00", "07:00:00"]))
    assert (trace.times / 3600).tolist() == [0, 8, 15, 23]
    assert "pass midnight" in notes


@pytest.mark.parametrize(
    "time", ["2025-02-30 10:00:00", "2025-03-01 10:61:00", "2025-03-01 25:00:00", "10:00:02", "12"]
)
def test_a_bad_time_is_named(tmp_path, time):
    with pytest.raises(InputError, match=f"row 4: column 'time': '{time}' is no time like"):
        read(log(tmp_path, ["2025-03-01 10:00:00", "2025-03-01 10:00:01", time]))


def test_a_mark_that_may_group_thousands_must_be_settled(tmp_path):
    path = log(tmp_path, ["1,250", "1,500"])
    with pytest.raises(InputError, match=r"row 2: .* is ambiguous"):
        read(path)
    assert read(path, decimal="comma")[0].times.tolist() == [1.25, 1.5]
    assert read(path, decimal="point")[0].times.tolist() == [1250, 1500]


def test_a_spreadsheets_serial_date_is_pointed_out(tmp_path):
    assert "call the column 'time [d]'" in read(log(tmp_path, [45730.25, 45730.5]))[1]


def test_dates_in_a_workbook_and_a_frame(tmp_path):
    moments = [datetime(2025, 3, 1, 23, 59, 59, 500_000), datetime(2025, 3, 2, 0, 0, 1)]
    frame = pl.DataFrame({"time": moments, "from": "ecg", "to": "phone", "path_loss": [60, 61]})
    frame.write_excel(tmp_path / "walk.xlsx")
    for source in (source_of("links", frame), tmp_path / "walk.xlsx"):
        trace, _ = read(source)
        assert (trace.times.tolist(), trace.in_seconds) == (pytest.approx([0, 1.5]), True)


OVER_A_DAY = [0, 0.25, 43_200, 86_400, 93_784.5, 200_000]


def log_at(times):
    return [["time", "from", "to", "path_loss"], *([one, "ecg", "phone", 60] for one in times)]


@pytest.mark.parametrize("kind", ["xlsx", "xls", "ods"])
@pytest.mark.parametrize("code", ["[h]:mm:ss.00", "h:mm:ss"])
def test_a_stopwatch_in_a_workbook_runs_past_24_hours(tmp_path, kind, code):
    rows = log_at(books.Timed(seconds / 86_400, code) for seconds in OVER_A_DAY)
    trace, notes = read(books.write(tmp_path / f"walk.{kind}", rows))
    assert (trace.times.tolist(), trace.in_seconds, notes) == (OVER_A_DAY, True, "")


@pytest.mark.parametrize("kind", ["xlsx", "xls"])
def test_dates_in_a_workbook(tmp_path, kind):
    rows = log_at(books.Timed(45_717 + one / 86_400, "dd/mm/yyyy hh:mm") for one in OVER_A_DAY)
    assert read(books.write(tmp_path / f"walk.{kind}", rows))[0].times.tolist() == OVER_A_DAY


def test_durations_in_a_frame_and_as_python_prints_them(tmp_path):
    header, *rows = log_at(timedelta(seconds=seconds) for seconds in OVER_A_DAY)
    frame = source_of("links", pl.DataFrame(rows, header, orient="row"))
    text = "".join(";".join(map(str, row)) + "\n" for row in (header, *rows))
    for source in (frame, saved(tmp_path, text)):
        assert read(source)[0].times.tolist() == OVER_A_DAY


def test_the_dates_of_tshark(tmp_path):
    times = ["Mar  9, 2025 23:59:59.500000000 CET", "Mar 10, 2025 00:00:01.000000000 CET"]
    text = "frame.time,from,to,pl\n" + "".join(f'"{one}",ecg,phone,60\n' for one in times)
    assert read(saved(tmp_path, text))[0].times.tolist() == [0, 1.5]
