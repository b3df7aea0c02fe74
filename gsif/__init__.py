"""At what load, and in which direction, a notched brittle part breaks.

    result = gsif.analyse(gsif.read_case("bar.toml"))
    result.verdict.load, result.notches[0].A1

The names in `__all__` are the public ones. They load on first use, so importing is quick.
"""

import ast
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING, Any

from gsif._import_guard import refuse_shadows
from gsif._version import __version__ as __version__

refuse_shadows()

if TYPE_CHECKING:
    from gsif.analysis.analyse import analyse as analyse
    from gsif.case.model import Case as Case
    from gsif.case.reading import make_case as make_case
    from gsif.case.reading import read_case as read_case
    from gsif.io.tables.table import Table as Table
    from gsif.results.notches.common import Failure as Failure
    from gsif.results.notches.common import NotchResult as NotchResult
    from gsif.results.notches.junction import JunctionResult as JunctionResult
    from gsif.results.notches.rounded import RoundedNotch as RoundedNotch
    from gsif.results.notches.sharp import SharpNotch as SharpNotch
    from gsif.results.plane import PlaneResult as PlaneResult
    from gsif.results.report import Report as Report
    from gsif.results.result import Result as Result
    from gsif.results.solid import EdgeNotch as EdgeNotch
    from gsif.results.verdict import BodyTension as BodyTension
    from gsif.results.verdict import Reaction as Reaction
    from gsif.results.verdict import Verdict as Verdict
    from gsif.studies._reproduce import reproduce as reproduce
    from gsif.workflows.campaigns.campaign import campaign as campaign
    from gsif.workflows.campaigns.results import Campaign as Campaign
    from gsif.workflows.closed_form import closed_form as closed_form
    from gsif.workflows.converge import converge as converge
    from gsif.workflows.designs.design import design as design
    from gsif.workflows.designs.results import Design as Design
    from gsif.workflows.handbook.formula import formula as formula
    from gsif.workflows.handbook.results import Formula as Formula
    from gsif.workflows.kink import kink as kink
    from gsif.workflows.materials import materials as materials
    from gsif.workflows.predict import predict as predict
    from gsif.workflows.sweeps.results import Sweep as Sweep
    from gsif.workflows.sweeps.sweep import sweep as sweep
    from specimens.base.diagnostics import Diagnostic as Diagnostic
    from specimens.base.errors import GsifError as GsifError
    from specimens.base.errors import InputError as InputError


# The imports above are the one list of the public names. Each name's module is read from them.
_HOMES = {
    name.name: str(statement.module)
    for block in ast.parse(Path(__file__).read_text("utf-8")).body
    if isinstance(block, ast.If)
    for statement in block.body
    if isinstance(statement, ast.ImportFrom)
    for name in statement.names
}
__all__ = sorted(_HOMES)


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'gsif' has no attribute {name!r}")
    return getattr(import_module(_HOMES[name]), name)


def __dir__() -> list[str]:
    return __all__
