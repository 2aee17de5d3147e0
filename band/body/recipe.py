"""The options of the generator: flags, keywords and the keys of a study's `generate`."""

from dataclasses import dataclass

from band.body import devices, radios
from band.body.anatomy import POSES, REFERENCE_HEIGHT, plausible_height, plausible_range
from band.problem.errors import InputError, one_of
from band.problem.instance import MAX_NODES, refuse_oversized
from band.problem.values import file_path, optional, real_number, store, texts, whole_number

_POSTURE_GROUPS = {"all": tuple(POSES), "walking": ("walking-left", "walking-right")}


@dataclass(frozen=True)
class Recipe:
    """What to generate. The defaults give the paper's size."""

    sensors: int = 16
    sinks: int = 2
    sites: int = 400
    scenarios: int = 25
    max_relays: int = 20
    max_hops: int | None = None
    range: float = 0.3
    capacity: float = 250_000
    height: float = REFERENCE_HEIGHT
    radio: str = "nrf2401"
    """A preset, or the path of a file."""
    traffic: str = "low"
    postures: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        for name, least in (("sensors", 1), ("sinks", 1), ("sites", 0), ("scenarios", 1)):
            store(self, **{name: whole_number(name, getattr(self, name), least, MAX_NODES)})
        store(
            self,
            max_relays=whole_number("max_relays", self.max_relays),
            max_hops=optional(whole_number, "max_hops", self.max_hops, 1),
            range=plausible_range(self.range),
            capacity=real_number("capacity", self.capacity),
            height=plausible_height(self.height),
            radio=file_path("radio", self.radio),
            traffic=one_of("traffic profile", self.traffic, devices.TRAFFIC_PROFILES),
            postures=_postures(self.postures),
        )
        # A file is read later: a study checks its config before it knows where the file is.
        if not radios.is_file(self.radio):
            one_of("radio", self.radio.casefold(), radios.PRESETS)
        nodes = self.sensors + self.sinks + self.sites
        refuse_oversized("generate", nodes, 0, self.sensors * self.sinks, self.scenarios)


def _postures(given: object) -> tuple[str, ...]:
    listed = texts("postures", [given] if isinstance(given, str) and given else given)
    names = [name for one in listed for name in _POSTURE_GROUPS.get(one, (one,))]
    if len(set(names)) < len(names):
        raise InputError("a posture is listed twice")
    return tuple(one_of("posture", name, POSES) for name in names)
