"""The workflow's config, validated. docs/config.md lists the keys."""

# Pydantic copies a mutable default for each model.
# ruff: noqa: RUF012

import json
from collections import Counter
from dataclasses import fields
from functools import cached_property
from itertools import product
from math import prod
from typing import Annotated, Any, Literal, Self, get_args, get_type_hints

from pydantic import (
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    JsonValue,
    ValidationError,
    ValidationInfo,
    create_model,
    field_validator,
    model_validator,
)

from band.analysis.stress import DEFAULT_DRAWS, DEFAULT_SPREAD
from band.body.generator import Recipe
from band.methods.heuristic.settings import Settings
from band.methods.solve import DEFAULT_GAP, HEURISTICS, METHODS
from band.problem import units
from band.problem.errors import InputError, one_of, shown, suggestion
from band.problem.instance import MAX_RATES
from band.problem.rules.bands import Band, Bands
from band.problem.rules.delivery import Delivery
from band.problem.user_code import literal
from band.problem.values import optional
from band.reports.facts import Battery
from band.simulation.plan import MOST_RETRIES, SECONDS
from band.solvers.choice import SOLVERS
from band.tables.formats.column_names import Typed, typed_columns
from band.tables.importer import ImportOptions
from band.tables.links.fields import TX_DBM_RANGE
from band.tables.traces.parts import typed_part

BASE_VARIANT = "base"
# Pydantic would name a Python type.
_SHAPES = {
    "model_type": "expected keys with values, as in {key: value}",
    "tuple_type": "expected a pair, as in [[a, b], [a, c]]",
}
_ENDLESS = 10**9  # Epochs of an arm that only its time limit ends.
# A larger grid is a slip, which would take all memory before any job ran.
_MOST_POINTS = 10_000
# Snakemake follows a chain of epochs by recursion, which the usual 8 MiB of stack must hold.
MOST_EPOCHS = 5000
_MOST_JOBS = 250_000  # Snakemake keeps each in memory from the start.
_NULLS = ("null", "Null", "NULL", "~", "None", "")
Seed = Annotated[int, Field(ge=0, lt=2**63)]
Name = Annotated[str, Field(min_length=1)]
Time = Annotated[float, BeforeValidator(units.seconds)]
Seconds = Annotated[Time, Field(gt=0, le=1e7)]
Gap = Annotated[float, Field(ge=0, le=1)]
Gamma = Annotated[int, Field(ge=0, le=MAX_RATES)]
Chosen = bool | list[str]
"""The instances of which a question is asked: all, none, or those named."""


class _Strict(BaseModel):
    model_config = ConfigDict(extra="forbid", allow_inf_nan=False, coerce_numbers_to_str=True)

    @model_validator(mode="before")
    @classmethod
    def _refuse_typos(cls, data: Any) -> Any:
        for key in data if isinstance(data, dict) else ():
            if key not in cls.model_fields:
                hint = (
                    suggestion(str(key), cls.model_fields)
                    or f" (known: {', '.join(cls.model_fields)})"
                )
                raise InputError(f"unknown key {shown(key)}{hint}")
        return data

    @field_validator("*", mode="before")
    @classmethod
    def _read_null(cls, value: Any, info: ValidationInfo) -> Any:
        """`--config` hands null over as text. Where a value is required, it stays text."""
        may_be_null = type(None) in get_args(cls.model_fields[str(info.field_name)].annotation)
        return None if may_be_null and value in _NULLS else value


def _section(parameters: type, **more: Any) -> Any:
    """Make a config section of a library dataclass, which keeps its defaults and its own checks."""
    hints = get_type_hints(parameters)
    own: dict[str, Any] = {
        one.name: (hints[one.name], getattr(parameters, one.name, ...))
        for one in fields(parameters)
    }
    nullable = {name for name in own if type(None) in get_args(hints[name])}

    class Checked(_Strict):
        @model_validator(mode="before")
        @classmethod
        def _complete(cls, data: Any) -> Any:
            """Some defaults depend on other keys, such as a preset."""
            if not (isinstance(data, dict) and hasattr(parameters, "completed")):
                return data
            return parameters.completed(
                {
                    key: None if one in _NULLS and key in nullable else one
                    for key, one in data.items()
                }
            )

        @model_validator(mode="after")
        def _check(self) -> Self:
            parameters(**{name: getattr(self, name) for name in own})
            return self

    return create_model(parameters.__name__, __base__=Checked, **own | more)


