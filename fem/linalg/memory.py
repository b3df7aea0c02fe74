"""How much memory a solve may take, so that one too large is refused before it starts."""

from pathlib import Path

from specimens.base.errors import InputError

_CONTAINER = Path("/sys/fs/cgroup/memory.max")


def free_memory() -> float:
    """Return the free bytes: the least that the machine, a container and a process limit allow."""
    import psutil  # type: ignore[import-untyped]

    process = psutil.Process()
    free, used = [psutil.virtual_memory().available], process.memory_info()
    if hasattr(psutil, "RLIMIT_AS") and (limit := process.rlimit(psutil.RLIMIT_AS)[0]) > 0:
        free.append(limit - used.vms)
    if _CONTAINER.exists() and (text := _CONTAINER.read_text().strip()).isdigit():
        free.append(int(text) - used.rss)
    return float(max(min(free), 0))


def require_memory(what: str, needed: float, advice: str) -> None:
    if needed > (free := free_memory()):
        raise InputError(
            f"{what} needs about {needed / 1e9:.2g} GB of memory, and {free / 1e9:.2g} GB "
            f"are free. {advice}"
        )
