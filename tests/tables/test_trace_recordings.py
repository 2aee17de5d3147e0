"""Wearers, postures and runs within one trace."""

import pytest

import band
from band import InputError
from tests.tables import ward
from tests.tables.traces import pasted, read, samples, saved

MATRIX = "0,50,61\n52,0,45\n63,46,0\n"


def log(title, labels, own_clocks=True):
    rows = [
        f"{label},{at + (not own_clocks) * 4 * run},{sensor},hub,{60 + 10 * run + at}\n"
        for run, label in enumerate(labels)
        for at in range(4)
        for sensor in ("emg", "eeg")
    ]
    return f"{title},time,from,to,path_loss\n" + "".join(rows)


def emg(folder, text, **options):
    found = samples(saved(folder, text), ids=("emg", "eeg", "hub"), **options)
    return [(time, loss) for time, sender, _, loss in found if sender == "emg"]


@pytest.mark.parametrize("own_clocks", [True, False])
@pytest.mark.parametrize("title", ["run", "Trial No", "posture"])
def test_recordings_follow_one_another(tmp_path, title, own_clocks):
    found = emg(tmp_path, log(title, "ab", own_clocks))
    assert found == list(enumerate([60, 61, 62, 63, 70, 71, 72, 73]))


def test_a_column_that_restarts_the_clock_must_be_explained(tmp_path):
    with pytest.raises(InputError, match="starts anew wherever 'file' changes") as error:
        emg(tmp_path, log("file", "ab"))
    assert emg(tmp_path, log("file", "ab"), column=pasted(error)[0]) == emg(
        tmp_path, log("run", "ab")
    )


def test_a_design_must_hold_in_each_posture_of_a_log(tmp_path):
    links = log("posture", ["sit", "run"])
    instance = ward.load(tmp_path, links=links, min_delivery=0.5)
    assert instance.postures == ("sit", "run")
    pooled = ward.load(tmp_path, links=links, min_delivery=0.5, column="ignore=posture")
    assert band.solve(pooled).energy < band.solve(instance).energy


def test_parts_and_windows_are_taken_from_each_posture(tmp_path):
    links = log("posture", ["sit", "run"])
    instance = ward.load(tmp_path, links=links, windows=2)
    assert instance.postures == ("sit window-1", "sit window-2", "run window-1", "run window-2")
    instance = ward.load(tmp_path, links=links, part="first-half", min_delivery=1)
    assert instance.postures == ("sit", "run")
    trace = saved(tmp_path, links.replace("sit,3,emg,hub,63", "sit,3,emg,hub,"))
    rows = band.replay(instance, band.solve(instance), trace, part="second-half")
    assert [row.packets for row in rows] == [4, 4]
    assert min(row.delivered for row in rows) <= 0.75


@pytest.mark.parametrize(
    "content",
    [
        "wearer,ecg>phone,belt>phone\nA,60,50\nA,61,51\nB,70,50\n",
        "subject,from,ecg,phone\n1,ecg,,60\n1,ecg,,61\n2,ecg,,70\n",
        f"# subject 1\n{MATRIX}{MATRIX}# subject 2\n{MATRIX}",
        f"# wearer: Ann\n{MATRIX}{MATRIX}# wearer: Bo\n{MATRIX}",
        f"# Subject A\n{MATRIX}{MATRIX}# Subject B\n{MATRIX}",
        f"# patient no. 1\n{MATRIX}{MATRIX}# patient no. 2\n{MATRIX}",
        f"Patient P01\n{MATRIX}{MATRIX}Patient P02\n{MATRIX}",
        "# wearer: w1\nt,from,to,pl\n0,ecg,phone,60\n# wearer: w2\n1,ecg,phone,70\n",
    ],
)
def test_several_wearers_are_never_pooled(tmp_path, content):
    with pytest.raises(InputError, match="are several wearers"):
        read(saved(tmp_path, content))


@pytest.mark.parametrize(
    ("title", "labels"),
    [("sujet", ["S1", "S2", "S3"]), ("name", ["Ann", "Bo"]), ("pid", [4, 7, 9]), ("", "ab")],
)
@pytest.mark.parametrize("own_clocks", [True, False])
def test_wearers_under_an_unknown_title_are_not_pooled(tmp_path, title, labels, own_clocks):
    with pytest.raises(InputError, match=r"wearers.*keep the rows of one") as error:
        emg(tmp_path, log(title, labels, own_clocks))
    found = emg(tmp_path, log(title, labels, own_clocks), column=pasted(error)[0])
    assert len(found) == 4 * len(labels)


def test_postures_in_captions_are_not_pooled_in_silence(tmp_path):
    text = f"# posture: sit\n{MATRIX}{MATRIX}# posture: walk\n{MATRIX}"
    assert "row 8: pooled the postures" in read(saved(tmp_path, text))[1]


def test_a_part_of_each_posture_is_not_said_to_miss_samples(tmp_path, recwarn):
    ward.load(tmp_path, links=log("posture", "ab", own_clocks=False), part="first-half")
    assert not [one for one in recwarn if "missing" in str(one.message)]
