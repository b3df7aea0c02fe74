"""The ratios and the scale that make a result dimensionless, as in A1 = Y σ a^(1−α)."""

import math
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from gsif.case.keys import Keys
from gsif.case.model import Case
from gsif.case.values import flattened
from gsif.io import units
from gsif.results.paths import GSIF, ResultPath, parse_path, path_at
from gsif.workflows.batch.rows import input_number
from specimens.base.catalogue import tables_beside

_KEYS = tables_beside(__file__)
_SYMBOLS, _WIDTHS = _KEYS["symbols"], _KEYS["widths"]
_LOAD_PER_WIDTH = ("material.strength", "specimen.thickness")
_EXPONENTS = {"A1": "alpha1", "A2": "alpha2", "A3": "alpha3"}
_RESERVED = ("x", "y", "z", "Y", "sigma", "alpha", "pi")


@dataclass
class Scaling:
    """Arithmetic in the symbols of the keys. `variables` are Y's, and `scale` multiplies it."""

    case: Case
    varied: Sequence[str]
    #: Each key's symbol, the varied ones first.
    symbols: dict[str, str] = field(default_factory=dict)
    variables: dict[str, str] = field(default_factory=dict)
    is_ratio: list[bool] = field(default_factory=list)
    stress: str | None = None
    scale: str = ""
    #: The path of the exponent `alpha`, where the scale has one.
    exponent: str | None = None

    def symbol(self, key: str) -> str:
        if key not in self.symbols:
            own = re.sub(r"\W", "_", key.partition(".")[2]).lstrip("_0123456789") or "p"
            taken = [*self.symbols.values(), *_RESERVED]
            choices = (_SYMBOLS.get(key, own), own, key.replace(".", "_"))
            self.symbols[key] = next(name for name in choices if name not in taken)
        return self.symbols[key]

    def has(self, key: str) -> bool:
        return bool(input_number(self.case, key))


def scaling_of(
    case: Case, varied: Sequence[str], path: str, cells: Mapping[str, object]
) -> Scaling:
    """`case` is one of the family, and `cells` are its result."""
    found = Scaling(case, varied)
    symbols = [*map(found.symbol, varied)]
    width = next((key for key in _WIDTHS if key not in varied and found.has(key)), None)
    for name, key, symbol in zip("xyz", varied, symbols, strict=False):
        kind = _dimension(case, key)
        if kind == units.ANGLE:
            symbol += "/180"
        elif kind == units.LENGTH and width:
            symbol += f"/{found.symbol(width)}"
        found.variables[name] = symbol
        found.is_ratio.append(kind != units.ANGLE)
    result = parse_path(path)
    kind, quantity = result.dimension, result.quantity
    depth = next(filter(found.has, ("notch.depth", "parameters.a")), width)
    if kind == GSIF and depth and (exponent := _exponent_path(result, cells)):
        found.scale, found.exponent = f"sigma*{found.symbol(depth)}^(1 - alpha)", exponent
    elif kind == units.TOUGHNESS and depth:
        found.scale = f"sigma*(pi*{found.symbol(depth)})^0.5"
    elif kind == units.STRESS and result.group != "sed":
        found.scale = "sigma"
    elif kind == units.STRESS and found.has("material.E"):
        found.scale = f"sigma^2/{found.symbol('material.E')}"
    elif quantity == "mouth_opening" and depth and found.has("material.E"):
        found.scale = f"sigma*{found.symbol(depth)}/{found.symbol('material.E')}"
    elif kind == units.LENGTH and width:
        found.scale = found.symbol(width)
    elif quantity == "load" and width and all(map(found.has, _LOAD_PER_WIDTH)):
        found.scale = "*".join(map(found.symbol, (*_LOAD_PER_WIDTH, width)))
    if re.match(r"sigma\b", found.scale):
        found.stress = _nominal_stress(found, width)
    return found


def _nominal_stress(found: Scaling, width: str | None) -> str:
    if width and found.has("load.force") and found.has("specimen.thickness"):
        force, thickness = map(found.symbol, ("load.force", "specimen.thickness"))
        return f"{force}/({thickness}*{found.symbol(width)})"
    if width and found.has("load.force"):
        return f"{found.symbol('load.force')}/{found.symbol(width)}^2"
    tables = found.case.numbers().get("boundary", ())
    sizes = [math.hypot(*t.get("traction", ()), t.get("pressure", 0)) for t in tables]
    return f"{max(sizes, default=0) or 1:.6g}"


def _exponent_path(path: ResultPath, cells: Mapping[str, object]) -> str | None:
    """Return the column of the exponent that goes with a GSIF, if the result has one."""
    exponent = path_at(path.place, _EXPONENTS.get(path.quantity, "apparent_exponent"))
    if path.group == "terms":
        exponent = path.sibling("exponent")
    return next((each for each in (exponent, parse_path(exponent).plain) if each in cells), None)


def _dimension(case: Case, key: str) -> units.Dimension | None:
    """A named dimension that has no unit is an angle if its sine or the like is taken."""
    label = Keys(case.draft).label(key)
    if label != key or not key.startswith("parameters."):
        kinds = (units.LENGTH, units.ANGLE)
        return next((kind for kind in kinds if label.endswith(f"[{kind.symbol}]")), None)
    name = re.escape(key.partition(".")[2])
    tables = {key: case.draft.tables.get(key) for key in ("parameters", "specimen", "notch")}
    uses = {at: text for at, text in flattened(tables) if re.search(rf"\b{name}\b", str(text))}
    if "notch.opening" in uses or re.search(rf"(sin|cos|tan)\s*\([^)]*\b{name}\b", str(uses)):
        return units.ANGLE
    return units.LENGTH if uses else None
