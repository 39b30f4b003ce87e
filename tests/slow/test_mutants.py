"""The whole hunts: the audit's own cases catch each mutant, and clear the reference."""

from dataclasses import replace
from functools import cache
from pathlib import Path

import pytest

from properties.audit.selection import choose
from properties.conformance import hunt
from properties.conformance import mutants as faults
from properties.conformance.hunt import (
    REFERENCE,
    by_claims,
    by_conformance,
    by_theorem,
    subjects,
)
from properties.inputs.regimes import BUSY
from properties.inputs.source import family_sources, interleaved_cases
from properties.work.execute import carry_out

EQUIVALENT = {"ObligationKeptAtRestart", "GoodReadLive"}
# A coin rate that is off by √s or √K, or is the other edition's, breaks no lemma in short runs.
BREAK_NO_CLAIM = {"NoEpisodeInRate", "NoArmsInRate", "OtherEditionsRate"}
FAULTY = [name for name in subjects() if name not in {*EQUIVALENT, "ArmSwitch"}]
SHORTCUTS = [name for name in FAULTY if not hasattr(faults, name)]
# One mutant stands for the three that only the longest run catches, as each takes half a minute.
SLOW = {"Windowed", "SparseOldStarts"}


# It also tests only the pairs that can have changed, which is exact.
OWN_GENERATOR = """
import numpy as np
from armswitch import ArmSwitch, SeededDraws

class Own(ArmSwitch):
    def __init__(self, arms, horizon, delta, radius_scale, seed):
        draws = SeededDraws()
        draws._random = np.random.Generator(np.random.Philox(seed))
        super().__init__(arms, horizon, delta, radius_scale, draws=draws)

    def beats(self, rival, a):
        paid = self.paid[self.step + 1, rival] > self.paid[self.step, rival]
        return paid and super().beats(rival, a)
"""


@cache
def options_for(implementation):
    return (
        replace(options_for(None), implementation=implementation)
        if implementation
        else choose("quick")
    )


@pytest.mark.parametrize("name", [name for name in FAULTY if name not in SLOW])
def test_conformance_catches(name):
    assert carry_out(by_conformance(options_for(subjects()[name])))


@pytest.mark.parametrize(
    "name", [name for name in FAULTY if name not in {*BREAK_NO_CLAIM, *SHORTCUTS}]
)
def test_the_claims_alone_catch(name):
    hunter = by_theorem if name == "NoExploration" else by_claims  # which ends with the theorem
    assert hunter(options_for(subjects()[name]))


def test_no_claim_catches_the_reference():
    assert by_claims(options_for(REFERENCE)) is None


@pytest.mark.parametrize("name", ["ArmSwitch", "OtherEditionsRate"])
def test_no_claim_of_the_journal_about_every_run_minds_the_coins_rate_at_tiny_radii(name):
    options = replace(choose("quick", edition="journal"), implementation=subjects()[name])
    busy = [source for source in family_sources(options) if source.regime == BUSY]
    assert hunt._by_single_runs(options, interleaved_cases(options, busy)) is None


def test_a_correct_class_with_its_own_generator_conforms(cli):
    Path("own.py").write_text(OWN_GENERATOR)
    words = "--profile=quick", "--claim=conformance", "--implementation=own.py:Own", "--jobs=1"
    (claim,) = cli("audit", *words, "--json").json["claims"]
    assert claim["verdict"] == "held"
    assert claim["exercised"] > 20
