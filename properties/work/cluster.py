"""Sending tasks to a Dask cluster. `remote.py` receives them."""

import pickle
import sys
import threading
import uuid
from collections.abc import Callable, Iterator
from concurrent.futures import Future
from contextlib import contextmanager, suppress
from typing import Any

from armswitch import InputError
from properties.work import remote
from properties.work.shipment import Shipment
from properties.work.store import code_digest
from properties.work.tasks import Task

PATIENCE = 10  # seconds, for the scheduler and then for its first worker

_CAUSES = {
    "refused": "{}",
    "missing": "the Dask worker at {} cannot import armswitch: install it there, as it is here",
    "killed": "a task was killed on the Dask worker at {}, perhaps for lack of memory",
}


@contextmanager
def cluster(address: str) -> Iterator[Callable[[Task[Any]], "Future[str]"]]:
    """A function that submits a task. The scheduler gives a lost worker's tasks to another."""
    try:
        import cloudpickle
        import distributed
    except ImportError:
        raise InputError("--scheduler needs Dask: install armswitch's extra 'cluster'") from None
    try:
        client = distributed.Client(address, timeout=PATIENCE, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"cannot reach a Dask scheduler at {address}: {error}") from None
    cloudpickle.register_pickle_by_value(remote)
    # These copies are always pickled by value, so the scheduler need not have armswitch installed.
    perform, dismiss = pickle.loads(cloudpickle.dumps((remote.perform, remote.dismiss)))
    command = uuid.uuid4().hex
    ended = threading.Event()
    with client:
        try:
            client.wait_for_workers(1, timeout=PATIENCE)
        except TimeoutError:
            raise InputError(f"the Dask scheduler at {address} has no workers: start one") from None
        threading.Thread(target=_watch, args=(client, ended), daemon=True).start()
        packed = pickle.dumps((code_digest(), pickle.dumps(Shipment.pack())))
        shipment = client.submit(bytes, packed)
        executor = client.get_executor(pure=False)
        try:
            yield lambda task: _text(
                executor.submit(perform, command, shipment, pickle.dumps(task))
            )
        except (distributed.KilledWorker, distributed.CancelledError, OSError) as error:
            raise InputError(
                f"the Dask cluster failed ({type(error).__name__}): finished work is kept"
            ) from None
        finally:
            ended.set()
            with suppress(OSError, RuntimeError):
                client.run(dismiss, command, on_error="ignore")


def _watch(client: Any, ended: threading.Event) -> None:
    with suppress(Exception):  # a lost scheduler is reported through the tasks
        while not ended.wait(PATIENCE):
            if not client.nthreads():
                print("the Dask cluster has lost all its workers: waiting for one", file=sys.stderr)


def _text(answer: "Future[tuple[str, str]]") -> "Future[str]":
    result: Future[str] = Future()

    def finish(_: object) -> None:
        try:
            outcome, text = answer.result()
            if outcome in _CAUSES:
                raise InputError(_CAUSES[outcome].format(text))
            if outcome != "done":
                raise RuntimeError(text)
            result.set_result(text)
        except BaseException as error:
            result.set_exception(error)

    answer.add_done_callback(finish)
    return result
