"""What Yosibash and Mittelman (2016) print, and their criterion applied to it."""

import math
from functools import partial
from typing import Any

import numpy as np

from criteria.edge.along_edge import best_planes
from criteria.edge.profile import FINE
from criteria.edge.sector_fits import MOST_KINK, OPENING, fitted_energy
from extraction.edge.intensities import GRID, Edge
from extraction.edge.sector_crack import solved_energy
from gsif.io.tables.table import Table
from specimens.model.outline import Notch
from specimens.standard.published import published_rows

#: Tables 8 and 10, by material, depth and inclination: the load, A3/A1, and the range of areas.
PREDICTIONS: dict[tuple[Any, ...], Any] = {
    cells[:3]: cells[3:]
    for cells in (tuple(row.values()) for row in published_rows("slanted_fpb_predictions_2016"))
}
MATERIALS = {"PMMA": "pmma-2016", "graphite": "graphite", "MACOR": "macor"}
# Table 2's twist in mode III, by area. Its grid of odd degrees has ±1° in place of 0.
_TWISTS = {0.3: 41, 0.2: 41, 0.1: 43, 0.05: 41}
_THICKNESS = 10.0
_COMPARED_PLANES = ((0, 0), (0, 30), (25, 10))


def printed_edge(depth: int, inclination: int, force: float) -> Edge:
    """Table C.24 at that force, with its one evident misprint put right."""
    rows: list[Any] = published_rows("slanted_fpb_printed_gesif_2016")
    rows = [r for r in rows if (r["depth_mm"], r["inclination_deg"]) == (depth, inclination)]
    coefficients = np.array([[row[f"c{k}"] / row["load_N"] for row in rows] for k in range(7)])
    if (depth, inclination) == (4, 45):
        coefficients[6, 2] /= 10  # as printed, A3 is not symmetric about the edge's middle
    length, positions = _THICKNESS / math.cos(math.radians(inclination)), GRID[::2]
    values = force * np.vander(positions * length, 7, increasing=True) @ coefficients
    notch = Notch((0.0, depth), (0.0, 1.0), OPENING, depth)
    return Edge(notch, length, positions, values, np.zeros_like(values))


def pure_mode_planes(nu: float) -> Table:
    rows: list[Any] = []
    for area, twist in _TWISTS.items():
        planes = partial(best_planes, OPENING, nu, np.eye(3), area)
        within, free = planes(MOST_KINK), planes()
        for mode, printed in enumerate(("±1, ±1", "±1, -45", f"{twist}, ±1")):
            rows.append(
                {"area [mm²]": area, "mode": "I" * (mode + 1), "printed": printed}
                | {"ours": f"{within.twist[mode]:g}, {within.kink[mode]:g}"}
                | {"with no limit on θ*": f"{free.twist[mode]:g}, {free.kink[mode]:g}"}
            )
    return Table.from_rows(rows, "Table 2: α and θ* [°] of the greatest mean stress in pure modes")


def energy_sources(nu: float) -> Table:
    rows: list[Any] = []
    for twist, kink in _COMPARED_PLANES:
        sources = {
            "Table 1": fitted_energy(nu, twist, kink),
            "solved": solved_energy(OPENING, nu, twist, kink, FINE),
        }
        for source, matrix in sources.items():
            pairs = ((0, 0), (1, 1), (2, 2), (0, 1), (0, 2), (1, 2))
            entries = {f"H{i + 1}{j + 1}": round(float(matrix[i, j]), 3) + 0.0 for i, j in pairs}
            rows.append({"α [°]": twist, "θ* [°]": kink, "source": source} | entries)
    return Table.from_rows(rows, f"E Hij at ν = {nu:g}: the paper's fits and solved cracks")
