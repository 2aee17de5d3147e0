"""The parameters of the paper's heuristic."""

from dataclasses import dataclass

from band.problem.errors import one_of, require_between

STRENGTHENINGS = ("linking", "root-cuts")
# Of 2,400 s the paper gives 1,800 to the epochs and 600 to the final mod-RINS.
EPOCH_SHARE, FINAL_RINS_SECONDS = 0.75, 600.0


@dataclass(frozen=True)
class Settings:
    """The defaults are the paper's, where it gives one."""

    epsilon: float = 0.1
    """A relay is fixed when its LP value is at least 1 - epsilon."""
    alpha: float = 0.5
    """The weight of the pheromone tau against the LP flow eta."""
    candidate_paths: int = 5
    ants: int = 4
    window: int = 4
    """F: how many of the latest feasible designs make the moving average."""
    epochs: int = 10
    rho: float = 0.1
    """mod-RINS fixes a variable whose LP value is within rho of the design's."""
    strengthening: str = "linking"
    repair_seconds: float = 60.0

    def __post_init__(self) -> None:
        for name in ("epsilon", "alpha", "rho"):
            require_between(name, getattr(self, name), 0, 1)
        for name in ("candidate_paths", "ants", "window"):
            require_between(name, getattr(self, name), 1)
        for name in ("epochs", "repair_seconds"):
            require_between(name, getattr(self, name), 0)
        one_of("strengthening", self.strengthening, STRENGTHENINGS)
