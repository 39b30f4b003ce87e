"""The process in which a Dask worker performs one command's tasks, on the user's shipped files."""

import json
import os
import pickle
import queue
import shutil
import sys
import tempfile
import threading
import traceback
from pathlib import Path
from typing import Any

from armswitch import InputError, machine
from properties.work.shipment import Shipment
from properties.work.store import code_digest


def main() -> None:
    """Answer requests from standard input until it closes."""
    answers = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # whatever a user's code prints must not end up among the answers
    source = os.fdopen(os.dup(0), "rb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    folder = Path(tempfile.mkdtemp(prefix="armswitch-"))
    requests: queue.Queue[Any] = queue.Queue()

    def read() -> None:
        try:
            while True:
                requests.put(pickle.load(source))
        finally:  # the command has ended, or the worker has
            shutil.rmtree(folder, ignore_errors=True)
            os._exit(0)

    threading.Thread(target=read, daemon=True).start()
    packed, memory, jobs = requests.get()
    budget = min(int(machine.SHARE * memory) or sys.maxsize, machine.memory() // jobs)
    os.environ[machine.JOB_MEMORY] = str(budget)
    digest, shipped = pickle.loads(packed)
    same_code = digest == code_digest()
    if same_code:
        shipment: Shipment = pickle.loads(shipped)
        shipment.unpack(folder)
    while True:
        task = requests.get()
        try:
            if not same_code:
                raise InputError(
                    "a Dask worker has other code or library versions than this machine"
                )
            # The client cannot see this copy of the user's files, so it gets their own paths.
            outcome = "done", pickle.loads(task)().replace(json.dumps(str(folder))[1:-1], "")
        except InputError as error:
            outcome = "refused", str(error).replace(str(folder), "")
        except MemoryError:
            outcome = "refused", "a Dask worker ran out of memory: lower --horizon"
        except Exception:
            outcome = "failed", traceback.format_exc()
        pickle.dump(outcome, answers)
        answers.flush()


if __name__ == "__main__":
    main()
