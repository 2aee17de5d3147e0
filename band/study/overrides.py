"""The entries of `--config`, among them paths to one value, such as `battery.volts=3`.

Snakemake refuses a dot in a key, and hands a value to a cluster's jobs through shells that act on
its quotes and dollars. So `band run` packs such entries into one key, and the workflow unpacks it.
"""

import base64
import json
import re
from collections.abc import Callable
from contextlib import suppress
from typing import Any

import yaml

from band.problem.errors import InputError, shown
from band.problem.yaml_file import refuse_oversized_yaml

_PACKED = "packed_entries"
_PLAIN_KEY = re.compile(r"[a-zA-Z_][\w-]*\w")
_PLAIN_ENTRY = re.compile(rf"{_PLAIN_KEY.pattern}=[\w.+-]*")


def pack(entries: list[str], parse: Callable[[list[str]], dict[str, Any]]) -> list[str]:
    """Return the entries in a form that is safe with Snakemake. `parse` is its reader for them."""
    if all(map(_PLAIN_ENTRY.fullmatch, entries)):
        return entries
    keys, paths = [], []
    for entry in entries:
        key, equals, text = entry.partition("=")
        if not equals:
            raise InputError(f"--config: expected KEY=VALUE, found {shown(entry)}")
        with suppress(yaml.YAMLError):  # Snakemake takes that for text, and `_value` refuses it.
            refuse_oversized_yaml(f"--config {key}", text)
        if _PLAIN_KEY.fullmatch(key):
            keys.append(entry)
        else:
            paths.append((key, _value(key, text)))
    packed = base64.urlsafe_b64encode(json.dumps([parse(keys), paths]).encode())
    return [f"{_PACKED}={packed.decode()}"]


def overridden(values: dict[str, Any], overrides: dict[str, Any]) -> dict[str, Any]:
    """Return the config with Snakemake's keys in place of its own, and then each path set."""
    overrides = dict(overrides)
    packed = overrides.pop(_PACKED, None)
    keys, paths = json.loads(base64.urlsafe_b64decode(packed)) if packed else ({}, [])
    values = {**values, **merged(overrides, keys)}
    for key, value in paths:
        values = _with(values, re.sub(r"\[(\d+)]", r".\1", key).split("."), value, key)
    return values


def merged(earlier: Any, later: Any) -> Any:
    """Merge as Snakemake would have: mappings key by key, anything else by replacing it."""
    if not (isinstance(earlier, dict) and isinstance(later, dict)):
        return later
    return earlier | {key: merged(earlier.get(key), value) for key, value in later.items()}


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
