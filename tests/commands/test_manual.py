"""The manual's examples run, its generated pages are current, and it covers the whole paper."""

import re
import shutil
from pathlib import Path

import pytest

import adversaries
from properties.catalogue import catalogue
from properties.claims._outline import outline
from properties.report.pages import PAGES

ROOT = Path(__file__).parents[2]


def example(page, name):
    path = Path(name)
    path.parent.mkdir(exist_ok=True)
    path.write_text(re.search(r"```python\n(.*?)```", (ROOT / "docs" / page).read_text(), re.S)[1])
    return path


def test_the_example_adversary_meets_the_claims(cli):
    path = example("adding-an-adversary.md", "staircase.py")
    claims = "--claim", "optimal-arm-survives", "--claim", "lemma-4.2-ii-repaired"
    said = cli("audit", "--profile", "quick", "--adversary", path, *claims, "--jobs", 1, "--json")
    assert said.status == 0
    assert [list(claim["by_adversary"]) for claim in said.json["claims"]] == [["staircase"]] * 2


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


def test_the_example_implementation_is_refuted_and_its_witness_replays(cli):
    example("your-implementation.md", "my_armswitch.py")
    mine = "--implementation", "my_armswitch:Mine"
    said = cli("audit", "--profile", "quick", "--claim", "conformance", *mine, "--jobs", 1)
    assert (said.status, "law of coins" in said.out) == (1, True)
    witness = "armswitch-out/witnesses/conformance.json"
    assert cli("replay", witness).refused("pass --implementation my_armswitch:Mine")
    assert cli("replay", witness, *mine).status == 0


@pytest.mark.parametrize("name", PAGES)
def test_a_generated_page_is_current(name):
    assert (ROOT / "docs" / name).read_text() == PAGES[name](), "run `make pages`"


def test_every_link_leads_to_a_file():
    for page in [ROOT / "README.md", *ROOT.glob("docs/*.md")]:
        for target in re.findall(r"\]\(([\w./-]+\.md)", page.read_text()):
            assert (page.parent / target).is_file(), (page, target)


def test_every_numbered_statement_and_equation_is_accounted_for():
    lines = outline()
    text = " ".join(f"{line.place} {line.what}" for line in lines if not line.definition)
    wanted = [f"({n})" for n in range(1, 28)] + [f"Lemma 4.{n}" for n in range(1, 9)]
    assert not [
        p for p in [*wanted, "Theorem 3.1", "Theorem A.1", "Corollary A.2"] if p not in text
    ]
    checked = [line.place for line in lines if not line.definition and not line.not_checked]
    assert sorted(checked) == sorted({c.place for c in catalogue().values() if c.in_paper})


def test_every_finding_names_a_repair_that_is_expected_to_hold():
    repairs = {claim.finding.repaired for claim in catalogue().values() if claim.finding}
    assert len(repairs) > 20
    assert not [id for id in repairs if catalogue()[id].finding]
