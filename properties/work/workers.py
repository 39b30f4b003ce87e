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
from typing import Any, NamedTuple

from filelock import FileLock, Timeout

from armswitch import InputError, machine
from properties.work.cluster import cluster
from properties.work.store import Store
from properties.work.tasks import ProgressCallback, Task

MANY_SLOTS = 10**4  # for workers that keep a queue of their own
MOST_PROCESSES = 61 if sys.platform == "win32" else 1024


class Workers(NamedTuple):
    """`submit` starts a task. No more than `slots` are started at once."""

    submit: Callable[[Task[Any], ProgressCallback], "Future[str]"]
    slots: int
    results: dict[str, Any] | None = None  # by task's key, if they outlive one `execute`


@contextmanager
def workers(jobs: int | None = None, scheduler: str | None = None) -> Iterator[Workers]:
    """A Dask cluster if `scheduler` is given, or else `jobs` processes: by default one a core."""
    jobs = min(jobs or machine.cores(), MOST_PROCESSES)
    if scheduler:
        with cluster(scheduler) as submit:
            yield Workers(lambda task, on_progress: submit(task), MANY_SLOTS)
    elif jobs == 1:
        yield HERE
    else:
        with _processes(jobs) as local:
            yield local


def _finished(text: str) -> "Future[str]":
    future: Future[str] = Future()
    future.set_result(text)
    return future


HERE = Workers(lambda task, on_progress: _finished(task(on_progress)), slots=1)


@cache
def sharing(folder: Path) -> Workers:
    """This process, as one of several that use `folder` to perform each task only once."""
    store = Store(folder)
    waiter = ThreadPoolExecutor(1)

    def perform_once(task: Task[Any], timeout: float) -> str:
        with FileLock(folder / f"{task.key}.lock", timeout=timeout):
            if (text := store.get(task.key)) is None:
                text = task()
                store.put(task.key, text)
            return text

    def submit(task: Task[Any], on_progress: ProgressCallback) -> "Future[str]":
        try:
            return _finished(perform_once(task, timeout=0))
        except Timeout:  # another process is performing it, so wait in the background
            return waiter.submit(perform_once, task, timeout=-1)

    return Workers(submit, MANY_SLOTS, results={})


_to_parent: list[Any] = []  # in a worker, the pipe for its progress


def _perform(task: Task[Any]) -> str:
    return task(lambda key, share: _to_parent[0].send((key, share)))


def _start_worker(memory: int, pipe: Any) -> None:
    """The parent alone answers Ctrl-C, and a worker ends as soon as its parent has."""
    os.environ[machine.JOB_MEMORY] = str(memory)
    _to_parent.append(pipe)
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    os.dup2(2, 1)  # whatever a user's code prints must not end up in the JSON
    if parent := multiprocessing.parent_process():

        def exit_with_parent() -> None:
            parent.join()
            os._exit(1)

        threading.Thread(target=exit_with_parent, daemon=True).start()


@contextmanager
def _processes(jobs: int) -> Iterator[Workers]:
    others = set(multiprocessing.active_children())
    context = multiprocessing.get_context("spawn")
    reader, writer = context.Pipe(duplex=False)  # messages this short are written whole
    pool = ProcessPoolExecutor(jobs, context, _start_worker, (machine.memory() // jobs, writer))
    listeners: dict[str, ProgressCallback] = {}

    def listen() -> None:
        with suppress(EOFError, OSError), reader:
            while True:
                key, share = reader.recv()
                listeners[key](key, share)

    threading.Thread(target=listen, daemon=True).start()

    def submit(task: Task[Any], on_progress: ProgressCallback) -> "Future[str]":
        listeners[task.key] = on_progress
        if sys.platform == "win32":
            return pool.submit(_perform, task)
        # A worker that starts here inherits the mask, so Ctrl-C cannot interrupt its imports.
        signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT])
        try:
            return pool.submit(_perform, task)
        finally:
            signal.pthread_sigmask(signal.SIG_UNBLOCK, [signal.SIGINT])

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
