"""Hypothesis's own options under pytest, and a user's ordinary tests."""

import re

import pytest
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.errors import InvalidArgument

import properties
from properties import assert_holds, cases

SPY = '''
from hypothesis import strategies as st
from properties import at_most, for_all

@for_all("spy", "mine", n=st.integers(0, 10**6))
def spy(n):
    """n is small."""
    with open("seen.txt", "a") as file:
        print(n, file=file)
    return at_most(n, LIMIT)
'''


@pytest.fixture
def spy(pytester, monkeypatch):
    monkeypatch.delenv("CI", raising=False)  # or else Hypothesis keeps no database

    def run(*words, limit=10**6):
        pytester.makepyfile(spy=SPY.replace("LIMIT", f"int('{limit}')"))
        (seen := pytester.path / "seen.txt").write_text("")
        chosen = "--pyargs", "properties", "--claim=spy.py", "-k", "test_claim and spy"
        return pytester.runpytest_subprocess(*chosen, *words), seen.read_text().split()

    return run


def test_a_run_repeats_unless_it_is_given_a_seed_or_a_profile(spy, pytester):
    pytester.makeconftest(
        "from hypothesis import settings; settings.register_profile('long', max_examples=700)"
    )
    (result, first), (_, second) = spy(), spy()
    result.assert_outcomes(passed=1)
    assert first == second
    assert spy("--hypothesis-seed=5")[1][:30] != first[:30]
    assert len(spy("--hypothesis-profile=long")[1]) > len(first) + 500


def test_the_database_replays_a_failure_first(spy):
    result, seen = spy(limit=765_432)
    result.assert_outcomes(failed=1)
    assert seen[0] == "0"
    assert spy(limit=765_432)[1][0] == "765433"


def test_statistics_show_what_the_runs_reached(pytester):
    words = "--claim=lemma-4.3", "-k", "test_claim and lemma", "--hypothesis-show-statistics"
    result = pytester.runpytest_subprocess("--pyargs", "properties", "--profile=standard", *words)
    result.assert_outcomes(passed=1)
    events = ["*%, an elimination", "*%, a restart", "*%, lemma-4.3: exercised"]
    result.stdout.fnmatch_lines_random([*events, "*Highest target score*"])


def test_a_users_tests_pass_at_default_settings_on_a_cold_cache(pytester, monkeypatch):
    monkeypatch.delenv("CI", raising=False)
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(pytester.path / "cold"))
    pytester.makepyfile(
        """
        from hypothesis import given
        from properties import assert_holds, cases

        @given(cases(arms=2, horizon=1500))
        def test_true(case):
            assert_holds("lemma-4.3", case.play())

        @given(cases(adversary="abrupt", arms=2, horizon=1500))
        def test_false(case):
            assert_holds("step-decomposition", case.play())
        """
    )
    result = pytester.runpytest_subprocess()
    result.assert_outcomes(passed=1, failed=1)
    result.stdout.fnmatch_lines(["*AssertionError: step-decomposition fails*left side*right side*"])


@given(cases(arms=st.integers(9, 10), horizon=777, radius_scale=0.5, adversary="stationary"))
def test_each_keyword_takes_a_value_or_a_strategy(case):
    environment = case.environment
    assert (environment.horizon, case.radius_scale, environment.changes) == (777, 0.5, 0)
    assert environment.arms in (9, 10)


@pytest.mark.parametrize("wrong", [{"arms": 1}, {"adversary": "nobody"}, {"edition": "third"}])
def test_an_impossible_keyword_is_refused_at_once(wrong):
    with pytest.raises(InvalidArgument, match=r"cases\(\): "):
        cases(**wrong)


def test_a_claim_that_no_single_run_decides_is_refused():
    with pytest.raises(InvalidArgument, match=r"no single case decides theorem-3\.1"):
        assert_holds("theorem-3.1", {})


def test_the_manual_describes_the_whole_api(pytestconfig):
    described = set(re.findall(r"\w+", (pytestconfig.rootpath / "docs/api.md").read_text()))
    members = [name for name in vars(properties.Run) if not name.startswith("_")]
    assert all(getattr(properties, name) is not None for name in properties.__all__)
    assert not {*properties.__all__, *members} - described
