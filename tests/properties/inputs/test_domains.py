"""A domain is drawn from end to end, and nothing that it draws is discarded."""

import json

import numpy as np
import pytest
from hypothesis import HealthCheck, example, given, settings
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays

from adversaries.support.sampling import examples
from armswitch import InputError
from properties import lists, positive, whole
from properties.inputs.domains import domain_of
from properties.inputs.values import restored, stored

FEW = settings(max_examples=8, suppress_health_check=list(HealthCheck))
MAGNITUDES = st.builds(lambda sign, n: sign * 7**n, st.sampled_from([1, -1]), st.integers(0, 80))


@FEW
@given(st.lists(MAGNITUDES, min_size=2, max_size=2, unique=True).map(sorted))
@example([-5000, 5000])
@example([1, 10**30])
@example([10**17, 10**18])
def test_whole_numbers_reach_both_ends_and_both_parities(ends):
    first, last = ends
    domain = whole(first, last)
    drawn = examples(domain.drawn, 150, seed=0)
    assert all(first <= n <= last and domain.contains(n) for n in drawn)
    near = (last - first) // 5
    assert min(drawn) <= first + near
    assert max(drawn) >= last - near
    assert {n % 2 for n in drawn} == {0, 1}


@FEW
@given(st.integers(-300, -1), st.integers(0, 300))
def test_positive_numbers_reach_both_ends(least, most):
    domain = positive(10.0**least, 10.0**most)
    drawn = examples(domain.drawn, 150, seed=0)
    assert all(map(domain.contains, drawn))
    assert np.ptp(np.log10(drawn)) > 0.9 * (most - least)


@pytest.mark.parametrize(
    ("domain", "longest"),
    [
        (lists(whole(1, 2), 1, 300), 300),
        (lists(whole(1, 2), 2000, 50_000), 50_000),
        (domain_of(st.lists(st.booleans(), max_size=300)), 300),
        (domain_of(st.lists(st.booleans())), 200),
    ],
)
def test_lists_reach_their_longest(domain, longest):
    drawn = examples(domain.drawn, 60, seed=0)
    assert all(map(domain.contains, drawn))
    assert longest / 2 < max(map(len, drawn)) <= longest


@pytest.mark.parametrize(
    "mistake",
    [
        lambda: whole(5, 1),
        lambda: whole(0.5, 3),
        lambda: whole(1, float("inf")),
        lambda: positive(0, 1),
        lambda: positive(-1, 1),
        lambda: lists(whole(1, 2), 3, 2),
        lambda: lists(whole(1, 2), 1, 10**6),
        lambda: domain_of(range(3)),
    ],
)
def test_a_domain_that_cannot_be_drawn_is_refused_when_it_is_declared(mistake):
    with pytest.raises(InputError):
        mistake()


def test_an_example_that_hypothesis_would_discard_is_refused():
    rows = st.lists(st.floats(0, 1), min_size=100, max_size=100)
    sometimes_large = st.sampled_from([1, 90]).flatmap(lambda n: st.tuples(*[rows] * n))
    with pytest.raises(InputError, match="draw one seed"):
        examples(sometimes_large, 100, seed=0)


VALUES = st.recursive(
    st.integers() | st.floats() | st.text() | arrays(st.sampled_from([float, int, bool]), (2, 1)),
    lambda inner: (
        st.lists(inner, max_size=3)
        | st.tuples(inner, inner)
        | st.dictionaries(st.integers() | st.text() | st.just("$tuple"), inner, max_size=2)
    ),
    max_leaves=6,
)


@given(VALUES)
def test_a_witness_gives_a_check_the_very_value_that_was_drawn(value):
    assert repr(restored(json.loads(json.dumps(stored(value))))) == repr(value)
