"""Without Coq. `tests/slow/test_proof.py` tests what happens with it."""

import pickle
import re
from pathlib import Path

import pytest

from properties import assert_holds
from properties.catalogue import EDITIONS, catalogue
from properties.commands import proof
from properties.methods.coq import Coq
from properties.proofs.agreement import PAPER, TIGHT
from properties.proofs.build import AXIOMS, SOURCES


@pytest.fixture
def without_coq(monkeypatch):
    monkeypatch.setenv("PATH", "")


def test_a_claim_says_that_it_was_not_rechecked_and_that_is_as_expected(without_coq, cli):
    words = "--claim=theorem-3.1-coq", "--claim=link-1-tower", "--adversary=stationary"
    said = cli("audit", *words, "--jobs=1", "--json")
    assert said.status == 0
    for claim in said.json["claims"]:
        assert claim["verdict"] == claim["expected"] == "unchecked"
        assert re.search("not rechecked here.*install Coq", claim["evidence"])
        assert claim["data"]["theorems"]
        assert claim["data"]["axioms"] == []
    assert "not rechecked here" in Path("armswitch-out/report.html").read_text()


@pytest.mark.parametrize("algorithm", [PAPER, TIGHT])
def test_an_algorithm_can_be_sent_to_a_worker_and_names_no_address(algorithm):
    assert pickle.loads(pickle.dumps(algorithm)) == algorithm
    assert " at 0x" not in repr(algorithm)


def test_make_proof_fails(without_coq):
    assert "install Coq" in proof.main()


def test_an_assertion_of_a_link_in_coq_says_that_it_tests_nothing():
    with pytest.warns(UserWarning, match="no case tests it"):
        assert_holds("link-1-split", {})


def test_the_manual_names_lemmas_that_exist():
    claims = [claim for edition in EDITIONS for claim in catalogue(edition=edition).values()]
    checked = {t.name.partition(".")[2] for c in claims if isinstance(c, Coq) for t in c.theorems}
    declared = " ".join(path.read_text() for path in SOURCES.glob("*.v"))
    declared += " ".join(AXIOMS)
    page = (Path(__file__).parents[3] / "docs/proof.md").read_text()
    named = set(re.findall(r"`([a-z]\w*_\w+)`", page))
    assert len(named & checked) > 15
    assert not [name for name in named if not re.search(rf"\b{name}\b", declared)]
