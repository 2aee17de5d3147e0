"""What all figures share: colours, safe text, and saving."""

import io
import warnings
from pathlib import Path
from typing import Any

import matplotlib as mpl
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from band.problem.design import Design
from band.problem.errors import one_of
from band.problem.files import PathLike, write_atomically
from band.problem.instance import Instance
from band.problem.values import file_path, instance_of, optional, refuse

FORMATS = ("svg", "pdf", "png")
# Okabe and Ito's palette, which colour-blind readers can tell apart.
BLUE, ORANGE, GREEN = "#0072B2", "#E69F00", "#009E73"
RED, PURPLE, SKY = "#D55E00", "#CC79A7", "#56B4E9"
GREY = "#8a8f98"
KIND_STYLES = {"sensor": (BLUE, "o"), "relay": (ORANGE, "s"), "sink": (GREEN, "D")}
_LONGEST_LABEL = 28


def literal(text: str, longest: int = _LONGEST_LABEL) -> str:
    """Return users' text as a label that matplotlib will not take for mathematics."""
    text = "".join(character if character.isprintable() else " " for character in text)
    if len(text) > longest:
        text = f"{text[: longest - 9]}…{text[-8:]}"
    return text.replace("$", r"\$")


def axes(ax: Axes | None, width: float = 6.4, height: float = 3.4) -> Axes:
    """Return the caller's axes, or those of a new figure, without the top and right lines."""
    ax = optional(instance_of, "ax", ax, Axes, "matplotlib's Axes")
    ax = ax or Figure(figsize=(width, height), layout="constrained").add_subplot()
    ax.spines[["top", "right"]].set_visible(False)
    return ax


def legend_above(ax: Axes, **style: Any) -> None:
    ax.legend(loc="lower right", bbox_to_anchor=(1, 1), borderaxespad=0, frameon=False, **style)


def require_drawable(instance: Instance, design: Design) -> Design:
    """Return the design to draw: if it was edited, with the relays that its routes now cross."""
    instance_of("instance", instance, Instance)
    return instance_of("design", design, Design).as_routed()


def render(drawn: Figure | Axes, image_format: str, salt: str = "band") -> bytes:
    """Return the image, the same for the same figure. `salt` keeps ids apart within one page."""
    figure = drawn if isinstance(drawn, Figure) else drawn.get_figure(root=True)
    assert figure is not None
    undated = {
        "svg": {"Date": None, "Creator": None, "Type": None, "Format": None},
        "pdf": {"CreationDate": None},
    }
    image = io.BytesIO()
    with (
        mpl.rc_context({"svg.fonttype": "none", "svg.hashsalt": salt, "pdf.fonttype": 42}),
        warnings.catch_warnings(),
    ):
        if image_format == "svg":  # The viewer's fonts draw the text.
            warnings.filterwarnings("ignore", "Glyph .* missing")
        figure.savefig(image, format=image_format, dpi=150, metadata=undated.get(image_format))
    return image.getvalue()


def format_of(path: PathLike) -> str:
    return one_of(f"image format of {path}:", Path(path).suffix[1:].lower(), FORMATS)


def save_figure(drawn: Figure | Axes, path: PathLike) -> None:
    """Write what a `plot_` function returned as SVG, PDF or PNG, by the name's ending."""
    if not isinstance(drawn, Figure | Axes):
        refuse("drawn", "matplotlib's Figure or Axes", drawn)
    path = file_path("path", path)
    write_atomically(path, render(drawn, format_of(path)))
