"""The software behind a result."""

import platform
from importlib import metadata
from typing import Any

import band

_PACKAGES = ("highspy", "cplex", "docplex", "numpy", "polars", "jinja2", "matplotlib", "snakemake")


def versions() -> dict[str, Any]:
    """Return each version, or None where a package is absent. A solver's is that of its package."""

    def installed(package: str) -> str | None:
        try:
            return metadata.version(package)
        except metadata.PackageNotFoundError:
            return None

    machine = {
        "python": platform.python_version(),
        "platform": f"{platform.system()} {platform.machine()}",
    }
    return {
        "band": band.__version__,
        **machine,
        **{package: installed(package) for package in _PACKAGES},
    }
