"""An audit from its options to its outcome."""

import math
from collections import defaultdict
from collections.abc import Callable
from pathlib import Path
from typing import Any

from properties.audit import record
from properties.audit.record import Adversary, Audit, Conditions, CounterexampleEntry, Counts, Entry
from properties.audit.witness import replay_command, save_witness
from properties.catalogue import catalogue, chosen, every_chosen
from properties.claim import Claim, Result, Verdict
from properties.inputs.source import family_grounds
from properties.measures.milestones import Reach
from properties.methods.pathwise import Pathwise, sweep_task
from properties.options import Options
from properties.paper import citation, renumber
from properties.statistics import ALARM, DOUBT, FALSE_ALARMS
from properties.work.execute import execute
from properties.work.records import to_json
from properties.work.store import versions
from properties.work.tasks import Plan, ask_all


def audit(
    options: Options, out: Path, carry_out: Callable[[list[Plan[Any]]], list[Any]] = execute
) -> Audit:
    """Judge the chosen claims, and write each refutation's witness in `out`."""
    claims = every_chosen(options)
    *entries, adversaries = carry_out([*(judged(c, options, out) for c in claims), reach(options)])
    conditions = Conditions(
        profile=options.profile.name,
        horizon=options.horizon,
        implementation=options.implementation,
        narrowed=options.narrowed,
        false_alarms=max(FALSE_ALARMS, ALARM * sum(claim.test_count(options) for claim in claims)),
        confidence=1 - DOUBT,
        edition=options.edition,
    )
    return Audit(
        format=record.FORMAT,
        version=record.VERSION,
        paper=citation(options.edition),
        seed=options.seed,
        settings=conditions,
        versions=versions(),
        as_expected=not any(entry.surprising for entry in entries),
        claims=entries,
        adversaries=adversaries,
    )


def judged(claim: Claim[Any], options: Options, out: Path) -> Plan[Entry]:
    """Investigate one claim."""
    return entry_of(claim, (yield from claim.investigate(options)), options, out)


def entry_of(claim: Claim[Any], result: Result, options: Options, out: Path) -> Entry:
    """A claim's entry in the audit. Its witness, if it has one, is written in `out`."""
    tally = result.tally
    # A check that the editions share names its comparisons in the preprint's numbers.
    shown_as = (
        renumber
        if claim.edition.published and claim.id in catalogue() and claim.only is None
        else str
    )
    path = None
    shown = None
    if found := result.counterexample:
        path = save_witness(out / "witnesses", claim, found)
        stored = to_json(found.input)
        command = replay_command(path, stored, options.claim_files)
        description = claim.describe(found.input)
        shown = CounterexampleEntry(
            stored, description, found.violation, shown_as(str(found.violation)), command
        )
    why_vacuous = result.why_vacuous or f"A case counts only if {claim.needs}."
    return Entry(
        id=claim.id,
        verdict=result.verdict,
        expected=claim.expected,
        **vars(Counts.of(tally)),
        witness=str(path) if path else None,
        margin=tally.margin if math.isfinite(tally.margin) else None,
        tightest=None if tally.tightest is None else shown_as(str(tally.tightest)),
        place=claim.place,
        statement=claim.statement,
        numbered=claim.numbered,
        method=claim.method,
        needs=claim.needs,
        regime=result.regime.full,
        evidence=result.evidence.full,
        by_regime={name: Counts.of(own) for name, own in result.by_regime.items()},
        by_adversary={name: Counts.of(own) for name, own in result.by_adversary.items()},
        data=result.data,
        finding=claim.finding,
        counterexample=shown,
        why_vacuous=why_vacuous if result.verdict == Verdict.VACUOUS else "",
        uses=list(claim.uses),
        short_regime=result.regime.short,
        short_evidence=result.evidence.short,
    )


def reach(options: Options) -> Plan[list[Adversary]]:
    """What happened in each adversary's runs, if the audit has a claim about runs."""
    grounds = family_grounds(options) if chosen(options, Pathwise) else []
    swept = yield from ask_all(sweep_task(options, ground) for ground in grounds)
    by_source: dict[Any, dict[str, Reach]] = defaultdict(lambda: defaultdict(Reach))
    for ground, each in zip(grounds, swept, strict=True):
        own = by_source[ground.source]
        own[ground.regime.name] = Reach.total([own[ground.regime.name], each.reached])
    return [
        Adversary(s.name, s.load().summary, **vars(Reach.total(own.values())), by_regime=dict(own))
        for s, own in by_source.items()
    ]
