"""The driver of plans. It carries out many at once, sharing the tasks that they have in common."""

import threading
from collections.abc import Callable, Sequence
from concurrent.futures import FIRST_COMPLETED, Future, wait
from typing import Any, NamedTuple, TypeVar

from properties.work.store import Store
from properties.work.tasks import Plan, Task
from properties.work.workers import HERE, Workers

T = TypeVar("T")

UNASKED = 0.5  # seconds that an unfinished plan is taken to ask for yet


class Progress(NamedTuple):
    """Work in tasks' estimated seconds."""

    done: float = 0
    total: float = 0  # it grows as plans ask for more
    resumed: int = 0  # tasks found in the store
    share: float = 0  # it never falls: work done moves it part of the way that is left

    def then(self, done: float, total: float, resumed: int) -> "Progress":
        """The next report."""
        step = (done - self.done) / (total - self.done) if done > self.done else 0
        left = 1 - self.share
        return Progress(max(done, self.done), total, resumed, self.share + left * step)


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
    kept = {} if workers.results is None else workers.results
    queue: list[Task[Any]] = []
    running: dict[Future[str], Task[Any]] = {}
    resumed = 0
    latest = Progress()
    partly: dict[str, float] = {}
    driver = threading.current_thread()

    def tell() -> None:
        nonlocal latest
        shares = partly | dict.fromkeys(results, 1.0)
        done = sum(known[key].seconds * share for key, share in shares.items())
        total = sum(task.seconds for task in known.values()) + UNASKED * len(waiting)
        latest = latest.then(done, total, resumed)
        report(latest)

    def hear(key: str, share: float) -> None:
        partly[key] = share
        if threading.current_thread() is driver:  # or else it tells at its next turn
            tell()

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
                if task.key in kept:
                    results[task.key] = kept[task.key]
                elif store and (stored := store.get(task.key)):
                    results[task.key] = task.read(stored)
                    resumed += 1
                else:
                    queue.append(task)

    while True:
        for index in list(waiting):
            advance(index)
        tell()
        if not waiting:
            return [outcomes[index] for index in range(len(plans))]
        while queue and len(running) < workers.slots:
            # The longest first, so that workers end together. But while one of them may be
            # compiling, the others have better things to do than wait for it.
            task = max(queue, key=lambda task: (bool(running) and not task.compiled, task.seconds))
            queue.remove(task)
            running[workers.submit(task, hear)] = task
        for future in wait(running, timeout=1, return_when=FIRST_COMPLETED).done:
            task = running.pop(future)
            results[task.key] = kept[task.key] = task.read(future.result())
            if store:
                store.put(task.key, future.result())


def carry_out(plan: Plan[T], workers: Workers = HERE) -> T:
    """The outcome of a single plan."""
    return execute([plan], workers)[0]
