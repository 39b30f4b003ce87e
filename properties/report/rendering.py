"""Filling in the Jinja templates of `templates/`."""

import re
from collections import Counter

from jinja2 import Environment, PackageLoader, StrictUndefined

from properties.audit.record import Entry
from properties.claim import Severity
from properties.report.faults import HEADINGS, WEIGHTY
from properties.report.mathematics import typeset
from properties.result import Verdict


def render(template: str, **values: object) -> str:
    """The text of a template. Its macros see `values` too, and HTML is escaped."""
    is_html = template.endswith(".html")
    environment = Environment(
        loader=PackageLoader("properties.report"),
        autoescape=is_html,
        undefined=StrictUndefined,
        lstrip_blocks=True,
        trim_blocks=not is_html,
    )
    environment.filters |= {
        "math": typeset,
        "md": _markdown,
        "number": "{:,}".format,
        "tally": tally,
    }
    environment.globals |= {"headings": HEADINGS, "weighty": WEIGHTY, **values}
    return environment.get_template(template).render()


def tally(claims: list[Entry]) -> str:
    """Count the verdicts, the commonest first: "3 held, 1 proved"."""
    counts = Counter(map(_standing, claims)).most_common()
    return ", ".join(f"{count} {standing}" for standing, count in counts)


def _standing(claim: Entry) -> str:
    """The verdict, but with slips and misreadings told apart from real faults."""
    if claim.verdict == Verdict.REFUTED and claim.finding:
        lighter = {Severity.SLIP: "with a slip", Severity.MISREADING: "false only if misread"}
        return lighter.get(claim.finding.severity, claim.verdict)
    return claim.verdict


def _markdown(value: object) -> str:
    """Escape the characters that Markdown would read as markup."""
    return re.sub(r"([\\|*_<\[])", r"\\\1", str(value))
