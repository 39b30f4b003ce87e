"""What runs on a Dask worker. It is pickled by value, so it imports only the standard library.

A worker outlives a command, and whatever it imported would go stale. So it imports nothing, and
hands each command's tasks to a fresh Python process.
"""

import pickle
import subprocess
import sys
import threading
from typing import Any

ATTEMPTS = 3  # at a task that kills its process; Dask allows as many


def perform(command: str, shipment: bytes, task: bytes) -> tuple[str, str]:
    """The outcome ("done", "refused", "failed", "missing" or "killed"), and its text."""
    from distributed import get_worker

    worker: Any = get_worker()
    children = vars(worker).setdefault("armswitch_children", {})
    key = command, threading.get_ident()
    memory = (worker.memory_manager.memory_limit or 0) // worker.state.nthreads
    for _ in range(ATTEMPTS):
        messages: list[object] = [task]
        if key not in children:
            start = [sys.executable, "-P", "-m", "properties.work.guest"]
            children[key] = subprocess.Popen(start, stdin=subprocess.PIPE, stdout=subprocess.PIPE)
            messages = [(shipment, memory, worker.state.nthreads), task]
        child = children[key]
        try:
            for message in messages:
                pickle.dump(message, child.stdin)
            child.stdin.flush()
            outcome: tuple[str, str] = pickle.load(child.stdout)
            return outcome
        except (EOFError, OSError):
            if children.pop(key, None) is None:
                break
            if child.wait() == 1:  # Python's exit status when it cannot import the package
                return "missing", str(worker.address)
    return "killed", str(worker.address)


def dismiss(command: str, dask_worker: Any) -> None:
    """End a command's processes."""
    children = vars(dask_worker).get("armswitch_children", {})
    for key in [key for key in children if key[0] == command]:
        child = children.pop(key)
        child.stdin.close()
        child.wait()
