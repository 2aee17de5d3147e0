"""Headers of several rows, and tables as R, pandas and MATLAB write them."""

import pytest

import band
from tests.tables import books, ward
from tests.tables.books import Merged

WIDE = {"sit": {"emg": 4000, "eeg": 1600}, "run": {"emg": 8000}}
KILOBITS = "emg,4,8\neeg,1.6,0\n"


@pytest.mark.parametrize(
    "header",
    [
        "sensor,sit,run\n,kbit/s,kbit/s",
        "sensor,sit,run\n[-],[kbps],(kbps)",
        "sensor,sit [kbps],run\nunit,kbps,kbps",
        "Trial 2\n,kbit/s,kbit/s\nsensor,sit,run",
        ",sit,run\nsensor,kbit/s,kbit/s",
        ",Rates in kbit/s,\nsensor,sit,run",
        "device,load (kbps)\nsensor,sit,run",
        "sensor,rate (kbit/s)\n,sit,run",
        "sensor,rate,rate\n,sit,run\n,kbps,kbps",
        ",rate [kbps],rate [kbps]\n,sit,run\nsensor,,",
        ",sit,run\n,kbps,kbps\nsensor,,",
        ",rate [kbps],rate [kbps]\nscenario,sit,run\nsensor,,",
        "sensor,sit..kbit.s.,run..kbps.",
        "sensor,sit_kbit_s_,run_kbit_per_s",
        "sensor,sitKbps,run.kbps",
        "sensor,sit,run\n,in kbps,in kbps",
        "sensor,sit,run\n# units,kbps,kbps",
    ],
)
def test_units_and_groups(tmp_path, header):
    assert ward.rates(tmp_path, rates=f"{header}\n{KILOBITS}") == WIDE


@pytest.mark.parametrize("names", [("min", "max"), ("A", "B"), ("X", "Y")])
def test_scenarios_named_like_units_or_indexes(tmp_path, names):
    table = f"Subject,S01,female\nsensor,{','.join(names)}\nemg,1,8\n"
    assert list(ward.rates(tmp_path, rates=table)) == list(names)


def test_a_unit_under_the_first_column(tmp_path):
    table = "rate,sensor\nkbit/s,\n4,emg\n1.6,eeg\n"
    assert ward.rates(tmp_path, rates=table) == {"nominal": ward.RATES}


@pytest.mark.parametrize("suffix", books.WRITERS)
def test_a_merged_group_header(tmp_path, suffix):
    rows = [
        [Merged("Trial 2", 1, 3)],
        [Merged("sensor", 2), Merged("rate (kbit/s)", 1, 2)],
        *(["", "sit", "run"], ["emg", 4, 8], ["eeg", 1.6, 0]),
    ]
    assert ward.rates(tmp_path, rates=books.write(tmp_path / f"a.{suffix}", rows)) == WIDE


@pytest.mark.parametrize(
    "header",
    [
        "id,kind,x,y,z,capacity\n,,cm,cm,cm,kbit/s",
        "id,kind,position (cm),,,capacity\n,,x,y,z,kbps",
        ",,position [cm],,,\nid,kind,x,y,z,capacity (kbps)",
        "id,kind,position,,,capacity\n,,x,y,z,\n,,cm,cm,cm,kbps",
        "Node,,Position (cm),,,Radio\nid,kind,x,y,z,capacity_kbps",
    ],
)
def test_groups_in_the_nodes(tmp_path, header):
    body = "hub,sink,1,2,110,\nemg,sensor,,,,\nbelt,relay,,,,9\neeg,sensor,,,,\n"
    made = ward.document(tmp_path, nodes=f"{header}\n{body}")
    assert (made["sinks"][0]["position"], made["relays"][0]["capacity"]) == (
        [0.01, 0.02, 1.1],
        9000,
    )


