"""CalculiX results (.frd), as text or binary: the nodes, and each increment's displacements.

The records are those of "Result Format" in the manual of CalculiX GraphiX.
"""

import re

import numpy as np

from gsif.io.displacements.columns import Export, named_columns
from gsif.io.displacements.request import Request
from specimens.base.arrays import Array
from specimens.base.errors import refusing

_NODES = re.compile(rb"^    2C(.*)\n", re.MULTILINE)
# In a binary file, no line end stands between one block's numbers and the next block's header.
_DISPLACEMENTS = re.compile(
    rb"(?:    1PSTEP +\d+ +(?P<increment>\d+) +(?P<step>\d+).*\n(?:    1P.*\n)*)?"
    rb"  100C(?P<header>.*)\n -4  DISP .*\n(?P<components>(?: -5.*\n)+)"
)
# Numbers fill their fields, and some Windows builds print three digits in an exponent.
_NUMBER = re.compile(rb"[-+]?\d?\.\d+(?:[Ee][-+]\d+?(?=\d\.|\D|$))?")
_LABEL_WIDTHS = {0: 5, 1: 10}
_BINARY_TYPES = {2: "<f4", 3: "<f8"}
_MODES = (b"2", b"4")  # the types of a frequency and of a buckling analysis


def read_results(data: bytes, request: Request) -> list[Export]:
    """Return the coordinates, and the displacements of the wanted increment."""
    nodes = _NODES.search(data)
    if nodes is None:
        raise request.refusal("it has no block of nodes. Check that CalculiX finished.")
    all_blocks = list(_DISPLACEMENTS.finditer(data, nodes.end()))
    blocks = [block for block in all_blocks if block["header"][50:52].strip() not in _MODES]
    if not blocks:
        found = (
            "only the shapes of modes, which no load scales" if all_blocks else "no displacements"
        )
        raise request.refusal(f"it holds {found}. Put *NODE FILE and a line U in a *STATIC step.")
    block = blocks[request.step_among([*map(_name, blocks)])]
    # A component such as ALL is not stored: the viewer works it out.
    stored = sum(line[33:38].strip() != b"1" for line in block["components"].splitlines())
    damaged = (
        f"{request.path}: a block of nodes or displacements is cut short or damaged. Check that "
        "CalculiX finished, and copy the file again."
    )
    with refusing(ValueError, message=damaged):
        points = _block(data, nodes.end(), nodes[1], 3)
        values = _block(data, block.end(), block["header"], max(stored, 2))
    return [
        named_columns(("node", "x", "y", "z"), points, deformed=False),
        named_columns(("node", "ux", "uy"), values[:, :3], step=_name(block)),
    ]


def _name(block: re.Match[bytes]) -> str:
    time = f"time {block['header'][6:18].decode('latin-1').strip()}"
    if block["step"] is None:
        return time
    return f"step {block['step'].decode()}, increment {block['increment'].decode()}, {time}"


def _block(data: bytes, start: int, header: bytes, width: int) -> Array:
    """Read a block of results. Each row has a node's number, and then its values."""
    count, layout = int(header[18:30].strip() or 0), int(header[67:69].strip() or 0)
    if layout in _BINARY_TYPES and 0 < count < len(data):
        record = np.dtype([("node", "<i4"), ("values", _BINARY_TYPES[layout], (width,))])
        records = np.frombuffer(data, record, count, start)
        with np.errstate(invalid="ignore"):
            return np.column_stack([records["node"], records["values"]]).astype(float)
    if layout not in _LABEL_WIDTHS:
        raise ValueError
    end = 3 + _LABEL_WIDTHS[layout]
    lines = data[start : data.index(b"\n -3", start - 1)].splitlines()
    rows = [[line[3:end], *_NUMBER.findall(line, end)] for line in lines if line[:3] == b" -1"]
    if count and len(rows) > count:
        raise ValueError
    return np.array(rows, dtype=float).reshape(len(rows), 1 + min(width, 6))
