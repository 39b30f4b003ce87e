import io
import zipfile
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from armswitch import Environment, InputError, engine, trace_file
from properties.conformance.check import check_trace
from properties.measures.case import Case

SWAP = Environment.segments([[0.9, 0.1, 0.2], [0.1, 0.9, 0.2]], 2000)


@pytest.fixture(scope="module")
def trace():
    return engine.play(SWAP, radius_scale=1 / 16)


def saved(trace, **changes):
    keys = {"version": 1, **vars(trace), **changes}
    np.savez("run.npz", **{key: value for key, value in keys.items() if value is not None})
    return "run.npz"


def changed(array, index, value):
    array = array.copy()
    array[index] = value
    return array


def test_a_trace_in_narrower_types_conforms(cli, trace):
    narrow = {
        "arm": trace.arm.astype(np.uint8),
        "reward": trace.reward.astype(np.float32),
        "good": np.asfortranarray(trace.good),
    }
    said = cli("check", saved(trace, **narrow), "--json")
    assert (said.status, said.json["conforms"], said.json["first_divergence"]) == (0, True, None)
    assert list(said.json["events"]) == ["E1", "E2", "E2-repaired", "E3", "E4", "E4-repaired"]


@pytest.mark.parametrize("kind", [np.float64, np.float32, np.int32])
def test_any_type_that_holds_the_values_will_do(cli, trace, kind):
    keys = "arm", "uniform", "prescriptions", "good", "active", "episode"
    other = {key: getattr(trace, key).astype(kind) for key in keys}
    other |= {"arm": other["arm"][:, None], "delta": [[trace.delta]]}
    assert cli("check", saved(trace, **other)).status == 0


def start_of(trace, steps):
    keys = "means", "arm", "reward", "uniform", "good", "active", "episode"
    coins = trace.prescriptions[trace.prescriptions[:, 0] < steps]
    return replace(trace, prescriptions=coins, **{k: getattr(trace, k)[:steps] for k in keys})


def test_the_start_of_a_longer_run_conforms(cli):
    long = Environment.segments([[0.9, 0.1], [0.1, 0.9]], 10**6, [0, 1500])
    usual = start_of(engine.play(long, radius_scale=1 / 8), 60_000)
    other = start_of(engine.play(long, radius_scale=1 / 8, delta=0.01), 60_000)
    for path in (lambda: saved(usual), lambda: saved(other, horizon=10**6)):
        said = cli("check", path(), "--json")
        assert (said.status, said.json["horizon"], said.json["steps"]) == (0, 10**6, 60_000)
    said = cli("check", saved(other), "--json")
    assert (said.status, "a wrong horizon" in said.json["likely_cause"]) == (1, True)
    assert "N ≈ 1e+06" in said.json["likely_cause"].replace("9.9e+05", "1e+06")


def test_a_usual_slip_is_named(cli, trace):
    floats = Case(Environment.segments([0.95, 0.05, 0.05], 1500), 1 / 8)
    for wrong, cause in [
        (
            replace(trace, prescriptions=trace.prescriptions + np.array([1, 0, 0])),
            "counting from 1",
        ),
        (replace(trace, prescriptions=trace.prescriptions - np.array([0, 0, 1])), "j from 0"),
        (replace(trace, episode=trace.episode - 1), "episodes from 0"),
        (floats.play("properties.conformance.mutants:FloatObligation").trace, "kept in floats"),
    ]:
        said = cli("check", saved(wrong))
        assert (said.status, cause in said.out) == (1, True)
    unusual = replace(trace, uniform=changed(trace.uniform, 5, False))
    assert check_trace(unusual).likely_cause is None


@pytest.mark.parametrize(
    ("content", "what"), [(b"step,arm\n0,1\n", "text"), (b"\x93NUMPY\1\0", "a single array")]
)
def test_another_format_is_named(cli, content, what):
    Path("run.npz").write_bytes(content)
    assert cli("check", "run.npz").refused(f"not an .npz archive, but {what}", "numpy.savez")


def test_a_trace_without_eliminations_is_said_to_test_little(cli):
    said = cli("check", saved(engine.play(SWAP), prescriptions=[]))
    assert (said.status, "tests little" in said.out) == (0, True)


def test_rewards_that_do_not_match_the_means_are_pointed_out(cli, trace):
    assert "do not match" not in cli("check", saved(trace)).out
    assert "do not match" in cli("check", saved(trace, means=trace.means[:, ::-1])).out


def test_many_arms_at_a_tiny_radius_break_no_true_claim():
    means = np.eye(40)[[0, 39]]
    result = check_trace(engine.play(Environment.segments(means, 1500), radius_scale=0.001, seed=1))
    assert result.conforms
    assert not [claim_id for claim_id, tally in result.claims.items() if tally.violations]


