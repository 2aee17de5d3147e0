"""A design, and the `band-design` file format."""

import sys
from dataclasses import asdict, dataclass
from typing import Any, NamedTuple

from band.problem.errors import shown
from band.problem.fields import Field
from band.problem.files import PathLike, read_json, write_json
from band.problem.instance import Instance

FORMAT = "band-design/1"
STATUSES = ("optimal", "feasible", "infeasible", "unknown")


@dataclass(frozen=True)
class Route:
    sensor: str
    sink: str
    path: tuple[str, ...]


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
    """What cut the work short: "time limit", "interrupt", "memory" or "licence"."""
    reasons: tuple[str, ...] = ()
    """Why there is no design, in the user's names."""
    history: tuple[Sample, ...] = ()

    @property
    def found(self) -> bool:
        return self.status in ("optimal", "feasible")

    def solved_instance(self, instance: Instance) -> Instance:
        """Return `instance` with the limits under which this design was made."""
        return instance.with_limits(self.max_relays, self.max_hops)


def relative_gap(energy: float, bound: float) -> float:
    """Return OGap = (energy - bound) / energy, which is 0 where the energy is 0."""
    return max(energy - bound, 0.0) / energy if energy > 0 else 0.0


def write_design(design: Design, path: PathLike) -> None:
    """Write a design atomically."""
    document = {"format": FORMAT, **asdict(design)}
    document["routes"] = list(document["routes"])
    extras = ("max_relays", "max_hops", "stopped_by", "reasons", "history")
    write_json(path, {k: v for k, v in document.items() if k not in extras or v not in (None, ())})


def read_design(path: PathLike) -> Design:
    """Read a design and validate its form. `check` tells whether it obeys an instance."""
    root = Field(read_json(path), str(path))
    root.format((FORMAT,))

    def optional(key: str, read: Any, default: Any = None) -> Any:
        field = root.optional(key)
        return read(field) if field else default

    status = optional("status", Field.text, "feasible")
    if status not in STATUSES:
        root["status"].fail(f"expected one of {', '.join(STATUSES)}, found {shown(status)}")
    return Design(
        instance=optional("instance", Field.text, ""),
        method=optional("method", Field.text, ""),
        solver=optional("solver", Field.text, ""),
        status=status,
        energy=optional("energy", _figure),
        bound=optional("bound", _figure),
        gap=optional("gap", _figure),
        seconds=optional("seconds", _figure, 0.0),
        relays=optional("relays", _texts, ()),
        routes=tuple(
            Route(route["sensor"].text(), route["sink"].text(), _texts(route["path"]))
            for route in optional("routes", Field.items, ())
        ),
        max_relays=optional("max_relays", Field.count),
        max_hops=optional("max_hops", lambda field: field.count(least=1)),
        stopped_by=optional("stopped_by", Field.text),
        reasons=optional("reasons", _texts, ()),
        history=optional("history", parse_history, ()),
    )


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
    return tuple(item.text() for item in field.items())
