"""For every claim about runs that holds, something that turns it red."""

from dataclasses import replace

import numpy as np
import pytest

from adversaries.support.sampling import examples
from armswitch import ArmSwitch, Edition, Environment, engine
from properties.audit.selection import choose
from properties.catalogue import catalogue
from properties.claim import Tally, Verdict
from properties.claims import journal_shifts, journal_variation
from properties.claims import section3_0_theorem as theorem
from properties.claims.section4_1_lemma_2 import part_ii_repaired
from properties.conformance import mutants as faults
from properties.conformance.check import true_pathwise_claims
from properties.inequality import at_most
from properties.measures import rotation, segments
from properties.measures.case import Case, Train
from properties.measures.events import E2_REPAIRED
from properties.measures.paths import Space, every_path
from properties.measures.rotation import Rotation
from properties.measures.run import Run
from properties.methods import expectation, frequency
from properties.methods.exhaustive import SPACES, search
from properties.methods.scaling import Point
from properties.options import PROFILES, Options
from properties.work.execute import carry_out
from properties.work.records import to_json

QUICK = Options(PROFILES["quick"])
SWAP = Environment.segments([[1, 0], [0, 1]], 1500)
UNEXPLORED = Case(Environment.segments([[1, 0], [0, 1]], 3000, [0, 300]), 1 / 8, coins=())


def mutant(name, environment=SWAP, scale=1 / 8, edition=Edition.PREPRINT):
    return lambda patch: Case(environment, scale, edition=edition).play(f"{faults.__name__}:{name}")


def tampered(**changes):
    """A correct run with some of its arrays replaced."""

    def run(patch):
        trace = Case(SWAP, 1 / 8).play().trace
        return Run(replace(trace, **{k: change(trace) for k, change in changes.items()}), SWAP)

    return run


def without_events(means, scale=1 / 200):
    """Radii so small that the good events fail. The claim is judged as if they held."""
    return lambda patch: Case(Environment.segments(means, 3000), scale).play()


def with_crossings(crossing):
    def run(patch):
        patch.setattr(segments, "_first_crossing", crossing)
        return UNEXPLORED.play()

    return run


def deaf(patch):
    """A run that ignores its rewards, in which the exploring arm stays active and is best."""
    case = replace(UNEXPLORED, radius_scale=1e3, coins=None)
    trace, late = case.play().trace, np.arange(3000)[:, None] >= 200
    good = ~(late & [False, True])
    coins = np.array([[200, 1, 6], [2000, 1, 6]])
    return Run(replace(trace, radius_scale=1 / 8, good=good, prescriptions=coins), case.environment)


def never_cancels(patch):
    trace = deaf(patch).trace
    return Run(replace(trace, means=trace.means[:, ::-1].copy()), SWAP)


def never_eliminates(means):
    def run(patch):
        environment = Environment.segments(means, 3000)
        return Run(replace(Case(environment, 1e3).play().trace, radius_scale=1 / 8), environment)

    return run


def best_arm_thrown_out(patch):
    trace = Case(Environment.segments([1, 0], 1500), 1e3).play().trace
    good = trace.good & ~((np.arange(1500)[:, None] > 700) & [True, False])
    return Run(replace(trace, good=good), Environment.segments([1, 0], 1500))


def variant(name):
    return mutant(name, Environment.segments([1, 0], 1500), 1 / 4, Edition.JOURNAL_13)


def widened(environment):
    """Eliminations by chance, at tiny radii, passed off as the paper's."""

    def run(patch):
        run = Case(environment, 1 / 200, edition=Edition.JOURNAL_13).play()
        patch.setattr(journal_variation, "_wide_enough", lambda run: True)
        return run

    return run


def with_less_variation(patch):
    patch.setattr(journal_variation, "_variation", lambda run: np.zeros(run.horizon))
    return Case(
        Environment.segments([[1, 0], [0, 1]], 9000), 1 / 4, edition=Edition.JOURNAL_13
    ).play()


