from properties.statistics import Interval
from properties.work.execute import carry_out
from properties.work.tasks import Task, ask


def intervals() -> object:
    return [Interval(0.25, 0.5)]


def test_returns_overrides_the_annotation():
    (interval,) = carry_out(ask(Task(intervals, returns=list[Interval])))
    assert interval.high == 0.5
