"""A task is a pure function call. A plan is a generator that asks for tasks, batch by batch."""

import gc
import hashlib
import json
import threading
from collections.abc import Callable, Generator, Iterable, Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from itertools import islice
from typing import Any, Generic, TypeAlias, TypeVar, get_type_hints

from armswitch import progress
from properties.work.records import from_json, to_json

T = TypeVar("T")

_ONE_AT_A_TIME = threading.RLock()  # Z3 and seeded Hypothesis cannot share a process's threads


@contextmanager
def rare_collections() -> Iterator[None]:
    """At Python's own pace, collecting garbage takes a twentieth of an audit."""
    usual = gc.get_threshold()
    gc.set_threshold(20_000)
    try:
        yield
    finally:
        gc.set_threshold(*usual)


class Task(Generic[T]):
    """`function(*arguments)`. The arguments' `repr` must tell different calls apart."""

    def __init__(
        self,
        function: Callable[..., T],
        *arguments: Any,
        seconds: float = 0.2,
        tells: bool = False,
        compiled: bool = True,
    ):
        self.function = function
        self.arguments = arguments
        self.seconds = seconds  # a rough cost, for ordering and for the time left
        self.tells = tells  # whether its runs' progress is its own
        self.compiled = compiled  # whether it may need the engine
        call = f"{function.__module__}.{function.__qualname__}{arguments!r}"
        self.key = hashlib.sha256(call.encode(errors="backslashreplace")).hexdigest()[:32]

    def __call__(self, hear: Callable[[str, float], None] | None = None) -> str:
        """The result as JSON text, so that fresh and stored results are alike."""
        listener = partial(hear, self.key) if hear and self.tells else None
        with _ONE_AT_A_TIME, rare_collections(), progress.listening(listener):
            return json.dumps(to_json(self.function(*self.arguments)))

    def read(self, text: str) -> T:
        """That text as the type which the function says it returns."""
        kind: type[T] = get_type_hints(self.function)["return"]
        return from_json(kind, json.loads(text))


Plan: TypeAlias = Generator[Sequence[Task[Any]], list[Any], T]


def ask(task: Task[T]) -> Plan[T]:
    """In a plan, `yield from ask(task)` is the task's result."""
    (result,) = yield from ask_all([task])
    return result


def ask_all(tasks: Iterable[Task[T]]) -> Plan[list[T]]:
    """The results of tasks that may run at the same time."""
    return (yield list(tasks))


def ask_joined(groups: Sequence[Sequence[Task[list[T]]]]) -> Plan[list[list[T]]]:
    """For each group of tasks, their results joined into one list."""
    results = iter((yield from ask_all(task for group in groups for task in group)))
    return [[item for piece in islice(results, len(group)) for item in piece] for group in groups]


def seed_for(seed: int, *labels: object) -> int:
    """A seed of its own for each list of labels."""
    text = json.dumps([seed, *labels])
    return int.from_bytes(hashlib.sha256(text.encode()).digest()[:6])


def seeds_for(count: int, seed: int, *labels: object) -> range:
    """Consecutive seeds. NumPy's `SeedSequence` turns them into independent streams."""
    first = seed_for(seed, *labels)
    return range(first, first + count)


def in_pieces(seeds: range, size: int) -> list[range]:
    """`seeds`, cut into pieces for one task each."""
    return [seeds[i : i + size] for i in range(0, len(seeds), size)]
