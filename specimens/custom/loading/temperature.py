"""A uniform change of temperature, as a load case of its own."""

from dataclasses import replace

import numpy as np

from specimens.base.diagnostics import diagnose
from specimens.model.loads import ThermalStrain
from specimens.model.outline import Specimen

_SMALL_STRAIN = 0.05


def with_temperature(specimen: Specimen, per_kelvin: ThermalStrain, change: float) -> Specimen:
    """Add a load case of one kelvin, so that every change of temperature shares one solve.

    Beside other loads it is a constant load. Alone, it is what a load factor scales.
    """
    warnings = specimen.warnings
    if (strain := abs(change) * np.abs(per_kelvin.strains).max()) > _SMALL_STRAIN:
        warnings += (diagnose("large-thermal-strain", "load.temperature", strain=float(strain)),)
    return replace(specimen, warnings=warnings).with_volume_load(per_kelvin, change)
