"""The LP relaxation of the paper's Rob-BAND-ILP, row for row, from an instance's JSON alone.

It shares nothing with band, and is for instances that fit CPLEX Community Edition.
"""

import math
from itertools import pairwise

from docplex.mp.model import Model


def paper_lp(made, *, fixed=(), routed=None, linking=False):
    """Return the LP's value in nJ/s, or infinity. `routed` maps pairs to the nodes of a path."""
    capacity = {relay["id"]: relay["capacity"] for relay in made["relays"]}
    energy = {(i, j): e for i, j, e in made["links"]}
    scenarios = [{(b, s): rate for b, s, rate in one["rates"]} for one in made["scenarios"]]
    pairs = sorted({pair for rates in scenarios for pair in rates if rates[pair]})
    arcs = {
        (b, s): [(i, j) for i, j in energy if i in (b, *capacity) and j in (s, *capacity)]
        for b, s in pairs
    }
    with Model() as model:
        worst = model.continuous_var()
        y = model.continuous_var_dict(capacity, ub=1)
        x = model.continuous_var_dict([(pair, arc) for pair in pairs for arc in arcs[pair]], ub=1)

        def leaving(pair, node):
            return model.sum(x[pair, arc] for arc in arcs[pair] if arc[0] == node)

        def entering(pair, node):
            return model.sum(x[pair, arc] for arc in arcs[pair] if arc[1] == node)

        model.minimize(worst)
        for rates in scenarios:
            spent = model.sum(energy[arc] * rates.get(pair, 0) * x[pair, arc] for pair, arc in x)
            model.add(spent <= worst)
            for r in capacity:
                load = model.sum(rates.get(pair, 0) * leaving(pair, r) for pair in pairs)
                model.add(load <= capacity[r] * y[r])
        for pair in pairs:
            if not (leaving(pair, pair[0]).size and entering(pair, pair[1]).size):
                return math.inf
            model.add(leaving(pair, pair[0]) == 1)
            model.add(entering(pair, pair[1]) == 1)
            for r in capacity:
                model.add(leaving(pair, r) == entering(pair, r))
                if linking:
                    model.add(leaving(pair, r) <= y[r])
                # band's one reduction, for every method: a pair keeps off a relay that it alone
                # would overload.
                if max(rates.get(pair, 0) for rates in scenarios) > capacity[r]:
                    model.add(leaving(pair, r) == 0)
        model.add(model.sum(y.values()) <= made["max_relays"])
        for r in fixed:
            model.add(y[r] == 1)
        for pair, path in (routed or {}).items():
            taken = set(pairwise(path))
            model.add([x[pair, arc] == int(arc in taken) for arc in arcs[pair]])
        if model.solve() is None:
            assert "infeasible" in model.solve_details.status
            return math.inf
        return model.objective_value
