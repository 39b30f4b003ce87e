"""The ranges of the paper's symbols, for the claims about numbers."""

from adversaries import reals
from armswitch.limits import MAX_ARMS, MAX_HORIZON
from properties import Domain, positive, whole

ARMS = whole(2, MAX_ARMS, most=MAX_ARMS)  # K
HORIZONS = whole(2, MAX_HORIZON, most=MAX_HORIZON)  # N
SWITCHES = whole(0, 1000)  # S
EPISODES = whole(1, 20)  # s
LENGTHS = whole(1, 1e6, most=1e12)  # of an interval
SPARE = whole(0, 1e9)  # the steps of the horizon that lie outside the given intervals
DELTAS = positive(0.99, 1e-12, most=1 - 1e-12)
UNIT = Domain(reals(1, 0), lambda x: type(x) in (int, float) and 0 <= x <= 1)
