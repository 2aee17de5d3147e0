"""Links from positions: in a plane, and in several postures."""

import pytest

import band
from tests.tables import books, ward
from tests.tables.books import Merged

ONE_SENSOR = {"rates": "sensor,rate\nemg,100\n", "links": None}


def in_sight(metres):
    return pytest.approx(52.8 + 1.97 * metres**3.38, abs=1e-6)


def blocked(metres):
    return pytest.approx(52.8 + 7990 * metres**5.9, abs=1e-6)


def by_posture(folder, nodes):
    postures = ward.document(folder, nodes=nodes, **ONE_SENSOR)["postures"]
    return {posture["id"]: [link[2] for link in posture["links"]] for posture in postures}


@pytest.mark.parametrize(
    "table",
    [
        "id,kind,x,y\nemg,sensor,-0.12,0\nhub,sink,0.12,0\n",
        "id,kind,x (cm),z (cm)\nemg,sensor,-12,130\nhub,sink,12,130\n",
        "id,kind,x,y,z\nemg,sensor,5,0,\nhub,sink,5,0.24,NA\n",
    ],
)
def test_no_body_stands_in_a_plane(tmp_path, table):
    assert ward.energies(tmp_path, nodes=table, **ONE_SENSOR) == {("emg", "hub"): in_sight(0.24)}


@pytest.mark.parametrize(
    "table",
    [
        "id,kind,posture,x,y,z\nemg,sensor,up,0,.12,1.3\nemg,,bent,0,.12,1.2\nhub,sink,,0,.12,1.1\n",
        "pose,id,kind,x,y,z\nup,emg,sensor,0,.12,1.3\nup,hub,sink,0,.12,1.1\n"
        "bent,hub,sink,0,.12,1.1\nbent,emg,sensor,0,.12,1.2\n",
        "id,kind,x_up,y_up,z_up,x_bent,y_bent,z_bent\n"
        "emg,sensor,0,.12,1.3,0,.12,1.2\nhub,sink,0,.12,1.1,0,.12,1.1\n",
        "id,kind,up x (cm),up y (cm),bent x (cm),bent y (cm)\n"
        "emg,sensor,0,20,0,10\nhub,sink,0,0,0,0\n",
        "id,kind,x [cm] up,y [cm] up,x [cm] bent,y [cm] bent\n"
        "emg,sensor,0,20,0,10\nhub,sink,0,0,0,0\n",
        "id,kind,activity,x,y\nemg,sensor,up,0,.2\nemg,,bent,0,.1\nhub,sink,,0,0\n",
        ",,x,x,y,y\nposture,,up,bent,up,bent\nid,kind,,,,\nemg,sensor,0,0,.2,.1\nhub,sink,0,0,0,0\n",
        "posture,,up,up,bent,bent\n,,x,y,x,y\nid,kind,,,,\nemg,sensor,0,.2,0,.1\nhub,sink,0,0,0,0\n",
        ",,up (cm),,bent (cm),\nid,kind,x,y,x,y\nemg,sensor,0,20,0,10\nhub,sink,0,0,0,0\n",
    ],
)
def test_positions_for_each_posture(tmp_path, table):
    assert by_posture(tmp_path, table) == {"up": [in_sight(0.2)], "bent": [in_sight(0.1)]}


@pytest.mark.parametrize("suffix", books.WRITERS)
def test_postures_as_merged_groups(tmp_path, suffix):
    rows = [
        [Merged("id", 2), Merged("kind", 2), Merged("up", 1, 2), "", Merged("bent", 1, 2)],
        *(["", "", *"xyxy"], ["emg", "sensor", 0, 0.2, 0, 0.1], ["hub", "sink", 0, 0, 0, 0]),
    ]
    path = books.write(tmp_path / f"a.{suffix}", rows)
    assert by_posture(tmp_path, path) == {"up": [in_sight(0.2)], "bent": [in_sight(0.1)]}


