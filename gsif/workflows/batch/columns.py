"""Find, choose and order the columns of a table of results."""

from collections.abc import Iterable, Iterator, Mapping, Sequence

from gsif.case.model import Draft
from gsif.case.values import value_at
from gsif.io.tables.cells import Cell, is_number
from gsif.results.paths import ResultPath, parse_path, path_at
from specimens.base.catalogue import suggestion
from specimens.base.errors import InputError

_LATE_COLUMNS = (
    *("verdict", "governing", "criteria", "first_to_fail", "body", "error", "warnings"),
    *("diagnostics", "declined", "declined_codes", "terms", "reactions", "notches", "corners"),
)
_SUGGESTED = ("A1", "A2", "K_I", "peak_stress", "sed.value", "terms.0.coefficient")


def number_at(cells: Mapping[str, Cell], path: str) -> float | None:
    """Return the number at a path, if any. `notches.0.A1` also finds the `A1` of a lone notch."""
    cell = cells.get(path, cells.get(parse_path(path).plain))
    return cell if is_number(cell) else None


def missing_path(cells: Mapping[str, Cell], path: str) -> InputError:
    """Return the error that says why a result with these cells has no number at the path."""
    wanted = parse_path(path)
    if wanted.group == "criteria":
        if reason := cells.get(path_at(wanted.place, f"declined.{wanted.criterion}")):
            return InputError(f"there is no {path}: {reason}.")
        if not criteria_in(cells):
            return InputError(f"there is no {path}. Give the material a strength and a toughness.")
    if wanted.quantity == "load" and (factor := wanted.sibling("load_factor")) in cells:
        return InputError(f"there is no {path}, as the case has no load.force. Use {factor}.")
    numbers = [name for name, cell in cells.items() if is_number(cell)]
    usual = [name for name in numbers if name in _SUGGESTED or parse_path(name).is_failure_load]
    examples = f"Choose a sweep's column, such as {', '.join(usual[:8] or numbers[:8])}."
    hint = suggestion(path, numbers, otherwise=examples)
    return InputError(f"the result has no number at {path!r}. {hint}")


def with_criteria_for(draft: Draft, columns: Sequence[str]) -> Draft:
    """Return the case without the criteria that no column needs, which saves their time."""
    paths = [*map(parse_path, columns)]
    chosen = (value_at(draft.tables, f"analysis.{key}") for key in ("criteria", "verdict"))
    if any(value is not None for value in chosen) or any(p.needs_every_criterion for p in paths):
        return draft
    needed = {path.criterion for path in paths if path.criterion}
    return draft.with_values({"analysis.criteria": sorted(needed)})


def ordered_columns(columns: Iterable[str]) -> list[str]:
    """Sort the columns with the GSIFs first, and the many terms of the series last."""

    def rank(path: ResultPath) -> int:
        head = path.kind or path.group or path.text
        return _LATE_COLUMNS.index(head) if head in _LATE_COLUMNS else -1

    return [path.text for path in sorted(map(parse_path, columns), key=rank)]


def criteria_in(columns: Iterable[str]) -> list[str]:
    """Return the criteria that have a load factor among the columns."""
    paths = map(parse_path, columns)
    return sorted({p.criterion for p in paths if p.criterion and p.name == "criteria.load_factor"})


def beyond_error(cells: Mapping[str, Cell]) -> Iterator[str]:
    """Yield the columns whose numbers differ from zero by more than their `_error`, if any."""
    for path, cell in cells.items():
        bound = cells.get(f"{path}_error")
        if is_number(cell) and abs(cell) > (bound if is_number(bound) else 0):
            yield path


def intensities(columns: Iterable[str]) -> dict[str, str]:
    """Return the columns that say how hard the notch is loaded, with their headings.

    The GSIFs of a solid are those of the station in the middle of its edge.
    """
    names = list(columns)
    stations = [p for p in map(parse_path, names) if p.name == "edge.A1" and not p.check]
    middle = stations[len(stations) // 2] if stations else parse_path("A1")
    headings = {path: parse_path(path).label for path in map(middle.sibling, ("A1", "A2", "A3"))}
    headings |= {"peak_stress": "peak stress [MPa]", "sed.value": "SED [MPa]"}
    return {name: heading for name, heading in headings.items() if name in names}
