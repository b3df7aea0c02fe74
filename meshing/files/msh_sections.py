"""The `$Name … $EndName` sections of a Gmsh file, and the numbers in one, as text or binary."""

import codecs
import re
from typing import Any

import numpy as np

from specimens.base.arrays import Array
from specimens.base.errors import InputError
from specimens.base.text import decode_text


class Numbers:
    """A reader of a section's numbers, in order, which refuses to run past the section's end."""

    def __init__(self, name: str, data: bytes, binary: bool) -> None:
        self.binary = binary
        self._name = name
        self._at = 0
        try:
            self._values = np.frombuffer(data, "u1") if binary else np.array(data.split(), float)
        except ValueError as error:
            raise InputError(f"${name} is damaged: {str(error)[:90]}. Export it again.") from error

    def require(self, condition: bool) -> None:
        if not condition:
            raise InputError(
                f"the counts in ${self._name} do not match its contents. Export the mesh again."
            )

    def take(self, count: int, stored_as: np.dtype[Any]) -> Array:
        end = self._at + count * (stored_as.itemsize if self.binary else 1)
        self.require(self._at <= end <= len(self._values))
        values, self._at = self._values[self._at : end], end
        return values.view(stored_as) if self.binary else values

    def whole(self, values: Array) -> Array:
        self.require(bool((np.abs(values) < 2**53).all() and (values % 1 == 0).all()))
        return values.astype(np.int64)

    def floats(self, count: int) -> Array:
        return self.take(count, np.dtype("<f8"))

    def ints(self, count: int) -> Array:
        return self.whole(self.take(count, np.dtype("<i4")))

    def sizes(self, count: int) -> Array:
        return self.whole(self.take(count, np.dtype("<u8")))

    def size(self) -> int:
        return int(self.sizes(1)[0])

    def line_count(self) -> int:
        """Read the count that opens a section of format 2. It is text even in a binary file."""
        if not self.binary:
            return self.size()
        line = self._values[:20].tobytes().partition(b"\n")[0]
        self.require(line.strip().isdigit())
        self._at = len(line) + 1
        return int(line)

    def remaining_ints(self) -> Array:
        return self.ints((len(self._values) - self._at) // (4 if self.binary else 1))


class Sections:
    def __init__(self, data: bytes) -> None:
        header = re.search(rb"\$MeshFormat\s+([\d.]+)\s+1\s+(\d)\s*\n(.{4})", data[:200], re.DOTALL)
        self._binary = header is not None
        if header and header.group(2, 3) != (b"8", b"\1\0\0\0"):
            raise InputError("it is binary, from a big-endian or 32-bit machine. Save it as text.")
        marked = data.startswith((codecs.BOM_UTF8, codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
        self._data = decode_text(data).encode() if marked and not self._binary else data
        words = self.text("MeshFormat").split()
        if not words and self._data.lstrip().startswith(b"$NOD"):
            words = ["1"]
        if not words:
            raise InputError(
                "it has no $MeshFormat section, so it is not a Gmsh mesh. Save the mesh from Gmsh "
                "in format 4.1 or 2.2, or give the file the suffix of its own format."
            )
        self.version = words[0][:10]

    def __contains__(self, name: str) -> bool:
        return self._opening(name) is not None

    def text(self, name: str) -> str:
        return decode_text(self._body(name)) if name in self else ""

    def numbers(self, name: str) -> Numbers:
        return Numbers(name, self._body(name), self._binary)

    def _opening(self, name: str, start: int = 0) -> re.Match[bytes] | None:
        return re.compile(rb"\$" + name.encode() + rb"[ \t]*(\r\n|\r|\n)").search(self._data, start)

    def _body(self, name: str) -> bytes:
        opening = self._opening(name)
        end = self._data.find(b"$End" + name.encode(), opening.end()) if opening else -1
        if not opening or end < 0:
            raise InputError(
                f"it has no complete ${name} section. It is cut short, or was saved before it "
                "was meshed: export it again."
            )
        if self._opening(name, end):
            raise InputError(
                f"it has several ${name} sections. Open it in Gmsh, and save it again."
            )
        return self._data[opening.end() : end]
