"""Statements of real arithmetic, decided by Z3 for all values at once."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple, Unpack

from armswitch import InputError
from properties.catalogue import chosen
from properties.claim import (
    PREMISE_FAILED,
    About,
    Claim,
    Counterexample,
    Label,
    Result,
    Tally,
    Verdict,
    statement_of,
)
from properties.inequality import Inequality, tightest
from properties.methods.goals import Comparison, Goal, Model, Problem, Term
from properties.methods.terms import maximum, minimum, sqrt
from properties.options import Options
from properties.work.tasks import Plan, Task, ask

__all__ = ["Goal", "Solved", "Term", "between", "maximum", "minimum", "solved", "sqrt"]

EFFORT = 2_000_000  # Z3's own count of work, a query: unlike a clock, the same on every machine
_NUMBER = re.compile(r"-?\d{1,4000}(\.\d{1,40}|/[1-9]\d{0,4000})?")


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
        answers = yield from ask(Task(_decide, options, self.id, seconds=0.1, compiled=False))
        return self.judge(answers)

    def decide(self) -> list[Answer]:
        """For each goal, whether its premises can be met and whether it can be broken."""
        problem = Problem(self.id, self.encode, self.effort)
        answers = []
        for query in problem.queries:
            undefined, where = "unsat", None
            if query.gaps:
                undefined, where = problem.solve(*query.admitted, problem.z3.Or(*query.gaps))
            if where is not None:
                raise InputError(
                    f"claim {self.id}: {query.what!r} divides by zero, or takes the root of a "
                    f"negative number, at {self.describe(problem.values(where)) or 'once'}: "
                    "add a premise that rules this out"
                )
            broken, model = problem.solve(*query.admitted, query.broken)
            met, _ = problem.solve(*query.admitted)
            found = None if model is None else problem.values(model)
            answers.append(Answer(met if undefined == "unsat" else "unknown", broken, found))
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
        return Result(verdict, tally, Label(self.method), Label(evidence, evidence), counterexample)

    def _tally(self, answer: Answer) -> Tally:
        if answer.broken == "unsat":
            proved = Tally(cases=1, exercised=int(answer.met == "sat"))
            return PREMISE_FAILED if answer.met == "unsat" else proved
        found = None if answer.model is None else self.replay(answer.model)
        return Tally.of(found, exercised=False)

    def replay(self, given: Model, implementation: str | None = None) -> Inequality | None:
        """In exact arithmetic, with no tolerance."""
        problem = Problem(self.id, self.encode, self.effort)
        texts = {name: str(given[name]) for name in problem.variables}
        if not all(map(_NUMBER.fullmatch, texts.values())):
            return None
        pinned = [each for name, text in texts.items() for each in problem.pin(name, text)]
        return tightest([problem.measure(query, pinned) for query in problem.queries])


def solved(
    id: str, place: str, *, bounds: str, **about: Unpack[About]
) -> Callable[[Callable[..., list[Goal]]], Solved]:
    """Declare a claim. Each argument is a real variable: `terms.Real` says what it takes."""
    return lambda encode: Solved(id, place, statement_of(encode), encode, bounds, **about)


def between(low: Term, value: Term, high: Term) -> list[Comparison]:
    """The premises low ≤ value ≤ high."""
    return [(low, "≤", value), (value, "≤", high)]


def _decide(options: Options, claim_id: str) -> list[Answer]:
    return chosen(options, Solved)[claim_id].decide()
