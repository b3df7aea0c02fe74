"""Choose a file's reader by its suffix."""

from pathlib import Path

from meshing.files.contents import FileMesh, check_count
from meshing.files.limits import check_file
from meshing.files.through_gmsh import FORMATS, read_with_gmsh
from meshing.files.through_meshio import read_with_meshio
from specimens.catalogue import entry_names, load_entry
from specimens.errors import InputError

_OWN = "meshing.files.readers"


def read_mesh(path: Path) -> FileMesh:
    """The plane elements and the named groups of a mesh or CAD file."""
    check_file(path)
    suffix = path.suffix.lower()
    if suffix in (".geo", ".geo_unrolled"):
        raise InputError(
            f"{path} is a Gmsh script, which can run any command, so it is never run. If you "
            f"trust it, run `gmsh -2 {path.name}` and name the .msh file."
        )
    reader = read_with_gmsh if suffix in FORMATS else None
    if suffix[1:] in entry_names(_OWN):
        reader = load_entry(_OWN, suffix[1:], "format").read
    mesh = None if reader else read_with_meshio(path)
    try:
        mesh = reader(path) if reader else mesh
        assert mesh is not None
        check_count(len(mesh.faces))
        if not len(mesh.faces):
            raise InputError(
                "it has no triangles or quadrilaterals. Mesh the surface; in Gmsh, also put it in "
                "a physical group, or it is not saved."
            )
    except InputError as error:
        raise InputError(f"{path}: {error}") from error
    return mesh
