"""The journal version's audit, with a test for each claim so that workers can share them."""

import pytest

from armswitch import Edition
from properties.audit.selection import choose
from properties.catalogue import catalogue
from properties.test_claims import audit_folder  # noqa: F401
from properties.work.execute import carry_out
from properties.work.workers import sharing

CLAIMS = [claim for id, claim in catalogue(edition=Edition.JOURNAL).items() if id != "conformance"]


@pytest.fixture(scope="module")
def options():
    return choose("quick", edition="journal")


@pytest.mark.parametrize("claim", CLAIMS, ids=lambda claim: claim.id)
def test_its_verdict_is_the_expected_one(claim, options, audit_folder):  # noqa: F811
    assert carry_out(claim.investigate(options), sharing(audit_folder)).verdict == claim.expected


def test_the_command_audits_it_in_its_own_numbers(cli):
    claims = "--claim=journal-corollary-2", "--claim=journal-lemma-12", "--claim=lemma-4.3"
    said = cli("audit", "--edition=journal", "--profile=quick", *claims, "--jobs=1", "--json")
    assert said.status == 0
    assert [claim["place"] for claim in said.json["claims"]] == [
        "Corollary 2",
        "Lemma 5",
        "Lemma 12",
    ]
