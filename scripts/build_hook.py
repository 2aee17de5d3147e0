"""Compile the kernels, and bundle the repository's one copy of the workflow into the wheel."""

import runpy
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

ROOT = Path(__file__).parents[1]
BUNDLED = ("Snakefile", "workflow", "profiles", "config", "examples")
native = runpy.run_path(str(ROOT / "band" / "models" / "native" / "build.py"))


class Hook(BuildHookInterface):
    def dependencies(self) -> list[str]:
        # zig is a C++ compiler that pip can install, so users need none of their own.
        return [] if native["system_compiler"]() else ["ziglang>=0.14"]

    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        # The checkout may be read-only.
        self.scratch = TemporaryDirectory()
        if version == "editable":
            native["build"]()
            return
        home = native["library_path"]()
        library = Path(self.scratch.name, home.name)
        native["compile_library"](library)
        build_data.update(pure_python=False, tag=f"py3-none-{native['wheel_platform']()}")
        build_data["force_include"][str(library)] = home.relative_to(ROOT).as_posix()
        for name in BUNDLED:
            build_data["force_include"][str(ROOT / name)] = f"band/bundled/{name}"

    def finalize(self, version: str, build_data: dict[str, Any], artifact_path: str) -> None:
        self.scratch.cleanup()
