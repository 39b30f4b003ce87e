"""Rows and columns that hold no means are never played as if they did."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from adversaries.scenarios import load_scenario
from adversaries.scenarios.table import read_table
from armswitch import InputError
from armswitch.limits import InputNote

ROWS = st.lists(st.lists(st.sampled_from([0.1, 0.25, 0.9]), min_size=3, max_size=3), min_size=2)


def lines(header, labels, rows, delimiter=","):
    labelled = ([label, *row] for label, row in zip(labels, rows, strict=False))
    return [delimiter.join(map(str, row)) for row in [[header, "a", "b", "c"], *labelled]]


@given(ROWS, st.sampled_from(["trial", "Iteration", "No."]), st.integers(0, 1))
def test_a_column_that_counts_the_rows_is_dropped(rows, heading, first):
    table = lines(heading, range(first, 10**6), rows)
    assert read_table("t", table).means.tolist() == rows


@given(ROWS, st.sampled_from(["Total", "mean", '"Grand total"']), st.sampled_from(",;\t"))
def test_a_footer_is_left_out_with_a_note(rows, word, delimiter):
    labels = [*(f"week {i}" for i in range(len(rows))), word]
    scenario = read_table("t", lines("", labels, [*rows, [0.5] * 3], delimiter))
    assert scenario.means.tolist() == rows
    assert "sums up the others" in scenario.notes[-1]


@pytest.mark.parametrize("labels", [["red", "blue"], [0, 1]])
def test_a_table_with_its_arms_in_rows_is_refused(labels):
    with pytest.raises(InputError, match="transpose"):
        read_table("t", lines("arm", labels, [[0.1, 0.2, 0.3]] * 2))


def test_starts_that_only_count_the_rows_get_a_note():
    scenario = read_table("t", lines("start", range(3), [[0.1, 0.2, 0.3]] * 3))
    with pytest.warns(InputNote, match="nearly all of the horizon"):
        scenario.environment(1000)


def test_a_table_of_clicks_gets_a_note(tmp_path):
    np.save(tmp_path / "clicks.npy", np.random.default_rng(0).random((200, 3)) < 0.1)
    assert "look like rewards" in load_scenario(str(tmp_path / "clicks.npy")).notes[0]


def test_a_table_that_is_too_wide_is_refused_before_its_columns_are_studied(monkeypatch):
    monkeypatch.delattr("adversaries.scenarios.table.refuse_a_log")
    with pytest.raises(InputError, match="2 to 1,000 arms"):
        read_table("t", [",".join(["0.5"] * 5000)] * 3)
