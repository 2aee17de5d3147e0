"""Find ns-3, and build the one program that runs every scenario."""

import hashlib
import os
import platform
import re
import shlex
import subprocess
import tempfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import NamedTuple

from filelock import FileLock

from band.models.native.build import system_compiler, user_cache
from band.problem.errors import SolverError
from band.problem.files import scratch_folder

SOURCES = Path(__file__).with_name("ns3")
INSTALL = "sudo apt-get install libns3-dev"
_MODULES = ("lr-wpan", "spectrum", "propagation", "mobility", "network", "core")
_SETTINGS = ("CXX", "CXXFLAGS", "LDFLAGS", "NS3_LIBS")


class Program(NamedTuple):
    path: Path
    version: str
    """Of ns-3, such as "ns-3.37"."""


def is_installed() -> bool:
    return _compiles("-E", "-include", "ns3/lr-wpan-fields.h")


@contextmanager
def program(on_build: Callable[[], None] = lambda: None) -> Iterator[Program]:
    """Give the cached program, built if need be. Without a usable cache it is built each time."""
    sources = [file.read_bytes() for file in sorted(SOURCES.glob("*.[ch]*"))]
    settings = [os.fsencode(os.environ.get(key, "")) for key in _SETTINGS]
    digest = hashlib.sha256(b"\0".join(sources + settings)).hexdigest()[:12]
    cached = user_cache() / f"simulate-{platform.machine()}-{digest}"
    with scratch_folder() as scratch:
        yield _loaded(cached) or _cached_or_not(cached, Path(scratch, cached.name), on_build)


def _cached_or_not(cached: Path, spare: Path, on_build: Callable[[], None]) -> Program:
    if not is_installed():
        raise SolverError(
            f"ns-3 is not installed, or there is no C++ compiler. On Debian and Ubuntu:\n"
            f"    {INSTALL}\n"
            "For an ns-3 of your own, set CXXFLAGS, LDFLAGS and NS3_LIBS (docs/simulation.md)."
        )
    on_build()
    with suppress(OSError):
        cached.parent.mkdir(parents=True, exist_ok=True)
        # Of several jobs that start at once, one builds.
        with FileLock(cached.with_name(".simulate.lock")):
            if built := _loaded(cached) or _built(cached):
                return built
    if built := _built(spare):
        return built
    raise SolverError(
        "the ns-3 program was built, but does not start; for an ns-3 of your own, add "
        "-Wl,-rpath,FOLDER of its libraries to LDFLAGS"
    )


def _loaded(path: Path) -> Program | None:
    """A program whose ns-3 was removed or replaced does not start."""
    with suppress(OSError):
        done = _run([str(path), "--version"])
        if not done.returncode and done.stdout.startswith("ns-3"):
            return Program(path, _version(done.stdout.strip()))
    return None


def _version(said: str) -> str:
    """By default ns-3 is built not to know its version, but its libraries' names have it."""
    named = re.search(r"ns(3(?:\.\d+)+|3-dev)-core", os.environ.get("NS3_LIBS", ""))
    return f"ns-{named[1]}" if named and said == "ns-3" else said


def _built(target: Path) -> Program | None:
    # Old releases of ns-3 do not compile as C++20, and new ones need it.
    is_new = _compiles("-std=c++20", "-fsyntax-only", "-include", "ns3/singleton.h")
    libraries = _setting("NS3_LIBS") or [f"-lns3-{module}" for module in _MODULES]
    with tempfile.TemporaryDirectory(prefix=".", dir=target.parent) as scratch:
        partial = Path(scratch, target.name)
        source = (f"-std=c++{20 if is_new else 17}", str(SOURCES / "main.cc"))
        done = _compile(*source, "-o", str(partial), *_setting("LDFLAGS"), *libraries)
        if done.returncode:
            lines = done.stderr.splitlines()
            causes = [line for line in lines if "error" in line or "cannot find" in line] or lines
            raise SolverError(
                "the program for ns-3 does not build; it is tested with ns-3.37 and ns-3.43:\n"
                + "\n".join(line[:300] for line in causes[:5])
            )
        partial.replace(target)
    return _loaded(target)


def _compiles(*arguments: str) -> bool:
    return bool(system_compiler()) and not _compile(*arguments, "-x", "c++", os.devnull).returncode


def _compile(*arguments: str) -> subprocess.CompletedProcess[str]:
    return _run([*(system_compiler() or ["c++"]), "-O2", *_setting("CXXFLAGS"), *arguments])


def _setting(name: str) -> list[str]:
    try:
        return shlex.split(os.environ.get(name, ""))
    except ValueError as error:
        raise SolverError(f"the environment variable {name}: {str(error).lower()}") from error


def _run(command: list[str]) -> subprocess.CompletedProcess[str]:
    return subprocess.run(command, capture_output=True, text=True, errors="replace", check=False)
