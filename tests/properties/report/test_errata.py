from collections import Counter

from armswitch import Edition
from properties.catalogue import catalogue
from properties.report.errata import errata

JOURNAL = catalogue(edition=Edition.JOURNAL)


def listed(some_errata):
    return Counter(id for erratum in some_errata for id in erratum.claims)


def with_severity(*severities):
    return [id for id, c in JOURNAL.items() if c.finding and c.finding.severity in severities]


def test_the_gaps_are_the_weighty_findings_and_the_open_steps():
    open_steps = [id for id, claim in JOURNAL.items() if claim.expected == "open"]
    assert listed(errata().gaps) == Counter(with_severity("statement", "proof") + open_steps)
    assert [gap.claims for gap in errata().gaps[:2]] == [["step-random-arm"], ["journal-eq-33"]]
    assert all(gap.title and gap.effect for gap in errata().gaps)


def test_every_slip_is_listed_once_and_no_misreading_is():
    assert listed(errata().slips) == Counter(with_severity("slip"))


def test_a_definition_is_not_held_against_the_authors():
    assert {"step-active-iff", "step-active-on"} <= set(with_severity("misreading"))
