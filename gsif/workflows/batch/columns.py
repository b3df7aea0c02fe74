"""The paths in a result that head a table's columns, and what kind of quantity each one is."""

import re
from collections.abc import Mapping, Sequence

from gsif.case.model import Draft
from gsif.case.values import value_at
from gsif.io import units
from gsif.io.tables.cells import Cell, is_number
from specimens.base.catalogue import suggestion
from specimens.base.errors import InputError

#: Its power of the length depends on the notch, so only its internal unit is known here.
GSIF = units.Dimension("a GSIF", "MPa mm^(1−α)", "20")

_DIMENSIONS = {
    r"load|force\.\d": units.FORCE,
    r"(peak_)?stress|T|sed\.(series_)?value": units.STRESS,
    r"(phase_)?length|radius|mouth_opening|(tip|point|peak_point)\.\d": units.LENGTH,
    r"(peak_|phase_)?angle|opening|direction": units.ANGLE,
    r"temperature": units.TEMPERATURE,
    r"G": units.ENERGY_PER_AREA,
    r"K_I{1,3}": units.TOUGHNESS,
    r"A[123]|apparent_(intensity|toughness)|coefficient(_imag)?": GSIF,
}
_OF_ANY_CRITERION = re.compile(r"verdict|governing|body|.*closed_form")
_USUAL = r"A[12]|K_I|peak_stress|sed\.value|terms\.0\.\w+|(verdict|criteria\.[^.]+)\.load(_factor)?"


def dimension_of(path: str) -> units.Dimension | None:
    """None for a pure number."""
    stem = path.removesuffix("_error")
    return next(
        (d for end, d in _DIMENSIONS.items() if re.fullmatch(rf"(.*\.)?({end})", stem)), None
    )


def labelled(path: str) -> str:
    dimension = dimension_of(path)
    return f"{path} [{dimension.symbol}]" if dimension else path


def number_at(cells: Mapping[str, Cell], path: str) -> float | None:
    """A body's only notch has plain columns alone, which also answer to `notches.0`."""
    cell = cells.get(path, cells.get(path.removeprefix("notches.0.")))
    return cell if is_number(cell) else None


def missing_path(cells: Mapping[str, Cell], path: str) -> InputError:
    """Why a result with these cells has no number at the path."""
    if criterion := re.fullmatch(r"(.*)criteria\.([^.]+)\.\w+", path):
        if reason := cells.get(f"{criterion[1]}declined.{criterion[2]}"):
            return InputError(f"there is no {path}: {reason}.")
        if not any("criteria." in name for name in cells):
            return InputError(f"there is no {path}. Give the material a strength and a toughness.")
    if path.endswith("load") and f"{path}_factor" in cells:
        return InputError(f"there is no {path}, as the case has no load.force. Use {path}_factor.")
    numbers = [name for name, cell in cells.items() if is_number(cell)]
    hint = suggestion(path, numbers)
    if not hint.startswith("Did"):
        usual = [name for name in numbers if re.fullmatch(_USUAL, name)]
        hint = f"Choose a sweep's column, such as {', '.join(usual[:8] or numbers[:8])}."
    return InputError(f"the result has no number at {path!r}. {hint}")


def with_criteria_for(draft: Draft, paths: Sequence[str]) -> Draft:
    """The case without the criteria that none of the paths depends on, which saves their time."""
    chosen = (value_at(draft.tables, f"analysis.{key}") for key in ("criteria", "verdict"))
    if any(value is not None for value in chosen) or any(map(_OF_ANY_CRITERION.match, paths)):
        return draft
    found = (re.search(r"(?:criteria|first_to_fail)\.([^.]+)\.", path) for path in paths)
    return draft.with_values({"analysis.criteria": sorted({m[1] for m in found if m})})
