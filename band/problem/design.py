"""A design, and the `band-design` file format."""

import math
import sys
from collections.abc import Callable, Sequence, Set
from dataclasses import asdict, dataclass, replace
from functools import partial
from itertools import pairwise
from typing import Any, NamedTuple

from band.problem.epochs import Epoch, parse_epochs
from band.problem.errors import one_of, shown
from band.problem.fields import Field
from band.problem.files import PathLike, read_json, write_json
from band.problem.instance import Instance
from band.problem.values import (
    by_id,
    each,
    instance_of,
    optional,
    plain,
    real_number,
    refuse,
    store,
    text,
    texts,
    whole_number,
)

FORMAT = "band-design/1"
STATUSES = ("optimal", "feasible", "infeasible", "unknown")
OBJECTIVES = ("energy", "lifetime")
_NAMES = ("instance", "method", "solver")
_FIGURES = ("energy", "bound", "gap")


@dataclass(frozen=True)
class Route:
    sensor: str
    sink: str
    path: tuple[str, ...]
    levels: tuple[float, ...] | None = None
    """The transmit level of each hop in dBm, if the instance's links have levels."""

    def __post_init__(self) -> None:
        store(
            self,
            sensor=text("a route's sensor", self.sensor),
            sink=text("a route's sink", self.sink),
            path=texts("a route's path", self.path),
            levels=optional(partial(each, _finite), "a route's levels", self.levels) or None,
        )

    @property
    def hops(self) -> list[tuple[str, str, float | None]]:
        """Each link as (from, to, level); none if the levels are not one for each."""
        ends = list(pairwise(self.path))
        levels: Sequence[float | None] = self.levels or [None] * len(ends)
        if len(levels) != len(ends):
            return []
        return [(tail, head, level) for (tail, head), level in zip(ends, levels, strict=True)]

    @property
    def name(self) -> str:
        return f"the route from '{self.sensor}' to '{self.sink}'"


class Sample(NamedTuple):
    """The best energy and bound at one moment of a solve."""

    seconds: float
    energy: float | None
    bound: float | None


