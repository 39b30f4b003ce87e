"""Text for the terminal. Names from users' files are never read as markup or control codes."""

import sys
import textwrap
from collections.abc import Iterable, Sequence

from rich.console import Console, JustifyMethod
from rich.table import Table
from rich.text import Text

from armswitch.limits import printable

SCREEN = 100  # the columns within which a summary for a person is set


def console(most_columns: int = 200) -> Console:
    """A console on standard output, which is no wider than a terminal that shows it."""
    out = Console(markup=False, highlight=False, emoji=False)
    out.width = min(out.width, most_columns) if sys.stdout.isatty() else most_columns
    return out


def say(*lines: str) -> None:
    """Print lines of text."""
    for line in lines:
        console().print(printable(line), soft_wrap=True)


def paragraphs(*texts: str) -> None:
    """Print each text, broken into lines that fit a screen."""
    for text in texts:
        say(*textwrap.wrap(text, console(SCREEN).width, break_on_hyphens=False) or [""])


def table(
    header: Sequence[str],
    rows: Iterable[Sequence[object]],
    headed: bool = True,
    most_columns: int = 200,
) -> None:
    """Print columns. A heading that starts with '>' is set to the right; the last may wrap."""
    grid = Table(box=None, pad_edge=False, header_style="bold", show_header=headed)
    for place, name in enumerate(header, 1):
        justify: JustifyMethod = "right" if name.startswith(">") else "left"
        grid.add_column(
            name.lstrip(">"), justify=justify, no_wrap=place < len(header), overflow="fold"
        )
    for row in rows:
        grid.add_row(*(c if isinstance(c, Text) else Text(printable(c)) for c in row))
    out = console(most_columns)
    for line in out.render_lines(grid, pad=False):
        text = Text.assemble(*((part.text, part.style or "") for part in line))
        text.rstrip()
        out.print(text, soft_wrap=True)
