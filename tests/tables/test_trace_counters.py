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
        ([50, 51, 52, 0, 1, 3], 1, 6),
        ([1, 2, 4, 3, 5, 7], 1, 6),
        ([1, 2, 193, 4, 6], 1, 5),
        ([1, 2, "", 4, 6], 1, 5),
        ([1, 1, 1, 2, 4, 4], 1, 3),
        ([7, 7, 7], 0, 3),
    ],
    ids=["whole", "wrap", "hex", "reboot", "swap", "garbled", "empty", "repeats", "constant"],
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
        (log_with("seq", [1, 2, 3, 4_000_000]), "does it jump"),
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
    heard = [row for row in rows if row[1] != LINKS[1] or row[0] <= 20]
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
