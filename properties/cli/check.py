"""`armswitch check`."""

from pathlib import Path
from typing import Annotated

import typer

from properties.cli import shared


def check(
    trace: Annotated[
        Path, typer.Argument(metavar="TRACE.npz", help="A run of any implementation.")
    ],
    edition: Annotated[
        str | None,
        typer.Option(metavar="preprint|journal|journal-13", help="[default: whichever fits]"),
    ] = None,
    as_json: shared.AsJson = False,
) -> int:
    """Check that a recorded run is ArmSwitch's, and audit it."""
    from armswitch import Edition
    from armswitch.trace_file import load_trace

    asked = None if edition is None else Edition.named(edition)
    loaded = load_trace(trace)

    from properties.conformance.check import check_trace
    from properties.report.terminal import say, table

    result = check_trace(loaded, asked)
    status = int(not result.conforms or any(c.violations for c in result.claims))
    if as_json:
        shared.print_json(result)
        return status
    others = [each for each in result.fitting if each != result.edition]
    draws = result.draws
    verdict = "conforms" if result.conforms else "does not conform"
    laws = "no law is rejected; the nearest is" if draws.lawful else "a law is rejected:"
    say(
        f"{trace.name} {verdict}: K={result.arms}, "
        f"N={result.horizon:,}, S={result.switches:,}, {result.episodes:,} episodes",
        f"Edition: {result.edition}{'; it also fits ' * bool(others)}{' and '.join(others)}.",
        f"Decisions: at step {result.first_divergence:,} {result.divergence}."
        if result.divergence
        else "Decisions: each is ArmSwitch's.",
        f"Draws: {laws} {draws.strongest_objection}",
    )
    if result.likely_cause:
        say(f"Likely cause: {result.likely_cause}.")
    if result.steps < result.horizon:
        source = "" if loaded.horizon else ", as its δ implies; the key `horizon` would say so"
        say(f"It is read as the first {result.steps:,} steps of that horizon{source}.")
    if not result.rewards_match_means:
        say("The rewards do not match the means, so the events and claims below mean little.")
    if not result.any_elimination:
        say(
            "No arm is eliminated, so this trace tests little: "
            "record a longer run, or one with a smaller radius_scale."
        )
    say("")
    table(
        ("event", "worst deviation / radius"),
        [(e, f"{r:.3f}") for e, r in result.events.items()],
    )
    say("Above 1 the event fails. As printed, E2 and E4 fail in correct runs too.", "")
    rows = [
        (
            c.id,
            c.verdict,
            "the premise failed" if c.premise_failed else c.tightest or "",
        )
        for c in result.claims
    ]
    table(("claim", "verdict", "tightest"), rows)
    return status
