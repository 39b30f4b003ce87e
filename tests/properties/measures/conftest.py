import pytest

from armswitch import Environment
from properties.measures.case import Case


@pytest.fixture(scope="module")
def busy():
    """A run of 600 steps and 3 arms, with many eliminations, explorations and restarts."""
    means = [[0.9, 0.3, 0.5], [0.2, 0.2, 0.9], [0.1, 0.9, 0.9]]
    return Case(Environment.segments(means, 600, noise="uniform"), radius_scale=1 / 40).play()
