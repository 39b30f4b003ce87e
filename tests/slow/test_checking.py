"""Whole audits of claims whose own code has a mistake."""

import pytest

from tests.properties.methods.test_checking import claim, on_runs


@pytest.mark.parametrize(
    ("body", "cause"),
    [
        ("return at_most(x, 5) and at_most(x, 100)", "no truth value"),
        ("return at_most(x, 100) or at_most(x, 5)", "no truth value"),
        ("return at_most(0, 1) if at_most(x, 5) else None", "no truth value"),
        ("assert all([at_most(x, 5)])", "no truth value"),
        ("at_most(x, 5); return at_most(x, 100)", "dropped it"),
        ("return chain(x, 5) and chain(x, 100)", "dropped it"),
        ("yield at_most(x, 100); return at_most(x, 5)", "dropped it"),
        ("return x <= 5", "must return at_most"),
    ],
)
def test_a_comparison_cannot_be_lost(cli, body, cause):
    assert claim(cli, body).refused(cause)


@pytest.mark.parametrize(
    ("body", "reason"),
    [("return None", "the check returned None"), ("assume(run.arms > 50)", "premise failed")],
)
def test_a_vacuous_claim_gives_its_true_reason(cli, body, reason):
    result = on_runs(body)
    assert result.verdict == "vacuous"
    assert reason in result.why_vacuous
    assert "eliminated" not in result.why_vacuous
