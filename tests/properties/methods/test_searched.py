"""How hard a claim is searched."""

from dataclasses import replace

from properties.catalogue import catalogue
from tests.properties.helpers import investigated


def cases_tried(monkeypatch, profile, **changes):
    monkeypatch.setitem(catalogue(), "lemma-4.8", replace(catalogue()["lemma-4.8"], **changes))
    return investigated("lemma-4.8", profile=profile).tally.cases


def test_climbs_find_a_thin_ring(tmp_path):
    file = tmp_path / "claims.py"
    file.write_text(
        "import math; from hypothesis import strategies as st\n"
        "from properties import at_most, for_all\n"
        "wide = st.floats(0, 100)\n"
        "def rim(x, y): return at_most(1.004 - abs(math.hypot(x - 50, y - 50) - 23) / 100, 1)\n"
        "for_all('rim', 'mine', x=wide, y=wide)(rim)"
    )
    assert investigated("rim", str(file), "standard").verdict == "refuted"
