"""The outlines cover both texts, and the other data files agree with the claims."""

import re

import pytest

from armswitch import Edition
from properties.audit.witness import read_witness
from properties.catalogue import EDITIONS, catalogue, shipped_witness
from properties.methods.for_all import ForAll
from properties.methods.pathwise import Pathwise
from properties.paper import causes, data, outline
from properties.report.graph import closure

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


def test_a_findings_journal_status_is_what_the_journals_audit_expects():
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


@each_edition
def test_every_use_names_a_claim_and_none_goes_round(edition):
    uses = {id: claim.uses for id, claim in catalogue(edition=edition).items()}
    assert {used for own in uses.values() for used in own} <= set(uses)
    assert {id for id in uses if id.startswith("link-")} <= set(
        closure(uses, "theorem-3.1-explicit")
    )
    assert all(id in closure(uses, id) for id in uses)


def test_every_id_in_a_data_file_names_a_claim():
    preprint, journal = (catalogue(edition=edition) for edition in EDITIONS)
    differences = data("journal/outline.toml")
    assert {*differences["dropped"], *differences["adopted"]} <= set(preprint) - set(journal)
    assert set(differences["adopted"].values()) <= set(journal)
    assert all(preprint[id].finding for id in data("preprint/findings.toml"))
    assert all(journal[id].finding and journal[id].only for id in data("journal/findings.toml"))
    assert {id for ids in data("scrutiny.toml").values() for id in ids} <= {*preprint, *journal}


def takes_the_same_input(one, other):
    if isinstance(one, ForAll) and isinstance(other, ForAll):
        return set(one.domains) == set(other.domains)
    return isinstance(one, Pathwise) and isinstance(other, Pathwise)


REPAIRS = [
    pytest.param(claim, repair, id=f"{claim.id} {edition}")
    for edition in EDITIONS
    for claim in catalogue(edition=edition).values()
    if claim.finding
    if takes_the_same_input(claim, repair := catalogue(edition=edition)[claim.finding.repaired])
]


@pytest.mark.parametrize(("claim", "repair"), REPAIRS)
def test_the_witness_of_a_fault_does_not_break_its_repair(claim, repair):
    given = claim.read(read_witness(shipped_witness(claim.id, claim.edition))["input"])
    found = repair.replay(given)
    assert found is None or found.holds
