"""The opening of the terminal's summary and of the report."""

import pytest

from properties.audit.record import Audit
from properties.catalogue import EDITIONS, catalogue
from properties.report import front
from properties.report.conclusion import Conclusion
from properties.report.summary import print_audit
from properties.work.records import from_json
from tests.properties.report.test_document import words

IN_COQ = {"theorems": ["a"], "axioms": []}


@pytest.fixture
def whole_audit(audit_of, entry, sweep):
    """Every verdict is the expected one, but for `changes`."""
    growth = sweep(0.125)

    def make(changes=(), **settings):
        def made(id):
            data = IN_COQ if id.endswith("-coq") else growth if id == "theorem-3.1" else {}
            return entry(id, dict(changes).get(id), data=data, counterexample=None)

        ids = [id for id in catalogue() if id != "conformance"]
        return audit_of(*map(made, ids), **{"named": False} | settings)

    return make


def rows_of(audit):
    rows = front.headlines(Conclusion.of(from_json(Audit, audit)))
    return {row.entry.id: row for row in rows}, front.proof_note(rows)


def test_every_headline_is_a_claim():
    assert set(front._HEADLINES) <= {id for each in EDITIONS for id in catalogue(edition=each)}


def test_a_row_follows_its_claim(whole_audit):
    rows, note = rows_of(whole_audit())
    assert rows["theorem-3.1-coq"].evidence == "in Coq, for every K and N"
    assert rows["theorem-3.1"].evidence.startswith("exponent 0.00, limit 0.")
    assert rows["theorem-3.1"].evidence.endswith("small radii")
    assert rows["lemma-4.1-E2"].entry.verdict == "refuted"
    assert note == front.LIMITS_OF_THE_PROOF


def test_nothing_is_called_proved_without_coq(whole_audit, page):
    audit = whole_audit({id: "unchecked" for id in catalogue() if id.endswith("-coq")})
    rows, note = rows_of(audit)
    assert "not rechecked here" in rows["theorem-3.1-coq"].evidence
    assert note == front.WITHOUT_COQ
    assert "No check contradicts Theorem 3.1." in words(page(audit))


def test_the_terminal_shows_one_screen_unless_it_is_asked_for_all(whole_audit, capsys):
    audit = from_json(Audit, whole_audit())
    print_audit(audit)
    lines = capsys.readouterr().out.splitlines()
    assert "Theorem 3.1 is proved in Coq" in lines[1]
    assert len(lines) <= 42
    assert max(map(len, lines)) <= 100
    print_audit(audit, every_row=True)
    assert {claim.id for claim in audit.claims} <= set(capsys.readouterr().out.split())


def test_a_lemma_that_held_names_the_gaps_in_its_printed_proof(audit_of, entry, page, capsys):
    audit = audit_of(entry("lemma-4.6", data={}), entry("lemma-4.3", data={}))
    print_audit(from_json(Audit, audit))
    (line,) = [line for line in capsys.readouterr().out.splitlines() if "an unproved step" in line]
    assert "step-random-arm" in line
    assert "an unproved step" in words(page(audit))


def test_the_report_opens_with_the_errata(whole_audit, page):
    text = words(page(whole_audit()))
    in_order = "Lemma 8, p. 27", "(33), p. 30", "The main claims", "What is false"
    places = [text.index(phrase) for phrase in in_order]
    assert places == sorted(places)


@pytest.mark.parametrize("settings", [{"narrowed": True}, {"implementation": "yours:Policy"}])
def test_an_audit_of_something_else_says_nothing_of_the_proofs(whole_audit, page, settings):
    audit = whole_audit(**settings)
    assert rows_of(audit) == ({}, "")
    assert "Errata" not in words(page(audit))