def test_the_body_takes_each_posture(tmp_path):
    table = "id,kind,posture,x,y,z\n"
    for posture, emg, hub in (
        ("standing", "0,.11,1.3", "0,-.11,1.3"),
        ("sitting", "0,.11,.85", "0,-.11,.85"),
        ("asleep", "0,-1.3,.22", "0,-1.3,0"),
    ):
        table += f"emg,sensor,{posture},{emg}\nhub,sink,{posture},{hub}\n"
    with pytest.warns(band.Notice, match="'asleep' best fit the pose 'lying'"):
        assert list(by_posture(tmp_path, table).values()) == [[blocked(0.22)]] * 3


def test_a_posture_that_only_describes_is_ignored(tmp_path):
    table = "id,kind,posture,x,y\nemg,sensor,up,0,0\nhub,sink,any,0,0.2\n"
    assert ward.energies(tmp_path, nodes=table, **ONE_SENSOR) == {("emg", "hub"): in_sight(0.2)}


def test_an_unlimited_capacity(tmp_path):
    nodes = ward.TABLES["nodes"].replace("9000", "Inf").replace(",\n", ",#N/A\n")
    assert ward.load(tmp_path, nodes=nodes).capacities.tolist() == [1e12]


POSED = (
    "id,kind,posture,x,y,capacity\nemg,sensor,up,0,0,1\nhub,sink,up,0,.1,\nhub,sink,bent,0,.2,\n"
)


@pytest.mark.parametrize(
    ("table", "message"),
    [
        ("id,kind,x,y\nemg,sensor,0,130\nhub,sink,0,110\n", "coordinates up to 130 are not metres"),
        ("id,kind,x,y,height\nemg,sensor,0,0,1\nhub,sink,0,0,1\n", "is 'height' the coordinate z"),
        ("id,kind,x,y,z\nemg,sensor,0,0,1\nhub,sink,0,0,\n", "row 3: the z of 'hub' is missing"),
        ("id,kind,x,y\nemg,sensor,0,Inf\nhub,sink,0,0\n", "row 2: the y of 'emg' is not a finite"),
        ("id,kind,x\nemg,sensor,0\nhub,sink,0\n", "no column 'y'"),
        (POSED, "'emg' has no position for 'bent'"),
        (POSED + "emg,relay,bent,0,0,1\n", "row 5: 'emg' is a sensor in another posture"),
        (POSED + "emg,sensor,bent,0,0,2\n", "row 5: 'emg' has another capacity"),
        (POSED + "hub,sink,up,0,0,\n", "row 5: duplicate id 'hub' in the posture 'up'"),
        (POSED + "emg,sensor,Bent,0,0,\n", "row 5: the posture 'Bent' is nearly 'bent'"),
    ],
)
def test_bad_positions(tmp_path, table, message):
    with pytest.raises(band.InputError, match=f"nodes.csv: .*{message}"):
        ward.load(tmp_path, nodes=table, **ONE_SENSOR)


def test_plain_axes_beside_those_of_a_posture(tmp_path):
    table = "id,kind,x,y,x_bent,y_bent\nemg,sensor,0,.2,0,.1\nhub,sink,0,0,0,0\n"
    assert by_posture(tmp_path, table) == {"default": [in_sight(0.2)], "bent": [in_sight(0.1)]}
    table = "id,kind,x,y,z,x_err,y_err\nemg,sensor,0,.12,1.3,1,1\nhub,sink,0,.12,1.1,1,1\n"
    made = ward.energies(tmp_path, nodes=table, **ONE_SENSOR)
    assert made == {("emg", "hub"): in_sight(0.2)}


def test_an_activity_beside_the_posture_is_an_extra(tmp_path):
    table = "id,kind,pose,activity,x,y\nemg,sensor,up,a,0,.2\nemg,,bent,b,0,.1\nhub,sink,,,0,0\n"
    assert list(by_posture(tmp_path, table)) == ["up", "bent"]
