"""The style of every figure. The colours are adapted from Okabe and Ito's colour-blind set."""

from typing import Any

import matplotlib
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.colors import LinearSegmentedColormap
from matplotlib.figure import Figure

INK = "#222222"
GREY = "#707070"
FAINT = "#C8C8C8"
NEW = "#A0338F"
"""The colour of anything that a perturbation has changed."""
SHADE = "#F0E442"
"""The colour of the triangle that a proof uses."""
ALARM = "#D55E00"

FORCE = {"T": "#D55E00", "N": "#0072B2", "W": "#008A63", "R": "#B87A00", "S": "#3A9AD0"}
"""The components of a force keep these colours in every chapter."""

SIGNED = LinearSegmentedColormap.from_list("signed", ["#7DB9E8", "white", "#F5B95F"])
"""From negative to positive, and light enough to write on."""

FONT_SIZE = 12.5

_SETTINGS: Any = {
    "font.family": "DejaVu Sans",
    "font.size": 11.5,
    "mathtext.fontset": "dejavusans",
    "text.usetex": False,
    "text.color": INK,
    "figure.facecolor": "white",
    "figure.constrained_layout.h_pad": 0.07,
    "figure.constrained_layout.w_pad": 0.07,
    "axes.facecolor": "white",
    "axes.titlesize": FONT_SIZE,
    "axes.labelsize": 12,
    "axes.labelcolor": INK,
    "axes.edgecolor": GREY,
    "axes.grid": False,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.formatter.useoffset": False,
    "xtick.color": GREY,
    "ytick.color": GREY,
    "xtick.labelcolor": INK,
    "ytick.labelcolor": INK,
    "lines.linewidth": 2,
}


def styled() -> Any:
    """A context manager that applies the book's style, without affecting the reader's own plots."""
    return matplotlib.rc_context(_SETTINGS)


def new_figure(size: tuple[float, float], dpi: float) -> Figure:
    """A figure made without pyplot, so that pyplot neither displays it nor keeps it in memory."""
    fig = Figure(size, dpi=dpi, layout="constrained")
    FigureCanvasAgg(fig)
    return fig
