"""Pick a back end by name, importing only the one that is used."""

from math import inf

from band.problem.errors import SolverError, one_of
from band.solvers.interface import Solver
from band.solvers.per_model import PerModel

SOLVERS = ("auto", "cplex", "highs")


def load_solver(name: str) -> Solver:
    try:
        if name == "cplex":
            from importlib.util import find_spec

            from band.solvers.cplex import Cplex

            if find_spec("docplex") is None:
                raise ImportError("No module named 'docplex'")
            return Cplex()
        from band.solvers.highs import Highs

        return Highs()
    except (ImportError, OSError) as error:
        remedy = "cplex and docplex, or use --solver highs" if name == "cplex" else "highspy"
        raise SolverError(f"{name} cannot be imported ({error}); install {remedy}") from error


def choose_solver(name: str, variables: int, constraints: int) -> Solver:
    """Resolve `auto`: CPLEX if its licence admits a model of this size, else HiGHS."""
    if one_of("solver", name, SOLVERS) != "auto":
        return load_solver(name)
    try:
        cplex = load_solver("cplex")
        if max(variables, constraints) <= cplex.size_limit:
            return cplex
    except SolverError:
        pass
    return load_solver("highs")


def choose_per_model(name: str) -> Solver:
    """Resolve `auto` for a method of many small models: CPLEX for each that its licence admits."""
    first = choose_solver(name, 0, 0)
    if name != "auto" or first.size_limit == inf:
        return first
    return PerModel(first, load_solver("highs"))
