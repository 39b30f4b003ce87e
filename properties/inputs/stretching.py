"""The same environment at another horizon."""

import math

import numpy as np

from armswitch import Environment, Part
from armswitch.arrays import Floats


def stretched(environment: Environment, horizon: int, same_pace: bool = False) -> Environment:
    """Each change of the means comes at the same share of `horizon`, as nearly as steps allow.

    With `same_pace`, rows that go round and round keep their length, and go round more often.
    """
    if horizon == environment.horizon:
        return environment
    parts = {}  # by first step. Of several that fall on one step, the last stays
    for start, rows, hold in _written_out(environment):
        first = start * horizon // environment.horizon
        stretched_hold = -(-hold * horizon // environment.horizon)
        keeps_hold = same_pace or len(np.atleast_2d(rows)) == 1
        parts[first] = Part(first, rows, hold if keeps_hold else stretched_hold)
    return Environment.from_parts(list(parts.values()), horizon, environment.noise)


def _written_out(environment: Environment) -> list[Part]:
    """Its parts. One whose rows do not come round again becomes a part for each row."""
    written = []
    for part, end in zip(environment.parts, environment.starts[1:].tolist(), strict=True):
        rows = np.asarray(part.rows)
        steps = range(part.start, end, part.hold)
        if 1 < len(rows) < len(steps):
            written.append(part)
        else:
            changes = np.flatnonzero(np.diff(rows[: len(steps)], axis=0).any(axis=1)) + 1
            written += [Part(steps[i], rows[i]) for i in [0, *changes.tolist()]]
    return written


def stretched_with_gaps(environment: Environment, horizon: int) -> Environment:
    """The same, with gaps in proportion to 1/√N, so that they stay as hard to detect."""
    longer = stretched(environment, horizon)
    low = float(longer.table.min())
    spread = float(longer.table.max()) - low
    if not spread:
        return longer
    new_spread = min(1.0, spread * math.sqrt(environment.horizon / horizon))
    new_low = min(max(0.0, low + (spread - new_spread) / 2), 1 - new_spread)

    def scaled(rows: Floats) -> Floats:
        return np.round(new_low + (rows - low) * new_spread / spread, 6)

    parts = [part._replace(rows=scaled(np.asarray(part.rows))) for part in longer.parts]
    return Environment.from_parts(parts, horizon, longer.noise)
