"""pytest's options for the audit, and its closing summary.

pytest loads this in every project where armswitch is installed, so it imports nothing heavy, and
takes a short option such as `--seed` only if no other plugin or conftest has.
"""

from collections.abc import Generator
from typing import TYPE_CHECKING, Any

import pytest

if TYPE_CHECKING:
    from properties.options import Options

_OPTIONS: dict[str, dict[str, Any]] = {
    "profile": {"default": "quick", "help": "quick (the default), standard or deep"},
    "seed": {"default": 0, "type": int, "help": "every result follows from it"},
    "claim": {"action": "append", "help": "ID or FILE.py: judge only these claims"},
    "adversary": {"action": "append", "help": "NAME or FILE.py: use only these adversaries"},
    "scenario": {"action": "append", "help": "use only these tables of means"},
    "implementation": {"help": "module:Class to audit in place of the engine"},
}
_CHOSEN = pytest.StashKey["Options"]()


@pytest.hookimpl(wrapper=True)
def pytest_load_initial_conftests(parser: pytest.Parser) -> Generator[None, None, None]:
    """Add the options last, when it is known which names are free."""
    yield
    group = parser.getgroup("armswitch")
    groups = [*parser._groups, parser._anonymous]
    taken = {name for each in groups for option in each.options for name in option.names()}
    for name, details in _OPTIONS.items():
        flags = [flag for flag in (f"--{name}", f"--armswitch-{name}") if flag not in taken]
        group.addoption(*flags, dest=f"armswitch_{name}", metavar=name.upper(), **details)


def chosen_options(config: pytest.Config) -> "Options":
    """The audit that the command line asks for."""
    if _CHOSEN not in config.stash:
        from armswitch import InputError
        from properties.audit.selection import choose

        profile, seed, claims, adversaries, scenarios, implementation = (
            config.getoption(f"armswitch_{name}", details.get("default"))
            for name, details in _OPTIONS.items()
        )
        try:
            options = choose(
                profile,
                seed,
                claims or (),
                adversaries or (),
                scenarios or (),
                None,
                implementation,
            )
        except InputError as error:
            raise pytest.Collector.CollectError(f"armswitch: {error}") from None
        config.stash[_CHOSEN] = options
    return config.stash[_CHOSEN]


def pytest_terminal_summary(terminalreporter: Any) -> None:
    """Verdicts travel on the tests' reports, so this is right under xdist too."""
    found = {
        (name, value["id"]): value
        for reports in terminalreporter.stats.values()
        for report in reports
        for name, value in getattr(report, "user_properties", ())
        if name in ("armswitch claim", "armswitch adversary")
    }
    if found:
        terminalreporter.section("armswitch verdicts")
    for (name, id), row in sorted(found.items(), key=lambda item: (item[0][0], item[1]["order"])):
        if name == "armswitch adversary":
            text = (
                f"{row['eliminations']} of {row['runs']} runs eliminate, {row['restarts']} restart"
            )
        else:
            text = f"{row['verdict']:<12} {row['exercised']:>6,} of {row['cases']:<6,} exercised"
            text += f", {row['violations']:,} violations" if row["violations"] else ""
            text += "" if row["verdict"] == row["expected"] else f"; EXPECTED {row['expected']}"
        terminalreporter.line(f"{id:<36} {text}")
