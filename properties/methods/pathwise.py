"""Statements that must hold on every run whose premise holds.

A sweep that all claims share plays every family. A claim that survives it gets its own search.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Any, ClassVar, TypeAlias, Unpack

from hypothesis import strategies as st

from adversaries.support.discovery import Source
from properties.catalogue import chosen
from properties.claim import (
    PREMISE_FAILED,
    About,
    Counterexample,
    Result,
    Tally,
    statement_of,
)
from properties.inequality import Checked, Inequality
from properties.inputs.pruning import pruned
from properties.inputs.regimes import GAUSSIAN, PAPER, PYTHON, SCALED, VARIANT, Regime
from properties.inputs.source import CaseSource, Directed, family_grounds
from properties.measures.case import Case
from properties.measures.events import E2, E2_REPAIRED, Event
from properties.measures.milestones import (
    Reach,
    a_restart,
    activity,
    all_episodes,
    an_elimination,
    an_exploration,
)
from properties.measures.run import Run
from properties.methods.checking import assuming, comparisons, guarded
from properties.methods.played import Drawn, Row, RunInput, Searched, summary
from properties.methods.search import Search, Searchable, Trial
from properties.options import Options
from properties.work.tasks import Plan, Task, ask, ask_all

__all__ = ["Pathwise", "a_restart", "all_episodes", "an_elimination", "an_exploration", "pathwise"]

Condition: TypeAlias = Callable[[Run], bool]
Found: TypeAlias = dict[CaseSource, Tally]

FAMILIES_A_SEARCH = 2
FAR = -0.5  # a closeness at which the chosen families are taken not to reach a known fault
_SEARCHED = SCALED, PYTHON, VARIANT, GAUSSIAN
EVENTS = {
    "an elimination": an_elimination,
    "an exploration": an_exploration,
    "a restart": a_restart,
}


@dataclass(frozen=True)
class Pathwise(Searchable[RunInput]):
    """`check(run)` must hold whenever the events in `given` do."""

    check: Callable[[Run], Checked]
    given: Sequence[Event]
    exercised_by: Condition
    own: Directed
    towards: Callable[[Run], float] | None = None  # what the search raises, if not the margin
    persistent: bool = False  # whether `deep` searches the families once directed cases refute it

    method = "runs against every family"
    input_type: ClassVar[Any] = RunInput

    @property
    def directed(self) -> st.SearchStrategy[Case]:
        """Cases of its own."""
        return self.own.cases

    @property
    def needs(self) -> str:
        events = ", ".join(event.name for event in self.given)
        return statement_of(self.exercised_by) + (f", and {events} hold" if events else "")

    @property
    def regime(self) -> Regime | None:
        """The one that it is about, if not the usual ones."""
        return VARIANT if self.variant else GAUSSIAN if self.gaussian else None

    def sources(self, options: Options) -> list[Source]:
        """A scenario may be stretched to a length that the reference cannot play."""
        return [s for s in options.sources if not (self.gaussian and s.kind == "scenario")]

    def applies(self, ground: CaseSource) -> bool:
        """Whether the statement is about runs of this regime."""
        return (ground.regime if ground.regime in (VARIANT, GAUSSIAN) else None) == self.regime

    def in_journal(self) -> "Pathwise":
        """The journal's ℰ₂ is the repaired one."""
        given = [E2_REPAIRED if event == E2 else event for event in self.given]
        return replace(super().in_journal(), given=given)

    def judge(self, run: Run) -> Tally:
        """The tally of one run."""

        def tally() -> Tally:
            if not all(event.holds(run) for event in self.given):
                return PREMISE_FAILED
            made = comparisons(self.id, lambda: self.check(run))
            return Tally.of(*made, exercised=bool(self.exercised_by(run)))

        return guarded(self.id, tally, run.__str__, PREMISE_FAILED)

    def steered(self, run: Run) -> Tally:
        """`judge`, with the closeness that `towards` gives: above that of any unexercised case."""
        tally = self.judge(run)
        if (towards := self.towards) and tally.exercised:
            raised = guarded(self.id, lambda: float(towards(run)), run.__str__, math.nan)
            return (
                tally
                if math.isnan(raised)
                else replace(tally, closeness=math.atan(raised), sloped=True)
            )
        return tally

    def trial(self, subject: Run) -> Trial:
        """Among runs of equal margin, as with a count or an equality, the busier scores higher."""
        tally = self.steered(subject)
        score = tally.closeness
        if not tally.premise_failed and not tally.sloped:
            score += activity(subject) / 100
        return Trial(tally, score, tuple(name for name, met in EVENTS.items() if met(subject)))

    def fails(self, case: Case, implementation: str | None) -> bool:
        """What a counterexample must keep doing while it is made small."""
        return self.judge(case.play(implementation)).violations > 0

    def search(self, options: Options, grounds: Sequence[CaseSource] = ()) -> Search[Drawn]:
        """On `grounds`, or else on every family at the scaled radius."""
        regime = self.regime or (PYTHON if options.implementation else SCALED)
        grounds = grounds or [CaseSource(regime, source) for source in self.sources(options)]
        profile = options.profile
        count = self.examples(options, profile.search_cases)
        if options.implementation or self.gaussian:
            count = 2 * profile.python_cases
        return Search(
            self.id,
            st.one_of([_drawn(g, g.strategy(options, self.directed)) for g in grounds]),
            lambda drawn: self.trial(drawn.case.play(drawn.ground.implementation(options))),
            count,
            profile.shrinks,
            key=lambda drawn: drawn.case.key,
            size=lambda drawn: drawn.case.cost / (self.regime or SCALED).largest_cost,
            literals=self.home,
        )

    def example(self, given: RunInput) -> Drawn:
        regime = PAPER if given.case.radius_scale == 1 else SCALED
        return Drawn(CaseSource(regime, owner=self.id), given.case)

    def survey(self, options: Options) -> Plan[Found]:
        """Its tally on each ground of the sweep."""
        grounds = [ground for ground in family_grounds(options) if self.applies(ground)]
        grounds += [
            CaseSource(self.regime, source) for source in self.sources(options) if self.regime
        ]
        if not options.narrowed and not self.directed.is_empty:
            grounds.append(CaseSource(self.own.regime, None, self.id, self.own.counts))
        swept = yield from ask_all(sweep_task(options, ground) for ground in grounds)
        return {ground: each.claims[self.id] for ground, each in zip(grounds, swept, strict=True)}

    def investigate(self, options: Options, first: Search[Drawn] | None = None) -> Plan[Result]:
        searched = [Searched.by(first, options)] if first else []
        found = {} if first and first.smallest else (yield from self.survey(options))
        families = {ground: tally for ground, tally in found.items() if ground.source}
        for index in range(len(searched), self.searches(options)):
            if any(t.violations for t in families.values()) or any(s.smallest for s in searched):
                break
            tallies = [*families.values(), *(row.tally for s in searched for row in s.rows)]
            goes_on = self.persistent and options.profile.name == "deep"
            shown = not goes_on and any(tally.violations for tally in found.values())
            if shown or (self.finding and searched and Tally.total(tallies).closeness < FAR):
                break
            task = Task(_search, options, self.id, _promising(families, index), index, seconds=1)
            searched.append((yield from ask(task)))
        return (yield from self._result(options, found, searched))

    def _result(self, options: Options, found: Found, searched: list[Searched]) -> Plan[Result]:
        rows = [Row.of(ground, tally) for ground, tally in found.items()]
        result = summary(rows + [row for each in searched for row in each.rows], self.exercised_by)
        if any(tally.violations for tally in found.values()):
            given = yield from self.shrunk(options, found)
        elif searched and (smallest := searched[-1].smallest):
            given = yield from ask(Task(_pruned, options, self.id, smallest))
        else:
            return result
        violation = yield from ask(Task(_violation, options, self.id, given))
        return replace(result, counterexample=Counterexample(given, violation))

    def shrunk(self, options: Options, found: Found) -> Plan[RunInput]:
        """A small violating case: directed, or at the paper's constants unless that is huge."""
        first, *others = sorted(
            (ground for ground, tally in found.items() if tally.violations),
            key=lambda g: (g.regime.scales != PAPER.scales, g.source is not None, found[g].margin),
        )
        for ground in [first, *[each for each in others if each.regime == SCALED][:1]]:
            given = yield from ask(Task(_shrunk, options, self.id, ground, found[ground].at))
            if len(given.case.environment.table) <= SCALED.horizons.last:
                break
        return given

    def replay(self, given: RunInput, implementation: str | None = None) -> Inequality | None:
        return self.judge(given.case.play(implementation)).tightest


