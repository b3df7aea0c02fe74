"""Say how to install an optional library. gsif is not on PyPI, so its name alone will not do."""

import json
import sys
from importlib import import_module, metadata
from pathlib import Path
from typing import Any
from urllib.parse import unquote, urlsplit

from specimens.base.errors import InputError


def import_extra(module: str, job: str, extra: str, library: str = "") -> Any:
    """Import an optional module, or say how to install it. `library` is its name for a user."""
    try:
        return import_module(module)
    except ImportError:
        raise missing_extra(job, library or module, extra) from None


def missing_extra(job: str, library: str, extra: str) -> InputError:
    """Return the error for a `job` that needs a `library`, which the optional `extra` installs."""
    return InputError(f"{job} needs {library}. {install_advice(extra)}")


def install_advice(extra: str) -> str:
    """Say how to install an extra from where pip recorded that gsif came from (PEP 610)."""
    python = f'"{sys.executable}"' if " " in sys.executable else sys.executable
    pip = f"{python} -m pip install"
    try:
        origin = json.loads(metadata.distribution("gsif").read_text("direct_url.json") or "{}")
    except (metadata.PackageNotFoundError, ValueError):
        origin = {}
    if vcs := origin.get("vcs_info"):
        return f'Run: {pip} "gsif[{extra}] @ {vcs["vcs"]}+{origin["url"]}@{vcs["commit_id"]}"'
    clone = unquote(urlsplit(origin.get("url", "")).path)
    clone = clone.lstrip("/") if sys.platform == "win32" else clone
    if "dir_info" in origin and Path(clone, "pyproject.toml").is_file():
        editable = " -e" if origin["dir_info"].get("editable") else ""
        return f'Run: {pip}{editable} "{clone}[{extra}]"'
    return f'In a clone of gsif, run: {pip} ".[{extra}]"'
