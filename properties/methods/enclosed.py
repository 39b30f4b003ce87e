"""Statements about one real number in a finite range, settled by interval arithmetic."""

from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, TypeAlias, Unpack

from properties.claim import About, Claim, declaring, statement_of
from properties.inequality import Inequality, tightest
from properties.methods import rules
from properties.methods.checking import claim_task
from properties.methods.rules import Decision
from properties.options import Options
from properties.result import Counterexample, Label, Result, Tally, Verdict
from properties.work.tasks import Plan, ask

# From mpmath's interval context and an interval: for each comparison, its words and its two sides.
Sides: TypeAlias = Callable[[Any, Any], list[tuple[str, Any, Any]]]

MOST_PIECES = 20_000


@dataclass(frozen=True)
class Covering:
    """How far a range was covered by pieces on which every comparison is certain."""

    pieces: int
    complete: bool
    closest: float  # the point that came closest to failing, or that fails


@dataclass(frozen=True)
class Enclosed(Claim[dict[str, float]]):
    """Each left side is below its right side, for every x from `first` to `last`."""

    sides: Sides
    first: float
    last: float

    method = "interval arithmetic"
    best = Verdict.PROVED
    input_type = dict[str, float]

    def _on(self, first: float, last: float) -> list[tuple[str, Any, Any]]:
        from mpmath import iv

        sides = self.sides(iv, iv.mpf([first, last]))
        return [(what, iv.mpf(left), iv.mpf(right)) for what, left, right in sides]

    def cover(self) -> Covering:
        """Halve each piece until its enclosures part, or a point fails for certain."""
        waiting = [(self.first, self.last)]
        closest = (2.0, self.first)
        for count in range(1, MOST_PIECES + 1):
            first, last = waiting.pop()
            middle = (first + last) / 2
            if (found := self.replay({"x": middle})) is not None:
                closest = min(closest, (found.margin, middle))
                if not found.holds:
                    return Covering(count, False, middle)
            if not all(left.b < right.a for _, left, right in self._on(first, last)):
                waiting += [(first, middle), (middle, last)]
            if not waiting:
                return Covering(count, True, closest[1])
        return Covering(MOST_PIECES, False, closest[1])

    def investigate(self, options: Options) -> Plan[Result]:
        """Only a complete covering proves, and only a point that fails for certain refutes."""
        covering = yield from ask(claim_task(options, self.cover, compiled=False))
        point = {"x": covering.closest}
        found = self.replay(point)
        counterexample = None
        if found is not None and not found.holds:
            decision = Decision.BROKEN
            evidence = ""
            counterexample = Counterexample(point, found)
        elif covering.complete:
            decision = Decision.PROVED
            evidence = f"for every x from {self.first:g} to {self.last:g}, with outward rounding"
        else:
            decision = Decision.UNKNOWN
            evidence = "pieces are left"
        violations = int(counterexample is not None)
        tally = Tally(covering.pieces, covering.pieces, violations, tightest=found)
        verdict = rules.decided([decision])
        return Result(verdict, tally, Label(self.method), Label(evidence, evidence), counterexample)

    def replay(
        self, given: dict[str, float], implementation: str | None = None
    ) -> Inequality | None:
        """It takes the ends of the enclosures that favour the statement."""
        if not self.first <= (x := given["x"]) <= self.last:
            return None
        return tightest(
            Inequality(float(left.a), "<", float(right.b), what, {"x": x}, exact=True)
            for what, left, right in self._on(x, x)
        )


def enclosed(
    id: str, place: str, first: float, last: float, **about: Unpack[About]
) -> Callable[[Sides], Enclosed]:
    """Declare a claim. The function's docstring is the statement."""
    return declaring(
        id, lambda sides: Enclosed(id, place, statement_of(sides), sides, first, last, **about)
    )


def exactly(iv: Any, number: Fraction | int) -> Any:
    """An interval around a fraction."""
    return iv.mpf(number.numerator) / number.denominator
