"""`armswitch audit`."""

import os
import sys
import tempfile
from contextlib import redirect_stdout
from pathlib import Path
from typing import Annotated

import typer

from properties.cli import shared

DEFAULT_OUT = Path("armswitch-out")


def audit(
    profile: Annotated[
        str, typer.Option(metavar="quick|standard|deep", help="How much work.")
    ] = "standard",
    claim: Annotated[
        list[str] | None, typer.Option(metavar="ID|FILE.py", help="Judge only these claims.")
    ] = None,
    adversary: shared.Adversaries = None,
    scenario: Annotated[
        list[str] | None, typer.Option(metavar="SCENARIO", help="Use only these tables of means.")
    ] = None,
    horizon: shared.Horizon = None,
    implementation: Annotated[
        str | None,
        typer.Option(metavar="module:Class", help="Audit this class in place of the engine."),
    ] = None,
    edition: shared.EditionName = "preprint",
    seed: shared.Seed = 0,
    jobs: shared.Jobs = None,
    scheduler: shared.Scheduler = None,
    out: Annotated[
        Path | None,
        typer.Option(
            metavar="DIR",
            help=f"For the report, witnesses and unfinished work. [default: {DEFAULT_OUT}]",
        ),
    ] = None,
    as_json: shared.AsJson = False,
) -> int:
    """Judge the paper's claims and print a table of verdicts."""
    from armswitch.files import require_folder, write_text
    from properties.audit import runner
    from properties.audit.selection import choose, unaffected
    from properties.report import summary, terminal
    from properties.report.document import write_report
    from properties.work.records import json_text, strict_json

    with redirect_stdout(sys.stderr):
        options = choose(
            profile,
            seed,
            claim or (),
            adversary or (),
            scenario or (),
            horizon,
            implementation,
            edition,
        )
    for id in unaffected(options):
        print(f"note: {id} plays environments of its own, not the chosen ones", file=sys.stderr)
    folder = out or (
        DEFAULT_OUT if os.access(".", os.W_OK) else Path(tempfile.mkdtemp("-armswitch"))
    )
    require_folder(folder)
    result = runner.audit(
        options, folder, lambda plans: shared.carry_out(plans, jobs, scheduler, folder)
    )
    write_text(folder / "audit.json", json_text(result))
    write_report(folder / "report.html", strict_json(result))
    if as_json:
        shared.print_json(result)
    else:
        summary.print_audit(result)
        terminal.say(f"report.html, audit.json and the witnesses are in {folder}.")
    return 0 if result.as_expected else 1
