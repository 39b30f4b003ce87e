"""Where the cases of a claim about runs come from: a family in a regime, or the claim itself."""

from collections.abc import Iterable
from contextlib import nullcontext
from dataclasses import replace
from itertools import zip_longest
from typing import NamedTuple

from hypothesis import strategies as st

from adversaries.support.discovery import Source
from adversaries.support.sampling import examples
from armswitch.edition import Edition
from properties.inputs import regimes
from properties.inputs.regimes import Regime
from properties.inputs.strategies import Sizes, cases_of
from properties.measures.case import Case
from properties.options import Options
from properties.work.tasks import seed_for

LEAST_CASES = 6  # in a regime, over all the chosen families: one run may well exercise nothing


class Directed(NamedTuple):
    """A claim's own cases, where they are not a few at the paper's constants."""

    cases: st.SearchStrategy[Case]
    regime: Regime = regimes.PAPER
    counts: tuple[int, int, int] | None = None  # by depth

    @staticmethod
    def of(given: "st.SearchStrategy[Case] | Directed | None") -> "Directed":
        """From a claim's `directed=`."""
        if isinstance(given, Directed):
            return given
        return Directed(st.nothing() if given is None else given)


class CaseSource(NamedTuple):
    """A family in a regime; or, with no source, the cases that one claim brings itself."""

    regime: Regime
    source: Source | None = None
    owner: str = ""  # that claim's id
    counts: tuple[int, int, int] | None = None  # of its cases, by depth

    @property
    def name(self) -> str:
        """The adversary's name in reports."""
        return self.source.name if self.source else "directed"

    def implementation(self, options: Options) -> str | None:
        """The user's class, if it plays here."""
        return options.implementation if self.regime.in_python else None

    def count(self, options: Options) -> int:
        """How many examples the sweep draws. The first, the simplest, only helps shrinking."""
        profile = options.profile
        if self.source is None:
            return 1 + (self.counts[profile.depth] if self.counts else profile.directed_cases)
        if self.regime.in_python:
            return 1 + profile.python_cases
        if self.regime.variant:
            return 1 + profile.scaled_cases // 2
        if self.regime == regimes.SCALED:
            return 1 + profile.scaled_cases
        return 1 + max(profile.paper_cases, LEAST_CASES // len(options.sources))

    def seed(self, options: Options) -> int:
        """The seed of Hypothesis, and the first of the runs' seeds."""
        return seed_for(options.seed, self.regime, self.name, self.owner) % 10**9

    def strategy(self, options: Options, own: st.SearchStrategy[Case]) -> st.SearchStrategy[Case]:
        """The cases here; `own` are the claim's."""
        if self.source is None:
            return own.map(lambda case: _in_edition(case, options.edition))
        sizes = Sizes.of(self.regime, options.horizon, options.edition)
        return cases_of(self.source.load(), sizes, self.seed(options))

    def cases(self, options: Options, own: st.SearchStrategy[Case]) -> list[Case]:
        """The sweep's cases: fewer than `count` if they are larger than the regime's largest."""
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


def _in_edition(case: Case, edition: Edition) -> Case:
    """A directed case keeps the δ for which it was aimed."""
    if case.edition.published or not edition.published:
        return case
    return replace(case, edition=edition, delta=case.settings.delta)


def family_grounds(options: Options) -> list[CaseSource]:
    """Every chosen family, in each regime that the subject of the audit can play."""
    if not options.implementation:
        played = regimes.PAPER, regimes.PAPER_CHOSEN, regimes.SCALED
        return [CaseSource(regime, source) for regime in played for source in options.sources]
    return [
        *(
            CaseSource(r, source)
            for r in (regimes.PYTHON, regimes.BUSY)
            for source in options.sources
        ),
        *(CaseSource(regimes.LONG_PYTHON, s) for s in options.sources if s.name == "stationary"),
    ]


def interleaved_cases(options: Options, grounds: Iterable[CaseSource]) -> list[Case]:
    """Every ground's first case, then every ground's second, and so on."""
    lists = [ground.cases(options, st.nothing()) for ground in grounds]
    return [case for row in zip_longest(*lists) for case in row if case]
