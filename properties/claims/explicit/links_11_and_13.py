"""Links 11 and 13: the cost of one piece, and the cost R₃ of the last GOOD arm in all."""

import math
from typing import Any

from armswitch import Edition
from properties import (
    E1,
    E2_REPAIRED,
    Argued,
    ByProfile,
    Checks,
    Goal,
    Run,
    at_most,
    equal,
    pathwise,
    solved,
)
from properties.claims.directed import late_hits
from properties.claims.explicit.constants import ALL_REALS, LN_2, PROOF, lead_per_root, link
from properties.claims.formulas import all_positive
from properties.measures.splits import Split, splits
from properties.methods.solver import Term, sqrt


@solved("link-11-roots", link(11), bounds=ALL_REALS, uses=["link-cauchy-schwarz"])
def roots_of_a_piece(this: Term, following: Term, last: Term) -> list[Goal]:
    """√x_k ≤ 2h_k + ½(√x_{k+1} − √x_k), and √x_1 + 1.5√x_{r−1} + √x_r ≤ √(4.25·l)."""
    h = this**2 / sqrt(this**2 + following**2)
    carried = PROOF.last_but_one - 1
    ends = this + PROOF.last_but_one * following + last
    return [
        Goal(
            "one interval",
            all_positive(this, following),
            (this, "≤", 2 * h + carried * (following - this)),
        ),
        Goal("the ends", [], (ends**2, "≤", PROOF.piece * (this**2 + following**2 + last**2))),
    ]


def _counted(split: Split) -> range:
    return range(2, len(split.prefixes()) - 1)


@pathwise("link-11-pieces", link(11), uses=["link-7-prefixes", "link-11-roots"])
def pieces(run: Run) -> Checks:
    """A piece of length l that meets J_1 … J_r costs at most 25C√K(√(4.25·l) + 2 Σ_{2≤k≤r−2}
    h_k)."""
    for split in splits(run):
        first = split.cuts[0]
        length = split.end - first
        roots = math.sqrt(PROOF.piece * length) + 2 * sum(map(split.h, _counted(split)))
        where: dict[str, Any] = {"arm": split.costs.arm, "interval": (first, split.end - 1)}
        each = sum(math.sqrt(end - start) for start, end in split.prefixes())
        yield at_most(each, roots, "Σ √x_k ≤ √(4.25·l) + 2Σ h_k", **where)
        most = lead_per_root(run) * math.sqrt(run.arms) * roots
        yield at_most(
            split.costs.regret(first, split.end), most, "its cost", trivial=length, **where
        )


@pathwise(
    "link-13-unhit",
    link(13),
    given=[E1, E2_REPAIRED],
    directed=late_hits(ByProfile(quick=40, standard=80, deep=2000)),
    uses=["link-9-kill", "link-11-pieces"],
)
def counted_intervals_are_unhit(run: Run) -> Checks:
    """No interval of z_s that link 11 counts is hit."""
    for split in splits(run):
        if split.costs.arm == run.survivor[split.cuts[0]]:
            for k in _counted(split):
                interval = split.cuts[k - 1], split.cuts[k] - 1
                yield equal(len(split.hits(run, k)), 0, "hits = 0", interval=interval)


@solved("link-13-sum", link(13), bounds=ALL_REALS, uses=["link-6-sum", "link-logarithms"])
def survivor_in_all(log_arms: Term, episodes: Term) -> list[Goal]:
    """25(√4.25·√((2S+1)/(S+1)) + 8(1 + ln K)) ≤ 273 + 200 ln K. With the journal's rate, 4√E[Z²]
    stands for 8E[Z], and the sum is at most 201 + 100 ln K."""
    known = [(LN_2[0], "≤", log_arms), (1, "≤", episodes)]
    pieces = sqrt(PROOF.piece * (2 * episodes - 1) / episodes)
    waits = {
        Edition.PREPRINT: 2 * PROOF.grid * 2 * (1 + log_arms),
        Edition.JOURNAL: 2 * PROOF.grid * sqrt((1 + log_arms) ** 2 + 1),
    }
    goals = []
    for edition, wait in waits.items():
        stated = PROOF.survivor(edition)
        most = stated.plain + stated.log_arms * log_arms
        goals.append(Goal(f"the {edition}", known, (PROOF.lead * (pieces + wait), "≤", most)))
    return goals


Argued(
    "link-13-expectation",
    link(13),
    "E[𝕀{ℰ}R₃] ≤ (273 + 200 ln K)·C·W, or (201 + 100 ln K)·C·W with the journal's line 6.",
    why="On ℰ the intervals that link 11 counts are unhit, so their λ_k sum to at most Z. The "
    "episodes up to S + 1 are summed, and only then is the expectation taken.",
    uses=["link-13-unhit", "link-13-sum", "link-12-union", "link-4-any-arms"],
)
