"""The cache of compiled code, as other processes find it."""

import os
import subprocess
import sys

from armswitch import Environment
from armswitch.policies import run_policy

KERNEL = (
    "import numpy; from properties.measures.kernels.segments import scan_for_crossing as f;"
    "print(f(numpy.arange(9.0), 0, 8, 2.0, 1.0), sum(f.stats.cache_misses.values()))"
)


def test_a_damaged_cache_is_rebuilt(python, tmp_path):
    cold = {**os.environ, "NUMBA_CACHE_DIR": str(tmp_path)}
    assert [python(KERNEL, env=cold) for _ in range(2)] == ["5 1\n", "5 0\n"]
    for pattern, kept in (("*.nbi", 0), ("*.nbc", 500)):
        (file,) = tmp_path.rglob(pattern)
        file.write_bytes(file.read_bytes()[:kept])
        assert python(KERNEL, env=cold) == "5 1\n"


def test_workers_that_start_on_a_cold_cache_compile_once(tmp_path):
    cold = {**os.environ, "NUMBA_CACHE_DIR": str(tmp_path)}
    workers = [
        subprocess.Popen(
            [sys.executable, "-c", KERNEL], env=cold, stdout=subprocess.PIPE, text=True
        )
        for _ in range(3)
    ]
    assert sorted(worker.communicate()[0] for worker in workers) == ["5 0\n", "5 0\n", "5 1\n"]


def test_a_second_process_compiles_nothing(python):
    for name in ("uniform", "ucb1", "exp3s", "sw-ucb", "adswitch"):
        run_policy(name, Environment.segments([1, 0], 10), seed=0)
    code = """
from armswitch import Environment
from armswitch.baselines import adswitch, exp3s, sw_ucb, ucb1, uniform
for baseline in adswitch, exp3s, sw_ucb, ucb1, uniform:
    baseline.play(Environment.segments([1, 0], 10), seed=0)
    print(len(baseline.advance.stats.cache_misses), end="")
"""
    assert python(code) == "00000"
