"""STEP, IGES and MED, which gmsh converts to its own format in a separate process.

Its libraries can crash on a damaged file, and they print where the results go.
"""

import json
import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from meshing.files.contents import FileMesh
from meshing.files.readers import msh
from specimens.base.diagnostics import diagnose
from specimens.base.errors import InputError, refusing

_TIME_LIMIT = 120  # seconds


def read_with_gmsh(path: Path, kind: str) -> FileMesh:
    _check_ends(path, kind)
    with tempfile.TemporaryDirectory() as folder:
        # gmsh would also run NAME.opt, a script, if there were one beside the file.
        copy = shutil.copyfile(path, Path(folder, f"part.{kind}"))
        too_slow = f"gmsh did not finish with it in {_TIME_LIMIT} s. Export only the plane face."
        with refusing(subprocess.TimeoutExpired, message=too_slow):
            status = subprocess.run(
                [sys.executable, "-P", "-m", "meshing.files.cad.conversion", copy],
                env={**os.environ, "PYTHONPATH": os.pathsep.join(sys.path)},
                stdin=subprocess.DEVNULL,
                capture_output=True,
                timeout=_TIME_LIMIT,
            ).returncode
        messages = copy.with_suffix(".txt")
        text = messages.read_text("utf-8") if messages.exists() else ""
        if status:
            raise InputError(text or "gmsh crashed on reading it. Export it again.")
        mesh = msh.read(copy.with_suffix(".msh"))
    return mesh.with_warnings(*(diagnose(code, **values) for code, values in json.loads(text)))


def _check_ends(path: Path, kind: str) -> None:
    with path.open("rb") as file:
        head = file.read(1000)
        file.seek(max(0, path.stat().st_size - 1000))
        tail = file.read().rstrip(b"\x1a\0 \r\n")
    starts, ends = {
        "step": (b"ISO-10303-21" in head, b"END-ISO-10303-21" in tail),
        "iges": (head[72:73] == b"S", tail[-8:-7] == b"T"),
        "med": (head.startswith(b"\x89HDF"), True),
    }[kind]
    if not starts:
        raise InputError(f"it is not {kind.upper()}. Give it the suffix of its own format.")
    if not ends:
        raise InputError("it is cut short. Export it again.")
