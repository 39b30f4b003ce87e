import re
from pathlib import Path

import pytest

from adversaries.scenarios import load_scenario
from armswitch.settings import Settings
from properties.experiments.worst import Objective, Problem, worst_case
from properties.work.execute import carry_out

PROBLEM = "run", "besson-kaufmann-1", "--jobs", 1


def test_policies_are_compared_with_intervals(cli):
    result = cli(*PROBLEM, "--policy", "armswitch", "--policy", "exp3s", "--json").json
    assert [result[key] for key in ("arms", "horizon", "switches", "changes")] == [3, 5000, 1, 4]
    armswitch, exp3s = result["results"]
    assert len(armswitch["regret"]) == len(armswitch["episodes"]) == 10
    assert exp3s["interval"][1] < armswitch["interval"][0]
    assert result["uniform_regret"] == pytest.approx(1500)


def test_the_advice_for_a_short_horizon_works(cli):
    note = cli(*PROBLEM).out
    assert "too short" in note
    options = re.findall(r"(--horizon|--radius-scale) (\d[\d.e+]*\d)", note)
    assert [name for name, _ in options] == ["--horizon", "--radius-scale"]
    for option in options:
        followed = cli(*PROBLEM, *option, "--json").json
        assert (followed["note"], followed["results"][0]["eliminations"][0] > 0) == (None, True)


def test_the_trace_is_the_first_run_and_conforms(cli):
    scaled = *PROBLEM, "--radius-scale", 0.1, "--runs", 2, "--json"
    plain, traced = cli(*scaled).json, cli(*scaled, "--trace", "a.npz", "--plot", "a.svg").json
    checked = cli("check", "a.npz", "--json").json
    assert plain == traced
    assert (checked["conforms"], checked["episodes"]) == (True, plain["results"][0]["episodes"][0])
    assert Path("a.svg").stat().st_size > 1000


@pytest.mark.parametrize(
    "words",
    [
        "--horizon 1",
        "--horizon nan",
        "--horizon 10.5",
        "--delta 0",
        "--delta nan",
        "--radius-scale -1",
        "--policy nobody",
        "--runs 0",
        "--noise cauchy",
        "--trace a.txt",
        "--trace a.npz --horizon 1e12",
        "--trace a.npz --policy ucb1",
        "--plot a.gif",
        "--unknown",
    ],
)
def test_bad_input_is_one_line_and_writes_nothing(cli, words):
    assert cli(*PROBLEM, *words.split()).refused()
    assert not list(Path().iterdir())


def test_the_optimiser_beats_random_generation_on_the_same_budget():
    # Play is uniform at this size, so the worst case is known: S=0 and gap 1 give (2/3)·√(N/3).
    found = carry_out(
        worst_case(Problem(Objective.REGRET, Settings.checked(3, 300), segments=8), 1000, 0)
    )
    assert 1.1 * found.random.score < found.optimiser.score < 20 / 3 * 1.02


def test_a_search_saves_a_scenario_that_breaks_a_false_claim(cli):
    sizes = "--horizon", 3000, "--radius-scale", 0.125, "--segments", 2, "--budget", 60
    result = cli("search", "--claim", "eq-7-any-arm", *sizes, "--jobs", 1, "--json").json
    assert max(result[method]["interval"][0] for method in ("optimiser", "random")) > 1
    assert load_scenario(result["scenario"]).environment().horizon == 3000
    assert cli("search", "--claim", "theorem-3.1").refused("not about single runs")


def test_the_slack_search_stops_at_the_first_scale_in_doubt(cli, monkeypatch):
    monkeypatch.setattr("properties.experiments.slack.STEP", 0.05)
    monkeypatch.setattr("properties.experiments.slack.SAVING_RUNS", 2)
    result = cli(
        "search", "--slack", "--horizon", 100, "--arms", 2, "--budget", 32, "--jobs", 1, "--json"
    ).json
    *confirmed, doubted = result["scales"]
    assert max(scale["upper_bound"] for scale in confirmed) <= 0.05 < doubted["upper_bound"]
    assert result["confirmed"] == confirmed[-1]
    assert result["saving"][1]["regret"] < result["saving"][0]["regret"] / 2
