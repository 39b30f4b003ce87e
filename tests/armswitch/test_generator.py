import numpy as np

from armswitch.draws import generator


def test_the_generator_is_named_and_its_stream_is_fixed():
    assert type(generator(0).bit_generator) is np.random.PCG64
    assert generator(0).random() == 0.6369616873214543
