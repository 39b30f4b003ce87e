"""The journal version's audit, whole. `pytest --armswitch-edition journal` has a test a claim."""


def test_every_verdict_is_the_expected_one(cli):
    said = cli("audit", "--edition=journal", "--profile=quick", "--jobs=1", "--json")
    claims = said.json["claims"]
    assert [claim["id"] for claim in claims if claim["verdict"] != claim["expected"]] == []
    assert {"Theorem 1", "Corollary 2", "Lemma 12"} <= {claim["place"] for claim in claims}
