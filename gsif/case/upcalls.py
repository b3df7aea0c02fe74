"""The one place from which a case or a result calls the packages above it.

Cases and results are data, but their public methods analyse, draw and render. Each such method
names a function here. It is imported on first use, so the order of imports is never broken.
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
    """Call the function of that name."""
    return getattr(import_module(_MODULES[name]), name)(*arguments)
