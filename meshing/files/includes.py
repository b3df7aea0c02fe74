"""The files that a deck is made of."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path

from meshing.files.limits import LARGEST_FILE, check_file
from specimens.base.errors import InputError
from specimens.base.text import decode_text

_MOST_FILES = 200


@dataclass
class Includes:
    """A deck's open files. `paths` lists the deck and each file it asks for, even if missing."""

    paths: list[Path] = field(default_factory=list)
    _open: list[Path] = field(default_factory=list)
    _size: int = 0

    @contextmanager
    def reading(self, path: Path) -> Iterator[str]:
        """Yield a file's text. Until the block ends, that file may not be included again."""
        self.paths.append(path)
        if self._open and not path.is_file():
            raise InputError(f"it includes {path}: there is no such file. Put it beside the deck.")
        check_file(path)
        if any(path.samefile(outer) for outer in self._open):
            raise InputError(
                f"{path.name} includes itself, or its included files include one another. Remove "
                f"that line from {self._open[-1].name}."
            )
        self._size += path.stat().st_size
        if len(self.paths) > _MOST_FILES or self._size > LARGEST_FILE:
            raise InputError("its included files are too many or too large. Export one file.")
        self._open.append(path)
        try:
            yield decode_text(path.read_bytes())
        finally:
            self._open.pop()

    def find(self, name: str) -> Path:
        """Find an included file beside the deck, as solvers do, or else beside its includer."""
        name = name.replace("\\", "/")
        if "\0" in name or len(name.encode(errors="replace")) > 255:
            raise InputError(f"it includes {name[:60]!r}, which is no file's name.")
        tried = [folder / name for folder in (self._open[0].parent, self._open[-1].parent)]
        return next((path for path in tried if path.is_file()), tried[0])

    def place(self, line: int) -> str:
        return f"line {line}" + (f" of {self._open[-1].name}" if len(self._open) > 1 else "")
