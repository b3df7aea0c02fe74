"""The values at which the specimens broke, for each material and opening."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from criteria.calibration import Estimate, geometric_mean
from extraction.sharp.singular_state import is_mode_one
from gsif.io.tables.cells import Cell, is_number
from gsif.io.tables.table import Row, Table
from gsif.io.units import ROOT_METRE, gsif_in_metres
from gsif.results.fields import filled_table
from gsif.workflows.campaigns.analysed_tests import AnalysedTest


@dataclass(frozen=True)
class Critical:
    """`gsif` is Dunn's k_c, from the `gsifs` of the sharp notches in mode I, in MPa mm^(1−α).

    At a joint, they are its leading coefficients.
    """

    material: str | None
    opening: float
    tests: int
    exponent: float | None
    gsifs: Sequence[float]
    densities: Sequence[float]
    is_joint: bool

    @property
    def gsif(self) -> Estimate | None:
        return geometric_mean(np.array(self.gsifs)) if self.gsifs else None


def critical_values(
    specimens: Sequence[AnalysedTest], *, one_material: bool = False
) -> list[Critical]:
    """Rows that differ in any constant are of different materials, unless told otherwise."""
    groups: dict[tuple[str, float, float], list[AnalysedTest]] = {}
    materials = [""] * len(specimens) if one_material else _material_labels(specimens)
    for each, material in zip(specimens, materials, strict=True):
        if (opening := each.number("opening")) is not None and not each.broke_in_body:
            # A joint's exponent, and so its coefficient's unit, depends on more than its opening.
            exponent = round(each.number("terms.0.exponent") or 0, 6) if _is_joint(each) else 0.0
            groups.setdefault((material, round(opening, 6), exponent), []).append(each)
    return [
        Critical(
            material or None,
            opening,
            len(group),
            exponent or next(filter(None, (each.number("alpha1") for each in group)), None),
            [gsif for each in group if (gsif := _mode_one_gsif(each))],
            [density for each in group if (density := _opening_density(each))],
            bool(exponent),
        )
        for (material, opening, exponent), group in sorted(groups.items())
    ]


def _material_labels(specimens: Sequence[AnalysedTest]) -> list[str]:
    """Label each test's material by its name, and by any constants that differ under that name."""
    seen: dict[tuple[Cell, str], set[str]] = defaultdict(set)
    keys = dict.fromkeys(key for each in specimens for key in each.material)
    labels = [{key: _constant(key, each.material.get(key)) for key in keys} for each in specimens]
    for each, own in zip(specimens, labels, strict=True):
        for key, label in own.items():
            seen[each.material.get("name"), key].add(label)
    texts = []
    for each, own in zip(specimens, labels, strict=True):
        name = each.material.get("name")
        differing = [label for key, label in own.items() if label and len(seen[name, key]) > 1]
        texts.append(", ".join(differing if name is None else [str(name), *differing]))
    return texts


def _constant(key: str, value: Cell) -> str:
    if not is_number(value):
        return ""
    if key.startswith("toughness"):
        return f"{key} {value / ROOT_METRE:.6g} MPa √m"
    return f"{key} {value:.6g}"


def critical_table(values: Sequence[Critical]) -> Table:
    rows = [_row(each) for each in values if each.gsifs or each.densities]
    return filled_table(rows, "Critical values: geometric means, with k_c's 95 % interval")


def _row(critical: Critical) -> Row:
    gsif, densities = critical.gsif, np.array(critical.densities)
    low, high = gsif.interval if gsif and gsif.interval else (None, None)
    return {
        "material": critical.material,
        "opening [°]": critical.opening,
        "tests": critical.tests,
        "sharp, mode I": len(critical.gsifs) if 0 < len(critical.gsifs) < critical.tests else None,
        "α1": critical.exponent,
        "k_c [MPa mm^(1−α)]": gsif.value if gsif else None,
        "from": low,
        "to": high,
        "k_c [MPa m^(1−α)]": gsif_in_metres(gsif.value, critical.exponent or 0) if gsif else None,
        "k_c scatter [%]": _scatter(critical.gsifs),
        "SED_cr [MPa]": geometric_mean(densities).value if len(densities) else None,
        "SED scatter [%]": _scatter(critical.densities),
    }


def _scatter(values: Sequence[float]) -> float | None:
    """The coefficient of variation."""
    return round(float(100 * np.std(values, ddof=1) / np.mean(values)), 2) if values[1:] else None


def _is_joint(specimen: AnalysedTest) -> bool:
    return specimen.number("direction") is not None


def _mode_one_gsif(specimen: AnalysedTest) -> float | None:
    if _is_joint(specimen):  # one real singular term must describe it alone
        is_alone = (specimen.number("terms.1.exponent") or 1) >= 1
        coefficient = specimen.number("terms.0.coefficient") or 0
        is_real = not specimen.number("terms.0.exponent_imag")
        return coefficient if is_alone and is_real and coefficient > 0 else None
    numbers = [specimen.number(path) for path in ("A1", "A2", "alpha1", "alpha2")]
    if None in numbers or _has_mode_iii(specimen):
        return None
    return numbers[0] if is_mode_one(*np.array(numbers).reshape(2, 2)) else None


def _opening_density(specimen: AnalysedTest) -> float | None:
    """A notch that the load closes stores energy too, but that is not what broke the specimen."""
    path = "peak_stress" if specimen.number("A1") is None else "A1"
    tension = (specimen.number(path) or 0) + (specimen.number(f"{path}_error") or 0)
    return specimen.number("sed.value") if tension >= 0 and not _has_mode_iii(specimen) else None


def _has_mode_iii(specimen: AnalysedTest) -> bool:
    """Such a test is left out, because mode III has critical values of its own."""
    return bool(specimen.number("A3") or specimen.number("peak_twist"))
