"""A user's mesh or CAD file. Its outline is recovered, and meshed again."""

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import Annotated, Any, Literal, Self

import numpy as np
from pydantic import (
    PrivateAttr,
    SerializerFunctionWrapHandler,
    ValidationInfo,
    model_serializer,
    model_validator,
)
from pydantic.functional_validators import ModelWrapValidatorHandler

from gsif.analysis.plane.free_roots import with_peaks_only
from gsif.case.decks.completion import chosen_step, complete_from_deck, read_source
from gsif.case.decks.conditions import unnamed_groups
from gsif.case.decks.ledger import DECK_REMEDY, Ledger
from gsif.case.library import read_template
from gsif.case.model import Origin
from gsif.case.sections import FilePath, checked_by, folder_of
from gsif.case.tables.boundary import GroupName
from gsif.case.values import value_at
from gsif.io import units
from gsif.io.files import resolve_path
from gsif.kinds._drawn import DrawnCase, DrawnSection, RegionSection
from meshing.files.contents import FileMesh
from meshing.files.formats import is_cad, is_deck, may_state_unit
from meshing.recovery.groups import faces_of, find_group, places_of
from meshing.recovery.plane import PlaneMesh, plane_mesh
from meshing.recovery.shape import Shape, recover_shape
from specimens.base.diagnostics import Diagnostic, diagnose
from specimens.base.errors import InputError, error_context
from specimens.custom.loading.conditions import Condition
from specimens.model.outline import Specimen

_SMALLEST_LIKELY_SIZE = 2.0  # mm


class MeshSection(DrawnSection):
    """The [specimen] table of a mesh or CAD file."""

    file: FilePath
    """The mesh, deck or CAD file, relative to the case file. Its suffix gives its format."""
    unit: Annotated[str, checked_by(lambda unit: units.unit_factor(unit, units.LENGTH))] = "mm"
    """The unit of the file's coordinates. Without the key, it is the unit that the file states, or
    else mm. Points in the case stay in mm.
    """
    step: int | Literal["last"] | None = None
    """The deck's load step to solve: its number counted from 1, or `"last"`, which is the
    default.
    """

    @model_serializer(mode="wrap")
    def _as_table(self, dump: SerializerFunctionWrapHandler) -> Any:
        """Leave the default unit out, or in a saved case it would override the file's own."""
        table = dump(self)
        if "unit" not in self.model_fields_set and may_state_unit(self.file):
            table.pop("unit", None)
        return table

    def scale_of(self, source: FileMesh) -> float:
        """Return the size in mm of the file's unit: the case's, or else the file's, or else 1."""
        if "unit" not in self.model_fields_set:
            return source.scale or 1.0
        scale = 1.0 if self.unit == "mm" else units.unit_factor(self.unit, units.LENGTH)
        if scale != 1 and is_cad(self.file):
            raise InputError("specimen.unit: a CAD file declares its own unit. Remove the key.")
        return scale

    def unit_warnings(self, source: FileMesh, size: float) -> Iterator[Diagnostic]:
        """Yield a warning if the unit may be wrong. `size` is the body's, in mm."""
        key, stated = "specimen.unit", source.scale
        if "unit" in self.model_fields_set:
            if stated and not math.isclose(stated, self.scale_of(source), rel_tol=1e-6):
                yield diagnose(
                    "mesh-unit-overridden", key, size=size, unit=self.unit, stated=stated
                )
        elif stated not in (None, 1):
            yield diagnose("mesh-unit-from-file", key, size=size, stated=stated)
        elif size < _SMALLEST_LIKELY_SIZE and not is_cad(self.file):
            yield diagnose("mesh-very-small", key, size=size)


class MeshRegion(RegionSection):
    """A group of elements, or a shape that is drawn over the mesh."""

    group: GroupName | None = None
    """The name of a group of elements, or of a deck's material, in place of a shape."""

    def _check(self) -> None:
        is_drawn = any((self.points, self.centre, self.radius, self.semi_axes))
        if is_drawn == (self.group is not None):
            raise InputError("give either a group, or a shape as points or with a centre.")
        if is_drawn:
            super()._check()


