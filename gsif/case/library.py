"""Where specimen files come from: the bundled library, the user's own folder, or a path."""

import os
from pathlib import Path

from gsif.io.files import resolve_path
from specimens.standard.published import DATA_FOLDER

BUNDLED = DATA_FOLDER.with_name("library")


def user_folder() -> Path:
    """Each NAME.toml here is the kind NAME. `GSIF_SPECIMENS` moves the folder."""
    from platformdirs import user_config_path

    return Path(os.environ.get("GSIF_SPECIMENS") or user_config_path("gsif") / "specimens")


def specimen_files() -> dict[str, Path]:
    """By their kinds' names. A bundled specimen keeps its name whatever the user's folder holds."""
    found: dict[str, Path] = {}
    for path in (*sorted(BUNDLED.glob("*.toml")), *sorted(user_folder().glob("*.toml"))):
        found.setdefault(path.stem.lower(), path)
    return found


def specimen_file(kind: str, folder: Path) -> Path | None:
    """The file of a kind, which may itself be a path that starts from `folder`."""
    if kind.lower().endswith(".toml"):
        return resolve_path(kind, folder)
    return specimen_files().get(kind.lower())
