"""A short run with eliminations and a restart, and ways to spoil and save its trace."""

import numpy as np

from armswitch import Environment, engine

SWAP = Environment.segments([[0.9, 0.1, 0.2], [0.1, 0.9, 0.2]], 2000)


def swap_trace():
    return engine.play(SWAP, radius_scale=1 / 16)


def saved(trace, **changes):
    keys = {"version": 1, **vars(trace), **changes}
    np.savez("run.npz", **{key: value for key, value in keys.items() if value is not None})
    return "run.npz"


def changed(array, index, value):
    array = array.copy()
    array[index] = value
    return array
