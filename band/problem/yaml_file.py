"""Read the YAML (or JSON) files that people write by hand: configs and radios."""

import re
from contextlib import suppress
from dataclasses import dataclass
from typing import Any, NamedTuple

import yaml

from band.problem.errors import InputError, shown
from band.problem.files import MAX_NESTING, PathLike, read_text

MAX_CHARACTERS = 2**20
MAX_VALUES = 200_000
MAX_EXPANDED_CHARACTERS = 10_000_000
# No number is longer, and building one takes time by the square of its length.
_LONGEST_NUMBER = 400
_TAG = "tag:yaml.org,2002:"
_GUESSED_TAGS = {_TAG + name for name in ("null", "bool", "int", "float", "timestamp", "value")}


class InvalidYamlError(InputError):
    """A file that is within the limits, but breaks YAML's syntax."""


@dataclass(frozen=True)
class Unquoted:
    """What YAML takes for a number, a truth value, a date or null, but may be meant as a name."""

    text: str
    value: Any


class _Loader(yaml.SafeLoader):
    def construct_object(self, node: yaml.Node, deep: bool = False) -> Any:
        if not (isinstance(node, yaml.ScalarNode) and node.tag in _GUESSED_TAGS):
            return super().construct_object(node, deep)
        if len(node.value) <= _LONGEST_NUMBER:
            # Such as the date 2025-13-01.
            with suppress(ValueError, LookupError, AttributeError, OverflowError):
                return Unquoted(node.value, self.yaml_constructors[node.tag](self, node))
        return node.value

    def construct_scalar(self, node: Any) -> Any:
        # JSON writes a rare letter as two escapes.
        text = str(super().construct_scalar(node))
        return text.encode("utf-16", "surrogatepass").decode("utf-16")

    def construct_mapping(self, node: Any, deep: bool = False) -> dict[Any, Any]:
        seen = set()
        for key, _ in node.value if isinstance(node, yaml.MappingNode) else ():
            if isinstance(key, yaml.ScalarNode):
                if key.value in seen:
                    problem = f"the key {shown(key.value)} stands twice"
                    raise yaml.MarkedYAMLError(problem=problem, problem_mark=key.start_mark)
                seen.add(key.value)
        mapping = super().construct_mapping(node, deep)
        return {key.text if isinstance(key, Unquoted) else key: mapping[key] for key in mapping}


# YAML 1.1 takes 1e-4 for text, which nobody means.
_Loader.add_implicit_resolver(
    _TAG + "float", re.compile(r"[-+]?\d+(\.\d*)?[eE][-+]?\d+$"), list("-+0123456789")
)


def read_yaml(path: PathLike) -> Any:
    """Read a file with YAML's own types, except that keys and the file's `name` are text."""
    document = read_as_written(path)
    name = document.get("name") if isinstance(document, dict) else None
    if isinstance(name, Unquoted) and name.value is not None:
        document["name"] = name.text
    return _typed(document)


def _typed(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _typed(one) for key, one in value.items()}
    if isinstance(value, list | tuple):
        return list(map(_typed, value))
    return value.value if isinstance(value, Unquoted) else value


def read_as_written(path: PathLike) -> Any:
    """Read a file whose keys are text, and whose single values are text or `Unquoted`."""
    text = read_text(path)
    if len(text) > MAX_CHARACTERS:
        raise InputError(f"{path}: larger than the limit of {MAX_CHARACTERS >> 20} MiB for YAML")
    if text.lstrip().startswith("{"):
        text = text.replace("\t", " ")  # JSON may be indented with tabs; YAML may not.
    try:
        refuse_oversized_yaml(path, text)
        return yaml.load(text, _Loader)
    except InputError:
        raise
    except yaml.MarkedYAMLError as error:
        line = f"line {error.problem_mark.line + 1}: " if error.problem_mark else ""
        raise InvalidYamlError(f"{path}: {line}not valid YAML: {error.problem}") from error
    except (yaml.YAMLError, ValueError, OverflowError) as error:
        raise InvalidYamlError(f"{path}: not valid YAML: {error}") from error


class _Size(NamedTuple):
    values: int
    characters: int
    levels: int


def refuse_oversized_yaml(source: PathLike, text: str) -> None:
    """Measure the text as its aliases would expand it, before anything is built."""
    sizes: dict[str | None, _Size] = {}
    unfinished: list[tuple[str | None, int, int]] = []
    levels = [0]  # For the document and each unfinished collection: the most levels within it.
    values = characters = 0
    for event in yaml.parse(text, _Loader):
        size = _Size(1, 0, 0)
        if isinstance(event, yaml.CollectionStartEvent):
            unfinished.append((event.anchor, values, characters))
            levels.append(0)
            sizes[event.anchor] = _Size(1, 0, MAX_NESTING + 1)  # If it holds itself.
        elif isinstance(event, yaml.CollectionEndEvent):
            anchor, values_before, characters_before = unfinished.pop()
            size = _Size(1, 0, levels.pop() + 1)
            sizes[anchor] = _Size(
                values - values_before, characters - characters_before, size.levels
            )
        elif isinstance(event, yaml.ScalarEvent):
            size = sizes[event.anchor] = _Size(1, len(event.value), 0)
        elif isinstance(event, yaml.AliasEvent):
            size = sizes.get(event.anchor, size)
        values, characters = values + size.values, characters + size.characters
        levels[-1] = max(levels[-1], size.levels)
        for count, most, what in (
            (len(unfinished) + size.levels, MAX_NESTING, "levels of nesting"),
            (values, MAX_VALUES, "values"),
            (characters, MAX_EXPANDED_CHARACTERS, "characters"),
        ):
            if count > most:
                line = event.start_mark.line + 1 if event.start_mark else 1
                raise InputError(
                    f"{source}: line {line}: over the limit of {most:,} {what}, "
                    "with each alias written out"
                )
