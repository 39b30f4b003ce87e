"""The klUCB family against its authors' published figures."""

import numpy as np
import pytest

from armswitch import Environment
from armswitch.policies import run_policy

# Besson, Kaufmann, Maillard and Seznec, JMLR 23 (2022), at N = 5,000.
PROBLEM_1 = [(0.9, 0.5, 0.3), (0.9, 0.2, 0.3), (0.1, 0.2, 0.3), (0.1, 0.7, 0.3), (0.1, 0.7, 0.5)]
PROBLEM_2 = [(0.9, 0.5, 0.4), (0.7, 0.4, 0.5), (0.5, 0.3, 0.6), (0.3, 0.2, 0.7), (0.1, 0.1, 0.8)]
PUBLISHED = {
    "klucb": (270, 162),
    "oracle-klucb": (59, 65),
    "glr-klucb": (199, 209),
    "glr-klucb-local": (200, 206),
}


@pytest.mark.parametrize("name", PUBLISHED)
def test_the_published_table_is_matched(name):
    """With 400 runs the 10% limit is over six standard errors."""
    for rows, published in zip((PROBLEM_1, PROBLEM_2), PUBLISHED[name], strict=True):
        environment = Environment.segments(rows, 5000)
        regrets = [run_policy(name, environment, seed=seed).regret for seed in range(400)]
        assert np.mean(regrets) == pytest.approx(published, rel=0.1)
