"""What a config asks for: each run, the parameters of each stage, and the names of their files.

A stage's files are named by a hash of just the parameters that it depends on. So runs that agree
up to a stage share it, and a changed parameter leaves the stages before it alone.
"""

import json
import re
import shutil
import sys
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from band.methods.heuristic.settings import Settings
from band.methods.solve import HEURISTICS
from band.methods.user_method import UserMethod
from band.problem.errors import InputError
from band.problem.user_code import load_modules
from band.study.code_hash import digest, user_hash
from band.study.config import BASE_VARIANT, Config, Source, validate
from band.study.config_file import read_config
from band.study.layout import CONFIG, HOME
from band.study.overrides import overridden
from band.study.source_files import file_versions, files_in, locate

# Left out of a stage's name at these values, so that the files of older studies keep their names.
_UNNAMED = {"rins": Settings.rins, "guidance": Settings.guidance, "node_limit": None}
_OF_ANTS = [name for name in vars(Settings()) if name not in ("strengthening", "epsilon", "epochs")]
"""What an epoch depends on beside its fixing. More epochs only lengthen the chain."""
Parameters = dict[str, Any]


def slug(name: str) -> str:
    """Return a name that is safe in a path; different names stay different."""
    safe = re.sub(r"[^A-Za-z0-9_-]+", "_", name)[:60].strip("_-")
    return name if safe == name else f"{safe or 'x'}-{digest(name.encode())}"


@dataclass(frozen=True)
class Run:
    """One method with one variant and seed, on every instance."""

    method: str
    variant: str
    seed: int
    is_main: bool

    @property
    def name(self) -> str:
        method = slug(self.method)
        return method if self.is_main else f"{method}.{slug(self.variant)}.seed{self.seed}"


