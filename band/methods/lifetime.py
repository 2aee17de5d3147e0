"""The objective "lifetime": first the longest life, then little energy for that life.

    maximise T  such that  power[n] <= battery[n] / T  at each device n

For a given T those are load rows, and `exact` searches over T (exact/parametric.py). `ilp` fixes T
at a known design's and minimises z = the greatest power[n] * T / battery[n]. No life exceeds T / z.
"""

import math
from dataclasses import dataclass, replace

from band.methods.exact.driver import WarmStart, solve_exact
from band.methods.exact.parametric import ParametricSearch
from band.methods.ilp import solve_ilp
from band.methods.run.parametric_progress import ParametricProgress
from band.methods.run.progress import Clock, Progress, Status, checked, route_fields
from band.models.arc.model import full_model_size
from band.models.network import Network
from band.models.scale import FULL_LOAD
from band.problem import units
from band.problem.design import Design
from band.problem.errors import InputError
from band.problem.instance import Instance
from band.problem.rules.lifetime import Lifetime
from band.problem.rules.overrides import lacking_data
from band.problem.values import MAX_NUMBER
from band.solvers.interface import Solver

LIFETIME_METHODS = ("exact", "ilp", "ilp-linking")


@dataclass(frozen=True)
class LifetimeTuning:
    lifetime_share: float = 0.9
    """Of a time limit. More proves more lifetimes, and leaves less time to save energy."""
    energy_nodes: int = 3
    """The nodes of the search for less energy. More finds the least more often, and later."""
    energy_arcs: int = 20_000
    """It gets a further node for each time that the model's variables go into this."""
    rescaling_gain: float = 4.0
    """A MIP that lengthens life more is rescaled and solved again. Less keeps more digits."""


TUNING = LifetimeTuning()


class LongestLife(ParametricProgress):
    def __init__(self, instance: Instance, method: str, gap: float, clock: Clock) -> None:
        self.instance, self.method, self.rule = instance, method, Lifetime.of(instance)
        if method not in LIFETIME_METHODS:
            raise InputError(
                f"method '{method}' can only minimise energy; for the longest lifetime use "
                "'exact' or 'ilp', or give it a min_lifetime to keep"
            )
        if missing := lacking_data(self.rule, instance):
            raise InputError(f"{instance.name}: there is no lifetime to lengthen, as {missing}")
        super().__init__(self.rule.parametric(instance), gap, clock)

    def solve(self, solver: Solver, seed: int, threads: int) -> None:
        clock = self.clock.part(TUNING.lifetime_share * self.clock.left)
        self.phase = "lifetime"
        if self.method == "exact":
            ParametricSearch(self, solver, clock, seed, threads).run(self.rule.value or 0.0)
        else:
            self._min_max_load(solver, clock, seed, threads)
        if not self.closed:
            clock.expired()
        if self.routing and self.clock.left:
            self.phase = "energy"
            self._save_energy(solver, seed, threads)

    def _min_max_load(self, solver: Solver, clock: Clock, seed: int, threads: int) -> None:
        """Hand the min-max to the solver, on the scale of a first design."""
        linking = self.method == "ilp-linking"
        first = self._followed(Progress(Network.of(self.instance), 1.0, clock))
        if not first.closed:
            solve_ilp(first, solver, seed, threads, linking)
        self.infeasible, seconds = first.routing is None and first.closed, 0.0
        while self.routing and self.reached > TUNING.rescaling_gain * seconds and not self.closed:
            seconds = self.reached
            load = self.rule.load(self.instance, seconds)
            network = Network.min_max_load(self.constraint.under(0), load)
            min_max = self._followed(Progress(network, self.gap, clock), seconds)
            min_max.offer(self.routing)
            solve_ilp(min_max, solver, seed, threads, linking)

    def _followed(self, progress: Progress, seconds: float | None = None) -> Progress:
        """Take over a solve's designs, and its bound if it minimises the load for `seconds`."""

        def follow() -> None:
            self.offer(progress.network, progress.routing)
            if seconds and progress.bound > 0:
                self.refute(seconds * max(FULL_LOAD / progress.bound, 1))

        progress.observer = follow
        follow()
        return progress

    def _save_energy(self, solver: Solver, seed: int, threads: int) -> None:
        network = Network.of(self.constraint.under(min(self.reached, MAX_NUMBER)))
        progress = Progress(network, min(self.gap, 1e-4), self.clock)
        progress.observer = lambda: self.offer(network, progress.routing, equal=True)
        progress.offer(self.routing)
        if self.method == "exact":
            nodes = TUNING.energy_nodes + TUNING.energy_arcs // full_model_size(network)[0]
            solve_exact(progress, solver, seed, threads, WarmStart(routing=self.routing), nodes)
        else:
            solve_ilp(progress, solver, seed, threads, self.method == "ilp-linking")

    def status(self) -> Status:
        words = self.phase
        if self.routing is not None:
            words += f", {units.time(self.reached, 5)}"
            if self.bound < math.inf:
                words += f" of at most {units.time(self.bound, 5)}"
        return Status(words, self.clock.elapsed, None, None)

    def design(self, solver: str) -> Design:
        """Return the result so far, checked."""
        with self.lock:
            routing, routes, bound, closed = self.routing, self.routes, self.bound, self.closed
        instance = self.instance
        result = Design(
            instance.name,
            self.method,
            solver,
            "infeasible" if closed else "unknown",
            seconds=round(self.clock.elapsed, 3),
            stopped_by=None if closed else self.clock.stopped_by or self.ending,
            objective="lifetime",
        )
        if routing is None:
            return result
        fields = route_fields(instance, routes)
        lifetime = fields["lifetime"]
        bound = max(bound, lifetime)
        design = replace(
            result,
            status="optimal" if closed else "feasible",
            gap=0.0 if lifetime == bound else 1 - lifetime / bound,
            lifetime_bound=bound if bound < math.inf else None,
            **fields,
        )
        return checked(instance, design)
