"""The three rules of verdict, on every kind of evidence that each can be given."""

import pytest

from armswitch import InputError
from properties import Argued, at_most
from properties.methods import rules
from properties.methods.rules import ConfidenceBounds, Decision
from properties.result import Tally
from properties.work.execute import carry_out
from tests.properties.helpers import QUICK

TRUE = at_most(1, 2)
FALSE = at_most(2, 1)


@pytest.mark.parametrize(
    ("tally", "verdict"),
    [
        (Tally.of(TRUE), "held"),
        (Tally.of(TRUE, FALSE), "refuted"),
        (Tally.of(FALSE, exercised=False), "refuted"),
        (Tally.of(TRUE, exercised=False), "vacuous"),
        (Tally.of(at_most(1, 2, trivial=2)), "vacuous"),
        (Tally.of(None), "vacuous"),
        (Tally(), "vacuous"),
    ],
)
def test_a_search_holds_only_if_a_case_could_have_failed(tally, verdict):
    assert rules.searched(tally) == verdict


@pytest.mark.parametrize(
    ("bounds", "exercised", "controlled", "verdict"),
    [
        ([(TRUE, TRUE)], 5, True, "held"),
        ([(None, TRUE)], 5, True, "held"),
        ([(TRUE, TRUE), (TRUE, None)], 5, True, "held"),
        ([(TRUE, TRUE)], 5, False, "inconclusive"),
        ([(TRUE, TRUE), (TRUE, FALSE)], 5, True, "inconclusive"),
        ([(None, FALSE)], 5, True, "inconclusive"),
        ([(TRUE, TRUE), (FALSE, FALSE)], 5, True, "refuted"),
        ([(FALSE, None)], 0, False, "refuted"),
        ([(TRUE, TRUE)], 0, True, "vacuous"),
        ([(TRUE, None)], 5, True, "vacuous"),
        ([], 5, True, "vacuous"),
    ],
)
def test_a_sample_holds_only_within_every_bound_and_with_its_control(
    bounds, exercised, controlled, verdict
):
    tested = [ConfidenceBounds(*pair) for pair in bounds]
    found, tally = rules.sampled(tested, 5, exercised, controlled=controlled)
    assert found == verdict
    assert (tally.violation is FALSE) == (verdict == "refuted")


@pytest.mark.parametrize(
    ("parts", "verdict"),
    [
        ("PROVED PROVED", "proved"),
        ("PROVED UNKNOWN", "inconclusive"),
        ("PROVED EMPTY", "vacuous"),
        ("EMPTY UNKNOWN", "inconclusive"),
        ("PROVED UNKNOWN EMPTY BROKEN", "refuted"),
        ("", "vacuous"),
    ],
)
def test_a_statement_is_proved_only_if_every_part_is(parts, verdict):
    assert rules.decided([Decision[name] for name in parts.split()]) == verdict


@pytest.mark.parametrize("standing", ["held", "proved", "true"])
def test_an_argued_step_cannot_declare_itself_checked(standing):
    with pytest.raises(InputError, match="argued, cited or open"):
        carry_out(Argued("mine", "mine", "It is so.", "Trust me.", standing).investigate(QUICK))
