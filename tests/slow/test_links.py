"""The search refutes a link of the explicit proof once its constant is too good to be true."""

import pytest

from properties.measures.splits import Split
from tests.properties.claims.test_explicit import WEAKENED, verdict


@pytest.mark.parametrize("id", WEAKENED)
def test_a_weakened_constant_is_refuted(id, monkeypatch):
    monkeypatch.setattr(*WEAKENED[id])
    assert verdict(id) == "refuted"


@pytest.mark.parametrize("id", ["link-9-kill", "link-13-unhit"])
def test_a_coin_that_is_too_short_kills_nothing(id, monkeypatch):
    hits = Split.hits
    monkeypatch.setattr(Split, "hits", lambda split, run, k: hits(split, run, k, share=1 / 200))
    assert verdict(id) == "refuted"
