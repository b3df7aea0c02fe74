"""Read a file through meshio, without its exits, its prints and its endless loops."""

import io
import warnings
from collections.abc import Callable
from contextlib import redirect_stderr, redirect_stdout
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from meshing.files.limits import check_file
from specimens.arrays import Array
from specimens.errors import InputError
from specimens.text import decode_text

# These readers wait for ever at the end of a file that is cut short. Each takes an open file.
_ENDLESS_BINARY = {"ansys", "mdpa", "ply"}
_ENDLESS_TEXT = {"off", "tecplot"}
# These cannot be stopped that way, and neither is a format for plane finite elements.
_UNSAFE = {"tetgen", "wkt"}


@dataclass(frozen=True, eq=False)
class MeshArrays:
    """A file's contents. `points` has three columns, and `cells` are (meshio's type, nodes).

    Each value of `cell_data` and `cell_sets` has one array for each entry of `cells`.
    """

    points: Array
    cells: list[tuple[str, Array]]
    point_data: dict[str, Array]
    cell_data: dict[str, list[Array]]
    point_sets: dict[str, Array]
    cell_sets: dict[str, list[Array]]


def is_known(path: Path) -> bool:
    """Whether meshio has a reader for a file of this name."""
    return bool(_readers(path))


def read_arrays(path: Path) -> MeshArrays:
    """The points, cells and data of any file that meshio reads, or an `InputError`."""
    check_file(path)
    readers = _readers(path)
    if not readers:
        raise InputError(
            f"{path}: the suffix '{path.suffix}' is not that of a known mesh format. "
            "Export it as .msh, .inp, .vtu, .vtk, .med or .bdf."
        )
    faults = []
    for name, reader in readers.items():
        try:
            return _as_arrays(_quietly(name, reader, path))
        except ImportError as error:
            raise InputError(
                f"{path}: the {name} format needs a further package. Run: pip install {error.name}"
            ) from error
        except (Exception, SystemExit) as error:  # a damaged file can raise anything in meshio
            faults.append(f"{name} ({str(error)[:120]})" if str(error) else name)
    raise InputError(
        f"{path} cannot be read as {' or '.join(faults)}. It is cut short, damaged, or of another "
        "format than its suffix says. Export it again."
    )


def _readers(path: Path) -> dict[str, Callable[[Any], Any]]:
    # meshio.read calls sys.exit when a reader fails, so the readers are called directly.
    from meshio._helpers import extension_to_filetypes, reader_map

    return {
        name: reader_map[name]
        for suffix, names in extension_to_filetypes.items()
        if path.name.lower().endswith(suffix)
        for name in names
        if name in reader_map and name not in _UNSAFE
    }


class _FiniteFile(io.FileIO):
    """A file that raises an error when it is read again and again at its end."""

    empty_reads = 0

    def readinto(self, buffer: Any, /) -> int:
        count = super().readinto(buffer) or 0
        self.empty_reads += not count
        if self.empty_reads > 100:
            raise EOFError("it ends too soon")
        return count


def _quietly(name: str, reader: Callable[[Any], Any], path: Path) -> Any:
    with redirect_stdout(io.StringIO()), redirect_stderr(io.StringIO()), warnings.catch_warnings():
        warnings.simplefilter("ignore")
        if name in _ENDLESS_BINARY:
            with io.BufferedReader(_FiniteFile(path)) as file:
                return reader(file)
        if name in _ENDLESS_TEXT:
            with io.TextIOWrapper(io.BufferedReader(_FiniteFile(path)), "latin-1") as text:
                return reader(text)
        if name == "nastran":
            return reader(io.StringIO(_bulk_data(path)))
        return reader(str(path))


def _bulk_data(path: Path) -> str:
    """A Nastran deck's mesh, between the two lines that meshio needs."""
    bulk = decode_text(path.read_bytes()).upper().rpartition("BEGIN BULK")[2]
    if "\nENDDATA" not in bulk:
        raise EOFError("it has no ENDDATA line")
    return "BEGIN BULK\n" + bulk


def _as_arrays(mesh: Any) -> MeshArrays:
    points = np.asarray(mesh.points, dtype=float)
    if points.ndim != 2 or not len(points) or points.shape[1] not in (2, 3):
        raise ValueError("it has no points")
    return MeshArrays(
        np.pad(points, [(0, 0), (0, 3 - points.shape[1])]),
        [(block.type, block.data) for block in mesh.cells],
        mesh.point_data,
        mesh.cell_data,
        mesh.point_sets,
        mesh.cell_sets,
    )
