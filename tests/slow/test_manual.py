"""The manual's examples that take a whole audit."""

import shutil
from pathlib import Path

import adversaries
from tests.test_manual import example


def test_a_file_in_the_adversaries_folder_needs_no_other_edit(cli, python):
    shutil.copytree(
        Path(adversaries.__file__).parent,
        "adversaries",
        ignore=shutil.ignore_patterns("staircase*"),
    )
    example("adding-an-adversary.md", "adversaries/staircase.py")
    code = (
        "from properties.audit.selection import choose; print([s.name for s in choose().sources])"
    )
    assert "'staircase'" in python(code)


def test_the_example_claims_hold(cli):
    path = example("adding-a-claim.md", "my_claims.py")
    said = cli("audit", "--profile", "quick", "--claim", path, "--jobs", 1, "--json")
    assert [claim["verdict"] for claim in said.json["claims"]] == ["held", "held"]


def test_the_claim_on_the_architecture_page_holds(cli):
    path = example("architecture.md", "my_claims.py")
    said = cli("audit", "--profile", "quick", "--claim", path, "--jobs", 1, "--json")
    assert [claim["verdict"] for claim in said.json["claims"]] == ["held"]


def test_the_example_implementation_is_refuted_and_its_witness_replays(cli):
    example("your-implementation.md", "my_armswitch.py")
    mine = "--implementation", "my_armswitch:Mine"
    said = cli("audit", "--profile", "quick", "--claim", "conformance", *mine, "--jobs", 1)
    assert said.status == 1
    assert "law of coins" in said.out
    witness = "armswitch-out/witnesses/conformance.json"
    assert cli("replay", witness).refused("pass --implementation my_armswitch:Mine")
    assert cli("replay", witness, *mine).status == 0
