"""Choose the instances of config/experiment.yaml, by the ILP alone.

Usage: python -m benchmarks.experiment_pilot
"""

from itertools import islice
from multiprocessing import Pool
from pathlib import Path

import band
from band.problem.yaml_file import read_yaml

CONFIG = Path(__file__).parents[1] / "config" / "experiment.yaml"
WANTED, OPEN_GAP, LAST_SEED = 20, 0.01, 400


def stays_open(seed: int) -> int | None:
    """Return the seed if the ILP ends with a design and a gap. No trial has its solver seed, 0."""
    config = read_yaml(CONFIG)
    instance = band.generate(**config["instances"][0]["generate"] | {"seed": seed})
    design = band.solve(
        instance,
        "ilp",
        solver=config["solver"],
        time_limit=config["time_limit"],
        threads=1,
        diagnose=False,
    )
    print(f"seed {seed}: {design.status}, gap {design.gap}", flush=True)
    return seed if (design.gap or 0) > OPEN_GAP else None


if __name__ == "__main__":
    with Pool(2) as pool:
        print(*islice(filter(None, pool.imap(stays_open, range(1, LAST_SEED + 1))), WANTED))