def pathwise(
    id: str,
    place: str,
    *,
    given: Sequence[Event] = (),
    exercised_by: Condition = an_elimination,
    directed: st.SearchStrategy[Case] | Directed | None = None,
    towards: Callable[[Run], float] | None = None,
    persistent: bool = False,
    **about: Unpack[About],
) -> Callable[[Callable[[Run], Checked]], Pathwise]:
    """Declare a claim about single runs. The function's docstring is the statement."""
    own = Directed.of(directed)
    return lambda check: Pathwise(
        id,
        place,
        statement_of(check),
        check,
        given,
        exercised_by,
        own,
        towards,
        persistent,
        **about,
    )


@dataclass(frozen=True)
class Swept:
    """What the cases of one ground showed."""

    claims: dict[str, Tally]
    reached: Reach


def sweep_task(options: Options, ground: CaseSource) -> Task[Swept]:
    """Play a ground's cases once, for all of the audit's claims."""
    seconds = (0.01 if ground.regime in _SEARCHED or ground.owner else 0.1) * ground.count(options)
    return Task(_sweep, options, ground, seconds=seconds)


def _sweep(options: Options, ground: CaseSource) -> Swept:
    known = chosen(options, Pathwise)
    claims = [known[ground.owner]] if ground.owner else known.values()
    tallies: dict[str, list[Tally]] = {
        claim.id: [] for claim in claims if ground.owner or claim.applies(ground)
    }
    reached = []
    steers = ground.regime in _SEARCHED
    own = known[ground.owner].directed if ground.owner else st.nothing()
    for case in ground.cases(options, own):
        run = case.play(ground.implementation(options))
        reached.append(Reach.of(run))
        with assuming():
            for id, judged in tallies.items():
                judged.append(known[id].steered(run) if steers else known[id].judge(run))
    return Swept({id: Tally.total(judged) for id, judged in tallies.items()}, Reach.total(reached))


