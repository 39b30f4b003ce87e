"""One line with which an ordinary test checks a policy's regret against its own bound."""

import math
from collections.abc import Iterable, Sequence
from functools import partial
from typing import Any

from hypothesis import strategies as st
from hypothesis.errors import InvalidArgument

from adversaries.support.discovery import Adversary, family_of, known_sources, select_sources
from adversaries.support.family import Family
from armswitch import Edition, Environment, InputError
from armswitch.limits import MAX_ARMS, MAX_HORIZON, number_between, whole_number
from armswitch.loading import Factory, load_factory, name_of
from armswitch.policies import built_in, is_armswitch, require_policy
from properties.inputs.regimes import LEAST_HORIZON
from properties.methods.hardest import Opponent, Player
from properties.methods.worst_case import Ladder, RegretTest, WorstCases, WorstGrowth, ladder_of
from properties.result import Result, Verdict
from properties.work.execute import carry_out

PYTHON_HORIZONS = 1000, 4000, 16_000, 64_000
REFERENCE_HORIZONS = 1000, 4000, 16_000  # for a class like the reference, whose time grows with N²
COMPILED_HORIZONS = 16_000, 64_000, 256_000, 1_024_000
ENGINE_HORIZONS = 10**6, 10**7, 10**8  # at the paper's radii
MOST_ROWS_SHOWN = 1000


def assert_regret_scales(
    policy: str | Factory,
    *,
    power: float,
    log_power: float = 0,
    horizons: Iterable[float] | None = None,
    arms: int = 2,
    adversary: Adversary | Sequence[Adversary] | st.SearchStrategy[Adversary] | None = None,
    radius_scale: float = 1,
    seed: int = 0,
) -> WorstGrowth:
    """Assert that the worst regret grows no faster than N^power · (log N)^log_power.

    `policy` is a class with `select` and `update`, or a name that `--policy` takes. Hypothesis
    searches the adversaries for its worst case at each horizon. The figures are returned.
    """
    __tracebackhide__ = True
    try:
        number_between("power", power, -math.ulp(0), 10)
        number_between("log_power", log_power, -100, 100)
        arms = whole_number("arms", arms, 2, MAX_ARMS)
        player = _player(policy, number_between("radius_scale", radius_scale, 0, 10**6))
        test = RegretTest(
            player,
            _opponents(adversary),
            Ladder(_usual_horizons(player, arms) if horizons is None else ladder_of(horizons)),
            shape=lambda _, horizon: horizon**power * math.log(horizon) ** log_power,
            seed=whole_number("the seed", seed, 0, MAX_HORIZON),
            arms=arms,
        )
        result, worst = carry_out(test.examined())
    except InputError as error:
        raise InvalidArgument(f"assert_regret_scales(): {error}") from error.__cause__
    if result.verdict != Verdict.HELD:
        bound = f"N^{power:.3g}" + (f" · log^{log_power:.3g} N" if log_power else "")
        opening = f"{result.verdict}: that the regret of {name_of(policy)} grows like {bound}"
        raise AssertionError("\n".join([opening, *_explanation(result, worst)]))
    assert isinstance(result.data, WorstGrowth)
    return result.data


def _player(policy: str | Factory, radius_scale: float) -> Player:
    """A radius scale or an edition among the policy's own parameters is the one that counts."""
    require_policy(policy)
    named = built_in(policy)
    factory = None if named else load_factory(policy)
    own = named.parameters if named else factory.keywords if isinstance(factory, partial) else {}
    edition = own.get("edition", Edition.PREPRINT)
    return Player(policy, own.get("radius_scale", radius_scale), Edition.named(edition))


def _usual_horizons(player: Player, arms: int) -> Sequence[int]:
    has_radii = is_armswitch(player.policy, Environment.segments([0] * arms, LEAST_HORIZON))
    if not built_in(player.policy):
        return REFERENCE_HORIZONS if has_radii else PYTHON_HORIZONS
    if not has_radii:
        return COMPILED_HORIZONS
    sooner = 10 if player.radius_scale < 1 / 3 else 1
    return [horizon // sooner for horizon in ENGINE_HORIZONS]


def _opponents(adversary: Any) -> list[Opponent]:
    if adversary is None:
        return [source for source in known_sources().values() if source.kind != "scenario"]
    if isinstance(adversary, st.SearchStrategy):
        return [adversary.map(family_of)]
    if isinstance(adversary, str):
        return list(select_sources([adversary], []))
    several = isinstance(adversary, list | tuple) and all(
        isinstance(each, str | Family | Environment | st.SearchStrategy) for each in adversary
    )
    if several and adversary:
        return [opponent for each in adversary for opponent in _opponents(each)]
    return [st.just(family_of(adversary))]


def _explanation(result: Result, worst: WorstCases | None) -> list[str]:
    lines = [result.evidence.full]
    if worst is None:
        return lines
    lines += ["", f"{'N':>13} {'mean regret':>13}   worst adversary"]
    for point in result.data.worst:
        row = f"{point.horizon:>13,} {point.regret:>13,.0f}   {point.adversary}"
        lines.append(f"{row}, with S = {point.switches}")
    environment = worst.environments[-1]
    is_short = len(environment.table) <= MOST_ROWS_SHOWN
    shown = environment.to_python() if is_short else f"too long to paste: {environment}"
    return [*lines, "", "The worst environment:", f"    {shown}"]