NOISE = without_events([[0.5, 0.45]])
SABOTAGE = {
    "step-sampler": tampered(uniform=lambda t: ~t.uniform),
    "step-good-shrinks": tampered(episode=lambda t: t.episode * 0 + 1),
    "step-elim-only": mutant("ThresholdOffByOne"),
    "eq-4": NOISE,
    "eq-5": NOISE,
    "eq-6": NOISE,
    "eq-7": NOISE,
    "eq-7-repaired": NOISE,
    "lemma-4.2-i-repaired": mutant("ThresholdTooLarge"),
    "lemma-4.2-ii-repaired": mutant("NoRestart"),
    "lemma-4.3": mutant("RestartAtFirstElimination"),
    "optimal-arm-survives": mutant("FlippedSign"),
    "step-episode-has-switch": mutant("RestartAtFirstElimination"),
    "step-decomposition-repaired": tampered(arm=lambda t: t.arm * 0 + 1),
    "step-obligations-repaired": mutant("ObligationsAddUp"),
    "eq-8": without_events([[0.9, 0.1]], 1 / 400),
    "eq-9": never_cancels,
    "eq-11": lambda patch: Run(
        replace(never_eliminates([[1, 0]])(patch).trace, arm=np.ones(3000, int)), SWAP
    ),
    "step-good-arm-cost": never_eliminates([[1, 0]]),
    "step-partition-repaired": tampered(good=lambda t: t.good & (np.arange(1500) != 3)[:, None]),
    "step-segments": mutant("RestartAtFirstElimination"),
    "eq-14": never_eliminates([[0, 1]]),
    "eq-15": with_crossings(lambda total, first, end, *_: first + 1),
    "eq-16": with_crossings(lambda *_: -1),
    "step-candidate-nesting": with_crossings(
        lambda total, first, end, *_: (
            -1 if first % 900 else first + 900 if first + 900 <= end else -1
        )
    ),
    "step-long-obligation-repaired": deaf,
    "step-stopping-time-repaired": best_arm_thrown_out,
    "step-next-switch": mutant("RestartAtFirstElimination"),
    "step-decomposition": mutant("RestartAtFirstElimination"),
    "step-stopping-time": best_arm_thrown_out,
    "journal-eq-8": widened(Environment.segments([0.5, 0.5], 3000)),
    "journal-lemma-12-repaired": widened(Environment.segments([0.5, 0.5], 3000)),
    "step-cycle": variant("RestartAtFirstElimination"),
    "step-cycle-variation-repaired": with_less_variation,
    "step-episode-variation": with_less_variation,
}


@pytest.mark.parametrize(
    "claim",
    [c for edition in Edition for c in true_pathwise_claims(edition) if c.in_paper],
    ids=lambda claim: f"{claim.id} {claim.edition}",
)
def test_a_faulty_run_breaks_it(claim, monkeypatch):
    run = SABOTAGE[claim.id](monkeypatch)
    if claim.edition.published and not claim.variant:
        run = Run(replace(run.trace, edition=Edition.JOURNAL), run.environment)
    assert replace(claim, given=()).judge(run).violations


@pytest.mark.parametrize(
    "id", ["step-long-obligation", "step-active-on", "optimal-arm-survives-naive"]
)
def test_every_directed_case_shows_a_fault_that_families_seldom_reach(id):
    claim = catalogue()[id]
    assert all(claim.judge(case.play()).violations for case in examples(claim.directed, 12, seed=0))


def test_a_run_whose_premise_fails_is_counted_and_cannot_refute():
    run = NOISE(None)
    tally = catalogue()["lemma-4.3"].judge(run)
    assert run.episodes > 1
    assert (tally.cases, tally.premise_failed, tally.exercised, tally.verdict()) == (
        1,
        1,
        0,
        "vacuous",
    )


def test_a_bound_no_better_than_the_trivial_one_exercises_nothing():
    run = Case(Environment.segments([1, 0], 20_000), coins=(Train(1, 1, 15_000),)).play()
    tally = catalogue()["eq-9"].judge(run)
    assert (tally.premise_failed, tally.verdict()) == (0, "vacuous")


@pytest.mark.parametrize("name", ["E1", "E2-repaired", "E3", "E4-repaired"])
def test_an_event_with_a_twentieth_of_its_radius_is_refuted(name, monkeypatch):
    claim = catalogue()[f"lemma-4.1-{name}"]
    tight = replace(
        claim, check=lambda run: replace(found := claim.check(run), right=found.right / 20)
    )
    monkeypatch.setitem(catalogue(), claim.id, tight)
    options = choose("quick", claims=[claim.id], adversaries=["stationary"], horizon=30_000)
    result = carry_out(tight.investigate(options))
    assert result.verdict == Verdict.REFUTED
    assert not tight.replay(result.counterexample.input).holds


@pytest.mark.parametrize(
    ("failures", "verdict"), [(0, "held"), (2, "inconclusive"), (16, "refuted")]
)
def test_a_frequency_is_judged_by_exact_bounds(failures, verdict, monkeypatch):
    def fresh(options, claim_id, given, seeds) -> list[Tally]:
        failed = failures * len(seeds) // 15 if len(seeds) > 1 or failures == 16 else 0
        return [Tally.of(at_most(2 * (i < failed), 1)) for i in range(len(seeds))]

    monkeypatch.setattr(frequency, "_fresh", fresh)
    options = choose("quick", claims=["lemma-4.1-E1"], adversaries=["stationary"], horizon=30_000)
    assert carry_out(catalogue()["lemma-4.1-E1"].investigate(options)).verdict == verdict


