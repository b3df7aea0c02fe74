"""A case from a file, or from its tables."""

from pathlib import Path
from typing import Any

from gsif.case.model import Case, Draft
from gsif.case.values import plain_copy


def read_case(path: str | Path) -> Case:
    """Read and check the case in a file.

    Args:
        path: A case file (TOML), or an Abaqus or CalculiX deck.

    Returns:
        The case, in mm, N, MPa and degrees.

    Raises:
        InputError: If the file cannot be read, or a key is unknown, missing or impossible.

    >>> gsif.read_case("examples/pmma_bar.toml").load.force
    495.0
    """
    return Draft.read(path).build()


def make_case(**tables: Any) -> Case:
    """Make and check a case that has no file. Its paths start from the current folder.

    Args:
        **tables: The tables of a case file, as dictionaries. A bare number is in mm, N, MPa or
            degrees, and any other unit goes in text.

    Returns:
        The case, in mm, N, MPa and degrees.

    Raises:
        InputError: If a key is unknown, missing or impossible.

    >>> case = gsif.make_case(
    ...     specimen={"kind": "tension", "length": 200, "width": 50, "thickness": "0.5 cm"},
    ...     notch={"depth": 10, "opening": 60},
    ...     material="pmma-2004",
    ... )
    >>> case.specimen.thickness
    5.0
    """
    return Draft(plain_copy(tables)).build()


def as_case(case: Case | str | Path) -> Case:
    """Return the case itself, or read it from its file."""
    return case if isinstance(case, Case) else read_case(case)


def as_draft(case: Case | Draft | str | Path) -> Draft:
    """Return the unchecked tables of a case or of a file."""
    if isinstance(case, Case):
        return case.draft
    return case if isinstance(case, Draft) else Draft.read(case)
