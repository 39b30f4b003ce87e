"""`armswitch list`."""

from properties.cli import shared


def listing(
    adversary: shared.Adversaries = None,
    edition: shared.EditionName = "preprint",
    as_json: shared.AsJson = False,
) -> int:
    """List the claims, adversaries, scenarios and policies."""
    from adversaries.scenarios import BUILT_IN
    from adversaries.support.discovery import select_sources, validate
    from armswitch import Edition
    from armswitch.policies import POLICIES
    from properties.catalogue import catalogue
    from properties.report.terminal import say, table

    sources = select_sources(adversary or (), ())
    for source in sources:
        validate(source)
    claims = catalogue(edition=Edition.named(edition)).values()
    groups = {
        "adversaries": {source.name: source.load().summary for source in sources},
        "scenarios": {n: f"K={s.means.shape[1]}, N={s.horizon:,}" for n, s in BUILT_IN.items()},
        "policies": POLICIES,
    }
    if as_json:
        named = {
            g: [{"name": n, "summary": s} for n, s in rows.items()] for g, rows in groups.items()
        }
        listed = [
            {
                "id": c.id,
                "expected": c.expected,
                "place": c.place,
                "statement": c.statement,
                "uses": c.uses,
            }
            for c in claims
        ]
        shared.print_json({"claims": listed, **named})
        return 0
    table(("claim", "expected", "place"), [(c.id, c.expected, c.place) for c in claims])
    for group, rows in groups.items():
        say("")
        table((group, ""), rows.items())
    return 0
