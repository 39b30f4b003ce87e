"""The cores and memory that this process may use, within any container's limits."""

import math
import os
import sys
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

import psutil

JOB_MEMORY = "ARMSWITCH_JOB_MEMORY"  # bytes; how a command tells its workers their share
SHARE = 0.8  # of the memory, for all jobs together

_GROUPS = Path("/sys/fs/cgroup")
_OWN_GROUPS = Path("/proc/self/cgroup")


def _folders(controller: str) -> Iterator[Path]:
    """This process's control groups, version 1 or 2, and all those above them."""
    lines = ["0::/"]
    with suppress(OSError):
        lines += _OWN_GROUPS.read_text().splitlines()
    for line in lines:
        _, controllers, name = line.split(":", 2)
        if not controllers or controller in controllers.split(","):
            group = Path(name.lstrip("/"))
            for root in (_GROUPS, _GROUPS / controller):
                yield from (root / each for each in (group, *group.parents))


def _numbers(folder: Path, *names: str) -> list[int]:
    """The numbers in these files, or an empty list if a file is missing or sets no limit."""
    with suppress(OSError, ValueError):
        numbers = [int(word) for name in names for word in (folder / name).read_text().split()]
        return numbers if min(numbers) > 0 else []
    return []


def cores() -> int:
    """The number of cores that this process may run on, or fewer under a CPU quota."""
    count = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    limits = [count or 1]
    for folder in _folders("cpu"):
        version_1 = _numbers(folder, "cpu.cfs_quota_us", "cpu.cfs_period_us")
        version_2 = _numbers(folder, "cpu.max")
        match version_2 or version_1:
            case [quota, period]:
                limits.append(math.ceil(quota / period))
    return min(limits)


def memory() -> int:
    """The bytes of memory that all jobs together may use."""
    limits = [psutil.virtual_memory().total]
    for folder in _folders("memory"):
        limits += _numbers(folder, "memory.max") + _numbers(folder, "memory.limit_in_bytes")
    return int(SHARE * min(limits))


def memory_budget() -> int:
    """Bytes that one job may use: an equal share among the jobs that run at once."""
    told = os.environ.get(JOB_MEMORY, "")
    jobs = os.environ.get("PYTEST_XDIST_WORKER_COUNT", "")
    budget = int(told) if told.isdecimal() else memory() // (int(jobs) if jobs.isdecimal() else 1)
    if sys.platform == "linux":
        process = psutil.Process()
        address_space = process.rlimit(psutil.RLIMIT_AS)[0]
        if address_space != psutil.RLIM_INFINITY:
            budget = min(budget, (address_space - process.memory_info().vms) // 2)
    return budget
