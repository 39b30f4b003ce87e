"""The claim, as the command judges it. `test_assert_scaling.py` tests the rules of its verdict."""

from pathlib import Path

from properties.audit.selection import choose

CLAIM = "theorem-3.1-adversaries"
AUDIT = "audit", "--profile=quick", "--jobs=1", "--horizon=1e4", "--horizon=1e5"

TINY = """
from adversaries import adversary
from armswitch import Environment

@adversary(switches=0)
def tiny(draw, size):
    return Environment.segments([[0.5] * (size.arms - 1) + [0.5001]], size.horizon)
"""


def test_an_adversary_whose_gap_cannot_be_detected_is_ranked_last_and_refutes_nothing(cli):
    Path("tiny.py").write_text(TINY)
    said = cli(*AUDIT, "--adversary=tiny.py", "--adversary=abrupt")
    assert said.status == 0
    assert "tiny 0%." in said.out
    page = Path("armswitch-out/report.html").read_text()
    assert page.index(">abrupt<") < page.index(">tiny<")
    assert "beside the bound&#39;s slope" in page
    assert "--horizon 10000 --horizon 100000" in page


def test_a_scenario_plays_with_its_own_arms_and_switches(cli):
    Path("five.csv").write_text("a,b,c\n" + "1,0,0\n0,1,0\n" * 3)
    (claim,) = cli(*AUDIT, "--scenario=five.csv", "--json").json["claims"]
    assert (claim["data"]["arms"], claim["data"]["most_switches"]) == (3, 5)
    assert {family["adversary"] for family in claim["data"]["families"]} == {"five.csv", "rotation"}


def test_it_is_chosen_unless_one_horizon_is_given(cli):
    assert CLAIM in choose(adversaries=["abrupt"]).claims
    assert CLAIM not in choose(horizon=5000).claims
    assert choose(horizon=[5000, 50_000]).claims == (CLAIM,)
    assert cli("audit", "--claim", CLAIM, "--horizon=5000").refused("at least twice")
    assert cli(*AUDIT, "--claim=lemma-4.3").refused("takes one --horizon")
