"""The kinds of claim. Each gathers its own evidence, and `rules.py` turns that into a verdict."""

from typing import Any

import properties

__all__ = ["Exhaustive", "Expectation", "Scaling", "unbiased"]


def __getattr__(name: str) -> Any:
    """These four public names can be imported from here, as well as from `properties`."""
    if name in __all__:
        return getattr(properties, name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
