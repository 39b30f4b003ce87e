"""The search finds narrow corners, and its witnesses hold nothing that they do not need."""

from dataclasses import replace
from pathlib import Path

import pytest
from hypothesis import strategies as st
from hypothesis.internal.conjecture import engine as conjecture

from adversaries.support.sampling import examples, explore
from armswitch import Environment
from properties.audit.selection import choose
from properties.catalogue import catalogue
from properties.inequality import at_most
from properties.inputs.pruning import pruned
from properties.measures.case import Case, Train
from properties.work.execute import carry_out

CORNERS = """
import math
from hypothesis import assume, strategies as st
from adversaries import adversary
from armswitch import Environment
from properties import at_most, for_all, frequency, pathwise

wide = st.floats(0, 100)

@for_all("peak", "mine", x=wide, y=wide)
def peak(x, y):
    return at_most(1.02 - math.hypot(x - 71, y - 23) ** 2 / 50, 1)

@for_all("against-zero", "mine", n=st.integers(0, 10**5))
def against_zero(n):
    return at_most(40 - abs(n - 77 * 701), 0)

@for_all("rim", "mine", x=wide, y=wide)
def rim(x, y):
    return at_most(1.004 - abs(math.hypot(x - 50, y - 50) - 23) / 100, 1)

@pathwise("late-swap", "mine")
def late_swap(run):
    return at_most(1.004 - abs(run.mean(1).mean() - 0.271), 1)

@pathwise("many-arms", "mine")
def many_arms(run):
    return at_most(run.arms, 7)

@pathwise("tiny-delta", "mine")
def tiny_delta(run):
    return at_most(-math.log(run.delta), 19)

@pathwise("dense-coins", "mine")
def dense_coins(run):
    return at_most(len(run.trace.prescriptions), run.horizon**0.5 * 6)

@pathwise("never-restarts", "mine")
def never_restarts(run):
    return at_most(run.episodes, 1)

@for_all("inverse", "mine", n=st.integers(0, 9))
def inverse(n):
    assume(n > 0)
    return at_most(1 / n, 1)

@pathwise("raises", "mine")
def raises(run):
    return at_most(0, run.episode_starts[99])

@pathwise("silent", "mine")
def silent(run):
    return None

@pathwise("assumes-too-much", "mine")
def assumes_too_much(run):
    assume(run.arms > 50)

likely = frequency("likely", "mine", "Likely.", lambda run: run.episodes == 1)
unlikely = frequency("unlikely", "mine", "Unlikely.", lambda run: run.trace.good.all())

@adversary()
def one_swap(draw, size):
    step = max(1, draw(st.integers(1, 999)) * size.horizon // 1000)
    rest = [0] * (size.arms - 2)
    return Environment.segments([[1, 0, *rest], [0, 1, *rest]], size.horizon, [0, step])
"""


@pytest.fixture
def corners(cli):
    Path("corners.py").write_text(CORNERS)
    return "corners.py"


def investigated(file, id, seed=0, profile="standard", adversaries=()):
    options = replace(choose(profile, seed, [file], adversaries), claims=(id,))
    return carry_out(catalogue(*options.claim_files)[id].investigate(options))


@pytest.mark.parametrize("id", ["peak", "against-zero", "rim", "late-swap"])
def test_a_narrow_corner_is_found_on_every_seed(corners, id):
    results = [investigated(corners, id, seed, adversaries=[corners]) for seed in range(3)]
    assert [result.verdict for result in results] == ["refuted"] * 3


@pytest.mark.parametrize("id", ["many-arms", "tiny-delta", "dense-coins"])
def test_arms_delta_and_coins_are_drawn_for_any_family(corners, id):
    assert investigated(corners, id, adversaries=[corners]).verdict == "refuted"


@pytest.mark.parametrize("id", ["step-active-on", "step-long-obligation"])
def test_the_families_alone_find_a_rare_fault(id):
    result = carry_out(catalogue()[id].investigate(replace(choose(claims=[id]), narrowed=True)))
    assert (result.verdict, "directed" in result.by_adversary) == ("refuted", False)


