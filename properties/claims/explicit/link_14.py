"""Link 14: the three parts add up, and the sum is at most the closed form."""

from collections.abc import Callable
from fractions import Fraction
from typing import Any

from armswitch import Edition
from properties import Argued, Goal, solved
from properties.claims.explicit.constants import ALL_REALS, LN_2, PROOF, E, link
from properties.methods.enclosed import enclosed, exactly
from properties.methods.solver import Term, between

FIRST_X = 19  # of x = ln(KN). Below it the bound exceeds N
LAST_X = 100  # above it the tail begins
LEAST_LOG = 17  # of ln N, where the journal's bound is below N

Argued(
    "link-calculus",
    link(14),
    "1 − p ≤ e^{−p}; ln increases, is concave, and turns products into sums; "
    "E[Z^r] = ∫ r·u^{r−1} P(Z > u) du; and E[√Y] ≤ √E[Y].",
    why="Textbook facts. Sums of any length follow from Z3's steps by induction.",
    standing="cited",
)


@enclosed("link-logarithms", link(14), 0, 0)
def logarithms(iv: Any, _: Any) -> list[tuple[str, Any, Any]]:
    """The values of e and of logarithms that Z3 is given as premises."""
    least = 2 * PROOF.journal_logs**2  # N exceeds this, and then that times y³
    y = iv.log(2 * least * iv.log(least))
    return [
        ("a bound below ln 2", exactly(iv, LN_2[0]), iv.log(2)),
        ("a bound above ln 2", iv.log(2), exactly(iv, LN_2[1])),
        ("a bound below e", exactly(iv, E[0]), iv.e),
        ("a bound above e", iv.e, exactly(iv, E[1])),
        ("ln 102 < 5, so that ln(x + 2) ≤ x/20 in the tail", iv.log(LAST_X + 2), LAST_X / 20),
        ("1 < ln(KN ln N) at K = N = 2", 1, iv.log(4 * iv.log(2))),
        ("17 < ln N where the journal's bound is below N", LEAST_LOG, iv.log(least * y**3)),
        ("2.8 < ln 17", iv.mpf("2.8"), iv.log(LEAST_LOG)),
        ("ln(2(n + 2)/n) < 0.81 from n = 17", iv.log(2 + iv.mpf(4) / LEAST_LOG), iv.mpf("0.81")),
    ]


@solved("link-14-sum", link(14), bounds=ALL_REALS)
def all_three(levels: Term, log_arms: Term, root: Term) -> list[Goal]:
    """Links 5, 6 and 13 add up to 25L + 298 + 200 ln K, and 2δN = 2. In the journal they add up to
    50L + 226 + 100 ln K, and 2δN = 2/√(KN) ≤ 1."""
    stated = {Edition.PREPRINT: (25, 298, 200), Edition.JOURNAL: (50, 226, 100)}
    goals = [Goal("the journal's 2δN", [(2, "≤", root)], (2 / root, "≤", 1))]
    for edition, (a, b, c) in stated.items():
        total = PROOF.total(edition)
        added = total.levels * levels + total.plain + total.log_arms * log_arms
        goals.append(Goal(f"the {edition}", [], (added, "=", a * levels + b + c * log_arms)))
    return goals


def _factor(x: Any, log_arms: Any, exact: Callable[[Fraction], Any] = Fraction) -> Any:
    """Above 25L + 298 + 200 ln K, where L ≤ (x − ln K)/ln 2 + 1."""
    levels, plain, slope = PROOF.total(Edition.PREPRINT)
    per_log = levels / LN_2[0]
    return exact(per_log) * x + exact(slope - per_log) * log_arms + levels + plain


@enclosed("link-14-small", link(14), 1, FIRST_X, only=Edition.PREPRINT)
def small(iv: Any, x: Any) -> list[tuple[str, Any, Any]]:
    """25·W·x² is below N only if ln K < κ = ½(x − ln(625x⁴)), where x = ln(KN). Up to x = 19, κ is
    below ln 2."""
    return [("κ < ln 2", (x - iv.log(PROOF.logs**2 * x**4)) / 2, iv.log(2))]


@enclosed("link-14-range", link(14), FIRST_X, LAST_X, only=Edition.PREPRINT)
def middle(iv: Any, x: Any) -> list[tuple[str, Any, Any]]:
    """For x from 19 to 100, with κ for ln K and 3x + ln(x + 2) for C², the bound over W is below
    25x²."""
    kappa = (x - iv.log(PROOF.logs**2 * x**4)) / 2
    bound = _factor(x, kappa, lambda q: exactly(iv, q)) * iv.sqrt(3 * x + iv.log(x + 2)) + 1
    return [("bound/(W·x²) < 25", bound / x**2, PROOF.logs)]


@solved(
    "link-14-constant",
    link(14),
    bounds=ALL_REALS,
    only=Edition.PREPRINT,
    uses=["link-14-small", "link-14-range", "link-logarithms", "link-calculus"],
)
def constant(x: Term, log_arms: Term, ln2: Term, levels: Term, c: Term, kappa: Term) -> list[Goal]:
    """The bound over W is at most the function of x = ln(KN) that link-14-range bounds, and from
    x = 100 on it is below 25x² too."""
    known = [*between(LN_2[0], ln2, LN_2[1]), (ln2, "≤", log_arms), (log_arms, "≤", kappa)]
    known += [(2 * kappa, "≤", x), (levels, "≤", (x - log_arms) / ln2 + 1)]
    total = PROOF.total(Edition.PREPRINT)
    factor = total.levels * levels + total.plain + total.log_arms * log_arms
    tail = [(LAST_X, "≤", x), (c**2, "≤", 3 * x + x / 20), (0, "≤", c)]
    return [
        Goal("the factor", known, (factor, "≤", _factor(x, kappa))),
        Goal("ln(2KN³) ≤ 3x", known, (ln2 + log_arms + 3 * (x - log_arms), "≤", 3 * x)),
        Goal("the tail", tail, (_factor(x, x / 2) * c + 1, "≤", PROOF.logs * x**2)),
    ]


@solved(
    "link-14-constant",
    link(14),
    bounds=ALL_REALS,
    only=Edition.JOURNAL,
    uses=["link-logarithms", "link-calculus"],
)
def constant_in_the_journal(n: Term, k: Term, log_n: Term) -> list[Goal]:
    """With n = ln N, k = ln K and y = n + k + ln n, the bound over W is at most 140·y^{1.5}. That
    is below N only if n > 17, and so ln n > 2.8."""
    levels, plain, slope = PROOF.total(Edition.JOURNAL)
    known = [(LEAST_LOG, "≤", n), (0, "≤", k), (2.8, "≤", log_n)]
    factor = levels * (n / LN_2[0] + 1) + plain + slope * k + 1  # the last for 1 ≤ C·W
    c_squared = 3.5 * n + 1.5 * k + log_n + 0.81
    most = PROOF.journal_logs**2 * (n + k + log_n) ** 3
    return [Goal("both sides, squared", known, (factor**2 * c_squared, "≤", most))]
