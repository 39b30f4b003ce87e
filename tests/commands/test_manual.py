"""The manual's examples run, its generated pages are current, and it covers the whole paper."""

import re
import shutil
from pathlib import Path

import pytest

import adversaries
from armswitch import Edition
from properties.catalogue import _declared, catalogue
from properties.paper import causes, outline
from properties.report.graph import closure
from properties.report.pages import EDITIONS, PAGES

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


NUMBERED = {
    "preprint": [f"({n})" for n in range(1, 28)] + [f"Lemma 4.{n}" for n in range(1, 9)],
    "journal": [f"({n})" for n in range(1, 40)] + [f"Lemma {n}" for n in range(3, 15)],
}
NUMBERED["preprint"] += ["Theorem 3.1", "Theorem A.1", "Corollary A.2"]
NUMBERED["journal"] += ["Theorem 1", "Corollary 2", "Theorem 15", "Corollary 16"]
each_edition = pytest.mark.parametrize("edition", EDITIONS)


@each_edition
def test_every_numbered_statement_and_equation_is_accounted_for(edition):
    lines = outline(edition)
    text = " ".join(f"{line.place} {line.what}" for line in lines)
    assert not [place for place in NUMBERED[edition] if place not in text]
    checked = [line.place for line in lines if not line.definition and not line.not_checked]
    places = {claim.place for claim in catalogue(edition=edition).values() if claim.in_paper}
    assert sorted(checked) == sorted(places)


@each_edition
def test_every_finding_has_a_known_cause_and_a_repair_that_is_expected_to_hold(edition):
    claims = catalogue(edition=edition)
    findings = [claim.finding for claim in claims.values() if claim.finding]
    assert len(findings) > 20
    assert {finding.cause for finding in findings} <= set(causes())
    assert not [
        f.repaired for f in findings if claims[f.repaired].expected not in ("held", "proved")
    ]


def test_a_findings_fate_is_what_the_journals_audit_expects():
    journal = catalogue(edition=Edition.JOURNAL)
    for id, claim in catalogue().items():
        if claim.finding:
            assert (claim.finding.journal == "remains") == bool(
                id in journal and journal[id].finding
            ), id


def test_the_journals_claims_have_its_own_numbers():
    for claim in catalogue(edition=Edition.JOURNAL).values():
        text = f"{claim.place} {claim.statement} {claim.finding}"
        assert not re.search(r"(Lemmas?|Theorem|Corollary) [34A]\.\d", text), claim.id


def test_every_use_names_a_claim_and_none_goes_round():
    known = {id for edition in EDITIONS for id in catalogue(edition=edition)}
    assert {used for claim in _declared() for used in claim.uses} <= known
    for edition in EDITIONS:
        uses = {id: claim.uses for id, claim in catalogue(edition=edition).items()}
        links = closure(uses, "theorem-3.1-explicit")
        assert {id for id in uses if id.startswith("link-")} <= set(links)
        assert all(id in closure(uses, id) for id in uses)
