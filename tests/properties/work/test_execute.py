from properties.work.execute import execute
from properties.work.store import Store
from properties.work.tasks import Task, ask, ask_all


def same(number: int) -> int:
    return number


def test_progress_never_falls_when_a_plan_asks_for_more():
    def plan():
        yield from ask(Task(same, 0, seconds=10))
        yield from ask_all(Task(same, n, seconds=10) for n in range(1, 9))

    reports = []
    execute([plan()], report=reports.append)
    shares = [report.share for report in reports]
    assert shares == sorted(shares)
    assert len(set(shares)) > 8
    assert shares[-1] == 1


def test_a_task_that_two_plans_ask_for_is_performed_once():
    calls = []

    def counted(number: int) -> int:
        calls.append(number)
        return number

    plans = [
        ask_all([Task(counted, 1), Task(counted, 2)]),
        ask_all([Task(counted, 2)]),
        ask_all([]),
    ]
    assert execute(plans) == [[1, 2], [2], []]
    assert sorted(calls) == [1, 2]


def test_a_stored_result_is_used_in_place_of_its_task(tmp_path):
    store = Store(tmp_path)
    store.put(Task(same, 1).key, "[7, [], {}]")
    reports = []
    plan = ask_all([Task(same, 1), Task(same, 2)])
    assert execute([plan], store=store, report=reports.append) == [[7, 2]]
    assert reports[-1].resumed == 1
