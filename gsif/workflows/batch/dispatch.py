"""Run tasks here, in worker processes or on a cluster, with only a few in memory at once."""

import os
import time
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import FIRST_COMPLETED, Future, wait
from itertools import islice

from gsif.workflows.batch.cluster import Cluster
from gsif.workflows.batch.processes import Answer, Processes, Request, WorkerLostError
from specimens.base.errors import InputError

# Seconds. A worker takes about this long to start, so shorter jobs are better off without one.
_START_UP = 1.5
_ATTEMPTS = 3


class Dispatcher:
    """Runs batch after batch of tasks on the same workers, until it is closed.

    By default all cores are used, once the job has shown itself long enough to gain from them.
    """

    def __init__(self, workers: int | None = None, scheduler: str | None = None) -> None:
        if workers is not None and (workers < 1 or scheduler):
            raise InputError("Give either a scheduler or a number of workers, which is 1 or more.")
        self._scheduler, self._cores = scheduler, workers or _cores()
        self._runs_in_process = not scheduler and (workers is None or workers == 1)
        self._pool: Processes | Cluster | None = None
        self._spent = 0.0

    def run(
        self, function: Callable[[Request], Answer], tasks: Iterable[Request], count: int
    ) -> Iterator[tuple[Request, Answer | None]]:
        """Each of the `count` tasks with its answer, as it ends. None if it kills its workers."""
        waiting = iter(tasks)
        for task in waiting if self._runs_in_process else ():
            began = time.monotonic()
            answer = function(task)
            took, count = time.monotonic() - began, count - 1
            self._spent += took
            yield task, answer
            # A job of many small batches is taken to go on for a third as long as it has run.
            ahead = max(took * count, self._spent / 3)
            if self._spent > _START_UP and ahead > 2 * _START_UP and min(self._cores, count) > 1:
                self._runs_in_process = False
                break
        if count:
            if self._pool is None:
                self._pool = Cluster(self._scheduler) if self._scheduler else Processes(self._cores)
            yield from _feed(self._pool, function, waiting)

    def close(self) -> None:
        if self._pool:
            self._pool.close()
            self._pool = None


def _feed(
    pool: Processes | Cluster, function: Callable[[Request], Answer], waiting: Iterator[Request]
) -> Iterator[tuple[Request, Answer | None]]:
    running: dict[Future[Answer], tuple[Request, int]] = {}
    while True:
        for task in islice(waiting, max(0, 3 * pool.capacity() - len(running))):
            running[pool.submit(function, task)] = task, 1
        if not running:
            return
        # The timeout lets Ctrl-C through on Windows, and lets new workers be noticed.
        for future in wait(running, timeout=1, return_when=FIRST_COMPLETED).done:
            task, attempt = running.pop(future)
            try:
                yield task, pool.result(future)
            except WorkerLostError:
                if attempt < _ATTEMPTS and isinstance(pool, Processes):  # Dask has tried again
                    running[pool.submit(function, task)] = task, attempt + 1
                else:
                    yield task, None


def _cores() -> int:
    """Count the cores that this process may use. On a shared node, that is not all of them."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
