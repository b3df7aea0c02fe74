"""What `formula` returns."""

import math
import re
import textwrap
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any

from gsif.case.arithmetic import calculate
from gsif.io.tables.table import Table
from gsif.results.fields import plain
from gsif.results.report import Drawing, Report
from gsif.workflows.handbook.notation import as_latex, as_text
from specimens.base.diagnostics import Diagnostic
from specimens.base.errors import require

if TYPE_CHECKING:
    from matplotlib.figure import Figure


@dataclass(frozen=True, repr=False)
class Formula:
    """The answer of `gsif.formula`. Call it with a value for each varied key, in their order.

    Attributes:
        lines: Each name's arithmetic, in the order of working. The last is the result.
        ranges: The ends of each varied symbol, in mm, N, MPa and degrees.
        constants: The other symbols, with the case's values in those units.
        legend: The key that each symbol stands for.
        worst_error: The greatest relative error, on the fresh solves and the rows of the fit.
        checks: The fresh solves beside the formula.
        notes: Where it holds, and how well.
        diagnostics: The warnings and notes of the fit and of the solves, with their codes.
        warnings: The texts of those warnings.

    >>> import gsif
    >>> short = gsif.formula("examples/pmma_bar.toml", {"depth": "2..8"}, "A1")
    >>> round(short(3.56)), short.worst_error < 0.005
    (20, True)
    """

    lines: Mapping[str, str]
    ranges: Mapping[str, tuple[float, float]]
    constants: Mapping[str, float]
    legend: Mapping[str, str]
    worst_error: float = 0.0
    checks: Table = field(default_factory=lambda: Table((), ()))
    notes: Sequence[str] = ()
    warnings: Sequence[str] = ()
    inputs: Mapping[str, Any] = field(default_factory=dict)
    diagnostics: Sequence[Diagnostic] = ()

    def __call__(self, *values: float) -> float:
        """Evaluate the formula.

        Args:
            values: One for each varied key, in mm, N, MPa and degrees.

        Returns:
            The result, in the same units.

        Raises:
            InputError: A value is missing, or is outside the formula's range.
        """
        require(len(values) == len(self.ranges), f"give values for {', '.join(self.ranges)}.")
        known = {**self.constants, **dict(zip(self.ranges, values, strict=True))}
        for name, (low, high) in self.ranges.items():
            slack = 1e-9 * (high - low)
            is_inside = low - slack <= known[name] <= high + slack
            require(is_inside, f"the formula holds for {name} from {low:g} to {high:g} only.")
        return evaluate_lines(self.lines, known)[[*self.lines][-1]]

    @property
    def text(self) -> str:
        """The formula for a reader, the result first.

        >>> import gsif
        >>> short = gsif.formula("examples/pmma_bar.toml", {"depth": "2..8"}, "A1")
        >>> short.text.splitlines()[0]
        'A1 = Y σ a^(1 − α)'
        """
        return "\n".join(
            as_text(f"{name} = {line}") for name, line in reversed([*self.lines.items()])
        )

    @property
    def latex(self) -> str:
        r"""The same as an `aligned` environment, which needs the package amsmath.

        >>> import gsif
        >>> short = gsif.formula("examples/pmma_bar.toml", {"depth": "2..8"}, "A1")
        >>> print(short.latex.splitlines()[1])
        A_{1} &= Y\,\sigma\,a^{1 - \alpha} \\
        """
        rows = []
        for name, line in reversed([*self.lines.items()]):
            terms = re.split(r" (?=[+-] \d)", as_latex(line))
            rows.append(f"{as_latex(name)} &= {' '.join(terms[:5])}")
            rows += [rf"&\quad {' '.join(terms[n : n + 5])}" for n in range(5, len(terms), 5)]
        return "\\begin{aligned}\n" + " \\\\\n".join(rows) + "\n\\end{aligned}"

    @property
    def python(self) -> str:
        """The source of a function that needs no library, and takes NumPy arrays too.

        >>> import gsif
        >>> short = gsif.formula("examples/pmma_bar.toml", {"depth": "2..8"}, "A1")
        >>> short.python.splitlines()[0]
        'def A1(a, W=17.8, F=495.0, B=12.7):'
        """
        *steps, (result, last) = self.lines.items()
        arguments = [*self.ranges, *(f"{name}={value!r}" for name, value in self.constants.items())]
        about = textwrap.wrap(" ".join(self.notes[:3]), 92)
        body = ['"""' + about[0], *about[1:], '"""']
        body += [f"{name} = {_as_python(line)}" for name, line in steps]
        body.append(f"return {_as_python(last)}")
        return f"def {result}({', '.join(arguments)}):\n" + textwrap.indent("\n".join(body), "    ")

    def to_dict(self) -> dict[str, Any]:
        """Convert it for JSON.

        Returns:
            The three notations, the ranges, the error, the notes and the diagnostics.

        >>> import gsif
        >>> gsif.formula("examples/pmma_bar.toml", {"depth": "2..8"}, "A1").to_dict()["ranges"]
        {'a': (2.0, 8.0)}
        """
        parts = "text latex python ranges constants legend worst_error notes warnings"
        own = {name: getattr(self, name) for name in parts.split()}
        return own | {"diagnostics": plain(self.diagnostics)}

    def report(self) -> Report:
        """Gather the results to show or to save.

        Returns:
            The notations as notes, with the table `checks` and a figure of their errors.

        >>> import gsif
        >>> list(gsif.formula("examples/pmma_bar.toml", {"depth": "2..8"}, "A1").report().tables)
        ['checks']
        """
        notes = [self.text, "", *self.notes, "", self.latex, "", self.python]
        figures: dict[str, Drawing] = {"formula": self._draw}
        title = f"A formula for {[*self.lines][-1]}, within {self.worst_error:.2%}"
        tables = {"checks": self.checks}
        report = Report(title, tables, figures, notes, self.warnings, self.inputs, ("checks",))
        return replace(report, diagnostics=self.diagnostics)

    def __repr__(self) -> str:
        return f"{self.text}\n{' '.join(self.notes[1:3])}"

    def _draw(self) -> "Figure":
        from gsif.figures.charts.designs import draw_checks

        *keys, solved, _, error = self.checks.columns
        column = self.checks.column
        return draw_checks(
            {key: column(key) for key in keys}, solved, column(solved), column(error)
        )


def evaluate_lines(lines: Mapping[str, str], known: Mapping[str, float]) -> dict[str, float]:
    """The `known` names with the value of each line."""
    found = {"pi": math.pi, **known}
    for name, line in lines.items():
        found[name] = calculate(line, found.__getitem__)
    return found


def _as_python(arithmetic: str) -> str:
    return re.sub(r"\bpi\b", repr(math.pi), arithmetic).replace("^", "**")
