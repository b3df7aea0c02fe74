"""Workers on a Dask cluster."""

from collections.abc import Callable
from concurrent.futures import CancelledError, Future
from importlib.metadata import version

from gsif._version import __version__
from gsif.workflows.batch.processes import Answer, Request, WorkerLostError
from specimens.base.errors import GsifError, InputError
from specimens.base.extras import import_extra

_WORKERS_WAIT = 600  # seconds; a queue on a shared cluster can be slow to start them


class Cluster:
    """The scheduler at `address`, which is left running."""

    def __init__(self, address: str) -> None:
        dask = import_extra("distributed", "A scheduler", "cluster", "Dask")
        self._address, self._killed = address, dask.KilledWorker
        try:
            self._client = dask.Client(address, set_as_default=False)
        except (OSError, ValueError) as error:
            raise InputError(
                f"No Dask scheduler answers at {address} ({error}). Start one with `dask "
                "scheduler`, and give the address that it prints."
            ) from None
        try:
            self._check_workers()
        except BaseException:
            self._client.close()
            raise
        self._executor = self._client.get_executor(pure=False)

    def capacity(self) -> int:
        """Asked often, since workers join and leave."""
        try:
            return max(1, sum(self._client.nthreads().values()))
        except Exception as error:
            raise self._gone() from error

    def submit(self, function: Callable[[Request], Answer], task: Request) -> Future[Answer]:
        try:
            return self._executor.submit(function, task)
        except Exception as error:  # Dask raises a bare Exception once its client has closed
            raise self._gone() from error

    def result(self, future: Future[Answer]) -> Answer:
        try:
            return future.result()
        except self._killed:
            raise WorkerLostError from None
        except (CancelledError, OSError) as error:
            raise self._gone() from error

    def close(self) -> None:
        self._client.close()

    def _gone(self) -> GsifError:
        return GsifError(
            f"The scheduler at {self._address} was lost. Start it, and run the same command again."
        )

    def _check_workers(self) -> None:
        try:
            self._client.wait_for_workers(1, timeout=_WORKERS_WAIT)
        except TimeoutError:
            raise GsifError(
                f"No worker has joined {self._address}. Start one with `dask worker`."
            ) from None
        for worker, theirs in self._client.run(version, "gsif", on_error="return").items():
            if theirs != __version__:
                raise GsifError(
                    f"The worker {worker} does not have gsif {__version__} ({theirs}). "
                    "Install the same version on every machine."
                )
