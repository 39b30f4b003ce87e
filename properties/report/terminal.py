"""Text for the terminal. Names from users' files are never read as markup or control codes."""

import sys
from collections.abc import Iterable, Sequence

from rich.console import Console, JustifyMethod
from rich.table import Table
from rich.text import Text

from armswitch.limits import printable


def console() -> Console:
    """A console on standard output. Lines are left long unless that is a terminal."""
    width = None if sys.stdout.isatty() else 200
    return Console(markup=False, highlight=False, emoji=False, width=width)


def say(*lines: str) -> None:
    """Print lines of text."""
    for line in lines:
        console().print(printable(line), soft_wrap=True)


def table(header: Sequence[str], rows: Iterable[Sequence[object]], headed: bool = True) -> None:
    """Print columns. A heading that starts with '>' is set to the right; the last may wrap."""
    grid = Table(box=None, pad_edge=False, header_style="bold", show_header=headed)
    for place, name in enumerate(header, 1):
        justify: JustifyMethod = "right" if name.startswith(">") else "left"
        grid.add_column(
            name.lstrip(">"), justify=justify, no_wrap=place < len(header), overflow="fold"
        )
    for row in rows:
        grid.add_row(*(c if isinstance(c, Text) else Text(printable(c)) for c in row))
    out = console()
    for line in out.render_lines(grid, pad=False):
        text = Text.assemble(*((part.text, part.style or "") for part in line))
        text.rstrip()
        out.print(text, soft_wrap=True)
