"""The constants of the explicit proof. Each is computed from those before it."""

import math
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

from armswitch import Edition
from armswitch.settings import Settings
from properties import Run

ALL_REALS = "for all reals"
LN_2 = Fraction("0.6931"), Fraction("0.6932")  # `link-logarithms` checks these
E = Fraction("2.718"), Fraction("2.719")


class Factor(NamedTuple):
    """The factor levels·L + plain + log_arms·ln K of C·W."""

    levels: int
    plain: int
    log_arms: int


@dataclass
class Constants:
    """The fields are chosen. A test changes one, to see the links that rest on it fail."""

    radii: int = 6  # within which an estimate lies
    spare: int = 1  # what the step at which an arm is eliminated can add
    last_but_one: Fraction = Fraction(3, 2)  # the weight of √x_{r−1} in a piece
    grid: int = 2  # between one ε and the next
    logs: int = 25  # Theorem 3.1's CONST
    journal_logs: int = 140  # Theorem 1's

    @property
    def test(self) -> int:
        """Algorithm 2's 12."""
        return 2 * self.radii

    @property
    def sure(self) -> int:
        """The 24 radii of a true lead that always eliminates."""
        return 2 * self.test

    @property
    def lead(self) -> int:
        """The 25 of links 3, 5, 6, 7 and 11."""
        return self.sure + self.spare

    @property
    def piece(self) -> Fraction:
        """The 4.25 of link 11."""
        return 2 + self.last_but_one**2

    def exploring(self, edition: Edition) -> int:
        """Link 6's factor of L·C·W. The journal's rates sum to twice as much."""
        return self.lead * (2 if edition.published else 1)

    def survivor(self, edition: Edition) -> Factor:
        """Link 13's factor of C·W."""
        rate = 2 * self.grid * (1 if edition.published else 2)
        least = 1 + float(LN_2[0])
        second_moment = math.hypot(least, 1) - least if edition.published else 0
        plain = math.sqrt(2 * self.piece) + rate * (1 + second_moment)
        return Factor(0, math.ceil(self.lead * plain), self.lead * rate)

    def total(self, edition: Edition) -> Factor:
        """Link 14's factor of C·W."""
        _, plain, log_arms = self.survivor(edition)
        return Factor(self.exploring(edition), self.lead + plain, log_arms)

    def bound(self, arms: int, horizon: int, switches: int, edition: Edition) -> float:
        """The bound on E[R_N]."""
        settings = Settings.checked(arms, horizon, edition=edition)
        levels, plain, log_arms = self.total(edition)
        factor = levels * settings.levels + plain + log_arms * math.log(arms)
        failure = 1 if edition.published else 2
        return factor * settings.c_n * math.sqrt(arms * (switches + 1) * horizon) + failure


PROOF = Constants()


def link(number: int) -> str:
    """The place of a claim of the explicit proof."""
    return f"Explicit proof, link {number}"


def lead_per_root(run: Run) -> float:
    """25C. It is infinite, and so no bound, at radii so small that one step's reward counts."""
    absorbs_one = run.scale * min(24, run.c_n**2) >= 1
    return PROOF.lead * run.scale * run.c_n if absorbs_one else math.inf
