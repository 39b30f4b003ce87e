"""The records of a claim about runs: what was played, and what it showed."""

from collections import defaultdict
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

from properties.claim import Label, Result, Tally, statement_of
from properties.inputs.source import CaseSource
from properties.measures.case import Case
from properties.measures.run import Run
from properties.methods.search import Search
from properties.options import Options


@dataclass(frozen=True)
class RunInput:
    """A witness's input: a case, and the user's class that played it, if any."""

    case: Case
    implementation: str | None = None

    def __str__(self) -> str:
        return str(self.case)


class Drawn(NamedTuple):
    """One of a search's examples."""

    ground: CaseSource
    case: Case

    def __repr__(self) -> str:
        return f"<{self.ground.name}: {self.case}>"


@dataclass(frozen=True)
class Row:
    """The tally of one adversary in one regime."""

    regime: Label
    adversary: str
    tally: Tally

    @staticmethod
    def of(ground: CaseSource, tally: Tally) -> "Row":
        """For the ground's adversary and regime."""
        return Row(Label(ground.regime.name, ground.regime.short_name), ground.name, tally)


@dataclass(frozen=True)
class Searched:
    """What a search showed."""

    rows: list[Row] = field(default_factory=list)
    smallest: RunInput | None = None

    @staticmethod
    def by(search: Search[Drawn], options: Options) -> "Searched":
        """Once it has ended."""
        rows = [Row.of(drawn.ground, tally) for drawn, tally in search.tried]
        if search.smallest is None:
            return Searched(rows)
        ground, case = search.smallest
        return Searched(rows, RunInput(case, ground.implementation(options)))


def summary(rows: Iterable[Row], exercised_by: Callable[[Run], bool]) -> Result:
    """The tallies in total, by regime and by adversary."""
    regimes = defaultdict(list)
    adversaries = defaultdict(list)
    for row in rows:
        regimes[row.regime].append(row.tally)
        adversaries[row.adversary].append(row.tally)
    by_regime = {words: Tally.total(tallies) for words, tallies in regimes.items()}
    total = Tally.total(by_regime.values())
    shown = [
        w for w, t in by_regime.items() if (t.violations if total.violations else t.exercised)
    ] or list(by_regime)
    return Result(
        total.verdict(),
        total,
        Label(", ".join(w.full for w in shown), "both" if shown[1:] else shown[0].short),
        by_regime={words.full: tally for words, tally in by_regime.items()},
        by_adversary={name: Tally.total(tallies) for name, tallies in adversaries.items()},
        why_vacuous=total.why_vacuous(statement_of(exercised_by)),
    )
