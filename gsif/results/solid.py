"""The result for a body in three dimensions."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import ClassVar

import numpy as np

from criteria.edge.profile import Profile
from extraction.edge.intensities import END_ZONE, Edge
from fem.solid.space import SolidField
from gsif.io.files import replacing
from gsif.io.tables.table import Row, Table
from gsif.results.fields import filled_table, unlisted
from gsif.results.notches.common import Failure, NotchResult
from gsif.results.report import Report
from gsif.results.result import Result
from specimens.base.arrays import Point

MODES = ("A1", "A2", "A3")


@dataclass(frozen=True, kw_only=True)
class Station:
    """One position along an edge. GSIFs are in MPa mm^(1−α).

    Attributes:
        position: The share of the edge's length from its start.
        z: That distance, in mm.
        near_vertex: Whether it lies in a vertex's zone, which the least load leaves out.
        A1: Mode I's GSIF.
        A1_error: An estimate of its error.
        A2: Mode II's GSIF.
        A2_error: An estimate of its error.
        A3: Mode III's GSIF.
        A3_error: An estimate of its error.
        load: The force at which a sector crack starts here, in N.
        twist: That crack's twist α, in degrees.
        angle: Its kink θ*, in degrees.
        area: Its area, in mm².
    """

    position: float
    z: float
    near_vertex: bool
    A1: float
    A1_error: float
    A2: float
    A2_error: float
    A3: float
    A3_error: float
    load: float | None = None
    twist: float | None = None
    angle: float | None = None
    area: float | None = None


@dataclass(frozen=True, kw_only=True)
class EdgeFailure(Failure):
    """One criterion's answer along an edge. A sector crack's `length` is its radius.

    Attributes:
        load_error: An estimate of the load's numerical error, in N. It leaves out that of the fits.
        position: Where the crack starts, as a share of the edge.
        point: That place, in mm.
        normal: The normal of the crack's plane.
        area: A sector crack's area, in mm².
        energy: The source of a sector crack's Hij: "fits" or "solved".
    """

    load_error: float
    position: float
    point: Sequence[float]
    normal: Sequence[float]
    twist: float
    area: float | None = None
    energy: str | None = None

    def row(self) -> dict[str, float | None]:
        plane = {"position": self.position, "twist α [°]": self.twist, "kink θ* [°]": self.angle}
        loads = {"load [N]": self.load, "load factor": self.load_factor}
        return loads | plane | {"area [mm²]": self.area}


@dataclass(frozen=True, kw_only=True)
class Fit:
    """A polynomial through one GSIF along an edge.

    Attributes:
        coefficients: Those of z^0, z^1 and so on, with z in mm.
        misfit: Its greatest distance from the extracted values.
    """

    coefficients: Sequence[float]
    misfit: float


@dataclass(frozen=True, kw_only=True)
class EdgeNotch(NotchResult):
    """A sharp edge of a solid. Its `tip` is its middle.

    Attributes:
        alpha1: Mode I's exponent.
        alpha2: Mode II's exponent.
        alpha3: Mode III's exponent.
        edge_length: In mm.
        valid_range: The shares of the edge between which the polynomials and the criteria hold.
        edge: The GSIFs at each of `analysis.stations`.
        polynomials: A fit to each of A1, A2 and A3.

    >>> gsif.analyse("examples/inclined_notch.toml").notches[0].valid_range
    (0.05, 0.95)
    """

    alpha1: float
    alpha2: float
    alpha3: float
    edge_length: float
    valid_range: Point
    edge: Sequence[Station]
    polynomials: Mapping[str, Fit]
    functions: Edge = unlisted()
    profile: Profile | None = unlisted()

    details: ClassVar[tuple[str, ...]] = ("polynomials",)

    @property
    def size(self) -> float:
        return self.functions.notch.size

    def crack_start(self, failure: Failure) -> Sequence[float]:
        return failure.point if isinstance(failure, EdgeFailure) else self.tip

    def tables(self, label: str) -> dict[str, Table]:
        rows: list[Row] = [
            {"position": s.position, "z [mm]": round(s.z, 4)}
            | {mode: _with_error(getattr(s, mode), getattr(s, f"{mode}_error")) for mode in MODES}
            | {"load [N]": s.load, "α [°]": s.twist, "θ* [°]": s.angle}
            for s in self.edge
        ]
        exponents = f"α = {self.alpha1:.5f}, {self.alpha2:.5f}, {self.alpha3:.5f}"
        columns = {mode: [*fit.coefficients, fit.misfit] for mode, fit in self.polynomials.items()}
        terms = [f"z^{k}" for k in range(len(columns["A1"]) - 1)] + ["worst misfit"]
        fits: list[Row] = [
            {"term": term} | {mode: f"{column[k]:.7g}" for mode, column in columns.items()}
            for k, term in enumerate(terms)
        ]
        low, high = (share * self.edge_length for share in self.valid_range)
        return {
            "edge": filled_table(rows, f"{label}: A [MPa mm^(1−α)] along the edge, {exponents}"),
            "polynomials": filled_table(fits, f"{label}: A(z) from z = {low:.3g} to {high:.3g} mm"),
        } | super().tables(label)


def _with_error(value: float, error: float) -> str:
    """Write a value and its error, both to the error's second digit."""
    places = 1 - math.floor(math.log10(error or 1e-16))
    if places > 8:
        return f"{value:.4g} ± {error:.1e}"
    return f"{round(value, places) + 0.0:.{max(places, 0)}f} ± {error:.{max(places, 0)}f}"


_SOURCES = {
    "fits": "the fits of Yosibash and Mittelman (2016, Table 1)",
    "solved": "solved sector cracks",
}


@dataclass(frozen=True, kw_only=True, repr=False)
class SolidResult(Result):
    """The result for a body in three dimensions."""

    notches: Sequence[EdgeNotch]
    #: At the applied load, with the displacements of the case's own material.
    field: SolidField = unlisted()

    def report(self) -> Report:
        report = super().report()
        sources = sorted({notch.profile.energy for notch in self.notches if notch.profile})
        notes = [f"The sector cracks take Hij from {_SOURCES[source]}." for source in sources]
        notes.append(
            f"The {END_ZONE:.0%} of the edge at each end belong to the vertex, whose singularity "
            "is of another order. Neither the polynomials nor the criteria hold there."
        )
        tables = {**report.tables, "functions": self._functions()}
        return replace(
            report, tables=tables, notes=[*notes, *report.notes], file_only=["functions"]
        )

    def _functions(self) -> Table:
        rows: list[Row] = []
        for number, notch in enumerate(self.notches, 1):
            edge = notch.functions
            columns = {"position": edge.positions, "z": edge.positions * edge.length}
            for mode, values, errors in zip(MODES, edge.values.T, edge.errors.T, strict=True):
                columns |= {mode: values, f"{mode}_error": errors}
            for cells in np.array(list(columns.values())).T.tolist():
                rows.append({"notch": number} | dict(zip(columns, cells, strict=True)))
        return Table.from_rows(rows, "The intensities at every position")

    def write_vtu(self, path: str | Path) -> None:
        from fem.solid.sampling import sample_solid
        from meshing.solid.prisms import write_wedges

        with replacing(path) as temporary:
            write_wedges(temporary, *sample_solid(self.field))
