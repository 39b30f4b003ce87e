"""The audit's options under pytest."""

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


def add_options(parser: pytest.Parser) -> None:
    """A short option such as `--seed` is taken only if no other plug-in or conftest has it."""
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
