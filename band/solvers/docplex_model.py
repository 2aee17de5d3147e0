"""A MIP as a docplex model. docplex is plain Python, so building one needs no licence."""

from collections.abc import Sequence
from itertools import pairwise
from typing import Any

import numpy as np

from band.problem.errors import SolverError
from band.solvers.interface import Mip


def new_model(name: str | None = None) -> Any:
    """Return a model that checks no arguments, and without a name keeps none of its parts'."""
    # docplex takes half a second to import, which asking about the licence should not cost.
    try:
        from docplex.mp.model import Model
    except ImportError as error:
        raise SolverError(f"docplex cannot be imported ({error}); install it") from error
    return Model(name, checker="off", ignore_names=name is None)


def fill(
    model: Any, mip: Mip, columns: Sequence[str] | None = None, rows: Sequence[str] | None = None
) -> list[Any]:
    """Write the MIP into an empty model, and return its variables in the columns' order."""
    whole = model.binary_vartype if columns else model.integer_vartype
    upper, variables = np.minimum(mip.upper, model.infinity), []
    starts = np.flatnonzero(np.diff(mip.integer, prepend=~mip.integer[:1])).tolist()
    for first, end in pairwise([*starts, len(upper)]):
        variables += model.var_list(
            end - first,
            whole if mip.integer[first] else model.continuous_vartype,
            mip.lower[first:end].tolist(),
            upper[first:end].tolist(),
            columns and list(columns[first:end]),
        )
    starts, indices, values = (part.tolist() for part in mip.entries.by_row(len(mip.right)))
    sums = (
        model.scal_prod([variables[at] for at in indices[first:end]], values[first:end])
        for first, end in pairwise(starts)
    )
    sides = zip(sums, mip.right.tolist(), mip.equality, strict=True)
    constraints = [left == right if equal else left <= right for left, right, equal in sides]
    model.add_constraints_(constraints, rows)
    costly = np.flatnonzero(mip.cost).tolist()
    model.minimize(model.scal_prod([variables[at] for at in costly], mip.cost[costly].tolist()))
    return variables
