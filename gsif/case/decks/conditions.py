"""A deck's supports and loads as a case's [[boundary]] tables."""

from contextlib import suppress
from typing import Any

import numpy as np
from pydantic import ValidationError

from gsif.case.decks.ledger import AGREEMENT, Ledger, converted, format_value
from gsif.case.tables.boundary import BoundarySection
from gsif.case.values import value_at
from meshing.files.contents import FileMesh, Group, group
from meshing.files.deck import NamedCondition, Step
from specimens.base.diagnostics import diagnose
from specimens.base.errors import InputError

Table = dict[str, Any]


def add_conditions(ledger: Ledger, step: Step) -> None:
    """Add the deck's supports if the case has none, and the deck's loads if the case has none."""
    given = ledger.tables.get("boundary", [])
    if isinstance(given, dict) and all(key.isdecimal() for key in given):
        raise InputError(
            "the deck's supports and loads have no keys to set. `gsif new mesh FILE` writes them "
            "as a case, in which you can change them."
        )
    try:
        own = [_checked(table) for table in given]
    except (ValidationError, TypeError):
        return  # the case's own check will report it
    ledger.origins |= {f"boundary.{index}": "case" for index in range(len(own))}
    tables, is_heated = list(given), value_at(ledger.tables, "load.temperature")
    warn = ledger.warnings.append
    for noun, read in (("supports", step.supports), ("loads", step.loads)):
        are_loads = noun == "loads"
        overriding = [table for table in own if _is_support(table) != are_loads]
        try:
            conditions = read()
        except InputError as error:
            if overriding:
                warn(diagnose("deck-conditions-replaced", "boundary", conditions=noun))
            else:
                ledger.faults.append(
                    diagnose("deck-conditions-not-read", conditions=noun, reason=str(error))
                )
                ledger.is_incomplete |= are_loads
            continue
        if are_loads and not (conditions or overriding or is_heated):
            ledger.faults.append(diagnose("deck-loads-missing"))
            ledger.is_incomplete = True
        found = [_table(ledger, condition) for condition in conditions]
        if overriding:
            if found and not _agree(overriding, found):
                warn(
                    diagnose("deck-conditions-overridden", conditions=noun, stated=_in_words(found))
                )
            continue
        found = [kept for table in found if (kept := _without_loaded_axes(table, own))]
        ledger.origins |= {f"boundary.{len(tables) + i}": "deck" for i in range(len(found))}
        ledger.warnings.extend(dict.fromkeys(one.warning for one in conditions if one.warning))
        if own and found:
            warn(diagnose("deck-conditions-added", conditions=noun, stated=_in_words(found)))
        tables += found
    if tables:
        ledger.tables["boundary"] = tables


def unnamed_groups(source: FileMesh, step: Step) -> dict[str, Group]:
    """Make a group for each place of a step's supports and loads that the deck does not name."""
    conditions: list[NamedCondition] = []
    for read in (step.supports, step.loads):
        with suppress(InputError):
            conditions += read()
    return {
        one.name: group(edges=[one.rows]) if one.rows.ndim == 2 else group([one.rows])
        for one in conditions
        if one.name not in source.groups
    }


def _checked(table: Any) -> Table:
    return BoundarySection.model_validate(table).model_dump(
        exclude_none=True, exclude_defaults=True
    )


def _is_support(table: Table) -> bool:
    """Whether a table constrains its place: by `fix`, or by a displacement of zero."""
    return "fix" in table or not any(table.get("displacement", {"x": 1}).values())


def _table(ledger: Ledger, condition: NamedCondition) -> Table:
    """Write one of the deck's conditions as a [[boundary]] table, in mm, N and MPa."""
    kind, value = condition.kind, condition.value
    unit = {"displacement": ledger.length, "force": ledger.force}.get(kind, ledger.stress)
    if kind == "pressure":
        return {"group": condition.name, kind: converted(value, unit)}
    if kind != "displacement":
        table: Table = {"group": condition.name, kind: [converted(part, unit) for part in value]}
        if condition.moment:
            table["moment"] = converted(condition.moment, ledger.force * ledger.length)
        if condition.turns is not None:
            table |= {"rigid": True} | ({} if condition.turns else {"turns": False})
        return table
    moves = {
        a: converted(part, unit) for a, part in zip("xy", value, strict=True) if part is not None
    }
    action: Table = {kind: moves} if any(moves.values()) else {"fix": "".join(moves)}
    return {"group": condition.name, **action}


def _without_loaded_axes(table: Table, own: list[Table]) -> Table | None:
    """Free a support of the deck's along the axes in which the case loads the same group.

    Return None if no constraint is left.
    """
    if "fix" not in table:
        return table
    axes = set(table["fix"])
    for load in (one for one in own if one.get("group", "").upper() == table["group"].upper()):
        if pair := load.get("force") or load.get("traction"):
            axes -= {axis for axis, part in zip("xy", pair, strict=True) if part}
        else:
            axes -= set(load.get("displacement", "xy"))
    return table | {"fix": "".join(sorted(axes))} if axes else None


def _agree(own: list[Table], found: list[Table]) -> bool:
    """Whether the case's tables and the deck's state the same conditions."""
    ours, theirs = _values(own), _values([_checked(table) for table in found])
    return ours.keys() == theirs.keys() and all(
        np.allclose(value, theirs[key], rtol=AGREEMENT, atol=0) for key, value in ours.items()
    )


def _values(tables: list[Table]) -> dict[tuple[str, ...], Any]:
    """Key each value by its group, its kind and any axis, so that two lists can be compared."""
    found: dict[tuple[str, ...], Any] = {}
    for table in tables:
        name = table.get("group", "").upper()
        moves = table.get("displacement") or dict.fromkeys(table.get("fix", ""), 0.0)
        found |= {(name, "displacement", axis): value for axis, value in moves.items()}
        for key in table.keys() - {"group", "displacement", "fix"}:
            found[(name, key, "again") if (name, key) in found else (name, key)] = table[key]
    return found


def _in_words(tables: list[Table]) -> str:
    more = f"; and {len(tables) - 6} more" if len(tables) > 6 else ""
    return "; ".join(map(format_value, tables[:6])) + more