Generated = _section(Recipe, seed=(Seed | None, None))
Tables = _section(ImportOptions, nodes=(str, ...), rates=(str, ...), links=(str | None, None))
Heuristic = _section(Settings, repair_seconds=(Time, Settings.repair_seconds))
BatterySection = _section(Battery)


def _rise(value: Any) -> float:
    # As text, so that a bare 20 is refused just as the flag's is.
    return float(Bands.option("deviation", str(value)))


Rise = Annotated[float, BeforeValidator(_rise)]
Target = Annotated[float, BeforeValidator(lambda value: Delivery.number("a target", str(value)))]


class BandSection(_Strict):
    deviation: float | str
    most: int | None = None
    least: int = 0

    @model_validator(mode="after")
    def _check(self) -> Self:
        Band(**dict(self))
        return self


class Replay(_Strict):
    """The keywords of `band.replay`."""

    trace: str
    part: str | None = None
    tx_dbm: Annotated[float, Field(ge=TX_DBM_RANGE[0], le=TX_DBM_RANGE[1])] | None = None
    symmetric: bool = False
    nodes: str | None = None
    radio: str | None = None
    encoding: str | None = None
    decimal: str | None = None
    column: Typed | None = None

    @model_validator(mode="before")
    @classmethod
    def _read_path(cls, data: Any) -> Any:
        return {"trace": data} if isinstance(data, str) else data

    @model_validator(mode="after")
    def _check(self) -> Self:
        optional(typed_part, "part", self.part)
        optional(typed_columns, "column", self.column)
        return self


class Source(_Strict):
    """One instance of the study."""

    name: Name
    family: Name | None = None
    """The experiment compares its arms within each family."""
    generate: Generated | None = None  # type: ignore[valid-type]
    tables: Tables | None = None  # type: ignore[valid-type]
    file: str | None = None
    bands: list[BandSection] | None = None
    gamma: Gamma | None = None
    deviation: Rise | None = None
    redundant: list[str] | None = None
    rules: dict[str, JsonValue] | None = None
    """Options of any rule, a plugin's too, by their keywords."""
    replays: dict[str, Replay] | None = None

    @model_validator(mode="after")
    def _one_origin(self) -> Self:
        if [self.generate, self.tables, self.file].count(None) != 2:
            raise InputError("give exactly one of 'generate', 'tables' and 'file'")
        if self.bands is not None and (self.gamma, self.deviation) != (None, None):
            raise InputError("give 'bands', or 'gamma' with 'deviation', but not both")
        if self.states_bands and self.imports_bands:
            raise InputError("give the bands in 'tables' or beside it, but not both")
        return self

    @property
    def states_bands(self) -> bool:
        return (self.bands, self.gamma, self.deviation) != (None, None, None)

    @property
    def imports_bands(self) -> bool:
        keys = ("band", "gamma", "deviation", "coverage")
        return any(getattr(self.tables, key, None) is not None for key in keys)


Parameters = dict[str, Annotated[JsonValue, BeforeValidator(literal)]]
"""Of a user's method. `--config` hands each over as text."""


class OwnMethod(_Strict):
    """An entry of `methods` that calls a user's function."""

    name: Name
    call: Name
    parameters: Parameters = {}

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.name.casefold() in METHODS:
            raise InputError(f"'{self.name}' is a method of band's; give yours another name")
        return self

    @property
    def module(self) -> str:
        return self.call.rpartition(":")[0]

    @classmethod
    def read(cls, entry: Any) -> Any:
        """Leave one of band's methods as its name. "mine:grasp" alone is named grasp."""
        if isinstance(entry, str) and ":" in entry:
            return cls(name=entry.rpartition(":")[2], call=entry)
        return entry if isinstance(entry, str) else cls.model_validate(entry)


