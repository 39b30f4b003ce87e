"""The explicit proof's algebra, for all values. Many variables stand for square roots."""

from collections.abc import Callable
from fractions import Fraction
from typing import Any

from armswitch import Edition
from properties.claims._constants import LN_2, PROOF, E, link
from properties.claims._formulas import positive
from properties.methods.enclosed import enclosed, exactly
from properties.methods.solver import Goal, Solved, Term, between, maximum, solved, sqrt

FIRST_X, LAST_X = 19, 100  # of x = ln(KN): below, the bound exceeds N; above, the tail begins
LEAST_LOG = 17  # of ln N, where the journal's bound is below N


def _proved(id: str, number: int, *uses: str, **about: Any) -> Callable[[Any], Solved]:
    return solved(id, link(number), bounds="for all reals", in_paper=False, uses=uses, **about)


@enclosed("link-logarithms", link(14), 0, 0, in_paper=False)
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


@_proved("link-cauchy-schwarz", 5)
def cauchy_schwarz(total: Term, left: Term, right: Term, a: Term, b: Term) -> list[Goal]:
    """(Σ ab)² ≤ Σ a² · Σ b² passes from a sum to one with a further term."""
    known = [(0, "≤", left), (0, "≤", right), (total**2, "≤", left * right)]
    return [Goal("the step", known, ((total + a * b) ** 2, "≤", (left + a**2) * (right + b**2)))]


@_proved("link-2-variance", 2)
def variance(chance: Term, mean: Term, square: Term) -> list[Goal]:
    """1{A_t = a}r_t less its mean has variance at most P_t(a). The same holds for Ã_t, with 1/K."""
    law = [*between(0, chance, 1), *between(mean**2, square, mean)]
    return [Goal("variance ≤ weight", law, (chance * square - (chance * mean) ** 2, "≤", chance))]


@_proved("link-2-rate", 2)
def rate(c: Term, root: Term, eta: Term, e: Term, log_length: Term) -> list[Goal]:
    """A rate η within a factor e below C/(√w ∨ C) makes Freedman's bound at most 6 radii, and
    there are at most ln(length) + 2 rates to unite over."""
    wider = maximum(root, c)
    near = [*positive(c), (0, "≤", root), *between(E[0], e, E[1])]
    near += between(c / wider / e, eta, c / wider)
    return [
        Goal("η ≤ 1", near, (eta, "≤", 1)),
        Goal(
            "the bound", near, (eta * (e - 2) * root**2 + c**2 / eta, "≤", PROOF.radii * c * wider)
        ),
        Goal("the rates", [(0, "≤", log_length)], (2 + log_length / 2, "≤", log_length + 2)),
    ]


@_proved("link-3-tests", 3, "link-2-union")
def tests(lead: Term, own_error: Term, rival_error: Term, radius: Term) -> list[Goal]:
    """Under ℰ a test fires only on a positive true lead, and always on one above 24 radii."""
    most = PROOF.radii * radius
    near = [*between(-most, own_error, most), *between(-most, rival_error, most)]
    seen = lead + rival_error - own_error
    return [
        Goal("it is sound", [*near, (12 * radius, "<", seen)], (0, "<", lead)),
        Goal("it fires", [*near, (PROOF.sure * radius, "<", lead)], (12 * radius, "<", seen)),
    ]


@_proved("link-3-lead", 3)
def one_step_more(lead: Term, c: Term, root: Term) -> list[Goal]:
    """A lead that is at most w, and at most 24C(√w ∨ C) + 1, is at most 25C√w."""
    known = [(1, "≤", c), (0, "≤", root), (lead, "≤", root**2)]
    known += [(lead, "≤", PROOF.sure * c * maximum(root, c) + 1)]
    return [Goal("lead ≤ 25C√w", known, (lead, "≤", PROOF.lead * c * root))]


@_proved("link-6-sum", 6, "link-cauchy-schwarz")
def spells_in_all(root_k: Term, root_n: Term, root_s: Term, eps: Term, count: Term) -> list[Goal]:
    """A coin's probability times its spell's cost, over NKL coins, gives 25·L·C·W. With the
    journal's rate Σ_{n≤T} 1/√n ≤ 2√T gives twice that."""
    known = positive(root_k, root_n, root_s, eps)
    each = eps * root_s / (root_k * root_n) * PROOF.lead / eps
    w = root_k * root_s * root_n
    falling = root_k**2 * eps / root_k * PROOF.lead / eps * 2 * root_s * root_n
    return [
        Goal(
            "the preprint",
            known,
            (root_n**2 * root_k**2 * each, "≤", PROOF.exploring(Edition.PREPRINT) * w),
        ),
        Goal("the journal", known, (falling, "≤", PROOF.exploring(Edition.JOURNAL) * w)),
        Goal(
            "Σ 1/√n, the step",
            [(1, "≤", count)],
            (2 * sqrt(count - 1) + 1 / sqrt(count), "≤", 2 * sqrt(count)),
        ),
    ]