def test_a_shorter_search_for_a_known_claim_leaves_its_sweep_whole():
    options = choose("standard", claims=["lemma-4.8"])
    claim = catalogue()["lemma-4.8"]
    searched = claim.search(options).count
    assert searched < options.profile.examples
    assert (
        carry_out(claim.investigate(options)).tally.cases > options.profile.examples + searched / 2
    )


def test_the_slope_goes_on_where_a_side_is_zero_or_negative():
    lefts = [-50, -5, -1, -0.1, 0, 0.1, 0.9]
    for right in (0.0, 1.0):
        distances = [at_most(left, right).distance for left in lefts if left <= right]
        assert distances == sorted(set(distances), reverse=True)


def test_a_witness_has_one_switch_and_two_arms(corners):
    found = investigated(corners, "never-restarts", profile="quick", adversaries=["rotating"])
    case = found.counterexample.input.case
    assert (case.environment.changes, case.environment.arms, case.delta) == (1, 2, None)


def test_pruning_keeps_only_the_coin_that_matters():
    def explores_long(case):
        return (case.play().trace.prescriptions[:, 2] == 11).any()

    rows = [[1, 0, 0, 0], [0.9, 0.1, 0.1, 0.1], [1, 0.2, 0, 0]]
    coins = Train(1, 1, 500, 7, 60), Train(2, 11, 900, 100, 8), Train(3, 2, 700)
    small = pruned(Case(Environment.segments(rows, 3000), 1 / 8, coins=coins), explores_long)
    assert (small.environment.arms, small.environment.changes) == (2, 0)
    assert [(coin.level, coin.times) for coin in small.coins] == [(11, 1)]


def test_sampling_goes_on_with_a_warning_if_hypothesis_has_moved_its_names(monkeypatch):
    monkeypatch.delattr("hypothesis.internal.constants_ast.Constants")
    with pytest.warns(RuntimeWarning, match="not known to armswitch"):
        assert examples(st.just(1), 1, seed=0) == [1]


def test_shrinking_has_no_clock():
    limits = []
    explore(st.none(), lambda _: limits.append(conjecture.MAX_SHRINKING_SECONDS), 1, seed=0)
    assert limits == [float("inf")]


def test_assume_is_a_failed_premise(corners):
    tally = investigated(corners, "inverse", profile="quick").tally
    assert (tally.verdict(), tally.premise_failed > 0, tally.exercised > 0) == ("held", True, True)


@pytest.mark.parametrize(("id", "verdict"), [("likely", "held"), ("unlikely", "refuted")])
def test_a_frequency_takes_any_predicate(corners, id, verdict):
    assert investigated(corners, id, 0, "quick", ["stationary"]).verdict == verdict


def test_a_claim_that_raises_shows_the_case(corners):
    with pytest.raises(ValueError, match=r"IndexError at .*corners.py:\d+.* N=.*means .* seed \d+"):
        investigated(corners, "raises", profile="quick")


@pytest.mark.parametrize(
    ("id", "reason"),
    [("silent", "the check returned None"), ("assumes-too-much", "premise failed")],
)
def test_a_vacuous_claim_gives_its_true_reason(corners, id, reason):
    result = investigated(corners, id, 0, "quick", ["stationary"])
    assert (result.verdict, reason in result.why_vacuous) == ("vacuous", True)
    assert "eliminated" not in result.why_vacuous


def test_the_search_command_takes_a_users_file(corners, cli):
    assert cli("search", "--claim", corners).refused("add --claim ID", "peak")
    numbers = cli("search", "--claim", corners, "--claim", "against-zero", "--json").json
    assert abs(numbers["closest"]["n"] - 77 * 701) < 40
    sizes = (
        "--horizon=1000",
        "--radius-scale=0.125",
        "--budget=300",
        "--arms=2",
        "--segments=2",
        "--jobs=1",
    )
    runs = cli("search", "--claim", corners, "--claim", "late-swap", *sizes, "--json").json
    assert runs["optimiser"]["score"] > 0.995
