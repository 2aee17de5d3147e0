"""An error names the flag that would mend it."""

import pytest

import band
from tests.support import fork
from tests.tables import ward

BARE = "id,kind\nhub,sink\nemg,sensor\nbelt,relay\neeg,sensor\n"
HALF_SHARED = "scenario,sensor,rate,share\nday,emg,9,1\nnight,emg,3,\n"


@pytest.mark.parametrize(
    ("given", "said"),
    [
        ({"nodes": BARE}, "row 1: no column 'capacity'.*--capacity.*`capacity` in Python"),
        ({"nodes": ward.TABLES["nodes"].replace("9000", "")}, "row 4.*--capacity.*`tables`"),
        ({"group": ["chest=1"]}, "no column 'group'.*--group"),
        ({"rates": HALF_SHARED, "battery": "9 J"}, "'night' has no share.*--share"),
    ],
)
def test_an_import_names_the_flag(tmp_path, given, said):
    with pytest.raises(band.InputError, match=said):
        ward.load(tmp_path, **given)


def test_the_suggested_capacity_is_read(tmp_path):
    assert ward.load(tmp_path, nodes=BARE, capacity="250kbps").capacities.tolist() == [250_000]


def test_devices_out_of_range_name_the_range(tmp_path):
    nodes = "id,kind,x,y\nhub,sink,0,0\nemg,sensor,0,1\neeg,sensor,0,.1\n"
    with pytest.warns(band.Notice, match=r"'emg' cannot reach 'hub'.*--range \(0.3 m\)"):
        ward.load(tmp_path, nodes=nodes, links=None)


@pytest.mark.parametrize(
    ("call", "options", "flag"),
    [
        (band.solve, {"objective": "lifetime"}, "--battery"),
        (band.solve, {"min_lifetime": 86_400}, "--battery"),
        (band.solve, {"max_airtime": 0.5}, "--protocol"),
        (band.delivery_front, {}, "--protocol"),
    ],
)
def test_a_rule_without_data_names_the_flag_that_gives_it(call, options, flag):
    with pytest.raises(band.InputError, match=flag):
        call(fork(), **options)
