"""What all pictures share: colours, style, labels that stay text, and reproducible files."""

import base64
import io
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any, BinaryIO

import matplotlib
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties
from matplotlib.textpath import text_to_path
from matplotlib.ticker import MaxNLocator

from armswitch.files import atomic
from armswitch.limits import printable

# Okabe and Ito's palette, which readers with any common colour blindness can tell apart.
BLUE = "#0072b2"
ORANGE = "#e69f00"
GREEN = "#009e73"
RED = "#d55e00"
PURPLE = "#cc79a7"
SKY = "#56b4e9"
INK = "#222222"
GREY = "#777777"
PALE = "#e6e6e6"
DOTS_AN_INCH = 150


_STYLE: dict[Any, Any] = {
    "font.size": 9,
    "font.sans-serif": ["DejaVu Sans", "Helvetica", "Arial"],
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.titlesize": 9,
    "legend.frameon": False,
    "legend.fontsize": 8,
    "xtick.labelsize": 8,
    "ytick.labelsize": 8,
    "text.parse_math": False,  # a $ in a name is a dollar sign
    "svg.fonttype": "none",  # the viewer's fonts then supply glyphs that Matplotlib's lack
    "svg.hashsalt": "armswitch",  # ids are otherwise random
}
_UNDATED: dict[str, Any] = {"png": {}, "svg": {"Date": None}, "pdf": {"CreationDate": None}}
_RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


@contextmanager
def canvas(width: float, height: float) -> Iterator[Figure]:
    """A figure, in inches, to draw and save within the block. No matplotlibrc affects it."""
    with matplotlib.rc_context(), warnings.catch_warnings():
        warnings.filterwarnings("ignore", r"Glyph \d+ |Matplotlib currently does not support")
        matplotlib.rcdefaults()
        matplotlib.rcParams.update(_STYLE)
        yield Figure((width, height))


def panel(figure: Figure, left: float, bottom: float, right: float, top: float) -> Axes:
    """Axes within these margins, in inches. Automatic layout would draw everything twice."""
    width, height = figure.get_size_inches()
    size = 1 - (left + right) / width, 1 - (bottom + top) / height
    return figure.add_axes((left / width, bottom / height, *size))


def legend_above(axes: Axes, columns: int, handles: Sequence[Artist] = ()) -> None:
    """A legend that covers no data. Given `handles`, it shows even labels that start with _."""
    handles = handles or axes.get_legend_handles_labels()[0]
    legend = axes.legend(
        handles,
        ["label"] * len(handles),
        loc="lower left",
        bbox_to_anchor=(0, 1),
        ncols=columns,
        borderaxespad=0.1,
        columnspacing=1.2,
        handlelength=1.6,
        handletextpad=0.5,
    )
    for text, handle in zip(legend.get_texts(), handles, strict=True):
        text.set_text(str(handle.get_label()))


def label(name: str, inches: float, size: float = 8) -> str:
    """A user's name on one line, cut to fit `inches` in type of `size` points."""
    font = FontProperties(size=size)
    kept = min(len(name), 200)
    while True:
        text = printable(name if kept == len(name) else f"{name[:kept]}…")
        width = text_to_path.get_text_width_height_descent(text, font, ismath=False)[0] / 72
        if width <= inches:
            return text
        kept = int(kept * inches / width)


def integer_ticks(axis: Axis) -> None:
    """Give an axis a few ticks at round whole numbers."""
    axis.set_major_locator(MaxNLocator(5, steps=[1, 2, 5, 10], integer=True))
    axis.set_major_formatter(short_number)


def short_number(value: float, _position: object = None) -> str:
    """A tick's label: 25,000 or 2.5·10⁸."""
    if abs(value) < 1e6:
        return f"{value:,.6g}"
    mantissa, exponent = f"{value:.2e}".split("e")
    power = "10" + str(int(exponent)).translate(_RAISED)
    return power if float(mantissa) == 1 else f"{float(mantissa):g}·{power}"


def save(figure: Figure, path: Path) -> None:
    """Write PNG, SVG or PDF, by the suffix, atomically."""
    with atomic(path) as file:
        _write(figure, file, path.suffix[1:].lower())


def data_address(figure: Figure) -> str:
    """The figure as the `src` of an image."""
    buffer = io.BytesIO()
    _write(figure, buffer, "svg")
    return "data:image/svg+xml;base64," + base64.b64encode(buffer.getvalue()).decode()


def _write(figure: Figure, file: BinaryIO, kind: str) -> None:
    figure.savefig(file, format=kind, dpi=DOTS_AN_INCH, metadata=_UNDATED[kind])
