"""Compile the C++ sources. Uses the standard library alone, as the wheel's build hook runs it."""

import hashlib
import os
import platform
import shlex
import shutil
import subprocess
import sys
from importlib.util import find_spec
from pathlib import Path

FOLDER = Path(__file__).parent
# Without contraction to fused multiply-adds, processors agree on the results.
_FLAGS = ("-O3", "-std=c++17", "-shared", "-fPIC", "-fvisibility=hidden", "-ffp-contract=off")


def library_path() -> Path:
    """Return where the library of the present sources belongs; an edit changes its name."""
    sources = b"".join(source.read_bytes() for source in sorted(FOLDER.glob("*.?pp")))
    digest = hashlib.sha256(sources).hexdigest()[:12]
    suffix = "dll" if sys.platform == "win32" else "so"
    return FOLDER / f"kernels-{sys.platform}-{platform.machine()}-{digest}.{suffix}"


def system_compiler() -> list[str] | None:
    command = shlex.split(os.environ.get("CXX") or "c++")
    return command if shutil.which(command[0]) else None


def build() -> Path:
    """Compile the library unless it is there; raise OSError with the cause if that fails."""
    target = library_path()
    if target.exists():
        return target
    compiler = system_compiler()
    if compiler is None:
        if find_spec("ziglang") is None:
            raise OSError("no C++ compiler was found; install band again with pip, which gets one")
        compiler = [sys.executable, "-m", "ziglang", "c++", "-mcpu=baseline", "-s"]
    partial = target.with_name(f".{os.getpid()}-{target.name}")
    sources = sorted(str(source) for source in FOLDER.glob("*.cpp"))
    command = [*compiler, *_FLAGS, *sources, "-o", str(partial)]
    compiled = subprocess.run(command, capture_output=True, text=True, check=False)
    if compiled.returncode:
        raise OSError(compiled.stderr[-2000:])
    for stale in FOLDER.glob(f"{target.name.rpartition('-')[0]}-*"):
        if stale != target:
            stale.unlink(missing_ok=True)
    return partial.replace(target)
