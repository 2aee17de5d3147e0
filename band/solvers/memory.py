"""How much memory a solve may take."""

import resource
from contextlib import suppress
from pathlib import Path


def available_memory() -> float:
    """Return the bytes that this process may still take: the least of all limits that apply."""
    import psutil

    limits = [psutil.virtual_memory().available, resource.getrlimit(resource.RLIMIT_AS)[0]]
    for name in ("memory.max", "memory/memory.limit_in_bytes"):
        with suppress(OSError, ValueError):
            limits.append(int(Path("/sys/fs/cgroup", name).read_text()))
    return float(min(limit for limit in limits if limit > 0))