class MeshCase(DrawnCase):
    specimen: MeshSection
    """The file that gives the body's shape."""
    region: tuple[MeshRegion, ...] = ()
    """The parts of other materials. By default they are those of the deck, if the file is one."""
    _ledger: Ledger | None = PrivateAttr(None)

    @model_validator(mode="wrap")
    @classmethod
    def _from_deck(
        cls, tables: Any, check: ModelWrapValidatorHandler[Self], info: ValidationInfo
    ) -> Self:
        """Fill in whatever the case leaves out from its deck, if the file is one."""
        name = value_at(tables, "specimen.file") if isinstance(tables, dict) else None
        if not (isinstance(name, str) and is_deck(path := resolve_path(name, folder_of(info)))):
            return check(tables)
        source = read_source(path)
        with error_context("specimen.unit"):
            scale = units.unit_factor(str(value_at(tables, "specimen.unit") or "mm"), units.LENGTH)
        ledger = complete_from_deck(tables, source, folder_of(info), scale)
        with error_context(path):
            ledger.report_faults(path.name)
        case = check(ledger.tables)
        case._ledger = ledger
        return case

    def origins(self) -> list[Origin]:
        return self._ledger.list_origins(self.numbers()) if self._ledger else []

    def build_specimen(self) -> Specimen:
        path = self.specimen.file
        source = read_source(path)
        if self.specimen.step and not source.deck:
            raise InputError("specimen.step: only a deck has load steps. Remove the key.")
        scale = self.specimen.scale_of(source)
        with error_context(path):
            mesh = plane_mesh(source, scale, self.specimen.mirrors)
        rows = []
        for index, region in enumerate(self.region):
            if region.group is not None:
                with error_context(f"region.{index}.group"):
                    rows.append(faces_of(mesh, find_group(source.groups, region.group)))
        with error_context(path):
            shape = recover_shape(mesh, rows)
        traced = iter(shape.regions)
        borders = [(r.loop,) if r.group is None else next(traced) for r in self.region]
        drawing = self.drawing(
            [boundary.loop for boundary in shape.boundaries], borders, shape.smooth
        )
        conditions = list(self._conditions(source, mesh, shape))
        try:
            specimen = self.loaded(drawing, conditions)
        except InputError as error:
            if self._ledger and self._ledger.has_deck_conditions:
                raise InputError(f"{error} {DECK_REMEDY}") from None
            # A wrong unit in the file would make the case's points miss the body.
            if source.scale not in (None, 1):
                size = float(np.ptp(mesh.points[mesh.faces[:, :4]], axis=(0, 1)).max())
                notes = self.specimen.unit_warnings(source, size)
                raise InputError(" ".join(map(str, [error, *notes]))) from None
            raise
        if shape.free_curves:
            elasticity = self.material.elasticity(self.analysis.plane, "a mesh")
            specimen = with_peaks_only(specimen, shape.free_curves, elasticity)
        own = self._warnings(source, specimen.outline.size)
        warnings = (*source.warnings, *own, *shape.warnings, *specimen.warnings)
        return replace(specimen, warnings=warnings)

    def _conditions(self, source: FileMesh, mesh: PlaneMesh, shape: Shape) -> Iterator[Condition]:
        """Yield the supports and the loads, with each group turned into places on the outline."""
        groups = source.groups
        if source.deck and any(table.group not in groups for table in self.boundary):
            groups = groups | unnamed_groups(source, chosen_step(source.deck, self.specimen.step))
        for index, table in enumerate(self.boundary):
            name = f"boundary.{index}"
            if self._ledger and name in self._ledger.deck_keys:
                name += f" (the deck's, on {table.group})"
            if table.group is None:
                yield from table.conditions(name)
                continue
            with error_context(f"{name}.group"):
                places = places_of(mesh, shape, find_group(groups, table.group))
            for condition in table.conditions(name):
                if isinstance(places, tuple):
                    yield replace(condition, place=places, one_face=True)
                    continue
                if condition.kind in ("force", "pin"):
                    shares = [part / len(places) for part in condition.value]
                    condition = replace(condition, value=shares)
                yield from (replace(condition, place=point) for point in places)

    def _warnings(self, source: FileMesh, size: float) -> Iterator[Diagnostic]:
        yield from self.specimen.unit_warnings(source, size)
        if self._ledger:
            yield from self._ledger.warnings
        are_read = source.deck and source.deck.materials
        if not are_read and len(source.materials) > len(self.region) + 1:
            yield diagnose("mesh-materials-not-read", "region", materials=list(source.materials))


CASE = MeshCase
TEMPLATE = read_template("mesh")
