"""The comparison of a trace of the engine with the reference, which both tiers use."""

from armswitch import (
    ArmSwitch,
    ScriptedDraws,
)


def assert_the_reference_agrees(trace):
    draws = ScriptedDraws(trace.prescriptions, trace.arm, trace.uniform)
    policy = ArmSwitch(*trace.settings, draws=draws, edition=trace.edition)
    sets = zip(trace.good.tolist(), trace.active.tolist(), trace.episode, trace.reward, strict=True)
    tossed = []
    for n, (good, active, episode, reward) in enumerate(sets):
        policy.select()
        assert [a in policy.good for a in range(policy.arms)] == good, n
        assert [a in policy.active for a in range(policy.arms)] == active, n
        assert policy.episode == episode, n
        tossed += [[n, *coin] for coin in policy.prescriptions]
        policy.update(reward)
    assert tossed == trace.prescriptions.tolist()