@_proved("link-10-grid", 10)
def grid(root_k: Term, root_y: Term, eps: Term) -> list[Goal]:
    """For y > K, the largest ε of the grid with K/ε² ≥ y exceeds ½√(K/y). For y ≤ N there is
    one."""
    known = [*positive(root_k, root_y, eps), (root_k, "<", root_y)]
    above = (root_k / root_y / PROOF.grid, "<", eps)
    return [
        Goal("if it is the first", [*known, (eps, "=", Fraction(1, 2))], above),
        Goal("if the one before is too short", [*known, (root_k / (2 * eps), "<", root_y)], above),
        Goal(
            "the last is long enough",
            [*known, (1, "≤", root_k), (eps * root_y**2, "≤", 1)],
            (root_y, "≤", root_k / eps),
        ),
    ]


@_proved("link-11-roots", 11, "link-cauchy-schwarz")
def roots_of_a_piece(this: Term, following: Term, last: Term) -> list[Goal]:
    """√x_k ≤ 2h_k + ½(√x_{k+1} − √x_k), and √x_1 + 1.5√x_{r−1} + √x_r ≤ √(4.25·l)."""
    h = this**2 / sqrt(this**2 + following**2)
    carried = PROOF.last_but_one - 1
    ends = this + PROOF.last_but_one * following + last
    return [
        Goal(
            "one interval",
            positive(this, following),
            (this, "≤", 2 * h + carried * (following - this)),
        ),
        Goal("the ends", [], (ends**2, "≤", PROOF.piece * (this**2 + following**2 + last**2))),
    ]


@_proved("link-13-sum", 13, "link-6-sum", "link-logarithms")
def survivor_in_all(log_arms: Term, episodes: Term) -> list[Goal]:
    """25(√4.25·√((2S+1)/(S+1)) + 8(1 + ln K)) ≤ 273 + 200 ln K. With the journal's rate, 4√E[Z²]
    stands for 8E[Z], and the sum is at most 201 + 100 ln K."""
    known = [(LN_2[0], "≤", log_arms), (1, "≤", episodes)]
    pieces = sqrt(PROOF.piece * (2 * episodes - 1) / episodes)
    waits = {
        Edition.PREPRINT: 2 * PROOF.grid * 2 * (1 + log_arms),
        Edition.JOURNAL: 2 * PROOF.grid * sqrt((1 + log_arms) ** 2 + 1),
    }
    return [
        Goal(f"the {edition}", known, (PROOF.lead * (pieces + wait), "≤", plain + slope * log_arms))
        for edition, wait in waits.items()
        for _, plain, slope in [PROOF.survivor(edition)]
    ]


@_proved("link-14-sum", 14)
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


@enclosed("link-14-small", link(14), 1, FIRST_X, in_paper=False, only=Edition.PREPRINT)
def small(iv: Any, x: Any) -> list[tuple[str, Any, Any]]:
    """25·W·x² is below N only if ln K < κ = ½(x − ln(625x⁴)), where x = ln(KN). Up to x = 19, κ is
    below ln 2."""
    return [("κ < ln 2", (x - iv.log(PROOF.logs**2 * x**4)) / 2, iv.log(2))]


@enclosed("link-14-range", link(14), FIRST_X, LAST_X, in_paper=False, only=Edition.PREPRINT)
def middle(iv: Any, x: Any) -> list[tuple[str, Any, Any]]:
    """For x from 19 to 100, with κ for ln K and 3x + ln(x + 2) for C², the bound over W is below
    25x²."""
    kappa = (x - iv.log(PROOF.logs**2 * x**4)) / 2
    bound = _factor(x, kappa, lambda q: exactly(iv, q)) * iv.sqrt(3 * x + iv.log(x + 2)) + 1
    return [("bound/(W·x²) < 25", bound / x**2, PROOF.logs)]


@_proved(
    "link-14-constant",
    14,
    *("link-14-small", "link-14-range", "link-logarithms", "link-calculus"),
    only=Edition.PREPRINT,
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


@_proved("link-14-constant", 14, "link-logarithms", "link-calculus", only=Edition.JOURNAL)
def constant_in_the_journal(n: Term, k: Term, log_n: Term) -> list[Goal]:
    """With n = ln N, k = ln K and y = n + k + ln n, the bound over W is at most 140·y^{1.5}. That
    is below N only if n > 17, and so ln n > 2.8."""
    levels, plain, slope = PROOF.total(Edition.JOURNAL)
    known = [(LEAST_LOG, "≤", n), (0, "≤", k), (2.8, "≤", log_n)]
    factor = levels * (n / LN_2[0] + 1) + plain + slope * k + 1  # the last for 1 ≤ C·W
    c_squared = 3.5 * n + 1.5 * k + log_n + 0.81
    most = PROOF.journal_logs**2 * (n + k + log_n) ** 3
    return [Goal("both sides, squared", known, (factor**2 * c_squared, "≤", most))]