@pytest.mark.parametrize(
    "table",
    [
        ",sensor,sit,run\n7,emg,4000,8000\n3,eeg,1600,0\n",
        ",Unnamed: 0,sensor,sit,run\n0,0,emg,4000,8000\n1,1,eeg,1600,0\n",
        '"","X","sensor","sit","run"\n"1",1,"emg",4e+03,8000\n"2",2,"eeg",1600,0\n"3",3,NA,NA,NA\n',
        "...1,sensor,sit,run\n1,emg,4000,8000\n2,eeg,1600,0\n",
        ",sit,run\nemg,4000,8000\neeg,1600,0\n",
        "Row,sit,run\nemg,4000,8000\neeg,1600,0\n",
        '"sensor" "sit" "run"\n"1" "emg" 4000 8000\n"2" "eeg" 1600 0\n',
        '"sensor","sit","run"\n"1","emg",4000,8000\n"2","eeg",1600,0\n',
        '"sit" "run"\n"emg" 4000 8000\n"eeg" 1600 0\n',
        '"sensor" "sit" "run"\n"7" "emg" 4000 8000\n"3" "eeg" 1600 0\n',
        "sensor  sit   run \nemg     4000  8000\neeg     1600  0\n",
    ],
)
def test_index_columns_and_spaces(tmp_path, table):
    assert ward.rates(tmp_path, rates=table) == WIDE


@pytest.mark.parametrize("word", ["NA", "NaN", "<NA>", "n/a", "NULL", "None"])
def test_words_for_an_empty_cell(tmp_path, word):
    nodes = "X,id,kind,x,y,z,capacity\n1,hub,sink,?,?,?,?\n2,emg,sensor,?,?,?,?\n"
    nodes += "3,belt,relay,?,?,?,9000\n4,eeg,sensor,?,?,?,?\n"
    assert ward.document(tmp_path, nodes=nodes.replace("?", word)) == ward.document(tmp_path)


@pytest.mark.parametrize(
    ("table", "message"),
    [
        (f"sensor,sit,run\n,kbps,baud\n{KILOBITS}", "unknown unit 'baud'"),
        (f"sensor,sit [bit/s],run\n,kbps,kbps\n{KILOBITS}", "unknown unit 'bit/s or kbps'"),
        (f",,rate (kbps)\nsensor,sit,run\n{KILOBITS}", "the unit 'kbps' stands apart"),
        (f"sensor,sit,run\n,4,8\n{KILOBITS}", "row 2: the sensor is missing"),
        (
            "sensor,sit,run\nemg,4,NA\neeg,1,2\n",
            "row 2: column 'run': 'NA' is not a number; write 0",
        ),
        ("sensor sit run\nemg 4\n", "row 2: a cell is missing"),
        ("sensor,rate\n1,0,5\n2,1,5\n", "row 2: 3 cells, but the header has 2"),
    ],
)
def test_what_stays_unclear_is_refused(tmp_path, table, message):
    with pytest.raises(band.InputError, match=message):
        ward.load(tmp_path, rates=table)


def test_a_unit_that_is_given_for_the_first_column_only(tmp_path):
    with pytest.raises(band.InputError, match="is 'run' in 'kbps' too"):
        ward.load(tmp_path, rates=f"sensor,sit,run\n,kbps,\n{KILOBITS}")
    assert ward.rates(tmp_path, rates="sensor,sit [kbps],run\nemg,4,8000\neeg,1.6,0\n") == WIDE
    nodes = "id,kind,x (cm),y,z\nemg,sensor,0,12,130\nhub,sink,0,12,110\n"
    with pytest.raises(band.InputError, match="'y' has no unit, unlike another axis"):
        ward.load(tmp_path, nodes=nodes)


def test_a_unit_in_the_name_of_the_file(tmp_path):
    for name in ("rates_kbps.csv", "radio at 250 kbps.csv"):
        (tmp_path / name).write_text(ward.TABLES["rates"])
    with pytest.raises(band.InputError, match="the unit 'kbit/s' stands apart"):
        ward.load(tmp_path, rates=tmp_path / "rates_kbps.csv")
    assert ward.rates(tmp_path, rates=tmp_path / name) == {"nominal": ward.RATES}
