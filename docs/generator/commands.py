"""The page of commands, from the functions in gsif/commands."""

import inspect
from collections.abc import Iterator
from typing import Annotated, Any, Literal, get_args, get_origin

from cyclopts import Parameter

from generator.docstrings import docstring_of
from generator.markdown import codes, fenced, link, prose, table
from specimens.base.catalogue import entry_names, load_entry

_INTRODUCTION = """\
Each command also lists its options under `--help`. [Running gsif](running.md) describes the output,
the exit status and the environment variables."""


def blocks() -> Iterator[str]:
    commands = {
        f"gsif {name}": getattr(
            load_entry("gsif.commands", name, "command"), name.replace("-", "_")
        )
        for name in entry_names("gsif.commands")
    }
    yield from ("# Commands", _INTRODUCTION)
    jobs = [(link(name), prose(docstring_of(run).paragraphs[0])) for name, run in commands.items()]
    yield table(("Command", "Job"), jobs)
    for name, run in commands.items():
        yield from _command(name, run)


def _command(name: str, run: Any) -> Iterator[str]:
    docstring = docstring_of(run)
    usage, rows, has_choices = [name], [], False
    for parameter in inspect.signature(run).parameters.values():
        hint, settings = parameter.annotation, Parameter()
        if get_origin(hint) is Annotated:
            hint, settings = get_args(hint)[:2]
        if settings.show is False:
            continue
        spelling = _spelling(parameter, hint, settings)
        is_needed = parameter.default is parameter.empty and not spelling.endswith("...")
        if is_needed or parameter.kind is not parameter.KEYWORD_ONLY:
            usage.append(spelling if is_needed else f"[{spelling}]")
        else:
            has_choices = True
        text = prose(settings.help or docstring.entries("Args").get(parameter.name, ""))
        if get_origin(hint) is Literal:
            text += f" It is one of {codes(get_args(hint))}, and `{parameter.default}` by default."
        rows.append((f"`{spelling}`", text))
    yield f"## {name}"
    yield from map(prose, docstring.paragraphs)
    yield fenced("text", " ".join([*usage, "[OPTIONS]"] if has_choices else usage))
    yield table(("Argument", "Meaning"), rows)


def _spelling(parameter: inspect.Parameter, hint: Any, settings: Parameter) -> str:
    """Return the argument as a user types it, such as `CASE`, `--json` or `--out VALUE`."""
    if parameter.kind is parameter.VAR_POSITIONAL:
        return f"{parameter.name.upper()}..."
    if parameter.kind is not parameter.KEYWORD_ONLY:
        return parameter.name.upper()
    option = settings.name[0] if settings.name else "--" + parameter.name.replace("_", "-")
    return option if hint is bool else f"{option} VALUE"
