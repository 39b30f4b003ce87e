"""The reference against cases worked out from the paper."""

import doctest
import math

import pytest

from armswitch import ArmSwitch, InputError, ScriptedDraws, environment, radii, reference, tight


@pytest.mark.parametrize("module", [reference, tight, radii, environment])
def test_the_examples_in_docstrings(module):
    failed, tried = doctest.testmod(module)
    assert failed == 0
    assert tried > 0


def scripted(arms, plays, coins=(), horizon=64, threshold=2.5):
    """The reference with the short-interval threshold set to about `threshold`."""
    scale = threshold / (12 * radii.confidence(1, arms, horizon, 1 / horizon) ** 2)
    draws = ScriptedDraws(coins, [arm for arm, *_ in plays], [len(play) == 2 for play in plays])
    policy = ArmSwitch(arms, horizon, radius_scale=scale, draws=draws)
    states = []
    for _, reward, *_ in plays:
        policy.select()
        states.append((policy.episode, set(policy.good), set(policy.active)))
        policy.update(reward)
    return policy, states


WIN = (0, 1.0)
STAR = (0, 1.0, "Ã is *")


def test_an_arm_is_eliminated_as_soon_as_the_lead_passes_the_threshold():
    assert scripted(2, [WIN] * 2)[0].good == {0, 1}
    assert scripted(2, [WIN] * 3)[0].good == {0}


def test_at_the_papers_constants_a_steady_lead_takes_2253_steps():
    # K=2, N=10⁴, δ=10⁻⁴: L > 12·C·√(L/2) first holds at L = 2,253.
    policy = ArmSwitch(2, 10_000, draws=ScriptedDraws([], [0] * 3000, [True] * 3000))
    while len(policy.good) == 2:
        policy.update(float(policy.select() == 0))
    least = next(n for n in range(1, 3000) if n > 72 * math.log(4e12 * (math.log(n) + 2)))
    assert policy.step == least == 2253


def test_elim_tries_every_start():
    assert scripted(2, [(1, 1.0)] * 2 + [WIN] * 3)[0].good == {0}


def test_a_reward_with_a_star_counts_between_good_arms_only():
    arm_2_is_bad = [WIN, (1, 1.0), WIN, (1, 1.0), WIN]
    assert scripted(3, arm_2_is_bad)[0].good == {0, 1}
    policy, _ = scripted(3, [*arm_2_is_bad, STAR, STAR])
    assert policy.good == {0}
    policy, _ = scripted(3, [*arm_2_is_bad, STAR, STAR, STAR, STAR], coins=[(7, 2, 1)])
    assert policy.obligation[2] == 12 - 2


@pytest.mark.parametrize("arms", [2, 3, 7])
def test_an_obligation_lasts_k_over_epsilon_squared_steps(arms):
    _, states = scripted(arms, [WIN] * 3 + [(0, 0.0)] * 40, coins=[(5, 1, 1)])
    assert [n for n, (*_, active) in enumerate(states[3:], 3) if 1 in active] == [
        *range(5, 5 + 4 * arms)
    ]


def test_a_coin_takes_the_longer_obligation_and_resets_active_only_from_zero():
    quiet = [WIN] * 3 + [(0, 0.0)] * 12
    policy, _ = scripted(2, quiet, coins=[(3, 1, 2), (5, 1, 1)])
    assert policy.active_since[1] == 3
    assert policy.obligation[1] == 32 - 12
    policy, _ = scripted(2, quiet, coins=[(3, 1, 1), (11, 1, 1)])
    assert policy.active_since[1] == 11
    assert policy.obligation[1] == 8 - 4


def test_line_21_cancels_an_obligation():
    _, states = scripted(2, [WIN] * 7, coins=[(3, 1, 3)])
    assert [1 in active for *_, active in states] == [True] * 6 + [False]


def test_an_empty_good_set_restarts_except_after_the_last_step():
    plays = [WIN] * 3 + [(1, 1.0)] * 3
    policy, states = scripted(2, [*plays, WIN], coins=[(3, 1, 1)])
    assert states[-2:] == [(1, {0}, {0, 1}), (2, {0, 1}, {0, 1})]
    assert policy.active_since == [6, 6]
    assert policy.obligation == [0, 0]
    assert policy.coin_probability(0.25) == 0.25 * math.sqrt(2 / (2 * 64))
    assert scripted(2, plays, coins=[(3, 1, 1)], horizon=6)[0].episode == 1


def test_misuse_is_refused():
    policy = ArmSwitch(2, 2)
    with pytest.raises(InputError, match="before update"):
        policy.update(1)
    policy.select()
    with pytest.raises(InputError, match="between"):
        policy.select()
    with pytest.raises(InputError, match="reward"):
        policy.update(math.nan)
    policy.update(1)
    policy.select()
    policy.update(1)
    with pytest.raises(InputError, match="horizon"):
        policy.select()
    with pytest.raises(InputError, match="not one of"):
        scripted(2, [WIN] * 3 + [(1, 0.0)])


def test_importing_it_loads_neither_numba_nor_hypothesis(python):
    assert (
        python("import armswitch, sys; print({'numba', 'hypothesis'} & set(sys.modules))")
        == "set()\n"
    )