class Plan:
    def __init__(self, config: Config) -> None:
        self.config = config
        self.sources = {slug(source.name): source for source in config.instances}
        self.runs = {run.name: run for run in self._runs()}
        self.replays = {
            (instance, slug(name)): (source.name, name)
            for instance, source in self.sources.items()
            for name in source.replays or ()
        }
        """The names of each instance and replay, by those of their files."""
        self.parameters: dict[str, Parameters] = {}
        """For each key of a root LP, a fixing or a chain of epochs, what it is computed with."""
        self.upstream: dict[str, str] = {}
        """The key that each fixing, chain of epochs and heuristic run builds on."""
        for run in self.runs.values():
            if run.method in HEURISTICS:
                self._plan_heuristic(run)
        arms = config.experiment.arms if config.experiment else {}
        named = config.experiment and config.experiment.time_limits
        trials = {
            slug(f"{name}-{limit:.15g}s" if named else name): (arm, limit)
            for limit in config.budgets
            for name, arm in arms.items()
        }
        self.arms = {key: arm for key, (arm, _) in trials.items()}
        """By the name of its files: each arm, once for each of the experiment's time limits."""
        self.time_limits = {key: limit for key, (_, limit) in trials.items()}
        self.fixings = {
            key: self._plan_fixing(arm.method, vars(config.arm_settings(arm)), time_limit=limit)
            for key, (arm, limit) in trials.items()
            if arm.method in HEURISTICS
        }
        """The key of the fixing that each heuristic arm of the experiment starts from."""

    @staticmethod
    def load(overrides: dict[str, Any]) -> "Plan":
        """Read the study's config (or else the default one), with Snakemake's overrides on top."""
        file = CONFIG if CONFIG.exists() else HOME / CONFIG
        values = read_config(file)
        source = f"{file}, --configfile or --config" if overrides else str(file)
        plan = Plan(validate(overridden(values, overrides), source))
        plan._try_user_code(source)
        made = [plan.source_files(name) for name in plan.sources]
        for paths in (*made, *(plan.replay_files(*key) for key in plan.replays)):
            for path in paths:
                if file == CONFIG and Path(path).is_relative_to(HOME / "examples"):
                    print(f"note: the study has no examples, so it reads {path}", file=sys.stderr)
        return plan

    def _try_user_code(self, source: str) -> None:
        """Load it now, so that a slip in a name shows before any job has run."""
        try:
            load_modules(self.config.plugins)
            own = self.config.own_methods
            for method in own.values():
                UserMethod(method.call, method.parameters)
            for arm in (arm for arm in self.arms.values() if arm.parameters):
                UserMethod(own[arm.method].call, own[arm.method].parameters | arm.parameters)
        except InputError as error:
            raise InputError(f"{source}: {error}") from error

    @property
    def user_modules(self) -> list[str]:
        return [*self.config.plugins, *(own.module for own in self.config.own_methods.values())]

    @property
    def common(self) -> Parameters:
        return {key: getattr(self.config, key) for key in ("solver", "time_limit", "gap")}

    @property
    def is_sweep(self) -> bool:
        return not all(run.is_main for run in self.runs.values())

    @property
    def wants_pdf(self) -> bool:
        return bool(shutil.which("pdflatex")) if self.config.pdf is None else self.config.pdf

    def chosen(self, key: str) -> list[str]:
        return [slug(name) for name in self.config.chosen(key)]

    def source(self, instance: str) -> Parameters:
        """Return how the instance is made, with its files as they are found from here."""
        source: Source = self.sources[instance]
        values = json.loads(
            source.model_dump_json(exclude_none=True, exclude={"replays", "family"})
        )
        budget = self.config.model_dump(include={"gamma", "deviation"}, exclude_none=True)
        if budget and not (source.states_bands or source.imports_bands):
            values["default_budget"] = budget
        if "generate" in values:
            values["generate"].setdefault("seed", self.config.seed)
        locate(_options(values), f"instance '{source.name}'")
        return dict(values)

    def source_files(self, instance: str) -> list[str]:
        return files_in(_options(self.source(instance)))

    def source_versions(self, instance: str) -> list[str]:
        """Return a hash of each file that the instance is made from."""
        return file_versions(self.source_files(instance))

    def replay(self, instance: str, key: str) -> Parameters:
        source, name = self.sources[instance], self.replays[instance, key][1]
        options = (source.replays or {})[name].model_dump(exclude_none=True)
        locate(options, f"instance '{source.name}': replay '{name}'")
        return options

    def replay_files(self, instance: str, key: str) -> list[str]:
        return files_in(self.replay(instance, key))

    def _runs(self) -> list[Run]:
        config, methods = self.config, self.config.method_names
        runs = [Run(method, BASE_VARIANT, config.seed, is_main=True) for method in methods]
        return runs + [
            Run(method, variant, seed, is_main=False)
            for variant in (BASE_VARIANT, *config.all_variants)
            for method in methods
            for seed in dict.fromkeys([config.seed, *config.seeds])
            if (variant, seed) != (BASE_VARIANT, config.seed)
            if method in HEURISTICS or (method in config.own_methods and variant == BASE_VARIANT)
        ]

    def solve(self, method: str) -> Parameters:
        """Return what a method is computed with, if it runs as one job."""
        if own := self.config.own_methods.get(method):
            called = {
                "method": own.call,
                "parameters": own.parameters,
                "name": method,
                "code": user_hash([own.module]),
            }
            return self.common | called | {"seed": self.config.seed}
        limits = {"node_limit": self.config.node_limit}
        if method.startswith("ilp"):
            limits["variable_limit"] = self.config.variable_limit
        return self.common | limits | {"method": method, "seed": self.config.seed}

    def trial(self, arm: str, seed: int) -> Parameters:
        """Return what one run of the experiment is computed with, beside its fixing."""
        chosen = self.arms[arm]
        options: Parameters = self.solve(chosen.method) | {"seed": seed, "diagnose": False}
        options["time_limit"] = self.time_limits[arm]
        if chosen.parameters:
            options["parameters"] = options["parameters"] | chosen.parameters
        if chosen.method in HEURISTICS:
            options |= vars(self.config.arm_settings(chosen))
        return options

    def _plan_heuristic(self, run: Run) -> None:
        settings = vars(self.config.settings(run.variant))
        fixing = self._plan_fixing(run.method, settings)
        ants = {key: settings[key] for key in _OF_ANTS} | {"node_limit": self.config.node_limit}
        epochs = self._stage(run.method, self.parameters[fixing] | ants | {"seed": run.seed})
        self.upstream |= {epochs: fixing, run.name: epochs}

    def _plan_fixing(self, method: str, settings: Parameters, **limits: float) -> str:
        values = self.common | limits | {"strengthening": settings["strengthening"]}
        root = self._stage(settings["strengthening"], values)
        epsilon = settings["epsilon"] if method == "heu" else None
        fixing = self._stage(method, values | {"epsilon": epsilon})
        self.upstream[fixing] = root
        return fixing

    def _stage(self, label: str, values: Parameters) -> str:
        named = {key: one for key, one in values.items() if (key, one) not in _UNNAMED.items()}
        key = f"{label}-{digest(json.dumps(named, sort_keys=True).encode())}"
        self.parameters[key] = values
        return key


def _options(source: Parameters) -> Parameters:
    return source.get("tables") or source.get("generate") or source
