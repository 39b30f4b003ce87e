"""Statements of real arithmetic, decided by Z3 for all values at once."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple, Unpack

from armswitch import InputError
from properties.claim import About, Claim, declaring, statement_of
from properties.inequality import Inequality, tightest
from properties.methods import rules
from properties.methods.checking import claim_task
from properties.methods.goals import Comparison, Goal, Model, Prover, Term
from properties.methods.rules import Decision
from properties.methods.terms import maximum, minimum, sqrt
from properties.options import Options
from properties.result import PREMISE_FAILED, Counterexample, Label, Result, Tally, Verdict
from properties.work.tasks import Plan, ask

__all__ = ["Goal", "Solved", "Term", "between", "maximum", "minimum", "solved", "sqrt"]

EFFORT = 2_000_000  # Z3's own count of work, a query: unlike a clock, the same on every machine
_NUMBER = re.compile(r"-?\d{1,4000}(\.\d{1,40}|/[1-9]\d{0,4000})?")
_EVIDENCE = {
    Verdict.REFUTED: "Z3 found a model",
    Verdict.INCONCLUSIVE: "Z3 left a goal undecided",
    Verdict.VACUOUS: "a goal's premises cannot be met",
}


class Answer(NamedTuple):
    """Z3's "sat", "unsat" or "unknown" for the two questions about a goal."""

    met: str  # whether its premises can be met
    broken: str  # whether its conclusion can then be false
    model: Model | None = None  # the values at which it is false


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
        answers = yield from ask(claim_task(options, self.decide, seconds=0.1, compiled=False))
        return self.judge(answers)

    def decide(self) -> list[Answer]:
        """For each goal, whether its premises can be met and whether it can be broken."""
        prover = Prover(self.id, self.encode, self.effort)
        answers = []
        for query in prover.queries:
            undefined = "unsat"
            where = None
            if query.gaps:
                undefined, where = prover.solve(*query.admitted, prover.z3.Or(*query.gaps))
            if where is not None:
                raise InputError(
                    f"claim {self.id}: {query.what!r} divides by zero, or takes the root of a "
                    f"negative number, at {self.describe(prover.values(where)) or 'once'}: "
                    "add a premise that rules this out"
                )
            broken, model = prover.solve(*query.admitted, query.broken)
            met, _ = prover.solve(*query.admitted)
            found = None if model is None else prover.values(model)
            answers.append(Answer(met if undefined == "unsat" else "unknown", broken, found))
        return answers

    def judge(self, answers: list[Answer]) -> Result:
        """Only `unsat` under satisfiable premises proves, and only a model that replays refutes."""
        decided = [self._decision(answer) for answer in answers]
        verdict = rules.decided([decision for decision, _ in decided])
        tally = Tally.total(tally for _, tally in decided)
        counterexample = None
        if tally.violation is not None:
            counterexample = Counterexample(answers[tally.tightest_at].model, tally.violation)
        evidence = _EVIDENCE.get(verdict, self.bounds)
        label = Label(evidence, evidence)
        if verdict == Verdict.PROVED:
            label = Label(f"{evidence}, as the premises of its goals express that", evidence)
        return Result(verdict, tally, Label(self.method), label, counterexample)

    def _decision(self, answer: Answer) -> tuple[Decision, Tally]:
        if answer.met == "unsat":
            return Decision.EMPTY, PREMISE_FAILED
        if answer.met == "sat" and answer.broken == "unsat":
            return Decision.PROVED, Tally(cases=1, exercised=1)
        found = None if answer.model is None else self.replay(answer.model)
        if found is not None and not found.holds:
            return Decision.BROKEN, Tally.of(found)
        return Decision.UNKNOWN, Tally(cases=1)

    def replay(self, given: Model, implementation: str | None = None) -> Inequality | None:
        """It is computed in exact arithmetic, with no tolerance."""
        prover = Prover(self.id, self.encode, self.effort)
        texts = {name: str(given[name]) for name in prover.variables}
        if not all(map(_NUMBER.fullmatch, texts.values())):
            return None
        pinned = [each for name, text in texts.items() for each in prover.pin(name, text)]
        return tightest([prover.measure(query, pinned) for query in prover.queries])


def solved(
    id: str, place: str, *, bounds: str, **about: Unpack[About]
) -> Callable[[Callable[..., list[Goal]]], Solved]:
    """Declare a claim. Each argument is a real variable: `terms.Real` says what it takes."""
    return declaring(
        id, lambda encode: Solved(id, place, statement_of(encode), encode, bounds, **about)
    )


def between(low: Term, value: Term, high: Term) -> list[Comparison]:
    """The premises low ≤ value ≤ high."""
    return [(low, "≤", value), (value, "≤", high)]
