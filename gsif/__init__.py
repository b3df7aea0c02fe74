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
    from gsif.case.draft import analyse as analyse
    from gsif.case.draft import make_case as make_case
    from gsif.case.draft import read_case as read_case
    from gsif.case.model import Case as Case
    from gsif.result import Result as Result
    from specimens.errors import GsifError as GsifError
    from specimens.errors import InputError as InputError

__version__ = "0.1.0"

_HOMES = {
    "Case": "gsif.case.model",
    "GsifError": "specimens.errors",
    "InputError": "specimens.errors",
    "Result": "gsif.result",
    "analyse": "gsif.case.draft",
    "make_case": "gsif.case.draft",
    "read_case": "gsif.case.draft",
}
__all__ = list(_HOMES)


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'gsif' has no attribute {name!r}")
    return getattr(import_module(_HOMES[name]), name)


def __dir__() -> list[str]:
    return list(_HOMES)
