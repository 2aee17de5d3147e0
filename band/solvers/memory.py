"""How much memory a solve may take."""

from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path, PurePosixPath

_PROCESS = Path("/proc/self")
# By file system: a group's limit, its use, and the prefix of its totals in memory.stat.
_CGROUP_FILES = {
    "cgroup2": ("memory.max", "memory.current", ""),
    "cgroup": ("memory.limit_in_bytes", "memory.usage_in_bytes", "total_"),
}


def available_memory() -> float:
    """Return the bytes that this process may still take: the least of all limits that apply."""
    import psutil

    room = [psutil.virtual_memory().available]
    if hasattr(psutil, "RLIMIT_AS"):
        process = psutil.Process()
        limit = process.rlimit(psutil.RLIMIT_AS)[0]
        if limit != psutil.RLIM_INFINITY:
            room.append(limit - process.memory_info().vms)
    with suppress(OSError):
        for system, group in _cgroups():
            # A group may have no limit ("max"), or no memory controller.
            with suppress(OSError, ValueError):
                room.append(_room_in(group, *_CGROUP_FILES[system]))
    return float(max(min(room), 0))


def _cgroups() -> Iterator[tuple[str, Path]]:
    """Yield this process's control groups and those above them, as a job's limit is on a parent."""
    own = {}
    for line in _lines(_PROCESS / "cgroup"):
        _, controllers, path = line.split(":", 2)
        if not controllers or "memory" in controllers.split(","):
            own["cgroup" if controllers else "cgroup2"] = PurePosixPath(path)
    for line in _lines(_PROCESS / "mountinfo"):
        mount, _, source = line.partition(" - ")
        top, folder = mount.split()[3:5]
        system = source.split()[0]
        if system in own and own[system].is_relative_to(top):
            below = own[system].relative_to(top)
            yield from ((system, Path(folder, group)) for group in (below, *below.parents))


def _room_in(group: Path, limit_file: str, use_file: str, total: str) -> int:
    room = int((group / limit_file).read_text())
    with suppress(OSError):
        counts = dict(line.split() for line in _lines(group / "memory.stat"))
        # The kernel drops cached files before it refuses memory.
        cached = sum(int(counts.get(f"{total}{age}_file", 0)) for age in ("active", "inactive"))
        room -= max(int((group / use_file).read_text()) - cached, 0)
    return room


def _lines(file: Path) -> list[str]:
    return file.read_text(errors="surrogateescape").splitlines()
