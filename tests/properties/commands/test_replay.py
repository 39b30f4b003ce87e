import json
from pathlib import Path

import pytest

from properties.catalogue import shipped_witness
from tests.properties.audit.test_witness import content


def test_it_explains_in_numbers(cli):
    out = cli("replay", shipped_witness("lemma-4.2-i")).out
    assert all(word in out for word in ("arm 0", "interval [", "left side", "right side"))


@pytest.mark.parametrize("id", ["lemma-4.1-E2", "lemma-4.2-i", "step-obligations"])
def test_the_stored_violation_is_not_trusted(cli, id):
    Path("w.json").write_text(json.dumps({**content(id), "claim": f"{id}-repaired"}))
    said = cli("replay", "w.json")
    assert said.status == 1
    assert "NOT reproduced" in said.out


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_an_editors_encoding_does_not_matter(cli, encoding):
    Path("w.json").write_text(shipped_witness("eq-20").read_text("utf-8"), encoding)
    assert cli("replay", "w.json").status == 0


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ('"version": 1', '"version": 2', "its version is 2"),
        ("armswitch-witness", "something", "not a witness"),
        ('"seed"', '"sead"', "has no 'seed'"),
        ('"claim": "', '"claim": "x', "unknown claim"),
        ('"horizon": 24000', '"horizon": 1e14', "GB of memory"),
        ("[1.0, 0.0]", "[1.5, 0.0]", "not in [0, 1]"),
        ("[1.0, 0.0]", "[NaN, 0.0]", "nan, not in [0, 1]"),
        ('"input": {', '"input": {{', "not JSON at line"),
    ],
)
def test_a_damaged_witness_is_refused_with_the_cause(cli, old, new, cause):
    Path("w.json").write_text(
        shipped_witness("lemma-4.2-i").read_text("utf-8").replace(old, new), "utf-8"
    )
    assert cli("replay", "w.json").refused("w.json", cause)
