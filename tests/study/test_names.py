"""Names that YAML would take for numbers, truth values, dates or null."""

import json
from pathlib import Path

import pytest
from snakemake.cli import parse_config
from snakemake.common.configfile import load_configfile

import band
from band.body.links import channels, radios
from band.study.config import validate
from band.study.config_file import overrides_as_written, read_config
from band.study.overrides import overridden, pack

NAMES = ["2025_07", "010", "1e3", "1.10", "0x1F", "1:30", "no", "on", "null", "2025-07-01", ".inf"]
STUDY = """
time_limit: 1:30
instances:
  - name: NAME
    tables:
      nodes: NAME
      rates: NAME
      max_relays: 1_0
      symmetric: on
      radio: null
      group: {NAME: 1}
      redundant: [NAME]
      min_delivery: 0.90
    redundant: [NAME]
    rules: {redundant: [NAME], gamma: 2}
    replays:
      NAME: NAME
methods: [heu, {name: NAME, call: "mine:grasp", parameters: {tabu: 7}}]
plugins: [NAME]
front: [NAME]
stress: yes
variants: {NAME: {alpha: 0.10}}
experiment:
  arms: {NAME: {method: NAME}, b: {method: heu}}
  comparisons: {NAME: [[NAME, b]]}
"""


def as_overlay(file):
    return overrides_as_written(load_configfile(file), [file], {})


@pytest.mark.parametrize("read", [read_config, as_overlay])
@pytest.mark.parametrize("name", NAMES)
def test_a_name_needs_no_quotes(tmp_path, read, name):
    (bare := tmp_path / "bare.yaml").write_text(STUDY.replace("NAME", name))
    (quoted := tmp_path / "quoted.yaml").write_text(STUDY.replace("NAME", f"'{name}'"))
    assert read(bare) == load_configfile(quoted)
    assert validate(read(bare), "c").instances[0].name == name


def test_names_that_are_one_number_stay_apart(tmp_path):
    (file := tmp_path / "a.yaml").write_text("variants: {1.1: {ants: 1}, 1.10: {ants: 2}}")
    assert as_overlay(file) == {"variants": {"1.1": {"ants": 1}, "1.10": {"ants": 2}}}


def test_null_still_unsets_a_key_that_has_a_default(tmp_path):
    (file := tmp_path / "a.yaml").write_text(
        "instances: [{name: a, family: null, generate: {preset: vital-signs, radio: null}}]"
    )
    (source,) = validate(read_config(file), "c").instances
    assert (source.family, source.generate.radio in radios.PRESETS) == (None, True)


def test_an_overlay_in_json(tmp_path):
    values = {"instances": [{"name": "🫀", "file": "a"}], "gap": 1e-7}
    (file := tmp_path / "a.json").write_text(json.dumps(values, indent="\t"))
    assert as_overlay(file) == values


@pytest.mark.parametrize("start", ["__use_yte__: true", "seed: 1\nseed: 2"])
def test_where_the_text_is_lost_quotes_are_asked_for(tmp_path, start):
    (file := tmp_path / "a.yaml").write_text(f"{start}\ninstances: [{{name: 010}}]")
    with pytest.raises(band.InputError, match=r"instances\[0].name: .* 8; put it in quotes"):
        as_overlay(file)
    file.write_text(f"{start}\ninstances: [{{name: '010'}}]")
    assert as_overlay(file)["instances"] == [{"name": "010"}]


@pytest.mark.parametrize("name", NAMES)
def test_names_on_the_command_line(name):
    entries = [f"instances=[{{name: {name}, file: a}}]", f"front=[{name}]"]
    for given in (entries, pack(entries, parse_config)):
        loaded = parse_config(given)
        config = validate(overridden({}, overrides_as_written(loaded, [], loaded)), "c")
        assert config.chosen("front") == [config.instances[0].name] == [name]


@pytest.mark.parametrize("name", [name for name in NAMES if name != "null"])
def test_the_name_of_a_radio_or_a_channel(tmp_path, name):
    (file := tmp_path / "a.yaml").write_text(
        f"name: {name}\nbit_rate: 250_000\nsensitivity_dbm: -90\nreceive_mw: 1e1\n"
        "levels: [{dbm: 0, mw: 9}]\nprotocols: {802.10: {sensitivity_dbm: -80, receive_mw: 2}}"
    )
    radio = radios.load(file)
    assert (radio.name, radio.bit_rate, radio.protocols[0][0]) == (name, 250_000, "802.10")
    file.write_text(f"name: {name}\nslope_db: 20\nintercept_db: 5")
    assert channels.load(file).name == name


@pytest.mark.slow
def test_the_workflow_keeps_the_names_of_an_overlay(fresh):
    Path(fresh.folder, "more.yaml").write_text("instances: [{name: 2025_07, generate: {}}]")
    said = fresh.output("-n", "--configfile", "more.yaml", "--config", "epochs=0", plain=True)
    assert "results/designs/2025_07/heu.json" in said
    assert "ants_epoch" not in said