@pytest.mark.parametrize(
    "claim",
    [*theorem.DIRECT_TESTS, journal_shifts.horizon, journal_shifts.variation],
    ids=lambda claim: claim.id,
)
def test_a_scaling_test_refutes_its_control(claim):
    result = carry_out(replace(claim, points=lambda options: claim.control).investigate(QUICK))
    assert result.verdict == Verdict.REFUTED


def test_scaling_does_not_hold_without_learning_or_without_a_rejected_control():
    def verdict(horizons, scale, **changes):
        points = "armswitch", [Point(Rotation(2, n, 1, radius_scale=scale), 60) for n in horizons]
        claim = replace(theorem.horizon, points=lambda options: points, **changes)
        return carry_out(claim.investigate(QUICK)).verdict, points

    assert verdict([25_000, 26_000], 1.0)[0] == Verdict.VACUOUS
    held, points = verdict([10**4, 3 * 10**6], 1 / 24)
    assert held == Verdict.HELD
    assert verdict([10**4, 3 * 10**6], 1 / 24, control=points)[0] == Verdict.INCONCLUSIVE


def test_the_pilot_finds_a_narrow_gap_that_is_worst(monkeypatch):
    def worse_when_narrow(policy, r, seeds, edition) -> list[rotation.Totals]:
        return [[r.horizon / 100 / r.gap + seed % 2, 2] for seed in seeds]

    monkeypatch.setattr(rotation, "play_runs", worse_when_narrow)
    result = carry_out(theorem.horizon.investigate(QUICK))
    assert result.data.points[0].gap < 0.2


@pytest.mark.parametrize("id", ["lemma-4.4", "lemma-4.5", "lemma-4.6", "theorem-3.1-explicit"])
def test_an_explicit_bound_can_fail_and_is_vacuous_until_uniform_play_would(id, monkeypatch):
    claim = catalogue()[id]
    assert carry_out(claim.investigate(replace(QUICK, horizon=10**6))).verdict == Verdict.VACUOUS

    def never_learns(rotation, seeds, edition) -> list[engine.Outcome]:
        return [
            engine.Outcome(r, 2, 0, 0, [r] * 3)
            for s in seeds
            for r in [rotation.uniform_regret + s % 2]
        ]

    monkeypatch.setattr(expectation, "_play", never_learns)
    result = carry_out(claim.investigate(QUICK))
    assert result.verdict == Verdict.REFUTED
    assert not claim.replay(claim.read(to_json(result.counterexample.input))).holds


@pytest.mark.parametrize(
    ("id", "fault"),
    [
        ("step-invariants-exhaustive", faults.FlippedSign),
        ("lemma-4.2-exhaustive", faults.NoRestart),
        ("lemma-4.3-exhaustive", faults.RestartAtFirstElimination),
        ("optimal-arm-survives-exhaustive", faults.FlippedSign),
        ("step-unbiased-repaired", faults.UniformOverActive),
    ],
)
def test_exhaustive_search_finds_a_mutants_fault(id, fault):
    space = Space([[1, 0]], 7, 1.5) if id.startswith("lemma-4.3") else SPACES[0][0]
    assert search(space, [catalogue()[id]], fault)[0][id].violations


def test_the_tiny_spaces_leave_room_to_break_lemmas_4_2_and_4_3():
    runs = (path.run for path in every_path(SPACES[0][1], faults.ThresholdTooLarge))
    made = (m for run in runs if E2_REPAIRED.holds(run) for m in part_ii_repaired.check(run))
    assert any(m is not None and m.what == "true lead ≤ 24 radii" and not m.holds for m in made)
    assert search(SPACES[0][2], [])[1]["excess"] > 0


def test_the_paths_of_two_steps_are_those_worked_out_from_the_paper():
    # Arm 0 first (1/2) eliminates arm 1, whose one coin has probability 1/2·√(1/4).
    paths = list(every_path(Space([[1, 0]], 2, 0.9), ArmSwitch))
    assert sorted(path.probability for path in paths) == [1 / 16] * 2 + [3 / 16] * 2 + [1 / 4] * 2
    # With three steps there are two coins: 2 + 8 ways after arm 1, and 2·8 + 3·2·8 after arm 0.
    assert sum(path.merged for path in every_path(Space([[1, 0]], 3, 0.9))) == 74
