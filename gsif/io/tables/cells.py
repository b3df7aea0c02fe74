"""What a table's cell holds, and how it is shown to a reader."""

from typing import TypeGuard

Cell = str | float | int | bool | None

DIGITS = 5


def is_number(cell: object) -> TypeGuard[float]:
    return isinstance(cell, int | float) and not isinstance(cell, bool)


def format_cell(cell: Cell, digits: int = DIGITS) -> str:
    """Format a cell. A float gets that many significant digits, or all its whole ones below 1e7."""
    if cell is None:
        return ""
    if isinstance(cell, bool):
        return "yes" if cell else "no"
    if isinstance(cell, float):
        return (
            f"{cell:.0f}" if 10 ** (digits - 1) <= abs(cell) < 1e7 else f"{cell + 0.0:.{digits}g}"
        )
    return str(cell)
