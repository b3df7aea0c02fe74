"""What a user can change in a study."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

from gsif.results.report import Progress
from specimens.base.diagnostics import Diagnostic, diagnose


@dataclass(frozen=True)
class StudyOptions:
    """`values` change keys of the study's cases, as `Draft.with_values` takes them."""

    values: Mapping[str, Any]
    progress: Progress

    def unused(self, is_used: Callable[[str], bool]) -> list[Diagnostic]:
        """A warning for each changed key that the study takes no notice of."""
        unused = (key for key in self.values if not is_used(key))
        return [diagnose("study-key-unused", key, key=key) for key in unused]
