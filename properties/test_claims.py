"""The audit as pytest tests: `pytest --pyargs properties`. It runs what `armswitch audit` runs."""

import os
from pathlib import Path

import pytest

from adversaries.support.discovery import Source
from adversaries.support.sampling import examples
from properties.audit.runner import judged, reach
from properties.audit.witness import replay_witness
from properties.catalogue import catalogue, chosen
from properties.grounds.ground import SCALED, cases_of
from properties.methods.pathwise import Pathwise, an_elimination
from properties.options import Options
from properties.pytest_plugin import chosen_options
from properties.report.terminal import details
from properties.work.execute import carry_out
from properties.work.workers import sharing

CASES_TO_FIND_AN_ELIMINATION = 60


def pytest_generate_tests(metafunc: pytest.Metafunc) -> None:
    options = chosen_options(metafunc.config)
    if "claim_id" in metafunc.fixturenames:
        metafunc.parametrize("claim_id", options.claims)
    if "source" in metafunc.fixturenames:
        metafunc.parametrize("source", options.sources, ids=[s.name for s in options.sources])


@pytest.fixture(scope="session")
def audit_options(request: pytest.FixtureRequest) -> Options:
    return chosen_options(request.config)


@pytest.fixture(scope="session")
def audit_folder(tmp_path_factory: pytest.TempPathFactory) -> Path:
    """One folder for all of a session's workers, through which they share their runs."""
    base = tmp_path_factory.getbasetemp()
    folder = (
        base.parent
        if "PYTEST_XDIST_WORKER" in os.environ and base.name.startswith("popen-")
        else base
    ) / "audit"
    folder.mkdir(exist_ok=True)
    return folder


def test_claim(
    claim_id: str,
    audit_options: Options,
    audit_folder: Path,
    request: pytest.FixtureRequest,
) -> None:
    """The computed verdict is the expected one, and a refutation's witness replays."""
    options = audit_options
    claim = catalogue(*audit_options.claim_files)[claim_id]
    entry = carry_out(judged(claim, options, audit_folder), sharing(audit_folder))
    summary = {key: getattr(entry, key) for key in ("id", "cases", "exercised", "violations")}
    summary |= {key: str(getattr(entry, key)) for key in ("verdict", "expected")}
    request.node.user_properties.append(
        ("armswitch claim", {**summary, "order": options.claims.index(claim_id)})
    )
    if entry.verdict != entry.expected:
        named = request.config.getoption("armswitch_claim", None)
        if options.narrowed and not named and entry.verdict != "refuted":
            pytest.skip(f"the chosen adversaries leave it {entry.verdict}")
        pytest.fail("\n".join(details(entry)), pytrace=False)
    if entry.witness and entry.counterexample:
        implementation = entry.counterexample.implementation
        assert replay_witness(Path(entry.witness), implementation, options.claim_files).reproduced


def test_adversary(
    source: Source,
    audit_options: Options,
    audit_folder: Path,
    request: pytest.FixtureRequest,
) -> None:
    """The family makes ArmSwitch eliminate an arm, and breaks no claim that should hold."""
    options = audit_options
    perform = sharing(audit_folder)
    order = options.sources.index(source)
    reached = carry_out(reach(options), perform)[order]
    counts = {key: getattr(reached, key) for key in ("runs", "eliminations", "restarts")}
    request.node.user_properties.append(
        ("armswitch adversary", {**counts, "id": source.name, "order": order})
    )
    if not reached.eliminations:
        more = examples(cases_of(source.load(), SCALED), CASES_TO_FIND_AN_ELIMINATION, options.seed)
        if not any(an_elimination(case.play()) for case in more):
            pytest.fail(
                f"{source.name} ({source.load().file}) exercises nothing: "
                "no arm is ever eliminated",
                pytrace=False,
            )
    for claim in chosen(options, Pathwise).values():
        if not claim.finding:
            found = carry_out(claim.survey(options), perform)
            if any(tally.violations for ground, tally in found.items() if ground.source == source):
                entry = carry_out(judged(claim, options, audit_folder), perform)
                if entry.verdict == "refuted":
                    pytest.fail("\n".join(details(entry)), pytrace=False)
