"""`armswitch list`."""

from adversaries.scenarios import BUILT_IN
from adversaries.support.discovery import select_sources, validate
from armswitch import Edition
from armswitch.policies import POLICIES
from properties.catalogue import catalogue
from properties.commands.shared import print_json
from properties.report.terminal import say, table

CLAIM_KEYS = "id", "expected", "place", "statement", "uses"


def main(adversaries: list[str], edition: str, as_json: bool) -> int:
    """List the claims, adversaries, scenarios and policies."""
    sources = select_sources(adversaries, ())
    for source in sources:
        validate(source)
    claims = catalogue(edition=Edition.named(edition)).values()
    groups = {
        "adversaries": {source.name: source.load().summary for source in sources},
        "scenarios": {n: f"K={s.means.shape[1]}, N={s.horizon:,}" for n, s in BUILT_IN.items()},
        "policies": POLICIES,
    }
    if as_json:
        listed = {"claims": [{key: getattr(claim, key) for key in CLAIM_KEYS} for claim in claims]}
        for group, rows in groups.items():
            listed[group] = [{"name": name, "summary": summary} for name, summary in rows.items()]
        print_json(listed)
        return 0
    table(("claim", "expected", "place"), [(c.id, c.expected, c.place) for c in claims])
    for group, rows in groups.items():
        say("")
        table((group, ""), rows.items())
    return 0
