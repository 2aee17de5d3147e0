"""Each number that a packet counter skips is a lost packet."""

import numpy as np
import pytest

from band import InputError
from tests.tables.traces import LOST, log_with, losses, pasted, read, recognised, samples, saved

LINKS = ("ecg,phone", "ecg,belt", "belt,phone")


def log(rows, title="seq"):
    """`rows` are the time, the link and the number."""
    return f"time [s],from,to,{title},rssi\n" + "".join(f"{a},{b},{c},-60\n" for a, b, c in rows)


def lost_at(folder, text, **options):
    found = samples(saved(folder, text), 0, **options)
    return [(time, f"{tail},{head}") for time, tail, head, loss in found if loss == LOST]


@pytest.mark.parametrize(
    "title", ["seq", "SeqNo", "wpan.seq_no", "pkctr", "packet_id", "Counter", "frame", "count"]
)
def test_a_gap_is_lost_at_the_time_when_it_was_sent(tmp_path, title):
    rows = [(at, link, at + 5) for at in range(12) for link in LINKS]
    heard = [row for row in rows if row[1] != LINKS[1] or row[0] not in (3, 7, 8)]
    assert lost_at(tmp_path, log(heard, title)) == [(at, LINKS[1]) for at in (3, 7, 8)]
    assert recognised(saved(tmp_path, log(heard, title)))


SCOPES = {
    "link": lambda turn, link: turn + 100 * link,
    "link, in step": lambda turn, link: turn,
    "sender": lambda turn, link: turn if link == 2 else 2 * turn + link,
    "network": lambda turn, link: 3 * turn + link,
}


@pytest.mark.parametrize("modulus", [256, 65_536])
@pytest.mark.parametrize("scope", SCOPES)
@pytest.mark.parametrize("order", ["time", "link", "reversed", "shuffled"])
def test_random_losses_are_found_under_any_counter(tmp_path, modulus, scope, order):
    random = np.random.default_rng(3)
    is_lost = random.random((400, 3)) < [0.02, 0.3, 0.1]
    is_lost[[0, -1]] = False
    rows = [
        (turn + link / 4, LINKS[link], SCOPES[scope](turn, link) % modulus)
        for turn, link in np.argwhere(~is_lost).tolist()
    ]
    if order == "link":
        rows.sort(key=lambda row: row[1])
    elif order != "time":
        rows = (
            rows[::-1]
            if order == "reversed"
            else [*map(rows.__getitem__, random.permutation(len(rows)))]
        )
    found = [(round(time, 6), link) for time, link in lost_at(tmp_path, log(rows))]
    assert found == [(turn + link / 4, LINKS[link]) for turn, link in np.argwhere(is_lost).tolist()]


@pytest.mark.parametrize(
    ("numbers", "lost", "heard"),
    [
        ([1, 2, 3, 4, 5], 0, 5),
        ([253, 254, 1, 2], 2, 4),
        (["0xFE", "0xff", "0x01"], 1, 3),
        ([998, 999, '"1,000"', "1'002", "1 003"], 1, 5),
        ([50, 51, 52, 0, 1, 3], 1, 6),
        ([1, 2, 4, 3, 5, 7], 1, 6),
        ([1, 2, 193, 4, 6], 1, 5),
        ([1, 2, "", 4, 6], 1, 5),
        ([1, 1, 1, 2, 4, 4], 1, 3),
        ([7, 7, 7], 0, 3),
    ],
    ids=[
        "whole",
        "wrap",
        "hex",
        "grouped",
        "reboot",
        "swap",
        "garbled",
        "empty",
        "repeats",
        "constant",
    ],
)
def test_what_counters_do(tmp_path, numbers, lost, heard):
    found = losses(tmp_path, log_with("seq", numbers))
    assert (found.count(LOST), found.count(60)) == (lost, heard)


