"""What an analysis returns, in mm, N, MPa and degrees."""

import textwrap
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from skfem import CellBasis

from criteria.catalogue import DEFAULTS
from gsif.case.model import Case
from gsif.case.upcalls import upcall
from gsif.io.tables.table import Row, Table
from gsif.results.fields import filled_table, plain, unlisted
from gsif.results.notches.common import NotchResult
from gsif.results.report import Drawing, LateFigures, Report
from gsif.results.verdict import BodyTension, Verdict
from specimens.base.arrays import Array
from specimens.base.diagnostics import Diagnostic, warning_texts
from specimens.base.errors import InputError

RESULT_FORMAT = 1


@dataclass(frozen=True, kw_only=True, repr=False)
class Result:
    """What `gsif.analyse` returns, in mm, N, MPa and degrees.

    Attributes:
        verdict: Where the part breaks, and at what load; None if no place has an answer.
        governing: The index of the notch that matters most.
        body: The worst place that no notch's criterion speaks for.
        warnings: What a reader must know before using the numbers.
        diagnostics: Those warnings and some notes, each with its code and its place.
        notches: The GSIFs or peak stress of each, with its failure loads. They go by x, then y.
        solver: How it was solved, and how well.

    >>> result = gsif.analyse("examples/pmma_bar.toml")
    >>> result.verdict.place, round(result.verdict.load), round(result.notches[0].A1, 3)
    ('notches.0', 396, 19.994)
    """

    case: Case = unlisted()
    verdict: Verdict | None = None
    governing: int | None = None
    body: BodyTension | None = None
    warnings: Sequence[str] = ()
    diagnostics: Sequence[Diagnostic] = ()
    notches: Sequence[NotchResult]
    solver: Mapping[str, Any] = field(default_factory=dict)

    def __post_init__(self) -> None:
        if not self.warnings:
            object.__setattr__(self, "warnings", warning_texts(self.diagnostics))

    @property
    def obstacle(self) -> Diagnostic | None:
        """Why there is no verdict, if that is no mere lack of constants."""
        return next(
            (d for d in self.diagnostics if d.code in ("no-verdict", "free-of-stress")), None
        )

    @property
    def first_to_fail(self) -> dict[str, int]:
        """For each criterion, the index of the notch with the least failure load."""
        first: dict[str, int] = {}
        for index, notch in enumerate(self.notches):
            for name, failure in notch.criteria.items():
                least = self.notches[first.setdefault(name, index)].criteria[name].load_factor
                # Notches that are alike differ by their error alone, and the first one stays.
                if failure.load_factor < least * (1 - 3e-4):
                    first[name] = index
        return first

    def to_dict(self) -> dict[str, Any]:
        """Return everything, as the dictionaries, lists, text and finite numbers of JSON.

        Raises:
            GsifError: If a number is not finite.

        >>> gsif.analyse("examples/pmma_bar.toml").to_dict()["verdict"]["point"]
        [0.0, 3.56]
        """
        extras: dict[str, Any] = {"first_to_fail": self.first_to_fail, "case": self.case.to_dict()}
        if origins := self.case.origins():
            extras["origins"] = {origin.key: origin.source for origin in origins}
        return {"format": RESULT_FORMAT, **plain(self), **extras}

    def figures(self) -> dict[str, Drawing]:
        """Return, by name, functions that each draw one matplotlib figure.

        >>> gsif.analyse("examples/pmma_bar.toml").figures()["stress"]().savefig("stress.png")
        """
        return upcall("figures_of", self)

    def to_skfem(self) -> tuple[CellBasis, Array]:
        """Return a scikit-fem basis of the whole body, and its displacements at the applied load.

        Raises:
            InputError: If the case is not a plate or a round body.

        >>> from skfem import Functional
        >>> basis, u = gsif.analyse("examples/pmma_bar.toml").to_skfem()
        >>> round(float(Functional(lambda w: 1 + 0 * w.x[0]).assemble(basis)), 2)  # mm²
        1589.33
        """
        raise InputError("only a plane body that gsif solves has a scikit-fem basis.")

    def write_vtu(self, path: str | Path) -> None:
        """Save the displacement (mm) and the stress (MPa) at the applied load, for ParaView.

        Args:
            path: A name that ends in .vtu.

        Raises:
            InputError: If the case has no solved field, or the file cannot be written.

        >>> gsif.analyse("examples/pmma_bar.toml").write_vtu("bar.vtu")
        """
        raise InputError("this kind of case has no solved field to write. Leave out --vtu.")

    @property
    def summary(self) -> list[str]:
        """The verdict in plain sentences, or why there is none."""
        if self.verdict:
            load = getattr(self.case, "load", None)
            # A force that was left out is a nominal 1 N, which no margin is to be taken on.
            is_nominal = self.case.force == 1 and "force" not in getattr(
                load, "model_fields_set", ()
            )
            return self.verdict.sentences(has_applied_load=not is_nominal)
        obstacle, places = self.obstacle, [f"notches.{n}" for n in range(len(self.notches))]
        index = places.index(obstacle.place) if obstacle and obstacle.place in places else None
        meant = self.notches[(self.governing or 0) if index is None else index :]
        declined = meant[0].declined if meant else {}
        name = next((name for name in (*DEFAULTS, *declined) if name in declined), None)
        if obstacle:
            why = [f"{name} has none, as {declined[name]}."] if name and index is not None else []
            return [obstacle.message[0].upper() + obstacle.message[1:], *why]
        return [f"There is no verdict: {declined[name]}."] if name else []

    def report(self) -> Report:
        """Return the verdict, the tables and the figures, to show or to save.

        >>> gsif.analyse("examples/pmma_bar.toml").report().summary[1]
        'That is 0.801 times the applied 495 N, so it does not hold.'
        """
        details: list[str] = []
        tables: dict[str, Table] = {}
        notes: list[str] = []
        several = len(self.notches) > 1
        for number, notch in enumerate(self.notches, 1):
            label = f"Notch {number}" if several else "Notch"
            label += f" ({notch.name})" if notch.name else ""
            prefix = f"notch-{number}-" if several else ""
            own, reasons = notch.tables(label), _reasons(notch.declined)
            tables |= {prefix + name: table for name, table in own.items()}
            notes += reasons
            hidden = set(notch.details) - ({"sed"} if self.case.analysis.sed_radius else set())
            is_idle = number - 1 != (self.governing or 0)
            details += [prefix + name for name in own if is_idle or name in hidden]
        if self.body:
            tables["body"] = filled_table([_body_row(self.body)], "The greatest tension elsewhere")
        if several and self.first_to_fail:
            rows: list[Row] = [
                {"criterion": name, "notch": index + 1, **self.notches[index].criteria[name].row()}
                for name, index in self.first_to_fail.items()
            ]
            tables["first-to-fail"] = filled_table(rows, "The notch that fails first")
        if origins := self.case.origins():
            rows = [{"key": key, "value": value, "from": source} for key, value, source in origins]
            tables["origins"] = filled_table(rows, "What came from where, in mm, N and MPa")
        if self.solver:
            facts = (f"{key.replace('_', ' ')} {_brief(v)}" for key, v in self.solver.items())
            notes.append(f"Solver: {', '.join(facts)}.")
        path, force = self.case.draft.path, self.case.force
        loads = [f"a load of {force:g} N"] if force else []
        loads += [f"a {name} of {size:g} N mm" for name, size in self.case.couples.items()]
        title = (path.name if path else "Case") + (f", at {' and '.join(loads)}" if loads else "")
        notes = list(dict.fromkeys(notes))
        details += [name for name in ("first-to-fail", "body") if name in tables] + notes
        figures = LateFigures(self.figures)
        return Report(
            title,
            tables,
            figures,
            notes,
            self.warnings,
            self.case.to_dict(),
            summary=self.summary,
            details=details,
            diagnostics=self.diagnostics,
        )

    def __repr__(self) -> str:
        counts = f"{len(self.notches)} notch(es), {len(self.warnings)} warning(s)"
        lines = [f"<gsif.Result: {counts}. See .verdict, .notches and .report()>", *self.summary]
        return "\n".join(textwrap.fill(line, 80) for line in lines)

    def _repr_html_(self) -> str:
        return self.report()._repr_html_()


def _body_row(body: BodyTension) -> Row:
    place = {"x [mm]": body.point[0], "y [mm]": body.point[1], "stress [MPa]": body.stress}
    return {**place, "load [N]": body.load, "load factor": body.load_factor}


def _reasons(declined: Mapping[str, str]) -> list[str]:
    names: dict[str, list[str]] = {}
    for name, reason in declined.items():
        names.setdefault(reason, []).append(name)
    return [f"No answer from {', '.join(group)}: {reason}." for reason, group in names.items()]


def _brief(value: object) -> str:
    return f"{value:.2g}" if isinstance(value, float) else str(value)
