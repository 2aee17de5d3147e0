"""Turn the bytes of a text table into text."""

import re

from band.problem.errors import InputError, notify, shown
from band.problem.files import marked_encoding

_WESTERN_SIGNS = "\u00a0°µ€£§©®±×·«»–—‘’“”…²"
_CONTROLS = re.compile(r"([\1-\6\x0e-\x19][^\1-\6\x0e-\x19]*){4}")
"""So many of these signs near a NUL show a binary file."""


def decode(source: str, data: bytes, encoding: str | None) -> str:
    """Decode by the file's own mark, else by `encoding`, else as UTF-8, else as a code page."""
    chosen = table_encoding(data) or encoding
    try:
        text = data.decode(chosen or "utf-8")
    except LookupError as error:
        raise InputError(f"--encoding: unknown encoding {shown(encoding)}") from error
    except UnicodeError as error:
        at = getattr(error, "start", 0)
        line = data.count(b"\n", 0, at) + 1
        if chosen or not data[:at].isascii():
            cause = f"not valid {chosen or 'UTF-8'} text; is it truncated, or is --encoding needed?"
            raise InputError(f"{source}: row {line}: {cause}") from error
        text = _as_code_page(source, data, line)
    refuse_nul(source, text)
    return text.lstrip("\ufeff").rstrip("\x1a")


def table_encoding(data: bytes) -> str | None:
    """Return the encoding that the start gives away. A run of zero bytes is damage, not UTF-16."""
    is_damaged = b"\0" * 4 in data[:200] and data[:200].isascii()
    return None if is_damaged else marked_encoding(data)


def refuse_nul(source: str, text: str, lines_before: int = 0) -> None:
    if (at := text.find("\0")) < 0:
        return
    if _CONTROLS.search(text, max(at - 1000, 0), at + 1000):
        raise InputError(f"{source}: not a text table; save it as CSV, TSV or .xlsx")
    row = lines_before + max(text.count(end, 0, at) for end in "\r\n") + 1
    raise InputError(
        f"{source}: row {row}: a NUL (zero byte), as a serial line or a memory card leaves where "
        "data was lost; mend that row, or strip all NULs with tr -d '\\000'"
    )


def _as_code_page(source: str, data: bytes, line: int) -> str:
    """No file names its code page. Take the Western one, openly, if the text makes sense in it."""
    text = data.decode("cp1252", "replace")
    refuse_nul(source, text)
    foreign = set(re.findall(r"[^\x00-\x7f]", text)) - set(_WESTERN_SIGNS)
    if not all(map(str.isalpha, foreign)) or re.search(r"[^\x00-\x7f]{3}", text):
        raise InputError(
            f"{source}: row {line}: not UTF-8, and its code page is unclear; name it with "
            "--encoding (such as cp1250 or cp1251), or save the table as CSV UTF-8 or .xlsx"
        )
    sample = next(cell for cell in re.split(r"[\r\n,;\t]", text) if not cell.isascii())
    notify(
        f"{source} is not UTF-8; read as cp1252, with {shown(sample)} in row {line}. "
        "If that is wrong, use --encoding."
    )
    return text
