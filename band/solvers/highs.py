"""HiGHS through highspy."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import highspy
import numpy as np
from highspy import HighsModelStatus as Status

from band.problem.instance import Flags, Floats, Ints
from band.solvers.interface import (
    Entries,
    Listener,
    LpSolution,
    Mip,
    MipLimits,
    MipResult,
    NumericalError,
    interim_bound,
)

_DUAL_SIMPLEX, _PRIMAL_SIMPLEX = 1, 4  # The codes of the option `simplex_strategy`.
_INFEASIBLE = (Status.kInfeasible, Status.kUnboundedOrInfeasible, Status.kObjectiveBound)
_ORDERLY = (Status.kOptimal, Status.kTimeLimit, Status.kSolutionLimit, Status.kInterrupt)
# They take most of the root's time, and leave its cuts as they are.
_NO_HEURISTICS = {"mip_heuristic_effort": 0.0} | {
    f"mip_heuristic_run_{name}": False
    for name in ("feasibility_jump", "rins", "rens", "root_reduced_cost")
}


def _ok(status: Any) -> None:
    # highspy reports most failures by its return value alone.
    if status == highspy.HighsStatus.kError:
        raise NumericalError("HiGHS refused a model; its numbers may span too wide a range")


def _engine(**options: Any) -> Any:
    # HiGHS sizes a thread's pool at its first solve. Each of band's solves has a fresh thread.
    engine = highspy.Highs()
    for name, value in {"output_flag": False, "threads": 1, **options}.items():
        _ok(engine.setOptionValue(name, value))
    return engine


class HighsLp:
    def __init__(self) -> None:
        self._engine = _engine(presolve="off")

    def add_columns(self, cost: Floats, upper: Floats, entries: Entries) -> None:
        count = len(cost)
        starts, rows, values = entries.by_column(count)
        lower = np.zeros(count)
        _ok(self._engine.addCols(count, cost, lower, upper, len(rows), starts, rows, values))

    def add_rows(self, right: Floats, entries: Entries, *, equality: bool = False) -> None:
        count = len(right)
        starts, columns, values = entries.by_row(count)
        lower = right if equality else np.full(count, -np.inf)
        _ok(self._engine.addRows(count, lower, right, len(columns), starts, columns, values))

    def delete(self, rows: Ints, columns: Ints) -> None:
        _ok(self._engine.deleteRows(len(rows), rows.astype(np.int32)))
        _ok(self._engine.deleteCols(len(columns), columns.astype(np.int32)))

    def set_upper(self, columns: Ints, upper: float) -> None:
        count = len(columns)
        bounds = np.zeros(count), np.full(count, upper)
        _ok(self._engine.changeColsBounds(count, columns.astype(np.int32), *bounds))

    def set_cost(self, columns: Ints, cost: float) -> None:
        count = len(columns)
        _ok(self._engine.changeColsCost(count, columns.astype(np.int32), np.full(count, cost)))

    def solve(self, seconds: float) -> LpSolution | None:
        engine = self._engine
        # The clock of one Highs object runs on over all its solves.
        engine.setOptionValue("time_limit", engine.getRunTime() + max(seconds, 0.0))
        # A warm start that fails numerically is retried cold, then by the other method.
        for strategy in (_DUAL_SIMPLEX, _DUAL_SIMPLEX, _PRIMAL_SIMPLEX):
            engine.setOptionValue("simplex_strategy", strategy)
            engine.run()
            status = engine.getModelStatus()
            if status == Status.kTimeLimit:
                return None
            if status == Status.kOptimal:
                found = engine.getSolution()
                parts = found.col_value, found.row_dual, found.col_dual, found.row_value
                return LpSolution(engine.getObjectiveValue(), *map(np.array, parts))
            engine.clearSolver()
        raise NumericalError(f"HiGHS failed on an LP: {engine.modelStatusToString(status)}")

    def basic(self) -> tuple[Flags, Flags]:
        rows = np.zeros(self._engine.getNumRow(), bool)
        columns = np.zeros(self._engine.getNumCol(), bool)
        status, members = self._engine.getBasicVariables()
        _ok(status)
        rows[-1 - members[members < 0]] = columns[members[members >= 0]] = True
        return rows, columns

    def freeze(self) -> Callable[[], "HighsLp"]:
        model, basis = self._engine.getLp(), self._engine.getBasis()

        def thaw() -> HighsLp:
            copy = HighsLp()
            _ok(copy._engine.passModel(model))
            if basis.valid:
                copy._engine.setBasis(basis)
            return copy

        return thaw


class Highs:
    name = "highs"
    size_limit = np.inf

    def new_lp(self) -> HighsLp:
        return HighsLp()

    def solve_mip(self, mip: Mip, limits: MipLimits, listener: Listener) -> MipResult:
        engine = _loaded(mip, limits)

        def improved(event: Any) -> None:
            listener(np.array(event.data_out.mip_solution), -np.inf)

        def poll(event: Any) -> None:
            best = min(event.data_out.mip_primal_bound, limits.cutoff)
            event.interrupt(listener(None, interim_bound(event.data_out.mip_dual_bound, best)))

        engine.cbMipImprovingSolution.subscribe(improved)
        engine.cbMipInterrupt.subscribe(poll)
        return _run(engine, mip, limits)

    def root_cut_point(self, mip: Mip, limits: MipLimits) -> MipResult:
        # No callback shows the root LP point, so the LP is solved again with the root's cut pool.
        engine = _loaded(mip, replace(limits, nodes=1), presolve="off", **_NO_HEURISTICS)
        pools: list[tuple[Any, ...]] = []

        def keep(event: Any) -> None:
            out = event.data_out
            parts = out.cutpool_lower, out.cutpool_upper, out.cutpool_start, out.cutpool_index
            pools.append(tuple(map(np.array, (*parts, out.cutpool_value))))

        engine.cbMipGetCutPool.subscribe(keep)
        root = _run(engine, mip, limits)
        if root.timed_out or root.bound == np.inf:
            return replace(root, values=None)
        if not pools and root.values is not None:
            return root  # The pool is not shown if the root solves the model.
        relaxed = replace(mip, integer=np.zeros_like(mip.integer))
        engine = _loaded(relaxed, replace(limits, seconds=limits.seconds - engine.getRunTime()))
        for lower, upper, starts, columns, values in pools[-1:]:
            _ok(engine.addRows(len(lower), lower, upper, len(values), starts, columns, values))
        point = _run(engine, relaxed, limits)
        if point.bound == np.inf:
            # Cuts that rest on the incumbent may cut off everything once it is optimal.
            return root
        return replace(point, bound=min(point.bound, root.bound))


def _loaded(mip: Mip, limits: MipLimits, **options: Any) -> Any:
    if limits.nodes is not None:
        options["mip_max_nodes"] = min(limits.nodes, 2**31 - 1)
    engine = _engine(
        time_limit=max(limits.seconds, 0.0),
        threads=limits.threads,
        mip_rel_gap=limits.gap,
        mip_abs_gap=0.0,
        mip_feasibility_tolerance=1e-7,
        random_seed=limits.seed % 2**31,
        objective_bound=limits.cutoff,
        **options,
    )
    columns, rows = len(mip.cost), len(mip.right)
    starts, indices, values = mip.entries.by_column(columns)
    sizes = columns, rows, len(values), highspy.MatrixFormat.kColwise, highspy.ObjSense.kMinimize, 0
    bounds = mip.lower, mip.upper, np.where(mip.equality, mip.right, -np.inf), mip.right
    integer = mip.integer.astype(np.int32)
    _ok(engine.passModel(*sizes, mip.cost, *bounds, starts, indices, values, integer))
    return engine


def _run(engine: Any, mip: Mip, limits: MipLimits) -> MipResult:
    outcome = engine.run()
    status, info = engine.getModelStatus(), engine.getInfo()
    if status == Status.kMemoryLimit:
        raise MemoryError
    if status in _INFEASIBLE:
        return MipResult(None, limits.cutoff)
    _ok(outcome)
    feasible = info.primal_solution_status == highspy.SolutionStatus.kSolutionStatusFeasible
    values = np.array(engine.getSolution().col_value) if feasible else None
    bound = info.mip_dual_bound if status in _ORDERLY else -np.inf
    if not mip.integer.any():
        bound = info.objective_function_value if status == Status.kOptimal else -np.inf
    # The node limit is the only one that band sets of those that HiGHS calls a solution limit.
    ends = status == Status.kTimeLimit, status == Status.kSolutionLimit
    return MipResult(values, min(bound, limits.cutoff), *ends)
