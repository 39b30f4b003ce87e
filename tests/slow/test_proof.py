"""`proved` goes away if the proof, its statement or the reference is changed."""

import shutil
from dataclasses import replace
from pathlib import Path

import pytest

from armswitch import ArmSwitch, TightArmSwitch
from armswitch.reference import Algorithm1
from properties.conformance import mutants
from properties.methods import coq
from properties.proofs import build
from properties.proofs.agreement import PAPER, TIGHT, agreement
from tests.properties.helpers import investigated

pytestmark = pytest.mark.skipif(not shutil.which("coqc"), reason="Coq is not installed")

CLAIM = "theorem-3.1-coq"
MAIN = "Theorem preprint_theorem_holds : preprint_theorem."


@pytest.fixture(scope="module")
def built():
    return coq.built_proof()


@pytest.fixture
def changed(built, tmp_path, monkeypatch):
    """Change a copy of the sources, with the build of the true ones already in the cache."""
    shutil.copytree(built.folder, tmp_path / "armswitch" / Path(built.folder).name)
    sources = shutil.copytree(build.SOURCES, tmp_path / "proofs")
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path))
    monkeypatch.setattr(build, "SOURCES", sources)
    assert investigated(CLAIM).verdict == "proved"

    def change(file, old, new):
        text = (sources / file).read_text()
        assert old in text
        (sources / file).write_text(text.replace(old, new, 1))
        return investigated(CLAIM)

    return change


def in_place_of_the_main_theorem(code):
    return "Theorems.v", MAIN, f"{code}\nTheorem set_aside : preprint_theorem."


CHANGES = {
    "admitted": (*in_place_of_the_main_theorem(f"{MAIN} Admitted."), "assumes"),
    "an axiom": (
        *in_place_of_the_main_theorem(f"Axiom cheat : False. {MAIN} destruct cheat. Qed."),
        "assumes Theorems.cheat",
    ),
    "another theorem": (
        *in_place_of_the_main_theorem("Theorem preprint_theorem_holds : True. exact I. Qed."),
        "does not build",
    ),
    "a stronger statement": (
        "Statement.v",
        "regret <= 25 * W",
        "regret <= 2 * W",
        "does not build",
    ),
    # The proof covers every threshold from 12 to 13 radii, so only the reference shows this.
    "another algorithm": ("Statement.v", "Uniform => 13", "Uniform => 12.5", "differs from the"),
}


@pytest.mark.parametrize(("file", "old", "new", "cause"), CHANGES.values(), ids=CHANGES)
def test_a_changed_proof_is_not_proved(changed, file, old, new, cause):
    result = changed(file, old, new)
    assert result.verdict == "inconclusive"
    assert cause in result.evidence.full


def test_a_changed_reference_is_not_proved(built, monkeypatch):
    starts = ArmSwitch.starts
    monkeypatch.setattr(ArmSwitch, "starts", lambda *pair: starts(*pair)[:1])
    result = investigated(CLAIM)
    assert result.verdict == "inconclusive"
    assert "differs from the class ArmSwitch" in result.evidence.full


def test_workers_prove_it_too(built, cli):
    claims = "--claim", CLAIM, "--claim", "tight-coq"
    said = cli("audit", "--profile=quick", *claims, "--jobs=2", "--json")
    assert [claim["verdict"] for claim in said.json["claims"]] == ["proved", "proved"]


def difference(built, algorithm):
    return agreement(Path(built.folder, "driver"), coq.RUNS.quick, 0, algorithm).difference


FAULTY = [
    cls
    for cls in vars(mutants).values()
    if isinstance(cls, type) and issubclass(cls, ArmSwitch) and cls is not ArmSwitch
    if not getattr(cls, "equivalent", "")
]


@pytest.mark.parametrize("mutant", FAULTY, ids=lambda cls: cls.__name__)
def test_the_extracted_algorithm_differs_from_every_mutant(built, mutant):
    assert difference(built, replace(PAPER, cls=mutant))


class KeepsOldBets(TightArmSwitch):
    def prescribe(self, a, level):
        Algorithm1.prescribe(self, a, level)


class HasLargeCoins(TightArmSwitch):
    first_level = 3


class DoesNotCentre(TightArmSwitch):
    def settle(self, winnings, arm, others, reward):
        super().settle(winnings, arm, others, (reward + 1) / 2)


class BetsOnEveryDraw(TightArmSwitch):
    def observe(self, arm, reward):
        self.uniform = True
        super().observe(arm, reward)


class IgnoresTheSecondTest(TightArmSwitch):
    def beats(self, rival, a):
        return self.winnings_uniform[rival, a].max() > self.winnings_needed


@pytest.mark.parametrize(
    "mutant", [KeepsOldBets, HasLargeCoins, DoesNotCentre, BetsOnEveryDraw, IgnoresTheSecondTest]
)
def test_the_extracted_tight_algorithm_differs_from_a_changed_class(built, mutant):
    assert difference(built, replace(TIGHT, cls=mutant))


def test_a_changed_tight_class_is_not_proved(built, monkeypatch):
    assert investigated("tight-coq").verdict == "proved"
    monkeypatch.setattr(TightArmSwitch, "first_level", 5)
    result = investigated("tight-coq")
    assert result.verdict == "inconclusive"
    assert "differs from the class TightArmSwitch" in result.evidence.full


def test_a_coq_that_cannot_build_the_proof_leaves_it_unchecked(changed, monkeypatch):
    monkeypatch.setattr(build, "TESTED_VERSION", "0.0")
    result = changed("Statement.v", "Open Scope", "Syntax of another version")
    assert result.verdict == "unchecked"
    assert "install Coq" in result.evidence.full
