"""Traces with a column for each link or sender, and logs that name no receiver."""

import pandas as pd
import pytest

import band
from band import InputError
from band.tables.formats.sheets import source_of
from band.tables.traces.bulk import chunks
from tests.tables import ward
from tests.tables.traces import LOGGED, LOST, losses, pasted, read, recognised, samples, saved

LINKS = [("ecg", "phone"), ("ecg", "belt"), ("belt", "phone")]
ROWS = [[60 + at % 4, 50 + at % 5, 40 + at % 2] for at in range(9)]
EXPECTED = [
    (time, *link, loss)
    for time, row in enumerate(ROWS)
    for link, loss in zip(LINKS, row, strict=True)
]
TO_SINK = [sample for sample in EXPECTED if sample[2] == "phone"]


def table(header, form="{1},{2},{3}", sign=1):
    rows = (form.format(time, *(sign * loss for loss in row)) for time, row in enumerate(ROWS))
    return "\n".join([header, *rows, ""]).lstrip()


def titles(form):
    return ",".join(form.format(*link) for link in LINKS)


@pytest.mark.parametrize(
    "form",
    [
        *("pl_{}_{}", "PL {} to {} (dB)", "{}_{}_pathloss", "pl.{}.{}", "link-{}-{}", "{}-{} [dB]"),
        *("pl_from_{}_to_{}", "pl_rx_{1}_tx_{0}", "{1}_rx_{0}_tx", "{1}<-{0}", "{1} from {0}"),
    ],
)
def test_as_many_links_as_nodes_are_no_matrices(tmp_path, form):
    path = saved(tmp_path, table(titles(form)))
    assert samples(path) == EXPECTED
    assert recognised(path)


def test_ids_may_hold_the_separator(tmp_path):
    ids = ("left_wrist", "wrist", "RightHip")
    text = "pl_left_wrist_RightHip,pl_wrist_right_hip\n60,50\n61,51\n"
    found = samples(saved(tmp_path, text), ids=ids)
    assert found[:2] == [(0, "left_wrist", "RightHip", 60), (0, "wrist", "RightHip", 50)]


def test_the_prefix_says_what_is_measured(tmp_path):
    assert samples(saved(tmp_path, table(titles("gain_{}_{}"), sign=-1))) == EXPECTED
    assert samples(saved(tmp_path, table(titles("rssi_{}_{}"), sign=-1)), 0) == EXPECTED
    with pytest.raises(InputError, match=r"'lqi'.* no path loss"):
        read(saved(tmp_path, table(titles("lqi_{}_{}"))))


@pytest.mark.parametrize(
    ("header", "form"),
    [
        (titles("pl_{}_{}") + ",time", "{1},{2},{3},{0}"),
        ("subject,time," + titles("{}>{}") + ",note", "P1,{0},{1},{2},{3},walks"),
        (titles("pl_{}_{}") + "," + titles("lqi_{}_{}"), "{1},{2},{3},200,201,{0}"),
        ("time," + titles("{}>{}") + "\ns,dB,dB,dB", "{0},{1},{2},{3}"),
        ("time," + titles("{}>{}") + ",by\ns,dB,dB,dB,initials", "{0},{1},{2},{3},AB"),
        ("time," + titles("{}>{}") + "\n[s],,,", "{0},{1},{2},{3}"),
    ],
)
def test_other_columns_and_a_row_of_units(tmp_path, header, form):
    assert samples(saved(tmp_path, table(header, form) + header + "\n")) == EXPECTED


@pytest.mark.parametrize(
    "content",
    [
        "time,from,to,path_loss\nms,,,dB\n0,ecg,phone,60\n500,ecg,phone,61\n",
        "time,from,to,path_loss\n[ms],[-],[-],[dB]\n0,ecg,phone,60\n500,ecg,phone,61\n",
        "time,from,to,path_loss\nms,,,\n0,ecg,phone,60\n500,ecg,phone,61\n",
        "from,to,time,path_loss\nid,id,milliseconds,dB\necg,phone,0,60\necg,phone,500,61\n",
        "time,ecg>phone\nms,dB\n0,60\n500,61\n",
        "time,from,ecg,phone\nms,,dB,dB\n0,ecg,,60\n500,ecg,,61\n",
    ],
)
def test_a_row_of_units_gives_the_times_theirs(tmp_path, content):
    assert samples(saved(tmp_path, content)) == [(0, "ecg", "phone", 60), (0.5, "ecg", "phone", 61)]
    assert recognised(saved(tmp_path, content))


def test_dashes_under_the_header_are_units_unless_they_mark_losses_too(tmp_path):
    text = table(titles("{}>{}") + "\n-,-,-")
    assert samples(saved(tmp_path, text)) == EXPECTED
    assert len(samples(saved(tmp_path, text + "60,-,40\n"))) == len(EXPECTED) + 6


