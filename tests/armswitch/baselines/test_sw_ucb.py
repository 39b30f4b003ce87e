"""The window of sliding-window UCB."""

import pytest

from armswitch import Environment, InputError
from armswitch.baselines import sw_ucb
from armswitch.policies import run_policy


@pytest.mark.parametrize(
    ("arms", "horizon", "changes", "window"),
    [(3, 5000, 4, 207), (3, 5000, 0, 5000), (50, 5000, 4999, 50), (9, 4, 1, 4)],
)
def test_window_length(arms, horizon, changes, window):
    assert sw_ucb.window_length(arms, horizon, changes) == window


def test_a_window_that_cannot_fit_is_refused(monkeypatch):
    monkeypatch.setattr("armswitch.limits.memory_budget", lambda: 10**9)
    with pytest.raises(InputError, match=r"window of .* lower --horizon"):
        run_policy("sw-ucb", Environment.segments([[1, 0], [0, 1]], 10**15), seed=0)
