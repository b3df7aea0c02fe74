"""The result for a displacement map."""

from dataclasses import dataclass, replace

from extraction.displacement_fit.fit import MapFit
from gsif.case.maps.reading import DisplacementMap
from gsif.io.tables.table import Row, Table
from gsif.results.fields import unlisted
from gsif.results.report import Report
from gsif.results.result import Result
from specimens.base.arrays import Point


@dataclass(frozen=True)
class FitSummary:
    """How a displacement map was read and fitted.

    Attributes:
        columns: The file's column that each quantity was read from.
        ring: The inner and the outer radius of the points that were fitted, in mm.
        terms: The number of terms of the series.
        points: The number of points that were fitted.
        outliers: The number of points of the ring that were left out.
        gaps: The number of points of the map that have no value.
        residual: The root mean square of the misfit, in mm.
        relative_error: An estimate of the GSIFs' relative error.
        rotation: The map's rigid rotation, in degrees.
        expansion: The map's uniform expansion.
        tip_error: If the tip was refined, its error along the notch and across it, in mm.
    """

    columns: dict[str, str]
    ring: tuple[float, float]
    terms: int
    points: int
    outliers: int
    gaps: int
    residual: float
    relative_error: float
    rotation: float
    expansion: float
    tip_error: Point | None

    def table(self) -> Table:
        facts = self.columns | {
            "ring": f"{self.ring[0]:.4g} to {self.ring[1]:.4g} mm",
            "terms": str(self.terms),
            "points": f"{self.points} fitted, {self.outliers} outliers, {self.gaps} gaps",
            "residual": f"{self.residual:.2g} mm root mean square",
            "rigid rotation": f"{self.rotation:.3g}°",
            "uniform expansion": f"{self.expansion:.2g}",
        }
        if self.tip_error:
            facts["refined tip"] = "± {:.2g} mm along the notch, ± {:.2g} across".format(
                *self.tip_error
            )
        rows: list[Row] = [{"quantity": name, "value": value} for name, value in facts.items()]
        return Table.from_rows(rows, "Least-squares fit")


@dataclass(frozen=True, kw_only=True, repr=False)
class FieldResult(Result):
    """The result for a displacement map.

    Attributes:
        fit: How the map was read and fitted.
    """

    fit: FitSummary
    fitted: MapFit = unlisted()
    map: DisplacementMap = unlisted()

    def report(self) -> Report:
        report = super().report()
        note = (
            "The errors are those of the fit. They leave out errors of the elastic constants, of "
            "the map's scale, and of the model that made it."
        )
        tables = {**report.tables, "fit": self.fit.table()}
        return replace(report, tables=tables, notes=[*report.notes, note])
