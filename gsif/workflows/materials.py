"""The material library as a table."""

from pydantic import ValidationError

from gsif.case.documents import as_input_error
from gsif.case.materials.library import material_names
from gsif.case.materials.section import MaterialSection
from gsif.io.tables.table import Row, Table
from gsif.io.units import ROOT_METRE


def materials() -> Table:
    """The bundled materials and the user's own, with their constants and sources.

    Returns:
        A row for each material. E and the strength are in MPa, and the toughness in MPa √m.

    >>> import gsif
    >>> library = {row["name"]: row for row in gsif.materials().rows}
    >>> library["pmma-2004"]["strength [MPa]"]
    124.0
    """
    rows = [_row(name) for name in material_names()]
    return Table.from_rows(rows, "Constants (toughness in plane strain)")


def _row(name: str) -> Row:
    try:
        section = MaterialSection.model_validate(name)
    except ValidationError as error:
        about = f"Its file is faulty: {as_input_error(error)}"
        return {"name": name, "about": about, "source": ""}
    toughness = section.in_plane("strain").toughness
    return {
        "name": name,
        "E [MPa]": section.E,
        "ν": section.nu,
        "strength [MPa]": section.strength,
        "toughness [MPa √m]": toughness and toughness / ROOT_METRE,
        "about": section.description or "",
        "source": section.source or "",
    }
