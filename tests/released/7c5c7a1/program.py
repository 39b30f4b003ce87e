"""A program written against this release. It prints what `program.out` holds."""

from pathlib import Path

from adversaries.scenarios import load_scenario, save_scenario
from armswitch import ArmSwitch, Environment, Part, ScriptedDraws, SeededDraws, engine, record

swap = Environment.segments([[0.9, 0.1], [0.1, 0.9]], horizon=2000)
trace = record(ArmSwitch(arms=2, horizon=2000, radius_scale=1 / 8, seed=1), swap, seed=2)
print(trace.episode[-1], trace.reward.sum(), len(trace.prescriptions))

draws = ScriptedDraws(trace.prescriptions, trace.arm, trace.uniform)
print(ArmSwitch(2, 2000, None, 1 / 8, 0, draws).select(), SeededDraws(3).arm(0, range(100)))

played = engine.play(swap, radius_scale=1 / 8, seed=3)
print(played.episode[-1], played.reward.sum(), (engine.replay(played).good == played.good).all())

far = Environment.from_parts([Part(0, [[1, 0, 0], [0, 1, 0]], 10**7)], 3 * 10**7, "uniform")
outcome = engine.simulate(far, delta=0.01, seed=4)
print(outcome.regret, outcome.episodes, outcome.eliminations, far.switches, far.changes)
print(engine.timeline(far, delta=0.01, seed=4).regret[-1])

save_scenario(Path("swap.csv"), swap)
print(load_scenario("swap.csv").environment().horizon)
