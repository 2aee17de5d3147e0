"""What a simulation came to, beside what the instance promised."""

from dataclasses import dataclass

LOSSES = ("faded", "collided", "channel_busy", "queue_full")
"""Why a packet can be lost."""
_NEGLIGIBLE = 0.001


@dataclass(frozen=True)
class SimulatedPair:
    """A sensor and a sink, in the case that delivered least. Deliveries are shares of 1.

    A pair that sent no packet has only its promise.
    """

    sensor: str
    sink: str
    promised: float
    """By the instance, in the worst of the postures that were run."""
    delivered: float | None = None
    delivered_low: float | None = None
    delivered_high: float | None = None
    """The 95 % confidence interval."""
    required: float | None = None
    packets: int = 0
    latency_median: float | None = None
    latency_p99: float | None = None
    """In seconds, from when a packet is full until it first arrives."""
    faded: int = 0
    collided: int = 0
    channel_busy: int = 0
    queue_full: int = 0
    longest_outage_packets: int = 0
    longest_outage: float = 0.0
    """In seconds."""
    scenario: str | None = None
    posture: str | None = None

    @property
    def falls_short(self) -> bool:
        """Whether the whole interval lies under the sensor's least delivery."""
        return self.delivered_high is not None and self.delivered_high < (self.required or 0)

    @property
    def meets_target(self) -> bool:
        """Whether the whole interval lies at or over it."""
        return self.delivered_low is not None and self.delivered_low >= (self.required or 0)

    @property
    def breaks_promise(self) -> bool:
        return self.delivered_high is not None and self.delivered_high < self.promised - _NEGLIGIBLE


@dataclass(frozen=True)
class SimulatedDevice:
    """A radio's power in nJ/s, each figure in the case where it is greatest."""

    device: str
    kind: str
    promised_power: float
    simulated_power: float
    """Spent on packets: backing off, sensing, sending, receiving and acknowledging."""
    idle_listening: float
    """On top of that. A relay or a sink listens whenever it has nothing to send."""

    @property
    def excess(self) -> float | None:
        """The share by which the power is over its promise."""
        return self.simulated_power / self.promised_power - 1 if self.promised_power else None


@dataclass(frozen=True)
class Simulation:
    pairs: tuple[SimulatedPair, ...]
    devices: tuple[SimulatedDevice, ...]
    airtime: float
    """The greatest share of the channel that the instance promised for these cases."""
    seconds: float
    """Of each case."""
    cases: int
    covers: str
    """The scenarios and postures of the cases, in words."""
    assumed_losses: int
    """For so many pairs of devices, the instance has none."""
    retries: int
    seed: int
    simulator: str
    fingerprint: str
    """Of the routes, their links' figures, the channel, the traffic and the targets."""
