"""What is declared is judged, in its own edition and by the same code wherever it is filed."""

import pytest

from armswitch import Edition, InputError
from properties.audit.selection import choose
from properties.catalogue import catalogue
from tests.properties.helpers import investigated

HEAD = """
from dataclasses import replace
from hypothesis import strategies as st
from armswitch import Edition
from properties import at_most, for_all, frequency

def declare(id, **about):
    return for_all(id, "mine", x=st.integers(0, 9), **about)(lambda x: at_most(x, 9))
"""


@pytest.fixture
def write(tmp_path):
    def file_with(code):
        (tmp_path / "mine.py").write_text(HEAD + code)
        return str(tmp_path / "mine.py")

    return file_with


@pytest.mark.parametrize(
    ("code", "ids"),
    [
        ("declare('b'); declare('a')", ("b", "a")),
        ("same = declare('a'); same = declare('b')", ("a", "b")),
        ("one = other = declare('a')", ("a",)),
        ("held = [declare(f'n{i}') for i in range(2)]", ("n0", "n1")),
        ("frequency('a', 'mine', 'So.', lambda run: True)", ("a",)),
        ("replace(declare('a'), id='b')", ("a", "b")),
        ("copy = replace(declare('a'), numbered=True)", ("a",)),
        ("from properties.claims.preprint.lemma_4_8 import discounted_sum", ("lemma-4.8",)),
    ],
)
def test_every_claim_of_a_file_is_chosen_whether_or_not_it_has_a_name(write, code, ids):
    assert choose(claims=[write(code)], adversaries=["stationary"]).claims == ids


@pytest.mark.parametrize(
    "code",
    [
        "declare('a'); declare('a')",
        "declare('lemma-4.3')",
        "a = declare('a'); b = replace(a, place='x')",
    ],
)
def test_an_id_that_is_taken_is_refused(write, code):
    with pytest.raises(InputError, match=r"mine.py declares .*, which is taken"):
        choose(claims=[write(code)])


@pytest.mark.parametrize(("only", "other"), [("journal", "preprint"), ("preprint", "journal")])
def test_a_users_claim_is_judged_in_its_own_edition_alone(write, only, other):
    file = write(f"declare('a', only=Edition('{only}'))")
    assert investigated("a", file, edition=only).verdict == "held"
    for words in ([file], [file, "a"]):
        with pytest.raises(InputError, match=f"pass --edition {only}"):
            choose(claims=words, edition=other)


def test_the_user_is_told_of_a_claim_that_only_the_other_edition_has(write):
    file = write("declare('a'); declare('b', only=Edition.JOURNAL)")
    with pytest.warns(UserWarning, match="only the journal has b: pass --edition journal"):
        assert choose(claims=[file], adversaries=["stationary"]).claims == ("a",)


def test_the_journal_has_the_preprints_claim_unless_it_declares_or_drops_it():
    journal = catalogue(edition=Edition.JOURNAL)
    assert journal["lemma-4.3"].place == "Lemma 5"
    assert journal["lemma-4.3"].check is catalogue()["lemma-4.3"].check
    assert journal["eq-9"].check is not catalogue()["eq-9"].check
    assert "eq-1" not in journal
    assert journal["eq-14"].uses == ["lemma-4.2-ii", "step-partition", "step-segments"]


def test_the_id_of_a_repair_that_the_journal_prints_still_names_it_there():
    assert choose(
        claims=["eq-7-repaired"], adversaries=["stationary"], edition="journal"
    ).claims == ("eq-7",)


def test_the_journals_number_for_a_lemma_leads_to_its_id(cli):
    said = cli("audit", "--edition=journal", "--claim=lemma-8")
    assert said.refused("did you mean lemma-4.6?")
