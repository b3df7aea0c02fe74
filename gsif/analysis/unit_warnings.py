"""Warnings on constants that no material has, which mostly come from a wrong unit."""

from collections.abc import Iterator

from gsif.case.materials.section import MaterialSection
from gsif.case.model import Case
from gsif.io.units import ROOT_METRE
from specimens.base.diagnostics import Diagnostic, diagnose

# All are far beyond any real solid's, in MPa, MPa √m and mm.
_STIFFEST, _STRONGEST, _TOUGHNESSES, _LEAST_ZONE = 2e6, 5e4, (1e-4, 1e3), 1e-5
_MOST_STRAIN = 0.2


def unit_warnings(case: Case) -> Iterator[Diagnostic]:
    materials = {"material": case.material}
    for table in ("region", "sector"):
        for index, entry in enumerate(getattr(case, table, ())):
            materials[f"{table}.{index}.material"] = entry.material
    for key, section in materials.items():
        yield from _on_material(key, section) if section else ()


def _on_material(key: str, section: MaterialSection) -> Iterator[Diagnostic]:
    for name in ("E", "E1", "E2", "E3", "G12"):
        if (modulus := getattr(section, name, None) or 0) > _STIFFEST:
            yield diagnose("modulus-too-high", f"{key}.{name}", key=f"{key}.{name}", value=modulus)
    strength, toughness = section.strength, section.in_plane("strain").toughness
    if strength and strength > _STRONGEST:
        yield diagnose("strength-too-high", f"{key}.strength", key=key, value=strength)
    elif strength and section.E and strength > _MOST_STRAIN * section.E:
        yield diagnose("strain-too-high", f"{key}.strength", key=key, share=strength / section.E)
    if toughness and not _TOUGHNESSES[0] < toughness / ROOT_METRE < _TOUGHNESSES[1]:
        yield diagnose("toughness-out-of-range", key, key=key, value=toughness / ROOT_METRE)
    if toughness and strength and (zone := (toughness / strength) ** 2) < _LEAST_ZONE:
        yield diagnose("process-zone-too-small", key, key=key, zone=zone)
