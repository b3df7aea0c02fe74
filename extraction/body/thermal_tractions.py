"""The constant tractions that a change of temperature adds at a junction of a solved body."""

from dataclasses import dataclass, replace

import numpy as np

from extraction.body.solving import SolvedNotches
from extraction.eigenpairs.corners import thermal_stress
from specimens.base.arrays import Array
from specimens.model.loads import ThermalStrain
from specimens.model.outline import Junction
from specimens.model.revolution import is_round


@dataclass(frozen=True, eq=False)
class ThermalTractions:
    """`rows` hold each interface's angle in degrees, and its normal and its shear stress.

    There are none if the stress is `logarithmic`, or depends on the rest of the body.
    """

    logarithmic: bool
    rows: Array | None = None


def thermal_tractions(solved: SolvedNotches, junction: Junction) -> ThermalTractions | None:
    """Return those on each interface, or else on e1. There are none without a temperature."""
    outline, problem = solved.outline, solved.solution.problem
    load = next((one for one in outline.volume_loads if isinstance(one, ThermalStrain)), None)
    if load is None or not (change := float(solved.weights[load.case])):
        return None
    if is_round(outline):
        # Near its edge the body is in plane strain, about the hoop strain that it has there.
        per_kelvin = solved.solution.field(np.eye(len(outline.loads))[load.case])
        hoop = per_kelvin.sample(np.array(junction.tip)).displacement[0] / junction.tip[0]
        load = replace(load, strains=tuple((x, y, z - hoop) for x, y, z in load.strains))
    stress = thermal_stress(junction, outline, problem.elasticity, load)
    if not stress.is_local:
        return ThermalTractions(stress.logarithmic)
    angles = np.array(junction.bond_angles or [0.0])
    values = stress.at(angles)[:, 1:3]
    values *= np.abs(values) > 1e-9 * problem.thermal_scale[load.case]  # The rest is rounding.
    return ThermalTractions(
        False, np.column_stack([np.degrees(angles).round(9), change * values]) + 0.0
    )
