"""Files that are no tables: say what each is, and how to get a table from it."""

import re

from band.problem.errors import InputError

_AS_LOG = "with the columns time, from, to and rssi"
_UNPACK = "band unpacks only gzip, so unpack it first"
_MATLAB = (
    "a MATLAB file; in MATLAB, save the losses as CSV with writetable or writematrix, or in "
    "Python read them with scipy.io.loadmat"
)
_TOUCHSTONE = (
    "a Touchstone sweep of S-parameters; take S21 in dB at your radio's frequency (scikit-rf "
    "reads the file), and write a row for each link under the header from,to,S21"
)
_BY_START = {
    rb"MATLAB \d\.\d MAT-file|Octave-1-[LB]": _MATLAB,
    # pcap in either byte order and with either unit of time, pcapng, and btsnoop.
    rb"[\xd4\x4d][\xc3\x3c]\xb2\xa1|\xa1\xb2[\xc3\x3c][\xd4\x4d]|btsnoop\0"
    rb"|\n\r\r\n....(\x1a\x2b\x3c\x4d|\x4d\x3c\x2b\x1a)": (
        "a packet capture; in Wireshark, show the RSSI as a column, and use File, Export Packet "
        f"Dissections, As CSV to get a table {_AS_LOG}"
    ),
    rb'\s*(\{ ?"[^\n]*\n\s*\{ ?"|\{\r?\n\s*"|\[\s*\{\s*")': (
        f"JSON; read it with polars or pandas, and save it as CSV {_AS_LOG}, or give band the frame"
    ),
    rb"\x89HDF\r\n": "an HDF5 file; read it with h5py, and save the losses as CSV",
    rb"\x93NUMPY": "a NumPy array; save it as CSV with numpy.savetxt",
    rb"PAR1\x15|ARROW1\0": (
        "a Parquet or Arrow file; read it with polars or pandas, and save it as CSV or give band "
        "the data frame"
    ),
    rb"SQLite format 3\0": "an SQLite database; export the table as CSV, with sqlite3 -csv -header",
    rb"%PDF-\d": "a PDF; copy its table into a spreadsheet, and save that as .xlsx or CSV",
    rb"BZh\d1AY&SY|\xfd7zXZ\0|\x28\xb5\x2f\xfd|7z\xbc\xaf|Rar!\x1a": f"compressed; {_UNPACK}",
    rb"(\s*![^\n]*\n)*\s*"
    rb"(\[Version\] 2|#[ \t]*(?i:[kmg]?hz\s+)?[SYZ]\s+(?i:db|ma|ri)\s)": _TOUCHSTONE,
}
_TOSSIM_LINE = re.compile(rb"\s*(gain\s+\S+|noise)\s+\S+(\s+-?[\d.]+){1,2}\s*")
_TOSSIM = (
    "a TOSSIM gain file; to get a table, keep the lines that start with 'gain', and write the "
    "titles kind, from, to and gain above them, with the same separator"
)
_HEAD_BYTES = 20_000


def refuse_foreign(path: str, data: bytes) -> None:
    """`data` is the file's start. Its content decides, and its name only where that is silent."""
    if kind := _kind_of(path, data[:_HEAD_BYTES]):
        raise InputError(f"{path}: no table, but {kind}")


def _kind_of(path: str, head: bytes) -> str | None:
    for start, kind in _BY_START.items():
        if re.match(start, head, re.DOTALL):
            return kind
    if re.search(r"\.s\d+p$", path, re.IGNORECASE):
        return _TOUCHSTONE
    if path.casefold().endswith(".mat") and b"\0" in head:
        return _MATLAB
    lines = [line for line in head.splitlines()[:50] if line.strip() and line[:1] != b"#"]
    if lines[1:] and all(map(_TOSSIM_LINE.fullmatch, lines)):
        return _TOSSIM
    return None