def test_the_first_wrong_step_is_named_with_what_should_have_happened(cli, trace):
    n, arm = map(int, np.argwhere(~trace.active)[0])
    coin = int(trace.prescriptions[0, 0])
    for changes, step, words in [
        ({"good": changed(trace.good, (n, arm), True)}, n, "GOOD should be"),
        ({"active": changed(trace.active, (n, arm), True)}, n, "the active set should be"),
        ({"arm": changed(trace.arm, n, arm)}, n, "is not active"),
        ({"episode": changed(trace.episode, 9, 2)}, 9, "the episode should be 1"),
        ({"uniform": changed(trace.uniform, 5, False)}, 5, "uniform should be true"),
        ({"prescriptions": np.vstack([[0, 0, 1], trace.prescriptions])}, 0, "for a GOOD arm"),
        ({"prescriptions": trace.prescriptions[1:]}, coin, "the active set should be"),
        ({"prescriptions": changed(trace.prescriptions, (0, 2), 10**9)}, coin, "j is not in"),
    ]:
        said = cli("check", saved(trace, **changes), "--json")
        assert (said.status, said.json["conforms"], said.json["first_divergence"]) == (
            1,
            False,
            step,
        )
        assert words in said.json["divergence"]


@pytest.mark.parametrize("rate", [0, 0.5, 2])
def test_a_wrong_exploration_rate_does_not_conform(rate):
    steps, rng = 300_000, np.random.default_rng(0)
    heads = rng.random((steps, 8)) < rate * 0.5 ** np.arange(1, 9) / np.sqrt(2 * steps)
    step, level = np.nonzero(heads)
    coins = np.stack([step, step * 0 + 1, level + 1], axis=1)
    result = check_trace(engine.play(Environment.segments([1, 0], steps), coins=coins))
    assert (result.first_divergence, result.conforms) == (None, False)


def test_a_malformed_trace_is_refused_with_the_cause(cli, trace):
    for changes, cause in [
        ({"good": None}, "'good' is missing"),
        ({"version": 2, "good": None}, "its version is 2"),
        ({"arm": trace.arm[1:]}, "shape must be 2000"),
        ({"means": trace.means[:, 0]}, "shape must be"),
        ({"delta": [0.1, 0.2]}, "a scalar"),
        ({"arm": trace.arm * 0.5}, "must hold whole numbers, not 0.5"),
        ({"arm": trace.arm + 1}, "seem to count from 1"),
        ({"horizon": 5}, "horizon must be"),
        ({"active": trace.active * 0.5}, "only 0 and 1"),
        ({"reward": np.array([object()] * 2000)}, "real numbers"),
        ({"reward": changed(trace.reward, 7, np.nan)}, "reward is nan in row 7"),
        ({"arm": changed(trace.arm, 7, 3)}, "arm is 3 in row 7"),
        ({"prescriptions": trace.prescriptions[::-1]}, "step order"),
        ({"delta": 1.5}, "delta"),
    ]:
        assert cli("check", saved(trace, **changes)).refused("run.npz", cause)
    Path("run.npz").write_bytes(Path(saved(trace)).read_bytes()[:-500])
    assert cli("check", "run.npz").refused("truncated")
    assert cli("check", "missing.npz").refused("no such file")


def test_sizes_are_checked_before_anything_is_unpacked(cli, trace, monkeypatch):
    header = io.BytesIO()
    np.lib.format.write_array_header_1_0(
        header, {"descr": "<f8", "fortran_order": False, "shape": (10**12, 3)}
    )
    with zipfile.ZipFile(saved(trace, means=None), "a") as archive:
        archive.writestr("means.npy", header.getvalue())
    assert cli("check", "run.npz").refused("past the limits")
    monkeypatch.setattr(trace_file, "MAX_UNPACKED", 10_000)
    assert cli("check", saved(trace)).refused("would unpack to", "limit of 10,000")


@given(data=st.data())
def test_damaged_bytes_give_the_same_trace_or_a_refusal(trace, tmp_path_factory, data):
    path = tmp_path_factory.getbasetemp() / "damaged.npz"
    trace_file.save_trace(path, trace)
    content = bytearray(path.read_bytes())
    place = data.draw(st.integers(-700, 300))
    content[place] = data.draw(st.integers(0, 255))
    path.write_bytes(content)
    with suppress(InputError):
        assert (trace_file.load_trace(path).arm == trace.arm).all()


@settings(max_examples=40)
@given(
    st.sampled_from(["good", "active", "episode", "prescriptions"]),
    st.integers(0, 999),
    st.sampled_from([0.01, 0.5, 1]),
)
def test_any_well_formed_nonsense_is_judged_without_crashing(name, seed, share):
    rng, trace = (
        np.random.default_rng(seed),
        engine.play(Environment.segments([0.9, 0.1, 0.2], 150), radius_scale=0.02),
    )
    old = getattr(trace, name)
    if name == "prescriptions":
        new = np.stack(
            [np.sort(rng.integers(0, 150, 40)), rng.integers(0, 3, 40), rng.integers(-1, 11, 40)],
            axis=1,
        )
    else:
        new = np.where(rng.random(old.shape) < share, old == 0, old).astype(old.dtype)
    assert check_trace(replace(trace, **{name: new})).conforms == np.array_equal(old, new)
