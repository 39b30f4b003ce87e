"""Each link of the explicit proof has a control, and the induction is about the reference."""

from dataclasses import replace
from fractions import Fraction

import numpy as np
import pytest
import z3
from hypothesis import given, seed, settings
from hypothesis import strategies as st

from armswitch import ArmSwitch, Edition, Environment, ScriptedDraws
from properties import cases
from properties.audit.selection import choose
from properties.catalogue import catalogue
from properties.claims import _constants, theorem_explicit_algebra, theorem_explicit_runs
from properties.claims._constants import PROOF, Constants
from properties.conformance import mutants
from properties.measures.case import Case
from properties.measures.invariant import Induction
from properties.measures.one_step import SHARED, Step
from properties.measures.run import Run
from properties.measures.splits import Split
from properties.methods.exhaustive import SPACES, search
from properties.methods.induction import prove
from properties.work.execute import carry_out

# A constant, and a value of it that is too good to be true.
WEAKENED = {
    "link-2-rate": ("radii", 2),
    "link-3-tests": ("radii", 7),
    "link-3-lead": ("spare", 0),
    "link-5-good-arms": ("spare", -18),
    "link-6-spells": ("spare", -18),
    "link-6-sum": ("exploring", lambda edition: 25),
    "link-7-prefixes": ("spare", -1),
    "link-10-grid": ("grid", Fraction(19, 10)),
    "link-10-exact": ("grid", 0.9),
    "link-10-engine": ("grid", 0.2),
    "link-11-roots": ("last_but_one", 1),
    "link-11-pieces": ("last_but_one", 0),
    "link-12-exact": ("grid", 0.5),
    "link-12-engine": ("grid", 0.05),
    "link-13-sum": ("survivor", lambda edition: _constants.Factor(0, 272, 200)),
    "link-14-sum": ("spare", 2),
    "link-14-small": ("logs", 15),
    "link-14-range": ("logs", 23),
    "link-14-constant": ("journal_logs", 130),
    "link-logarithms": ("journal_logs", 14),
}
BY_OTHER_MEANS = {
    "link-1-means",
    "link-1-split",
    "link-4-counting",
    "link-8-safe",
    "link-9-kill",
    "link-13-unhit",
}
MUTATED_ELSEWHERE = {"link-cauchy-schwarz", "link-2-variance"}  # as every claim for Z3 is


def verdict(id, edition="preprint", profile="quick"):
    options = choose(profile, claims=[id], edition=edition)
    return carry_out(catalogue(edition=Edition(edition))[id].investigate(options)).verdict


def test_no_link_lacks_a_control():
    links = {id for id, c in catalogue().items() if id.startswith("link-") and c.expected.checked}
    assert links == {*WEAKENED, *BY_OTHER_MEANS, *MUTATED_ELSEWHERE}


@pytest.mark.parametrize("id", WEAKENED)
def test_a_weakened_constant_is_refuted(id, monkeypatch):
    monkeypatch.setattr(PROOF, *WEAKENED[id])
    assert verdict(id, "journal" if id == "link-14-constant" else "preprint") == "refuted"


def test_the_preprints_tail_needs_its_constant(monkeypatch):
    monkeypatch.setattr(PROOF, "logs", 20)
    assert verdict("link-14-constant") == "refuted"


def test_a_change_in_one_constant_reaches_the_theorem():
    assert Constants().total(Edition.PREPRINT) == (25, 298, 200)
    assert Constants(radii=5).total(Edition.PREPRINT) == (21, 251, 168)
    assert theorem_explicit_algebra.PROOF is theorem_explicit_runs.PROOF is PROOF


@pytest.mark.parametrize("id", ["link-9-kill", "link-13-unhit"])
def test_a_coin_that_is_too_short_kills_nothing(id, monkeypatch):
    hits = Split.hits
    monkeypatch.setattr(Split, "hits", lambda split, run, k: hits(split, run, k, share=1 / 200))
    assert verdict(id) == "refuted"


def test_the_optimal_arm_is_not_safe_without_the_premise(monkeypatch):
    monkeypatch.setattr(theorem_explicit_runs, "_outliving", theorem_explicit_runs.splits)
    run = Case(Environment.segments([1, 0], 3000), 1 / 8).play()
    assert catalogue()["link-8-safe"].judge(run).violations


