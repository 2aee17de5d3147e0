"""The table of hops for a firmware build."""

from dataclasses import replace

import pytest

import band
from tests.support import awkward, holter, holter_document, run_band

HEADER = (
    "sensor,sink,route,hop,from,to,level_dbm,"
    "sensor_address,sink_address,from_address,to_address,from_place,to_place\n"
)


def solved(instance, **options):
    return band.solve(instance, solver="highs", diagnose=False, **options)


def test_the_command_writes_only_a_design_that_passes_the_check(tmp_path):
    instance = replace(holter(min_delivery=0.98), places={"belt": "waist, left", "ecg": "chest"})
    band.write_instance(instance, tmp_path / "i.json")
    band.write_design(solved(instance, min_delivery=0.95), tmp_path / "d.json")
    command = "firmware", "i.json", "d.json", "-o", "routes.csv"
    refused = run_band(*command, cwd=tmp_path)
    assert (refused.returncode, (tmp_path / "routes.csv").exists()) == (1, False)
    assert "solved with --min-delivery 0.95" in refused.stderr
    assert run_band(*command, "--min-delivery=0.95", cwd=tmp_path).returncode == 0
    assert (tmp_path / "routes.csv").read_text() == HEADER + (
        'ecg,phone,1,1,ecg,belt,-4,2,1,2,3,chest,"waist, left"\n'
        'ecg,phone,1,2,belt,phone,0,2,1,3,1,"waist, left",\n'
    )


def test_a_site_keeps_its_address_in_every_design_and_a_second_route_has_its_number():
    def hops(instance):
        table = band.firmware_table(instance, solved(instance))
        return table.select("route", "hop", "to", "to_address").rows()

    assert hops(holter(min_delivery=0.99)) == [(1, 1, "arm", 4), (1, 2, "phone", 1)]
    assert hops(holter(max_relays=2).with_limits(redundant="ecg", min_delivery=0.999)) == [
        (1, 1, "belt", 3),
        (1, 2, "phone", 1),
        (2, 1, "arm", 4),
        (2, 2, "phone", 1),
    ]


def test_a_level_keeps_its_fraction():
    made = holter_document()
    made["links"][0][3] = 7.5
    instance = band.parse_instance(made)
    assert band.firmware_table(instance, solved(instance))["level_dbm"].to_list() == [7.5]


def test_text_stays_text_and_links_without_levels_have_none(tmp_path):
    instance = replace(awkward(), places={"<b>x</b>": "=1+1"})
    band.write_firmware(instance, solved(instance), tmp_path / "r.csv")
    first = (tmp_path / "r.csv").read_text().splitlines()[1]
    assert first == r"a_b & 50%,$\alpha$,1,1,a_b & 50%,<b>x</b>,,2,1,2,3,,'=1+1"


def test_a_broken_or_missing_design_is_refused():
    with pytest.raises(band.InputError, match=r"breaks a rule of 'test': delivery: .* 90 %"):
        band.firmware_table(holter(min_delivery=0.95), solved(holter()))
    with pytest.raises(band.InputError, match="status is 'infeasible'"):
        band.firmware_table(holter(), solved(holter(), min_delivery=1))
