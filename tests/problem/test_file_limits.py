"""Small files that would unpack to more than the memory holds."""

import gzip
import json

import pytest

import band
from band.problem import files
from band.study.overrides import pack
from tests.support import fork, fork_document, limited, run_band
from tests.tables import ward

GIB = 2**30
NEST = b"[" * 60 + b"]" * 60 + b","
CONTAINERS = "more than the limit of 15,000,000 lists, objects and keys"


def write_repeated(path, start, part, millions, end):
    """Members of a gzip file unpack as one, so a part is packed only once."""
    packed = gzip.compress(part * 100_000)
    path.write_bytes(gzip.compress(start) + packed * round(10 * millions) + gzip.compress(end))


def refusal(*arguments, memory=GIB):
    done = run_band(*arguments, preexec_fn=limited(AS=memory))
    assert done.returncode == 2
    assert len(done.stderr) < 500
    return done.stderr


@pytest.mark.parametrize(
    ("part", "millions", "message"),
    [
        pytest.param(NEST, 1.5, CONTAINERS, id="nested empty lists", marks=pytest.mark.slow),
        pytest.param(b"{},", 30, CONTAINERS, id="empty objects"),
        pytest.param(b'{"a":0,"b":0},', 6, CONTAINERS, id="keys"),
        pytest.param(b"0,", 41, "more than the limit of 40,000,000 values", id="numbers"),
        pytest.param(b"[", 1, "nested deeper than the limit of 64", id="depth"),
        pytest.param(b"1", 50, "a number is too long", id="digits"),
    ],
)
def test_a_file_is_refused_before_it_is_built(tmp_path, part, millions, message):
    write_repeated(file := tmp_path / "a.json.gz", b"[", part, millions, b"0]")
    assert f"{file}: {message}" in refusal("check", file, file)


@pytest.mark.parametrize(
    ("start", "part", "millions", "end", "message"),
    [
        (b'{"format":"band-design/1","routes":[', b"0,", 10, b"0]}", "routes: 10,000,001 entries"),
        (b'{"format":"', b"a\\n", 15, b'"}', "expected format 'band-design/1'"),
        (b'{"format":"band-design/', b"9", 10, b'"}', "is newer than this band reads"),
    ],
)
def test_long_lists_and_texts_in_a_design(tmp_path, start, part, millions, end, message):
    band.write_instance(fork(), tmp_path / "fork.json")
    write_repeated(file := tmp_path / "a.json.gz", start, part, millions, end)
    assert message in refusal("check", tmp_path / "fork.json", file)


def test_nodes_are_counted_before_they_are_read(tmp_path):
    start = b'{"format":"band-instance/1","sinks":[],"relays":[],"sensors":['
    write_repeated(file := tmp_path / "a.json.gz", start, b"0,", 10, b"0]}")
    assert "10,000,001 nodes; the limit is 50,000" in refusal("check", file, file)


def test_a_file_within_the_limits_but_not_the_memory_is_named(tmp_path):
    write_repeated(file := tmp_path / "a.json.gz", '["🫀'.encode(), b"a", 250, b'"]')
    assert f"{file}: it does not fit in this machine's memory" in refusal("check", file, file)


def test_rows_of_links_meet_the_limit_on_values_first():
    assert files.MAX_JSON_CONTAINERS > files.MAX_JSON_VALUES / 3 + 1_000_000


@pytest.mark.parametrize("chunk", [1, 2, 7, 1000])
def test_only_structure_counts_wherever_a_chunk_ends(tmp_path, monkeypatch, chunk):
    made = fork_document() | {"name": '\\"' + "[{,:" * 100 + "\\"}
    (file := tmp_path / "a.json").write_text(json.dumps(made))
    bare = json.dumps(made | {"name": ""})
    counts = {
        "MAX_JSON_VALUES": bare.count(","),
        "MAX_JSON_CONTAINERS": sum(map(bare.count, "[{:")),
        "MAX_NESTING": 5,
    }
    for name, value in (counts | {"_CHUNK_BYTES": chunk}).items():
        monkeypatch.setattr(files, name, value)
    assert files.read_json(file) == made
    for name, value in counts.items():
        with monkeypatch.context() as lower, pytest.raises(band.InputError, match="the limit"):
            lower.setattr(files, name, value - 1)
            files.read_json(file)


DOUBLING = "a0: &a0 {a: 1}\n" + "".join(
    f"a{n + 1}: &a{n + 1} {{a: *a{n}, b: *a{n}}}\n" for n in range(40)
)
DEEPENING = "a0: &a0 1\n" + "".join(
    f"a{n + 1}: &a{n + 1} {'[' * 50}*a{n}{']' * 50}\n" for n in range(40)
)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        pytest.param(f"a: &a {'x' * 10**5}\nlevels: [{'*a,' * 10**5}]", "characters", id="text"),
        pytest.param(DEEPENING, "line 3: over the limit of 64 levels", id="depth"),
        pytest.param("levels: &a [*a]", "64 levels", id="itself"),
        pytest.param(f"levels: 0x{'F' * 10**4}", "levels: expected a list", id="digits"),
        pytest.param("levels: !!bool 7", "levels: expected a list", id="tag"),
        pytest.param("levels: !!map [1]", "not valid YAML", id="tagged list"),
    ],
)
def test_yaml_in_a_radio_file(tmp_path, text, message):
    (file := tmp_path / "radio.yaml").write_text(text)
    assert message in refusal("generate", "--seed", 1, "--radio", file, "-o", tmp_path / "a.json")


@pytest.mark.slow
def test_aliases_in_an_overlay(tmp_path):
    (file := tmp_path / "more.yaml").write_text(DOUBLING)
    assert "200,000 values" in refusal("run", "-d", tmp_path, "--configfile", file, memory=4 * GIB)


def test_aliases_on_the_command_line():
    with pytest.raises(band.InputError, match=r"--config variants: .* 200,000 values"):
        pack([f"variants={DOUBLING}"], lambda _: {})


@pytest.mark.parametrize(
    ("windows", "message"),
    [(101, "100"), (10**23, "100"), (51, "in 2 postures is over the limit of 100")],
)
def test_too_many_windows(tmp_path, windows, message):
    rows = "".join(f"{at},emg,hub,{60 + at % 7},{'ab'[at // 200]}\n" for at in range(400))
    tables = ward.TABLES | {"links": "time,from,to,path_loss,posture\n" + rows}
    flags = ["--max-relays", 1, "--windows", windows, "-o", tmp_path / "i.json"]
    for name, text in tables.items():
        (tmp_path / name).write_text(text)
        flags += [f"--{name}", tmp_path / name]
    error = refusal("import", *flags, memory=4 * GIB).splitlines()[-1]
    assert "windows" in error and message in error