def test_a_column_of_levels_holds_for_its_row(tmp_path):
    text = "tx_dbm,ecg>phone,belt>phone\n0,-60,-50\n-8,-68,-58\n"
    assert [sample[3] for sample in samples(saved(tmp_path, text))] == [60, 50, 60, 50]


@pytest.mark.parametrize(
    ("header", "cause"),
    [
        ("A,B,C", "'A' names no node and no link"),
        ("pl_chest_hip,pl_chest_waist,pl_waist_hip", "'pl_chest_hip' names no node"),
        ("pl_ekg_phone,pl_ecg_belt,pl_belt_phone", "'pl_ekg_phone' names no two ids"),
        ("ch1,pl_ecg_belt,pl_belt_phone", "'ch1' names no two ids"),
        ("pl_ecg_phone,pl_ecg_belt,ch3", "'ch3' names no two ids"),
        ("pl_ecg_phone,pl_ecg_belt,crc_belt_phone", "hold different things"),
        ("ecg,belt,phone", "nothing names the other"),
        ("", "no diagonal stands out"),
        ("V1,V2,V3", "no diagonal stands out"),
    ],
)
def test_columns_that_are_not_understood_are_never_taken_for_matrices(tmp_path, header, cause):
    path = saved(tmp_path, table(header))
    assert recognised(path)
    with pytest.raises(InputError, match=f"{cause}.*--column"):
        read(path)
    named = [f"{tail}>{head}=#{at}" for at, (tail, head) in enumerate(LINKS, 1)]
    assert samples(path, column=named) == EXPECTED


def test_columns_of_one_kind_can_be_ignored_at_once(tmp_path):
    text = table(titles("pl_{}_{}") + "," + titles("crc_{}_{}"), "{1},{2},{3},1,1,1")
    with pytest.raises(InputError) as error:
        read(saved(tmp_path, text))
    assert samples(saved(tmp_path, text), column=pasted(error)) == EXPECTED


def test_an_ignored_column_is_no_part_of_a_matrix(tmp_path):
    text = "0,50,61,9\n52,0,45,9\n63,46,0,9\n"
    plain = samples(saved(tmp_path, text.replace(",9", "") * 2))
    assert samples(saved(tmp_path, text * 2), column="ignore=#4") == plain


@pytest.mark.parametrize(
    "content",
    [
        table("time,source,pl", "{0},ecg,{1}\n{0},belt,{3}"),
        table("time,Address,pl", "{0},ecg,{1}\n{0},belt,{3}"),
        table("time,node,pl", "{0},ecg,{1}\n{0},belt,{3}"),
        table("time,src_addr,gateway,pl", "{0},ecg,phone,{1}\n{0},belt,phone,{3}"),
        table("time,ecg,belt", "{0},{1},{3}"),
        table("time,ecg,belt,remark", "{0},{1},{3},walks"),
        table("ecg,belt", "{1},{3}"),
        table("time,pl_ecg,pl_belt", "{0},{1},{3}"),
    ],
)
def test_the_only_sink_heard_what_names_no_receiver(tmp_path, content):
    path = saved(tmp_path, content)
    assert samples(path) == TO_SINK
    assert recognised(path)
    if "gateway" not in content:
        with pytest.raises(InputError, match="--column"):
            read(path, ids=("ecg", "belt", "phone", "hub"), sinks=("phone", "hub"))


@pytest.mark.parametrize(
    ("title", "cells"), [("peer", ("0", "2")), ("dst_mac", ("aa:01", "aa:02"))]
)
def test_a_column_that_may_name_receivers_is_not_passed_over(tmp_path, title, cells):
    text = f"time,src,{title},pl\n0,1,{cells[0]},60\n1,1,{cells[1]},50\n"
    with pytest.raises(InputError, match=f"--column to={title}"):
        read(saved(tmp_path, text), ids=("0", "1", "2"), sinks=("0",))


def test_a_replay_takes_the_sink_and_the_names_too(tmp_path):
    rows = "".join(f"{at},emg,{60 + at}\n{at},eeg,60\n" for at in range(4))
    instance = ward.load(tmp_path, links="t,from,pl\n" + rows, min_delivery=1)
    trace = saved(tmp_path, "t,who,pl\n" + rows.replace("63", ""))
    played = band.replay(instance, band.solve(instance), trace, column={"from": "who"})
    assert {row.sensor: row.delivered for row in played} == {"emg": 0.75, "eeg": 1}


