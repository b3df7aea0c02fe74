"""Run a bundled study by name."""

from collections.abc import Callable, Mapping
from typing import Any

from gsif.results.report import Progress, Report
from gsif.studies._setup import StudyOptions
from specimens.base.catalogue import load_entry


def reproduce(
    study: str,
    values: Mapping[str, Any] | None = None,
    progress: Progress | None = None,
) -> Report:
    """A paper's tables and figures, from geometry.

    Args:
        study: Its name, such as "pmma-2004".
        values: Keys to change, as in `Case.replace`.
        progress: Called with the number of steps that are done, and of all steps.

    Returns:
        The study's tables, figures and notes.

    Raises:
        InputError: There is no such study, or it cannot be run with those values.

    >>> gsif.reproduce("mode-ii").tables["mode-ii"].rows[0]["opening_deg"]
    0
    """
    options = StudyOptions(values or {}, progress or (lambda done, total: None))
    return find_study(study)(options)


def find_study(name: str) -> Callable[[StudyOptions], Report]:
    study: Callable[[StudyOptions], Report] = load_entry("gsif.studies", name, "study").study
    return study
