import base64
import html
import re
import subprocess
import sys
from xml.etree import ElementTree

import matplotlib
import pytest

from properties.audit.record import Audit, Counts
from properties.catalogue import _declared, catalogue
from properties.report.charts import state_of
from properties.report.conclusion import Conclusion
from properties.report.front import front
from properties.report.mathematics import typeset
from properties.work.records import from_json

YOURS = "yours:Policy"


def words(page):
    return " ".join(html.unescape(re.sub(r"<[^>]+>", "", page.partition("<body>")[2])).split())


def picture_texts(page):
    images = re.findall(r'src="data:image/svg\+xml;base64,([^"]+)"', page)
    return [" ".join(ElementTree.fromstring(base64.b64decode(i)).itertext()) for i in images]


@pytest.mark.parametrize(
    ("text", "set_as"),
    [
        ("C'_{n',n}", "C′<sub>n′,n</sub>"),
        ("44C_N²K", "44C<sub>N</sub>²K"),
        ("a_s^g", "a<sub>s</sub><sup>g</sup>"),
        ("e^{−αY_{m''}}", "e<sup>−αY<sub>m′′</sub></sup>"),
        ("η_min", "η<sub>min</sub>"),
        ("Σ_{s<k}", "Σ<sub>s&lt;k</sub>"),
        ("Δ̃'", '<span class="accent tilde">Δ<span>\N{COMBINING TILDE}</span></span>′'),
        ("two arms' my_claim's 1{x}", "two arms&#39; my_claim&#39;s 1{x}"),
        ("x_{<b>} y^{", "x<sub>&lt;b&gt;</sub> y^{"),
    ],
)
def test_typesetting(text, set_as):
    assert typeset(text) == set_as


def test_no_statement_keeps_a_mark_of_tex():
    assert [c.id for c in _declared() if re.search("[_^]", typeset(c.statement))] == []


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
        ({"theorem-3.1": "inconclusive"}, "does not decide"),
        ({"lemma-4.3": "vacuous"}, "does not test"),
        ({"theorem-3.1": "held", "optimal-arm-survives-naive": "refuted"}, "No check contradicts"),
        ({"theorem-3.1": "held", "my-own-claim": "refuted"}, "No check contradicts"),
    ],
)
def test_the_headline_follows_the_verdicts(audit_of, entry, verdicts, headline):
    audit = from_json(Audit, audit_of(*map(entry, verdicts, verdicts.values())))
    assert headline in Conclusion.of(audit).headline


def test_a_faulty_implementation_is_not_held_against_the_paper(audit_of, entry, page):
    ids = "conformance", "lemma-4.3", "theorem-3.1", "lemma-4.1-E2"
    written = page(audit_of(*(entry(id, "refuted", YOURS) for id in ids), implementation=YOURS))
    assert "does not conform" in words(written)
    assert "showed no statement of the paper to be false" in words(written)
    assert f"--implementation {YOURS}" in words(written)
    assert picture_texts(written) == []


def test_the_theorem_is_called_untouched_only_with_a_confirmed_repair(audit_of, entry, page):
    consequence = entry("step-decomposition")["finding"]["consequence"]
    assert consequence not in words(page(audit_of(entry("step-decomposition"))))
    assert consequence in words(
        page(audit_of(entry("step-decomposition"), entry("step-decomposition-repaired")))
    )


def test_a_repair_that_costs_something_is_quoted(audit_of, entry, page):
    text = words(
        page(audit_of(entry("step-long-obligation"), entry("step-long-obligation-repaired")))
    )
    assert "A constant in Lemma 4.6 grows" in text
    assert "Used by the proof of theorem-3.1." in text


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


def test_a_misreading_is_not_counted_and_a_cause_is_told_once(audit_of, entry, page):
    misread = page(audit_of(entry("eq-1"), entry("lemma-4.2-i")))
    assert "showed no statement of the paper to be false" in words(misread)
    ids = "lemma-4.1-E2", "lemma-4.1-E4", "step-unbiased", "step-partition"
    written = page(audit_of(*(entry(id, counterexample=None) for id in ids)))
    findings = written.partition('id="findings"')[2].partition("</section>")[0]
    assert findings.count("range over inactive arms") == 1
    assert "step-partition" in findings.partition("<details><summary>Slips")[2]


def test_each_node_of_the_graph_leads_to_its_claim(audit_of, entry, page):
    written = page(
        audit_of(entry("theorem-3.1-explicit"), entry("link-freedman"), entry("link-3-lead"))
    )
    nodes = dict(re.findall(r'<a href="#claim-([^"]+)" class="node is-(\w+)"', written))
    assert nodes == {
        "theorem-3.1-explicit": "held",
        "link-freedman": "cited",
        "link-3-lead": "proved",
    }
    assert all(f'id="claim-{id}"' in written for id in nodes)


def test_a_surprise_comes_before_the_details(audit_of, entry, page):
    text = words(page(audit_of(entry("step-decomposition"), entry("lemma-4.3", "vacuous"))))
    assert text.index("lemma-4.3: vacuous, expected held") < text.index("What holds")
    assert text.index("--claim lemma-4.3 --profile quick --seed 3") < text.index(
        "--claim step-decomposition"
    )
    assert "armswitch replay step-decomposition.json" in text
    assert "differ from the expected" not in words(page(audit_of(entry("step-decomposition"))))


@pytest.mark.parametrize("scale", [1, 0.125])
def test_the_papers_bound_is_drawn_only_at_its_own_scale(audit_of, entry, sweep, page, scale):
    (text,) = picture_texts(page(audit_of(entry("theorem-3.1", data=sweep(scale)))))
    assert ("paper's bound" in text) == (scale == 1)


def test_the_states_of_the_map():
    counts = [(0, 0), (1, 0), (2, 0), (1, 1)]
    assert [state_of(Counts(2, e, v, 0)) for e, v in counts] == [
        "run, never exercised",
        "exercised in some",
        "exercised in every run",
        "violated in a run",
    ]


@pytest.mark.filterwarnings("error")
def test_the_page_is_self_contained_reproducible_and_inert(illustrated_audit, page, hostile):
    written = page(illustrated_audit)
    assert "<script" not in written
    assert hostile in words(written)
    addresses = re.findall(r'(?:src|href)="([^"]*)"', written)
    assert all(address.startswith(("data:", "#")) for address in addresses)
    deviation, _, exercised = picture_texts(written)
    assert "arm 1 is inactive" in deviation
    assert "crossing" in deviation
    assert hostile[:12] in exercised
    with matplotlib.rc_context({"lines.linewidth": 9, "text.usetex": True}):
        assert page(illustrated_audit) == written
        assert matplotlib.rcParams["lines.linewidth"] == 9


def test_the_command_writes_it_without_matplotlib_if_there_is_nothing_to_draw(tmp_path):
    program = (
        "import atexit, sys; from properties.cli import main;"
        "atexit.register(lambda: print('matplotlib' in sys.modules)); sys.exit(main())"
    )
    options = ["--profile", "quick", "--jobs", "1", "--claim", "step-radii", "--out", tmp_path]
    command = [sys.executable, "-c", program, "audit", *options]
    done = subprocess.run(command, capture_output=True, check=True)
    assert done.stdout.split()[-1] == b"False"
    assert "1 held" in words((tmp_path / "report.html").read_text("utf-8"))
