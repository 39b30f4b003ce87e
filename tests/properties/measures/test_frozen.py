"""Values that claims share cannot be changed."""

from typing import NamedTuple

import numpy as np
import pytest

from properties.measures.frozen import frozen


class Row(NamedTuple):
    values: np.ndarray
    steps: list


def test_containers_are_frozen_at_every_depth():
    values = np.zeros(3)
    found = frozen({"rows": [Row(values, [1, 2])], "arms": {0}})
    assert isinstance(found["rows"], tuple)
    assert isinstance(found["arms"], frozenset)
    assert found["rows"][0].steps == (1, 2)
    with pytest.raises(ValueError, match="read-only"):
        found["rows"][0].values[0] = 1
    with pytest.raises(TypeError):
        found["rows"] = []
    assert values.flags.writeable
