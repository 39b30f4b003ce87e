"""The `armswitch` command. Each command imports its work when called, so `--help` is quick."""

import io
import os
import sys
import warnings

import typer

from properties.cli import audit, check, listing, mutants, replay, run, search

app = typer.Typer(
    help="Audit 'A New Look at Dynamic Regret for Non-Stationary Stochastic Bandits'. "
    "Exit status: 0 as expected, 1 not as expected, 2 bad input.",
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"]},
)
app.command()(audit.audit)
app.command()(run.run)
app.command()(check.check)
app.command()(replay.replay)
app.command("list")(listing.listing)
app.command()(mutants.mutants)
app.command()(search.search)


def _show(message: Warning | str, *_: object, **__: object) -> None:
    print("note:", *str(message).split(), file=sys.stderr)


def main(arguments: list[str] | None = None) -> int:
    """Run a command and return its exit status. Bad input is one line on standard error."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    arguments = sys.argv[1:] if arguments is None else arguments
    try:
        with warnings.catch_warnings():
            warnings.showwarning = _show
            status = app(arguments or ["--help"], prog_name="armswitch", standalone_mode=False)
        return int(status or 0)
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 141
    except MemoryError:
        message = "out of memory: lower --horizon or --jobs"
    except Exception as error:
        from armswitch import InputError

        usage = getattr(error, "format_message", None)  # Typer's own errors
        if not usage and not isinstance(error, InputError):
            raise
        message = usage() if usage else str(error)
    from armswitch.limits import printable

    print("error:", printable(message), file=sys.stderr)
    return 2
