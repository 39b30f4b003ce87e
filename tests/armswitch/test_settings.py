"""The grid of line 5, and the settings that are refused."""

import math

import pytest

from armswitch import ArmSwitch, InputError
from armswitch.settings import Settings


@pytest.mark.parametrize(("horizon", "levels"), [(2, 1), (3, 2), (4, 2), (1024, 10), (1025, 11)])
def test_the_grid_ends_at_the_ceiling_of_log2_n(horizon, levels):
    assert Settings.checked(2, horizon).levels == levels


@pytest.mark.parametrize(
    "wrong",
    [{"arms": 1}, {"arms": 2.5}, {"horizon": 1}, {"horizon": math.nan}, {"horizon": 10**14}]
    + [{"delta": delta} for delta in (0, 1, math.nan, "x")]
    + [{"radius_scale": scale} for scale in (0, -1, math.inf)],
)
def test_impossible_settings_are_refused(wrong):
    with pytest.raises(InputError):
        ArmSwitch(**{"arms": 2, "horizon": 10, **wrong})
