"""The audit of one trace, from any implementation."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from armswitch import Environment, Trace
from properties.catalogue import catalogue
from properties.claim import Tally, Verdict
from properties.experiments.diagnosis import as_start_of_a_run, likely_cause
from properties.inequality import Inequality
from properties.measures.decisions import Divergence, first_divergence
from properties.measures.events import EVENTS
from properties.measures.laws import Law, laws_of, reward_laws, strongest_objection
from properties.measures.milestones import an_elimination
from properties.measures.run import Run
from properties.methods.frequency import Frequency
from properties.methods.pathwise import Pathwise
from properties.statistics import FALSE_ALARMS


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
class OnTrace:
    """One claim on the one run."""

    id: str
    verdict: Verdict
    cases: int
    exercised: int
    violations: int
    premise_failed: int
    tightest: str | None

    @staticmethod
    def of(id: str, t: Tally) -> "OnTrace":
        """From the claim's tally."""
        tightest = None if t.tightest is None else str(t.tightest)
        return OnTrace(
            id, t.verdict(), t.cases, t.exercised, t.violations, t.premise_failed, tightest
        )


@dataclass(frozen=True)
class TraceCheck:
    """What `armswitch check` reports."""

    conforms: bool
    first_divergence: int | None
    divergence: str | None
    likely_cause: str | None
    draws: Lawfulness
    rewards_match_means: bool
    events: dict[str, float]  # the worst deviation / radius
    claims: list[OnTrace]
    arms: int
    horizon: int
    steps: int  # fewer, if the trace is the start of a run
    switches: int
    episodes: int
    any_elimination: bool


def run_of(trace: Trace) -> Run:
    """The trace with the environment that its means spell out."""
    starts = np.flatnonzero(np.append(True, (trace.means[1:] != trace.means[:-1]).any(axis=1)))
    return Run(trace, Environment.segments(trace.means[starts], len(trace.means), starts))


def true_pathwise_claims() -> list[Pathwise]:
    """The claims that one run can break, less those that ArmSwitch itself breaks."""
    return [
        claim
        for claim in catalogue().values()
        if isinstance(claim, Pathwise) and not isinstance(claim, Frequency) and not claim.finding
    ]


class _Reading(NamedTuple):
    """A trace, taken in one of the ways that it may be meant."""

    run: Run
    divergence: Divergence | None
    laws: dict[str, Law]
    objection: Inequality

    @staticmethod
    def of(trace: Trace) -> "_Reading":
        run = run_of(trace)
        laws = laws_of(run)
        return _Reading(run, first_divergence(trace), laws, strongest_objection(laws, FALSE_ALARMS))

    @property
    def conforms(self) -> bool:
        return self.divergence is None and self.objection.holds

    @property
    def fit(self) -> tuple[bool, bool]:
        return self.conforms, self.divergence is None


def check_trace(trace: Trace) -> TraceCheck:
    """Its decisions, the law of its draws, the events and the claims."""
    readings = [_Reading.of(trace)]
    if not readings[0].conforms and (longer := as_start_of_a_run(trace)):
        readings.append(_Reading.of(longer))
    run, divergence, laws, objection = max(readings, key=lambda reading: reading.fit)
    counts = {name: Count(law.observed, law.expected) for name, law in laws.items()}
    return TraceCheck(
        conforms=divergence is None and objection.holds,
        first_divergence=divergence.step if divergence else None,
        divergence=divergence.reason if divergence else None,
        likely_cause=likely_cause(run.trace, divergence.step) if divergence else None,
        draws=Lawfulness(objection.holds, str(objection), counts),
        rewards_match_means=strongest_objection(reward_laws(run), FALSE_ALARMS).holds,
        events={event.name: event.ratio(run) for event in EVENTS},
        claims=[OnTrace.of(claim.id, claim.judge(run)) for claim in true_pathwise_claims()],
        arms=run.arms,
        horizon=run.settings.horizon,
        steps=run.horizon,
        switches=run.environment.switches,
        episodes=run.episodes,
        any_elimination=an_elimination(run),
    )
