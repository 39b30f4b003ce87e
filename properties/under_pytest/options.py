"""The audit that pytest's command line asks for."""

import pytest

from armswitch import InputError
from properties.audit.selection import choose
from properties.options import Options
from pytest_armswitch import OPTIONS

_CHOSEN = pytest.StashKey[Options]()


def chosen_options(config: pytest.Config) -> Options:
    """Bad input is an error of collection, in one line."""
    if _CHOSEN not in config.stash:
        given = {
            n: config.getoption(f"armswitch_{n}", o.get("default")) for n, o in OPTIONS.items()
        }
        try:
            config.stash[_CHOSEN] = choose(
                given["profile"],
                given["seed"],
                claims=given["claim"] or (),
                adversaries=given["adversary"] or (),
                scenarios=given["scenario"] or (),
                implementation=given["implementation"],
                edition=given["edition"],
            )
        except InputError as error:
            raise pytest.Collector.CollectError(f"armswitch: {error}") from None
    return config.stash[_CHOSEN]
