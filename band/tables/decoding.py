"""Turn the bytes of a text table into text."""

import re

from band.problem.errors import InputError, notify, shown
from band.problem.files import marked_encoding

_CODE_PAGES = [f"cp{page}" for page in (*range(1250, 1259), 874, 932, 936, 949, 950)]
_WESTERN_SIGNS = "\u00a0°µ€£§©®±×·«»–—‘’“”…²"


def decode(source: str, data: bytes, encoding: str | None) -> str:
    """Decode by the file's own mark, else by `encoding`, else as UTF-8, else as a code page."""
    chosen = marked_encoding(data) or encoding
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
    if "\0" in text:
        raise InputError(f"{source}: not a text table; save it as CSV, TSV or .xlsx")
    return text.lstrip("\ufeff").rstrip("\x1a")


def _as_code_page(source: str, data: bytes, line: int) -> str:
    # No file says which code page it is in, so the choice is always shown.
    page: str | None = "cp1252"
    western = data.decode("cp1252", "replace")
    foreign = set(re.findall(r"[^\x00-\x7f]", western)) - set(_WESTERN_SIGNS)
    if not all(map(str.isalpha, foreign)) or re.search(r"[^\x00-\x7f]{4}", western):
        from charset_normalizer import from_bytes

        words = b" ".join(
            dict.fromkeys(re.findall(rb"[^\n,;\t]*[\x80-\xff][^\n,;\t]*", data[:20_000]))
        )
        best = from_bytes(words, cp_isolation=_CODE_PAGES).best()
        page = best.encoding if best else None
    text = data.decode(page or "ascii", "replace")
    if "\ufffd" in text or "\0" in text:
        raise InputError(
            f"{source}: row {line}: not UTF-8, and its code page is unclear; name it with "
            "--encoding (such as cp1250), or save the table as CSV UTF-8 or .xlsx"
        )
    sample = next(cell for cell in re.split(r"[\r\n,;\t]", text) if not cell.isascii())
    notify(
        f"{source} is not UTF-8; read as {page}, with {shown(sample)} in row {line}. If that is wrong, use --encoding."
    )
    return text
