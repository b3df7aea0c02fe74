"""A sweep's rows on disk, so that its memory does not grow and it can resume if it stops."""

import json
import tempfile
import threading
import weakref
from array import array
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import IO, Any, overload

from gsif.io.tables.table import Row
from gsif.workflows.batch.rows import Outcome
from specimens.base.diagnostics import Diagnostic
from specimens.base.errors import GsifError, InputError


class StoredRows(Sequence[Row]):
    """Rows that arrive in any order, in a nameless temporary file. Each costs 8 bytes of memory."""

    def __init__(self, count: int) -> None:
        self._offsets = array("q", [-1]) * count
        with _in_temporary_folder():
            self._file = tempfile.TemporaryFile()  # noqa: SIM115 - it lives as long as the rows do
        self._lock = threading.Lock()
        weakref.finalize(self, _discard, self._file)

    def lacks(self, number: int) -> bool:
        return self._offsets[number] < 0

    def put(self, number: int, row: Row) -> None:
        with self._lock, _in_temporary_folder():
            self._offsets[number] = self._file.seek(0, 2)
            self._file.write(json.dumps(row).encode() + b"\n")
            self._file.flush()

    def __len__(self) -> int:
        return len(self._offsets)

    @overload
    def __getitem__(self, index: int) -> Row: ...
    @overload
    def __getitem__(self, index: slice) -> list[Row]: ...
    def __getitem__(self, index: int | slice) -> Row | list[Row]:
        if isinstance(index, slice):
            return [self[number] for number in range(len(self))[index]]
        with self._lock:
            self._file.seek(self._offsets[index])
            return json.loads(self._file.readline())


@contextmanager
def _in_temporary_folder() -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise GsifError(
            f"The sweep's temporary file cannot be written ({error.strerror}). Make room in "
            f"{tempfile.tempdir or 'the temporary folder'}, or name another folder in TMPDIR."
        ) from None


def _discard(file: IO[bytes]) -> None:
    with suppress(OSError):  # closing tries once more to write what a full disk refused
        file.close()


class Checkpoint:
    """A file with one line of JSON for each finished row, which only ever grows.

    A line carries the fingerprint of its whole case. So it is used only where it still holds, and
    a grid that has grown keeps the rows that it had.
    """

    _HEADER = b'"gsif sweep: finished rows, format 1"\n'

    def __init__(self, path: Path) -> None:
        self.path = path
        try:
            path.parent.mkdir(parents=True, exist_ok=True)
            self._file = path.open("a+b")
            self._file.seek(0)
            start = self._file.read(len(self._HEADER))
        except OSError as error:
            raise InputError(f"{path}: cannot be written ({error.strerror}).") from None
        if not self._HEADER.startswith(start):
            self._file.close()
            raise InputError(f"{path} is in the way, and is not a sweep's checkpoint. Move it.")
        # The line end closes a last line that was cut short.
        self._append(self._HEADER[len(start) :] + b"\n")

    def outcomes(self) -> Iterator[tuple[Mapping[str, str], Outcome]]:
        """Yield the varied values and the outcome of each finished row."""
        self._file.seek(len(self._HEADER))
        for line in self._file:
            with suppress(ValueError, TypeError, AttributeError):
                varied, fields = json.loads(line)
                # A row whose warnings were saved without their codes is solved again.
                if not fields.pop("warnings", None):
                    saved = _restored(fields.pop("diagnostics", []))
                    yield varied, Outcome(**fields, diagnostics=saved)

    def add(self, varied: Mapping[str, Any], outcome: Outcome) -> None:
        self._append(json.dumps([varied, vars(outcome)], default=_as_json).encode() + b"\n")

    def close(self) -> None:
        """A file that holds no row is removed."""
        with suppress(OSError):
            self._file.close()
            if self.path.stat().st_size <= len(self._HEADER) + 1:
                self.path.unlink()

    def _append(self, data: bytes) -> None:
        try:
            self._file.write(data)
            self._file.flush()
        except OSError as error:
            raise GsifError(
                f"{self.path}: cannot be written ({error.strerror}). Make room, and run the same "
                "command again."
            ) from None


def _as_json(value: Any) -> Any:
    """Convert a diagnostic, or one of its values that JSON has no type for."""
    if isinstance(value, Diagnostic):
        return vars(value)
    return value.tolist() if hasattr(value, "tolist") else str(value)


def _restored(value: Any) -> Any:
    """Rebuild the diagnostics in JSON, at any depth, with their lists as tuples."""
    if isinstance(value, dict):
        return Diagnostic(**{name: _restored(field) for name, field in value.items()})
    return tuple(map(_restored, value)) if isinstance(value, list) else value
