"""Links as people measure and write them, and numbers that only look like path loss."""

import subprocess
import sys

import pytest

import band
from tests.tables import books, ward
from tests.tables.books import Merged, Shown

# The default radio spends 6.0, 6.03, 6.06 and 6.1 mW on losses up to 67, 72, 75 and 77 dB.
EXPECTED = pytest.approx(
    {("emg", "belt"): 6.0 / 1.024, ("eeg", "belt"): 6.03 / 1.024, ("belt", "hub"): 6.1 / 1.024}
)
IDS = ["hub", "emg", "belt", "eeg"]
# Rows send. The hub is heard better than it hears, so that a transposed reading differs.
LOSSES = [[0, 60, 58, 61], [88, 0, 52, 45], [76, 53, 0, 71], [91, 45, 70, 0]]


def listed(header, value=str, absent="88"):
    rows = [("emg", "belt", 52), ("eeg", "belt", 70), ("belt", "hub", 76)]
    lines = [f"{tail},{head},{value(loss)}" for tail, head, loss in rows]
    return "\n".join([f"tx,rx,{header}", *lines, f"emg,hub,{absent}", ""])


def matrix(corner="", value=str, *, transposed=False, top=IDS, side=IDS, delimiter=","):
    values = zip(*LOSSES, strict=True) if transposed else LOSSES
    rows = [[value(loss) for loss in row] for row in values]
    if side:
        rows = [[name, *row] for name, row in zip(side, rows, strict=True)]
    if top:
        rows.insert(0, [corner] * bool(side) + list(top))
    return "".join(delimiter.join(row) + "\n" for row in rows)


def negative(loss):
    return str(-loss)


def rssi(loss):
    return str(-5 - loss) if 0 < loss < 80 else "-999"


@pytest.mark.parametrize(
    "table",
    [
        *(listed("path_loss", absent=word) for word in ("NA", "NaN", "Inf", "-", "999", "-999")),
        listed("Channel gain [dB]", negative, "-Inf"),
        listed("|S21| (dB)", negative, "-88"),
        listed("mean path loss (dB)", negative, "-88"),
        listed("attenuation"),
        listed("loss"),
        listed("PL,loss,rssi", "{},0.02,-1".format, "88,1,-1"),
        listed("loss (%),gain", lambda loss: f"30,{-loss}", "99,-88"),
        listed("loss,rssi", lambda loss: f"{loss},{4 - loss}", "88,-84"),
        listed("tx (dBm),rx (dBm)", lambda loss: f"{50 - loss},{50 - 2 * loss}", "NA,NA"),
        matrix(),
        matrix("Tx\\Rx"),
        matrix("gain", negative),
        matrix("dB", negative),
        matrix("", lambda loss: str(loss) if 0 < loss < 80 else "Inf"),
        matrix("", lambda loss: str(loss) if loss else "NaN"),
        "Path loss at 1 m from the wall; sent at 0 dBm\n" + matrix(),
        matrix().replace("\n", "\n,dB,dB,dB,dB\n", 1),
        *(
            matrix(corner, transposed=True)
            for corner in ("Rx\\Tx (dB)", "to/from", "receiver | sender", "Tx → Rx ↓", "rows: rx")
        ),
        '"Path loss (rows receive, columns send)"\n' + matrix(transposed=True),
        "columns = transmitters\n" + matrix(transposed=True),
        ",Transmitter\n" + matrix(transposed=True),
        matrix("tx", transposed=True).replace("\n", "\nrx,,,,\n", 1),
        "to,emg,eeg,belt\nbelt,52,70,\nhub,88,91,76\n",
        matrix(top=None, side=None),
        matrix(top=None, side=None, delimiter="\t"),
        matrix(value="{},0".format, top=None, side=None, delimiter=";"),
        matrix(value="{:15.7e}".format, top=None, side=None, delimiter=" "),
        "path loss\n" + matrix(top=None, side=None),
        matrix(side=None),
        matrix(top=[name.upper() for name in IDS]),
        matrix().replace("\n", ",seen twice\n"),
        "".join(",".join(line.split(",")[::-1]) + "\n" for line in matrix().splitlines()),
        matrix(top=None, side=None).replace("0,", "0.0E+00,", 1),
        matrix(top=None),
        matrix(side="0123"),
        matrix(top="0123", side="0123"),
        matrix(top=["V1", "V2", "V3", "V4"], side="1234"),
        matrix(top=["Var1", "Var2", "Var3", "Var4"], side=None),
        matrix(delimiter=" ").lstrip(),
        matrix(",from", side=[f"{at},{name}" for at, name in enumerate(IDS)]),
    ],
)
def test_forms_of_path_loss(tmp_path, table):
    assert ward.energies(tmp_path, links=table) == EXPECTED


