"""`armswitch mutants`."""

from typing import Annotated

import typer

from properties.cli import shared


def mutants(
    mutant: Annotated[
        list[str] | None, typer.Option(metavar="NAME", help="Hunt only these.")
    ] = None,
    profile: Annotated[
        str, typer.Option(metavar="quick|standard|deep", help="How many cases a mutant may meet.")
    ] = "quick",
    edition: shared.EditionName = "preprint",
    seed: shared.Seed = 0,
    jobs: shared.Jobs = None,
    scheduler: shared.Scheduler = None,
    as_json: shared.AsJson = False,
) -> int:
    """Show that the audit catches faulty versions of ArmSwitch."""
    from armswitch import InputError
    from properties.audit.selection import choose
    from properties.conformance.hunt import Catch, hunt, subjects
    from properties.report.terminal import say, table

    known = subjects()
    for name in set(mutant or ()) - set(known):
        raise InputError(f"unknown mutant {name!r}: choose from {', '.join(known)}")
    options = choose(profile, seed, edition=edition)
    rows = shared.carry_out(
        [hunt(options, known[name]) for name in mutant or known], jobs, scheduler, None
    )
    wrong = [row.name for row in rows if not row.as_expected]
    if as_json:
        shared.print_json(
            {"seed": seed, "profile": profile, "as_expected": not wrong, "mutants": rows}
        )
        return int(bool(wrong))

    def cells(catch: Catch | None) -> tuple[str, object]:
        if not catch:
            return "-", ""
        others = len(catch.by) - 1
        return catch.by[0] + (f" +{others}" if others else ""), catch.cases

    table(
        ("mutant", "caught by the claims alone", ">cases", "by conformance", ">cases", "fault"),
        [
            (
                r.name,
                *cells(r.claims),
                *cells(r.conformance),
                r.fault or "None: the reference.",
            )
            for r in rows
        ],
    )
    say("", *(f"{r.name} is equivalent: {r.equivalent}." for r in rows if r.equivalent))
    say(
        f"Not as expected: {', '.join(wrong)}."
        if wrong
        else "Every mutant is caught or equivalent, and nothing else is caught."
    )
    return int(bool(wrong))
