"""Policies by name, and a user's own."""

import re
import sys
from pathlib import Path

import pytest

from armswitch import ArmSwitch, Environment, InputError, record
from armswitch.engine import simulate
from armswitch.policies import require_policy, run_policy

SWAP = Environment.segments([[0.9, 0.1], [0.2, 0.7]], 600)


def policy(tmp_path, select="return 0", extra=""):
    path = tmp_path / "mine.py"
    path.write_text(
        f"class Mine:\n    def select(self): {select}\n"
        f"    def update(self, reward): pass\n    {extra}\n"
    )
    return f"{path}:Mine"


def test_armswitch_is_the_engine():
    keywords = {"seed": 4, "delta": 0.3, "radius_scale": 0.05}
    assert run_policy("armswitch", SWAP, **keywords) == simulate(SWAP, **keywords)[:3]


def test_the_reference_is_a_policy():
    keywords = {"seed": 4, "delta": 0.3, "radius_scale": 0.03}
    trace = record(ArmSwitch(2, 600, **keywords), SWAP, **keywords)
    regret = (trace.means.max(axis=1) - trace.means[range(600), trace.arm]).sum()
    played = run_policy("armswitch:ArmSwitch", SWAP, **keywords)
    assert played == (pytest.approx(regret), trace.episode[-1], None)
    assert played.episodes > 1


def test_regret_is_summed_over_chunks(tmp_path):
    environment = Environment.segments([[0.9, 0.1], [0.2, 0.7]], 100_000)
    assert run_policy(policy(tmp_path), environment, seed=0) == (pytest.approx(25_000), 1, None)


@pytest.mark.parametrize("arm", ["2", "-1", "1.0", "None", "True", "'0'"])
def test_an_invalid_arm_is_refused_at_once_at_any_horizon(tmp_path, arm):
    endless = Environment.segments([0.9, 0.1], 10**15)
    with pytest.raises(InputError, match=f"^policy .* selected {arm} at step 0: .* 0 to 1$"):
        run_policy(policy(tmp_path, f"return {arm}"), endless, seed=0)


@pytest.mark.parametrize(
    ("select", "extra", "message"),
    [
        ("1 / 0", "", r"ZeroDivisionError at .*mine\.py:2"),
        ("return 0", "def update(self): pass", "TypeError.*positional argument"),
        ("return 0", "def __init__(self, size): pass", "building Mine raised TypeError.*size"),
        ("return 0", "episode = 'two'", "the episode of .* whole number"),
        ("return 0", "update = None", r"has no method update\(\)"),
    ],
)
def test_a_broken_policy_is_bad_input(tmp_path, select, extra, message):
    with pytest.raises(InputError, match=message):
        run_policy(policy(tmp_path, select, extra), SWAP, seed=0)


@pytest.mark.parametrize(
    ("name", "message"), [("ucb", "choose from armswitch, "), ("pathlib:Path", "no method select")]
)
def test_require_policy_refuses(name, message):
    with pytest.raises(InputError, match=message):
        require_policy(name)


@pytest.mark.parametrize("keywords", [{"seed": -1}, {"seed": 0, "delta": 2}])
def test_bad_settings_are_refused(keywords):
    with pytest.raises(InputError, match="must"):
        run_policy("uniform", SWAP, **keywords)


def test_names_are_checked_without_numba(python):
    code = "import sys, armswitch.policies as p; p.require_policy('ucb1')"
    assert python(f"{code}; print('numba' in sys.modules)") == "False\n"


def test_the_documented_river_policy_runs(tmp_path, monkeypatch):
    pytest.importorskip("river")
    page = (Path(__file__).parents[2] / "docs" / "baselines.md").read_text(encoding="utf-8")
    (code,) = re.findall(r"```python\n(.*?)```", page, re.DOTALL)
    (name,) = re.findall(r"--policy (my_river:\w+)", page)
    (tmp_path / "my_river.py").write_text(code)
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(sys, "path", sys.path.copy())
    played = run_policy(name, Environment.segments([0.1, 0.9], 2000), seed=0)
    del sys.modules["my_river"]
    assert 0 < played.regret < 100  # uniform play has 800
