"""Where specimen files come from: the bundled library, the user's own folder, or a path."""

import re
from pathlib import Path

from gsif.io.files import resolve_path, user_folder
from specimens.standard.published import DATA_FOLDER

BUNDLED = DATA_FOLDER.with_name("library")


def specimen_files() -> dict[str, Path]:
    """Return each specimen file by its kind's name. A user's file never hides a bundled one."""
    paths = [*sorted(BUNDLED.glob("*.toml")), *sorted(user_folder("specimens").glob("*.toml"))]
    return {path.stem.lower(): path for path in reversed(paths)}


def specimen_file(kind: str, folder: Path) -> Path | None:
    """Return the file of a kind, or None. A kind that ends in .toml is a path from `folder`."""
    if kind.lower().endswith(".toml"):
        return resolve_path(kind, folder)
    return specimen_files().get(kind.lower())


def read_template(name: str) -> str:
    """Return a commented case for `gsif new`. A line `#include NAME` stands for another file."""
    text = (DATA_FOLDER.with_name("templates") / f"{name}.toml").read_text("utf-8")
    return re.sub(r"(?m)^#include (\w+)\n", lambda line: read_template(line[1]), text)
