import json
import subprocess
import sys
from typing import NamedTuple

import pytest
from hypothesis import HealthCheck, is_hypothesis_test, seed, settings

from adversaries.support import sampling
from properties.cli import main

pytest_plugins = ["pytester"]

settings.register_profile("untimed", deadline=None, suppress_health_check=[HealthCheck.too_slow])
settings.load_profile("untimed")


def pytest_collection_modifyitems(config, items):
    """Every run is the same, unless `--hypothesis-seed` asks for another."""
    if config.getoption("--hypothesis-seed") is None:
        for item in items:
            test = getattr(item, "obj", None)
            if is_hypothesis_test(test):
                seed(0)(test)


@pytest.fixture(autouse=True)
def _examples_do_not_depend_on_imports():
    with sampling.no_local_constants():
        yield


class Said(NamedTuple):
    status: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)

    def refused(self, *words):
        """Exit status 2, with one line that holds `words`."""
        assert (self.status, self.out, self.err.count("\n")) == (2, "", 1), self
        assert all(word in self.err for word in words), self.err
        return True


@pytest.fixture
def cli(capsys, tmp_path, monkeypatch):
    """Run the command in this process, in an empty folder."""
    monkeypatch.chdir(tmp_path)

    def call(*words):
        status = main([str(word) for word in words])
        return Said(status, *capsys.readouterr())

    return call


@pytest.fixture
def python():
    """Run Python code in a new process, and return what it prints."""

    def call(code, **keywords):
        command = [sys.executable, "-c", code]
        return subprocess.run(
            command, check=True, capture_output=True, text=True, **keywords
        ).stdout

    return call
