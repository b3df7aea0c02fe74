"""The one place from which data calls the rooms above it.

A case and a result are data, but their public methods analyse, draw and render. Each such method
names its function here, which loads on first use, so no import runs against the order of the rooms.
"""

from importlib import import_module
from typing import Any

_MODULES = {
    "analyse": "gsif.analysis.analyse",
    "figures_of": "gsif.figures.catalogue",
    "library_kind": "gsif.kinds._library",
    "save_figure": "gsif.figures.style",
    "notebook_view": "gsif.html.render",
    "write_page": "gsif.html.render",
}


def upcall(name: str, *arguments: object) -> Any:
    return getattr(import_module(_MODULES[name]), name)(*arguments)
