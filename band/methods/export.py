"""The ILP to take away: as a file, or as a docplex model to add rows to."""

import io
import json
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np

from band.methods.run.progress import route_fields
from band.models.arc.plain.formats import lp_lines, mps_lines
from band.models.arc.plain.ilp import PlainIlp, plain_ilp, plain_size
from band.models.arc.plain.names import node_names, safe_names
from band.problem.checker import check
from band.problem.design import Design
from band.problem.errors import InputError, TooLargeError, notify, one_of
from band.problem.files import PathLike, require_writable, write_atomically
from band.problem.instance import Instance
from band.problem.rules.overrides import under_limits
from band.problem.rules.registry import option_kinds
from band.problem.values import instance_of, refuse
from band.solvers import docplex_model as docplex
from band.solvers.interface import NamedMip
from band.solvers.memory import available_memory

# Memory: a fifth over the peak that a file or docplex took at the paper's size.
_VARIABLE_BYTES = 600
_NONZERO_BYTES = 100
_LETTER_BYTES = 3  # For each letter of the name in a variable or a nonzero.
_GREATEST_TERM = 1e15  # HiGHS refuses a greater coefficient.
_WIDE_RANGE = 1e7  # Ten times this has led GLPK to a wrong optimum.
_FORMATS = {"lp": lp_lines, "mps": mps_lines}
_LONGEST_COMMENT = 250
_QUOTED_LETTERS = 150  # Of an id, on one line of the legend.


@dataclass(frozen=True, eq=False)
class DocplexModel:
    """Rob-BAND-ILP in docplex, with its variables by the instance's ids."""

    model: Any
    x: dict[tuple[Any, ...], Any] = field(repr=False)
    """By (sensor, sink, from, to), and then the level if links have one."""
    x2: dict[tuple[Any, ...], Any] = field(repr=False)
    """The same for the second route of each redundant pair."""
    y: dict[str, Any] = field(repr=False)
    use: dict[tuple[str, str, str], Any] = field(repr=False)
    """By (sensor, sink, relay): 1 if the pair crosses the relay."""
    energy: Any = field(repr=False)
    """The worst-case energy in nJ/s, which is the objective."""
    _ilp: PlainIlp = field(repr=False)
    _limits: dict[str, Any] = field(repr=False)

    def design(self, solution: Any) -> Design:
        """Return the checked design of docplex's solution, or of any solver's values by name.

        It is `feasible` and has no bound, as a changed model's bound says nothing of the instance.
        """
        ilp, instance = self._ilp, self._ilp.flows.instance
        routes = ilp.flows.routes(np.array(self._values(solution), float))
        solver = "" if isinstance(solution, Mapping) else "cplex"
        fields = route_fields(instance, routes) | self._limits
        design = Design(instance.name, "exported", solver, "feasible", **fields)
        if broken := check(instance, design):
            raise InputError(
                f"{instance.name}: the solution breaks a rule, so a row was removed or the "
                f"solver's tolerances are too loose: {broken[0]}"
            )
        return design

    def _values(self, solution: Any) -> list[float]:
        names = [self._ilp.named.columns[at] for at in self._ilp.x.tolist()]
        if isinstance(solution, Mapping):
            return [solution.get(name, 0.0) for name in names]
        if solution is None:
            raise InputError("there is no solution: `model.solve_details.status` says why")
        if not (hasattr(solution, "model") and solution.model is self.model):
            refuse("solution", "one of this model, or a mapping from names to values", solution)
        return list(solution.get_values(list(map(self.model.get_var_by_name, names))))


def docplex_model(
    instance: Instance,
    *,
    linking: bool = False,
    max_relays: int | None = None,
    max_hops: int | None = None,
    **rules: Any,
) -> DocplexModel:
    """Build the ILP with every rule. Further keywords set a rule, as in `solve`."""
    ilp, limits = _built(instance, linking, max_relays, max_hops, rules)
    instance, flows = ilp.flows.instance, ilp.flows
    model = docplex.new_model(safe_names([instance.name])[0])
    variables = docplex.fill(model, *ilp.named)
    model.set_checker("default")
    links: list[tuple[Any, ...]] = [
        (instance.ids[tail], instance.ids[head]) for tail, head in instance.links.tolist()
    ]
    if instance.levels is not None:
        links = [(*ends, at) for ends, at in zip(links, instance.levels.tolist(), strict=True)]
    x: tuple[dict[tuple[Any, ...], Any], ...] = {}, {}
    pairs, second = [instance.pair_ids[at] for at in flows.owner], flows.is_second.tolist()
    for route, link, at in zip(flows.route.tolist(), flows.link.tolist(), ilp.x, strict=True):
        x[second[route]][*pairs[route], *links[link]] = variables[at]
    y = {relay: variables[at] for relay, at in zip(instance.relays, ilp.y, strict=True)}
    use = {
        (*pair, relay): variables[at]
        for pair, columns in zip(instance.pair_ids, ilp.use, strict=True)
        for relay, at in zip(instance.relays, columns, strict=True)
    }
    return DocplexModel(model, x[0], x[1], y, use, variables[ilp.energy], ilp, limits)


