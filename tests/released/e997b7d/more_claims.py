"""The rarer kinds of claim and their keywords, as a user of this release wrote them."""

from fractions import Fraction

from armswitch import Edition
from properties import E1, Finding, at_most, frequency, pathwise
from properties.measures.growth import Curve
from properties.measures.rotation import Rotation
from properties.methods.exhaustive import Exhaustive, unbiased
from properties.methods.expectation import Expectation
from properties.methods.scaling import Point, Scaling
from properties.methods.solver import Goal, maximum, solved, sqrt

SIZES = [Point(Rotation(2, horizon, 1), 3) for horizon in (1000, 100_000)]
UNIFORM = Curve("uniform", SIZES)

linear = Scaling("root", "mine", "Uniform play has √N.", "N", 0.5, lambda options: UNIFORM, UNIFORM)

DESIGNS = [[(Rotation(2, 2000, 0), 20)]] * 3
tiny = Expectation("tiny", "mine", "E[R_N] ≤ 10.", None, DESIGNS, lambda k, n, s, edition: 10)
papers = Expectation("papers", "mine", "Lemma 4.4, at a short horizon.", 0, DESIGNS)


@pathwise(
    "no-regret",
    "mine",
    given=[E1],
    persistent=True,
    numbered=True,
    only=Edition.PREPRINT,
    finding=Finding("It explores.", "Allow regret.", "theorem-3.1", "", "slip", "mine", "gone"),
)
def no_regret(run):
    """There is no regret."""
    return at_most(run.regret, 0)


everywhere = Exhaustive("no-regret-exhaustive", "mine", "No path has regret.", [no_regret])


@unbiased("plays", "mine", conditional=True)
def plays(run):
    """A_n = 0 has probability P_n(0)."""
    yield "plays of arm 0", 0, run.played(0), run.probability(0)


@solved("root-below", "mine", bounds="for all x ≥ 0")
def root_below(x):
    """√x ≤ x ∨ 1/4."""
    return [Goal("the root", [(0, "≤", x)], (sqrt(x), "≤", maximum(x, Fraction(1, 4))))]


never = frequency("never", "mine", "No arm is eliminated.", lambda run: run.trace.good.all())
