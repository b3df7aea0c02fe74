"""A uniform change of temperature, as a load case of its own."""

from dataclasses import replace

import numpy as np

from specimens.model.loads import ThermalStrain
from specimens.model.outline import Specimen

_SMALL_STRAIN = 0.05


def with_temperature(specimen: Specimen, per_kelvin: ThermalStrain, change: float) -> Specimen:
    """The case is that of one kelvin, so that every change shares a solve.

    Beside other loads it is held. Alone, it is what a load factor scales.
    """
    outline = specimen.outline
    others = outline.loads if any(outline.loads) or outline.volume_loads else ()
    case = len(others)
    volume_loads = (*outline.volume_loads, replace(per_kelvin, case=case))
    warnings = specimen.warnings
    if (strain := abs(change) * np.abs(per_kelvin.strains).max()) > _SMALL_STRAIN:
        warnings += (
            f"A free thermal strain of {strain:.3g} is not small. A bare expansion is per kelvin, "
            'as in 23e-6; or write "23 ppm/K".',
        )
    return replace(
        specimen,
        outline=replace(outline, loads=(*others, ()), volume_loads=volume_loads),
        weights=(*specimen.weights[:case], change),
        constant_cases=(*specimen.constant_cases, case) if others else (),
        material_free=False,
        warnings=warnings,
    )
