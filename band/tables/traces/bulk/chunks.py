"""The text of a file of any size, some whole lines at a time."""

import codecs
import gzip
import zlib
from collections.abc import Iterator

from band.problem.errors import InputError, shown
from band.tables.formats.decoding import decode, refuse_nul, table_encoding

CHUNK_BYTES = 2**21
_LONGEST_LINE = 2**26
_MOST_LINES_IN_CELL = 20


def byte_chunks(path: str, size: int) -> Iterator[bytes]:
    """Yield the file's bytes, unpacking gzip."""
    try:
        with open(path, "rb") as file:
            stream = gzip.GzipFile(fileobj=file) if file.peek(2)[:2] == b"\x1f\x8b" else file
            while data := stream.read(size):
                yield data
    except (EOFError, zlib.error, gzip.BadGzipFile) as error:
        raise InputError(f"{path}: the compressed file is truncated or damaged") from error
    except OSError as error:
        raise InputError(f"{path}: cannot read it: {error.strerror}") from error


def text_chunks(path: str, chunks: Iterator[bytes], encoding: str | None) -> Iterator[str]:
    """Yield whole lines. A last line that lacks its end comes with those before it."""
    data = next(chunks, b"")
    decoder, rest = _Decoder(path, table_encoding(data) or encoding), ""
    while data:
        following = next(chunks, b"")
        text = rest + decoder.decode(data, is_last=not following)
        if "\n" not in text:
            # A last CR may have its LF in the next chunk.
            text = text[:-1].replace("\r", "\n") + text[-1:]
        end = _last_row_end(text) if following else len(text)
        data, rest = following, text[end:]
        if len(rest) > _LONGEST_LINE:
            raise InputError(f"{path}: a line is longer than {_LONGEST_LINE >> 20} MiB")
        if end:
            yield text[:end]


def _last_row_end(text: str) -> int:
    """Return the end of the last line that is not within a quoted cell."""
    last = end = text.rfind("\n") + 1
    quotes = text.count('"', 0, end) if '"' in text else 0
    for _ in range(_MOST_LINES_IN_CELL):
        if quotes % 2 == 0:
            return end
        start = text.rfind("\n", 0, end - 1) + 1
        quotes, end = quotes - text.count('"', start, end), start
    return last


class _Decoder:
    """Decodes in parts as `decode` does a whole file."""

    def __init__(self, path: str, encoding: str | None) -> None:
        self._path, self._encoding, self._lines, self._is_ascii = path, encoding, 0, True
        try:
            "".encode(encoding or "utf-8")  # Refuses codecs such as "hex", too.
            self._decoder = codecs.getincrementaldecoder(encoding or "utf-8")()
        except (LookupError, UnicodeError) as error:
            raise InputError(f"--encoding: unknown encoding {shown(encoding)}") from error

    def decode(self, data: bytes, *, is_last: bool) -> str:
        pending = self._decoder.getstate()[0]
        try:
            text = self._decoder.decode(data, is_last)
        except UnicodeError as error:
            text = self._as_code_page(pending + data, error)
        refuse_nul(self._path, text, self._lines)
        self._lines += text.count("\n")
        self._is_ascii &= text.isascii()
        return text.replace("\ufeff", "").rstrip("\x1a")

    def _as_code_page(self, data: bytes, error: UnicodeError) -> str:
        if self._encoding or not self._is_ascii:
            line = self._lines + data.count(b"\n", 0, getattr(error, "start", 0)) + 1
            raise InputError(
                f"{self._path}: row {line}: not valid {self._encoding or 'UTF-8'} text; "
                "is it truncated, or is --encoding needed?"
            ) from error
        self._decoder = codecs.getincrementaldecoder("cp1252")("replace")
        # Empty lines stand in for those already read, so that messages name the right row.
        return decode(self._path, b"\n" * self._lines + data, None)[self._lines :]
