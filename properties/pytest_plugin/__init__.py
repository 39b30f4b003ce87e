"""The pytest plug-in: the audit's options, a test for each claim, and a closing summary.

pytest loads this in every project where armswitch is installed, so it imports nothing heavy.
"""

import sys
from collections.abc import Callable, Generator
from typing import Any, TypeVar

import pytest

from properties.pytest_plugin.options import add_options
from properties.pytest_plugin.summary import print_summary

F = TypeVar("F", bound=Callable[..., None])

_PLACEHOLDERS: list[object] = []


def one_test_a_claim(function: F) -> F:
    """Wherever pytest collects `function`, it gets the claims' tests instead."""
    _PLACEHOLDERS.append(function)
    return function


@pytest.hookimpl(wrapper=True)
def pytest_load_initial_conftests(parser: pytest.Parser) -> Generator[None, None, None]:
    """Add the options last, when it is known which names are free."""
    yield
    add_options(parser)


@pytest.hookimpl(tryfirst=True)
def pytest_pycollect_makeitem(collector: pytest.Collector, name: str, obj: Any) -> Any:
    if not any(obj is placeholder for placeholder in _PLACEHOLDERS):
        return None
    from properties.pytest_plugin.items import claim_tests

    return claim_tests(collector, name, obj)


def pytest_runtest_setup(item: pytest.Item) -> None:
    """Compile before a Hypothesis test that may play a run, since its examples have a deadline."""
    if item.get_closest_marker("hypothesis") and "armswitch.engine" in sys.modules:
        from properties.testing import warm_up

        warm_up()


def pytest_terminal_summary(terminalreporter: Any) -> None:
    print_summary(terminalreporter)
