"""The confidence radii, against values worked out from the paper."""

import math

import numpy as np
import pytest

from armswitch import ArmSwitch, radii
from armswitch.settings import Settings


def test_radii_have_their_literal_values():
    # K=2, N=100, δ=0.01: C² = log(4·10⁶ (log L + 2)).
    assert radii.confidence(1, 2, 100, 0.01) ** 2 == pytest.approx(15.894952)
    assert radii.confidence(100, 2, 100, 0.01) ** 2 == pytest.approx(17.089657)
    assert radii.confidence(1, 4, 100, 0.01) ** 2 == pytest.approx(16.588099)  # C'
    assert Settings.checked(2, 100).c_n == pytest.approx(math.sqrt(17.089657))
    policy = ArmSwitch(2, 100)
    assert policy.threshold(np.array([1, 100])) == pytest.approx([190.739425, 350.778450])
    assert policy.threshold(np.array([100]), np.array([81.0])) == pytest.approx([446.467], 1e-5)
