"""Find a stage by name and run it."""

import os
import threading
import time
from importlib import import_module

from band.study.job import StageJob


def run_stage(name: str, job: StageJob, parent: int | None) -> None:
    """Run `module.function` of this package. If the process `parent` dies, so does this one."""
    if parent is not None:
        threading.Thread(target=_end_with, args=(parent,), daemon=True).start()
    module, function = name.split(".")
    getattr(import_module(f"band.study.{module}"), function)(job)


def _end_with(parent: int) -> None:
    while os.getppid() == parent:
        time.sleep(0.1)
    os._exit(1)
