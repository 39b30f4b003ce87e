"""Each claim as a pytest test. It carries out the audit's own plan, and so gets the same verdict.

The plug-in itself is `pytest_armswitch`.
"""

import json
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any

import hypothesis
import pytest

from armswitch import InputError
from properties.audit.record import Entry, implementation_in
from properties.audit.runner import judged
from properties.audit.selection import choose
from properties.audit.witness import replay_witness
from properties.catalogue import every_chosen
from properties.claim import Claim
from properties.methods.climb import Climb, ClimbResult
from properties.methods.scaling import Scaling
from properties.methods.searched import SearchedClaim
from properties.methods.worst_case import WorstCase
from properties.options import Options
from properties.report.summary import details
from properties.result import Subject, Tally, Verdict
from properties.work.execute import carry_out
from properties.work.tasks import seed_for
from properties.work.workers import sharing
from pytest_armswitch import OPTIONS, SUMMARY

_CHOSEN = pytest.StashKey[Options]()


def chosen_options(config: pytest.Config) -> Options:
    """The audit that the command line asks for. Bad input is an error of collection, in a line."""

    def option(name: str) -> Any:
        return config.getoption(f"armswitch_{name}", OPTIONS[name].get("default"))

    if _CHOSEN not in config.stash:
        try:
            config.stash[_CHOSEN] = choose(
                profile=option("profile"),
                seed=option("seed"),
                claims=option("claim") or (),
                adversaries=option("adversary") or (),
                scenarios=option("scenario") or (),
                implementation=option("implementation"),
                edition=option("edition"),
            )
        except InputError as error:
            raise pytest.Collector.CollectError(f"armswitch: {error}") from None
    return config.stash[_CHOSEN]


def add_to_summary(item: pytest.Item, order: int, name: str, text: str) -> None:
    """Give a test its line in the summary at the end of the run."""
    item.user_properties.append((SUMMARY, (order, f"{name:<36} {text}")))


class ClaimTest(pytest.Function):
    """It passes if the verdict is the expected one, so an unexpectedly vacuous claim fails."""

    claim: Claim[Any]

    @property
    def folder(self) -> Path:
        """Where all of pytest's workers share their finished tasks."""
        folder = self.funcargs["audit_folder"]
        assert isinstance(folder, Path)
        return folder

    def runtest(self) -> None:
        options = chosen_options(self.config)
        try:
            entry = self.entry(options)
        except InputError as error:
            raise pytest.fail.Exception(str(error), pytrace=False) from None
        add_to_summary(self, options.claims.index(entry.id), entry.id, _summary(entry))
        if entry.verdict == Verdict.UNCHECKED:
            pytest.skip(entry.evidence)
        if entry.out_of_reach:
            pytest.skip(f"the chosen adversaries leave it {entry.verdict}")
        if entry.surprising:
            pytest.fail("\n".join(details(entry)), pytrace=False)
        if entry.verdict == Verdict.VACUOUS:  # as expected, but a pass would suggest a test
            pytest.skip(entry.why_vacuous)
        if entry.witness and entry.counterexample:
            implementation = entry.counterexample.implementation
            replay = replay_witness(Path(entry.witness), implementation, options.claim_files)
            assert replay.reproduced

    def entry(self, options: Options) -> Entry:
        """The claim's entry in the audit."""
        return carry_out(judged(self.claim, options, self.folder), sharing(self.folder))


class SearchedClaimTest(ClaimTest):
    """Its function is the plan's first climb, so that Hypothesis's own options apply to that.

    The plan then finds that climb's result among the finished tasks.
    """

    claim: SearchedClaim[Any, Any]
    climb: Climb[Any] | None = None

    def setup(self) -> None:
        super().setup()
        options = chosen_options(self.config)
        with suppress(InputError):  # the plan meets the same error, and the test then fails
            swept = carry_out(self.claim.sweep(options), sharing(self.folder))
            if not Tally.total(swept.values()).violations:
                origins = self.claim.promising(swept, 0)
                self.task = self.claim.climb_task(options, origins, 0)
                self.climb = self.claim.climb(options, origins, 0)
                self._apply_hypothesis_options(self.climb)
                self.obj = self.climb.test

    def _apply_hypothesis_options(self, climb: Climb[Any]) -> None:
        loaded = hypothesis.settings()
        usual = hypothesis.settings.get_profile("default")
        has_profile = self.config.getoption("--hypothesis-profile", None)
        if has_profile or loaded.max_examples != usual.max_examples:
            climb.count = loaded.max_examples
        if (seed := self.config.getoption("--hypothesis-seed", None)) is not None:
            climb.seed = seed_for(climb.seed, seed)

    def entry(self, options: Options) -> Entry:
        if self.climb:
            result = self._stored_failure(self.climb, options) or self._climbed(self.climb)
            finished = sharing(self.folder).results
            assert finished is not None
            finished[self.task.key] = result
        return super().entry(options)

    # Hypothesis steers differently if it is given a database, so the climb has none. Its failures
    # are kept in the user's example database here, in the form of a witness's input.

    @property
    def _key(self) -> bytes:
        return f"armswitch {self.task.key}".encode()

    def _climbed(self, climb: Climb[Any]) -> ClimbResult:
        result = climb.run(with_statistics=True)
        database = hypothesis.settings().database
        if database and not self.claim.finding and Tally.total(result.tallies).violations:
            database.save(self._key, json.dumps(result.closest).encode())
        return result

    def _stored_failure(self, climb: Climb[Any], options: Options) -> ClimbResult | None:
        """An example that failed this test before, if it still fails. Others are forgotten."""
        database = hypothesis.settings().database
        if database is None:
            return None
        for value in list(database.fetch(self._key)):
            with suppress(ValueError, TypeError, LookupError, AttributeError):
                stored = json.loads(value)
                if implementation_in(stored) in (None, options.implementation):
                    tally = climb.attempt(self.claim.read(stored)).tally
                    if tally.violations:
                        others = [Tally()] * (len(climb.strategies) - 1)
                        return ClimbResult([tally, *others], stored)
            database.delete(self._key, value)
        return None


def claim_tests(
    collector: pytest.Collector, name: str, function: Callable[..., None]
) -> list[ClaimTest]:
    """One test for each chosen claim that a program checks, called `name[id]`."""
    claims = [c for c in every_chosen(chosen_options(collector.config)) if c.expected.checked]
    # Slow tests go first, so that workers end together. The summary keeps the paper's order.
    claims.sort(key=lambda claim: not (isinstance(claim, Scaling | WorstCase) or claim.gaussian))
    tests = []
    for claim in claims:
        kind = SearchedClaimTest if isinstance(claim, SearchedClaim) else ClaimTest
        test = kind.from_parent(collector, name=f"{name}[{claim.id}]", callobj=function)
        test.claim = claim
        if kind is SearchedClaimTest:
            test.add_marker("hypothesis")
        tests.append(test)
    return tests


def _summary(entry: Entry) -> str:
    text = f"{entry.verdict:<12} {entry.exercised:>6,} of {entry.cases:<6,} exercised"
    if entry.violations:
        text += f", {entry.violations:,} violations"
    if entry.subject == Subject.IMPLEMENTATION:
        text += ", on your class"
    if entry.surprising:
        text += f"; EXPECTED {entry.expected}"
    return text
