"""Read files of displacements in any format: meshes, workbooks, listings or delimited text."""

from collections.abc import Sequence
from dataclasses import replace
from functools import reduce

import numpy as np

from gsif.io.displacements import abaqus, ansys, calculix, comsol, correlation, matrices, meshes
from gsif.io.displacements.columns import Export, node_column
from gsif.io.displacements.long_table import sheet_export
from gsif.io.displacements.request import Request
from gsif.io.displacements.stacked import read_one_table, rows_of_one_step
from gsif.io.files import decode, read_bytes
from gsif.io.tables.grids import is_workbook
from gsif.io.tables.heading import Heading
from gsif.io.tables.reading import read_sheet
from meshing.files.limits import check_file
from specimens.base.catalogue import tables_beside
from specimens.base.diagnostics import diagnose
from specimens.base.errors import InputError

_CLOSED_FORMATS: dict[str, str] = tables_beside(__file__)


def read_exports(requests: Sequence[Request]) -> Export:
    """Read the files, and put their columns side by side with the rows matched by node number."""
    paths = [request.path for request in requests]
    exports: list[Export] = []
    grids = {}
    for request in requests:
        contents = _contents(request)
        if isinstance(contents, tuple):
            exports += contents
        elif len(paths) > 1 and matrices.is_matrix(contents):
            grids[request.path] = contents
        else:
            exports += _read_text(contents, request)
    if grids:
        exports.append(matrices.read_matrices([*grids], [*grids.values()]))
    export = exports[0] if len(exports) == 1 else _joined(exports, ", ".join(map(str, paths)))
    if not export.step:
        requests[0].step_among([""])
    return export


def _contents(request: Request) -> tuple[Export, ...] | list[str]:
    """Return the lines of a text file, or the tables of any other file."""
    path = request.path
    if remedy := _CLOSED_FORMATS.get(path.suffix.lower()):
        raise request.refusal(f"{path.suffix} files are not read. {remedy}")
    check_file(path)
    if meshes.is_mesh(path):
        return (meshes.read_mesh_results(request),)
    data = read_bytes(path)
    if path.suffix.lower() == ".frd" or data.startswith((b"    1C\n", b"    1C\r")):
        return (*calculix.read_results(data, request),)
    if is_workbook(data):
        table = rows_of_one_step(sheet_export(read_sheet(path, request.knows)), request)
        return (correlation.as_declared(table, []),)
    text = decode(data, path)
    del data
    return text.split("\n")


def _read_text(lines: list[str], request: Request) -> list[Export]:
    """Recognise the program that wrote a text file, and read its tables."""
    if abaqus.is_report(lines):
        return abaqus.read_report(lines, request)
    if ansys.is_listing(lines):
        return ansys.read_listings(lines, request)
    if comsol.is_export(lines):
        return [comsol.read_export(lines, request)]
    if table := correlation.read_davis(lines, request):
        return [correlation.as_declared(table, [])]
    if abaqus.is_comma_separated(lines):
        lines, frame = abaqus.one_frame(lines, request)
        return [replace(read_one_table(lines, request)[0], step=frame)]
    table, title = read_one_table(lines, request)
    return [correlation.as_declared(rows_of_one_step(table, request), title)]


def _joined(exports: list[Export], names: str) -> Export:
    """Join tables on the nodes that they all have. `names` are the files, for messages."""
    nodes = []
    for export in exports:
        index = node_column(export.headings)
        if index is None:
            raise InputError(f"{names}: to be matched, each table needs a column of node numbers.")
        nodes.append(export.numbers(index))
        if len(np.unique(nodes[-1])) < len(nodes[-1]):
            raise InputError(f"{names}: a node is listed twice. Export one load step alone.")
    common = reduce(np.intersect1d, nodes)
    if not len(common):
        raise InputError(f"{names}: the tables have no node in common. Export the same nodes.")
    warnings = [warning for export in exports for warning in export.warnings]
    step, *others = dict.fromkeys(export.step for export in exports if export.step) or [""]
    if others:
        warnings.append(diagnose("map-steps-differ", first=step, second=others[0]).at(names, names))
    remedy = max(export.remedy for export in exports)
    deformed = next((export.deformed for export in exports if export.deformed is not None), None)
    joined = Export([], [], warnings, step, deformed, remedy=remedy)
    for export, numbers in zip(exports, nodes, strict=True):
        rows = np.intersect1d(numbers, common, return_indices=True)[1]
        for heading, column in zip(export.headings, export.columns, strict=True):
            column = column if isinstance(column, InputError) else column[rows]
            # Files of one component each repeat the coordinates. The repeats lose their names, so
            # that they are not ambiguous.
            repeats = any(
                heading == other and isinstance(values, np.ndarray) and np.all(values == column)
                for other, values in zip(joined.headings, joined.columns, strict=True)
            )
            joined.headings.append(Heading(heading.text, "") if repeats else heading)
            joined.columns.append(column)
    return joined
