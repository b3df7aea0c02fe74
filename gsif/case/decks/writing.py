"""The case that a mesh file implies, as text to edit."""

import json
import os
import textwrap
from pathlib import Path
from typing import Any

from gsif.case.decks.completion import complete_from_deck, likely_unit, read_source
from gsif.io import units
from specimens.base.diagnostics import some_of

_ADVICE = {
    "specimen": "# cracks = [[[8, 30], [12, 31]]]   # in mm, cut into the file's shape",
    "material": '# name = "pmma-2004"        # or strength and toughness, for failure loads',
}


def inferred_case(path: Path, folder: Path, template: str) -> str:
    """Write the case for a mesh file, to be saved in `folder`.

    A file that is not a deck gets the supports and the loads of the `template`.
    """
    source = read_source(path)
    try:
        name = Path(os.path.relpath(path, folder)).as_posix()
    except ValueError:  # on another drive
        name = path.absolute().as_posix()
    groups = [group for group in source.groups if not group.startswith("_")]
    notes = [f"Groups: {some_of(sorted(groups, key=lambda g: '.' in g), 40)}."] if groups else []
    if source.deck is None:
        notes.insert(0, f"{path.name} gives only a shape: edit the thickness, supports and loads.")
        return _comments(notes) + template.replace('"part.msh"', _toml(name))
    unit = likely_unit(source.deck)
    specimen = {"kind": "mesh", "file": name} | ({"unit": unit} if unit else {})
    scale = units.unit_factor(unit or "mm", units.LENGTH)
    ledger = complete_from_deck({"specimen": specimen, "material": {}}, source, folder, scale)
    notes[:0] = [f"What {path.name} states, in mm, N and MPa."]
    if unit:
        notes.append(f"Its modulus suggests that its lengths are in {unit}. Check that.")
    notes += [*map(str, ledger.warnings), *(f"{path.name}: {fault}" for fault in ledger.faults)]
    tables, advice = ledger.tables, dict(_ADVICE)
    if "thickness" not in tables["specimen"] and "axisymmetric" not in source.deck.planes:
        advice["specimen"] = f"# thickness = 10            # give this\n{advice['specimen']}"
    text = _comments(notes) + "format = 1\n"
    for section in ("specimen", "material", "analysis", "load", "boundary", "region"):
        value = tables.get(section, [])
        for table in value if isinstance(value, list) else [value]:
            heading = f"[[{section}]]" if isinstance(value, list) else f"[{section}]"
            lines = [f"{key} = {_toml(item)}" for key, item in table.items()]
            text += "\n".join(["", heading, *lines, *filter(None, [advice.get(section)]), ""])
    if all("fix" in table for table in tables.get("boundary", ())):
        text += (
            '\n# [[boundary]]              # give the loads\n# group = "top"\n# force = [0, 1]\n'
        )
    return text


def _comments(notes: list[str]) -> str:
    return "".join(f"# {line}\n" for note in notes for line in textwrap.wrap(note, 96))


def _toml(value: Any) -> str:
    if isinstance(value, dict):
        return f"{{ {', '.join(f'{key} = {_toml(item)}' for key, item in value.items())} }}"
    if isinstance(value, list):
        return f"[{', '.join(map(_toml, value))}]"
    return f"{value:.12g}" if isinstance(value, float) else json.dumps(value, ensure_ascii=False)
