"""Options that several commands take, and carrying out their work with a progress display."""

import sys
import time
from collections.abc import Sequence
from contextlib import redirect_stdout
from decimal import Decimal
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, TypeVar

import typer

if TYPE_CHECKING:
    from properties.work.tasks import Plan

T = TypeVar("T")

SECONDS_BETWEEN_LINES = 10
PICTURES = ".png", ".svg", ".pdf"


def whole(text: str | int) -> int:
    """A whole number, also in forms such as 1e12 or 30_000."""
    try:
        number = Decimal(text)
        if abs(number) < 10**30 and number == number.to_integral_value():
            return int(number)
    except ArithmeticError:
        pass
    raise typer.BadParameter(f"{text!r} is not a whole number, such as 30000 or 1e12")


def count(help: str, metavar: str = "N") -> Any:
    """An option that takes a whole number."""
    return typer.Option(parser=whole, metavar=metavar, help=help)


Horizon = Annotated[int | None, count("Steps in a run, such as 1e12.")]
Seed = Annotated[int, count("Every result follows from it.")]
Jobs = Annotated[int | None, count("Worker processes. By default, one a core.")]
Scheduler = Annotated[
    str | None, typer.Option(metavar="ADDRESS", help="Send the work to this Dask scheduler.")
]
EditionName = Annotated[
    str, typer.Option("--edition", metavar="preprint|journal", help="The version of the paper.")
]
AsJson = Annotated[bool, typer.Option("--json", help="Print one JSON object.")]
RadiusScale = Annotated[float, typer.Option(metavar="X", help="Multiplies every radius.")]
Plot = Annotated[
    Path | None, typer.Option(metavar="FILE", help="Draw the run: .png, .svg or .pdf.")
]
Adversaries = Annotated[
    list[str] | None,
    typer.Option("--adversary", metavar="NAME|FILE.py", help="Use only these adversaries."),
]


def print_json(record: object) -> None:
    """Print a record as strict JSON."""
    from properties.work.records import json_text

    print(json_text(record), end="")


def carry_out(
    plans: "Sequence[Plan[T]]", jobs: int | None, scheduler: str | None, out: Path | None
) -> list[T]:
    """Do the work, showing progress on standard error. With `out`, interrupted work resumes."""
    from rich import progress as bars
    from rich.console import Console

    from armswitch.limits import whole_number
    from properties.work.execute import Progress, execute
    from properties.work.store import Store
    from properties.work.workers import workers

    jobs = None if jobs is None else whole_number("--jobs", jobs, 1, 1024)
    store = Store.under(out) if out else None
    errors = Console(stderr=True, highlight=False)
    columns = bars.BarColumn(), bars.TextColumn("{task.description}"), bars.TimeElapsedColumn()
    bar = bars.Progress(*columns, console=errors, transient=True, redirect_stdout=False)
    line = bar.add_task("")
    began = time.monotonic()
    last_line = began
    first_done = None
    told_of_resuming = False

    def report(progress: Progress) -> None:
        nonlocal last_line, first_done, told_of_resuming
        now = time.monotonic()
        first_done = progress.done if first_done is None else first_done
        if progress.resumed and not told_of_resuming:
            errors.print(f"resuming: {progress.resumed} finished tasks found")
            told_of_resuming = True
        text = f"{min(progress.share, 0.99):.0%} done"
        if progress.done > first_done:
            left = (now - began) * (progress.total - progress.done) / (progress.done - first_done)
            text += f", about {int(left) // 60}:{int(left) % 60:02} left"
        bar.update(line, completed=progress.share, total=1, description=text)
        if not errors.is_terminal and now - last_line > SECONDS_BETWEEN_LINES:
            errors.print(text)
            last_line = now

    try:
        if errors.is_terminal:
            bar.start()
        # Whatever a user's code prints must not end up in the JSON.
        with redirect_stdout(sys.stderr), workers(jobs, scheduler) as pool:
            outcomes = execute(plans, pool, store, report)
    except KeyboardInterrupt:
        kept = f": finished work is kept in {out}, and the same command resumes" if out else ""
        print(f"interrupted{kept}", file=sys.stderr)
        raise typer.Exit(130) from None
    finally:
        if errors.is_terminal:
            bar.stop()
    if store:
        store.clear()
    return outcomes
