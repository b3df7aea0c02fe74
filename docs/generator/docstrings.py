"""Reading the docstrings of functions, classes and fields."""

import ast
import dataclasses
import inspect
import re
import sys
import textwrap
from functools import cache
from itertools import pairwise
from pathlib import Path
from typing import Any

_SECTION = re.compile(r"(Args|Attributes|Returns|Raises):\n")


@dataclasses.dataclass
class Docstring:
    """A docstring in Google's style, split into paragraphs, sections and examples."""

    paragraphs: list[str] = dataclasses.field(default_factory=list)
    sections: dict[str, str] = dataclasses.field(default_factory=dict)
    examples: list[str] = dataclasses.field(default_factory=list)

    def entries(self, section: str) -> dict[str, str]:
        """Return each `name: text` of a section. One entry may serve several names."""
        entries = re.split(r"\n(?=\S)", self.sections.get(section, ""))
        pairs = (entry.partition(":") for entry in entries if entry)
        return {name.strip(): text for names, _, text in pairs for name in names.split(",")}


def docstring_of(thing: Any) -> Docstring:
    """Parse the docstring of a function or a class."""
    parsed, text = Docstring(), inspect.cleandoc(thing.__doc__ or "")
    if dataclasses.is_dataclass(thing) and text.startswith(f"{thing.__name__}("):
        return parsed  # a dataclass with no docstring is given its signature as one
    for block in filter(None, text.split("\n\n")):
        if heading := _SECTION.match(block):
            parsed.sections[heading[1]] = textwrap.dedent(block[heading.end() :])
        elif block.startswith(">>>"):
            parsed.examples.append(block)
        else:
            parsed.paragraphs.append(block)
    return parsed


def field_text(owner: type, name: str) -> str:
    """Return what a class, or its nearest base that does, says about one of its fields.

    That is the docstring under the field, or else its entry under the class's `Attributes:`.
    """
    for base in owner.__mro__:
        text = _under_fields(base).get(name) or docstring_of(base).entries("Attributes").get(name)
        if text:
            return text
    return ""


def definition(thing: Any) -> Any:
    """Return the syntax tree of a class or a function, or None if no source file defines it."""
    node = _module_tree(thing.__module__)
    for name in thing.__qualname__.split("."):
        children = node.body if node else []
        named = [child for child in children if getattr(child, "name", None) == name]
        node = named[-1] if named else None  # the last one follows any overloads
    return node


@cache
def _under_fields(owner: type) -> dict[str, str]:
    node = definition(owner)
    return {
        first.target.id: second.value.value
        for first, second in pairwise(node.body if node else [])
        if isinstance(first, ast.AnnAssign)
        and isinstance(second, ast.Expr)
        and isinstance(second.value, ast.Constant)
    }


@cache
def _module_tree(name: str) -> ast.Module | None:
    file = getattr(sys.modules[name], "__file__", "")
    return ast.parse(Path(file).read_text("utf-8")) if file.endswith(".py") else None
