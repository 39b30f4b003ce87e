"""The building blocks of families."""

from adversaries import noises
from adversaries.support.sampling import examples
from armswitch.noise import NOISES


def test_the_families_draw_every_law_on_the_unit_interval():
    assert set(examples(noises(), 20, seed=0)) == set(NOISES) > {"beta"}
