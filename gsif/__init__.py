"""At what load, and in which direction, a notched brittle part breaks.

    result = gsif.analyse(gsif.read_case("bar.toml"))
    result.notches[0].A1, result.notches[0].criteria["leguillon"].load

The names in `__all__` are the public ones. They load on first use, so importing is quick.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from gsif.shadows import refuse_shadows

refuse_shadows()

if TYPE_CHECKING:
    from gsif.batch.results import Sweep as Sweep
    from gsif.batch.sweeps import sweep as sweep
    from gsif.case.draft import analyse as analyse
    from gsif.case.draft import make_case as make_case
    from gsif.case.draft import read_case as read_case
    from gsif.case.model import Case as Case
    from gsif.convergence import converge as converge
    from gsif.kinking import kink as kink
    from gsif.known import predict as predict
    from gsif.laboratory.campaigns import campaign as campaign
    from gsif.laboratory.results import Campaign as Campaign
    from gsif.listing import materials as materials
    from gsif.quick import closed_form as closed_form
    from gsif.report import Report as Report
    from gsif.reproduction import reproduce as reproduce
    from gsif.result import Result as Result
    from gsif.tables.table import Table as Table
    from specimens.errors import GsifError as GsifError
    from specimens.errors import InputError as InputError

__version__ = "0.1.0"

_HOMES = {
    "Campaign": "gsif.laboratory.results",
    "Case": "gsif.case.model",
    "GsifError": "specimens.errors",
    "InputError": "specimens.errors",
    "Report": "gsif.report",
    "Result": "gsif.result",
    "Sweep": "gsif.batch.results",
    "Table": "gsif.tables.table",
    "analyse": "gsif.case.draft",
    "campaign": "gsif.laboratory.campaigns",
    "closed_form": "gsif.quick",
    "converge": "gsif.convergence",
    "kink": "gsif.kinking",
    "make_case": "gsif.case.draft",
    "materials": "gsif.listing",
    "predict": "gsif.known",
    "read_case": "gsif.case.draft",
    "reproduce": "gsif.reproduction",
    "sweep": "gsif.batch.sweeps",
}
__all__ = list(_HOMES)


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'gsif' has no attribute {name!r}")
    return getattr(import_module(_HOMES[name]), name)


def __dir__() -> list[str]:
    return list(_HOMES)
