"""The paper's heuristic, a module for each phase. docs/heuristic.md explains it."""

from band.methods.heuristic.algorithm import improve, search, solve_heuristic, worth_an_epoch

__all__ = ["improve", "search", "solve_heuristic", "worth_an_epoch"]
