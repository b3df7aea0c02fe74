"""The commented case that `gsif new` prints for a specimen file."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

import tomlkit

from gsif.case.formulas import Parameter, quantity_of
from gsif.case.library import read_template, specimen_files
from gsif.case.values import value_at


def template(
    path: Path, tables: Mapping[str, Any], keys: Mapping[str, tuple[str, Parameter]]
) -> str:
    """Write a case that has the specimen file's own values, material and analysis."""
    kind = path.stem.lower() if path in specimen_files().values() else path.as_posix()
    lines: dict[str, list[str]] = {"specimen": [_line("kind", kind)]}
    for key, (name, entry) in keys.items():
        table, _, leaf = key.partition(".")
        value = entry.value if entry.material is None else entry.material
        if entry.material is None and not entry.choices:
            value = quantity_of(value)[0]
        if leaf:
            symbol = name if name != leaf and len(name) < 3 else ""
            note = ": ".join(filter(None, [symbol, entry.note]))
            lines.setdefault(table, []).append(_line(leaf, value, note))
        else:
            lines[table] = _lines(value)
    if (force := value_at(tables, "load.force")) is not None:
        lines["load"] = [_line("force", force), *lines.pop("load", [])]
    text = read_template("_units") + "".join(_table(name, rows) for name, rows in lines.items())
    text += "".join(_table("[interface]", _lines(one)) for one in tables.get("interface", ()))
    for name in ("material", "analysis"):
        text += (
            _table(name, _lines(tables[name]))
            if name in tables
            else "\n" + read_template(f"_{name}")
        )
    return text


def _table(name: str, lines: list[str]) -> str:
    return "\n".join(["", f"[{name}]", *lines, ""])


def _lines(table: Any) -> list[str]:
    table = {"name": table} if isinstance(table, str) else table
    return [_line(key, value) for key, value in table.items()]


def _line(key: str, value: Any, note: str = "") -> str:
    holder = tomlkit.array()  # within an array, every table is written inline
    holder.append(int(value) if isinstance(value, float) and value.is_integer() else value)
    line = f"{key} = {holder.as_string()[1:-1]}"
    return f"{line:<27} # {note}" if note else line
