"""What a set of routes costs and loads under an instance's traffic."""

from collections.abc import Sequence
from functools import cached_property
from itertools import pairwise

import numpy as np

from band.problem.design import Route
from band.problem.instance import Floats, Instance


class Usage:
    """Routes of pairs that send nothing cost nothing; pairs without a route are left out."""

    def __init__(self, instance: Instance, routes: Sequence[Route]) -> None:
        self.instance = instance
        rates = dict(zip(instance.pair_ids, instance.rates, strict=True))
        self._flows = [
            (route.path, rates[route.sensor, route.sink])
            for route in routes
            if (route.sensor, route.sink) in rates
        ]

    def _zeros(self) -> Floats:
        return np.zeros((self.instance.energies.shape[1], len(self.instance.scenarios)))

    @cached_property
    def energies(self) -> Floats:
        """Postures by scenarios: the total energy in nJ/s."""
        total = self._zeros()
        for path, rates in self._flows:
            per_bit = np.sum([self.instance.link_energies(*hop) for hop in pairwise(path)], axis=0)
            total += np.outer(per_bit, rates)
        return total

    @cached_property
    def loads(self) -> dict[str, Floats]:
        """For each relay in use, the bit/s that it carries in each scenario."""
        loads: dict[str, Floats] = {}
        for path, rates in self._flows:
            for relay in path[1:-1]:
                loads[relay] = loads.get(relay, 0.0) + rates
        return loads

    @cached_property
    def powers(self) -> dict[str, Floats]:
        """For each device in use, its radio's draw in nJ/s, by posture and scenario.

        The receiver bears the instance's `receive_energy`, or half of a link if there is none.
        """
        stated = self.instance.receive_energy
        powers: dict[str, Floats] = {}
        for path, rates in self._flows:
            for sender, receiver in pairwise(path):
                link = self.instance.link_energies(sender, receiver)
                receiving = link / 2 if stated is None else np.minimum(link, stated)
                for device, per_bit in ((sender, link - receiving), (receiver, receiving)):
                    powers[device] = powers.get(device, self._zeros()) + np.outer(per_bit, rates)
        return powers
