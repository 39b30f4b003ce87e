from xml.etree import ElementTree

import numpy as np
import pytest

from armswitch import Environment, engine
from armswitch.engine.driver import Timeline
from armswitch.environment import Part
from properties.inequality import Inequality
from properties.measures.case import Case
from properties.measures.events import EVENTS
from properties.report.columns import Status, column_edges, mean_ranges, restarts, statuses
from properties.report.deviation import curves
from properties.report.drawing import short_number
from properties.report.run_plot import plot_run, plot_witness

pytestmark = pytest.mark.filterwarnings("error")

SWAP = Environment.segments([[1, 0, 0.2], [0, 1, 0.2]], horizon=6007)


def text_of(path):
    return " ".join(ElementTree.parse(path).getroot().itertext())


@pytest.mark.parametrize("seed", range(10))
def test_a_column_has_the_exact_range_of_its_means(seed):
    rng = np.random.default_rng(seed)
    starts = [0, *np.sort(rng.choice(np.arange(1, 9001), 6, replace=False))]
    parts = [Part(s, rng.random((rng.integers(1, 30), 2)), rng.integers(1, 9)) for s in starts]
    environment, edges = Environment.from_parts(parts, 9001), column_edges(9001)
    pieces = np.split(environment.means(), edges[1:-1])
    low, high = mean_ranges(environment, edges)
    assert np.array_equal(low, [piece.min(axis=0) for piece in pieces])
    assert np.array_equal(high, [piece.max(axis=0) for piece in pieces])


def test_statuses_and_restarts_agree_with_the_trace():
    trace, timeline = (f(SWAP, radius_scale=1 / 16) for f in (engine.play, engine.timeline))
    by_step = np.select([trace.good, trace.active], [Status.GOOD, Status.EXPLORING], Status.BAD)
    assert np.array_equal(statuses(timeline, np.arange(SWAP.horizon + 1)), by_step.T)
    assert restarts(timeline).tolist() == (np.flatnonzero(np.diff(trace.episode)) + 1).tolist()
    assert len(restarts(timeline)) > 0


def test_one_step_in_a_trillion_shows():
    steps = np.array([0, 5, 6, 10**12])
    good = np.array([[1, 0, 0], [1, 1, 0], [1, 0, 0], [1, 0, 0]], bool)
    timeline = Timeline(steps, np.ones(4), np.zeros(4), good, good | good[:, [1]])
    assert statuses(timeline, column_edges(10**12))[:, :2].tolist() == [
        [Status.GOOD, Status.GOOD],
        [Status.GOOD_BRIEFLY, Status.BAD],
        [Status.EXPLORING_BRIEFLY, Status.BAD],
    ]


@pytest.mark.parametrize(
    ("suffix", "magic"), [("PNG", b"\x89PNG"), ("svg", b"<?xml"), ("pdf", b"%PDF")]
)
def test_each_format_is_reproducible_with_any_names(tmp_path, hostile, suffix, magic):
    paths = [tmp_path / f"{name}.{suffix}" for name in "ab"]
    for path in paths:
        plot_run(path, SWAP, engine.timeline(SWAP), hostile, ["_a", "$\\oops{$ 中文", hostile])
    assert paths[0].read_bytes().startswith(magic)
    assert paths[0].read_bytes() == paths[1].read_bytes()
    assert sorted(tmp_path.iterdir()) == paths
    if suffix == "svg":  # once in the legend and once beside the lane
        assert all(text_of(paths[0]).count(name) >= 2 for name in ("_a", "$\\oops{$ 中文"))


@pytest.mark.parametrize(
    ("arms", "rows", "horizon"), [(2, 1_400_000, 10**12), (1000, 50, 10**12), (7, 3, 2)]
)
def test_the_file_stays_small(tmp_path, arms, rows, horizon):
    rng = np.random.default_rng(0)
    environment = Environment.from_parts([Part(0, rng.random((2, arms)))], horizon)
    steps, good = np.linspace(0, horizon, rows).astype(int), rng.random((rows, arms)) < 0.5
    timeline = Timeline(steps, np.arange(rows), steps / 2, good, good)
    plot_run(path := tmp_path / "run.svg", environment, timeline, "large", ["arm"] * arms)
    assert path.stat().st_size < 1_000_000
    assert f"restarts: {rows - 2:,}" in text_of(path)


@pytest.mark.parametrize("event", EVENTS, ids=lambda event: event.name)
def test_the_curves_end_at_the_two_sides_of_the_event(event):
    run = Case(SWAP, radius_scale=1 / 16).play()
    worst = event.worst(run, scale=1.0)
    _, deviation, radius = curves(run, event, worst)
    assert (deviation[-1], radius[-1]) == pytest.approx((worst.left, worst.right))


def test_an_events_witness_has_its_deviation(tmp_path, idle_case):
    plot_witness(path := tmp_path / "witness.svg", idle_case.play(), "lemma-4.1-E2", None)
    for wording in ("lemma-4.1-E2: violated", "arm 1 is inactive", "crossing", "interval ["):
        assert wording in text_of(path)


@pytest.mark.parametrize(
    ("violation", "wording"),
    [
        (Inequality(2, "≤", 1, "$a ≤ b", {"step": 1234}), "step 1,234"),
        (Inequality(2, "≤", 1, "a ≤ b", {"interval": [5, 60]}), "interval [5 : 60]"),
        (Inequality(2, "≤", 1, "a ≤ b", {"interval": "early"}), "mine: violated"),
        (None, "not violated"),
    ],
)
def test_a_witness_is_marked(tmp_path, violation, wording):
    plot_witness(path := tmp_path / "witness.svg", Case(SWAP).play(), "mine", violation)
    assert wording in text_of(path)


def test_the_axis_of_means_fits_small_click_rates(tmp_path):
    clicks = Environment.segments([[0.05, 0.04], [0.03, 0.06]], 1000)
    plot_run(path := tmp_path / "run.svg", clicks, engine.timeline(clicks), "clicks", ["a", "b"])
    assert ("0.04" in text_of(path), "0.8" in text_of(path)) == (True, False)


def test_tick_labels():
    assert [short_number(x) for x in (0, 25e3, 1e6, 2.5e11)] == ["0", "25,000", "10⁶", "2.5·10¹¹"]
