"""Standard output and error that remember a failed write, and let the command go on.

An error in the middle of a progress line would lose the result, and typer and rich answer a closed
pipe with exit code 1, which is `band check`'s word for a broken rule.
"""

import os
import sys
from collections.abc import Callable
from typing import Any


class Stream:
    def __init__(self, stream: Any) -> None:
        # One that the shell has closed is None, and so wants no output.
        self._stream = stream or open(os.devnull, "w")  # noqa: SIM115
        # Not every terminal's encoding has Greek letters.
        self._stream.reconfigure(errors="backslashreplace")
        self.failure: OSError | None = None

    def write(self, text: str) -> int:
        self._attempt(self._stream.write, text)
        return len(text)

    def flush(self) -> None:
        self._attempt(self._stream.flush)

    def __getattr__(self, name: str) -> Any:
        return getattr(self._stream, name)

    def _attempt(self, action: Callable[..., object], *arguments: str) -> None:
        try:
            action(*arguments)
        except OSError as error:
            self.failure = self.failure or error


def guard_streams() -> tuple[Stream, Stream]:
    sys.stdout, sys.stderr = streams = Stream(sys.stdout), Stream(sys.stderr)
    return streams
