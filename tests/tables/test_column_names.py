"""`--column`: the user says what a column holds."""

import polars as pl
import pytest

from band import InputError
from band.tables.formats.sheets import source_of
from tests.tables import books, ward
from tests.tables.traces import LOG, LOGGED, pasted, read, samples, saved

BODY = LOG.partition("\n")[2]
NAMES = ["time=Uhr", "from=von", "to=an", "path_loss=Dämpfung"]
GERMAN = "Uhr,von,an,Dämpfung\n" + BODY


@pytest.mark.parametrize(
    ("content", "column"),
    [
        (GERMAN, NAMES),
        (GERMAN, dict(entry.split("=") for entry in NAMES)),
        ("Messung 3\n\n" + GERMAN.upper().replace(BODY.upper(), BODY).replace(",", ";"), NAMES),
        (GERMAN + GERMAN.partition("\n")[0] + "\n", NAMES),
        (GERMAN, ["time=#1", "from=#2", "to=#3", "path_loss=#4"]),
        (LOG.replace("path_loss", "2402"), "path_loss=#4"),
        (BODY, ["time=#1", "from=#2", "to=#3", "path_loss=#4"]),
        (LOG.replace("from,to", "to,from"), ["from=to", "to=from"]),
        (LOG.replace("\n", ",70\n").replace("path_loss,70", "best,path_loss"), "path_loss=best"),
        (LOG.replace("\n", ",70\n").replace("path_loss,70", "pl,pl"), "path_loss=#4"),
        (LOG.replace("\n", ",7,8\n").replace("7,8", "pl,PL (dB)", 1), {"ignore": ["pl", "PL*"]}),
    ],
)
def test_a_log_under_other_titles(tmp_path, content, column):
    assert samples(saved(tmp_path, content), column=column) == LOGGED


def test_names_hold_in_frames_and_workbooks(tmp_path):
    frame = pl.read_csv(GERMAN.encode())
    rows = [frame.columns, *(["" if c is None else c for c in row] for row in frame.rows())]
    for source in (source_of("links", frame), books.write(tmp_path / "walk.xlsx", rows)):
        assert samples(source, column=NAMES) == LOGGED


@pytest.mark.parametrize(("title", "name"), [("Uhr [ms]", "time"), ("Uhr", "time [ms]")])
def test_a_unit_comes_from_the_title_or_the_name(tmp_path, title, name):
    trace, _ = read(saved(tmp_path, LOG.replace("time", title)), column=f"{name}=Uhr")
    assert (trace.times[-1], trace.in_seconds) == (0.001, True)


def test_a_named_measure_goes_before_another(tmp_path):
    path = saved(tmp_path, "t,from,to,path_loss,RSS A\n0,ecg,phone,60,-71\n")
    assert samples(path, 0, column="rssi=RSS A") == [(0, "ecg", "phone", 71)]


def test_each_name_goes_to_its_table(tmp_path):
    tables = {
        "nodes": ward.TABLES["nodes"].replace("id,kind", "who,what"),
        "rates": "who,rate,priority\nemg,4000,1\neeg,1600,2\n",
        "links": ward.TABLES["links"].replace("from,to,energy", "who,to,what"),
    }
    column = ["id=who", "kind=what", "sensor=who", "rates:ignore=priority"]
    named = ward.document(tmp_path, **tables, column=[*column, "from=who", "energy=what"])
    assert named == ward.document(tmp_path)


def test_columns_of_a_matrix_and_of_wide_rates(tmp_path):
    links = "energy,Belt 2,hub,sum\nemg,3,20,23\neeg,4,,4\nbelt,,5,5\n"
    rates = "sensor,A,age\nemg,4000,3\neeg,1600,4\n"
    column = ["belt=Belt 2", "ignore=sum", "rates:nominal=A", "rates:ignore=age"]
    tables = {"links": links, "rates": rates, "column": column}
    assert ward.energies(tmp_path, **tables) == ward.ENERGIES
    assert ward.rates(tmp_path, **tables) == {"nominal": ward.RATES}


@pytest.mark.parametrize(
    ("table", "old", "new"),
    [
        ("nodes", "kind", "kinde"),
        ("rates", "sensor", "sensor's"),
        ("links", "to", "{to} whom"),
        ("links", "from", "$from`"),
    ],
)
def test_the_remedy_in_a_refusal_works_as_pasted(tmp_path, table, old, new):
    changed = {table: ward.TABLES[table].replace(old, new + " 2", 1)}
    with pytest.raises(InputError) as error:
        ward.load(tmp_path, **changed)
    column = [one.replace("TITLE", new + " 2") for one in pasted(error)]
    assert ward.document(tmp_path, **changed, column=column) == ward.document(tmp_path)


@pytest.mark.parametrize(
    ("column", "cause"),
    [
        ("energy", "NAME=TITLE"),
        ("=energy", "NAME=TITLE"),
        ([3], "column"),
        ("energy=enrgy", r"links\.csv: row 1: --column energy=enrgy: .* did you mean 'energy'"),
        ("energy=3", "write #3"),
        ("ignore=capacity", "put nodes:"),
        ("postur=note", "no use for 'postur'; did you mean 'posture'"),
        ("energy=*o*", "several columns fit; .* --column energy=#1"),
        (["from=note", "ignore=note"], "name the same column"),
        ("rate-log:ignore=a", "unknown table"),
    ],
)
def test_a_name_that_does_not_fit_is_refused(tmp_path, column, cause):
    links = ward.TABLES["links"].replace("\n", ",a\n").replace("energy,a", "energy,note")
    with pytest.raises(InputError, match=cause):
        ward.load(tmp_path, links=links, column=column)