@pytest.mark.parametrize(("start", "length"), [(300, 256), (100, 600), (200, 100)])
def test_the_time_shows_an_outage_that_hides_a_wrap(tmp_path, start, length):
    heard = [at for at in range(start + length + 150) if not start <= at < start + length]
    text = log((at, LINKS[0], at % 256) for at in heard)
    assert [time for time, _ in lost_at(tmp_path, text)] == pytest.approx(
        range(start, start + length)
    )


def test_a_counter_may_stand_for_the_time(tmp_path):
    text = "pkctr,from,to,rssi\n" + "".join(f"{at},ecg,phone,-60\n" for at in (254, 255, 1, 2))
    trace, _ = read(saved(tmp_path, text), 0)
    assert trace.times.tolist() == [254, 255, 256, 257, 258]
    assert trace.losses.tolist() == [60, 60, LOST, 60, 60]


@pytest.mark.parametrize("title", ["No.", "Frame", "seq", "zeile"])
def test_the_loggers_own_numbering_loses_nothing(tmp_path, title):
    links = np.random.default_rng(1).choice(LINKS, 90)
    rows = [(at, link, at) for at, link in enumerate(links)]
    assert not lost_at(tmp_path, log(rows, title))
    if title != "seq":
        assert not lost_at(tmp_path, log([row for row in rows if row[0] % 7], title))


