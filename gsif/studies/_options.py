"""What a user can change in a study."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any


@dataclass(frozen=True)
class StudyOptions:
    """`values` change keys of the study's cases, as `Draft.with_values` takes them."""

    values: Mapping[str, Any] = field(default_factory=dict)
    progress: Callable[[int, int], None] = lambda done, total: None
