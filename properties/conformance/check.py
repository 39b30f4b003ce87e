"""The audit of one trace, from any implementation."""

import math
from dataclasses import dataclass, replace
from typing import NamedTuple

from armswitch import Trace
from armswitch.edition import Edition
from properties.catalogue import catalogue
from properties.conformance.decisions import Divergence, first_divergence
from properties.conformance.diagnosis import as_start_of_a_run, likely_cause
from properties.conformance.laws import (
    Law,
    coin_likelihood,
    laws_of,
    reward_laws,
    strongest_objection,
)
from properties.inequality import Inequality
from properties.measures.events import EVENTS
from properties.measures.milestones import an_elimination
from properties.measures.run import Run
from properties.methods import rules
from properties.methods.pathwise import Pathwise
from properties.result import Tally
from properties.statistics import FALSE_ALARMS
from properties.work.records import Json, to_json

# The log-likelihood credited to an edition for having the trace's δ, and for each elimination.
_AGREEMENT_BONUS = 5


@dataclass(frozen=True)
class Count:
    """How often something was drawn, and how often it should have been."""

    observed: float
    expected: float


@dataclass(frozen=True)
class Lawfulness:
    """Whether the coins and arms have ArmSwitch's law."""

    lawful: bool
    strongest_objection: str
    counts: dict[str, Count]


@dataclass(frozen=True)
class TraceCheck:
    """What `armswitch check` reports."""

    conforms: bool
    edition: Edition  # the one that fits best
    edition_is_a_guess: bool  # if none was stated, and it conforms to none
    fitting: list[Edition]  # all of those tried to which it conforms
    first_divergence: int | None
    divergence: str | None
    likely_cause: str | None
    draws: Lawfulness
    rewards_match_means: bool
    events: dict[str, float]  # the worst deviation / radius
    claims: dict[str, Tally]  # by id
    arms: int
    horizon: int
    steps: int  # fewer, if the trace is the start of a run
    switches: int
    episodes: int
    any_elimination: bool

    def to_json(self) -> dict[str, Json]:
        """What `armswitch check --json` prints."""
        claims = [
            {
                "id": claim_id,
                "verdict": rules.searched(tally),
                "cases": tally.cases,
                "exercised": tally.exercised,
                "violations": tally.violations,
                "premise_failed": tally.premise_failed,
                "tightest": None if tally.tightest is None else str(tally.tightest),
            }
            for claim_id, tally in self.claims.items()
        ]
        return vars(self) | {"draws": to_json(self.draws), "claims": claims}


def true_pathwise_claims(edition: Edition = Edition.PREPRINT) -> list[Pathwise]:
    """The claims that one run can break, less those that ArmSwitch itself breaks."""
    return [
        claim
        for claim in catalogue(edition=edition).values()
        if isinstance(claim, Pathwise) and not claim.finding
        if claim.variant == (edition == Edition.JOURNAL_13) and not claim.gaussian
    ]


class _Reading(NamedTuple):
    """A trace checked under one assumption about its edition and its horizon."""

    run: Run
    divergence: Divergence | None
    laws: dict[str, Law]
    objection: Inequality

    @staticmethod
    def of(trace: Trace) -> "_Reading":
        run = Run.of(trace)
        laws = laws_of(run)
        return _Reading(run, first_divergence(trace), laws, strongest_objection(laws, FALSE_ALARMS))

    @property
    def conforms(self) -> bool:
        return self.divergence is None and self.objection.holds

    @property
    def fit(self) -> tuple[bool, bool, float]:
        """Whether it conforms, whether its decisions all agree, and the rest of the evidence.

        Agreeing for a few steps more is no evidence, unless an elimination falls in those steps.
        """
        run = self.run
        likelihood = coin_likelihood(run)
        if math.isclose(run.delta, run.edition.delta(run.arms, run.settings.horizon), rel_tol=1e-6):
            likelihood += _AGREEMENT_BONUS
        good = run.trace.good[: self.divergence.step if self.divergence else run.horizon]
        eliminations = int((good[:-1] & ~good[1:]).sum())
        return self.conforms, self.divergence is None, likelihood + _AGREEMENT_BONUS * eliminations


def check_trace(trace: Trace, edition: Edition | None = None) -> TraceCheck:
    """Check a trace's decisions, draws, good events and claims, in the edition that fits best."""
    stated = edition or trace.edition
    traces = [replace(trace, edition=each) for each in ([stated] if stated else Edition)]
    readings = list(map(_Reading.of, traces))
    if not any(reading.conforms for reading in readings):
        longer = map(_Reading.of, filter(None, map(as_start_of_a_run, traces)))
        readings += [reading for reading in longer if reading.divergence is None]
    run, divergence, laws, objection = max(readings, key=lambda reading: reading.fit)
    cause = likely_cause(run.trace, divergence.step) if divergence else None
    if stated and not any(reading.conforms for reading in readings):
        others = (each for each in Edition if _Reading.of(replace(trace, edition=each)).conforms)
        cause = next((f"another edition. It conforms to {each}" for each in others), cause)
    counts = {name: Count(law.observed, law.expected) for name, law in laws.items()}
    return TraceCheck(
        conforms=divergence is None and objection.holds,
        edition=run.edition,
        edition_is_a_guess=not stated and not any(reading.conforms for reading in readings),
        fitting=[reading.run.edition for reading in readings if reading.conforms],
        first_divergence=divergence.step if divergence else None,
        divergence=divergence.reason if divergence else None,
        likely_cause=cause,
        draws=Lawfulness(objection.holds, str(objection), counts),
        rewards_match_means=strongest_objection(reward_laws(run), FALSE_ALARMS).holds,
        events={event.name: event.ratio(run) for event in EVENTS},
        claims={claim.id: claim.judge(run) for claim in true_pathwise_claims(run.edition)},
        arms=run.arms,
        horizon=run.settings.horizon,
        steps=run.horizon,
        switches=run.environment.switches,
        episodes=run.episodes,
        any_elimination=an_elimination(run),
    )
