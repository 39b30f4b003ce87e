"""A file in `properties/claims/` is found, and judged just as it is when it is named."""

import json
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import properties

CLAIM = '''
from hypothesis import strategies as st
from properties import at_most, for_all

@for_all("mine", "Lemma 4.7", x=st.floats(0, 1))
def mine(x):
    """x ≤ 3."""
    {}
    yield at_most(x, 3)
'''


@pytest.fixture
def audit_in_a_copy(tmp_path):
    ignored = shutil.ignore_patterns("__pycache__")
    shutil.copytree(Path(properties.__file__).parent, tmp_path / "properties", ignore=ignored)

    def audit(claim):
        words = "audit", "--profile=quick", "--jobs=1", "--json", "--claim", claim
        command = [sys.executable, "-m", "properties", *words]
        return subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)

    return audit


@pytest.mark.parametrize("folder", [".", "preprint/a_new_folder"])
def test_it_gets_the_same_search(audit_in_a_copy, tmp_path, folder):
    (tmp_path / "mine.py").write_text(CLAIM.format(""))
    named = json.loads(audit_in_a_copy("mine.py").stdout)["claims"]
    home = tmp_path / "properties/claims" / folder
    home.mkdir(exist_ok=True)
    shutil.move(tmp_path / "mine.py", home)
    assert json.loads(audit_in_a_copy("mine").stdout)["claims"] == named


@pytest.mark.parametrize(
    ("mistake", "cause"), [("at_most(2, x)", "dropped it"), ("1 / 0", "claims/mine.py:8")]
)
def test_it_gets_the_same_guards(audit_in_a_copy, tmp_path, mistake, cause):
    (tmp_path / "properties/claims/mine.py").write_text(CLAIM.format(mistake))
    said = audit_in_a_copy("mine")
    assert said.returncode == 2
    assert cause in said.stderr
