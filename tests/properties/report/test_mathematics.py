import re

import pytest

from properties.catalogue import EDITIONS, catalogue
from properties.report.mathematics import typeset


@pytest.mark.parametrize(
    ("text", "set_as"),
    [
        ("C'_{n',n}", "C′<sub>n′,n</sub>"),
        ("44C_N²K", "44C<sub>N</sub>²K"),
        ("a_s^g", "a<sub>s</sub><sup>g</sup>"),
        ("e^{−αY_{m''}}", "e<sup>−αY<sub>m′′</sub></sup>"),
        ("η_min", "η<sub>min</sub>"),
        ("Σ_{s<k}", "Σ<sub>s&lt;k</sub>"),
        ("Δ̃'", '<span class="accent tilde">Δ<span>\N{COMBINING TILDE}</span></span>′'),
        ("two arms' my_claim's 1{x}", "two arms&#39; my_claim&#39;s 1{x}"),
        ("x_{<b>} y^{", "x<sub>&lt;b&gt;</sub> y^{"),
    ],
)
def test_typesetting(text, set_as):
    assert typeset(text) == set_as


def test_no_statement_keeps_a_mark_of_tex():
    claims = [claim for edition in EDITIONS for claim in catalogue(edition=edition).values()]
    assert [c.id for c in claims if re.search("[_^]", typeset(c.statement))] == []