@pytest.mark.parametrize(
    "table",
    [
        listed("RSSI", rssi, "-999"),
        listed("rx_power_dbm", rssi, "NaN"),
        listed("rssi,loss", lambda loss: f"{rssi(loss)},0.01", "-93,0.9"),
        listed("loss,rssi", lambda loss: f"{loss - 30},{rssi(loss)}", "90,-93"),
        matrix("", rssi),
        matrix("RSSI (dBm)", rssi),
        matrix("", lambda loss: f"{rssi(loss)} dBm"),
        matrix(value=rssi, top=None, side=None),
    ],
)
def test_rssi_needs_the_level_at_which_it_was_sent(tmp_path, table):
    assert ward.energies(tmp_path, links=table, tx_dbm=-5) == EXPECTED
    with pytest.raises(band.InputError, match="--tx-dbm"):
        ward.load(tmp_path, links=table)


@pytest.mark.parametrize("suffix", books.WRITERS)
def test_labels_around_a_matrix_in_a_workbook(tmp_path, suffix):
    rows = [
        ["", name, *values] for name, values in zip(IDS, zip(*LOSSES, strict=True), strict=True)
    ]
    rows[0][0] = Merged("Receiver", 4)
    path = books.write(
        tmp_path / f"a.{suffix}", [["", "", Merged("Sender", 1, 4)], ["", "", *IDS], *rows]
    )
    assert ward.energies(tmp_path, links=path) == EXPECTED
    books.write(path, [[], *(["", *row] for row in LOSSES)])
    assert ward.energies(tmp_path, links=path) == EXPECTED
    books.write(path, [["", "belt", "hub"], ["emg", Shown(40, "cm"), 50], ["belt", "", 60]])
    with pytest.raises(band.InputError, match=r"labelled '\[cm\]', which is no path loss"):
        ward.load(tmp_path, links=path)


@pytest.mark.parametrize(
    ("table", "message"),
    [
        *(
            (matrix(corner), "is no path loss")
            for corner in (
                "Packet loss",
                "loss (%)",
                "PDR",
                "PER",
                "distance",
                "d (cm)",
                "SNR (dB)",
            )
        ),
        (matrix("path loss std (dB)"), "is no path loss"),
        (matrix("speed (kbit/s)"), "is no path loss"),
        ("Distances between the nodes\n" + matrix(), "is no path loss"),
        (matrix("", "{}%".format), "is no path loss"),
        (matrix("", lambda loss: str(loss / 100)), "values from 0.52 to 0.91 are implausible"),
        (matrix("path loss", lambda loss: str(loss / 50)), "are implausible"),
        (matrix("loss", lambda loss: str(max(0, loss - 49))), "are implausible"),
        (matrix("", lambda loss: str(loss * 10)), "are implausible"),
        (matrix("gain"), "row 3: a path loss of -88 dB .from 88. is implausible; is its sign"),
        (matrix("to"), "do the rows or the columns send"),
        ("rows receive\n" + matrix("tx\\rx"), "do the rows or the columns send"),
        (matrix(top=None, side=None)[:-12], "3 rows of 4 numbers .* no matrix of the 4 nodes"),
        (matrix(top=["a", "b", "c", "d"], side=None), "'a' names no node and no link"),
        ("1,2,50,1\n2,3,60,1\n3,4,55,1\n1,4,70,2\n", "the diagonal"),
        (listed("loss", lambda loss: loss / 1000, "0.9"), "are implausible"),
        (listed("loss (%)"), r"'loss \(%\)' is no path loss"),
        (listed("distance"), "'distance' is no path loss"),
        (listed("path_loss", absent="0"), "row 5: a path loss of 0 dB"),
        (listed("path_loss", absent="-60"), "row 5: a path loss of -60 dB"),
        (listed("path_loss", absent=""), "row 5: .* missing; for no link, write NA"),
        (listed("rssi,tx power", "-{},31".format, "-88,31"), "is 'tx power' in dBm"),
        (listed("energy", "{}e-9".format, "1e30"), r"if these are joules.*energy \[J/bit\]"),
        (listed("energy", absent="-Inf"), "row 5: the energy is negative"),
        ("time,from,to,energy\n0,emg,hub,50\n1,emg,hub,NA\n", "row 3: .* a trace over time"),
    ],
)
def test_what_is_no_path_loss_or_is_unclear(tmp_path, table, message):
    with pytest.raises(band.InputError, match=f"links.csv: .*{message}"):
        ward.load(tmp_path, links=table)


