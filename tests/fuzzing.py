"""What the tests of damaged files share.

BAND_FUZZ_CASES and BAND_FUZZ_SEED ask for a longer run, or another one.
"""

import os

CASES = int(os.environ.get("BAND_FUZZ_CASES", 300))
SEED = os.environ.get("BAND_FUZZ_SEED", "1")
BYTES = [
    b"",
    *(bytes([one]) for one in b'"\\[]{},:;-.e09#\t\r\0\xff\n'),
    b"\\u",
    b"\xef\xbb\xbf",
    b"9" * 5000,
]


def garbled(data, rng):
    at = rng.randrange(len(data) + 1)
    put = rng.choice([*BYTES, rng.randbytes(1)])
    return data[:at] + put + data[at + rng.choice([0, 1, 1, 5, len(data)]) :]
