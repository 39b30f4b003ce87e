"""Every claim about numbers can fail, and none judges a value outside its domain."""

from dataclasses import replace
from functools import cache

import pytest

from adversaries.support.sampling import examples
from properties.catalogue import catalogue
from properties.inequality import Inequality
from properties.methods.for_all import ForAll

CLAIMS = [claim.id for claim in catalogue().values() if isinstance(claim, ForAll)]


@cache
def drawn(claim_id):
    return examples(catalogue()[claim_id].inputs, 40, seed=0)


def falsified(link):
    if link.relation == "=":
        return replace(link, right=link.right * 1.000001)
    return replace(link, left=link.right, right=link.left)


@pytest.mark.parametrize("claim_id", [each for each in CLAIMS if not catalogue()[each].finding])
def test_a_held_claim_fails_when_its_sides_are_swapped_or_perturbed(claim_id):
    links = []
    for values in drawn(claim_id):
        checked = catalogue()[claim_id].check(**values)
        links += filter(None, [checked] if isinstance(checked, Inequality) else checked or [])
    assert all(link.holds for link in links)
    assert any(not falsified(link).holds for link in links)


@pytest.mark.parametrize("claim_id", CLAIMS)
def test_values_outside_the_domain_are_not_judged(claim_id):
    simplest = drawn(claim_id)[0]
    for name in simplest:
        for value in (-1, float("nan"), 10**400, True, "2", None, [-1] * 3, [1] * 5000, {}):
            assert catalogue()[claim_id].replay({**simplest, name: value}) is None
