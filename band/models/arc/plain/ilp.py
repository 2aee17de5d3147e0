"""The plain ILP's constraints: the paper's, by its equation numbers, and a family for each rule.

The paper is DOI 10.1007/978-3-319-55849-3_16. k is a pair, a a link, r a relay, s a scenario and
q a posture. The objective (8) is `worst_energy`.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from band.models.arc.builder import NamedMipBuilder, Term, joined
from band.models.arc.plain.flows import Flows, by_link, usable_links
from band.models.arc.plain.names import level_name, node_names, safe_names, within_limit
from band.models.deviation import steps
from band.models.scale import LINKED_SHARE
from band.problem.instance import Floats, Instance, Ints
from band.problem.rules.capacity import Capacity
from band.problem.rules.constraints import Constraint, Load, PathBudget, SiteCount
from band.problem.rules.registry import rules_of
from band.problem.rules.validation import constraints_of
from band.solvers.interface import NamedMip

# Budgets and loads are in per cent of their limits: their own units are lost in the tolerances.
_FULL = 100.0
# Solvers drop a smaller coefficient, with a warning.
_LEAST_TERM = 2e-9


@dataclass(frozen=True, eq=False)
class PlainIlp:
    named: NamedMip
    flows: Flows
    x: Ints
    y: Ints
    use: Ints
    """Pairs by relays. Like `x` and `y`, it holds column numbers."""
    energy: int


def plain_ilp(instance: Instance, *, linking: bool) -> PlainIlp:
    build = _Builder(instance)
    build.flow_conservation()
    build.worst_case_energy()
    build.capacities(linking)
    for name, constraint in _named_constraints(instance):
        if isinstance(constraint, SiteCount):
            build.site_count(name, constraint)
        elif isinstance(constraint, PathBudget):
            build.budget(name, constraint)
        else:
            build.load(name, constraint)
    mip, columns, rows = build.minimising(build.energy)
    named = NamedMip(mip, within_limit(columns), within_limit(rows))
    return PlainIlp(named, build.flows, build.x, build.y, build.use, build.energy)


def plain_size(instance: Instance) -> tuple[int, int]:
    """Return about how many variables and nonzeros the model has, without building it."""
    x = sum(int(np.count_nonzero(links)) for links in usable_links(instance))
    pairs, scenarios = instance.rates.shape
    postures, uses = instance.energies.shape[1], pairs * len(instance.relays)
    ranked = len(steps(instance.factors)) * instance.deviating
    terms = (uses + pairs * postures) * scenarios
    variables, nonzeros = x + uses + terms * ranked, x * (3 + postures) + terms * (1 + 4 * ranked)
    for _, constraint in _named_constraints(instance):
        if isinstance(constraint, PathBudget):
            nonzeros += x * postures
        elif isinstance(constraint, Load):
            variables += uses * postures * np.ndim(constraint.limits)
            nonzeros += (2 * x + uses * constraint.rates.shape[1]) * postures
    return variables, nonzeros


def _named_constraints(instance: Instance) -> Iterator[tuple[str, Constraint]]:
    """Yield all but the capacities, each under its rule's name, and a group under its id too."""
    found = [
        (f"{rule.name} {getattr(rule, 'id', '')}".strip(), constraint)
        for rule in rules_of(instance)
        if not isinstance(rule, Capacity)
        for constraint in constraints_of(rule, instance)
    ]
    names = safe_names([f"limit {name}".removesuffix(" limit") for name, _ in found])
    return zip(names, (constraint for _, constraint in found), strict=True)


