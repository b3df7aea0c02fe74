"""The result for a plane body."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from skfem import CellBasis

from extraction.body.solving import SolvedNotches
from fem.plane.equations.skfem_system import whole_body
from fem.plane.field import Field
from fem.plane.rigid_motion import symmetric_about
from gsif.case.families.plane import PlaneCase
from gsif.io.files import replacing
from gsif.io.tables.table import Row, Table
from gsif.results.deferred import Deferred, Later
from gsif.results.fields import unlisted
from gsif.results.notches.junction import JunctionResult
from gsif.results.report import Report
from gsif.results.result import Result
from gsif.results.verdict import Reaction
from specimens.base.arrays import Array
from specimens.model.outline import Specimen
from specimens.model.revolution import is_round


@dataclass(frozen=True, kw_only=True, repr=False)
class PlaneResult(Result):
    """The result for a plate or a round body.

    Attributes:
        corners: The junctions that are not re-entrant, as where a clamp or a material ends.
        reactions: For each `[[boundary]]` table in order, what it exerts on the body.

    >>> gsif.analyse("examples/pmma_bar.toml").field.at([20, 5]).stress.shape
    (3,)
    """

    case: PlaneCase = unlisted()
    corners: Sequence[JunctionResult] | None = None
    reactions: Deferred[Sequence[Reaction] | None] = Deferred()
    specimen: Specimen = unlisted()
    solved: SolvedNotches = unlisted()
    #: Gives `field`, which may take a solve of its own.
    own_material: Later[SolvedNotches] = unlisted()

    @property
    def field(self) -> Field:
        """The field at the applied load, with the displacements of the case's own material."""
        field, outline = self.own_material.value.field, self.specimen.outline
        for axis, position, _ in () if is_round(outline) else self.specimen.drawn_sides:
            if axis not in outline.mirrors:  # the whole body was solved, and was free to drift
                field = symmetric_about(field, axis, position)
        return field

    def to_skfem(self) -> tuple[CellBasis, Array]:
        return whole_body(self.field)

    def report(self) -> Report:
        report = super().report()
        corners = {
            f"corner-{number}-{name}": table
            for number, corner in enumerate(self.corners or (), 1)
            for name, table in corner.tables("Corner").items()
        }
        # A corner is shown at first only if it is the answer, or all that there is.
        place = self.verdict.place if self.verdict else ""
        answers = [n for n in range(len(self.corners or ())) if place == f"corners.{n}"]
        shown = [
            f"corner-{n + 1}-{name}" for n in answers for name in (self.corners or ())[n].tables("")
        ]
        idle = [name for name in corners if self.notches and name not in shown]
        rows: list[Row] = [
            {"boundary": index, "Fx [N]": one.force[0], "Fy [N]": one.force[1]}
            | {"moment about the origin [N mm]": one.moment}
            | ({} if one.torque is None else {"torque [N mm]": one.torque})
            for index, one in enumerate(self.reactions or ())
        ]
        reactions = {"reactions": Table.from_rows(rows, "Forces on the body")} if rows else {}
        tables = {**report.tables, **corners, **reactions}
        return replace(report, tables=tables, details=[*report.details, *idle, *reactions])

    def write_vtu(self, path: str | Path) -> None:
        from fem.plane.revolving import sample_revolved
        from fem.plane.sampling import sample_body
        from meshing.files.vtu_writer import write_lagrange_triangles
        from meshing.solid.prisms import write_wedges

        sample, write = sample_body, write_lagrange_triangles
        if is_round(self.specimen.outline):
            sample, write = sample_revolved, write_wedges
        sampled = sample(self.field)
        with replacing(path) as temporary:
            write(temporary, *sampled)
