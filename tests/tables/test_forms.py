"""Files as people save them give the same instance as clean ones."""

import numpy as np
import pytest
from openpyxl import Workbook

import band
from band.problem.instance_file import instance_document

NODES = [
    ["id", "kind", "x", "y", "z", "capacity"],
    ["007", "sensor", 0.05, 0.11, 1.3, ""],
    ["poignet gauché", "sensor", -0.25, 0.05, 1.1, ""],
    ["NA", "relay", -0.1, 0.11, 1.15, 2500.5],
    ["hub", "sink", 0.1, 0.1, 1.0, ""],
]
RATES = [
    ["scenario", "sensor", "sink", "rate"],
    ["rest", "007", "hub", 300],
    ["rest", "poignet gauché", "hub", 16.5],
    ["run", "007", "hub", 1500],
    ["run", "poignet gauché", "hub", 0],
]
LINKS = [
    ["from", "to", "path_loss"],
    ["007", "NA", 55.5],
    ["007", "hub", 80],
    ["poignet gauché", "NA", 70],
    ["NA", "hub", 76],
]
CLEAN = {"nodes": NODES, "rates": RATES, "links": LINKS}


def text(rows, delimiter=",", mark=".", end="\n", quote=""):
    def cell(value):
        return quote + (value if isinstance(value, str) else str(value).replace(".", mark)) + quote

    return "".join(delimiter.join(map(cell, row)) + end for row in rows)


def imported(folder, save=text, options=None, **tables):
    files = {}
    for name, rows in (CLEAN | tables).items():
        if rows is not None:
            content = rows if isinstance(rows, str) else save(rows)
            files[name] = folder / f"{name}.csv"
            files[name].write_bytes(content if isinstance(content, bytes) else content.encode())
    return instance_document(band.import_tables(**files, max_relays=1, name="n", **options or {}))


FORMS = {
    "bom": lambda rows: text(rows).encode("utf-8-sig"),
    "utf-16": lambda rows: text(rows, "\t", end="\r\n").encode("utf-16"),
    "utf-16 without a mark": lambda rows: text(rows).encode("utf-16-le"),
    "cp1252": lambda rows: text(rows).encode("cp1252"),
    "semicolons and decimal commas": lambda rows: text(rows, ";", ","),
    "quoted decimal commas": lambda rows: text(rows, ",", ",", quote='"'),
    "tabs": lambda rows: text(rows, "\t"),
    "old mac line ends": lambda rows: text(rows, end="\r"),
    "no last line end": lambda rows: text(rows).rstrip(),
    "sep line": lambda rows: "sep=;\n" + text(rows, ";"),
    "header case and spacing": lambda rows: text(
        [[f" {h.upper().replace('_', ' ')} " for h in rows[0]], *rows[1:]]
    ),
    "column order": lambda rows: text([row[::-1] for row in rows]),
    "title": lambda rows: "Ward 3, cardiac monitor\n\n" + text(rows),
    "empty rows": lambda rows: text(rows, end="\n,,\n\n"),
    "extra columns": lambda rows: text(
        [["", *row, "note" if row is rows[0] else "ok"] for row in rows]
    ),
    "no-break spaces": lambda rows: text(rows).replace(" ", "\u00a0"),
    "spaces": lambda rows: text(rows, " , "),
    "a repeated row": lambda rows: text(rows + rows[-1:] * (rows is not NODES)),
}


@pytest.fixture
def clean(tmp_path):
    return imported(tmp_path)


def test_the_clean_tables(clean):
    assert [sensor["id"] for sensor in clean["sensors"]] == ["007", "poignet gauché"]
    assert clean["relays"] == [{"id": "NA", "position": [-0.1, 0.11, 1.15], "capacity": 2500.5}]
    # 55.5, 70 and 76 dB need -25, -15 and -10 dBm; 80 dB is out of reach.
    assert {(tail, head): energy * 1.024 for tail, head, energy in clean["links"]} == pytest.approx(
        {("007", "NA"): 6.0, ("poignet gauché", "NA"): 6.03, ("NA", "hub"): 6.1}
    )


@pytest.mark.parametrize("form", FORMS)
def test_saved_forms(tmp_path, clean, form):
    assert imported(tmp_path, FORMS[form]) == clean


@pytest.mark.parametrize("titles", [("Nodes", "RATES", "links"), ("Sheet1", "Sheet2", "Sheet3")])
def test_a_workbook(tmp_path, clean, titles):
    book = Workbook()
    for title, rows in zip(titles, CLEAN.values(), strict=True):
        sheet = book.create_sheet(title)
        for row in [["A title"], [], *rows]:
            sheet.append([None, *(None if cell == "" else cell for cell in row)])
    path = tmp_path / "book.xlsx"
    book.save(path)
    instance = band.import_tables(path, path, f"{path}#{titles[2]}", max_relays=1, name="n")
    assert instance_document(instance) == clean


