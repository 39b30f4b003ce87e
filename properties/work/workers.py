"""Where tasks run: in this process, in local processes, or on a Dask cluster."""

import multiprocessing
import os
import signal
import sys
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import BrokenExecutor, Future, ProcessPoolExecutor, ThreadPoolExecutor
from contextlib import contextmanager, suppress
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple, TypeAlias

from filelock import FileLock, Timeout

from armswitch import InputError, machine
from properties.work.cluster import cluster
from properties.work.store import Store
from properties.work.tasks import Task

MANY = 10**4  # slots, where the workers keep a queue of their own
MOST_PROCESSES = 61 if sys.platform == "win32" else 1024

Hear: TypeAlias = Callable[[str, float], None]  # takes a task's key, and the share that is done


class Workers(NamedTuple):
    """`submit` starts a task. No more than `slots` are started at once."""

    submit: Callable[[Task[Any], Hear], "Future[str]"]
    slots: int
    results: dict[str, Any] | None = None  # by task, if they are kept from one plan to the next


@contextmanager
def workers(jobs: int | None = None, scheduler: str | None = None) -> Iterator[Workers]:
    """A Dask cluster if `scheduler` is given, or else `jobs` processes: by default one a core."""
    jobs = min(jobs or machine.cores(), MOST_PROCESSES)
    if scheduler:
        with cluster(scheduler) as submit:
            yield Workers(lambda task, hear: submit(task), MANY)
    elif jobs == 1:
        yield HERE
    else:
        with _processes(jobs) as local:
            yield local


def _at_once(work: Callable[[], str]) -> "Future[str]":
    future: Future[str] = Future()
    future.set_result(work())
    return future


HERE = Workers(lambda task, hear: _at_once(lambda: task(hear)), 1)


@cache
def sharing(folder: Path) -> Workers:
    """This process, as one of several that use `folder` to perform each task only once."""
    store = Store(folder)
    waiter = ThreadPoolExecutor(1)

    def once(task: Task[Any], patience: float) -> str:
        with FileLock(folder / f"{task.key}.lock", timeout=patience):
            if (text := store.get(task.key)) is None:
                store.put(task.key, text := task())
            return text

    def submit(task: Task[Any], hear: Hear) -> "Future[str]":
        try:
            return _at_once(lambda: once(task, 0))
        except Timeout:  # another process has it, so this one goes on to the next
            return waiter.submit(once, task, -1)

    return Workers(submit, MANY, {})


_to_parent: list[Any] = []  # in a worker, the pipe for its progress


def _perform(task: Task[Any]) -> str:
    return task(lambda *told: _to_parent[0].send(told))


def _follow_parent(memory: int, pipe: Any) -> None:
    """The parent alone answers Ctrl-C, and a worker ends as soon as its parent has."""
    os.environ[machine.JOB_MEMORY] = str(memory)
    _to_parent.append(pipe)
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    os.dup2(2, 1)  # whatever a user's code prints must not end up in the JSON
    if parent := multiprocessing.parent_process():
        threading.Thread(target=lambda: (parent.join(), os._exit(1)), daemon=True).start()  # type: ignore[func-returns-value]


@contextmanager
def _processes(jobs: int) -> Iterator[Workers]:
    others = set(multiprocessing.active_children())
    context = multiprocessing.get_context("spawn")
    reader, writer = context.Pipe(duplex=False)  # messages this short are written whole
    pool = ProcessPoolExecutor(jobs, context, _follow_parent, (machine.memory() // jobs, writer))
    listeners: dict[str, Hear] = {}

    def listen() -> None:
        with suppress(EOFError, OSError), reader:
            while True:
                key, share = reader.recv()
                listeners[key](key, share)

    threading.Thread(target=listen, daemon=True).start()

    def submit(task: Task[Any], hear: Hear) -> "Future[str]":
        listeners[task.key] = hear
        # A worker may start here. It inherits the mask, so Ctrl-C cannot catch it importing.
        mask = getattr(signal, "pthread_sigmask", lambda how, signals: ())
        mask(getattr(signal, "SIG_BLOCK", 0), [signal.SIGINT])
        try:
            return pool.submit(_perform, task)
        finally:
            mask(getattr(signal, "SIG_UNBLOCK", 0), [signal.SIGINT])

    try:
        yield Workers(submit, jobs + 1)
    except BrokenExecutor:
        raise InputError(
            "a worker was killed, perhaps for lack of memory: finished work is kept, so run "
            "the command again, with fewer --jobs or a lower --horizon"
        ) from None
    finally:
        for process in set(multiprocessing.active_children()) - others:
            process.kill()
        pool.shutdown(cancel_futures=True)
        writer.close()
