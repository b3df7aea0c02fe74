"""Read a file through meshio, without its exits, its prints and its endless loops."""

import io
import re
import tempfile
import threading
import warnings
from base64 import b64encode
from contextlib import redirect_stderr
from dataclasses import dataclass
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

import numpy as np

from specimens.base.arrays import Array
from specimens.base.errors import InputError
from specimens.base.extras import missing_extra
from specimens.base.text import decode_text

# These readers wait for ever at the end of a file that is cut short. Each takes an open file.
_ENDLESS_BINARY = {"ansys", "mdpa", "ply"}
_ENDLESS_TEXT = {"off", "tecplot"}
# These cannot be stopped that way or have no reader, and none holds a plane body's results.
_UNUSED = {"nastran", "svg", "tetgen", "wkt"}
# Suffixes that meshio does not list.
_SUFFIXES = {".gen": ["exodus"], ".g": ["exodus"], ".mmed": ["med"], ".rmed": ["med"]}
# meshio names these cells, and then fails on them.
_UNKNOWN_CELLS = {"pixel", "wedge15", "pyramid13", "penta_prism", "hexa_prism", "quad6", "wedge12"}
# Standard error and the warning filters are the whole process's.
_LOCK = threading.Lock()


@dataclass(frozen=True, eq=False)
class MeshArrays:
    """A file's contents. `points` has three columns, and `cells` are (meshio's type, nodes).

    Each value of `cell_data` and `cell_sets` has one array for each entry of `cells`. `skipped` is
    what meshio says that it has passed over.
    """

    points: Array
    cells: list[tuple[str, Array]]
    point_data: dict[str, Array]
    cell_data: dict[str, list[Array]]
    point_sets: dict[str, Array]
    cell_sets: dict[str, list[Array]]
    skipped: list[str]


def is_known(path: Path) -> bool:
    """Tell whether meshio has a reader for a file of this name."""
    return bool(_formats(path))


def read_arrays(path: Path) -> MeshArrays:
    """Return the points, cells and data of any file that meshio reads, or an `InputError`."""
    formats = _formats(path)
    if not formats:
        raise InputError(
            f"the suffix '{path.suffix}' is not that of a known mesh format. Export it as .msh, "
            ".inp, .vtu, .vtk, .med or .bdf."
        )
    faults = []
    for name in formats:
        try:
            with _LOCK, redirect_stderr(io.StringIO()) as printed, warnings.catch_warnings():
                warnings.simplefilter("ignore")
                return _as_arrays(_read(name, path), printed)
        except ModuleNotFoundError as error:
            raise missing_extra(f"the {name} format", str(error.name), "formats") from error
        except InputError:
            raise
        except FileNotFoundError as error:
            raise InputError(f"a file that it names is missing ({error}). Copy it too.") from None
        except (Exception, SystemExit) as error:  # a damaged file can raise anything in meshio
            if isinstance(error, KeyError) and str(error).strip("'") in _UNKNOWN_CELLS:
                raise InputError(
                    f"its cells of type {error} are not read. Use triangles or quadrilaterals."
                ) from None
            faults.append(f"{name} ({str(error)[:200]})" if str(error) else name)
    raise InputError(
        f"it cannot be read as {' or '.join(faults)}. It is cut short or damaged, or uses a part "
        "of the format that meshio lacks. Export it again, or as .vtu in one piece and time step."
    )


def _formats(path: Path) -> list[str]:
    import meshio

    return [
        name
        for suffix, names in (meshio.extension_to_filetypes | _SUFFIXES).items()
        if path.name.lower().endswith(suffix)
        for name in names
        if name not in _UNUSED
    ]


class _FiniteFile(io.FileIO):
    """A file that raises an error when it is read again and again at its end."""

    empty_reads = 0

    def readinto(self, buffer: Any, /) -> int:
        count = super().readinto(buffer) or 0
        self.empty_reads += not count
        if self.empty_reads > 100:
            raise EOFError("it ends too soon")
        return count


def _read(name: str, path: Path) -> Any:
    import meshio

    # meshio.read exits when a reader fails, so the format's own module is called.
    read = getattr(meshio, name.removesuffix("-xml")).read
    if name in _ENDLESS_BINARY:
        with io.BufferedReader(_FiniteFile(path)) as file:
            return read(file)
    if name in _ENDLESS_TEXT:
        with io.TextIOWrapper(io.BufferedReader(_FiniteFile(path)), "latin-1") as text:
            return read(text)
    if name in ("vtk", "vtu"):
        with tempfile.TemporaryDirectory() as folder:
            copy = Path(folder, path.name)
            copy.write_bytes((_plain_vtk if name == "vtk" else _plain_vtu)(path.read_bytes()))
            return read(copy)
    return _read_xdmf(path) if name == "xdmf" else read(str(path))


