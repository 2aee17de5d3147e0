"""Let no Ctrl-C be lost, or be taken for another failure.

Until `heed_ctrl_c` is called, the handler in `band/__init__.py` ends the program at once.
"""

import os
import signal
import sys
import threading
from _thread import interrupt_main
from types import FrameType
from typing import Any

INTERRUPTED = 128 + signal.SIGINT
"""The exit code, as shells give it."""
_RETRY_SECONDS = 0.01

was_interrupted = False


def heed_ctrl_c() -> None:
    sys.unraisablehook = _hide_dropped_interrupt
    # A shell has its background jobs ignore it.
    if signal.getsignal(signal.SIGINT) != signal.SIG_IGN:
        signal.signal(signal.SIGINT, interrupt)
    if sys.platform != "win32":
        signal.pthread_sigmask(signal.SIG_UNBLOCK, [signal.SIGINT])  # `band run` holds it back.


def stop_heeding() -> None:
    """Once the work is done, an interrupt would only put a traceback among the last words."""
    if signal.getsignal(signal.SIGINT) != signal.SIG_IGN:
        signal.signal(signal.SIGINT, signal.SIG_DFL)


def interrupt(_: int, frame: FrameType | None) -> None:
    """Raise KeyboardInterrupt, except in an import, which would drop it or make it an ImportError.

    Only a solve has something to keep at an interrupt, and its main thread imports nothing.
    """
    global was_interrupted
    was_interrupted = True
    while frame:
        if frame.f_code.co_filename == "<frozen importlib._bootstrap>":
            os._exit(INTERRUPTED)
        frame = frame.f_back
    raise _Interrupt


class _Interrupt(KeyboardInterrupt):
    """It comes again if a library drops it, as numpy does while it converts text."""

    def __del__(self) -> None:
        last = self.__traceback__.tb_frame.f_globals.get("__name__") if self.__traceback__ else None
        is_heeded = str(last).partition(".")[0] in ("band", "typer", "click") and last != __name__
        if not is_heeded and signal.getsignal(signal.SIGINT) is interrupt:
            threading.Timer(_RETRY_SECONDS, interrupt_main).start()


def _hide_dropped_interrupt(unraisable: Any) -> None:
    """Python drops what is raised in a finaliser, and would print it."""
    if unraisable.exc_type is not _Interrupt:
        sys.__unraisablehook__(unraisable)
