"""A figure in a table, or what stands in its place, as LaTeX or as plain text."""

from typing import NamedTuple

NO_DESIGN, INFEASIBLE, UNDEFINED = "--", "inf.", "n/a"
CUT_MARKS = {
    "time limit": (r"\ast", "*"),
    "node limit": (r"\diamond", "n"),
    "variable limit": (r"\S", "v"),
    "memory": (r"\dagger", "m"),
    "licence": (r"\ddagger", "l"),
    "solver's precision": (r"\circ", "p"),
}


class Cell(NamedTuple):
    value: float | None
    instead: str = NO_DESIGN
    stopped_by: str | None = None
    word: str | None = None
    """Printed in place of a value that still counts."""

    def text(self, digits: int = 2) -> str:
        shown = self._shown(digits)
        shown = shown if self.value is None else shown.replace("-", "$-$")
        if self.stopped_by in CUT_MARKS:
            return rf"{shown}\rlap{{$^{CUT_MARKS[self.stopped_by][0]}$}}"
        return shown

    def plain(self, digits: int = 2) -> str:
        """Without a mark it ends in a space, so that the digits line up."""
        return self._shown(digits) + CUT_MARKS.get(self.stopped_by or "", "  ")[1]

    def _shown(self, digits: int) -> str:
        if self.value is None:
            return self.instead
        return self.word or f"{round(self.value, digits) + 0.0:.{digits}f}"


def percent(share: float | None) -> float | None:
    return None if share is None else 100 * share


def cut_in_words(cause: str) -> str:
    if cause == "variable limit":
        return f"not started, as it is over the {cause}, so the means leave that instance out"
    return f"cut short by the {cause}"
