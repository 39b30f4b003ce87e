"""A mistake in a user's claim or adversary never passes in silence."""

from pathlib import Path

import pytest

HEAD = """
import random
import numpy as np
from hypothesis import strategies as st
from adversaries import adversary
from armswitch import Environment
from properties import at_most, chain, for_all
"""


def audit(cli, option, code):
    Path("mine.py").write_text(HEAD + code)
    claims = ["--claim=optimal-arm-survives"] * (option == "--adversary")
    return cli("audit", "--profile=quick", "--jobs=1", option, "mine.py", *claims)


def claim(cli, body):
    return audit(
        cli, "--claim", f"@for_all('c', 'mine', x=st.integers(0, 100))\ndef c(x):\n {body}"
    )


@pytest.mark.parametrize(
    ("body", "cause"),
    [
        ("return at_most(x, 5) and at_most(x, 100)", "no truth value"),
        ("return at_most(x, 100) or at_most(x, 5)", "no truth value"),
        ("return at_most(0, 1) if at_most(x, 5) else None", "no truth value"),
        ("assert all([at_most(x, 5)])", "no truth value"),
        ("at_most(x, 5); return at_most(x, 100)", "dropped it"),
        ("return chain(x, 5) and chain(x, 100)", "dropped it"),
        ("yield at_most(x, 100); return at_most(x, 5)", "dropped it"),
        ("return x <= 5", "must return at_most"),
    ],
)
def test_a_comparison_cannot_be_lost(cli, body, cause):
    assert claim(cli, body).refused(cause)


def test_a_comparison_may_be_a_premise(cli):
    assert claim(cli, "return at_most(x, 6) if at_most(x, 5).holds else None").status == 0


PLAIN = "return Environment.segments([1] + [0] * (size.arms - 1), size.horizon)"
RANDOM = "return Environment.segments([{} for _ in range(size.arms)], size.horizon)"


@pytest.mark.parametrize(
    ("code", "cause"),
    [
        (f"@adversary\ndef a(draw, size): {PLAIN}", "write @adversary()"),
        (
            "@adversary()\n@st.composite\ndef a(draw, size): draw(st.none())",
            "remove @st.composite",
        ),
        (f"@adversary()\ndef a(draw, size, history): {PLAIN}", "oblivious"),
        ("@adversary()\ndef a(draw, size): yield [1, 0]", "oblivious"),
        ("@adversary()\ndef a(draw, size): return lambda history: [1, 0]", "oblivious"),
        (f"@adversary()\ndef a(size): {PLAIN}", "exactly (draw, size)"),
        ("@adversary()\ndef a(draw, size): return st.just(1)", "pass the strategy to draw()"),
        (
            f"@adversary()\ndef a(draw, size): {RANDOM.format('np.random.rand()')}",
            "global generator",
        ),
        (
            f"@adversary()\ndef a(draw, size): {RANDOM.format('random.random()')}",
            "global generator",
        ),
    ],
)
def test_a_misused_adversary_is_told_what_to_do(cli, code, cause):
    assert audit(cli, "--adversary", code).refused(cause)


def test_an_adversary_with_its_own_number_of_arms_plays_with_a_note(cli):
    code = "@adversary()\ndef a(draw, size): return Environment.segments([1, 0], size.horizon)"
    said = audit(cli, "--adversary", code)
    assert (said.status, "gave 2 arms when size.arms was 3" in said.err) == (0, True)


def test_a_row_for_every_step_gives_a_small_witness(cli):
    Path("mine.py").write_text(
        f"""{HEAD}
@adversary()
def sampled(draw, size):
    luck = np.random.default_rng(draw(st.integers(0, 9))).random((size.horizon, 1))
    return Environment.segments(luck < [0.9] + [0.1] * (size.arms - 1), size.horizon, noise="none")
"""
    )
    cli("audit", "--profile=quick", "--jobs=1", "--adversary=mine.py", "--claim=step-partition")
    assert Path("armswitch-out/witnesses/step-partition.json").stat().st_size < 2000
