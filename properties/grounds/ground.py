"""Where the cases of a claim about runs come from: a family in a regime, or the claim itself."""

from collections.abc import Iterable
from contextlib import nullcontext
from dataclasses import replace
from itertools import zip_longest
from typing import NamedTuple

from hypothesis import strategies as st

from adversaries import Size
from adversaries.support.discovery import Source
from adversaries.support.family import Family
from adversaries.support.sampling import examples
from properties.measures.case import Case
from properties.options import Options
from properties.work.tasks import seed_for


class Regime(NamedTuple):
    """Sizes at which ArmSwitch really eliminates arms. Each list starts with its simplest."""

    name: str
    arms: tuple[int, ...]
    horizons: range
    scales: tuple[float, ...]

    @property
    def words(self) -> tuple[str, str]:
        """Its name in full and in short."""
        return self.name, {PAPER.name: "paper", SCALED.name: "scaled"}.get(self.name, "Python")

    @property
    def largest_cost(self) -> int:
        """`Case.cost` at its largest size."""
        return self.horizons[-1] * max(self.arms) ** 2


PAPER = Regime("paper constants", (2, 2, 3), range(10_000, 250_001, 10_000), (1.0,))
SCALED = Regime("scaled radius", (2, 2, 3, 4), range(600, 5001, 200), (1 / 8, 1 / 8, 1 / 6))
SCALED_PYTHON = Regime("scaled radius, in Python", (2, 2, 3), range(1000, 3001, 200), (1 / 8,))
# Radii too small for the good events, but with many eliminations and episodes in few steps.
BUSY = Regime(
    SCALED_PYTHON.name, (2, 3, 3, 4), range(500, 1501, 100), (1 / 16, 1 / 40, 1 / 100, 1 / 200)
)
# Long enough for a biased estimate to leave even the paper's radii. One family is played here.
LONG_PYTHON = SCALED_PYTHON._replace(arms=(2,), horizons=range(10_000, 12_001, 1000))


@st.composite
def cases_of(draw: st.DrawFn, family: Family, regime: Regime, horizon: int | None = None) -> Case:
    """A size, a member of the family at that size, and a seed."""
    arms = draw(st.sampled_from(regime.arms))
    scale = draw(st.sampled_from(regime.scales))
    if horizon is None:
        size = family.sizes(Size.checked(arms, draw(st.sampled_from(regime.horizons)), None, scale))
    else:
        size = Size.checked(arms, horizon, None, scale)
    return Case(draw(family(size)), scale, draw(st.integers(0, 255)))


class Ground(NamedTuple):
    """A family in a regime; or, with no source, the cases that one claim brings itself."""

    regime: Regime
    source: Source | None = None
    owner: str = ""  # that claim's id

    @property
    def name(self) -> str:
        """The adversary's name in reports."""
        return self.source.name if self.source else "directed"

    def implementation(self, options: Options) -> str | None:
        """What plays here. A Python class is too slow for the paper's constants."""
        return None if self.regime == PAPER else options.implementation

    def count(self, options: Options) -> int:
        """How many examples are drawn. The first, the simplest, only helps shrinking."""
        profile = options.profile
        if self.source is None:
            return 1 + profile.directed_cases
        if self.regime == PAPER:
            return 1 + profile.paper_cases
        return 1 + (profile.scaled_cases if self.regime == SCALED else profile.python_cases)

    def seed(self, options: Options) -> int:
        """The seed of Hypothesis, and the offset of the runs' seeds."""
        return seed_for(options.seed, repr(self.regime), self.name, self.owner) % 10**9

    def strategy(self, options: Options, own: st.SearchStrategy[Case]) -> st.SearchStrategy[Case]:
        """The cases here; `own` are the claim's."""
        if self.source is None:
            return own
        offset = self.seed(options)
        members = cases_of(self.source.load(), self.regime, options.horizon)
        return members.map(lambda case: replace(case, seed=case.seed + offset))

    def cases(self, options: Options, own: st.SearchStrategy[Case]) -> list[Case]:
        """The cases to play: fewer than `count` if they are larger than the regime's largest."""
        with self.source.load().blamed() if self.source else nullcontext():
            drawn = examples(self.strategy(options, own), self.count(options), self.seed(options))
        budget = self.count(options) * self.regime.largest_cost
        kept: list[Case] = []
        for case in drawn[1:] or drawn:
            budget -= case.cost
            if budget < 0 and kept and self.source:
                break
            kept.append(case)
        return kept


def family_grounds(options: Options) -> list[Ground]:
    """Every chosen family, in each regime that the subject of the audit can play."""
    regimes = [SCALED_PYTHON, BUSY] if options.implementation else [PAPER, SCALED]
    grounds = [Ground(regime, source) for regime in regimes for source in options.sources]
    if options.implementation:
        grounds += [Ground(LONG_PYTHON, s) for s in options.sources if s.name == "stationary"]
    return grounds


def interleaved_cases(options: Options, grounds: Iterable[Ground]) -> list[Case]:
    """Every ground's first case, then every ground's second, and so on."""
    lists = [ground.cases(options, st.nothing()) for ground in grounds]
    return [case for row in zip_longest(*lists) for case in row if case]
