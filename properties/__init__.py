"""The audit of the paper. These names are its public API, and `docs/api.md` describes them.

Each is imported on first use, so that `armswitch --help` and pytest's start stay quick.
"""

import importlib
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from properties.claim import Finding
    from properties.inequality import Inequality, at_most, below, chain, equal
    from properties.inputs.domains import lists, positive, whole
    from properties.measures.case import Case, Train
    from properties.measures.events import E1, E2, E2_REPAIRED, E3, E4, E4_REPAIRED, GOOD_EVENTS
    from properties.measures.milestones import a_restart, an_elimination, an_exploration
    from properties.measures.run import Run
    from properties.methods.for_all import for_all
    from properties.methods.frequency import frequency
    from properties.methods.pathwise import pathwise
    from properties.methods.solver import Goal, solved
    from properties.statistics import binomial_bounds, exponent_of, mean_of
    from properties.testing import assert_holds, cases

__all__ = [
    "E1", "E2", "E2_REPAIRED", "E3", "E4", "E4_REPAIRED", "GOOD_EVENTS",
    "Case", "Finding", "Goal", "Inequality", "Run", "Train",
    "a_restart", "an_elimination", "an_exploration", "assert_holds", "at_most", "below",
    "binomial_bounds", "cases", "chain", "equal", "exponent_of", "for_all", "frequency", "lists",
    "mean_of", "pathwise", "positive", "solved", "whole",
]  # fmt: skip

# Searched in this order, the lightest first. Between them they import every name above.
_HOMES = (
    "inequality", "statistics", "claim", "inputs.domains", "measures.case", "measures.events",
    "measures.milestones", "methods.for_all", "methods.pathwise", "methods.frequency",
    "methods.solver", "testing",
)  # fmt: skip

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        for home in _HOMES if name in __all__ else ():
            if hasattr(module := importlib.import_module(f"{__name__}.{home}"), name):
                return getattr(module, name)
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
