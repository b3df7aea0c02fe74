"""The page of the Python API, from the docstrings of the names in `gsif.__all__`."""

import ast
import inspect
from collections.abc import Container, Iterator
from functools import cached_property
from typing import Any

import gsif
from generator.docstrings import Docstring, definition, docstring_of, field_text
from generator.markdown import fenced, link, prose, table
from generator.result_keys import result_classes

_INTRODUCTION = """\
These are the public names of the package `gsif`. They keep working in later releases, and any other
name may change. [Use gsif from Python](../guide/python.md) introduces them. The examples run after
`import gsif`, in a folder that has a copy of `examples/`."""
_WIDTH = 88


def blocks() -> Iterator[str]:
    public = {name: getattr(gsif, name) for name in sorted(gsif.__all__)}
    functions = {f"gsif.{name}": one for name, one in public.items() if not inspect.isclass(one)}
    classes = {name: thing for name, thing in public.items() if inspect.isclass(thing)}
    yield from ("# Python API", _INTRODUCTION, "## Functions", _summary(functions))
    for name, function in functions.items():
        yield from _function("###", name, function)
    yield from ("## Classes", _summary(classes))
    in_results = result_classes()
    for name, kind in classes.items():
        yield from _class(name, kind, in_results)


def _summary(things: dict[str, Any]) -> str:
    rows = [
        (link(f"`{name}`"), prose("".join(docstring_of(thing).paragraphs[:1])))
        for name, thing in things.items()
    ]
    return table(("Name", "Summary"), rows)


def _function(level: str, name: str, function: Any) -> Iterator[str]:
    docstring = docstring_of(function)
    yield from (f"{level} `{name}`", fenced("py", _signature(name, function)))
    yield from map(prose, docstring.paragraphs)
    yield table(("Argument", "Meaning"), _entry_rows(docstring, "Args"))
    if "Returns" in docstring.sections:
        yield f"**Returns:** {prose(docstring.sections['Returns'])}"
    yield from (f"**Raises** {error}: {text}" for error, text in _entry_rows(docstring, "Raises"))
    yield from (fenced("pycon", example) for example in docstring.examples)


def _class(name: str, kind: type, in_results: Container[type]) -> Iterator[str]:
    docstring = docstring_of(kind)
    members = {key: member for key, member in vars(kind).items() if not key.startswith("_")}
    yield f"### `{name}`"
    yield from map(prose, docstring.paragraphs)
    texts = {
        key: field_text(kind, key)
        for key in (*docstring.entries("Attributes"), *inspect.get_annotations(kind))
        if not key.startswith("_")
    }
    if kind in in_results:
        yield f"The result's keys list its fields: see {link(kind.__name__, 'result-keys.md')}."
        texts = {}
    for key, member in members.items():
        if isinstance(member, property | cached_property):
            texts[key] = " ".join(docstring_of(member).paragraphs)
    yield table(("Attribute", "Meaning"), [(f"`{k}`", prose(v)) for k, v in texts.items() if v])
    yield from (fenced("pycon", example) for example in docstring.examples)
    for key, member in members.items():
        method = getattr(member, "__func__", member)  # a class method wraps its function
        if inspect.isfunction(method) and method.__doc__ and not key.startswith("model_"):
            yield from _function("####", f"{name}.{key}", method)


def _entry_rows(docstring: Docstring, section: str) -> list[tuple[str, str]]:
    return [(f"`{name}`", prose(text)) for name, text in docstring.entries(section).items()]


def _signature(name: str, function: Any) -> str:
    """Return the signature with its types as the source spells them, in any version of Python."""
    node = definition(inspect.unwrap(function))
    arguments = [*node.args.posonlyargs, *node.args.args, *node.args.kwonlyargs]
    arguments += filter(None, (node.args.vararg, node.args.kwarg))
    hints = {one.arg: _Text(ast.unparse(one.annotation)) for one in arguments if one.annotation}
    parameters = [
        parameter.replace(annotation=hints[key])
        for key, parameter in inspect.signature(function).parameters.items()
        if key in hints  # which leaves out `self` and `cls`
    ]
    returns = f" -> {ast.unparse(node.returns)}" if node.returns else ""
    line = f"{name}{inspect.Signature(parameters)}{returns}"
    if len(line) <= _WIDTH:
        return line
    listed = [str(parameter) for parameter in parameters]
    kinds = [parameter.kind for parameter in parameters]
    if inspect.Parameter.KEYWORD_ONLY in kinds and inspect.Parameter.VAR_POSITIONAL not in kinds:
        listed.insert(kinds.index(inspect.Parameter.KEYWORD_ONLY), "*")
    return f"{name}(\n" + "".join(f"    {one},\n" for one in listed) + f"){returns}"


class _Text(str):
    """An annotation that a signature prints without quotation marks."""

    def __repr__(self) -> str:
        return self.strip("'")
