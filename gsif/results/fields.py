"""How a result's fields become JSON and tables."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import field, fields, is_dataclass
from typing import Any

from gsif.io.tables.table import Row, Table
from specimens.base.diagnostics import Diagnostic
from specimens.base.errors import GsifError


def unlisted(default: Any = None) -> Any:
    """A dataclass field that stays out of `to_dict`, comparisons and the printed form."""
    return field(default=default, repr=False, compare=False, metadata={"unlisted": True})


def plain(value: Any) -> Any:
    """Dataclasses as dictionaries without their empty (None) fields, and arrays as lists."""
    if isinstance(value, float):
        if not math.isfinite(value):
            raise GsifError("a result is not a finite number. Check the case's sizes and units.")
        return float(value) + 0.0
    if type(value) in (str, int):
        return value
    if isinstance(value, Diagnostic):
        return value.to_dict()
    if is_dataclass(value):
        listed = [f.name for f in fields(value) if not f.metadata.get("unlisted")]
        value = {name: getattr(value, name) for name in listed}
    if isinstance(value, Mapping):
        return {key: plain(item) for key, item in value.items() if item is not None}
    if isinstance(value, list | tuple):
        return [plain(item) for item in value]
    return plain(value.tolist()) if hasattr(value, "tolist") else value


def filled_table(rows: Sequence[Row], title: str) -> Table:
    """A table without the columns that are empty in every row."""
    table = Table.from_rows(rows, title)
    return table.select(*(c for c in table.columns if any(r.get(c) is not None for r in rows)))
