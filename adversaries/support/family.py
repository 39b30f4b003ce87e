"""A family of environments, and the checks that each of its members passes."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import TypeAlias

from hypothesis import strategies as st
from hypothesis.errors import UnsatisfiedAssumption

from armswitch import Environment, InputError
from armswitch.loading import users_code
from armswitch.settings import Settings

Size: TypeAlias = Settings
Builder: TypeAlias = Callable[[st.DrawFn, Size], Environment]


class FamilyError(InputError):
    """Bad input whose message already names the family."""


@dataclass(frozen=True)
class Family:
    """Made by `@adversary`. Calling it with a `Size` gives a Hypothesis strategy."""

    name: str
    summary: str
    file: str
    switches: tuple[int, int | None]
    build: Builder
    # A scenario has its own K, and may need a larger N.
    sizes: Callable[[Size], Size] = lambda size: size

    def __call__(self, size: Size) -> st.SearchStrategy[Environment]:
        return _members(self, size)

    @contextmanager
    def blamed(self) -> Iterator[None]:
        """Turn whatever goes wrong while drawing members into one line that names the file."""
        what = f"adversary {self.name} in {self.file}"
        try:
            yield
        except (FamilyError, UnsatisfiedAssumption):
            raise
        except InputError as error:
            raise FamilyError(f"{what}: {error}") from None
        except Exception:
            with users_code(what, FamilyError):
                raise


@st.composite
def _members(draw: st.DrawFn, family: Family, size: Size) -> Environment:
    with family.blamed():
        return _checked(family.build(draw, size), family, size)


def _checked(environment: object, family: Family, size: Size) -> Environment:
    # An Environment is frozen data, fixed before play, so this type is what makes it oblivious.
    if type(environment) is not Environment:
        raise InputError(
            "it must return an Environment, whose means are fixed before play, "
            f"not a {type(environment).__name__}"
        )
    if environment.horizon != size.horizon:
        raise InputError(f"it must use size.horizon, {size.horizon}, not {environment.horizon}")
    least, most = family.switches
    if environment.switches < least or (most is not None and environment.switches > most):
        declared = least if least == most else family.switches
        raise InputError(
            f"it declares switches={declared}, but S={environment.switches} in: {environment}"
        )
    return environment


def adversary(*, switches: int | tuple[int, int | None] = (0, None)) -> Callable[[Builder], Family]:
    """Turn `function(draw, size)` into a family named after it.

    `switches` is the S of every member, or its least and greatest values (None for no limit).
    """
    bounds = (switches, switches) if isinstance(switches, int) else switches
    if not (isinstance(bounds, tuple) and len(bounds) == 2 and isinstance(bounds[0], int)):
        raise InputError(f"switches must be a number or a pair (least, most), not {switches!r}")

    def declare(build: Builder) -> Family:
        summary = " ".join((build.__doc__ or "").split("\n\n")[0].split())
        name = build.__name__.replace("_", "-")
        return Family(name, summary, build.__code__.co_filename, bounds, build)

    return declare
