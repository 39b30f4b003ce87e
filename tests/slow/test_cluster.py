"""A real Dask scheduler and worker on loopback, in a folder that has none of the user's files."""

import json
import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import psutil
import pytest
from distributed import Client

from tests.slow.test_workers import a_held_worker, command, start  # noqa: F401

CLAIM = """
from hypothesis import strategies as st
from properties import at_most, for_all

@for_all("small", "mine", n=st.integers(0, 100))
def small(n):
    from limits import MOST
    return at_most(n, MOST)
"""
POLICY = """
class Fixed:
    def select(self): return {}
    def update(self, reward): pass
"""


class Cluster:
    def __init__(self, folder):
        self.folder = folder
        self.processes = []
        # Here `properties` is another package, as on a machine without armswitch.
        (folder / "without" / "properties").mkdir(parents=True)
        (folder / "without" / "properties" / "__init__.py").write_text("")
        file = folder / "scheduler.json"
        quiet = "--no-dashboard", "--dashboard-address=127.0.0.1:0"
        self.launch("scheduler", "--port=0", f"--scheduler-file={file}", *quiet, installed=False)
        while not (file.exists() and file.read_text().strip().endswith("}")):
            assert self.processes[0].poll() is None
            time.sleep(0.05)
        self.address = json.loads(file.read_text())["address"]

    def launch(self, *words, installed=True):
        environment = os.environ | (
            {} if installed else {"PYTHONPATH": str(self.folder / "without")}
        )
        line = [sys.executable, "-m", "dask", *words, "--host=127.0.0.1"]
        quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
        self.processes.append(subprocess.Popen(line, cwd=self.folder, env=environment, **quiet))

    def add_worker(self, installed=True):
        words = "--nthreads=1", "--no-nanny", "--no-dashboard"
        self.launch("worker", self.address, *words, installed=installed)

    def wait_for_a_worker(self):
        with Client(self.address) as client:
            client.wait_for_workers(1, timeout=120)
        return self.address


@pytest.fixture
def cluster(tmp_path_factory):
    started = Cluster(tmp_path_factory.mktemp("cluster"))
    yield started
    for process in started.processes:
        process.kill()
        process.wait()


def said(*words):
    process = start(*words)
    out, errors = process.communicate()
    assert process.returncode < 2, errors
    return json.loads(out)


def test_a_worker_gets_the_users_files_as_they_are_now(cli, cluster):
    cluster.add_worker()
    remote = "--scheduler", cluster.wait_for_a_worker(), "--json"
    Path("small.py").write_text(CLAIM)
    Path("means.csv").write_text("# horizon: 1000\n0.9,0.1\n")
    for most, verdict, arm, regret in [(100, "held", 0, 0), (5, "refuted", 1, 800)]:
        Path("limits.py").write_text(f"MOST = {most}")
        Path("fixed.py").write_text(POLICY.format(arm) + "#" * arm)
        words = "--claim=small.py", "--claim=eq-1", "--scenario=means.csv", "--horizon=1000"
        audit = said("audit", "--profile=quick", *words, *remote)
        assert [claim["verdict"] for claim in audit["claims"]] == ["refuted", verdict]
        run = said("run", "means.csv", "--policy=fixed:Fixed", *remote)
        assert run["results"][0]["mean_regret"] == pytest.approx(regret)


def test_a_worker_reads_a_copy_and_not_the_original(cli, cluster):
    cluster.add_worker()
    original = f"__file__ == {str(Path('fixed.py').resolve())!r}"
    guard = f"import os; assert ({original}) == (os.getppid() == {os.getpid()})"
    Path("fixed.py").write_text(guard + POLICY.format(0))
    policy = f"--policy={Path('fixed.py').resolve()}:Fixed"
    run = said(
        "run", "besson-kaufmann-1", policy, "--scheduler", cluster.wait_for_a_worker(), "--json"
    )
    assert run["results"][0]["mean_regret"] > 0


def test_a_cluster_that_cannot_work_says_why(cli, cluster, monkeypatch):
    words = "run", "besson-kaufmann-1", "--scheduler", cluster.address
    monkeypatch.setattr("properties.work.cluster.PATIENCE", 2)
    assert cli(*words).refused("has no workers")
    cluster.add_worker(installed=False)
    cluster.wait_for_a_worker()
    assert cli(*words).refused("cannot import armswitch")


@pytest.mark.parametrize("victim", ["task", "worker"])
def test_the_results_are_the_same_after_a_kill(cli, cluster, command, victim):  # noqa: F811
    whole = cli(*command, "--jobs", "1").out
    cluster.add_worker()
    Path("hold").touch()
    process = start(*command, "--scheduler", cluster.wait_for_a_worker())
    held = psutil.Process(a_held_worker(process))
    os.kill(held.pid if victim == "task" else held.ppid(), signal.SIGKILL)
    Path("hold").unlink()
    if victim == "worker":
        cluster.add_worker()
    assert process.communicate(timeout=300)[0] == whole