class Arm(Heuristic):  # type: ignore[valid-type,misc]
    """A method of the experiment, with its changes to the heuristics' parameters."""

    method: str
    parameters: Parameters = {}
    """For a user's method: changes to those of its entry in `methods`."""

    @model_validator(mode="after")
    def _known(self) -> Self:
        if self.parameters and self.method in METHODS:
            raise InputError(f"'parameters' are for a method of your own, not for {self.method}")
        idle = sorted(self.model_fields_set - {"method", "parameters"})
        if idle and self.method not in HEURISTICS:
            raise InputError(f"'{idle[0]}' acts only on heu and rb, not on {self.method}")
        return self


class Experiment(_Strict):
    arms: Annotated[dict[Name, Arm], Field(min_length=1)]
    seeds: Annotated[list[Seed], Field(min_length=1)] = [1, 2, 3, 4, 5]
    comparisons: dict[str, list[tuple[str, str]]] = {}
    time_limits: list[Seconds] = []
    """Each arm runs under each of these, in place of the study's `time_limit`."""
    optimum_seconds: Seconds = 300

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        _refuse_repeats("seeds", self.seeds)
        _refuse_repeats("time_limits", self.time_limits)
        for title, pairs in self.comparisons.items():
            _refuse_repeats(f"comparisons: {title}", [" with ".join(pair) for pair in pairs])
            for pair in pairs:
                _refuse_repeats(f"comparisons: {title}", list(pair))
                for name in pair:
                    one_of(f"arm in '{title}':", name, self.arms)
        return self


def _refuse_repeats(key: str, values: list[Any]) -> None:
    for value, count in Counter(values).items():
        if count > 1:
            raise InputError(f"{key}: {shown(value)} is listed twice")


def _checked_axes(axes: dict[Any, Any]) -> dict[str, list[Any]]:
    """Return each parameter's values as their own type. One value stands for a list of it."""
    checked = {}
    for key, values in axes.items():
        one_of("parameter", key, Heuristic.model_fields)
        if values == []:
            raise InputError(f"{key}: list at least one value")
        try:
            listed = values if isinstance(values, list) else [values]
            checked[key] = [getattr(Heuristic(**{key: value}), key) for value in listed]
        except ValidationError as error:
            raise InputError(_first_fault(error)) from error
        _refuse_repeats(key, checked[key])
    if (points := prod(map(len, checked.values()))) > _MOST_POINTS:
        raise InputError(f"the grid has {points:,} points, but may have {_MOST_POINTS:,}")
    return checked


def _grid(axes: dict[str, list[Any]]) -> dict[str, dict[str, Any]]:
    """Return each combination of the values, under a name such as "alpha=0.1, ants=8"."""
    points = [dict(zip(axes, values, strict=True)) for values in product(*axes.values())]
    return {", ".join(f"{key}={one[key]}" for key in one): one for one in points if one}