def test_links_that_were_measured_one_after_another(tmp_path):
    rows = [(at, LINKS[at // 30], at) for at in range(90) if at not in (5, 40)]
    assert lost_at(tmp_path, log(rows)) == [(5, LINKS[0]), (40, LINKS[1])]


def test_a_row_of_links_that_is_missing(tmp_path):
    text = "seq,ecg>phone,belt>phone\n1,-60,-50\n2,-61,\n4,-62,-51\n"
    assert [time for time, _ in lost_at(tmp_path, text)] == [2, 3, 3]


IRREGULAR = np.random.default_rng(2).choice(LINKS, 90)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (log((at, IRREGULAR[at], at) for at in range(90) if at % 7), "several links share it"),
        (log_with("seq", range(0, 400, 20)), "steps by 20"),
        (log((at, LINKS[0], at) for at in (1, 2, 3, 4_000_000)), "does it jump"),
        (log_with("seq", np.random.default_rng(1).permutation(40)[::-1].tolist()), "count up"),
        (log_with("seq", [1, 2, "b7"]), "'b7' is no packet's number"),
        (log_with("zähler", [1, 2, 3, 5, 6, 7]), "counts up on each link, with gaps"),
    ],
    ids=range(6),
)
def test_an_unclear_counter_is_refused(tmp_path, text, cause):
    with pytest.raises(InputError, match=cause) as error:
        losses(tmp_path, text)
    assert LOST not in losses(tmp_path, text, column=pasted(error)[-1])


def test_a_name_makes_a_counter(tmp_path):
    text = log_with("zähler", range(0, 40, 2))
    assert losses(tmp_path, text, column="seq=zähler").count(LOST) == 19


def test_a_link_that_falls_silent_is_noted(tmp_path):
    rows = [(at, link, at) for at in range(41) for link in LINKS]
    assert not read(saved(tmp_path, log(rows)), 0)[1]
    heard = [(at, link, at + 100 * LINKS.index(link)) for at, link, _ in rows]
    heard = [row for row in heard if row[1] != LINKS[1] or row[0] <= 20]
    assert "'ecg' to 'belt' is silent for 45%" in read(saved(tmp_path, log(heard)), 0)[1]
    rebooted = [(at, LINKS[0], at % 60) for at in range(101) if not 40 < at < 60]
    assert "is silent for 18%" in read(saved(tmp_path, log(rebooted)), 0)[1]


@pytest.mark.parametrize(
    ("title", "column"), [("sample", None), ("frame", None), ("packet", None), ("n", "time=n")]
)
def test_a_number_that_stands_for_the_time_shows_its_gaps(tmp_path, title, column):
    rows = [f"{at},ecg,phone,-60\n" for at in (0, 1, 2, 3, 4, 5, 9)]
    rows += [f"{at},belt,phone,-60\n" for at in (0, 2, 4)]
    text = f"{title},from,to,rssi\n" + "".join(rows)
    assert lost_at(tmp_path, text, column=column) == [(at, LINKS[0]) for at in (6, 7, 8)]


def test_an_outage_while_the_wearer_moves(tmp_path):
    rows = [(at, LINKS[0], f"{at},{'sit' if at < 5 else 'lie'}") for at in (0, 1, 2, 9, 10)]
    assert len(lost_at(tmp_path, log(rows, "seq,posture"))) == 6


@pytest.mark.parametrize("pause", [260, 5_000, 86_400])
def test_a_pause_of_the_sender_is_no_outage(tmp_path, pause):
    text = log((at + (pause if at > 300 else 0), LINKS[0], at % 256) for at in range(600))
    assert not lost_at(tmp_path, text)


CLOCKS = {
    "whole seconds": lambda at, _: at // 10,
    "a connection's events": lambda at, _: round(np.ceil(at / 0.45) * 0.045, 3),
    "jitter": lambda at, random: round(at / 10 + random.uniform(0, 0.09), 3),
}


@pytest.mark.parametrize("clock", CLOCKS)
@pytest.mark.parametrize("length", [200, 257, 600])
def test_coarse_or_uneven_times_still_show_an_outage(tmp_path, clock, length):
    random = np.random.default_rng(1)
    heard = [at for at in range(1000) if not 100 <= at < 100 + length]
    text = log((CLOCKS[clock](at, random), LINKS[0], at % 256) for at in heard)
    assert len(lost_at(tmp_path, text)) == length


@pytest.mark.parametrize("modulus", [10, 32, 200, 250])
def test_a_counter_may_wrap_at_any_number(tmp_path, modulus):
    is_lost = np.random.default_rng(modulus).random(2000) < 0.1
    is_lost[[0, -1]], is_lost[990:1015] = False, True
    text = log((at, LINKS[0], at % modulus) for at in np.flatnonzero(~is_lost))
    assert [round(time) for time, _ in lost_at(tmp_path, text)] == np.flatnonzero(is_lost).tolist()


@pytest.mark.parametrize("order", ["newest first", "by strength"])
def test_the_counter_orders_the_rows_of_one_time(tmp_path, order):
    random = np.random.default_rng(1)
    rows = [(at // 10, LINKS[0], at % 256) for at in range(1000) if at % 4 != 1]
    strengths = random.integers(12, size=len(rows))
    places = np.argsort(strengths, stable=True) if order == "by strength" else range(749, -1, -1)
    assert len(lost_at(tmp_path, log(rows[at] for at in places))) == 250


@pytest.mark.parametrize("link", LINKS[1:])
@pytest.mark.parametrize("out", [range(30), range(250, 300)], ids=["start", "end"])
def test_a_link_in_step_shows_what_another_lost_at_its_ends(tmp_path, link, out):
    rows = [(at, own, at % 256) for at in range(300) for own in LINKS]
    trace = log(row for row in rows if row[1] != link or row[0] not in out)
    # Another sender's packet of the log's first or last moment may just have been cut off.
    known = [at for at in out if link == LINKS[1] or 0 < at < 299]
    assert lost_at(tmp_path, trace) == [(at, link) for at in known]
    assert "silent" not in read(saved(tmp_path, trace), 0)[1]


def test_each_run_has_its_own_ends(tmp_path):
    rows = [(at, link, f"{at},{run}") for run in "ab" for at in range(10) for link in LINKS[:2]]
    heard = [row for row in rows if row[1] == LINKS[0] or row[2] not in ("8,a", "9,a", "0,b")]
    assert lost_at(tmp_path, log(heard, "seq,run")) == [(at, LINKS[1]) for at in (8, 9, 10)]


@pytest.mark.parametrize(
    ("others", "arranged"),
    [
        ([(at, LINKS[2], at) for at in range(30)], list),
        ([(at, LINKS[1], at) for at in range(30)], list),
        ([(at + 9, LINKS[2], at) for at in range(20)], sorted),
        ([(9 * at, LINKS[2], at) for at in range(1, 4)], sorted),
    ],
    ids=["measured apart", "one sender, apart", "switched on later", "slower"],
)
def test_links_out_of_step_tell_nothing_of_each_other(tmp_path, others, arranged):
    rows = [(at, LINKS[0], at) for at in range(40)]
    assert not lost_at(tmp_path, log(arranged(rows + others)))


def test_a_link_that_loses_most_of_its_packets(tmp_path):
    rows = [(at, link, at) for at in range(41) if at % 10 in (0, 3, 7) for link in LINKS]
    assert len(lost_at(tmp_path, log(rows, "packet"))) == 3 * 28
    for title in ("nr", "zähler", "payload"):
        with pytest.raises(InputError, match="counts up on each link, with gaps") as error:
            losses(tmp_path, log(rows, title))
        assert len(lost_at(tmp_path, log(rows, title), column=pasted(error)[0])) == 3 * 28


def test_the_gaps_that_wiresharks_filter_leaves_are_no_losses(tmp_path):
    assert LOST not in losses(tmp_path, log_with("No.", [1, 2, 3, 5, 6, 9, 10]))


@pytest.mark.parametrize("title", ["count", "n", "samples"])
def test_a_count_that_does_not_rise_is_the_size_of_a_burst(tmp_path, title):
    with pytest.raises(InputError, match="burst"):
        losses(tmp_path, log_with(title, [10, 10, 7, 10]))


def test_a_sender_that_rests_for_just_one_lap_loses_nothing(tmp_path):
    text = log((at + at // 50 * 256, LINKS[0], at % 256) for at in range(400))
    assert not lost_at(tmp_path, text)


@pytest.mark.parametrize(("length", "every"), [(100, 300), (1000, 2000), (250, 512)])
def test_trials_that_each_count_from_zero_lose_nothing(tmp_path, length, every):
    rows = [(trial * every + at, LINKS[0], at) for trial in range(3) for at in range(length)]
    assert not lost_at(tmp_path, log(rows))


def test_a_leap_that_took_no_time_is_refused(tmp_path):
    text = log((at, LINKS[0], at + 3000 * (at > 50)) for at in range(100))
    with pytest.raises(InputError, match="leaps by 3,001") as error:
        losses(tmp_path, text)
    assert len(lost_at(tmp_path, text, column=pasted(error)[0])) == 3000


def test_a_break_between_two_postures_is_no_outage(tmp_path):
    times = {"sit": range(30), "walk": range(60, 90)}
    rows = [(at, link, f"{at},{name}") for name in times for at in times[name] for link in LINKS]
    trace, notes = read(saved(tmp_path, log(rows, "seq,posture")), 0)
    assert LOST not in trace.losses and "left out 90 packets sent between two postures" in notes
    rows += [(at, LINKS[0], f"{at},walk") for at in range(30, 60)]
    assert len(lost_at(tmp_path, log(sorted(rows), "seq,posture"))) == 60


def test_a_sender_that_stays_on_costs_the_others_nothing(tmp_path):
    rows = [(at, link, at) for at in range(60) for link in LINKS if at < 40 or link == LINKS[2]]
    assert not lost_at(tmp_path, log(rows))


def test_a_links_end_reaches_no_further_than_its_posture(tmp_path):
    rows = [(at, link, f"{at},{'ab'[at // 20]}") for at in range(40) for link in LINKS[:2]]
    heard = [row for row in rows if row[1] == LINKS[0] or row[0] < 17]
    assert lost_at(tmp_path, log(heard, "seq,posture")) == [(at, LINKS[1]) for at in (17, 18, 19)]
