"""A calibration as a material file."""

import json
from collections.abc import Iterator, Mapping, Sequence

from criteria.calibration import Estimate
from gsif.io.units import ROOT_METRE
from gsif.workflows.campaigns.critical import Critical
from specimens.materials.isotropic import Material

Estimates = Mapping[str, Estimate]

_STRESS, _TOUGHNESS = ("MPa", 1.0), ("MPa*m^0.5", ROOT_METRE)
_UNITS = {
    "strength": _STRESS,
    "toughness": _TOUGHNESS,
    "shear_strength": _STRESS,
    "toughness_ii": _TOUGHNESS,
}


def material_lines(
    given: Material, fitted: Estimates, criterion: str | None, source: str
) -> list[str]:
    """Return a [material] table. Constants that were not `fitted` are the `given` ones."""
    description = "The tests determine no constant but Dunn's; the others are the case's own."
    if fitted:
        description = f"With {' and '.join(fitted)} fitted for the {criterion} criterion."
    lines = ["format = 1", "", "[material]"]
    lines += [f"description = {_text(description)}", f"source = {_text(source)}"]
    lines += [f"criterion = {_text(criterion)}"] if fitted and criterion else []
    if given.elasticity:
        lines += [f"E = {given.elasticity.E!r}", f"nu = {given.elasticity.nu!r}"]
    for name, (unit, size) in _UNITS.items():
        if name in fitted or getattr(given, name):
            estimate = fitted.get(name) or Estimate(getattr(given, name), None)
            lines.append(_entry(name, estimate, unit, size))
    return lines


def critical_lines(criticals: Sequence[Critical]) -> Iterator[str]:
    """Yield the material's critical GSIF at each opening."""
    for critical in criticals:
        if (gsif := critical.gsif) and not critical.is_joint:
            yield from ["", "[[material.dunn]]", f"opening = {critical.opening!r}"]
            yield _entry("gsif", gsif, "MPa*mm^(1-alpha)", 1.0)


def interface_lines(
    own: Mapping[str, float | None], fitted: Estimates, criterion: str | None, source: str
) -> list[str]:
    """Return an [[interface]] table. Constants that were not `fitted` are the case's `own`."""
    about = f"Fitted for the {criterion} criterion to" if fitted else "Not determined by"
    lines = [f"# {about} {_text(source)[1:-1]}.", "[[interface]]"]
    for (name, value), unit in zip(own.items(), (_STRESS, ("J/m^2", 1e-3)), strict=True):
        if estimate := fitted.get(name) or (Estimate(value, None) if value else None):
            lines.append(_entry(name, estimate, *unit))
    return lines


def _entry(key: str, estimate: Estimate, unit: str, size: float) -> str:
    line = f'{key} = "{estimate.value / size:.7g} {unit}"'
    if estimate.interval is None:
        return line
    low, high = (end / size for end in estimate.interval)
    return f"{line}  # 95 % interval: {low:.4g} to {high:.4g}"


def _text(text: str) -> str:
    """JSON's strings are TOML's too."""
    return json.dumps(text, ensure_ascii=False)
