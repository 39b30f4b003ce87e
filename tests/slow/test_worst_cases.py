"""Searches that are long enough to find what they look for."""

from adversaries.scenarios import load_scenario
from armswitch.settings import Settings
from properties.experiments.worst import Objective, SearchSpace, worst_case
from properties.work.execute import carry_out


def test_the_optimiser_beats_random_generation_on_the_same_budget():
    # Play is uniform at this size, so the worst case is known: S=0 and gap 1 give (2/3)·√(N/3).
    found = carry_out(
        worst_case(SearchSpace(Objective.REGRET, Settings.checked(3, 300), segments=8), 1000, 0)
    )
    assert 1.1 * found.random.score < found.optimiser.score < 20 / 3 * 1.02


def test_a_search_saves_a_scenario_that_breaks_a_false_claim(cli):
    sizes = "--horizon", 3000, "--radius-scale", 0.125, "--segments", 2, "--budget", 60
    result = cli("search", "--claim", "eq-7-any-arm", *sizes, "--jobs", 1, "--json").json
    assert max(result[method]["interval"][0] for method in ("optimiser", "random")) > 1
    assert load_scenario(result["scenario"]).environment().horizon == 3000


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
