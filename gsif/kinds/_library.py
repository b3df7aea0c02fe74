"""A specimen file as a kind of case: its [parameters] are the keys, and it draws an outline."""

from collections import defaultdict
from contextlib import suppress
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path
from typing import Annotated, Any, ClassVar, Literal, Self

from pydantic import BeforeValidator, Field, create_model, model_validator

from gsif.case.documents import read_document
from gsif.case.formulas import Formulas, Parameter, is_formula, parameters_of, quantity_of
from gsif.case.materials.orthotropic import AnyMaterialSection
from gsif.case.materials.section import MaterialSection
from gsif.case.model import Draft
from gsif.case.sections import Extent, Opening, Quantity, Section, Size, positive
from gsif.case.tables.load import DrawnLoad
from gsif.case.values import value_at
from gsif.io import units
from gsif.io.files import read_text
from gsif.kinds._drawn import DrawnCase
from gsif.kinds._library_template import template
from specimens.base.errors import InputError, error_context, require
from specimens.model.outline import Specimen

_NOTCH_TYPES = {"notch.depth": Size, "notch.opening": Opening, "notch.radius": Extent}
# Only the specimen's file may give these tables.
_FILE_ONLY = ("boundary", "region", "dimensions")
# A case's other tables, except these, replace those of the file.
_NOT_PASSED_ON = ("format", "parameters", "limits", "specimen", "load")


@dataclass(frozen=True)
class SpecimenFile:
    """A specimen file. `keys` maps each key of a case to its parameter's name and entry."""

    path: Path
    tables: dict[str, Any]
    keys: dict[str, tuple[str, Parameter]]


class LibraryCase(DrawnCase):
    """A case whose kind is a specimen file. Each file has a subclass with that file's keys."""

    source: ClassVar[SpecimenFile]
    #: The key for each of the file's own names, such as a and W.
    symbols: ClassVar[dict[str, str]]
    load_tables = ()

    @model_validator(mode="before")
    @classmethod
    def _with_the_files_defaults(cls, tables: Any) -> Any:
        kind = tables["specimen"]["kind"]
        for name in _FILE_ONLY:
            require(
                not tables.get(name),
                f"{name}: a {kind} specimen has its own. To change them, start from its outline, "
                f"which `gsif new {kind} --outline` prints.",
            )
        own: dict[str, Any] = {key.partition(".")[0]: {} for key in cls.source.keys if "." in key}
        tables = {"load": {}} | own | tables
        load = tables["load"]
        if "load.torque" in cls.source.keys and isinstance(load, dict) and "force" in load:
            others = [load.get(key) or 0 for key in ("torque", "moment")]
            # A force of zero is refused, except beside a torque or a moment, where it means none.
            with suppress(InputError):
                if not quantity_of(load["force"])[0] and any(quantity_of(o)[0] for o in others):
                    tables["load"] = load | {"force": None}
        if kind.lower().endswith(".toml"):  # so that a saved case finds it from any folder
            tables["specimen"] = tables["specimen"] | {"kind": str(cls.source.path)}
        plane = value_at(cls.source.tables, "analysis.plane")
        if plane and isinstance(analysis := tables.get("analysis", {}), dict):
            tables["analysis"] = {"plane": plane} | analysis
        return tables

    @property
    def force(self) -> float | None:
        """`load.force`. It is 1 N by default, unless the case gives another load in its place."""
        loads = self.load.model_dump(exclude={"angle", "gravity"}) if self.load else {}
        has_force = value_at(self.source.tables, "load.force") is not None
        return loads.get("force") or (1.0 if has_force and not any(loads.values()) else None)

    def outline(self) -> DrawnCase:
        """Return the specimen file as an outline case, with this case's values and tables."""
        return self._outline_and_keys()[0]

    def material_key(self, index: int | None) -> str:
        case, keys = self._outline_and_keys()
        return keys.get(case.material_key(index), "material")

    def _outline_and_keys(self) -> tuple[DrawnCase, dict[str, str]]:
        """Return the outline case, and a map from its regions' material keys to this case's."""
        tables, own = dict(self.source.tables), {key.partition(".")[0] for key in self.source.keys}
        tables.pop("interface", None)  # the file's own is only an example, as its material is
        numbers = self.model_dump(include={*own, "load"}, mode="json", exclude_none=True)
        tables["parameters"] = dict(tables.get("parameters", {}))
        for key, (name, entry) in self.source.keys.items():
            given = value_at(numbers, key)
            value = {"value": given} if entry.material is None else {"material": given or {}}
            tables["parameters"][name] = {"choices": entry.choices} | value
        passed = self.model_fields_set - {*_NOT_PASSED_ON, *_FILE_ONLY, *own} | {"material"}
        tables |= {name: getattr(self, name) for name in passed if getattr(self, name)}
        tables["load"] = {"force": self.force or 0.0}
        tables = Formulas(tables).evaluated()
        load = numbers["load"] | {"force": self.force}
        tables["load"] = {key: load[key] for key in DrawnLoad.model_fields if key in load}
        del tables["parameters"]
        tables.pop("limits", None)
        keys = self._keep_regions(tables)
        case = Draft(tables, Path(self.source.path.name), self.source.path.parent).build()
        assert isinstance(case, DrawnCase)
        return case, keys

    def _keep_regions(self, tables: dict[str, Any]) -> dict[str, str]:
        """Remove the regions that formulas have flattened. Return the others' material keys."""
        named = {name: key for key, (name, _) in self.source.keys.items()}
        pairs = zip(tables.get("region", ()), self.source.tables.get("region", ()), strict=True)
        tables["region"], keys = [], dict[str, str]()
        for region, written in (pair for pair in pairs if not _has_no_area(pair[0])):
            own = f"region.{len(keys)}.material"
            keys[own] = named.get(str(written.get("material")).lstrip("= "), own)
            require(region.get("material") != {}, f"{keys[own]} is missing: give that material.")
            tables["region"].append(region)
        return keys

    def build_specimen(self) -> Specimen:
        return self.outline().build_specimen()

    def region_material(self, index: int) -> MaterialSection:
        return self.outline().region_material(index)

    def sharpened(self) -> Self | None:
        notch = vars(self).get("notch")
        if "notch.radius" not in self.source.keys or "region" in self.source.tables:
            return None
        if notch is None or vars(notch).get("shape") == "keyhole":
            return None
        return self.without_radius(notch)

    def __reduce__(self) -> tuple[Any, ...]:
        # Its class was made at run time, so a pickle could not find that by name.
        return Draft.build, (self.draft,)


