"""What any job has to show: tables, figures, notes and warnings."""

import textwrap
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

from gsif.case.upcalls import upcall
from gsif.io.tables.table import Table
from specimens.base.diagnostics import Diagnostic, warning_texts

if TYPE_CHECKING:
    from matplotlib.figure import Figure

#: Figures are drawn only when someone wants them, as matplotlib is slow to load.
Drawing = Callable[[], "Figure"]
#: Called with the number of steps that are done, and of all steps.
Progress = Callable[[int, int], None]


class LateFigures(Mapping[str, Drawing]):
    """Figures that are not even listed until someone asks, so that a terminal loads none."""

    def __init__(self, listing: Callable[[], Mapping[str, Drawing]]) -> None:
        self._listing = listing

    @cached_property
    def _figures(self) -> Mapping[str, Drawing]:
        return self._listing()

    def __getitem__(self, name: str) -> Drawing:
        return self._figures[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._figures)

    def __len__(self) -> int:
        return len(self._figures)


@dataclass(frozen=True, repr=False)
class Report:
    """What a job has to show. Tables and figures go by their files' names, with no suffix.

    Attributes:
        tables: `Table`s, with the units in their headings.
        figures: Functions that each draw one matplotlib figure.
        notes: What a reader must know to trust the numbers.
        inputs: What repeats the job.

    >>> report = gsif.analyse("examples/pmma_bar.toml").report()
    >>> report.tables["criteria"].columns[:2]
    ('criterion', 'load [N]')
    """

    title: str
    tables: Mapping[str, Table]
    figures: Mapping[str, Drawing] = field(default_factory=dict)
    notes: Sequence[str] = ()
    warnings: Sequence[str] = ()
    inputs: Mapping[str, Any] = field(default_factory=dict)
    #: The tables that are too long or too wide for a terminal, and only go to files.
    file_only: Sequence[str] = ()
    #: The answer in plain sentences, which come first.
    summary: Sequence[str] = ()
    #: The names of the tables, and the notes, that a first look leaves out.
    details: Sequence[str] = ()
    #: The warnings and notes with their codes. Unless `warnings` is given, it is worded from these.
    diagnostics: Sequence[Diagnostic] = ()

    def __post_init__(self) -> None:
        if self.diagnostics and not self.warnings:
            object.__setattr__(self, "warnings", warning_texts(self.diagnostics))

    def brief(self) -> "Report":
        """The report without its details, as the terminal first shows it.

        >>> list(gsif.analyse("examples/pmma_bar.toml").report().brief().tables)
        ['intensities', 'criteria']
        """
        tables = {name: table for name, table in self.tables.items() if name not in self.details}
        notes = [note for note in self.notes if note not in self.details]
        return replace(self, tables=tables, notes=notes, details=())

    def write(self, folder: str | Path, tables: str = "csv", figures: str = "png") -> list[Path]:
        """Save every table and figure, and return the paths.

        Args:
            folder: It is made if it is missing.
            tables: "csv", "tsv", "xlsx", "md" or "tex".
            figures: "png", "pdf" or "svg".

        >>> [path.name for path in gsif.Report("Kinks", {"kinks": gsif.kink(60)}).write("saved")]
        ['kinks.csv']
        """
        written = []
        for name, table in self.tables.items():
            written.append(Path(folder, f"{name}.{tables}"))
            table.write(written[-1])
        for name, draw in self.figures.items():
            written.append(Path(folder, f"{name}.{figures}"))
            upcall("save_figure", draw(), written[-1])
        return written

    def write_html(self, path: str | Path) -> None:
        """Save one page that needs no other file, with the inputs and versions to repeat it.

        Args:
            path: A name that ends in .html.

        >>> gsif.Report("Kinks", {"kinks": gsif.kink(60)}).write_html("kinks.html")
        """
        upcall("write_page", [self], path)

    def __repr__(self) -> str:
        text = f"<gsif.Report {self.title!r}, with the tables {', '.join(self.tables)}>"
        return textwrap.fill(textwrap.shorten(text, 800, placeholder=" …>"), 80)

    def _repr_html_(self) -> str:
        return upcall("notebook_view", self)
