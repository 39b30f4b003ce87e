import re

from properties.audit.record import Audit
from properties.catalogue import catalogue
from properties.report.conclusion import Conclusion
from properties.report.front import front
from properties.work.records import from_json


def whole_audit(audit_of, entry, **changes):
    ids = [id for id in catalogue() if id != "conformance"]
    return audit_of(*(entry(id, changes.get(id), data={}) for id in ids))


def front_of(audit):
    return dict(front(Conclusion.of(from_json(Audit, audit))))


def test_the_front_page_is_computed_from_the_verdicts_and_the_graph(audit_of, entry):
    lines = front_of(whole_audit(audit_of, entry))
    assert lines["Our explicit proof"].startswith("closes")
    assert lines["Its printed proof"].startswith("breaks")
    assert "inactive arms" in lines["False in the preprint"]
    assert "inactive arms" in lines["Fixed in the journal"]
    assert "inactive arms" not in lines["False in the journal"] + lines["Gaps in the journal"]
    assert not re.search(r"4\.2\(i\)|\(1\)|does not claim", " ".join(lines.values()))
    broken = front_of(whole_audit(audit_of, entry, **{"link-9-kill": "vacuous"}))
    assert broken["Our explicit proof"] == "does not close: see link-9-kill."
    assert "Our explicit proof" not in front_of(audit_of(entry("theorem-3.1-explicit")))