def test_the_flag_for_the_level(tmp_path):
    expected = ward.load(tmp_path, links=matrix("", rssi), tx_dbm=-5)
    tables = [part for name in ward.TABLES for part in (f"--{name}", f"{name}.csv")]
    flags = ["--tx-dbm", "-5", "--max-relays", "1", "-o", "made.json"]
    subprocess.run(
        [sys.executable, "-m", "band", "import", *tables, *flags], cwd=tmp_path, check=True
    )
    assert (band.read_instance(tmp_path / "made.json").energies == expected.energies).all()


def test_the_name_of_a_file_warns_of_what_it_holds(tmp_path):
    (tmp_path / "distances.csv").write_text(matrix())
    with pytest.raises(band.InputError, match="labelled 'distances'"):
        ward.load(tmp_path, links=tmp_path / "distances.csv")


def test_no_link_and_do_not_use_among_energies(tmp_path):
    table = ward.TABLES["links"] + "hub,emg,Inf\nbelt,belt,NA\neeg,hub,"
    assert ward.energies(tmp_path, links=table + "Inf\n") == ward.ENERGIES
    assert ward.energies(tmp_path, links=table + "1e30\n")["eeg", "hub"] == 1e30


def test_half_a_symmetric_matrix(tmp_path):
    table = "dB,hub,emg,belt,eeg\nhub,Inf,88,76,91\nemg,Inf,Inf,52,45\nbelt,Inf,Inf,Inf,70\n"
    assert ward.energies(tmp_path, links=table, symmetric=True) == EXPECTED


@pytest.mark.parametrize(
    "table", [",loss,1,2\n,1,,67\n,3,60,88\n", "0,1,2\n1,-,67\n3,60,88\n2,-,-\n"]
)
def test_numbers_for_ids_are_not_values(tmp_path, table):
    nodes = "id,kind,capacity\n0,sensor,\n1,relay,9\n2,sink,\n3,sensor,\n"
    made = ward.energies(tmp_path, nodes=nodes, rates="sensor,rate\n3,9\n", links=table)
    assert made == {("3", "1"): 6.0 / 1.024, ("1", "2"): 6.0 / 1.024}


def test_values_of_a_bare_matrix_are_not_ids(tmp_path):
    nodes = "id,kind\n0,sink\n" + "".join(f"{at},sensor\n" for at in range(1, 60))
    rows = ([0 if row == column else 50 + column % 5 for column in range(60)] for row in range(60))
    table = "".join(",".join(map(str, row)) + "\n" for row in rows)
    assert len(ward.energies(tmp_path, nodes=nodes, rates="sensor,rate\n3,9\n", links=table)) == 59


def test_ids_that_r_made_into_names(tmp_path):
    nodes = "id,kind\nleft-hip,sink\n1,sensor\n"
    table = ",left.hip,X1\nleft-hip,NA,70\n1,50,NA\n"
    made = ward.energies(tmp_path, nodes=nodes, rates="sensor,rate\n1,9\n", links=table)
    assert made == {("1", "left-hip"): 6.0 / 1.024}


@pytest.mark.parametrize(
    "table",
    [
        *(matrix(one, transposed=True) for one in ("RxTx", "sink\\source", "Empfänger\\Sender")),
        *(
            f'"{title}"\n' + matrix(transposed=True)
            for title in ("Path loss (Rx x Tx)", "receiver by transmitter", "PL(i,j): from j to i")
        ),
        '"PL(i,j): from i to j"\n' + matrix(),
        matrix("node\\receiver"),
    ],
)
def test_more_ways_to_say_which_side_sends(tmp_path, table):
    assert ward.energies(tmp_path, links=table) == EXPECTED


@pytest.mark.parametrize("corner", ['"      Tx\nRx"', "listener"])
def test_a_corner_that_leaves_the_direction_open(tmp_path, corner):
    with pytest.raises(band.InputError, match="do the rows or the columns send"):
        ward.load(tmp_path, links=matrix(corner, transposed=True))