def _drawn(ground: CaseSource, cases: st.SearchStrategy[Case]) -> st.SearchStrategy[Drawn]:
    return cases.map(lambda case: Drawn(ground, case))


def _promising(found: Found, index: int) -> list[CaseSource]:
    """Families that came close, and more for each later search. Long runs are a last resort."""
    cheap = [ground for ground in found if ground.regime in _SEARCHED]
    exercised = [ground for ground, tally in found.items() if tally.exercised]
    grounds = cheap if set(cheap) & set(exercised) or not exercised else exercised
    ranked = sorted(grounds, key=lambda g: (-found[g].closeness, -found[g].exercised))
    return ranked[: FAMILIES_A_SEARCH + index // 2]


def _search(options: Options, claim_id: str, grounds: list[CaseSource], index: int) -> Searched:
    search = chosen(options, Pathwise)[claim_id].search(options, grounds)
    search.run(options.seed, index)
    return Searched.by(search, options)


def _shrunk(options: Options, claim_id: str, ground: CaseSource, index: int) -> RunInput:
    claim = chosen(options, Pathwise)[claim_id]
    implementation = ground.implementation(options)

    def attempt(case: Case) -> Trial:
        return Trial(Tally(violations=int(claim.fails(case, implementation))), 0)

    search = Search(
        claim_id,
        ground.strategy(options, claim.directed),
        attempt,
        ground.count(options),
        options.profile.shrinks,
        key=lambda case: case.key,
        size=lambda case: case.cost / ground.regime.largest_cost,
    )
    small = search.shrunk(ground.cases(options, claim.directed)[index], ground.seed(options))
    return _pruned(options, claim_id, RunInput(small, implementation))


def _pruned(options: Options, claim_id: str, given: RunInput) -> RunInput:
    claim = chosen(options, Pathwise)[claim_id]
    small = pruned(
        given.case, lambda case: claim.fails(case, given.implementation), bool(given.implementation)
    )
    return replace(given, case=small)


def _violation(options: Options, claim_id: str, given: RunInput) -> Inequality:
    claim = chosen(options, Pathwise)[claim_id]
    return claim.reproduced(claim.replay(given, given.implementation))
