"""What the paper says without proof: other rewards, other algorithms and other designs."""

from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from scipy import stats

from adversaries import noises
from adversaries.support.sampling import examples
from armswitch import ArmSwitch, Environment, InputError, Part, engine, record
from armswitch.noise import NOISES, Noise
from armswitch.variants import RoundRobin, UniformSampling
from properties.audit.selection import choose
from properties.catalogue import catalogue
from properties.claims import section3_0_theorem as theorem
from properties.claims import without_proof_noise as noise
from properties.claims import without_proof_rivals as rivals
from properties.conformance import mutants
from properties.measures.case import Case
from properties.measures.events import E1
from properties.measures.run import Run
from properties.methods.excess import Excess
from properties.methods.scaling import Scaling
from properties.options import PROFILES, Options
from properties.work.execute import carry_out

QUICK = Options(PROFILES["quick"])
GRID = (np.arange(200) + 0.5) / 200


@pytest.mark.parametrize(
    ("name", "law"),
    [
        ("beta", stats.beta(0.3 / 0.7, 1)),
        ("gaussian", stats.norm(0.3, 0.5)),
        ("gaussian:2", stats.norm(0.3, 2)),
    ],
)
def test_a_reward_is_its_laws_quantile(name, law):
    assert [Noise.named(name).reward(0.3, u) for u in GRID] == pytest.approx(law.ppf(GRID))
    assert np.isfinite(Noise.named(name).reward(0.3, 0.0))


@pytest.mark.parametrize("name", ["gaussian:0", "gaussian:x", "gaussian:nan", "beta:2", 3])
def test_a_bad_law_is_refused(name):
    with pytest.raises(InputError, match=r"σ must be|unknown noise"):
        Environment.segments([1, 0], 10, noise=name)


def test_the_families_draw_every_law_on_the_unit_interval():
    assert set(examples(noises(), 20, seed=0)) == set(NOISES) > {"beta"}


def test_the_engine_makes_the_references_decisions_on_beta_rewards():
    swap = Environment.segments([[0.9, 0.2, 0], [0.1, 0.3, 1]], 3000, noise="beta")
    own = record(ArmSwitch(3, 3000, radius_scale=0.06), swap, radius_scale=0.06)
    again = engine.replay(own)
    assert own.episode[-1] > 1
    assert (again.good == own.good).all()
    played = engine.play(swap, radius_scale=1e3)
    second = played.reward[:1500][played.arm[:1500] == 1]
    assert stats.kstest(second, stats.beta(0.25, 1).cdf).pvalue > 1e-4


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("--horizon 1e5 --policy armswitch --policy ucb1", "ucb1 needs rewards in [0, 1]"),
        ("--horizon 1e6", "lower the horizon"),
        ("--trace a.npz", "a trace holds rewards in [0, 1]"),
    ],
)
def test_what_cannot_play_gaussian_rewards_says_so(cli, words, cause):
    said = cli("run", "besson-kaufmann-1", "--noise=gaussian", "--jobs=1", *words.split())
    assert said.refused(cause)


def test_gaussian_rewards_never_count_against_the_lemmas_as_printed(cli):
    Path("loud.csv").write_text("# noise: gaussian:30\n# horizon: 5000\n0.9,0.1\n")
    assert cli("audit", "--scenario=loud.csv", "--jobs=1").refused("must lie in [0, 1]")
    assert cli("run", "loud.csv", "--horizon=300", "--json").json["noise"] == "gaussian:30"


def test_a_gaussian_run_gets_the_usual_advice(cli):
    said = cli("run", "besson-kaufmann-1", "--noise=gaussian", "--horizon=500")
    assert ("No arm was eliminated" in said.out, "--radius-scale 1.5" in said.err) == (True, True)


@pytest.mark.parametrize(
    "narrowing",
    [
        {"horizon": 10**6},
        {"scenarios": ["besson-kaufmann-1"]},
        {"implementation": "armswitch:ArmSwitch"},
    ],
)
def test_the_gaussian_claims_stay_out_of_audits_that_they_cannot_follow(narrowing):
    assert not {noise.likely.id, noise.lemmas_still_hold.id} & set(choose(**narrowing).claims)
    with pytest.raises(InputError, match="short runs of the reference"):
        choose(claims=[noise.likely.id], **narrowing)