def _has_no_area(region: dict[str, Any]) -> bool:
    """Whether a region's points all have the same x, or all the same y."""
    points = region.get("points", ())
    are_plain = all(isinstance(point, list) and len(point) == 2 for point in points)
    return are_plain and any(len(set(along)) == 1 for along in zip(*points, strict=True))


class Kind:
    """Stands in for a kind's module. Its docstring is the specimen file's first comment."""

    def __init__(self, model: type[LibraryCase]) -> None:
        self.CASE = model
        first = read_text(model.source.path).lstrip().partition("\n")[0]
        self.__doc__ = first.lstrip("# ") if first.startswith("#") else ""

    @property
    def TEMPLATE(self) -> str:  # noqa: N802
        source = self.CASE.source
        return template(source.path, source.tables, source.keys)


def library_kind(path: Path) -> Kind:
    if not path.is_file():
        raise InputError(f"specimen.kind: there is no specimen file {path}.")
    return _kind(path, path.stat().st_mtime_ns)


@lru_cache(maxsize=64)
def _kind(path: Path, _modified: int) -> Kind:
    """Read a specimen file. Its time of modification is an argument only to key the cache."""
    tables = read_document(path)
    with error_context(path):
        require(
            value_at(tables, "specimen.kind") in ("outline", "mesh"),
            'a specimen file is a case with kind = "outline" and some [parameters].',
        )
        keys = {
            entry.key or f"specimen.{name}": (name, entry)
            for name, entry in parameters_of(tables).items()
            if not is_formula(entry.value)
        }
        model = _model(keys)
    model.source = SpecimenFile(path, tables, keys)
    model.symbols = {name: key for key, (name, _) in keys.items() if "." in key}
    return Kind(model)


def _model(keys: dict[str, tuple[str, Parameter]]) -> type[LibraryCase]:
    """Make the pydantic model whose keys set a specimen file's parameters."""
    sections: dict[str, dict[str, Any]] = defaultdict(dict, specimen={"kind": (str, ...)}, load={})
    fields: dict[str, Any] = {}
    for key, (name, entry) in keys.items():
        table, _, leaf = key.partition(".")
        takes_new_keys = bool(leaf) and table in ("specimen", "load")
        require(
            (takes_new_keys or table not in DrawnCase.model_fields)
            and key not in ("specimen.kind", "load.force")
            and all(part.isidentifier() and part[0] != "_" for part in key.split(".", 1)),
            f"parameters.{name}: {key!r} cannot be its key. Use one like specimen.width.",
        )
        # A material has no `value`, so the file's example never stands in for a missing one.
        default = entry.value if entry.optional else ...
        with error_context(f"parameters.{name}"):
            field = (
                _type(key, entry),
                Field(default, validate_default=True, description=entry.note or None),
            )
        (sections[table] if leaf else fields)[leaf or table] = field
    for table, own in sections.items():
        base = DrawnLoad if table == "load" else Section
        fields[table] = create_model(table, __base__=base, **own), ...
    return create_model("LibraryCase", __base__=LibraryCase, **fields)


def _type(key: str, entry: Parameter) -> Any:
    """Return the type of a key. The unit of the file's own value says what quantity it is."""
    if entry.material is not None:
        return AnyMaterialSection | None if entry.optional else AnyMaterialSection
    if entry.choices:
        return Literal[entry.choices]
    number, dimension = quantity_of(entry.value)
    if key in _NOTCH_TYPES:
        return _NOTCH_TYPES[key]
    if dimension is None:
        return Annotated[float, BeforeValidator(lambda value: quantity_of(value)[0])]
    if dimension == units.TOUGHNESS:
        raise InputError("a toughness belongs to a material, and not to a specimen.")
    quantity = Annotated[float, Quantity(dimension)]
    is_size = dimension == units.LENGTH and number > 0 and not entry.signed
    return Annotated[quantity, positive] if is_size else quantity
