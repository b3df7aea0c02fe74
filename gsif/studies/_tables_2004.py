"""Tables 1, 2, 3 and 8 of Yosibash, Bussiba and Gilad (2004), recomputed."""

import math
from functools import cache
from typing import Any

import numpy as np

from criteria.catalogue import predict
from criteria.prediction import control_radius, critical_distance, fracture_constants
from extraction.eigenpairs.exponents import leading_exponent
from extraction.sharp.short_crack import short_crack
from extraction.sharp.singular_state import SharpState
from gsif.io.tables.table import Row, Table
from gsif.io.units import ROOT_METRE
from gsif.studies._setup import library_material
from specimens.materials.isotropic import Elasticity, Material
from specimens.model.outline import half_angle
from specimens.standard.published import published_rows

_ALL_BUT_FLAT = 180 - 1e-6


def toughness_from_notches() -> Table:
    """Table 1: K_Ic from Seweryn's notched tests, by Novozhilov's criterion."""
    rows: list[Any] = published_rows("seweryn_tests_2004")
    # The paper gives no strength for the plexiglass. Its widest notch is the most sensitive to it.
    widest = [row for row in rows if row["material"] == "plexiglass"][-1]
    alpha = leading_exponent(half_angle(widest["opening_deg"]), 1)
    ratio = widest["printed_toughness_MPa_m"] / _novozhilov_toughness(widest, 1.0)
    strengths = {
        "plexiglass": ratio ** ((2 - 2 * alpha) / (1 - 2 * alpha)),
        "duraluminum": fracture_constants(library_material("duraluminum-2004"))[0],
    }
    table: list[Row] = [
        {
            "material": row["material"],
            "strength [MPa]": round(strengths[row["material"]], 1),
            "opening [°]": row["opening_deg"],
            "(2π)^(1−α) A1 [MPa m^(1−α)]": row["printed_seweryn_gsif_MPa_m"],
            "K_Ic [MPa √m]": _novozhilov_toughness(row, strengths[row["material"]]),
            "printed": row["printed_toughness_MPa_m"],
        }
        for row in rows
    ]
    title = "Table 1: K_Ic from notched tests (the plexiglass's strength follows from its 160° row)"
    return Table.from_rows(table, title)


def leguillon_factors(number: int) -> Table:
    """Table 2 or 3: K(ω) = H11, from the short crack."""
    table: list[Row] = []
    for row in _printed_factors(number):
        modulus = Elasticity(row["E_MPa"], row["nu"]).plane_modulus
        angle = half_angle(min(row["opening_deg"], _ALL_BUT_FLAT))
        factor = float(short_crack(angle, 0.0).energy[0, 0]) / modulus
        table.append(
            {"opening [°]": row["opening_deg"], "K(ω) [1/MPa]": factor}
            | {"printed": row["printed_K_per_MPa"]}
            | {"printed is off by [%]": round(100 * (row["printed_K_per_MPa"] / factor - 1), 1)}
        )
    title = f"Table {number}: Leguillon's K(ω) for E = {row['E_MPa'] / 1000:g} GPa, ν = {row['nu']}"
    return Table.from_rows(table, title)


def characteristic_lengths(*materials: str) -> Table:
    """Table 8: Leguillon's ℓ0, Novozhilov's d0 and the control radius."""
    table: list[Row] = []
    rows: list[Any] = published_rows("lengths_2004")
    for row in (row for row in rows if row["material"] in materials):
        material = library_material(row["material"])
        state = SharpState(row["opening_deg"], np.array([[1.0, 0.0]]))
        lengths = predict("leguillon", state, material).length
        assert lengths is not None
        table.append(
            {"material": row["material"], "opening [°]": row["opening_deg"]}
            | {
                "ℓ0": float(lengths[0]) if row["printed_l0_mm"] else None,
                "printed ℓ0": row["printed_l0_mm"] or None,
            }
            | {"d0": critical_distance(material), "printed d0": row["printed_d0_mm"]}
            | {"R_mat": control_radius(material) if material.elasticity else None}
            | {"printed R_mat": row["printed_R_mat_mm"] or None}
        )
    return Table.from_rows(table, "Table 8: the criteria's lengths, in mm")


def leguillon_as_printed(material: Material, opening: float) -> float | None:
    """Equation 12's critical GSIF in MPa m^(1−α), with Table 2's K(ω) in place of the exact one."""
    rows = [row for row in _printed_factors(2) if row["opening_deg"] == opening]
    if not (rows and material.strength and material.toughness):
        return None
    energy = (
        rows[0]["printed_K_per_MPa"] * Elasticity(rows[0]["E_MPa"], rows[0]["nu"]).plane_modulus
    )
    alpha, toughness = leading_exponent(half_angle(opening), 1), material.toughness / ROOT_METRE
    return (toughness**2 / energy) ** (1 - alpha) * material.strength ** (2 * alpha - 1)


@cache
def _printed_factors(number: int) -> list[Any]:
    return [row for row in published_rows("leguillon_factors_2004") if row["table"] == number]


def _novozhilov_toughness(row: Any, strength: float) -> float:
    """Equation 10: the K_Ic whose d0 makes the measured GSIF critical."""
    alpha = leading_exponent(half_angle(row["opening_deg"]), 1)
    gsif = row["printed_seweryn_gsif_MPa_m"] / math.tau ** (1 - alpha)
    distance = (gsif / (alpha * strength)) ** (1 / (1 - alpha))
    return strength * math.sqrt(math.pi * distance / 2)