def test_the_gaussian_events_are_refuted_with_the_papers_own_radii(monkeypatch):
    claim = catalogue()[noise.likely.id]
    tight = replace(claim, check=lambda run: E1.worst(run, scale=1))
    monkeypatch.setitem(catalogue(), claim.id, tight)
    options = choose("quick", claims=[claim.id])
    result = carry_out(tight.investigate(options))
    assert result.verdict == "refuted"
    assert not result.counterexample.input.case.environment.law.bounded
    assert not tight.replay(result.counterexample.input).holds


@pytest.mark.parametrize("fault", ["RestartAtFirstElimination", "FlippedSign", "NoRestart"])
def test_a_faulty_algorithm_breaks_the_gaussian_lemmas(fault):
    run = noise.swap(0).play(f"{mutants.__name__}:{fault}")
    assert replace(noise.lemmas_still_hold, given=()).judge(run).violations


def test_round_robin_throws_out_an_arm_that_is_best_at_every_step():
    alternating = Environment.from_parts([Part(0, [[0.05, 0], [1, 0.95]])], 12_000, "none")
    run = Run(record(RoundRobin(2, 12_000), alternating), alternating)
    assert (alternating.switches, run.trace.good[-1].tolist()) == (0, [False, True])
    assert not E1.holds(run)
    usual = Case(alternating).play()
    assert (E1.holds(usual), usual.trace.good.all()) == (True, True)


def test_uniform_sampling_plays_an_explored_arm_as_often_as_a_good_one():
    environment = Environment.segments([1, 0, 0, 0, 0, 0], 4000, noise="none")
    shares = []
    for design in (UniformSampling, ArmSwitch):
        trace = record(design(6, 4000, radius_scale=0.03), environment)
        pair = (trace.active.sum(axis=1) == 2) & (trace.good.sum(axis=1) == 1)
        assert pair.sum() > 500
        shares.append((trace.arm[pair] > 0).mean())
    assert shares == pytest.approx([1 / 2, 1 / 6], abs=0.07)


def of_kind(kind):
    claims = [claim for claim in vars(rivals).values() if type(claim) is kind]
    return pytest.mark.parametrize("claim", claims, ids=lambda claim: claim.id)


@of_kind(Scaling)
def test_a_limit_on_a_rival_refutes_its_control(claim):
    swapped = replace(claim, points=lambda options: claim.control)
    result = carry_out(swapped.investigate(QUICK))
    assert result.verdict == "refuted"
    assert not swapped.replay(result.counterexample.input).holds


@of_kind(Excess)
def test_an_excess_is_not_found_in_its_control_which_plays_the_same_sizes(claim):
    own, control = ([p.rotation for p in c.points] for c in (claim.points(QUICK), claim.control))
    assert own == control
    swapped = replace(claim, points=lambda options: claim.control)
    assert carry_out(swapped.investigate(QUICK)).verdict == "inconclusive"


def test_an_excess_needs_a_control_that_keeps_to_the_limit_and_learns():
    claim = rivals.window_gaps
    assert (
        carry_out(replace(claim, control=claim.points(QUICK)).investigate(QUICK)).verdict
        == "inconclusive"
    )
    idle = claim.control._replace(policy="uniform")
    assert carry_out(replace(claim, control=idle).investigate(QUICK)).verdict == "vacuous"


@pytest.mark.parametrize(
    ("claim", "culprit"),
    [
        (rivals.uniform_sampling, theorem.arms.control),
        (rivals.master_pays, rivals.meta_changes.control),
    ],
    ids=["K", "M"],
)
def test_an_inconclusive_excess_would_be_found_in_a_policy_that_has_it(claim, culprit):
    assert (
        carry_out(replace(claim, points=lambda options: culprit).investigate(QUICK)).verdict
        == "held"
    )
