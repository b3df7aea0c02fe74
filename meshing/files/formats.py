"""Choose a file's reader by its suffix, and by its contents where programs share a suffix."""

import re
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from functools import partial
from importlib.util import find_spec
from pathlib import Path

from meshing.files.contents import FileMesh, check_count
from meshing.files.includes import Includes
from meshing.files.limits import check_file
from meshing.files.meshio_arrays import is_known
from meshing.files.through_gmsh import read_with_gmsh
from meshing.files.through_meshio import read_with_meshio
from specimens.base.catalogue import entry_names, load_entry, tables_beside
from specimens.base.diagnostics import diagnose
from specimens.base.errors import InputError, error_context
from specimens.base.extras import install_advice
from specimens.base.text import decode_text

_OWN = "meshing.files.readers"
_SUFFIXES = tables_beside(__file__)
_SYNONYMS = {suffix: name for name, others in _SUFFIXES["synonyms"].items() for suffix in others}
_WITH_INCLUDES = ("inp", "bdf")
_DECKS = (*_WITH_INCLUDES, "cdb", "unv")
_CAD = ("step", "iges")


def read_mesh(path: Path) -> FileMesh:
    """Return the plane elements and the named groups of a mesh or CAD file."""
    check_file(path)
    with error_context(path):
        mesh = _reader(path)(path)
        check_count(len(mesh.faces))
        if not len(mesh.faces):
            raise InputError(
                "it has no triangles or quadrilaterals. Mesh the surface; in Gmsh, also put it in "
                "a physical group, or it is not saved."
            )
    return replace(mesh, warnings=tuple(warning.at(path.name) for warning in mesh.warnings))


def is_cad(path: Path) -> bool:
    """Tell whether the file is STEP or IGES, which always state their unit."""
    return _by_suffix(path) in _CAD


def may_state_unit(path: Path) -> bool:
    """Tell whether the file's format is one whose reader can give a `FileMesh.scale`."""
    name = _by_suffix(path)
    with suppress(InputError, OSError, ValueError):
        name = _format(path) if name in ("dat", "inp") else name
    return name in ("cdb", "dxf", "med", "unv")


def is_deck(path: Path) -> bool:
    """Tell whether the file is a solver's input from which more than the mesh is read."""
    with suppress(InputError, OSError, ValueError):
        return path.is_file() and _format(path) in _DECKS
    return False


def files_of(path: Path) -> list[Path]:
    """List the file, and the files that a deck includes, as far as they can be followed."""
    includes = Includes()
    if is_deck(path) and _format(path) in _WITH_INCLUDES:
        with suppress(InputError):
            load_entry(_OWN, _format(path), "format").follow_includes(path, includes)
    return list(dict.fromkeys([path, *includes.paths]))


def _by_suffix(path: Path) -> str:
    suffix = path.suffix.lower()[1:]
    return _SYNONYMS.get(suffix, suffix)


def _format(path: Path) -> str:
    name = _by_suffix(path)
    with path.open("rb") as file:
        head = decode_text(file.read(200_000))
    if head.startswith("version https://git-lfs"):
        raise InputError("it is only Git LFS's pointer to the file. Run `git lfs pull`.")
    if name in ("dat", "inp") and re.search(r"(?im)^\s*nblock\s*,", head):
        name = "cdb"
    elif name == "dat" and re.search(r"(?im)^(begin bulk|cend\b|grid[ *,])", head):
        name = "bdf"
    return name


def _reader(path: Path) -> Callable[[Path], FileMesh]:
    name = _format(path)
    if name == "med" and not find_spec("h5py"):
        return _med_without_h5py
    if name in entry_names(_OWN):
        return load_entry(_OWN, name, "format").read
    if name in _CAD:
        return partial(read_with_gmsh, kind=name)
    if is_known(path):
        return read_with_meshio
    for unread in _SUFFIXES["unread"]:
        if name in unread["suffixes"]:
            raise InputError(f"it is {unread['advice'].format(name=path.name)}.")
    raise InputError(
        f"the suffix '{path.suffix}' is not that of a known mesh or CAD format. Export it as .msh, "
        ".inp, .cdb, .bdf, .unv, .med, .vtu, .dxf or .step."
    )


def _med_without_h5py(path: Path) -> FileMesh:
    warning = diagnose("med-without-h5py", advice=install_advice("formats"))
    return read_with_gmsh(path, "med").with_warnings(warning)
