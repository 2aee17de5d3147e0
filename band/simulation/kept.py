"""A folder in which a simulation builds and runs without band."""

import json
import re
from collections.abc import Sequence
from pathlib import Path

from band.problem.errors import InputError
from band.problem.files import (
    PathLike,
    read_bytes,
    require_writable,
    write_atomically,
    written_together,
)
from band.problem.instance import Instance
from band.simulation.program import SOURCES
from band.simulation.scenario import Case, Network


def require_apart(folder: PathLike, output: PathLike) -> None:
    """Refuse an output that would replace a kept file."""
    target = Path(output).resolve()
    is_written = re.fullmatch(r"case-\d+\.txt|names\.json", target.name)
    is_kept = is_written or (SOURCES / target.name).is_file()
    if is_kept and target.parent == Path(folder).resolve():
        raise InputError(f"{output}: --keep writes a file of this name; choose another")


def keep_scenarios(
    folder: str,
    instance: Instance,
    network: Network,
    cases: Sequence[Case],
    scenarios: Sequence[str],
) -> None:
    """Write nothing if a file of another content is in the way: it may be somebody's work."""
    names = [f"case-{at + 1}.txt" for at in range(len(cases))]
    files = {file.name: file.read_bytes() for file in sorted(SOURCES.iterdir()) if file.is_file()}
    files |= {name: text.encode() for name, text in zip(names, scenarios, strict=True)}
    key = {
        "instance": instance.name,
        "nodes": list(network.devices),
        "cases": {
            name: {"scenario": one.scenario, "posture": one.posture, "pairs": list(one.rates)}
            for name, one in zip(names, cases, strict=True)
        },
    }
    files["names.json"] = (json.dumps(key, indent=2, ensure_ascii=False) + "\n").encode()
    for name, content in files.items():
        require_writable(path := Path(folder, name))
        if path.exists() and read_bytes(path) != content:
            raise InputError(f"{path}: it exists, with other content; give --keep a new folder")
    with written_together():
        for name, content in files.items():
            write_atomically(Path(folder, name), content)