def test_a_note_below_a_matrix_counts_like_a_title(tmp_path):
    table = matrix(transposed=True) + "\nRows receive\n"
    assert ward.energies(tmp_path, links=table) == EXPECTED
    assert ward.energies(tmp_path, links=matrix("dB") + "NA: all packets lost\n") == EXPECTED
    assert ward.energies(tmp_path, links=matrix() + "in uJ/bit\n")["emg", "belt"] == 52_000
    with pytest.raises(band.InputError, match="labelled 'Distances in cm'"):
        ward.load(tmp_path, links=matrix() + "Distances in cm\n")


@pytest.mark.parametrize("suffix", books.WRITERS)
def test_a_note_merged_across_a_matrix_is_no_row_of_it(tmp_path, suffix):
    rows = [["dB", *IDS], *([name, *row] for name, row in zip(IDS, LOSSES, strict=True))]
    path = books.write(tmp_path / f"a.{suffix}", [*rows, [Merged("Measured in May", 1, 5)]])
    assert ward.energies(tmp_path, links=path) == EXPECTED


@pytest.mark.parametrize(
    "table",
    [
        *map(matrix, ("cm", "length", "success rate", "Packets received", "cost")),
        "Link margin (dB)\n" + matrix(),
        listed("loss...."),
        listed("Loss___"),
        listed("path_loss", lambda loss: 10 ** (loss / 10), "NA"),
        matrix("path loss", lambda loss: str(10 ** (loss // 10))),
    ],
)
def test_other_quantities_in_the_range_of_a_path_loss(tmp_path, table):
    with pytest.raises(band.InputError, match=r"is no path loss|ratios of power"):
        ward.load(tmp_path, links=table)


def test_a_title_may_describe_the_wearer(tmp_path):
    assert ward.energies(tmp_path, links="Subject 2 of weight 70 kg\n" + matrix()) == EXPECTED


@pytest.mark.parametrize(
    "table",
    [
        *map(listed, ("Path loss in dB", "path loss / dB", "insertion loss (dB)")),
        listed("Channel gain/dB", negative, "--"),
        listed("path_loss", absent="<missing>"),
        listed("rssi,Pt (dBm)", lambda loss: f"{-loss - 10},-10", "NA,NA"),
    ],
)
def test_more_titles_of_a_list(tmp_path, table):
    assert ward.energies(tmp_path, links=table) == EXPECTED


@pytest.mark.parametrize(
    "comment",
    [
        "# path loss dB\n",
        "% made by hand\n",
        "# name: PL\n# type: matrix\n# rows: 4\n# columns: 4\n",
    ],
)
def test_comments_above_a_matrix_with_spaces(tmp_path, comment):
    table = comment + matrix(top=None, side=None, delimiter=" ")
    assert ward.energies(tmp_path, links=table) == EXPECTED
    with pytest.raises(band.InputError, match="is no path loss"):
        ward.load(tmp_path, links="# distance in cm\n" + table.removeprefix(comment))


@pytest.mark.parametrize(
    ("table", "remedy"),
    [
        (listed("path_loss", absent="x"), "write NA where"),
        (listed("H (dB)"), "Call it 'path_loss' or 'gain'"),
    ],
)
def test_a_refusal_names_its_remedy(tmp_path, table, remedy):
    with pytest.raises(band.InputError, match=remedy):
        ward.load(tmp_path, links=table)


@pytest.mark.parametrize(
    "remark",
    [
        "Bluetooth Low Energy trial",
        "% exported from MATLAB",
        "95th percentile",
        "In dB; noise floor -100",
        "With 3 dB fade margin",
        "Mean of 10 runs; std below 2 dB",
    ],
)
def test_a_remark_on_the_experiment_names_no_measure(tmp_path, remark):
    for table in (f"{remark}\n{matrix()}", f"{matrix()}{remark}\n"):
        assert ward.energies(tmp_path, links=table) == EXPECTED


@pytest.mark.parametrize("title", ["% of packets", "% lost", "% packets lost", "% distance"])
def test_a_per_cent_sign_before_a_measure(tmp_path, title):
    with pytest.raises(band.InputError, match="is no path loss"):
        ward.load(tmp_path, links=f"{title}\n{matrix()}")