class _Builder(NamedMipBuilder):
    def __init__(self, instance: Instance) -> None:
        super().__init__()
        self.instance, self.flows = instance, Flows.of(instance)
        self.nodes, self.scenarios = node_names(instance), safe_names(instance.scenarios)
        self.relays = self.nodes[: len(instance.relays)]
        self.pairs = [f"{self.nodes[b]},{self.nodes[s]}" for b, s in instance.pairs.tolist()]
        self.route, self.link = self.flows.route, self.flows.link
        self.pair = self.flows.owner[self.route]
        self.tail, self.head = instance.links[self.link].T
        self.routes = [
            f"{self.pairs[pair]},second" if second else self.pairs[pair]
            for pair, second in zip(self.flows.owner, self.flows.is_second, strict=True)
        ]
        self.energy = int(self.labelled("worst_energy"))
        self.y = self.labelled("y", self.relays, binary=True)
        self.x = self.columns(self._x_names(), binary=True)
        # At most 1, so no route crosses a relay twice, and the two of a pair share none.
        self.use = self.labelled("use", self.pairs, self.relays, upper=1)

    def _x_names(self) -> list[str]:
        instance, nodes = self.instance, self.nodes
        links = [f"{nodes[tail]},{nodes[head]}" for tail, head in instance.links.tolist()]
        if instance.levels is not None:
            links = list(map(joined, links, map(level_name, instance.levels.tolist())))
        owners = zip(self.flows.owner, self.flows.is_second, strict=True)
        starts = [f"{'x2' if second else 'x'}({self.pairs[pair]}," for pair, second in owners]
        ends = zip(self.route.tolist(), self.link.tolist(), strict=True)
        return [f"{starts[route]}{links[link]})" for route, link in ends]

    def _postures(self, columns: int) -> list[str]:
        postures = self.instance.postures
        return safe_names(postures) if len(postures) == columns else _numbered(columns)

    def flow_conservation(self) -> None:
        """leave (10), arrive (12): a route's x out of its sensor = its x into its sink = 1.

        flow (11): a route's x into r = its x out of r.
        define_use: x[k] out of r = use[k, r].
        one_direct: of a pair's two routes, at most one is a direct link.
        """
        x, route, pair, relays = self.x, self.route, self.pair, self.relays
        out, into = self.tail < len(relays), self.head < len(relays)
        self.constrain("leave", self.routes, Term(x[~out], row=route[~out]), equal_to=1)
        self.constrain("arrive", self.routes, Term(x[~into], row=route[~into]), equal_to=1)
        inflow = Term(x[into], row=(route[into], self.head[into]))
        outflow = Term(x[out], row=(route[out], self.tail[out]))
        self.constrain("flow", (self.routes, relays), inflow, equal_to=outflow)
        crossing = Term(x[out], row=(pair[out], self.tail[out]))
        self.constrain("define_use", (self.pairs, relays), crossing, equal_to=Term(self.use))
        direct = ~out & ~into & np.isin(pair, self.flows.owner[self.flows.is_second])
        self.constrain("one_direct", self.pairs, Term(x[direct], row=pair[direct]), at_most=1)

    def worst_case_energy(self) -> None:
        """total_energy (9): sum over k of rate[k, s] * cost[k, q] <= worst_energy.

        define_cost: sum over a of energy[a, q] * x[k, a] = cost[k, q].
        """
        postures = self._postures(self.instance.energies.shape[1])
        cost = self.labelled("cost", self.pairs, postures)
        spent = Term(self.x[:, None], coefficient=self.instance.energies[self.link], row=self.pair)
        self.constrain("define_cost", (self.pairs, postures), spent, equal_to=Term(cost))
        family = "total_energy", (postures, self.scenarios)
        total = self._sum_over_pairs(*family, cost.T, self.instance.rates)
        self.constrain(*family, *total, at_most=Term(self.energy))

    def capacities(self, linking: bool) -> None:
        """capacity (13): sum over k of rate[k, s] * use[k, r] <= capacity[r] * y[r].

        link: use[k, r] <= y[r].
        """
        capacity, rates = self.instance.capacities, self.instance.rates
        # A light pair could pass a closed relay within a solver's tolerances.
        peaks = rates.max(axis=1, keepdims=True, initial=0) * max(self.instance.factors, default=1)
        light = peaks <= LINKED_SHARE * capacity
        # A capacity that is as good as endless would only bring a huge number in.
        endless = light.all(axis=0) & (peaks.sum() <= capacity)
        sites = np.flatnonzero(~endless)
        family = "capacity", ([self.relays[at] for at in sites], self.scenarios)
        traffic = self._sum_over_pairs(*family, self.use.T[sites], rates)
        opened = Term(self.y[sites, None], coefficient=capacity[sites, None])
        self.constrain(*family, *traffic, at_most=opened)
        pair, relay = np.nonzero(light | linking)
        linked = [joined(self.pairs[k], self.relays[r]) for k, r in zip(pair, relay, strict=True)]
        self.constrain("link", linked, Term(self.use[pair, relay]), at_most=Term(self.y[relay]))

    def site_count(self, name: str, count: SiteCount) -> None:
        """Sum of y over the sites <= most. Over all sites, it is limit_relay (14)."""
        self.constrain(name, (), Term(self.y[count.sites]), at_most=count.most)

    def budget(self, name: str, budget: PathBudget) -> None:
        """Sum over a of spend[a, q] * a route's x[a] <= allowance[k]."""
        spend = by_link(self.instance, budget.spend)[self.link]
        allowance = np.broadcast_to(budget.allowance, len(self.pairs))[self.flows.owner, None]
        if np.ndim(budget.spend) or np.isinf(allowance).any():
            spend, allowance = _per_cent(spend, allowance[self.route]), np.array(_FULL)
        each = self.routes, self._postures(spend.shape[1])
        spent = Term(self.x[:, None], coefficient=spend, row=self.route)
        self.constrain(name, each, spent, at_most=allowance)

    def load(self, name: str, load: Load) -> None:
        """Sum over k of rate[k, s] / peak[k] * part[place, q, k] <= room, times y at a relay.

        define_<name>: part = what k's hops put on the place at k's peak rate.
        """
        instance, shared = self.instance, np.ndim(load.limits) == 0
        sent, received = np.broadcast_arrays(
            *(by_link(instance, side)[self.link] for side in (load.sent, load.received))
        )
        sides = [(self.tail, sent), (self.head, received)]
        places = np.union1d(np.arange(len(self.relays)), instance.pairs).astype(int)
        if shared:
            sides, places = [(0 * self.tail, sent + received)], np.zeros(1, int)
        limits = np.atleast_1d(np.asarray(load.limits, float))
        places, postures = places[np.isfinite(limits[places])], self._postures(sent.shape[1])
        labels = ["" if shared else self.nodes[at] for at in places]
        part = self.labelled(f"part_of_{name}", labels, postures, self.pairs)
        peaks, terms = load.rates.max(axis=1, initial=0), [Term(part, coefficient=-1.0)]
        for nodes, amounts in sides:
            own = np.flatnonzero(np.isin(nodes, places))
            pair, node = self.pair[own], nodes[own]
            shares = _per_cent(amounts[own] * peaks[pair, None], limits[node, None], cut=False)
            row = np.s_[places.searchsorted(node), :, pair]
            terms.append(Term(self.x[own, None], coefficient=shares, row=row))
        self.constrain(f"define_{name}", (labels, postures, self.pairs), *terms, equal_to=0)

        rates = np.divide(load.rates, peaks[:, None], out=0.0 * load.rates, where=load.rates > 0)
        scenarios = self.scenarios if load.rates is instance.rates else _numbered(rates.shape[1])
        family = name, (labels, postures, scenarios)
        total = self._sum_over_pairs(*family, part, rates, load.deviates)
        standing = np.broadcast_to(load.standing, limits.shape)[places]
        room = (_FULL - _per_cent(standing, limits[places]))[:, None, None]
        relay = (places < len(self.relays)) & (not shared)
        opened = Term(self.y[places[relay], None, None], coefficient=-room[relay], row=relay)
        room[relay] = 0
        self.constrain(*family, *total, opened, at_most=room)

    def _sum_over_pairs(
        self, family: str, each: Any, variable: Ints, rates: Floats, deviates: bool = True
    ) -> list[Term]:
        """Return the sum over k of rates[k, s] * variable[..., k], at its worst if it deviates.

        cover: a pair's part <= threshold + excess[k], for each step of deviation.py's dual form.
        """
        summed, factors = np.s_[..., None], self.instance.factors
        parts = Term(variable[..., None, :], coefficient=rates.T, row=summed)
        if not (deviates and self.instance.deviating):
            return [parts]
        terms = []
        for count, weight in steps(factors):
            if count == len(factors):
                terms.append(parts._replace(coefficient=weight * rates.T))
                continue
            sums = [[joined(family, label) for label in each[0]], *each[1:]]
            sums[-1] = [joined(label, f"top{count}") for label in sums[-1]]
            threshold = self.labelled("threshold", *sums)[..., None]
            excess = self.labelled("excess", *sums, self.pairs)
            uncovered = parts._replace(row=...), Term(threshold, coefficient=-1.0)
            self.constrain("cover", (*sums, self.pairs), *uncovered, at_most=Term(excess))
            terms.append(Term(threshold, coefficient=weight * count, row=summed))
            terms.append(Term(excess, coefficient=weight, row=summed))
        return terms


def _numbered(count: int) -> list[str]:
    return [""] if count == 1 else [str(at + 1) for at in range(count)]


def _per_cent(amounts: Floats, limits: Floats, *, cut: bool = True) -> Floats:
    """What is over its limit all alone may be `cut` to twice that, which rules it out as surely."""
    with np.errstate(all="ignore"):
        shares = np.where(amounts > 0, _FULL * amounts / limits, 0.0)
    shares = np.where(np.isinf(limits) | (shares < _LEAST_TERM), 0.0, shares)
    return np.minimum(shares, 2 * _FULL) if cut else np.where(np.isinf(shares), 2 * _FULL, shares)
