"""A program written against this release. It prints what `program.out` holds."""

from hypothesis import find

from armswitch import Edition, Environment, engine
from properties import E2, E2_REPAIRED, Case, Run, assert_holds, at_most, cases, for_all, whole

swap = Environment.segments([[1, 0, 0.2], [0, 1, 0.2]], 3000)
run = Run(engine.play(swap, radius_scale=1 / 8, seed=5), swap)
for claim in ("eq-9", "lemma-4.1-E1", "lemma-4.2-ii-repaired", "link-9-kill"):
    assert_holds(claim, run)
print(run.episodes, run.episode_starts.tolist(), f"{run.regret:.3f}", run.survivor[[0, -1]])
print(f"{run.probability(0).sum():.6f} {run.width(400):.6f}", E2.holds(run), E2_REPAIRED.holds(run))
print(run.at(run.trace.good, run.trace.arm).sum(), f"{run.true_lead(1, 0, False).sum():.6f}")
print((engine.replay(run.trace).good == run.trace.good).all())

journal = Case(swap, 1 / 8, seed=5, edition=Edition.JOURNAL).play()
assert_holds("eq-7-repaired", journal)
print(journal.episodes, find(cases(edition="journal", horizon=700), lambda case: True).edition)

small = for_all("small", "mine", n=whole(1, 9))(lambda n: at_most(n, 5, "n ≤ 5"))
for claim, values in [(small, {"n": 7}), ("step-cauchy-schwarz", {"weights": [1, 1]})]:
    try:
        assert_holds(claim, values)
    except AssertionError as error:
        print(str(error).splitlines()[0])
