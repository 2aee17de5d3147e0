"""`auto` for the heuristics: CPLEX for each LP and MIP that its licence admits, else HiGHS."""

from collections.abc import Callable

import numpy as np

from band.problem.instance import Flags, Floats, Ints
from band.solvers.interface import (
    Entries,
    Listener,
    Lp,
    LpSolution,
    Mip,
    MipLimits,
    MipResult,
    Solver,
)


class PerModel:
    size_limit = np.inf

    def __init__(self, preferred: Solver, unlimited: Solver) -> None:
        self.preferred, self.unlimited = preferred, unlimited
        self.used: set[str] = set()

    @property
    def name(self) -> str:
        """The back ends that have solved something, such as "cplex+highs"."""
        return "+".join(sorted(self.used)) or self.preferred.name

    def choose(self, variables: int, constraints: int) -> Solver:
        fits = max(variables, constraints) <= self.preferred.size_limit
        solver = self.preferred if fits else self.unlimited
        self.used.add(solver.name)
        return solver

    def new_lp(self) -> "GrowingLp":
        return GrowingLp(self, [self.preferred.new_lp(), self.unlimited.new_lp()])

    def solve_mip(self, mip: Mip, limits: MipLimits, listener: Listener) -> MipResult:
        return solver_for(self, mip).solve_mip(mip, limits, listener)

    def root_cut_point(self, mip: Mip, limits: MipLimits) -> MipResult:
        return solver_for(self, mip).root_cut_point(mip, limits)


def solver_for(solver: Solver, mip: Mip) -> Solver:
    """Return the one back end that is to solve this model."""
    return solver.choose(len(mip.cost), len(mip.right)) if isinstance(solver, PerModel) else solver


class GrowingLp:
    """An LP that is written to both back ends, until it outgrows the licence of the first."""

    def __init__(self, solver: PerModel, copies: list[Lp], rows: int = 0, columns: int = 0) -> None:
        self._solver, self._copies = solver, copies
        self._rows, self._columns = rows, columns

    def add_columns(self, cost: Floats, upper: Floats, entries: Entries) -> None:
        self._columns += len(cost)
        for lp in self._copies:
            lp.add_columns(cost, upper, entries)

    def add_rows(self, right: Floats, entries: Entries, *, equality: bool = False) -> None:
        self._rows += len(right)
        for lp in self._copies:
            lp.add_rows(right, entries, equality=equality)

    def delete(self, rows: Ints, columns: Ints) -> None:
        self._rows, self._columns = self._rows - len(rows), self._columns - len(columns)
        for lp in self._copies:
            lp.delete(rows, columns)

    def set_upper(self, columns: Ints, upper: float) -> None:
        for lp in self._copies:
            lp.set_upper(columns, upper)

    def set_cost(self, columns: Ints, cost: float) -> None:
        for lp in self._copies:
            lp.set_cost(columns, cost)

    def solve(self, seconds: float) -> LpSolution | None:
        solver = self._solver
        if self._copies[1:] and solver.choose(self._columns, self._rows) is not solver.preferred:
            del self._copies[0]
        return self._copies[0].solve(seconds)

    def basic(self) -> tuple[Flags, Flags]:
        return self._copies[0].basic()

    def freeze(self) -> Callable[[], "GrowingLp"]:
        makers, size = [lp.freeze() for lp in self._copies], (self._rows, self._columns)
        return lambda: GrowingLp(self._solver, [thaw() for thaw in makers], *size)
