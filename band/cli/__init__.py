"""The command line: arguments in, calls out.

Commands import what they call when they run, as start-up is a large part of a solve's time.
"""

import os
import time

STARTED = time.monotonic()
"""When the command began; `--time-limit` counts from here."""

# band's arrays are small. A BLAS thread pool only slows the start and competes with the search.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
