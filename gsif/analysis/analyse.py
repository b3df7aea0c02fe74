"""The one entrance to every analysis."""

from pathlib import Path

from fem.linalg.threads import one_blas_thread
from gsif.analysis.plane.body import analyse_plane
from gsif.case.families.plane import PlaneCase
from gsif.case.families.solid import SolidCase
from gsif.case.families.wedge import WedgeCase
from gsif.case.model import Case
from gsif.case.reading import as_case
from gsif.results.report import Progress
from gsif.results.result import Result


@one_blas_thread()
def analyse(case: Case | str | Path, progress: Progress | None = None) -> Result:
    """Find where the part breaks and at what load, and each notch's GSIFs with error bounds.

    Args:
        case: A case, or the path of its file. The result is in mm, N, MPa and degrees.
        progress: Called with the steps that are done, and all the steps. A plane body has one
            for its solve, and one for each notch.

    Returns:
        The verdict, each notch's result, and the diagnostics.

    Raises:
        InputError: If the case is impossible, ambiguous or outside what can be solved.

    >>> notch = gsif.analyse("examples/pmma_bar.toml").notches[0]
    >>> round(notch.A1, 4), round(notch.criteria["leguillon"].load)
    (19.9935, 418)
    """
    case = as_case(case)
    with case.draft.error_context():
        return _analysed(case, progress)


def _analysed(case: Case, progress: Progress | None) -> Result:
    """The analyses that are seldom asked for load late, which keeps a plane run short."""
    if isinstance(case, PlaneCase):
        return analyse_plane(case, progress)
    if isinstance(case, SolidCase):
        from gsif.analysis.solid import analyse_solid

        return analyse_solid(case)
    if isinstance(case, WedgeCase):
        from gsif.analysis.wedge import analyse_wedge

        return analyse_wedge(case)
    from gsif.analysis.displacement_fit import analyse_map
    from gsif.case.maps.case import FieldCase

    assert isinstance(case, FieldCase)
    return analyse_map(case)