@dataclass(frozen=True)
class Design:
    """The answer of a method: relays and routes if it found any, and what it proved."""

    instance: str
    method: str
    solver: str
    status: str
    energy: float | None = None
    bound: float | None = None
    gap: float | None = None
    seconds: float = 0.0
    relays: tuple[str, ...] = ()
    routes: tuple[Route, ...] = ()
    max_relays: int | None = None
    """Set if the solve replaced the instance's own limit."""
    max_hops: int | None = None
    """Set if the solve replaced the instance's own limit."""
    stopped_by: str | None = None
    """What cut the work short, such as "time limit", "node limit", "interrupt" or "memory"."""
    reasons: tuple[str, ...] = ()
    """Why there is no design, in the user's names."""
    history: tuple[Sample, ...] = ()
    objective: str = "energy"
    """What `status` and `gap` speak of."""
    lifetime: float | None = None
    """In seconds, if the instance has batteries; infinite if nothing drains one."""
    lifetime_bound: float | None = None
    """No design lasts longer. Only the objective "lifetime" gives one, where it knows one."""
    limits: tuple[tuple[str, float | tuple[str, ...]], ...] = ()
    """The options with which the solve set other rules: each a number, or ids."""
    origin: str | None = None
    """The step of `heu` or `rb` that gave this design."""
    tally: tuple[tuple[str, int], ...] = ()
    """How many designs each of their steps gave; also their failed ants and fixed relays."""
    epochs: tuple[Epoch, ...] = ()
    """What their ants did, epoch by epoch."""
    instance_digest: str | None = None
    """A checksum of the capacities, links and rates that were solved."""
    rules_digest: str | None = None
    """And one of the rules, with those of the solve's flags."""

    def __post_init__(self) -> None:
        relays = sorted(self.relays, key=str) if isinstance(self.relays, Set) else self.relays
        store(
            self,
            **{name: optional(text, name, getattr(self, name)) or "" for name in _NAMES},
            status=one_of("status", self.status, STATUSES),
            **{name: optional(_finite, name, getattr(self, name)) for name in _FIGURES},
            seconds=optional(_finite, "seconds", self.seconds) or 0.0,
            relays=texts("relays", relays),
            routes=each(_route, "routes", self.routes),
            max_relays=optional(whole_number, "max_relays", self.max_relays),
            max_hops=optional(whole_number, "max_hops", self.max_hops, 1),
            stopped_by=optional(text, "stopped_by", self.stopped_by),
            reasons=texts("reasons", self.reasons),
            history=each(_sample, "history", self.history),
            objective=one_of("objective", self.objective, OBJECTIVES),
            lifetime=optional(_seconds, "lifetime", self.lifetime),
            lifetime_bound=optional(_finite, "lifetime_bound", self.lifetime_bound),
            limits=tuple(by_id(_option, "limits", _mapping(self.limits)).items()),
            origin=optional(text, "origin", self.origin),
            tally=tuple(by_id(whole_number, "tally", _mapping(self.tally)).items()),
            epochs=each(_epoch, "epochs", self.epochs),
            instance_digest=optional(text, "instance_digest", self.instance_digest),
            rules_digest=optional(text, "rules_digest", self.rules_digest),
        )

    @property
    def found(self) -> bool:
        return self.status in ("optimal", "feasible")

    @property
    def is_unscored(self) -> bool:
        """Routes with no stated energy are a person's, and nothing else that is stated holds."""
        return self.found and self.energy is None

    @property
    def seconds_to_best(self) -> float | None:
        """When the solve first had a design of this energy, if its history says."""
        energies = [(one.energy, one.seconds) for one in self.history if one.energy is not None]
        return min(energies)[1] if energies and self.objective == "energy" else None

    @property
    def seconds_to_proof(self) -> float | None:
        return self.seconds if self.status in ("optimal", "infeasible") else None

    def solved_instance(self, instance: Instance) -> Instance:
        """Return `instance` with the limits under which this design was made."""
        instance_of("instance", instance, Instance)
        return instance.with_limits(self.max_relays, self.max_hops, **dict(self.limits))

    def unproved(self) -> "Design":
        """Return the design without the claims that only its solve could make."""
        status = "feasible" if self.found else "unknown"
        bounds: dict[str, Any] = dict.fromkeys(("bound", "gap", "lifetime_bound", "rules_digest"))
        return replace(self, status=status, history=(), reasons=(), **bounds)

    def as_routed(self) -> "Design":
        """Return the design; of an unscored one, only its routes, their relays and its limits."""
        if not self.is_unscored:
            return self
        kept = ("routes", "max_relays", "max_hops", "limits", "objective", "instance_digest")
        fields = {name: getattr(self, name) for name in kept}
        return Design(self.instance, "", "", "feasible", relays=_crossed(self.routes), **fields)


def _crossed(routes: Sequence[Route]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(node for route in routes for node in route.path[1:-1]))


def _finite(what: str, value: object) -> float:
    number = plain(value)
    if type(number) not in (int, float) or not abs(number) <= sys.float_info.max:
        refuse(what, "a finite number", number)
    return float(number)


def _seconds(what: str, value: object) -> float:
    number = plain(value)
    return math.inf if isinstance(number, float) and number == math.inf else _finite(what, number)


def _option(what: str, value: object) -> float | tuple[str, ...]:
    return texts(what, value) if isinstance(plain(value), list) else real_number(what, value)


def _mapping(items: Any) -> Any:
    try:
        return dict(items)
    except (TypeError, ValueError):
        return items


def _parts(what: str, value: object, names: tuple[str, ...]) -> list[Any]:
    """Return the fields of a record that is given in order or by name."""
    parts = plain(value)
    if isinstance(parts, dict):
        parts = [parts[name] for name in names if name in parts]
    if not isinstance(parts, list) or len(parts) != len(names):
        refuse(what, f"({', '.join(names)})", value)
    return parts


def _route(what: str, value: object) -> Route:
    if isinstance(value, Route):
        return value
    parts = plain(value)
    names = ("sensor", "sink", "path")
    if (isinstance(parts, dict) and "levels" in parts) or (isinstance(parts, list) and parts[3:]):
        return Route(*_parts(what, value, (*names, "levels")))
    return Route(*_parts(what, value, names))


def _epoch(what: str, value: object) -> Epoch:
    return value if isinstance(value, Epoch) else parse_epochs(Field([value], what))[0]


def _sample(what: str, value: object) -> Sample:
    seconds, energy, bound = _parts(what, value, Sample._fields)
    return Sample(
        real_number(what, seconds), optional(_finite, what, energy), optional(_finite, what, bound)
    )


