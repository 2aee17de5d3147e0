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
    sys.unraisablehook = _interrupt_again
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
    raise KeyboardInterrupt


def _interrupt_again(unraisable: Any) -> None:
    """Python drops what is raised in a finaliser."""
    if unraisable.exc_type is KeyboardInterrupt:
        threading.Timer(_RETRY_SECONDS, interrupt_main).start()
    else:
        sys.__unraisablehook__(unraisable)
