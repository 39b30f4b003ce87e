import json
from contextlib import suppress
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from armswitch import Edition, InputError
from properties.audit.witness import replay_witness
from properties.catalogue import catalogue, shipped_witness

FINDINGS = [
    (claim.id, edition)
    for edition in (Edition.PREPRINT, Edition.JOURNAL)
    for claim in catalogue(edition=edition).values()
    if claim.finding
]


def content(id, edition=Edition.PREPRINT):
    return json.loads(shipped_witness(id, edition).read_bytes())


@pytest.mark.parametrize(("id", "edition"), FINDINGS)
def test_a_shipped_witness_gives_the_numbers_that_it_records(cli, id, edition):
    said = cli("replay", id, "--edition", edition, "--json")
    recorded = content(id, edition)["violation"]
    assert (said.status, said.json["reproduced"]) == (0, True)
    for side in ("left", "right"):
        assert said.json["violation"][side] == pytest.approx(recorded[side])


def test_it_explains_in_numbers(cli):
    out = cli("replay", shipped_witness("lemma-4.2-i")).out
    assert all(word in out for word in ("arm 0", "interval [", "left side", "right side"))


@pytest.mark.parametrize("id", ["lemma-4.1-E2", "lemma-4.2-i", "step-obligations"])
def test_the_stored_violation_is_not_trusted(cli, id):
    Path("w.json").write_text(json.dumps({**content(id), "claim": f"{id}-repaired"}))
    said = cli("replay", "w.json")
    assert (said.status, "NOT reproduced" in said.out) == (1, True)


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
        ("[1.0, 0.0]", "[NaN, 0.0]", "NaN"),
        ('"input": {', '"input": {{', "not JSON at line"),
    ],
)
def test_a_damaged_witness_is_refused_with_the_cause(cli, old, new, cause):
    Path("w.json").write_text(
        shipped_witness("lemma-4.2-i").read_text("utf-8").replace(old, new), "utf-8"
    )
    assert cli("replay", "w.json").refused("w.json", cause)


def places(value):
    inside = (
        value.items()
        if isinstance(value, dict)
        else enumerate(value)
        if isinstance(value, list)
        else ()
    )
    return [place for key, item in inside for place in [(value, key), *places(item)]]


LONG = "lemma-4.1-E2", "lemma-4.1-E4", "eq-7-any-arm"


@settings(max_examples=300)
@given(
    st.sampled_from([each for each in FINDINGS if each[0] not in LONG]),
    st.sampled_from([None, -1, 0, 0.5, 1e300, 10**30, "x", [], {}, [[]], True]),
    st.data(),
)
def test_any_changed_value_replays_or_is_refused(tmp_path_factory, finding, value, data):
    witness, path = content(*finding), tmp_path_factory.getbasetemp() / "changed.json"
    holder, key = data.draw(
        st.sampled_from([(witness, "input"), (witness, "claim"), *places(witness["input"])])
    )
    holder[key] = value
    path.write_text(json.dumps(witness))
    with suppress(InputError):
        assert replay_witness(path).claim.id == finding[0]