def relative_gap(energy: float, bound: float) -> float:
    """Return OGap = (energy - bound) / energy, which is 0 where the energy is 0."""
    return max(energy - bound, 0.0) / energy if energy > 0 else 0.0


def write_design(design: Design, path: PathLike) -> None:
    """Write a design atomically."""
    document = {"format": FORMAT, **asdict(instance_of("design", design, Design))}
    document["routes"] = [_route_entry(route) for route in design.routes]
    document["limits"], document["tally"] = dict(design.limits), dict(design.tally)
    document["epochs"] = list(document["epochs"]) or None
    extras = ["max_relays", "max_hops", "stopped_by", "reasons", "history", "limits"]
    extras += ["origin", "tally", "epochs", "instance_digest", "rules_digest"]
    if design.objective == "energy":
        del document["objective"]
        extras += ["lifetime", "lifetime_bound"]
    stated = {k: v for k, v in document.items() if k not in extras or v not in (None, (), {})}
    write_json(path, {key: None if value == math.inf else value for key, value in stated.items()})


def _route_entry(route: Route) -> dict[str, Any]:
    entry: dict[str, Any] = {"sensor": route.sensor, "sink": route.sink, "path": route.path}
    if route.levels:
        entry["levels"] = [int(one) if one.is_integer() else one for one in route.levels]
    return entry


def read_design(path: PathLike) -> Design:
    """Read a design and validate its form. `check` tells whether it obeys an instance."""
    root = Field(read_json(path), str(path))
    root.format((FORMAT,))
    status = root["status"].text() if root.optional("status") else "feasible"
    if status not in STATUSES:
        root["status"].fail(f"expected one of {', '.join(STATUSES)}, found {shown(status)}")
    if (objective := root.read("objective", Field.text)) not in (None, *OBJECTIVES):
        root["objective"].fail(f"expected {' or '.join(OBJECTIVES)}, found {shown(objective)}")
    stated: dict[str, Any] = dict.fromkeys(_NAMES, "")
    stated |= {key: read(field) for key, read in _READERS.items() if (field := root.optional(key))}
    # A file has no infinity: null is a design's lifetime where nothing drains a battery.
    if status in ("optimal", "feasible") and "lifetime" in root.mapping():
        stated.setdefault("lifetime", math.inf)
    stated.setdefault("relays", _crossed(stated.get("routes", ())))
    return Design(status=status, **stated)


def _read_route(route: Field) -> Route:
    levels = tuple(one.number(signed=True) for one in route.read("levels", Field.items) or ())
    return Route(route["sensor"].text(), route["sink"].text(), _texts(route["path"]), levels)


def _read_limit(field: Field) -> float | tuple[str, ...]:
    return _texts(field) if type(field.value) is list else field.number()


def parse_history(field: Field) -> tuple[Sample, ...]:
    samples = []
    for sample in field.items():
        seconds, *figures = sample.parts(*Sample._fields)
        energy, bound = (None if one.value is None else _figure(one) for one in figures)
        samples.append(Sample(seconds.number(), energy, bound))
    return tuple(samples)


def _figure(field: Field) -> float:
    return field.number(signed=True, limit=sys.float_info.max)


def _texts(field: Field) -> tuple[str, ...]:
    if all(type(item) is str and item.isascii() for item in field.array()):
        return tuple(field.value)
    return tuple(item.text() for item in field.items())


_READERS: dict[str, Callable[[Field], Any]] = {
    "objective": Field.text,
    "lifetime": _figure,
    **dict.fromkeys(_NAMES, Field.text),
    **dict.fromkeys((*_FIGURES, "seconds"), _figure),
    "relays": _texts,
    "routes": lambda field: [_read_route(route) for route in field.items()],
    "max_relays": Field.count,
    "max_hops": partial(Field.count, least=1),
    "stopped_by": Field.text,
    "reasons": _texts,
    "history": parse_history,
    "lifetime_bound": _figure,
    "limits": lambda field: {key: _read_limit(field[key]) for key in field.mapping()},
    "origin": Field.text,
    "tally": lambda field: {key: field[key].count() for key in field.mapping()},
    "epochs": parse_epochs,
    "instance_digest": Field.text,
    "rules_digest": Field.text,
}
