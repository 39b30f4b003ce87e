"""`armswitch check`."""

from pathlib import Path

from armswitch import Edition
from armswitch.trace_file import load_trace
from properties.commands.shared import print_json
from properties.conformance.check import TraceCheck, check_trace
from properties.methods import rules
from properties.report.terminal import say, table


def main(path: Path, edition_name: str | None, as_json: bool) -> int:
    """Check a trace. The status is 1 if it does not conform, or violates a claim."""
    edition = None if edition_name is None else Edition.named(edition_name)
    trace = load_trace(path)
    result = check_trace(trace, edition)
    if as_json:
        print_json(result)
    else:
        _print(result, path.name, states_horizon=bool(trace.horizon))
    violated = any(tally.violations for tally in result.claims.values())
    return 0 if result.conforms and not violated else 1


def _print(result: TraceCheck, name: str, states_horizon: bool) -> None:
    others = " and ".join(each for each in result.fitting if each != result.edition)
    guess = ", which is a guess that --edition overrides" if result.edition_is_a_guess else ""
    draws = result.draws
    verdict = "conforms" if result.conforms else "does not conform"
    laws = "no law is rejected; the nearest is" if draws.lawful else "a law is rejected:"
    say(
        f"{name} {verdict}: K={result.arms}, "
        f"N={result.horizon:,}, S={result.switches:,}, {result.episodes:,} episodes",
        f"Edition: {result.edition}{guess}" + (f"; it also fits {others}." if others else "."),
        f"Decisions: at step {result.first_divergence:,} {result.divergence}."
        if result.divergence
        else "Decisions: each is ArmSwitch's.",
        f"Draws: {laws} {draws.strongest_objection}",
    )
    if result.likely_cause:
        say(f"Likely cause: {result.likely_cause}.")
    if result.steps < result.horizon:
        source = "" if states_horizon else ", as its δ implies; the key `horizon` would say so"
        say(f"It is read as the first {result.steps:,} steps of that horizon{source}.")
    if not result.rewards_match_means:
        say("The rewards do not match the means, so the events and claims below mean little.")
    if not result.any_elimination:
        say(
            "No arm is eliminated, so this trace tests little: "
            "record a longer run, or one with a smaller radius_scale."
        )
    say("")
    ratios = [(event, f"{ratio:.3f}") for event, ratio in result.events.items()]
    table(("event", "worst deviation / radius"), ratios)
    say("Above 1 the event fails. As printed, E2 and E4 fail in correct runs too.", "")
    rows = []
    for claim_id, tally in result.claims.items():
        tightest = "" if tally.tightest is None else str(tally.tightest)
        remark = "the premise failed" if tally.premise_failed else tightest
        rows.append((claim_id, rules.searched(tally), remark))
    table(("claim", "verdict", "tightest"), rows)
