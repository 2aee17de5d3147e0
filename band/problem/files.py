"""Bounded reading, text decoding and atomic writing: the one door to the disk."""

import codecs
import errno
import gzip
import json
import os
import re
import zlib
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from pathlib import Path
from typing import Any

import numpy as np

from band.problem.errors import InputError, TooLargeError, shown
from band.problem.values import file_path

PathLike = str | os.PathLike[str]

MAX_BYTES = 256 * 2**20
MAX_NESTING = 64
MAX_JSON_VALUES = 40_000_000
# These take the most memory. Rows of three values, as links are, meet the limit on values first.
MAX_JSON_CONTAINERS = 15_000_000
_CHUNK_BYTES = 2**18
_NOT_STRUCTURE = bytes(set(range(256)) - set(b'[]{}",:'))

_PARTIALS: ContextVar[dict[Path, Path] | None] = ContextVar("partials", default=None)
"""Each file that is written but not yet in place, with its target."""

_TOKEN_START = re.compile(r"[\w.+-]+")
# UTF-32's little-endian mark starts with UTF-16's, so it is tried first.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def read_bytes(path: PathLike) -> bytes:
    """Read a file, unpacking gzip, and refuse it past `MAX_BYTES`."""
    path = file_path("path", path)
    try:
        with open(path, "rb") as file:
            packed = file.peek(2)[:2] == b"\x1f\x8b"
            data = (gzip.GzipFile(fileobj=file) if packed else file).read(MAX_BYTES + 1)
    except (EOFError, zlib.error, gzip.BadGzipFile) as error:
        raise InputError(f"{path}: the compressed file is truncated or damaged") from error
    except OSError as error:
        raise InputError(f"{path}: cannot read it: {error.strerror}") from error
    if len(data) > MAX_BYTES:
        raise InputError(f"{path}: larger than the limit of {MAX_BYTES >> 20} MiB (unpacked)")
    return data


def marked_encoding(data: bytes) -> str | None:
    """Return the encoding that a byte-order mark, or UTF-16's zero bytes, give away."""
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    start = data[:200]
    if start.count(0) * 4 > len(start):
        return "utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be"
    return None


def read_text(path: PathLike) -> str:
    """Read a Unicode text file, with or without a byte-order mark."""
    data = read_bytes(path)
    try:
        return data.decode(marked_encoding(data) or "utf-8")
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise InputError(f"{path}: line {line}: not Unicode text; save it as UTF-8") from error


def read_json(path: PathLike) -> Any:
    """Parse a JSON file, within the limits on size and nesting."""
    try:
        text = read_text(path)
        _refuse_oversized_structure(path, text)
        return _parsed(path, text)
    except MemoryError:
        raise TooLargeError(f"{path}: it does not fit in this machine's memory") from None


def _parsed(path: PathLike, text: str) -> Any:
    def unique_keys(items: list[tuple[str, Any]]) -> dict[str, Any]:
        mapping: dict[str, Any] = {}
        for key, value in items:
            if key in mapping:
                raise InputError(f"{path}: the key {shown(key)} stands twice in one object")
            mapping[key] = value
        return mapping

    try:
        return json.loads(text, object_pairs_hook=unique_keys)
    except InputError:
        raise
    except json.JSONDecodeError as error:
        cut = (
            error.pos >= len(text.rstrip())
            or _TOKEN_START.fullmatch(text, error.pos)
            or error.msg.startswith("Unterminated")
        )
        cause = "the file ends early; is it truncated?" if cut else f"not JSON ({error.msg})"
        cause = cause if text.strip() else "the file is empty"
        raise InputError(f"{path}: line {error.lineno}, column {error.colno}: {cause}") from error
    except (ValueError, RecursionError) as error:
        raise InputError(f"{path}: a number is too long, or the nesting too deep") from error


def _refuse_oversized_structure(path: PathLike, text: str) -> None:
    """Count what parsing would build, a chunk at a time, as a count must not fill the memory."""
    data = text.encode("utf-8", "replace")
    if b"\\" in data:
        data = data.replace(b"\\\\", b"").replace(b'\\"', b"")
    values = containers = depth = quotes = 0
    for start in range(0, len(data), _CHUNK_BYTES):
        chunk = data[start : start + _CHUNK_BYTES].translate(None, _NOT_STRUCTURE)
        marks = np.frombuffer(chunk, np.uint8)
        is_quote = marks == ord('"')
        outside = np.logical_xor.accumulate(is_quote) == bool(quotes % 2)
        opening = outside & ((marks == ord("[")) | (marks == ord("{")))
        closing = outside & ((marks == ord("]")) | (marks == ord("}")))
        depths = np.cumsum(opening.view(np.int8) - closing.view(np.int8), dtype=np.int32)
        if depth + int(depths.max(initial=0)) > MAX_NESTING:
            raise InputError(f"{path}: nested deeper than the limit of {MAX_NESTING} levels")
        depth += int(depths[-1:].sum())
        quotes += int(np.count_nonzero(is_quote))
        values += int(np.count_nonzero(outside & (marks == ord(","))))
        containers += int(np.count_nonzero(opening | (outside & (marks == ord(":")))))
        if values > MAX_JSON_VALUES:
            raise InputError(f"{path}: more than the limit of {MAX_JSON_VALUES:,} values")
        if containers > MAX_JSON_CONTAINERS:
            raise InputError(
                f"{path}: more than the limit of {MAX_JSON_CONTAINERS:,} lists, objects and keys"
            )


