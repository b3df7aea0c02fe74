"""Failure from GSIFs that are known already, such as those of another solver."""

from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np
from pydantic import ValidationError

from criteria import catalogue
from criteria.prediction import MissingConstantError
from extraction.eigenpairs.williams import singular_terms
from extraction.sharp.singular_state import SharpState
from fem.linalg.threads import one_blas_thread
from gsif.case.documents import as_input_error
from gsif.case.materials.section import MaterialSection
from gsif.case.sections import Opening, Section
from gsif.case.tables.analysis import AnalysisSection
from gsif.io import units
from gsif.io.tables.cells import Cell
from gsif.io.tables.table import Table
from specimens.base.errors import require
from specimens.model.outline import half_angle


class _Request(Section):
    opening: Opening
    material: MaterialSection
    analysis: AnalysisSection


@one_blas_thread()
def predict(
    opening: float | str,
    gsifs: Sequence[Sequence[float]],
    unit: str,
    material: str | Path | Mapping[str, Any],
    *,
    plane: str = "strain",
    criteria: Iterable[str] | None = None,
) -> Table:
    """Predict failure at a sharp notch from its GSIFs, for many loads at once.

    Args:
        opening: The angle of the notch's gap, in degrees.
        gsifs: A1 and A2 for each load. A crack's are K_I and K_II over √(2π).
        unit: The unit of the GSIFs, as in "MPa*mm^(1-alpha)" or "MPa*m^(1-alpha)".
        material: A name, a file or the keys of a [material] table.
        plane: "strain" or "stress".
        criteria: By default, all that the material has constants for.

    Returns:
        A row for each load, with each criterion's load factor, angle (degrees) and length (mm).

    Raises:
        InputError: An argument is not valid, or the material lacks a criterion's constants.

    >>> import gsif
    >>> material = {"E": 3000, "nu": 0.3, "strength": 100, "toughness": "1 MPa*m^0.5"}
    >>> half_of_critical = 0.5 / (2 * 3.14159265) ** 0.5
    >>> table = gsif.predict(0, [(half_of_critical, 0)], "MPa*m^0.5", material)
    >>> round(table.column("criteria.ffm.load_factor")[0], 3)
    2.0
    """
    tables = {
        "opening": opening,
        "material": str(material) if isinstance(material, Path) else material,
        "analysis": {"plane": plane, "criteria": criteria},
    }
    try:
        request = _Request.model_validate(tables)
        pairs = np.array(gsifs, dtype=float, ndmin=2)
    except ValidationError as error:
        raise as_input_error(error) from None
    except (TypeError, ValueError):
        pairs = np.empty(0)
    is_good = pairs.ndim == 2 and pairs.shape[1] == 2 and bool(np.isfinite(pairs).all())
    require(is_good, "gsifs must be pairs of finite numbers, as in [(A1, A2), (A1, A2)].")
    exponents = singular_terms(half_angle(request.opening)).exponents.real
    pairs *= [units.to_gsif(f"1 {unit}", exponent) for exponent in exponents.tolist()]
    constants, named = request.material.in_plane(request.analysis.plane), request.analysis.criteria
    state = SharpState(request.opening, pairs, constants.elasticity)
    columns: dict[str, list[Cell]] = {"A1": pairs[:, 0].tolist(), "A2": pairs[:, 1].tolist()}
    for name in catalogue.criterion_names() if named is None else named:
        try:
            found = catalogue.predict(name, state, constants)
        except MissingConstantError as error:
            require(named is None, f"criteria asks for {name}, but {error}.")
            continue
        angle = None if found.angle is None else np.degrees(found.angle) + 0.0
        parts = {"load_factor": found.load_factor, "angle": angle, "length": found.length}
        for part, values in parts.items():
            if values is not None:
                cells = zip(values.tolist(), found.found.tolist(), strict=True)
                columns[f"criteria.{name}.{part}"] = [cell if ok else None for cell, ok in cells]
    require(len(columns) > 2, "no criterion applies. Give the material's strength and toughness.")
    rows = (dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True))
    return Table.from_rows(rows, f"Failure at an opening of {request.opening:g}°")
