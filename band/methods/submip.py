"""Hand a small arc-flow model to the solver."""

from dataclasses import replace

from band.methods.progress import TIME_LIMIT, Clock
from band.models.arc_flow import ArcFlowModel
from band.models.network import Routing
from band.solvers.interface import MipLimits, Solver


def fits_licence(model: ArcFlowModel, solver: Solver) -> bool:
    return max(len(model.mip.cost), len(model.mip.right)) <= solver.size_limit


def solve_submip(
    model: ArcFlowModel, solver: Solver, clock: Clock, limits: MipLimits
) -> tuple[Routing | None, float]:
    """Return the best feasible routing found, if any, and a bound for the model."""
    if len(set(model.pair.tolist())) < model.network.pairs:
        return None, limits.cutoff
    limits = replace(limits, seconds=min(limits.seconds, clock.left))
    result = solver.solve_mip(model.mip, limits, lambda *_: clock.expired())
    if result.timed_out:
        clock.note(TIME_LIMIT)
    if stricter := model.without_overloads(result.values):
        return solve_submip(stricter, solver, clock, limits)
    routing = None if result.values is None else model.routing(result.values)
    return routing if routing is not None and model.network.admits(routing) else None, result.bound
