"""Room for the recursion by which Snakemake follows a chain of epochs.

Each step takes stack in C too, and a process that runs out of that ends with no message.
"""

import sys

from band.problem.errors import InputError

_FRAMES, _FRAMES_PER_EPOCH = 2000, 4
# CPython 3.11 on x86-64 was measured to take under 1 KiB for an epoch.
_KIB, _KIB_PER_EPOCH = 256, 1.5


def allow_chain(epochs: int) -> None:
    needed = _KIB + round(_KIB_PER_EPOCH * epochs)
    if sys.platform != "win32":
        import resource

        stack = resource.getrlimit(resource.RLIMIT_STACK)[0]
        if stack != resource.RLIM_INFINITY and stack < needed * 1024:
            raise InputError(
                f"epochs: {epochs:,} need a stack of {needed} KiB, but `ulimit -s` is "
                f"{stack // 1024}; raise that, or use fewer epochs"
            )
    sys.setrecursionlimit(_FRAMES + _FRAMES_PER_EPOCH * epochs)
