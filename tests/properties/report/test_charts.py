from properties.report.charts import state_of
from properties.result import Counts


def test_the_states_of_the_map():
    counts = [(0, 0), (1, 0), (2, 0), (1, 1)]
    assert [state_of(Counts(2, e, v, 0)) for e, v in counts] == [
        "run, never exercised",
        "exercised in some",
        "exercised in every run",
        "violated in a run",
    ]
