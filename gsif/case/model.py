"""A checked case, and the draft of raw tables that it is built from."""

import textwrap
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Annotated, Any, ClassVar, NamedTuple, Self

from pydantic import PrivateAttr, ValidationError, model_validator

from gsif.case.documents import as_input_error, read_document
from gsif.case.formulas import Formulas, Parameters, mentions, with_formulas
from gsif.case.library import specimen_file, specimen_files
from gsif.case.materials.library import files_named
from gsif.case.materials.section import MaterialSection
from gsif.case.sections import Section, Whole, within
from gsif.case.tables.analysis import AnalysisSection
from gsif.case.upcalls import upcall
from gsif.case.values import MATERIAL, Values, plain_copy, value_at, with_material_path, with_value
from gsif.io.files import read_bytes, resolve_path
from specimens.base.catalogue import entry_names, load_entry, suggestion
from specimens.base.errors import InputError


class Origin(NamedTuple):
    """Where a key's value came from. The `source` is "case", "deck" or "default"."""

    key: str
    value: str
    source: str


class Case(Section):
    """A checked case, in mm, N, MPa and degrees. `read_case` and `make_case` give one.

    Its tables are attributes, and never change: `replace` gives a new case.

    >>> case = gsif.read_case("examples/pmma_bar.toml")
    >>> case.notch.depth, case.material.strength
    (3.56, 124.0)
    """

    format: Annotated[Whole, within(1, 1, "1; a newer format needs a newer gsif")] = 1
    """The version of the case file's format, which is 1."""
    parameters: Parameters | None = None
    """Named numbers, quantities and formulas. Any number in the case may be a formula of them, as
    in `"= 0.2*H"`.
    """
    limits: dict[str, str] | None = None
    """Conditions on the parameters, each with the message that refuses a case which breaks it.
    Braces in the message hold formulas.
    """
    material: MaterialSection = MaterialSection.model_construct()
    """The part's material, as a table or as a name alone."""
    analysis: AnalysisSection = AnalysisSection.model_construct()
    """How the part is solved and assessed."""
    _draft: "Draft" = PrivateAttr()
    #: The tables that hold the loads, in a kind where `load.force` acts only through formulas.
    load_tables: ClassVar[tuple[str, ...]] = ()
    #: Whether the kind's shape can be revolved about an axis.
    revolves: ClassVar[bool] = False

    @model_validator(mode="after")
    def _can_revolve(self) -> Self:
        if self.analysis.plane == "axisymmetric" and not self.revolves:
            raise InputError(
                'analysis.plane = "axisymmetric" turns an outline or a mesh about the y axis. Use '
                'one of those kinds, or "round-bar". Near its edge, such a body is in plane strain.'
            )
        return self

    @property
    def draft(self) -> "Draft":
        """The tables that the case was made from."""
        return self._draft

    @property
    def force(self) -> float | None:
        """`load.force` in N, or None if the case has none."""
        return getattr(getattr(self, "load", None), "force", None)

    @property
    def couples(self) -> dict[str, float]:
        """The load's "torque" and "moment" in N mm, each only if the case has it.

        >>> gsif.read_case("examples/round_bar.toml").couples
        {'torque': 5000.0}
        """
        load = getattr(self, "load", None)
        return {key: size for key in ("torque", "moment") if (size := getattr(load, key, None))}

    def replace(self, values: dict[str, Any]) -> "Case":
        """Make a copy of the case with some keys changed.

        Args:
            values: The new value of each dotted key: a number in mm, N, MPa or degrees, or text
                with a unit. None removes a key, and "material" takes a name or a file.

        Returns:
            The new, checked case.

        Raises:
            InputError: If a key is unknown, a value is impossible, or the change sets a parameter
                or a force that nothing uses.

        >>> case = gsif.read_case("examples/pmma_bar.toml")
        >>> case.replace({"notch.depth": "0.5 cm", "material": "macor"}).notch.depth
        5.0
        """
        return self._draft.with_values(values).build()

    def origins(self) -> list[Origin]:
        """List which values came from the case, and which from its deck.

        Returns:
            The `key`, `value` and `source` of each. The list is empty if the case has no deck.

        >>> import gsif
        >>> gsif.read_case("examples/bend_deck.inp").origins()[0]
        Origin(key='analysis.plane', value='strain', source='deck')
        """
        return []

    def sharpened(self) -> "Case | None":
        """Make a copy of the case with a sharp notch in place of its rounded one.

        Returns:
            The copy, or None if the case has no such notch, as a keyhole or an outline has not.

        >>> gsif.read_case("examples/rounded_notch.toml").sharpened().notch.radius
        0.0
        """
        return None

    def to_dict(self) -> dict[str, Any]:
        """Write the case in a form that `make_case` reads.

        Returns:
            The tables as dictionaries, with their defaults and their formulas.

        >>> tables = gsif.read_case("examples/pmma_bar.toml").to_dict()
        >>> gsif.make_case(**tables).notch.opening
        90.0
        """
        written = self._draft.tables if hasattr(self, "_draft") else {}
        tables = with_formulas(self.numbers(), written)
        return plain_copy(
            tables | {name: written[name] for name in ["parameters"] if name in written}
        )

    def numbers(self) -> dict[str, Any]:
        """Write the case as `to_dict` does, but evaluate its formulas.

        Returns:
            The tables as dictionaries, with a number in place of each formula.

        >>> import gsif
        >>> bar = gsif.read_case("examples/pmma_bar.toml")
        >>> bar.replace({"parameters.a": 2, "notch.depth": "= 2*a"}).numbers()["notch"]["depth"]
        4.0
        """
        return self.model_dump(mode="json", exclude_none=True, by_alias=True)

    def solve(self) -> Any:
        """Analyse the case, as `gsif.analyse(case)` does.

        Returns:
            The result.

        Raises:
            InputError: If the body, its supports or its loads cannot be solved.

        >>> gsif.read_case("examples/pmma_bar.toml").solve().verdict.criterion
        'ffm'
        """
        return upcall("analyse", self)

    def __repr__(self) -> str:
        """Show a line for each table, without the defaults."""
        given = self.model_dump(mode="json", exclude_unset=True, exclude_none=True, by_alias=True)
        if self.material.name:
            given["material"] = self.material.name
        lines = (
            textwrap.shorten(f"{name} = {table}", 96, placeholder=" …")
            for name, table in given.items()
        )
        return "<gsif.Case\n" + "".join(f"  {line}\n" for line in lines) + ">"

    __str__ = __repr__

    def __dir__(self) -> list[str]:
        """List the tables and the methods that a user needs, without pydantic's."""
        return [*type(self).model_fields, "force", "numbers", "origins", "replace", "to_dict"]


