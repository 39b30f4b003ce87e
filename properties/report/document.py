"""The report: one HTML file, made from an audit's JSON, that needs no script and no network."""

import shlex
from functools import partial
from pathlib import Path

from armswitch.files import write_text
from properties.audit.record import Audit
from properties.catalogue import catalogue
from properties.paper import outline
from properties.report import graph
from properties.report.conclusion import Conclusion
from properties.report.front import front
from properties.report.pictures import pictures
from properties.report.rendering import render
from properties.work.records import Json, from_json


def write_report(path: Path, audit: Json) -> None:
    """Write the report of `audit.json`'s content. The same audit gives the same bytes."""
    typed = from_json(Audit, audit)
    conclusion = Conclusion.of(typed)
    page = render(
        "report.html",
        audit=typed,
        conclusion=conclusion,
        graph=graph,
        pictures=pictures(typed),
        front=front(conclusion),
        unchecked=[line for line in outline(conclusion.edition) if line.not_checked],
        command=partial(audit_command, typed),
    )
    write_text(path, page)


def audit_command(audit: Audit, claim_id: str) -> str:
    """The shell command that judges one claim again. FILE.py stands for a user's own claims."""
    settings = audit.settings
    built_in = claim_id in catalogue(edition=settings.edition)
    words = ["armswitch", "audit", "--claim", claim_id if built_in else "FILE.py"]
    words += ["--edition", settings.edition] if settings.edition.published else []
    words += ["--profile", settings.profile, "--seed", str(audit.seed)]
    for horizon in [settings.horizon] if settings.horizon else settings.horizons:
        words += ["--horizon", str(horizon)]
    words += ["--implementation", settings.implementation] if settings.implementation else []
    return shlex.join(words)
