"""Where tasks run: in this process, in local processes, or on a Dask cluster."""

import multiprocessing
import os
import signal
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import BrokenExecutor, Future, ProcessPoolExecutor, ThreadPoolExecutor
from contextlib import contextmanager
from pathlib import Path
from typing import Any, NamedTuple

from filelock import FileLock, Timeout

from armswitch import InputError
from properties.work.store import Store, code_digest
from properties.work.tasks import Task

CONNECT_SECONDS = 10
MANY = 10**4  # slots, where the workers keep a queue of their own


class Workers(NamedTuple):
    """`submit` starts a task. No more than `slots` are started at once."""

    submit: Callable[[Task[Any]], "Future[str]"]
    slots: int


def local_cores() -> int:
    """The cores that this process may use."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


@contextmanager
def workers(jobs: int | None = None, scheduler: str | None = None) -> Iterator[Workers]:
    """A Dask cluster if `scheduler` is given, or else `jobs` processes: by default one a core."""
    jobs = jobs or local_cores()
    if scheduler:
        with _cluster(scheduler) as remote:
            yield remote
    elif jobs == 1:
        yield HERE
    else:
        with _processes(jobs) as local:
            yield local


def _at_once(work: Callable[[], str]) -> "Future[str]":
    future: Future[str] = Future()
    future.set_result(work())
    return future


HERE = Workers(_at_once, 1)


def sharing(folder: Path) -> Workers:
    """This process, as one of several that use `folder` to perform each task only once."""
    store = Store(folder)
    waiter = ThreadPoolExecutor(1)

    def once(task: Task[Any], patience: float) -> str:
        with FileLock(folder / f"{task.key}.lock", timeout=patience):
            if (text := store.get(task.key)) is None:
                store.put(task.key, text := task())
            return text

    def submit(task: Task[Any]) -> "Future[str]":
        try:
            return _at_once(lambda: once(task, 0))
        except Timeout:  # another process has it, so this one goes on to the next
            return waiter.submit(once, task, -1)

    return Workers(submit, MANY)


def _follow_parent() -> None:
    """The parent alone answers Ctrl-C, and a worker ends as soon as its parent has."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    os.dup2(2, 1)  # whatever a user's code prints must not end up in the JSON
    if parent := multiprocessing.parent_process():
        threading.Thread(target=lambda: (parent.join(), os._exit(1)), daemon=True).start()  # type: ignore[func-returns-value]


@contextmanager
def _processes(jobs: int) -> Iterator[Workers]:
    others = set(multiprocessing.active_children())
    pool = ProcessPoolExecutor(jobs, multiprocessing.get_context("spawn"), _follow_parent)

    def submit(task: Task[Any]) -> "Future[str]":
        # A worker may start here. It inherits the mask, so Ctrl-C cannot catch it importing.
        mask = getattr(signal, "pthread_sigmask", lambda how, signals: ())
        mask(getattr(signal, "SIG_BLOCK", 0), [signal.SIGINT])
        try:
            return pool.submit(task)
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


def _on_same_code(task: Task[Any], digest: str) -> str:
    if code_digest() != digest:
        raise InputError("a Dask worker has other code or library versions than this machine")
    return task()


@contextmanager
def _cluster(address: str) -> Iterator[Workers]:
    try:
        import distributed
    except ImportError:
        raise InputError("--scheduler needs Dask: install armswitch's extra 'cluster'") from None
    try:
        client = distributed.Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"cannot reach a Dask scheduler at {address}: {error}") from None
    with client:
        # The scheduler queues what it cannot start, and gives a lost worker's tasks to another.
        executor = client.get_executor(pure=False)
        try:
            yield Workers(lambda task: executor.submit(_on_same_code, task, code_digest()), MANY)
        except (distributed.KilledWorker, distributed.CancelledError, OSError) as error:
            raise InputError(
                f"the Dask cluster failed ({type(error).__name__}): finished work is kept"
            ) from None
