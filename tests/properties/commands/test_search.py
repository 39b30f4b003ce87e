from adversaries.scenarios import load_scenario


def test_the_worst_case_for_regret_is_saved_as_a_scenario(cli):
    said = cli("search", "--horizon=50", "--segments=2", "--budget=32", "--jobs=1")
    assert said.status == 0
    assert "Worst found: N=50" in said.out
    assert load_scenario("armswitch-out/worst-regret.csv").environment().horizon == 50


def test_a_claim_about_regret_is_refused(cli):
    assert cli("search", "--claim", "theorem-3.1").refused("not about single runs")