_KINDS = "gsif.kinds"
_MESH_SUFFIXES = {".msh", ".bdf", ".nas", ".cdb", ".unv", ".med", ".vtu", ".dxf", ".step", ".stp"}


@dataclass(frozen=True)
class Draft:
    """A case's tables as they were written, before formulas are evaluated and values checked.

    `path` is the case's file, if it has one. Relative paths in the tables start from `folder`.
    """

    tables: Mapping[str, Any]
    path: Path | None = None
    folder: Path = field(default_factory=Path.cwd)

    @classmethod
    def read(cls, path: str | Path) -> "Draft":
        """Read a case file. A deck is read as a mesh case that only names that deck."""
        path = Path(path)
        if path.suffix.lower() in _MESH_SUFFIXES:
            raise InputError(
                f"{path} gives a shape, and only an Abaqus or CalculiX deck runs by itself. "
                f"`gsif new mesh {path}` writes a case for it."
            )
        if path.suffix.lower() != ".inp":
            return cls(read_document(path), path, path.absolute().parent)
        read_bytes(path)  # raises if the file cannot be read
        name = f"./{path.name}" if path.name.startswith("~") else path.name
        return cls({"specimen": {"kind": "mesh", "file": name}}, path, path.absolute().parent)

    def with_values(self, values: Values) -> "Draft":
        """Set keys such as `notch.depth` or `boundary.0.force`; a value of None removes its key.

        A new `material` or `material.name` replaces the whole material, or the old constants would
        override it.
        """
        tables, changes = dict(self.tables), with_material_path(plain_copy(values))
        if isinstance(tables.get("material"), str):
            tables["material"] = {"name": tables["material"]}
        if MATERIAL in changes or "material" in changes:
            tables["material"] = changes.pop("material", None) or {}
        for key, rival in (("toughness", "Gc"), ("Gc", "toughness")):
            if changes.get(f"material.{key}") is not None:
                changes.setdefault(f"material.{rival}", None)
        with self.error_context():
            for key, value in changes.items():
                if key.startswith("parameters.") and value_at(tables, f"{key}.value") is not None:
                    key += ".value"
                tables = with_value(tables, key, value)
            changed = replace(self, tables=tables)
            self._require_effect(changed, changes)
        return changed

    def _require_effect(self, changed: "Draft", changes: Values) -> None:
        """Refuse a change of a parameter or of `load.force` that would have no effect."""
        known = self.tables.get("parameters")
        known = known if isinstance(known, Mapping) else {}
        for name in (key.split(".")[1] for key in changes if key.startswith("parameters.")):
            if name not in known and not mentions(changed.tables, name):
                hint = suggestion(name, known) if known else "The case has no [parameters]."
                raise InputError(f"there is no parameter {name!r}, and no formula uses it. {hint}")
        force = value_at(self.tables, "load.force")
        if force is None or changes.get("load.force") in (None, force):
            return
        if not (changed.follows_force() or any(key.startswith("boundary") for key in changes)):
            raise InputError(
                "load.force cannot be changed, as no load depends on it. Write the loads as "
                'formulas, as in force = [0, "= -force"].'
            )

    def follows_force(self) -> bool:
        """Whether the loads change with `load.force`."""
        names = self.model().load_tables
        return not names or Formulas(self.tables).uses_force(*names)

    def build(self) -> Case:
        """Evaluate the formulas, check every key, and return the case."""
        with self.error_context():
            model = self.model()
            tables = Formulas(self.tables).evaluated()
            try:
                case = model.model_validate(tables, context={"folder": self.folder})
            except ValidationError as error:
                raise as_input_error(error, model) from None
        case._draft = self
        return case

    def model(self) -> type[Case]:
        """Return the class of this kind of case."""
        specimen = self.tables.get("specimen")
        if not isinstance(specimen, Mapping) or "kind" not in specimen:
            raise InputError(
                f"specimen.kind is missing: a case needs a [specimen] table with the key kind, "
                f"one of {', '.join(kind_names())}."
            )
        name = str(specimen["kind"]).lower()
        is_built_in = name in entry_names(_KINDS)
        if not (is_built_in or specimen_file(name, self.folder)):
            raise InputError(f"specimen.kind is {name!r}. {suggestion(name, kind_names())}")
        kind = kind_module(name if is_built_in else str(specimen["kind"]), self.folder)
        if value_at(self.tables, "analysis.dimension") not in (3, "3"):
            return kind.CASE
        if not hasattr(kind, "SOLID_CASE"):
            raise InputError(f"the kind {name} has no 3-D form. Remove analysis.dimension.")
        return kind.SOLID_CASE

    def files(self) -> list[Path]:
        """Return the case's own file, and any others that it reads."""
        regions = self.tables.get("region")
        tables = [self.tables, *(regions if isinstance(regions, list | tuple) else ())]
        named = [file for t in tables for file in files_named(value_at(t, "material"), self.folder)]
        given = value_at(self.tables, "specimen.file")
        for name in given if isinstance(given, list | tuple) else [given]:
            if isinstance(name, str):
                from gsif.io.displacements.meshes import files_listed_in
                from meshing.files.formats import files_of

                path = resolve_path(name, self.folder)
                named[:0] = [*files_of(path), *files_listed_in(path)]
        if drawn := specimen_file(str(value_at(self.tables, "specimen.kind")), self.folder):
            named.append(drawn)
        return [self.path, *named] if self.path else named

    @contextmanager
    def error_context(self) -> Iterator[None]:
        """Put the file's name, once, before the message of any `InputError`."""
        try:
            yield
        except InputError as error:
            if self.path is None:
                raise
            # The file is named already if this context is nested, or if the case is a deck.
            is_named = error.source in (self.path, self.path.absolute())
            raise InputError(error.reason if is_named else str(error)).at(self.path) from None


def kind_names() -> list[str]:
    return sorted({*entry_names(_KINDS), *specimen_files()})


def kind_module(name: str, folder: Path | None = None) -> Any:
    """Return what holds a kind's `CASE` and `TEMPLATE`: a module, or a specimen file's `Kind`."""
    if name in entry_names(_KINDS):
        return load_entry(_KINDS, name, "kind of specimen")
    if path := specimen_file(name, folder or Path.cwd()):
        return upcall("library_kind", path)
    raise InputError(f"there is no kind of specimen {name!r}. {suggestion(name, kind_names())}")
