"""Limits, caches and progress."""

import os
import subprocess
import sys

import numpy as np
import pytest

from armswitch import Environment, machine
from armswitch.draws import generator
from properties.experiments.compare import Setting, compare
from properties.work.execute import execute
from properties.work.tasks import Task, ask, ask_all
from properties.work.workers import workers

KERNEL = (
    "import numpy; from properties.measures.segments import _first_crossing as f;"
    "print(f(numpy.arange(9.0), 0, 8, 2.0, 1.0), sum(f.stats.cache_misses.values()))"
)


@pytest.mark.parametrize(
    ("own", "files"),
    [
        ("0::/a/b", {"a/memory.max": "1000", "a/b/memory.max": "max", "a/cpu.max": "50000 100000"}),
        (
            "4:memory:/a/b\n3:cpu,cpuacct:/a",
            {
                "memory/a/memory.limit_in_bytes": "1000",
                "cpu/a/cpu.cfs_quota_us": "100000",
                "cpu/a/cpu.cfs_period_us": "100000",
                "cpu/cpu.cfs_quota_us": "-1",
            },
        ),
    ],
)
def test_an_outer_containers_limits_count(own, files, tmp_path, monkeypatch):
    for name, text in {"own": own, **files}.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text)
    monkeypatch.setattr(machine, "_GROUPS", tmp_path)
    monkeypatch.setattr(machine, "_OWN_GROUPS", tmp_path / "own")
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: range(64))
    assert (machine.cores(), machine.memory()) == (1, 800)


def test_the_jobs_share_the_memory():
    with workers(jobs=3) as pool:
        assert execute([ask(Task(machine.memory_budget))], pool) == [machine.memory() // 3]


def test_a_damaged_cache_is_rebuilt(python, tmp_path):
    cold = {**os.environ, "NUMBA_CACHE_DIR": str(tmp_path)}
    assert [python(KERNEL, env=cold) for _ in range(2)] == ["5 1\n", "5 0\n"]
    for pattern, kept in (("*.nbi", 0), ("*.nbc", 500)):
        (file,) = tmp_path.rglob(pattern)
        file.write_bytes(file.read_bytes()[:kept])
        assert python(KERNEL, env=cold) == "5 1\n"


def test_disabled_compilation_is_refused_in_one_line():
    command = [sys.executable, "-m", "properties", "run", "besson-kaufmann-1"]
    environment = {**os.environ, "NUMBA_DISABLE_JIT": "1"}
    said = subprocess.run(command, env=environment, capture_output=True, text=True)
    assert (said.returncode, said.stderr.count("\n"), "unset" in said.stderr) == (2, 1, True)


def test_the_generator_is_named_and_its_stream_is_fixed():
    assert type(generator(0).bit_generator) is np.random.PCG64
    assert generator(0).random() == 0.6369616873214543


def same(number: int) -> int:
    return number


def test_progress_never_falls_when_a_plan_asks_for_more():
    def plan():
        yield from ask(Task(same, 0, seconds=10))
        yield from ask_all(Task(same, n, seconds=10) for n in range(1, 9))

    reports = []
    execute([plan()], report=reports.append)
    shares = [report.share for report in reports]
    assert (shares == sorted(shares), len(set(shares)) > 8, shares[-1]) == (True, True, 1)


@pytest.mark.parametrize("policy", ["armswitch", "uniform"])
def test_one_long_run_shows_progress(policy):
    setting = Setting.of(Environment.segments([0.5, 0.5], 6 * 10**7), None, 1.0)
    reports = []
    execute([compare(setting, policy, 1, 0)], report=reports.append)
    assert len({report.done for report in reports}) >= 5


def test_an_interval_for_regret_starts_at_zero_or_above(cli):
    words = "besson-kaufmann-1", "--policy=ucb1", "--runs=2", "--jobs=1", "--json"
    results = [cli("run", *words, "--seed", seed).json["results"][0] for seed in range(5)]
    assert min(result["interval"][0] for result in results) == 0
