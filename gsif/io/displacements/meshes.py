"""Read results on a mesh: through meshio, and also time series and parallel pieces."""

from collections.abc import Mapping
from contextlib import AbstractContextManager
from pathlib import Path
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

import numpy as np

from gsif.io.displacements.columns import Export
from gsif.io.displacements.request import Request
from gsif.io.files import resolve_path
from gsif.io.tables.heading import Heading, split_heading
from meshing.files.limits import check_file
from meshing.files.meshio_arrays import is_known, read_arrays
from specimens.base.arrays import Array
from specimens.base.errors import InputError, error_context, refusing
from specimens.base.extras import import_extra

#: `Points`, and each array that has a row for every point.
Arrays = Mapping[str, Array]

_PARSING_ERRORS = (SyntaxError, LookupError, ValueError, TypeError, OSError)


def is_mesh(path: Path) -> bool:
    # meshio claims .dat for Tecplot, but most such files are plain tables.
    suffix = path.suffix.lower()
    return suffix in (".pvd", ".pvtu") or (suffix != ".dat" and is_known(path))


def files_listed_in(path: Path, depth: int = 2) -> list[Path]:
    """Return the other files that a .pvd, .pvtu or .xdmf file refers to."""
    if not depth or path.suffix.lower() not in (".pvd", ".pvtu", ".xdmf", ".xmf"):
        return []
    try:
        entries = list(ElementTree.parse(path).iter())
    except _PARSING_ERRORS:
        return []  # reading it will say what is wrong
    names = [entry.get("file") or entry.get("Source") for entry in entries]
    names += [
        (e.text or "").strip().rpartition(":")[0] for e in entries if e.get("Format") == "HDF"
    ]
    listed = [resolve_path(name, path.parent) for name in dict.fromkeys(names) if name]
    return listed + [inner for file in listed for inner in files_listed_in(file, depth - 1)]


def read_mesh_results(request: Request) -> Export:
    readers = {".pvd": _collection, ".xdmf": _xdmf, ".xmf": _xdmf}
    arrays, step = readers.get(request.path.suffix.lower(), _single)(request)
    headings: list[Heading] = []
    columns: list[Array | InputError] = []
    for text, values in arrays.items():
        if len(values) != len(arrays["Points"]) or not values.size:
            continue
        whole = split_heading(text)
        parts = np.reshape(values, (len(values), -1)).T
        for index, part in enumerate(parts):
            suffix = f":{index}" if len(parts) > 1 else ""
            headings.append(Heading(whole.text + suffix, whole.name + suffix, whole.unit))
            columns.append(part)
    remedy = 'A vector may be named whole: columns = "NAME".'
    if len(arrays) == 1:
        remedy = "It is a mesh with no results at its points. Name the file of results."
    return Export(headings, columns, [], step, remedy=remedy)


def _single(request: Request) -> tuple[Arrays, str]:
    """Read a file that is no series in time. Return its arrays and the name of its step."""
    if request.path.suffix.lower() != ".pvtu":
        with error_context(request.path):
            mesh = read_arrays(request.path)
        if any("time data" in text for text in mesh.skipped):
            return _exodus_step(request, mesh.points)
        return {"Points": mesh.points, **mesh.point_data}, ""
    pieces = [piece.get("Source", "") for piece in _xml(request).iter("Piece")]
    return _joined_pieces(pieces, request), ""


def _collection(request: Request) -> tuple[Arrays, str]:
    """Read the wanted step of a .pvd file, which lists other files by time."""
    files: dict[str, list[str]] = {}
    for entry in _xml(request).iter("DataSet"):
        files.setdefault(f"time {entry.get('timestep', 0)}", []).append(entry.get("file", ""))
    step = [*files][request.step_among([*files])] if files else ""
    return _joined_pieces(files.get(step, []), request), step


def _joined_pieces(names: list[str], request: Request) -> Arrays:
    """Join the pieces that a parallel run wrote. The points that they share are repeated."""
    pieces = []
    for name in dict.fromkeys(names):
        path = resolve_path(name, request.path.parent)
        if path.suffix.lower() == request.path.suffix.lower():
            raise request.refusal(f"its piece {name!r} is not a .vtu file.")
        check_file(path)
        pieces.append(_single(Request(path, request.knows))[0])
    if not pieces:
        raise request.refusal("it lists no files. Check that the program closed it.")
    with _reporting_damage(request):
        return {name: np.concatenate([piece[name] for piece in pieces]) for name in pieces[0]}


def _xdmf(request: Request) -> tuple[Arrays, str]:
    """Read the wanted step of an XDMF file.

    DOLFINx writes the mesh once, then a series of grids for each function, even for one step.
    """
    root = _xml(request)
    steps: dict[str, list[Element]] = {}
    for grid in root.iterfind(".//Grid[Time]"):
        steps.setdefault(f"time {next(grid.iter('Time')).get('Value')}", []).append(grid)
    if not steps:
        return _single(request)
    step = [*steps][request.step_among([*steps])]
    geometries = [g for grid in steps[step] for g in grid.iterfind("Geometry/DataItem")]
    geometries = geometries or root.findall(".//Geometry/DataItem")
    with _reporting_damage(request):
        arrays = {"Points": _item(geometries[0], request)}
        if not all(np.array_equal(_item(g, request), arrays["Points"]) for g in geometries[1:]):
            raise request.refusal("it holds several meshes. Write the displacement's alone.")
        for attribute in (each for grid in steps[step] for each in grid.iter("Attribute")):
            if attribute.get("Center", "Node") == "Node":
                arrays[attribute.get("Name", "")] = _item(attribute[0], request)
    return arrays, step


def _item(item: Element, request: Request) -> Array:
    rows = int(item.attrib["Dimensions"].split()[0])
    text = (item.text or "").strip()
    if item.get("Format", "XML") == "XML":
        return np.array(text.split(), dtype=float).reshape(rows, -1)
    if item.get("Format") != "HDF":
        raise request.refusal("only XDMF with its numbers in HDF5 or as text is read.")
    h5py = import_extra("h5py", "XDMF", "formats")
    name, _, dataset = text.rpartition(":")
    check_file(path := resolve_path(name, request.path.parent))
    with h5py.File(path) as file:
        return np.asarray(file[dataset], dtype=float).reshape(rows, -1)


def _exodus_step(request: Request, points: Array) -> tuple[Arrays, str]:
    """Read the wanted step of an Exodus file. meshio reads only the first, before any loading."""
    import netCDF4

    with _reporting_damage(request), netCDF4.Dataset(request.path) as file:
        file.set_auto_mask(False)
        steps = [f"time {time:g}" for time in file["time_whole"][:]]
        index = request.step_among(steps)
        arrays = {"Points": points}
        for number, name in enumerate(netCDF4.chartostring(file["name_nod_var"][:]), 1):
            arrays[str(name)] = file[f"vals_nod_var{number}"][index]
    return arrays, steps[index]


def _xml(request: Request) -> Element:
    with _reporting_damage(request):
        return ElementTree.parse(request.path).getroot()


def _reporting_damage(request: Request) -> AbstractContextManager[None]:
    cause = "it is cut short or damaged ({reason}). Check that its program closed it."
    return refusing(*_PARSING_ERRORS, message=f"{request.path}: {cause}")
