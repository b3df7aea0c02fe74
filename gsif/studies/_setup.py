"""What a study starts from: its specimen, material and notes, and what a user changes."""

import tomllib
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from gsif.case.materials.section import MaterialSection
from gsif.case.model import Draft
from gsif.results.report import Progress
from specimens.base.diagnostics import Diagnostic, diagnose
from specimens.materials.isotropic import Material


@dataclass(frozen=True)
class StudyOptions:
    """`values` change keys of the study's cases, as `Draft.with_values` takes them."""

    values: Mapping[str, Any]
    progress: Progress

    def unused(self, is_used: Callable[[str], bool]) -> list[Diagnostic]:
        """A warning for each changed key that the study takes no notice of."""
        unused = (key for key in self.values if not is_used(key))
        return [diagnose("study-key-unused", key, key=key) for key in unused]


def study_notes(name: str, **values: float) -> list[str]:
    notes = tomllib.loads(Path(__file__).with_name("notes.toml").read_text("utf-8"))
    return [note.format(**values) for note in notes[name]]


def study_draft(name: str) -> Draft:
    return Draft(Draft.read(Path(__file__).with_name("cases") / f"{name}.toml").tables)


def study_material(default: str, options: StudyOptions) -> tuple[Material, str]:
    """The material that the user chose, or else the study's own, and its name."""
    # Any valid specimen will do to check the material's keys.
    values = {"material.name": default, "notch.opening": 0}
    keys = {k: v for k, v in options.values.items() if k.startswith(("material", "analysis"))}
    case = study_draft("arcan").with_values(values).with_values(keys).build()
    return case.material.in_plane(case.analysis.plane), Path(case.material.name or "").stem


def library_material(name: str) -> Material:
    return MaterialSection.model_validate(name).in_plane("strain")
