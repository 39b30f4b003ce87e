"""`armswitch mutants`."""

from armswitch import InputError
from properties.audit.selection import choose
from properties.commands.shared import execute_with_progress, print_json
from properties.conformance.hunt import Catch, HuntResult, hunt, subjects
from properties.report.terminal import say, table


def main(
    names: list[str],
    profile: str,
    edition: str,
    seed: int,
    jobs: int | None,
    scheduler: str | None,
    as_json: bool,
) -> int:
    """Audit the named mutants, or all of them. The status is 1 if any outcome is unexpected."""
    known = subjects()
    if unknown := [name for name in names if name not in known]:
        raise InputError(f"unknown mutant {unknown[0]!r}: choose from {', '.join(known)}")
    options = choose(profile, seed, edition=edition)
    plans = [hunt(options, known[name]) for name in names or known]
    hunts = execute_with_progress(plans, jobs, scheduler)
    as_expected = all(each.as_expected for each in hunts)
    if as_json:
        print_json({"seed": seed, "profile": profile, "as_expected": as_expected, "mutants": hunts})
    else:
        _print(hunts)
    return 0 if as_expected else 1


def _print(hunts: list[HuntResult]) -> None:
    header = "mutant", "caught by the claims alone", ">cases", "by conformance", ">cases", "fault"
    rows = [
        (h.name, *_cells(h.claims), *_cells(h.conformance), h.fault or "None: the reference.")
        for h in hunts
    ]
    table(header, rows)
    say("", *(f"{h.name} is equivalent: {h.equivalent}." for h in hunts if h.equivalent))
    if unexpected := [h.name for h in hunts if not h.as_expected]:
        say(f"Not as expected: {', '.join(unexpected)}.")
    else:
        say("Every mutant is caught or equivalent, and nothing else is caught.")


def _cells(catch: Catch | None) -> tuple[str, object]:
    """Which checks caught a mutant, and after how many cases."""
    if not catch:
        return "-", ""
    first, *others = catch.by
    return f"{first} +{len(others)}" if others else first, catch.cases