def _read_xdmf(path: Path) -> Any:
    """Merge the grids that FEniCS writes for tags, fields and time steps. meshio reads only one."""
    import meshio

    root = ElementTree.parse(path).getroot()
    grids = [grid for grid in root.iter("Grid") if grid.find("Grid") is None]
    if len(list(root.iter("Grid"))) < 2:
        return meshio.xdmf.read(str(path))
    for topology in root.iter("Topology"):  # meshio knows one spelling of PolyLine and PolyVertex
        if (kind := topology.get("TopologyType", "")).startswith("Poly"):
            topology.set("TopologyType", kind.capitalize())
    series = [one for one in root.iter("Grid") if one.get("CollectionType") == "Temporal"]
    steps = [grid for one in series for grid in one.findall("Grid")]
    if sum(grid.find("Geometry") is not None for grid in grids if grid not in steps[1:]) != 1:
        raise InputError("it holds several meshes, or one in pieces. Write one whole mesh alone.")
    main = next(grid for grid in grids if grid.find("Geometry") is not None)

    def read(grid: ElementTree.Element) -> Any:
        alone = ElementTree.Element("Xdmf")
        parts = [*grid.findall("Topology"), *main.findall("Geometry"), *grid.findall("Attribute")]
        ElementTree.SubElement(ElementTree.SubElement(alone, "Domain"), "Grid").extend(parts)
        return meshio.xdmf.main.XdmfReader(str(path)).read_xdmf3(alone)

    mesh = read(main)
    tags = [g for g in grids if g is not main and g not in steps and g.find("Topology") is not None]
    for tagged in map(read, tags):
        for name in mesh.cell_data.keys() | tagged.cell_data.keys():
            # An array of floats stands where a block has no tags, as it makes no group.
            mesh.cell_data[name] = [
                values
                for part in (mesh, tagged)
                for values in part.cell_data.get(name, [np.zeros(len(b)) for b in part.cells])
            ]
        mesh.cells += tagged.cells
    return mesh


def _plain_vtk(data: bytes) -> bytes:
    """Give meshio text in UTF-8, or add the line end that Gmsh omits after binary data."""
    return data + b"\n" if b"\nBINARY" in data[:400].upper() else decode_text(data).encode()


def _plain_vtu(data: bytes) -> bytes:
    """Rewrite the file as version 1, with any raw arrays at its end moved into their elements.

    Version 2 changes only ghosts, polyhedra and Lagrange bricks. meshio's own reading of raw
    arrays fails on padded offsets, and takes one array for another if two offsets coincide.
    """
    data = re.sub(rb"""(<VTKFile[^>]*\sversion\s*=\s*["'])2\.\d""", rb"\g<1>1.0", data, count=1)
    if not (start := re.search(rb"<AppendedData[^>]*raw[^>]*>\s*_", data)):
        return data
    root = ElementTree.fromstring(data[: start.start()] + b"</VTKFile>")
    order = ">" if root.get("byte_order") == "BigEndian" else "<"
    count = np.dtype(order + ("u8" if root.get("header_type") == "UInt64" else "u4"))
    for array in root.iterfind(".//DataArray[@format='appended']"):
        at = start.end() + int(array.attrib["offset"])
        # A header has the length; or the number of blocks, two more, and each block's length.
        first = int(np.frombuffer(data, count, 1, at)[0])
        header = np.frombuffer(data, count, 3 + first if root.get("compressor") else 1, at)
        length = int(header[3:].sum()) if root.get("compressor") else first
        body = np.frombuffer(data, np.uint8, length, at + header.nbytes)
        array.set("format", "binary")
        array.text = (b64encode(header.tobytes()) + b64encode(body.tobytes())).decode()
    return ElementTree.tostring(root)


def _as_arrays(mesh: Any, printed: io.StringIO) -> MeshArrays:
    points = np.asarray(mesh.points, dtype=float)
    if points.ndim != 2 or not len(points) or points.shape[1] not in (2, 3):
        raise ValueError("it has no points")
    messages = (" ".join(text.split()) for text in printed.getvalue().split("Warning:")[1:])
    return MeshArrays(
        np.pad(points, [(0, 0), (0, 3 - points.shape[1])]),
        [(block.type, block.data) for block in mesh.cells],
        mesh.point_data,
        mesh.cell_data,
        mesh.point_sets,
        mesh.cell_sets,
        [text.rstrip(".") for text in dict.fromkeys(messages)][:5],
    )
