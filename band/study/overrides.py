"""`--config battery.volts=3`: one value inside the config, named by its path.

Snakemake refuses a dot in a key. So `band run` packs such entries into one key of its own, in
letters that survive the shells on the way to a cluster's jobs, and the workflow unpacks them.
"""

import base64
import json
import re
from typing import Any

import yaml

from band.problem.errors import InputError, shown

_PACKED = "packed_paths"
_PLAIN_KEY = re.compile(r"[a-zA-Z_][\w-]*\w")


def pack(entries: list[str]) -> list[str]:
    """Return the entries of `--config` in a form that Snakemake accepts."""
    plain, paths = [], []
    for entry in entries:
        key, equals, text = entry.partition("=")
        if not equals:
            raise InputError(f"--config: expected KEY=VALUE, found {shown(entry)}")
        if _PLAIN_KEY.fullmatch(key):
            plain.append(entry)
        else:
            paths.append((key, _value(key, text)))
    packed = base64.urlsafe_b64encode(json.dumps(paths).encode()).decode()
    return [*plain, f"{_PACKED}={packed}"] if paths else plain


def overridden(values: dict[str, Any], overrides: dict[str, Any]) -> dict[str, Any]:
    """Return the config with Snakemake's keys in place of its own, and then each path set."""
    values = values | overrides
    if packed := values.pop(_PACKED, None):
        for key, value in json.loads(base64.urlsafe_b64decode(packed)):
            values = _with(values, re.sub(r"\[(\d+)]", r".\1", key).split("."), value, key)
    return values


def _value(key: str, text: str) -> Any:
    try:
        # All scalars stay text, as in Snakemake's nested values: the config knows their types.
        return yaml.load(text, yaml.BaseLoader)
    except yaml.YAMLError as error:
        raise InputError(f"--config {key}: {shown(text)} is not valid YAML") from error


def _with(holder: Any, path: list[str], value: Any, key: str) -> Any:
    """Return a changed copy, since YAML's aliases let instances share one recipe."""
    if not path:
        return value
    step, *rest = path
    if isinstance(holder, list):
        if not step.isdecimal() or int(step) >= len(holder):
            raise InputError(
                f"--config {key}: {shown(step)} is no place in a list of {len(holder)}; "
                "the first is 0"
            )
        at = int(step)
        return [*holder[:at], _with(holder[at], rest, value, key), *holder[at + 1 :]]
    if not isinstance(holder, dict | None):
        raise InputError(f"--config {key}: {shown(holder)} has no key {shown(step)}")
    named = {str(name): inner for name, inner in (holder or {}).items()}
    return named | {step: _with(named.get(step), rest, value, key)}
