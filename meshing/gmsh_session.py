"""Borrow gmsh, whose state is global and may be the user's own, and leave it as it was."""

import ctypes
import locale
import signal
import threading
from collections.abc import Iterable, Iterator, Mapping
from contextlib import ExitStack, contextmanager
from typing import Any

from specimens.base.errors import GsifError

DEBIAN_PACKAGES = (
    "libglu1-mesa libgl1 libxrender1 libxcursor1 libxfixes3 libxft2 libxinerama1 libfontconfig1 "
    "libgomp1"
)
FEDORA_PACKAGES = (
    "mesa-libGLU mesa-libGL libXrender libXcursor libXfixes libXft libXinerama fontconfig libgomp"
)

_LOCK = threading.Lock()


@contextmanager
def gmsh_model(options: Mapping[str, float]) -> Iterator[Any]:
    """Yield the gmsh module, with an empty model current and the options set."""
    gmsh = _import_gmsh()
    with _LOCK, ExitStack() as restore:
        options = {"General.Terminal": 0, **options}
        if gmsh.isInitialized():
            _borrow(gmsh, options, restore)
        else:
            _start(gmsh, restore)
        for name, value in options.items():
            gmsh.option.setNumber(name, value)
        gmsh.model.add("gsif")
        restore.callback(gmsh.model.remove)
        yield gmsh


def _start(gmsh: Any, restore: ExitStack) -> None:
    """Initialise gmsh, which also changes the process's locale and its answer to a closed pipe."""
    restore.callback(locale.setlocale, locale.LC_ALL, locale.setlocale(locale.LC_ALL))
    # Without `interruptible`, gmsh sets no signal handler, which only the main thread may.
    gmsh.initialize(readConfigFiles=False, interruptible=False)
    restore.callback(gmsh.finalize)
    if hasattr(signal, "SIGPIPE") and signal.getsignal(signal.SIGPIPE) is signal.SIG_IGN:
        # Unlike `signal.signal`, this works on any thread.
        ctypes.pythonapi.PyOS_setsig(signal.SIGPIPE, ctypes.c_void_p(signal.SIG_IGN))


def _borrow(gmsh: Any, options: Iterable[str], restore: ExitStack) -> None:
    """Arrange to put back what the user's own session has."""
    restore.callback(gmsh.model.setCurrent, gmsh.model.getCurrent())
    box = [[gmsh.option.getNumber(f"General.{e}{a}") for a in "XYZ"] for e in ("Min", "Max")]
    restore.callback(_restore_box, gmsh, box)
    for name in options:
        restore.callback(gmsh.option.setNumber, name, gmsh.option.getNumber(name))


def _restore_box(gmsh: Any, corners: list[list[float]]) -> None:
    """Restore the bounding box. gmsh takes its default sizes from the last model it built."""
    gmsh.model.add("gsif")
    for corner in corners:
        gmsh.model.geo.addPoint(*corner)
    gmsh.model.geo.synchronize()
    gmsh.model.remove()


def _import_gmsh() -> Any:
    try:
        import gmsh
    except OSError as error:
        raise GsifError(
            f"gmsh cannot load a system library ({error}). On Debian or Ubuntu run\n"
            f"  sudo apt-get install {DEBIAN_PACKAGES}\n"
            f"and on Fedora or Red Hat\n  sudo dnf install {FEDORA_PACKAGES}"
        ) from error
    return gmsh
