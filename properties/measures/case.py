"""Everything that fixes one run, small enough to print and to store."""

from collections.abc import Hashable
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from armswitch import Environment, engine, record
from armswitch.edition import Edition
from armswitch.limits import MAX_HORIZON, whole_number
from armswitch.loading import load_class, users_code
from armswitch.policies import REFERENCE, build_with, require_reference, told_of
from armswitch.settings import Settings
from armswitch.trace import require_trace_memory
from properties.measures.run import Run
from properties.work.records import Json


class Train(NamedTuple):
    """Line 6 coins for `arm` and ε = 2^−level: `times` of them, `every` steps apart."""

    arm: int
    level: int
    first: int
    every: int = 1
    times: int = 1


@dataclass(frozen=True, repr=False)
class Case:
    """With `coins`, those coins come up and no others: a path of positive probability."""

    environment: Environment
    radius_scale: float = 1.0
    seed: int = 0
    delta: float | None = None  # that of the edition's theorem unless given
    coins: tuple[Train, ...] | None = None
    edition: Edition = Edition.PREPRINT

    @property
    def settings(self) -> Settings:
        """K, N, δ and the radius scale."""
        e = self.environment
        return Settings.checked(e.arms, e.horizon, self.delta, self.radius_scale, self.edition)

    @property
    def cost(self) -> int:
        """N·K², to which the work of judging it is roughly in proportion."""
        return self.environment.horizon * self.environment.arms**2

    @property
    def python_cost(self) -> int:
        """The same for the reference, whose every step takes longer than the one before."""
        return 100 * self.cost * (1 + self.environment.horizon // 2500)

    @property
    def key(self) -> Hashable:
        """Equal for cases that are the same."""
        rest = self.radius_scale, self.seed, self.delta, self.coins, self.edition
        return self.environment.digest, rest

    def play(self, implementation: str | None = None) -> Run:
        """Run it on the engine, or on the class `module:Class`, which tosses its own coins.

        The reference plays Gaussian rewards.
        """
        settings = self.settings
        environment = self.environment
        require_trace_memory(settings, copies=2)
        keywords: dict[str, Any] = {
            "delta": settings.delta,
            "radius_scale": self.radius_scale,
            "edition": self.edition,
        }
        if implementation is None and not environment.law.bounded and self.coins is None:
            require_reference(environment)
            implementation = REFERENCE
        if implementation is not None:
            cls = load_class(implementation)
            policy = build_with(cls, settings, self.seed, self.edition, **told_of(environment))
            with users_code(f"implementation {implementation}"):
                return Run(
                    record(policy, environment, seed=self.seed, **keywords), environment, self
                )
        if self.coins is not None:
            rows = [np.empty((0, 3), np.int64)]
            for coin in self.coins:
                end = min(environment.horizon, coin.first + coin.every * coin.times)
                steps = np.arange(coin.first, end, coin.every)
                rows.append(np.stack(np.broadcast_arrays(steps, coin.arm, coin.level), axis=1))
            keywords["coins"] = np.concatenate(rows)
        return Run(engine.play(environment, seed=self.seed, **keywords), environment, self)

    def to_json(self) -> dict[str, Json]:
        """Plain data that `from_json` reads back."""
        coins = None if self.coins is None else [coin._asdict() for coin in self.coins]
        data = {**vars(self), "environment": self.environment.to_json(), "coins": coins}
        edition = str(data.pop("edition"))
        return data if edition == Edition.PREPRINT else {**data, "edition": edition}

    @staticmethod
    def from_json(data: dict[str, Json]) -> "Case":
        """The inverse of `to_json`."""

        def train(fields: dict[str, Json]) -> Train:
            least = {"every": 1, "level": 1}
            return Train(
                **{k: whole_number(k, v, least.get(k, 0), MAX_HORIZON) for k, v in fields.items()}
            )

        coins = None if data["coins"] is None else tuple(map(train, data["coins"]))
        seed = whole_number("the seed", data["seed"], 0, 2**64)
        environment = Environment.from_json(data["environment"])
        edition = Edition.named(data.get("edition", Edition.PREPRINT))
        return Case(environment, data["radius_scale"], seed, data["delta"], coins, edition)

    def __repr__(self) -> str:
        """Python that rebuilds it, as Hypothesis's reports and the keys of tasks need."""
        return f"Case.from_json({self.to_json()})"

    def __str__(self) -> str:
        published = self.edition != Edition.PREPRINT
        usual = "1/(√K·N^1.5)" if published else "1/N"
        delta = usual if self.delta is None else f"{self.delta:g}"
        text = (
            f"{self.environment}; radius scale {self.radius_scale:.4g}, δ={delta}, seed {self.seed}"
        )
        text += f", edition {self.edition}" * published
        if self.coins is None:
            return text
        coins = [
            f"ε=1/{2 ** min(c.level, 64)} for arm {c.arm} at step {c.first:,}"
            + (f", {c.times:,} times at a spacing of {c.every}" if c.times > 1 else "")
            for c in self.coins
        ]
        return f"{text}; chosen coins: {'; '.join(coins) or 'none'}"
