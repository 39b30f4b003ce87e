"""The constants of the explicit proof."""

import math

from armswitch import Edition
from armswitch.settings import Settings
from properties import Run

# On runs the good events have the paper's 6 radii. A survivor then trails by at most 24C√w, and by
# this many in the step that eliminates it.
OVERSHOOT = 25


def bound(arms: int, horizon: int, switches: int, edition: Edition) -> float:
    """The long form of the bound on E[R_N]."""
    settings = Settings.checked(arms, horizon, edition=edition)
    c_times_w = settings.c_n * math.sqrt(arms * (switches + 1) * horizon)
    if edition.published:
        return (50 * settings.levels + 226 + 100 * math.log(arms)) * c_times_w + 1
    return (25 * settings.levels + 298 + 200 * math.log(arms)) * c_times_w + 2


def link(number: int) -> str:
    """The place of a claim of the explicit proof."""
    return f"Explicit proof, link {number}"


def lead_per_root(run: Run) -> float:
    """25C. It is infinite, and so no bound, at radii so small that one step's reward counts."""
    absorbs_one = run.scale * min(24, run.c_n**2) >= 1
    return OVERSHOOT * run.scale * run.c_n if absorbs_one else math.inf
