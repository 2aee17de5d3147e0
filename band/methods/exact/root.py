"""The work before the tree, on two threads: bound the root, and settle whether a design exists."""

from concurrent.futures import Future, ThreadPoolExecutor, as_completed
from dataclasses import dataclass, replace

import numpy as np

from band.methods.exact.feasibility import find_any
from band.methods.exact.mixed_node import MixedNodeSolver, node_solver
from band.methods.exact.primal import Lead, dive, from_root_lp, local_search
from band.methods.exact.tasks import Context, Incumbent, Node, Outcome
from band.methods.exact.tree import search_tree
from band.methods.run.progress import Progress
from band.models.graph import LEAST_APPEAL, Annealing, Graph, affordable_moves
from band.models.network import Network, Routing
from band.models.point import Point
from band.models.pricing import Certificate, Duals
from band.models.region import Region

# Annealing beside the root's bound. More finds the optimum more often, and holds up the root.
_MOVES = 1500
# Under bands, beside the count of relays. More finds rarer designs, and holds a thread longer.
_DESPERATE_MOVES = 40_000
# For a first design. More finds rarer ones, and delays a proof that needs the counting tree.
_FIRST_SEARCHES = (local_search, dive, local_search)


def counting_root(network: Network) -> Node:
    """Start from tolls with which every relay just pays to open."""
    duals = Duals.initial(network)
    tolls = np.full_like(duals.tolls, network.relay_cost / network.pairs)
    return Node(Region.whole(network), 0.0, replace(duals, tolls=tolls, profits=tolls.sum(axis=0)))


@dataclass
class Root:
    context: Context
    progress: Progress
    seed: int
    threads: int
    most_nodes: float
    """For settling whether there is a design."""

    def prepare(self, node: Node, opening: Certificate) -> Node:
        """Return the node, better bounded. Leave a design in `progress`, or a proof of none."""
        progress, network = self.progress, self.progress.network
        appeal = opening.opened + LEAST_APPEAL
        search = Annealing(
            node.region.usable,
            appeal,
            opening.duals.cases,
            affordable_moves(network, _MOVES),
            self.seed + 1,
        )
        if network.factors is None:
            with ThreadPoolExecutor(min(self.threads, 2)) as pool:
                node = self._bound_beside(pool, node, search)
        elif progress.routing is None:
            progress.offer(from_root_lp(self.context, node, self.seed))
            if progress.routing is None and not network.loads.each and self.context.finishing:
                desperate = replace(search, moves=_DESPERATE_MOVES, seed=self.seed)
                counting, start = self._counting()
                self._count_relays(counting, Outcome(children=[start]), desperate)
        if progress.routing is None and not progress.closed and network.loads.each:
            self._find_any()
        return node

    def _bound_beside(self, pool: ThreadPoolExecutor, node: Node, search: Annealing) -> Node:
        context, progress = self.context, self.progress
        incumbent = Incumbent(progress.routing, progress.energy)
        bounding = pool.submit(self._bound, node, incumbent)
        if incumbent.routing or progress.network.loads.each:
            progress.offer(pool.submit(context.graph.anneal, search).result())
        else:
            self._race(pool, bounding)
        node, found = bounding.result()
        if not progress.closed:
            progress.offer(found)
            progress.prove(node.bound)
        return node

    def _bound(self, node: Node, incumbent: Incumbent) -> tuple[Node, Routing | None]:
        """Bound the root. Without a design so far, also look for one where its point leads."""
        context = self.context
        certificate, mixture = MixedNodeSolver(context, node, incumbent, self.seed).balance()
        node = Node(
            node.region, max(node.bound, certificate.bound), certificate.duals, None, mixture
        )
        point = Point.of_mixture(certificate, mixture)
        found = point.rounded()
        if found and context.graph.network.admits(found):
            return node, found
        if not incumbent.routing and node.bound < context.cutoff(np.inf):
            for turn, search in enumerate(_FIRST_SEARCHES):
                if found := search(Lead(context, node, point, incumbent, self.seed + turn)):
                    return node, found
        return node, None

    def _race(
        self, pool: ThreadPoolExecutor, bounding: Future[tuple[Node, Routing | None]]
    ) -> None:
        """Count the relays that a design needs, unless `bounding` finds one.

        A design and a proof of none exclude each other, so it does not matter which comes first.
        """
        counting, start = self._counting()
        counted = pool.submit(
            node_solver(counting, start, Incumbent(None, np.inf), self.seed).solve
        )
        for done in as_completed((bounding, counted)):
            if done is bounding and bounding.result()[1]:
                counting.clock.dismiss()
                counting.graph.dismiss()
                return
            if done is counted and counted.result().refutes(counting.cutoff(np.inf)):
                self.progress.prove(np.inf)
                self.context.graph.dismiss()
                return
        self._count_relays(counting, counted.result())

    def _counting(self) -> tuple[Context, Node]:
        """Return the problem of the fewest relays, and its root.

        The energy bound would prove infeasibility too, but only with huge multipliers, and slowly.
        """
        network, clock = self.progress.network.counting_relays(), self.context.clock.part(None)
        graph, gap = Graph(network, clock.left), self.progress.gap
        return replace(self.context, graph=graph, clock=clock, gap=gap), counting_root(network)

    def _count_relays(
        self, counting: Context, start: Outcome, search: Annealing | None = None
    ) -> None:
        bound = search_tree(
            counting, self.progress, start, self.seed, self.threads, search, self.most_nodes
        )
        if self.progress.routing is None and bound >= counting.cutoff(np.inf):
            self.progress.prove(np.inf)

    def _find_any(self) -> None:
        context, progress = self.context, self.progress
        instance = progress.network.instance.with_limits(progress.network.max_relays)
        progress.phase = "looking for any design"
        found = find_any(
            instance,
            context.solver,
            context.clock,
            self.seed,
            self.threads,
            None,
            self.most_nodes,
            finishing=context.finishing,
        )
        progress.offer(found.routing)
        if found.routing is None and found.closed:
            progress.prove(np.inf)
