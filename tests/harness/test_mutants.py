from dataclasses import replace
from functools import cache

import pytest

from properties.audit.selection import choose
from properties.experiments import mutants as faults
from properties.experiments.hunt import (
    REFERENCE,
    by_claims,
    by_conformance,
    by_theorem,
    same_paths,
    subjects,
)

EQUIVALENT = {"ObligationKeptAtRestart", "GoodReadLive"}
# A coin rate that is off by √s or √K breaks no lemma at the sizes that Python can play.
BREAK_NO_CLAIM = {"NoEpisodeInRate", "NoArmsInRate"}
FAULTY = [name for name in faults.every_fault() if name not in EQUIVALENT]


@cache
def options_for(implementation):
    return (
        replace(options_for(None), implementation=implementation)
        if implementation
        else choose("quick")
    )


def test_there_are_at_least_twenty_real_faults():
    assert len(FAULTY) >= 20


@pytest.mark.parametrize("name", FAULTY)
def test_conformance_catches(name):
    assert by_conformance(options_for(subjects()[name]))


@pytest.mark.parametrize("name", [name for name in FAULTY if name not in BREAK_NO_CLAIM])
def test_the_claims_alone_catch(name):
    hunter = by_theorem if name == "NoExploration" else by_claims  # which ends with the theorem
    assert hunter(options_for(subjects()[name]))


@pytest.mark.parametrize("name", sorted(EQUIVALENT))
def test_an_equivalent_mutant_has_the_references_paths(name):
    assert faults.every_fault()[name].equivalent
    assert same_paths(subjects()[name]) > 500


def test_a_real_fault_has_other_paths():
    assert same_paths(subjects()["NoArmsInRate"]) == 0


@pytest.mark.parametrize("hunter", [by_claims, by_conformance])
def test_nothing_catches_the_reference(hunter):
    assert hunter(options_for(REFERENCE)) is None


def test_the_command_prints_both_columns(cli):
    said = cli("mutants", "--mutant", "NoRestart", "--jobs", 1)
    assert said.status == 0
    assert said.out.splitlines()[1].split()[:4] == [
        "NoRestart",
        "lemma-4.2-ii-repaired",
        "1",
        "decision",
    ]
    assert cli("mutants", "--mutant", "Nothing").refused("unknown mutant", "NoRestart")
