"""The driver of plans. It carries out many at once, sharing the tasks that they have in common."""

from collections.abc import Callable, Sequence
from concurrent.futures import FIRST_COMPLETED, Future, wait
from typing import Any, NamedTuple, TypeVar

from properties.work.store import Store
from properties.work.tasks import Plan, Task
from properties.work.workers import HERE, Workers

T = TypeVar("T")


class Progress(NamedTuple):
    """Work in tasks' estimated seconds. The total grows as plans ask for more."""

    done: float
    total: float
    resumed: int  # tasks found in the store


def execute(
    plans: Sequence[Plan[T]],
    workers: Workers = HERE,
    store: Store | None = None,
    report: Callable[[Progress], None] = lambda progress: None,
) -> list[T]:
    """Each plan's outcome. It depends on the tasks' results alone, never on their order."""
    outcomes: dict[int, T] = {}
    waiting: dict[int, Sequence[Task[Any]] | None] = dict.fromkeys(range(len(plans)))
    known: dict[str, Task[Any]] = {}
    results: dict[str, Any] = {}
    queue: list[Task[Any]] = []
    running: dict[Future[str], Task[Any]] = {}
    resumed = 0

    def advance(index: int) -> None:
        nonlocal resumed
        while (batch := waiting[index]) is None or all(task.key in results for task in batch):
            plan = plans[index]
            try:
                batch = next(plan) if batch is None else plan.send([results[t.key] for t in batch])
            except StopIteration as end:
                outcomes[index] = end.value
                del waiting[index]
                return
            waiting[index] = batch
            for task in batch:
                if task.key in known:
                    continue
                known[task.key] = task
                if store and (stored := store.get(task.key)):
                    results[task.key] = task.read(stored)
                    resumed += 1
                else:
                    queue.append(task)

    while True:
        for index in list(waiting):
            advance(index)
        done = sum(known[key].seconds for key in results)
        report(Progress(done, sum(task.seconds for task in known.values()), resumed))
        if not waiting:
            return [outcomes[index] for index in range(len(plans))]
        queue.sort(key=lambda task: task.seconds)  # the longest first, so that workers end together
        while queue and len(running) < workers.slots:
            task = queue.pop()
            running[workers.submit(task)] = task
        for future in wait(running, return_when=FIRST_COMPLETED).done:
            task = running.pop(future)
            results[task.key] = task.read(future.result())
            if store:
                store.put(task.key, future.result())


def carry_out(plan: Plan[T], workers: Workers = HERE) -> T:
    """The outcome of a single plan."""
    return execute([plan], workers)[0]
