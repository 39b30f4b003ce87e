"""Each claim as a pytest test. One that a single case can refute is a real `@given` test."""

import gc
from collections.abc import Callable, Iterable
from contextlib import suppress
from pathlib import Path
from typing import Any

import hypothesis
import pytest
from hypothesis import HealthCheck
from hypothesis.database import ExampleDatabase

from adversaries.support.sampling import no_local_constants
from armswitch import InputError
from properties.audit.record import Entry
from properties.audit.runner import entry_of
from properties.audit.witness import read_witness, replay_witness
from properties.catalogue import catalogue, every_chosen, shipped_witness
from properties.claim import Claim, Label, Result, Tally, Verdict
from properties.methods.frequency import Frequency
from properties.methods.scaling import Scaling
from properties.methods.search import Search, Searchable, ViolationError
from properties.options import Options
from properties.report.summary import details
from properties.under_pytest.options import chosen_options
from properties.under_pytest.summary import note_claim
from properties.work.execute import carry_out
from properties.work.tasks import Plan, seed_for
from properties.work.workers import sharing

LEAST_SHRINKS = 100


class ClaimTest(pytest.Function):
    """It passes if the verdict is the expected one: so a vacuous claim fails."""

    claim: Claim[Any]

    def runtest(self) -> None:
        options = chosen_options(self.config)
        folder = self.funcargs["audit_folder"]
        assert isinstance(folder, Path)
        try:
            result = carry_out(self.investigate(options), sharing(folder))
            entry = entry_of(self.claim, result, options, folder)
        except InputError as error:
            raise pytest.fail.Exception(str(error), pytrace=False) from None
        note_claim(self, options.claims.index(entry.id), entry)
        if entry.surprising:
            self.fail(entry, options)
        if entry.witness and (shown := entry.counterexample):
            played = replay_witness(Path(entry.witness), shown.implementation, options.claim_files)
            assert played.reproduced

    def investigate(self, options: Options) -> Plan[Result]:
        """The audit's own plan."""
        return self.claim.investigate(options)

    def fail(self, entry: Entry, options: Options) -> None:
        """Or skip, if it is only the user's choice of adversaries that leaves the claim alone."""
        named = self.config.getoption("armswitch_claim", None)
        if options.narrowed and not named and entry.verdict != Verdict.REFUTED:
            pytest.skip(f"the chosen adversaries leave it {entry.verdict}")
        pytest.fail("\n".join(details(entry)), pytrace=False)


class GivenTest(ClaimTest):
    """Its function is the claim's search under `@given`. The shared sweep adds breadth."""

    claim: Searchable[Any]
    search: Search[Any]
    failures: "Failures | None"

    def investigate(self, options: Options) -> Plan[Result]:
        with suppress(ViolationError), no_local_constants(but=self.search.literals):
            self.obj(self.funcargs["audit_folder"])
        if self.failures and self.search.smallest is None:
            self.failures.forget()
        tally = Tally.total(tally for _, tally in self.search.tried)
        if self.claim.finding and tally.violations:  # as expected, so no new witness is needed
            return Result(Verdict.REFUTED, tally, Label())
        return (yield from self.claim.investigate(options, self.search))


class Failures(ExampleDatabase):
    """One claim's part of the example database.

    Hypothesis also stores examples that score well, which would make each run differ from the one
    before. So a test that passes forgets what it stored.
    """

    def __init__(self, database: ExampleDatabase, claim_id: str) -> None:
        super().__init__()
        self._database = database
        self._prefix = f"armswitch {claim_id} ".encode()
        self._keys: set[bytes] = set()

    def _own(self, key: bytes) -> bytes:
        self._keys.add(key)
        return self._prefix + key

    def save(self, key: bytes, value: bytes) -> None:
        self._database.save(self._own(key), value)

    def fetch(self, key: bytes) -> Iterable[bytes]:
        return self._database.fetch(self._own(key))

    def delete(self, key: bytes, value: bytes) -> None:
        self._database.delete(self._own(key), value)

    def forget(self) -> None:
        """Delete all of this claim's examples."""
        for key in list(self._keys):
            for value in list(self.fetch(key)):
                self.delete(key, value)


def claim_tests(
    collector: pytest.Collector, name: str, plain: Callable[..., None]
) -> list[ClaimTest]:
    """One test for each chosen claim, called `name[id]`."""
    options = chosen_options(collector.config)
    tests = []
    # Slow tests go first, so that workers end together. The summary keeps the paper's order.
    for claim in sorted(every_chosen(options), key=lambda c: not _is_slow(c)):
        id = claim.id
        if not claim.expected.checked:
            continue
        if isinstance(claim, Searchable) and not isinstance(claim, Frequency):
            test: ClaimTest = _given_test(collector, f"{name}[{id}]", claim, options)
        else:
            test = ClaimTest.from_parent(collector, name=f"{name}[{id}]", callobj=plain)
        test.claim = claim
        tests.append(test)
    gc.freeze()  # or else each full collection, and pytest ends with several, walks every library
    return tests


def _is_slow(claim: Claim[Any]) -> bool:
    return isinstance(claim, Scaling) or claim.gaussian


def _given_test(
    collector: pytest.Collector, name: str, claim: Searchable[Any], options: Options
) -> GivenTest:
    config = collector.config
    search = claim.search(options)
    loaded = hypothesis.settings()
    usual = hypothesis.settings.get_profile("default").max_examples
    if config.getoption("--hypothesis-profile", None) or loaded.max_examples != usual:
        search.count = loaded.max_examples
    search.shrinks = max(search.shrinks, LEAST_SHRINKS)

    def test_claim(audit_folder: Path, example: Any) -> None:
        (search.survey if claim.finding else search.test)(example)

    test: Any = hypothesis.given(example=search.strategy)(test_claim)
    for example in [] if options.narrowed else _past_witnesses(claim):
        test = hypothesis.example(example=example)(test)
    if config.getoption("--hypothesis-seed", None) is None:
        test = hypothesis.seed(seed_for(options.seed, claim.id, "pytest"))(test)
    failures = Failures(loaded.database, f"{claim.edition} {claim.id}") if loaded.database else None
    test = hypothesis.settings(
        loaded,
        max_examples=search.count,
        database=failures,
        derandomize=False,
        deadline=None,
        report_multiple_bugs=False,
        suppress_health_check=list(HealthCheck),
    )(test)
    item = GivenTest.from_parent(collector, name=name, callobj=test)
    item.search = search
    item.failures = failures
    return item


def _past_witnesses(claim: Searchable[Any]) -> list[Any]:
    """The shipped witness of a false claim, and of those that a true one repairs, if it fits."""
    return [
        claim.example(claim.read(read_witness(path)["input"]))
        for other in catalogue(edition=claim.edition).values()
        if other.finding and claim.id in (other.id, other.finding.repaired)
        if claim.shares_inputs_with(other)
        and (path := shipped_witness(other.id, claim.edition)).exists()
    ]
