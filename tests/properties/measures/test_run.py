"""A run's quantities against their formulas, and the rule that no claim can change a run."""

import copy
import dataclasses
import inspect
import itertools
import pickle

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from armswitch import engine
from armswitch.engine.steps import advance
from properties.measures.run import Run, changes, remembered, spans
from properties.measures.sums import Radii


def test_each_steps_terms_are_their_formulas(busy):
    t = busy.trace
    for rival, arm in itertools.permutations(range(3), 2):
        lead = t.reward * (t.arm == rival) - t.reward * (t.arm == arm)
        assert (busy.lead(rival, arm, False) == lead).all()
        assert (busy.lead(rival, arm, True, slice(7, 90)) == (lead * t.uniform)[7:90]).all()
        probability = np.where(t.good[:, arm], busy.good_share, t.active[:, arm] / 3)
        assert (busy.probability(arm) == probability).all()


@given(st.lists(st.booleans(), min_size=1))
def test_spans_and_changes_are_where_a_mask_turns(mask):
    stretches = [list(steps) for _, steps in itertools.groupby(range(len(mask)), mask.__getitem__)]
    assert spans(np.array(mask)).tolist() == [[s[0], s[-1]] for s in stretches if mask[s[0]]]
    assert changes(np.array(mask)).tolist() == [steps[0] for steps in stretches[1:]]


def test_at_reads_each_steps_entry(busy):
    table = np.arange(1800).reshape(600, 3)
    assert busy.at(table, np.arange(600) % 3)[:4].tolist() == [0, 4, 8, 9]


def public_values(run):
    """The value of every public member. A method is called with arguments chosen by their names."""
    arguments = {
        "arm": 1,
        "rival": 0,
        "uniform": False,
        "first": 0,
        "step": 5,
        "constant": 12,
        "weight": run.good_share,
        "table": run.trace.means,
        "arms": run.trace.arm,
    }
    values = {}
    for name in dir(run):
        if name.startswith("_"):
            continue
        value = getattr(run, name)
        if inspect.ismethod(value):
            parameters = inspect.signature(value).parameters
            value = value(**{key: arguments[key] for key in parameters if key in arguments})
        values[name] = value
    return values


def containers(value):
    """Every array, list and dictionary that can be reached from `value` by public names."""
    if isinstance(value, np.ndarray | list | dict):
        yield value
    if isinstance(value, list | tuple):
        parts = value
    elif isinstance(value, dict):
        parts = value.values()
    elif isinstance(value, Radii) or dataclasses.is_dataclass(value):
        parts = [part for name, part in vars(value).items() if not name.startswith("_")]
    else:
        parts = []
    for part in parts:
        yield from containers(part)


@pytest.mark.parametrize(
    "obtained",
    [
        pytest.param(lambda run: run, id="played"),
        pytest.param(copy.deepcopy, id="copied"),
        pytest.param(lambda run: pickle.loads(pickle.dumps(run)), id="pickled"),
    ],
)
def test_nothing_that_a_run_hands_out_can_change_it(busy, obtained):
    run = obtained(busy.origin.play())
    handed_out = list(containers(public_values(run)))
    before = copy.deepcopy([each for each in handed_out if isinstance(each, np.ndarray)])
    comparisons = str(run.elim(0, 1, 0, 5))
    assert len(before) > 25
    for container in handed_out:
        if not isinstance(container, np.ndarray):
            container.clear()
        elif container.flags.writeable:
            container[...] = container == 0
    after = [each for each in containers(public_values(run)) if isinstance(each, np.ndarray)]
    np.testing.assert_equal(after, before)
    assert str(run.elim(0, 1, 0, 5)) == comparisons


def test_no_member_can_be_rebound_deleted_or_added(busy):
    for name in [*public_values(busy), "my_note"]:
        with pytest.raises(AttributeError, match=name):
            setattr(busy, name, None)
        with pytest.raises(AttributeError, match=name):
            delattr(busy, name)


def test_the_callers_arrays_stay_writable(busy):
    trace = engine.play(busy.environment)
    run = Run(trace, busy.environment)
    assert not any(array.flags.writeable for array in containers(run.trace))
    assert all(array.flags.writeable for array in containers(trace))


def test_a_remembered_measure_is_computed_once_and_cannot_be_changed(busy):
    calls = []

    @remembered
    def gaps(run, arm):
        calls.append(arm)
        return [run.best_mean - run.mean(arm)]

    assert gaps(busy, 0) is gaps(busy, 0)
    assert gaps(busy, arm=1) is not gaps(busy, arm=2)
    assert calls == [0, 1, 2]
    assert isinstance(gaps(busy, 0), tuple)
    with pytest.raises(ValueError, match="read-only"):
        gaps(busy, 0)[0][0] = 1


def test_replaying_a_read_only_trace_compiles_nothing_more(busy):
    compiled = len(advance.signatures)
    assert (engine.replay(busy.trace).good == busy.trace.good).all()
    assert len(advance.signatures) == compiled