def test_a_faulty_algorithm_breaks_the_groundwork():
    claims = catalogue()
    swap = Case(Environment.segments([[1, 0], [0, 1]], 1500), 1 / 8)
    run = swap.play(f"{mutants.__name__}:RestartAtFirstElimination")
    assert claims["link-4-counting"].judge(run).violations
    trace = swap.play().trace
    assert (
        claims["link-1-split"]
        .judge(Run(replace(trace, good=trace.good & False), swap.environment))
        .violations
    )
    means = search(SPACES[0][3], [claims["link-1-means"]], mutants.UniformOverActive)
    assert means.claims["link-1-means"].violations


def test_the_induction_needs_the_events_and_line_8():
    class WithoutLine8(Step):
        def line_8(self, wakes, since):
            return since

    whole = prove(Induction(Step(z3, 3)))
    assert (whole.inductive, whole.can_restart, all(whole.follows.values())) == (True, True, True)
    without_events = Induction(Step(z3, 3))
    without_events.events = []
    assert not any(prove(without_events).follows.values())
    assert not prove(Induction(WithoutLine8(z3, 3))).inductive


def state_of(policy):
    good = [a in policy.good for a in range(policy.arms)]
    return [
        policy.step,
        policy.episode,
        policy.episode_start,
        *good,
        *policy.obligation,
        *policy.active_since,
    ]


def flat(state):
    return [*state[:3], *state.good, *state.obligation, *state.since]


class Watched(ArmSwitch):
    """It notes each test's best start: among all steps, or among those that Algorithm 2 allows."""

    def eliminate(self):
        self.noted = {}
        for test, rival, arm in self.model.tests:
            starts = np.arange(self.step + 1) if self.anywhere else self.starts(rival, arm)
            end = self.step + 1
            share = self.good_share[end] - self.good_share[starts] if test == SHARED else None
            lead = self.lead(self.paid if test == SHARED else self.paid_uniform, rival, arm, starts)
            threshold = self.threshold(end - starts, share)
            best = (lead - threshold).argmax()
            self.noted[test, rival, arm] = int(starts[best]), lead[best], threshold[best]
        pairs = [(rival, a) for rival in self.active for a in self.active - {rival}]
        self.beaten = {a for rival, a in pairs if self.beats(rival, a)}
        super().eliminate()


def test_the_models_step_is_the_references():
    seen = dict.fromkeys(["eliminations", "cancellations", "restarts", "coins"], 0)

    def value(model, pairs, terms):
        solver = z3.SimpleSolver(model.context)
        solver.add(
            [variable == (Fraction(x) if isinstance(x, float) else x) for variable, x in pairs]
        )
        assert solver.check() == z3.sat
        found = [solver.model().eval(term, True) for term in terms]
        return [z3.is_true(x) if z3.is_bool(x) else x.as_long() for x in found]

    @settings(max_examples=16)
    @seed(0)
    @given(
        cases(
            arms=st.integers(2, 3),
            adversary=st.sampled_from(["rotating", "ties"]),
            horizon=100,
            radius_scale=1 / 250,
            edition=st.sampled_from(Edition),
        ),
        st.booleans(),
    )
    def agree(case, anywhere):
        trace = case.play().trace
        draws = ScriptedDraws(trace.prescriptions, trace.arm, trace.uniform)
        policy = Watched(*trace.settings, draws=draws, edition=case.edition)
        policy.model = model = Step(z3, policy.arms)
        policy.anywhere = anywhere
        for reward in trace.reward[:60]:
            before = state_of(policy)
            policy.select()
            good = set(policy.good)
            asked = [
                max([policy.arms * 4**j for b, j in policy.prescriptions if b == a], default=0)
                for a in model.arms
            ]
            policy.update(reward)
            pairs = [
                *zip(flat(model.before), before, strict=True),
                *zip(model.asked, asked, strict=True),
            ]
            pairs += [
                pair
                for key, test in model.tests.items()
                for pair in zip(test, policy.noted[key], strict=True)
            ]
            eliminated = {
                a for a, is_so in enumerate(value(model, pairs, model.eliminated)) if is_so
            }
            if anywhere:  # a start that Algorithm 2 does not allow fires nothing
                assert eliminated <= policy.beaten
                continue
            assert value(model, pairs, flat(model.after)) == state_of(policy)
            seen["eliminations"] += len(eliminated & good)
            seen["cancellations"] += len(eliminated - good)
            seen["restarts"] += policy.episode - before[1]
            seen["coins"] += any(asked)

    agree()
    assert min(seen.values()) >= 5, seen