@pytest.mark.parametrize(
    ("links", "cause"),
    [
        ("time,from,to,rsi\n0,emg,hub,-60\n", "no column 'path_loss'"),
        ("Zeit,from,to,pl\n0,emg,hub,60\n1,emg,hub,61\n", "no column 'time'"),
        ("time,emg>hub,eeg>hubb\n0,60,61\n1,62,63\n", "'eeg>hubb' names no two ids"),
        ('time,from,to,pl\n0,emg,hub,"60\n', "quote is never closed"),
        ("", "the table is empty"),
    ],
)
def test_with_windows_a_broken_trace_gets_its_own_error(tmp_path, links, cause):
    with pytest.raises(InputError, match=cause):
        ward.load(tmp_path, links=links, windows=2)


def test_a_log_whose_time_is_not_known_is_asked_for_it(tmp_path):
    links = "Zeit,from,to,pl\n" + "".join(f"{at},emg,hub,{60 + at}\n" for at in range(8))
    with pytest.raises(InputError, match="--column time=TITLE"):
        ward.load(tmp_path, links=links)
    assert ward.load(tmp_path, links=links, column="time=Zeit").deliveries is not None


@pytest.mark.parametrize("above", ["rx,belt,belt", ",belt,belt", "Receiver: belt"])
def test_a_receiver_above_the_header_is_not_passed_over(tmp_path, above):
    path = saved(tmp_path, table(f"{above}\ntime,ecg,imu", "{0},{1},{2}"))
    with pytest.raises(InputError, match="--column"):
        read(path, ids=("ecg", "imu", "belt", "phone"))


def test_rows_of_empty_cells_at_the_end_may_be_a_spreadsheets(tmp_path):
    text = "pl_ecg_phone,pl_belt_phone\n60,50\n61,51\n"
    with pytest.raises(InputError, match="row 4: the table ends in rows of empty cells"):
        read(saved(tmp_path, text + ",\n,\n"))
    assert losses(tmp_path, text + "NA,NA\n", None) == [60, 50, 61, 51, LOST, LOST]
    assert losses(tmp_path, text + ",\n62,52\n,\n", None).count(LOST) == 4


@pytest.mark.parametrize("link", ["{}>{}", "{} -> {}", "{}_{}"])
def test_a_column_that_names_the_link_of_each_row(tmp_path, link):
    rows = [f"{time},{link.format(tail, head)},{loss}\n" for time, tail, head, loss in LOGGED]
    text = "time,link,path_loss\n" + "".join(rows)
    assert recognised(saved(tmp_path, text))
    assert samples(saved(tmp_path, text)) == LOGGED
    with pytest.raises(InputError, match="row 6: 'ecg>fone' names no two ids"):
        read(saved(tmp_path, text + "2,ecg>fone,60\n"))


def test_a_slip_in_the_first_of_several_matrices_is_named(tmp_path):
    rows = [f"{at},{node},60,50\n" for at in range(3) for node in ("emg", "eeg")]
    links = "time,node,hub,belt\n" + "".join(rows).replace("emg", "egm", 1)
    with pytest.raises(InputError, match="row 2: unknown id 'egm'"):
        ward.load(tmp_path, links=links)


def test_links_that_take_turns_are_not_half_lost(tmp_path):
    rows = "".join(f"{at},60,\n{at}.5,,50\n" for at in range(10))
    with pytest.raises(InputError, match="seem to take turns"):
        read(saved(tmp_path, "t,ecg>phone,belt>phone\n" + rows))
    marked = rows.replace(",\n", ",NA\n").replace(",,", ",NA,")
    assert losses(tmp_path, "t,ecg>phone,belt>phone\n" + marked, None).count(LOST) == 20


def test_the_fields_of_tshark(tmp_path):
    text = "frame.number,frame.time_relative,wpan.src16,wpan.dst16,wpan-tap.rss,wpan.fcs_ok\n"
    text += "1,0.0,ecg,phone,-60,1\n4,0.1,ecg,phone,-61,0\n5,0.2,ecg,phone,-62,1\n"
    assert losses(tmp_path, text) == [60, LOST, 62]


def test_a_pivot_by_time_and_link():
    rows = [(at, link, 60 + at) for at in range(3) for link in ("belt>phone", "ecg>phone")]
    frame = pd.DataFrame(rows, columns=["time [s]", "link", "loss"])
    pivot = frame.pivot(index="time [s]", columns="link", values="loss")
    assert read(source_of("links", pivot))[0].losses.tolist() == [60, 60, 61, 61, 62, 62]


def test_empty_rows_at_the_end_are_followed_over_many_blocks(tmp_path, monkeypatch):
    monkeypatch.setattr(chunks, "CHUNK_BYTES", 301)
    text = "pl_ecg_phone,pl_belt_phone\n" + "60,50\n" * 200 + ",\n" * 500
    with pytest.raises(InputError, match="row 202: the table ends in rows of empty cells"):
        read(saved(tmp_path, text))
    assert losses(tmp_path, text + "61,51\n", None).count(LOST) == 1000
