"""Statements of real arithmetic, decided by Z3 for all values at once."""

import inspect
import operator
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, NamedTuple, TypeAlias, Unpack

from properties.catalogue import chosen
from properties.claim import (
    PREMISE_FAILED,
    About,
    Claim,
    Counterexample,
    Result,
    Tally,
    Verdict,
    Words,
    statement_of,
)
from properties.inequality import Inequality, at_most, below, equal, tightest
from properties.options import Options
from properties.work.tasks import Plan, Task, ask

Model: TypeAlias = dict[str, Any]  # each variable's value, as a fraction or a decimal in text
Term: TypeAlias = Any  # a Z3 expression while solving, and a Fraction in a replay
Comparison: TypeAlias = tuple[Term, str, Term]  # the middle is "≤", "<" or "="

EFFORT = 2_000_000  # Z3's own count of work, a query: unlike a clock, the same on every machine

_OPERATORS = {"≤": operator.le, "<": operator.lt, "=": operator.eq}
_MEASURES: dict[str, Callable[..., Inequality | None]] = {"≤": at_most, "<": below, "=": equal}
_NUMBER = re.compile(r"-?\d{1,40}(\.\d{1,40}|/\d{1,40})?")


class Goal(NamedTuple):
    """`conclusion` must follow from `premises`."""

    what: str
    premises: Sequence[Comparison]
    conclusion: Comparison


class Answer(NamedTuple):
    """Z3's "sat", "unsat" or "unknown" for the two questions about a goal."""

    met: str  # can its premises be?
    broken: str  # can it be?
    model: Model | None = None  # in which it is broken


@dataclass(frozen=True)
class Solved(Claim[Model]):
    """Every goal of `encode(**variables)` must hold for all real values of the variables."""

    encode: Callable[..., list[Goal]]
    bounds: str  # what a proof covers
    effort: int = EFFORT

    method = "Z3"
    best = Verdict.PROVED
    input_type = Model

    def investigate(self, options: Options) -> Plan[Result]:
        answers = yield from ask(Task(_decide, options, self.id, seconds=0.1))
        return self.judge(answers)

    def decide(self) -> list[Answer]:
        """For each goal, whether its premises can be met and whether it can be broken."""
        import z3

        context = z3.Context()
        names = inspect.signature(self.encode).parameters
        variables = {name: z3.Real(name, context) for name in names}

        def terms(*comparisons: Comparison) -> list[Term]:
            return [_OPERATORS[relation](left, right) for left, relation, right in comparisons]

        def text(value: Term) -> str:
            rational = z3.is_rational_value(value)
            return str(value.as_fraction()) if rational else value.as_decimal(20).rstrip("?")

        def query(*conditions: Term) -> tuple[str, Model | None]:
            solver = z3.Tactic("qfnra-nlsat", context).solver()
            solver.set("rlimit", self.effort)
            solver.add(*conditions)
            if (answer := str(solver.check())) != "sat":
                return answer, None
            model = solver.model()
            return answer, {name: text(model.eval(x, True)) for name, x in variables.items()}

        answers = []
        for goal in self.encode(**variables):
            premises = terms(*goal.premises)
            broken, model = query(*premises, z3.Not(*terms(goal.conclusion)))
            met, _ = query(*premises)
            answers.append(Answer(met, broken, model))
        return answers

    def judge(self, answers: list[Answer]) -> Result:
        """Only `unsat` under satisfiable premises proves, and only a model that replays refutes."""
        tallies = [self._tally(answer) for answer in answers]
        tally = Tally.total(tallies)
        counterexample = None
        if tally.violation is not None:
            counterexample = Counterexample(answers[tally.at].model, tally.violation)
            verdict, evidence = Verdict.REFUTED, "Z3 found a model"
        elif tally.exercised + tally.premise_failed < tally.cases:
            verdict, evidence = Verdict.INCONCLUSIVE, "Z3 left a goal undecided"
        elif tally.premise_failed or not answers:
            verdict, evidence = Verdict.VACUOUS, "a goal's premises cannot be met"
        else:
            verdict, evidence = Verdict.PROVED, self.bounds
        return Result(verdict, tally, Words(self.method), Words(evidence, evidence), counterexample)

    def _tally(self, answer: Answer) -> Tally:
        if answer.broken == "unsat":
            proved = Tally(cases=1, exercised=int(answer.met == "sat"))
            return PREMISE_FAILED if answer.met == "unsat" else proved
        found = None if answer.model is None else self.replay(answer.model)
        return Tally.of(found, exercised=False)

    def replay(self, given: Model, implementation: str | None = None) -> Inequality | None:
        def measure(comparison: Comparison, what: str = "") -> Inequality | None:
            left, relation, right = comparison
            return _MEASURES[relation](float(left), float(right), what)

        if not all(_NUMBER.fullmatch(str(value)) for value in given.values()):
            return None
        try:
            goals = self.encode(**{name: Fraction(str(value)) for name, value in given.items()})
        except ZeroDivisionError:
            return None
        return tightest(
            measure(goal.conclusion, goal.what)
            for goal in goals
            if all(met is not None and met.holds for met in map(measure, goal.premises))
        )


def solved(
    id: str, place: str, *, bounds: str, **about: Unpack[About]
) -> Callable[[Callable[..., list[Goal]]], Solved]:
    """Declare a claim. Each argument is a real variable, combined with +, −, × and ÷ only."""
    return lambda encode: Solved(id, place, statement_of(encode), encode, bounds, **about)


def between(low: Term, value: Term, high: Term) -> list[Comparison]:
    """The premises low ≤ value ≤ high."""
    return [(low, "≤", value), (value, "≤", high)]


def _decide(options: Options, claim_id: str) -> list[Answer]:
    return chosen(options, Solved)[claim_id].decide()
