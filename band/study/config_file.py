"""Read a config's files so that names, ids and paths stay as they were written.

YAML takes 2025_07, 1.10 and `no` for numbers and truth values. Only the config's schema knows
where text is meant, so the files are read against it.
"""

from collections.abc import Mapping, Sequence
from pathlib import Path
from types import NoneType, UnionType
from typing import Annotated, Any, Union, get_args, get_origin

from pydantic import BaseModel, JsonValue

from band.problem.errors import InputError, shown
from band.problem.rules.flag import flags_of
from band.problem.rules.registry import KNOWN
from band.problem.yaml_file import InvalidYamlError, Unquoted, read_as_written
from band.study.config import Config, Replay
from band.study.overrides import merged

_IDS = str | list[str] | None


def read_config(file: Path) -> dict[str, Any]:
    values = _meant(read_as_written(file), Config, str(file)) or {}
    if not isinstance(values, dict):
        raise InputError(f"{file}: expected keys and values")
    return values


def read_overlay(file: Path) -> dict[str, Any] | None:
    """Return None for what only Snakemake can read: a pipe, a template or looser YAML."""
    try:
        values = read_config(file) if file.is_file() else None
    except InvalidYamlError:
        return None
    return None if values is None or "__use_yte__" in values else values


def overrides_as_written(
    loaded: dict[str, Any], overlays: Sequence[Path], entries: Mapping[str, Any]
) -> dict[str, Any]:
    """Return what Snakemake has `loaded` from `--configfile` and `--config`, with its names intact.

    Within the `entries` of `--config`, Snakemake leaves text as it is.
    """
    values: dict[str, Any] = {}
    for file in overlays:
        if (overlay := read_overlay(file)) is None:
            return dict(_meant(loaded, Config, str(file)))
        values = merged(values, overlay)
    return dict(merged(values, dict(entries))) if overlays else loaded


def _meant(value: Any, annotation: Any, file: str, place: str = "", *, needed: bool = False) -> Any:
    """Give each unquoted value the type that its place takes. Where `needed`, null is a name."""
    kinds = _alternatives(annotation)
    if isinstance(value, dict):
        meant = {}
        for key, one in value.items():
            name = _meant(key, str, file, place, needed=True)
            inner, is_required = _field(kinds, name)
            meant[name] = _meant(one, inner, file, f"{place}.{name}", needed=is_required)
        return meant
    if isinstance(value, list | tuple):
        items = (get_args(kind)[0] for kind in kinds if get_origin(kind) in (list, tuple))
        item = next(items, annotation)
        return [
            _meant(one, item, file, f"{place}[{at}]", needed=True) for at, one in enumerate(value)
        ]
    # A replay may be just the path of its trace.
    is_text = (str in kinds or Replay in kinds) and not any(map(kinds.count, (int, float, bool)))
    if isinstance(value, Unquoted):
        is_unset = value.value is None and not (needed and value.text)
        return value.text if is_text and not is_unset else value.value
    if is_text and not isinstance(value, str | NoneType):
        raise InputError(
            f"{file}: {place.lstrip('.')}: YAML has turned a name into {shown(value)}; "
            "put it in quotes"
        )
    return value


def _alternatives(annotation: Any) -> list[Any]:
    if get_origin(annotation) is Annotated:
        return _alternatives(get_args(annotation)[0])
    if get_origin(annotation) in (Union, UnionType):
        return [kind for one in get_args(annotation) for kind in _alternatives(one)]
    return [annotation]


def _field(kinds: list[Any], key: str) -> tuple[Any, bool]:
    """Return the type of a key's value, and whether it must have one."""
    for kind in kinds:
        if kind == dict[str, JsonValue]:  # The options of rules, where a repeatable one lists ids.
            flags = (flag for rule in KNOWN for flag in flags_of(rule) if flag.name == key)
            return _IDS if any(flag.type == list[str] for flag in flags) else Any, False
        if get_origin(kind) is dict:
            return get_args(kind)[1], True
        if isinstance(kind, type) and issubclass(kind, BaseModel) and key in kind.model_fields:
            field = kind.model_fields[key]
            return field.annotation, field.is_required()
    return Any, False
