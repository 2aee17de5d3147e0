from itertools import pairwise

import numpy as np

import band
from benchmarks.baselines import DESIGNERS


def test_the_four_designs_are_what_they_are_called():
    body = band.generate(1, preset="vital-signs", protocol="802.15.4")
    direct, tree, paper, ours = (designer(body) for designer in DESIGNERS.values())

    def hops(route):
        places = (body.positions[body.numbers[node]] for node in route.path)
        return [np.linalg.norm(one - other) for one, other in pairwise(places)]

    for design in (direct, tree, paper):
        broken = band.check(design.solved_instance(body), design)
        assert not {"route", "link", "relays"} & {one.rule for one in broken}
        assert {level for route in design.routes for level in route.levels} == {0}
    assert not direct.relays
    assert not band.check(body, ours)
    for shortest, cheapest in zip(tree.routes, paper.routes, strict=True):
        assert sum(hops(shortest)) <= sum(hops(cheapest)) + 1e-9
        assert max(hops(shortest) + hops(cheapest)) <= 0.3
    parents = {hop[:2] for route in tree.routes for hop in route.hops}
    assert len(parents) == len(dict(parents))
