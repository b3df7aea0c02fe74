"""A case's dotted keys, and their short names, such as `depth` for `notch.depth`."""

import re
from collections.abc import Iterable, Iterator, Mapping
from typing import Any, get_args, get_origin

from pydantic import BaseModel

from gsif.case.formulas import is_formula, parameters_of, quantity_of
from gsif.case.model import Draft
from gsif.case.sections import Quantity
from specimens.base.catalogue import suggestion, tables_beside
from specimens.base.errors import InputError, error_context

_NAMES = tables_beside(__file__)


def simplified(name: str) -> str:
    """Return the name in lower case, with a space in place of its punctuation."""
    return " ".join(re.split(r"[\s._\-]+", re.sub("['’]", "", name.casefold()))).strip()


class Keys:
    """The keys of one kind of case."""

    def __init__(self, draft: Draft) -> None:
        with draft.error_context():
            self._all = dict(_walk(draft.model(), draft.tables, ""))
            self._all |= _parameters(draft.tables)
            self._symbols: dict[str, str] = getattr(draft.model(), "symbols", {})
        self._names: dict[str, list[str]] = {}
        for key in self._all:
            leaf = key.rpartition(".")[2]
            if key.startswith("parameters.") and len(leaf) == 1:
                continue  # a and A are different symbols
            names = [key, *_NAMES["synonyms"].get(key, ())] if "." in key else []
            if key.count(".") == 1 and leaf not in _NAMES["no_short_name"]:
                names.append(leaf)
            for name in names:
                self._names.setdefault(simplified(name), []).append(key)

    def matches(self, name: str) -> list[str]:
        """Return the keys that a name may mean. An index may follow a list's key: `semi_axes.0`."""
        # A parameter's name takes precedence over the short name of a key.
        if (own := f"parameters.{name.removeprefix('parameters.')}") in self._all:
            return [own]
        if name in self._symbols:
            return [self._symbols[name]]
        for stem in _stems(name):
            if keys := self._names.get(simplified(stem)):
                return [key + name.removeprefix(stem) for key in keys]
        return []

    def label(self, key: str) -> str:
        """Return the key as a heading, with the unit in which results give it."""
        quantity = next(filter(None, map(self._all.get, _stems(key))), None)
        return f"{key} [{quantity.dimension.symbol}]" if quantity else key

    def resolve(self, name: str) -> str:
        """Return the one key that a name means. Raise `InputError` if there are none or several."""
        found = self.matches(name) or [key for key in self._all if key.endswith(f".{name}")]
        if len(found) > 1:
            raise InputError(f"{name!r} may mean {' or '.join(found)}. Write the whole key.")
        if not found:
            choices = [key for key in self._all if "." in key]
            plain = [key.rpartition(".")[2] for key in choices]
            hint = suggestion(name, choices if "." in name else dict.fromkeys(plain))
            raise InputError(f"{name!r} is no key of this case. {hint}")
        return found[0]

    def is_table(self, name: str) -> bool:
        return any(key.partition(".")[0] == name for key in self._all)

    def is_dotted(self, name: str) -> bool:
        """Whether the name is meant as a key: `notch.dpeth` is, and `Specimen no.` is not."""
        section = re.fullmatch(r"(\w+)\.\w[\w.]*", name.casefold())
        return section is not None and any(key.startswith(f"{section[1]}.") for key in self._all)


def with_whole_keys(draft: Draft, values: Mapping[str, Any]) -> dict[str, Any]:
    """Replace each short name among the values, such as `depth`, by its dotted key."""
    dotted = {name: value for name, value in values.items() if "." in name}
    if len(dotted) == len(values):
        return dotted
    keys = Keys(draft.with_values(dotted))
    with draft.error_context():
        return {
            name if name in dotted or keys.is_table(name) else keys.resolve(name): value
            for name, value in values.items()
        }


def _parameters(tables: Mapping[str, Any]) -> Iterator[tuple[str, Quantity | None]]:
    """Yield each parameter's key and quantity. It has a quantity only if it was given a unit."""
    for name, entry in parameters_of(tables).items():
        dimension = None
        if isinstance(entry.value, str) and not (entry.choices or is_formula(entry.value)):
            with error_context(f"parameters.{name}"):
                dimension = quantity_of(entry.value)[1]
        yield f"parameters.{name}", Quantity(dimension) if dimension else None


def _stems(name: str) -> Iterator[str]:
    """Yield the name, and then what is left as each index at its end is removed."""
    yield name
    if indexed := re.fullmatch(r"(?s)(.*)\.\d+", name):
        yield from _stems(indexed[1])


def _walk(
    model: type[BaseModel], tables: Any, prefix: str
) -> Iterator[tuple[str, Quantity | None]]:
    """Yield each key of a model, with its `Quantity` if it has a unit."""
    for attribute, field in model.model_fields.items():
        name = field.alias or attribute
        given = tables.get(name) if isinstance(tables, dict) else None
        section = None if _is_named_tables(field.annotation) else _section(field.annotation)
        if section and isinstance(given, list | tuple):
            for index, entry in enumerate(given):
                if isinstance(entry, dict):
                    yield from _walk(section, entry, f"{prefix}{name}.{index}.")
                else:  # a short form, such as a point's [x, y]
                    yield f"{prefix}{name}.{index}", next(_walk(section, None, ""))[1]
        elif section and not _is_list(field.annotation):
            yield from _walk(section, given, f"{prefix}{name}.")
        else:
            yield prefix + name, _quantity((field.annotation, *field.metadata))


def _quantity(annotations: Iterable[Any]) -> Quantity | None:
    """Find the `Quantity` within some type annotations."""
    found = (
        part if isinstance(part, Quantity) else _quantity(get_args(part)) for part in annotations
    )
    return next(filter(None, found), None)


def _section(annotation: Any) -> type[BaseModel] | None:
    """Find the model of a table within a type annotation."""
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        return annotation
    return next(filter(None, map(_section, get_args(annotation))), None)


def _is_list(annotation: Any) -> bool:
    return get_origin(annotation) in (list, tuple)


def _is_named_tables(annotation: Any) -> bool:
    return any(get_origin(part) is dict for part in get_args(annotation))