class Config(Heuristic):  # type: ignore[valid-type,misc]
    instances: Annotated[list[Source], Field(min_length=1)]
    methods: list[Annotated[str | OwnMethod, BeforeValidator(OwnMethod.read)]] = [
        "ilp",
        "rb",
        "heu",
        "exact",
    ]
    plugins: list[Name] = []
    solver: str = "auto"
    seed: Seed = 0
    seeds: list[Seed] = []
    variants: dict[str, Heuristic] = {}  # type: ignore[valid-type]
    sweep: dict[str, list[Any]] = {}
    time_limit: Seconds | None = None
    gap: Gap = DEFAULT_GAP
    node_limit: Annotated[int, Field(ge=1, le=10**12)] | None = None
    variable_limit: Annotated[int, Field(ge=1)] | None = None
    threads: Annotated[int, Field(ge=1, le=1024)] = 1
    gamma: Gamma | None = None
    deviation: Rise | None = None
    reports: bool = True
    firmware: bool = True
    battery: BatterySection = BatterySection()  # type: ignore[valid-type]
    figure_format: Literal["svg", "pdf", "png"] = "svg"
    pdf: bool | None = None
    front: Chosen = False
    lifetime_front: Chosen = False
    delivery_front: Chosen = False
    delivery_targets: Annotated[list[Target], Field(min_length=1)] | None = None
    stress: Chosen = False
    lifetime: Chosen = False
    simulate: Chosen = False
    simulate_seconds: Annotated[Time, Field(ge=SECONDS[0], le=SECONDS[1])] | None = None
    simulate_retries: Annotated[int, Field(ge=0, le=MOST_RETRIES)] = 0
    stress_draws: Annotated[int, Field(ge=1, le=100_000)] = DEFAULT_DRAWS
    stress_spread: Annotated[float, Field(ge=0, le=100)] = DEFAULT_SPREAD
    stress_gammas: list[Annotated[Gamma, Field(ge=1)]] = []
    stress_deviation: Annotated[Rise, Field(gt=0)] = 0.2
    stress_gap: Gap | None = None
    experiment: Experiment | None = None

    @model_validator(mode="before")
    @classmethod
    def _refuse_lists(cls, data: Any) -> Any:
        for key, value in data.items() if isinstance(data, dict) else ():
            if key in Heuristic.model_fields and isinstance(value, list):
                raise InputError(f"{key}: a list of values goes under `sweep: {{{key}: [...]}}`")
        return data

    @field_validator("variants", mode="before")
    @classmethod
    def _spread_lists(cls, variants: Any) -> Any:
        """A variant with lists of values stands for their grid."""
        if not isinstance(variants, dict):
            return variants
        spread: dict[Any, Any] = {}
        for name, changes in variants.items():
            items = changes.items() if isinstance(changes, dict) else ()
            if axes := {key: one for key, one in items if isinstance(one, list)}:
                points = _grid(_checked_axes(axes)).items()
                spread |= {f"{name}: {label}": changes | point for label, point in points}
            else:
                spread[name] = changes
            if len(spread) > _MOST_POINTS:
                raise InputError(f"with their grids there may be at most {_MOST_POINTS:,}")
        return spread

    @field_validator("sweep", mode="before")
    @classmethod
    def _check_sweep(cls, axes: Any) -> Any:
        return _checked_axes(axes) if isinstance(axes, dict) else axes

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        names = [source.name for source in self.instances]
        lists = {key: getattr(self, key) for key in ("seeds", "stress_gammas")}
        for key, values in ({"instances": names, "methods": self.method_names} | lists).items():
            _refuse_repeats(key, values)
        if not (self.methods or self.experiment):
            raise InputError("methods: name at least one")
        if self.experiment and not self.budgets:
            raise InputError("experiment: it needs a time_limit, which is the same for each arm")
        Bands.budget(self.gamma, self.deviation)
        one_of("solver", self.solver, SOLVERS)
        for method in self.method_names:
            one_of("method", method, [*METHODS, *self.own_methods])
        for name, arm in self.experiment.arms.items() if self.experiment else ():
            one_of(f"method in the arm '{name}':", arm.method, [*METHODS, *self.own_methods])
        for key, field in Config.model_fields.items():
            for name in self.chosen(key) if field.annotation == Chosen else ():
                one_of(f"instance in '{key}':", name, names)
        if BASE_VARIANT in self.variants:
            raise InputError(f"variants: '{BASE_VARIANT}' stands for the top-level parameters")
        _refuse_repeats("variants", [*self.variants, *_grid(self.sweep)])
        if self.sweep and not set(self.method_names) & set(HEURISTICS):
            raise InputError("sweep: it acts only on heu and rb, and `methods` has neither")
        self._refuse_oversized()
        return self

    def _refuse_oversized(self) -> None:
        for name, epochs in self.chained_epochs.items():
            if epochs > MOST_EPOCHS:
                where = "" if name == BASE_VARIANT else f" in the variant {shown(name)}"
                raise InputError(
                    f"epochs: {epochs:,}{where} is over the limit of {MOST_EPOCHS:,}, as each is a "
                    "job; `band solve --epochs` and an experiment's arms have no limit"
                )
        if (jobs := len(self.instances) * self._solving_jobs()) > _MOST_JOBS:
            raise InputError(
                f"the study has up to {jobs:,} jobs that solve, but may have {_MOST_JOBS:,}; use "
                "fewer instances, seeds, variants or epochs, or split it"
            )

    def _solving_jobs(self) -> int:
        """For one instance, if no runs share a stage."""
        seeds = len({self.seed, *self.seeds})
        chain = sum(epochs + 1 for epochs in self.chained_epochs.values())
        jobs = sum(
            seeds * chain if name in HEURISTICS else seeds if name in self.own_methods else 1
            for name in self.method_names
        )
        if self.experiment:
            jobs += len(self.experiment.arms) * len(self.experiment.seeds) * len(self.budgets)
        return jobs + (len(self.stress_gammas) if self.stress else 0)

    @property
    def chained_epochs(self) -> dict[str, int]:
        """For each variant, the epochs that are a job each. An experiment's arm is one job."""
        names = (BASE_VARIANT, *self.all_variants)
        has_ants = set(self.method_names) & set(HEURISTICS)
        return {name: self.settings(name).epochs for name in names} if has_ants else {}

    @property
    def method_names(self) -> list[str]:
        return [one if isinstance(one, str) else one.name for one in self.methods]

    @cached_property
    def own_methods(self) -> dict[str, OwnMethod]:
        return {one.name: one for one in self.methods if isinstance(one, OwnMethod)}

    @property
    def budgets(self) -> list[float]:
        """The experiment's time limits."""
        own = self.experiment.time_limits if self.experiment else []
        return own or ([] if self.time_limit is None else [self.time_limit])

    @cached_property
    def all_variants(self) -> dict[str, Any]:
        """The named variants, then the points of the sweep's grid."""
        return self.variants | {name: Heuristic(**one) for name, one in _grid(self.sweep).items()}

    def chosen(self, key: str) -> list[str]:
        """Return the instances for which a question, such as `front`, is switched on."""
        value = getattr(self, key)
        return [source.name for source in self.instances] if value is True else value or []

    def settings(self, variant: str) -> Settings:
        return self._changed(self.all_variants.get(variant))

    def arm_settings(self, arm: Arm) -> Settings:
        """As in the paper, it is time that ends an arm's epochs, unless it sets their number."""
        return self._changed(arm, epochs=_ENDLESS)

    def _changed(self, changes: Any, **defaults: Any) -> Settings:
        base = {one.name: getattr(self, one.name) for one in fields(Settings)}
        own = changes.model_dump(include=set(base), exclude_unset=True) if changes else {}
        return Settings(**base | defaults | own)

    def effective(self) -> dict[str, Any]:
        """Return a config that gives the same study, with every default filled in."""
        variants = {name: vars(self.settings(name)) for name in self.variants}
        document = json.loads(self.model_dump_json()) | {"variants": variants}
        if self.experiment:
            document["experiment"]["arms"] = {
                name: arm.model_dump(exclude_unset=True)
                for name, arm in self.experiment.arms.items()
            }
        document["instances"] = [
            {key: value for key, value in source.items() if value is not None}
            for source in document["instances"]
        ]
        return dict(document)


def validate(values: Any, source: str) -> Config:
    try:
        config: Config = Config.model_validate(values)
        return config
    except ValidationError as error:
        raise InputError(f"{source}: {_first_fault(error)}") from error


def _first_fault(error: ValidationError) -> str:
    first = error.errors()[0]
    place = "".join(f"[{part}]" if isinstance(part, int) else f".{part}" for part in first["loc"])
    cause = first.get("ctx", {}).get("error") or _SHAPES.get(first["type"], first["msg"].lower())
    found = (
        "" if first["type"] in ("value_error", "missing") else f"; found {shown(first['input'])}"
    )
    return ": ".join(filter(None, (place.lstrip("."), f"{cause}{found}")))
