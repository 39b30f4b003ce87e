import pytest

from properties.audit.record import Audit
from properties.report.conclusion import Conclusion
from properties.work.records import from_json


@pytest.mark.parametrize(
    ("verdicts", "headline"),
    [
        ({"theorem-3.1": "held"}, "No check contradicts Theorem 3.1."),
        (
            {
                "theorem-3.1": "held",
                "step-decomposition": "refuted",
                "step-decomposition-repaired": "held",
            },
            "No check contradicts Theorem 3.1.",
        ),
        ({"theorem-3.1": "held", "step-decomposition": "refuted"}, "leaves open"),
        (
            {
                "theorem-3.1": "held",
                "step-decomposition": "refuted",
                "step-decomposition-repaired": "vacuous",
            },
            "leaves open",
        ),
        (
            {
                "theorem-3.1": "held",
                "step-decomposition": "refuted",
                "step-decomposition-repaired": "refuted",
            },
            "may be touched",
        ),
        ({"theorem-3.1": "held", "lemma-4.3": "refuted"}, "may be touched"),
        ({"theorem-3.1": "held", "theorem-3.1-arms": "refuted"}, "itself failed"),
        ({"theorem-3.1-coq": "proved"}, "is proved in Coq"),
        ({"theorem-3.1-coq": "proved", "theorem-3.1-arms": "refuted"}, "itself failed"),
        ({"theorem-3.1-coq": "unchecked", "theorem-3.1": "held"}, "No check contradicts"),
        ({"theorem-3.1": "inconclusive"}, "does not decide"),
        ({"lemma-4.3": "vacuous"}, "does not test"),
        ({"theorem-3.1": "held", "optimal-arm-survives-naive": "refuted"}, "No check contradicts"),
        ({"theorem-3.1": "held", "my-own-claim": "refuted"}, "No check contradicts"),
    ],
)
def test_the_headline_follows_the_verdicts(audit_of, entry, verdicts, headline):
    audit = from_json(Audit, audit_of(*map(entry, verdicts, verdicts.values())))
    assert headline in Conclusion.of(audit).headline
