"""The sampling distribution of Section 3.1, for every number of arms."""

from properties.methods.solver import Goal, Term, solved


@solved(
    "step-sampler-proved",
    "Section 3.1",
    bounds="for all real K, |GOOD| ≥ 1 and m ≥ 0 with |GOOD| + m ≤ K",
)
def sampler(arms: Term, good: Term, explored: Term) -> list[Goal]:
    """P_n sums to 1 and gives a GOOD arm at least 1/K. The two-step sampler draws A_n from P_n,
    and Ã_n is each active arm with probability 1/K.
    """
    active = good + explored
    sizes = [(1, "≤", good), (0, "≤", explored), (active, "≤", arms)]
    share = (1 - explored / arms) / good  # P_n(a) of a GOOD arm
    first = active / arms / active
    second = (1 - active / arms) / good
    return [
        Goal("Σ_a P_n(a) = 1", sizes, (good * share + explored / arms, "=", 1)),
        Goal("1/K ≤ P_n(a) for a GOOD arm", sizes, (1 / arms, "≤", share)),
        Goal("the first step gives an active arm 1/K", sizes, (first, "=", 1 / arms)),
        Goal("both steps give a GOOD arm P_n(a)", sizes, (first + second, "=", share)),
    ]
