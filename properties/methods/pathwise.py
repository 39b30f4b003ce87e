"""Statements that must hold on every run whose premise holds, tried on every family."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Any, ClassVar, TypeAlias, Unpack

from hypothesis import strategies as st

from adversaries.support.sampling import smallest
from armswitch import InputError
from properties.catalogue import chosen
from properties.claim import (
    PREMISE_FAILED,
    About,
    Claim,
    Counterexample,
    Result,
    Tally,
    Words,
    statement_of,
)
from properties.grounds.ground import PAPER, SCALED, Ground, family_grounds
from properties.inequality import Checked, Inequality, tightest
from properties.measures.case import Case
from properties.measures.events import Event
from properties.measures.milestones import (
    Reach,
    a_restart,
    all_episodes,
    an_elimination,
    an_exploration,
)
from properties.measures.run import Run
from properties.methods.checking import comparisons, guarded
from properties.options import Options
from properties.work.tasks import Plan, Task, ask, ask_all

__all__ = ["Pathwise", "a_restart", "all_episodes", "an_elimination", "an_exploration", "pathwise"]

Condition: TypeAlias = Callable[[Run], bool]
Found: TypeAlias = dict[Ground, Tally]


@dataclass(frozen=True)
class Played:
    """A witness's input: a case, and the user's class that played it, if any."""

    case: Case
    implementation: str | None = None

    def __str__(self) -> str:
        return str(self.case)


@dataclass(frozen=True)
class Pathwise(Claim[Played]):
    """`check(run)` must hold whenever the events in `given` do."""

    check: Callable[[Run], Checked]
    given: Sequence[Event]
    exercised_by: Condition
    directed: st.SearchStrategy[Case]  # cases of its own, at the paper's constants

    method = "runs against every family"
    input_type: ClassVar[Any] = Played

    @property
    def needs(self) -> str:
        events = ", ".join(event.name for event in self.given)
        return statement_of(self.exercised_by) + (f", and {events} hold" if events else "")

    def applies(self, ground: Ground) -> bool:
        """Whether the statement is about runs of this regime."""
        return True

    def judge(self, run: Run) -> Tally:
        """The tally of one run."""

        def tally() -> Tally:
            if not all(event.holds(run) for event in self.given):
                return PREMISE_FAILED
            made = comparisons(self.id, self.check(run))
            return Tally.of(tightest(made), bool(self.exercised_by(run)))

        return guarded(self.id, tally)

    def fails(self, case: Case, implementation: str | None) -> bool:
        """What a counterexample must keep doing while it shrinks."""
        return self.judge(case.play(implementation)).violations > 0

    def survey(self, options: Options) -> Plan[Found]:
        """Its tally on each ground. The runs are shared with every other claim of the audit."""
        grounds = [ground for ground in family_grounds(options) if self.applies(ground)]
        if not options.narrowed and not self.directed.is_empty:
            grounds.append(Ground(PAPER, owner=self.id))
        swept = yield from ask_all(sweep_task(options, ground) for ground in grounds)
        return {ground: each.claims[self.id] for ground, each in zip(grounds, swept, strict=True)}

    def shrunk(self, options: Options, found: Found) -> Plan[Played]:
        """A small violating case: at the paper's constants, and directed, where there is one."""
        ground = min(
            (ground for ground, tally in found.items() if tally.violations),
            key=lambda g: (g.regime != PAPER, g.source is not None, found[g].margin),
        )
        case = yield from ask(Task(_shrink, options, self.id, ground, found[ground].at))
        return Played(case, ground.implementation(options))

    def investigate(self, options: Options) -> Plan[Result]:
        found = yield from self.survey(options)
        result = summarise(found)
        if not result.tally.violations:
            return result
        given = yield from self.shrunk(options, found)
        violation = yield from ask(Task(_violation, options, self.id, given))
        return replace(result, counterexample=Counterexample(given, violation))

    def replay(self, given: Played, implementation: str | None = None) -> Inequality | None:
        return self.judge(given.case.play(implementation)).tightest


def pathwise(
    id: str,
    place: str,
    *,
    given: Sequence[Event] = (),
    exercised_by: Condition = an_elimination,
    directed: st.SearchStrategy[Case] | None = None,
    **about: Unpack[About],
) -> Callable[[Callable[[Run], Checked]], Pathwise]:
    """Declare a claim about single runs. The function's docstring is the statement."""
    own = st.nothing() if directed is None else directed
    return lambda check: Pathwise(
        id, place, statement_of(check), check, given, exercised_by, own, **about
    )


def summarise(found: Found) -> Result:
    """The tallies in total, by regime and by adversary."""
    regimes = defaultdict(list)
    adversaries = defaultdict(list)
    for ground, tally in found.items():
        regimes[ground.regime.words].append(tally)
        adversaries[ground.name].append(tally)
    by_regime = {words: Tally.total(tallies) for words, tallies in regimes.items()}
    total = Tally.total(found.values())
    telling = [
        w for w, t in by_regime.items() if (t.violations if total.violations else t.exercised)
    ]
    shown = [Words(*words) for words in telling or by_regime]
    return Result(
        total.verdict(),
        total,
        Words(", ".join(words.full for words in shown), "both" if shown[1:] else shown[0].short),
        by_regime={name: tally for (name, _), tally in by_regime.items()},
        by_adversary={name: Tally.total(tallies) for name, tallies in adversaries.items()},
    )


@dataclass(frozen=True)
class Swept:
    """What the cases of one ground showed."""

    claims: dict[str, Tally]
    reached: Reach


def sweep_task(options: Options, ground: Ground) -> Task[Swept]:
    """Play a ground's cases once, for all of the audit's claims."""
    seconds = (0.04 if ground.regime == SCALED or ground.owner else 0.2) * ground.count(options)
    return Task(_sweep, options, ground, seconds=seconds)


def _sweep(options: Options, ground: Ground) -> Swept:
    known = chosen(options, Pathwise)
    claims = [known[ground.owner]] if ground.owner else known.values()
    tallies: dict[str, list[Tally]] = {claim.id: [] for claim in claims if claim.applies(ground)}
    reached = []
    own = known[ground.owner].directed if ground.owner else st.nothing()
    for case in ground.cases(options, own):
        run = case.play(ground.implementation(options))
        reached.append(Reach.of(run))
        for id, judged in tallies.items():
            judged.append(known[id].judge(run))
    return Swept({id: Tally.total(judged) for id, judged in tallies.items()}, Reach.total(reached))


def _shrink(options: Options, claim_id: str, ground: Ground, index: int) -> Case:
    claim = chosen(options, Pathwise)[claim_id]
    start = ground.cases(options, claim.directed)[index]

    def key(case: Case) -> str:
        return str(case.to_json())

    def fails(case: Case) -> bool:
        return key(case) == key(start) or claim.fails(case, ground.implementation(options))

    # A case far larger than its regime's, from --horizon or a scenario, is kept as it is.
    affordable = start.environment.horizon <= 10 * PAPER.horizons[-1]
    small = smallest(
        ground.strategy(options, claim.directed),
        fails,
        ground.count(options),
        ground.seed(options),
        shrinks=options.profile.shrinks if affordable else 0,
        key=key,
        start=key(start),
    )
    return small or start


def _violation(options: Options, claim_id: str, given: Played) -> Inequality:
    found = chosen(options, Pathwise)[claim_id].replay(given, given.implementation)
    if found is None or found.holds:
        raise InputError(
            f"{claim_id} failed once and not again: runs must depend on the seed alone"
        )
    return found