@pytest.mark.parametrize(
    "tables",
    [
        {
            "rates": "No.,sensor,rest,run,remark,Total\n1,007,300,1500,ok,1800\n"
            "2,poignet gauché,16.5,0,,17"
        },
        {
            "rates": "Sensor;Sink;rest [kbps];run (bit/s)\n007;hub;0,3;1 "
            "500\npoignet gauché;hub;0,0165;0\n"
        },
        {"rates": [[s, b, r] for s, b, _, r in RATES]},
        {
            "nodes": [
                ["ID", "Kind", "x (cm)", "y_mm", "z [m]", "capacity [kbit/s]"],
                ["007", "Sensor", 5, 110, 1.3],
                ["poignet gauché", "SENSOR", -25, 50, 1.1],
                ["NA", "relay", -10, 110, 1.15, 2.5005],
                ["hub", "sink", 10, 100, 1],
            ]
        },
        {
            "links": ",007,poignet gauché,NA,hub\n007,0,,55.5,80\npoignet "
            "gauché,,0,70,\nNA,55.5,70,0,76\nhub,80,,76,0\n"
        },
    ],
    ids=["wide", "wide with units", "no sink column", "units", "matrix"],
)
def test_other_layouts(tmp_path, clean, tables):
    assert imported(tmp_path, **tables) == clean


def test_a_code_page_is_announced_and_can_be_named(tmp_path):
    def polish(rows):
        return text(rows).replace("poignet gauché", "łokieć").encode("cp1250")

    with pytest.warns(band.Notice, match="read as cp1252.*--encoding"):
        imported(tmp_path, FORMS["cp1252"])
    with pytest.raises(band.InputError, match=r"code page is unclear.*--encoding"):
        imported(tmp_path, polish)
    assert imported(tmp_path, polish, {"encoding": "cp1250"})["sensors"][1]["id"] == "łokieć"


@pytest.mark.parametrize(("decimal", "rate"), [("point", 1500), ("comma", 1.5)])
def test_an_ambiguous_number_needs_the_flag(tmp_path, decimal, rate):
    tables = {
        "nodes": "id,kind\na,sensor\nhub,sink\n",
        "rates": "sensor;rate\na;1,500\n",
        "links": "from,to,energy\na,hub,2\n",
    }
    with pytest.raises(band.InputError, match=r"rates.csv: row 2: '1,500' is ambiguous.*--decimal"):
        imported(tmp_path, **tables)
    assert imported(tmp_path, options={"decimal": decimal}, **tables)["scenarios"][0]["rates"] == [
        ["a", "hub", rate]
    ]


def test_a_matrix_of_energies(tmp_path):
    made = imported(tmp_path, links="nJ/bit,NA,hub\n007,50,-\nNA,,60\n")
    assert sorted(made["links"]) == [["007", "NA", 50], ["NA", "hub", 60]]


def test_a_path_loss_map(tmp_path):
    made = imported(
        tmp_path,
        nodes="id,kind,capacity\n0,sink,\n1,relay,9\n2,sensor,\n",
        rates="sensor,rate\n2,5\n",
        links="#0 is the hub\n0>1:50,2:79\n1>0:50,2:74\n2>0:79,1:74",
    )
    assert made["links"] == [
        ["1", "0", pytest.approx(6.0 / 1.024)],
        ["2", "1", pytest.approx(6.06 / 1.024)],
    ]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_an_own_radio(tmp_path, encoding):
    radio = (
        "bit_rate: 1e6\r\nsensitivity_dbm: -80\r\nreceive_mw: 2\r\nlevels: "
        "[{dbm: 0, mw: 9}, {dbm: -9, mw: 5}]\r\n"
    )
    (tmp_path / "radio.yaml").write_bytes(radio.encode(encoding))
    made = imported(tmp_path, options={"radio": tmp_path / "radio.yaml", "fade_margin": np.int8(1)})
    assert sorted(link[2] for link in made["links"]) == [7, 7, 11]


def test_links_from_positions(tmp_path):
    links = {(tail, head): energy for tail, head, energy in imported(tmp_path, links=None)["links"]}
    assert links.keys() == {("007", "NA"), ("poignet gauché", "NA"), ("NA", "hub")}
    assert links["007", "NA"] == pytest.approx(52.8 + 1.97 * 0.045**1.69, abs=1e-6)


def test_a_posture_column(tmp_path):
    made = imported(
        tmp_path, links="from,to,energy,posture\n007,hub,1,up\n007,NA,2,up\n007,hub,3,down\n"
    )
    assert made["format"] == "band-instance/2"
    assert {posture["id"]: len(posture["links"]) for posture in made["postures"]} == {
        "up": 2,
        "down": 1,
    }


def test_symmetric_fills_in_the_other_direction(tmp_path, clean):
    backwards = [LINKS[0], *([head, tail, loss] for tail, head, loss in LINKS[1:])]
    assert imported(tmp_path, options={"symmetric": True}, links=backwards) == clean