def require_writable(path: PathLike, *inputs: PathLike | None) -> None:
    """Fail before long work, not after it, if `path` cannot be written or is an input."""
    target = Path(file_path("path", path))
    if target.is_dir():
        raise InputError(f"{path}: cannot write it: it is a folder")
    for source in inputs:
        if source and target.exists() and Path(source).exists() and target.samefile(source):
            raise InputError(f"{path}: the output would overwrite an input; choose another name")
    folder = next(parent for parent in target.absolute().parents if parent.exists())
    if not folder.is_dir() or not os.access(folder, os.W_OK):
        raise InputError(f"{path}: cannot write it: {folder} is not a writable folder")


def require_distinct(outputs: Sequence[PathLike]) -> None:
    places = [os.path.realpath(path) for path in outputs]
    for path, place in zip(outputs, places, strict=True):
        if places.count(place) > 1:
            raise InputError(f"{path}: two outputs have this name; choose another for one")


def is_stream(path: PathLike) -> bool:
    """A device or a pipe; or /dev/stdout, whatever the shell has made that stand for."""
    whole = Path(path).absolute()
    is_descriptor = re.fullmatch(r"/dev/std(out|err)|/(dev|proc/self)/fd/\d+", whole.as_posix())
    return bool(is_descriptor) or (whole.exists() and not whole.is_file())


def write_atomically(path: PathLike, content: str | bytes) -> None:
    """Write a file so that a reader sees the old content or the new, never a part."""
    target = Path(file_path("path", path))
    data = content.encode() if isinstance(content, str) else content
    if target.suffix == ".gz":
        data = gzip.compress(data, compresslevel=4, mtime=0)
    with written_together() as partials, _writing(path):
        if is_stream(target):
            # Renaming over it would destroy it, or what `>>` was to add to.
            with open(target, "ab") as stream:
                stream.write(data)
            return
        target = target.resolve()
        target.parent.mkdir(parents=True, exist_ok=True)
        partial = target.with_name(f".{target.name[:100]}.{os.getpid()}-{len(partials)}.partial")
        partials[partial] = target
        with open(partial, "wb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())


@contextmanager
def written_together() -> Iterator[dict[Path, Path]]:
    """Put the block's files in place at its end, so that a full disk changes none of them."""
    if (partials := _PARTIALS.get()) is not None:
        yield partials
        return
    outside = _PARTIALS.set(partials := {})
    try:
        yield partials
        for partial, target in partials.items():
            with _writing(target):
                partial.replace(target)
    finally:
        _PARTIALS.reset(outside)
        for partial in partials:
            with suppress(OSError):
                partial.unlink()


@contextmanager
def _writing(path: PathLike) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise InputError(f"{path}: cannot write it: {error.strerror}") from error


@contextmanager
def scratch_folder() -> Iterator[str]:
    """Give a temporary folder, and name it if the disk has no room for what is written there."""
    import tempfile  # A solve needs none.

    remedy = "free some space, or name another folder in TMPDIR"
    try:
        folder = tempfile.TemporaryDirectory()
    except OSError as error:
        raise InputError(f"cannot write temporary files: {error.strerror}; {remedy}") from error
    try:
        with folder as name:
            yield name
    except OSError as error:
        if error.errno not in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG, errno.EROFS):
            raise
        place = Path(folder.name).parent
        raise InputError(
            f"{place}: cannot write temporary files: {error.strerror}; {remedy}"
        ) from error


def write_json(path: PathLike, document: dict[str, Any]) -> None:
    """Write JSON with one top-level key, or one item of a top-level list, to a line."""
    dump = json.JSONEncoder(ensure_ascii=False, allow_nan=False).encode

    def lines(value: Any) -> str:
        if isinstance(value, list) and value and isinstance(value[0], dict | list):
            return "[\n    " + ",\n    ".join(map(dump, value)) + "\n  ]"
        return dump(value)

    def entry(key: str) -> bytes:
        try:
            return f"  {dump(key)}: {lines(document[key])}".encode()
        except UnicodeError as error:
            raise InputError(f"{path}: cannot write '{key}': it is not valid Unicode") from error
        except ValueError as error:
            raise InputError(f"{path}: cannot write '{key}': a number is not finite") from error

    write_atomically(path, b"{\n" + b",\n".join(map(entry, document)) + b"\n}\n")