def export_model(
    instance: Instance,
    path: PathLike,
    *,
    linking: bool = False,
    max_relays: int | None = None,
    max_hops: int | None = None,
    **rules: Any,
) -> tuple[int, int]:
    """Write the same ILP as *.lp or *.mps, and return how many variables and rows it has."""
    require_writable(path)
    model_format(path)
    ilp, _ = _built(instance, linking, max_relays, max_hops, rules)
    write_model(ilp.named, path, _legend(ilp.flows.instance))
    return len(ilp.named.columns), len(ilp.named.rows)


def model_format(path: PathLike) -> str:
    ending = Path(Path(path).name.removesuffix(".gz")).suffix[1:].lower()
    return one_of(f"model format of {path}:", ending, _FORMATS)


def write_model(named: NamedMip, path: PathLike, comments: Sequence[str]) -> None:
    """Write the model in the format that the name ends in, after comments in ASCII."""
    lines = _FORMATS[model_format(path)](named, [one[:_LONGEST_COMMENT] for one in comments])
    text = io.BytesIO()
    text.writelines(map(str.encode, lines))
    write_atomically(path, text.getvalue())


def _built(
    instance: Instance, linking: bool, max_relays: int | None, max_hops: int | None, rules: Any
) -> tuple[PlainIlp, dict[str, Any]]:
    for name in rules:
        one_of("option", name, option_kinds())
    instance_of("linking", linking, bool, "True or False")
    instance, limits = under_limits(instance, max_relays, max_hops, rules)
    _require_memory(instance)
    ilp = plain_ilp(instance, linking=linking)
    _review_numbers(ilp)
    return ilp, limits


def _require_memory(instance: Instance) -> None:
    variables, nonzeros = plain_size(instance)
    letters = np.array([len(name) + 1 for name in node_names(instance)])
    ends = (letters[nodes].sum() / max(len(nodes), 1) for nodes in (instance.pairs, instance.links))
    name = _LETTER_BYTES * (12 + sum(ends))
    needed = variables * (_VARIABLE_BYTES + name) + nonzeros * (_NONZERO_BYTES + name)
    if needed > (free := available_memory()):
        raise TooLargeError(
            f"the ILP of '{instance.name}' has about {variables:,} variables, and building it "
            f"needs about {needed / 1e9:.1f} GB of memory, but {free / 1e9:.1f} GB are free; use "
            "fewer sites or levels, or `band solve`, which never builds it"
        )


def _review_numbers(ilp: PlainIlp) -> None:
    (mip, columns, rows), name = ilp.named, ilp.flows.instance.name
    terms = np.abs(mip.entries.values)
    if terms.max(initial=0) <= _WIDE_RANGE:
        return
    at = terms.argmax()
    found = (
        f"{name}: {columns[mip.entries.columns[at]]} has the coefficient {terms[at]:g} in "
        f"{rows[mip.entries.rows[at]]}"
    )
    if terms[at] >= _GREATEST_TERM:
        raise InputError(f"{found}, more than solvers take; leave out links that cannot be used")
    notify(f"{found}. A solver's tolerances may give a wrong optimum; `band solve` rescales")


def _legend(instance: Instance) -> list[str]:
    lines = [
        f"Rob-BAND-ILP (DOI 10.1007/978-3-319-55849-3_16) of {json.dumps(instance.name)}, by band",
        "worst_energy is in nJ/s. y(relay) places a relay.",
        "x(sensor,sink,from,to) puts a link on a pair's route; x2 is a redundant pair's second.",
    ]
    for kind, names, ids in (
        ("", node_names(instance), instance.ids),
        ("scenario ", safe_names(instance.scenarios), instance.scenarios),
        ("posture ", safe_names(instance.postures), instance.postures),
    ):
        for name, own in zip(names, ids, strict=True):
            if name != own:
                first, *rest = _quoted(own)
                lines += [f"{kind}{name} stands for {first}", *(f"  {part}" for part in rest)]
    return lines


def _quoted(text: str) -> Iterator[str]:
    """Yield the text as JSON strings, each short enough for a comment."""
    part = ""
    for letter in text:
        escaped = json.dumps(letter)[1:-1]
        if len(part + escaped) > _QUOTED_LETTERS:
            yield f'"{part}"'
            part = ""
        part += escaped
    yield f'"{part}"'
