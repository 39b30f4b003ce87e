"""`armswitch replay`."""

from pathlib import Path
from typing import Annotated

import typer

from properties.cli import shared


def replay(
    witness: Annotated[
        str, typer.Argument(metavar="WITNESS.json", help="A witness file, or the id of a finding.")
    ],
    implementation: Annotated[
        str | None, typer.Option(metavar="module:Class", help="Play it with this class.")
    ] = None,
    claim: Annotated[
        list[str] | None, typer.Option(metavar="FILE.py", help="The file that declares its claim.")
    ] = None,
    edition: Annotated[
        str | None, typer.Option(metavar="preprint|journal", help="Whose witness an id names.")
    ] = None,
    plot: shared.Plot = None,
    as_json: shared.AsJson = False,
) -> int:
    """Reproduce a counterexample and explain it in numbers."""
    from armswitch import Edition, InputError
    from armswitch.files import require_file
    from properties.audit.witness import replay_witness
    from properties.catalogue import catalogue, shipped_witness
    from properties.methods.played import RunInput
    from properties.report.terminal import say

    if plot:
        require_file(plot, *shared.PICTURES)
    path = Path(witness)
    for each in (
        [Edition.PREPRINT, Edition.JOURNAL] if edition is None else [Edition.named(edition)]
    ):
        if (known := catalogue(edition=each).get(witness)) and known.finding:
            path = shipped_witness(witness, each)
            break
    played = replay_witness(
        path, implementation, tuple(str(Path(f).resolve()) for f in claim or ())
    )
    if plot and not isinstance(played.input, RunInput):
        raise InputError(f"--plot draws a run, and the witness of {played.claim.id} is not one")
    if plot:
        from properties.report.run_plot import plot_witness

        run = played.input.case.play(implementation)
        plot_witness(plot, run, played.claim.id, played.found)
    finding = played.claim.finding
    if as_json:
        shared.print_json(
            {"claim": played.claim.id, "reproduced": played.reproduced, "violation": played.found}
        )
    else:
        say(
            f"{played.claim.id}: the violation is {'' if played.reproduced else 'NOT '}reproduced",
            f"{played.claim.place}: {played.claim.statement}",
            f"Input: {played.description}",
            ("Fails: " if played.reproduced else "Tightest: ")
            + ("nothing" if played.found is None else str(played.found)),
        )
        if finding and played.reproduced:
            say(
                f"Why: {finding.fault}",
                f"Repair: {finding.repair} ({finding.repaired})",
                *filter(None, [finding.consequence]),
            )
    return 0 if played.reproduced else 1
