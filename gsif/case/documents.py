"""Read TOML files, and word what is wrong in them."""

import re
import tomllib
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from gsif.case.sections import Section, UnknownKeyError
from gsif.io.files import read_text
from specimens.base.catalogue import suggestion
from specimens.base.errors import InputError, error_context

_MOST_FAULTS = 5
_DEEPEST, _MOST_BITS = 20, 1000


def read_document(path: Path) -> dict[str, Any]:
    # Text pasted from a web page brings no-break spaces, and sometimes its code fence.
    text = re.sub("[\u00a0\u202f\u2009]", " ", re.sub(r"(?m)^```\w*$", "", read_text(path)))
    try:
        with error_context(path):
            return parse_toml(text)
    except tomllib.TOMLDecodeError as error:
        raise InputError(f"{path}: {_syntax_fault(text, str(error))}") from error


def parse_toml(text: str) -> dict[str, Any]:
    """Parse TOML. Refuse tables too deep, and numbers too long, for Python to handle."""
    try:
        document = tomllib.loads(text)
        level: list[Any] = [document]
        for _ in range(_DEEPEST):
            if any(isinstance(item, int) and item.bit_length() > _MOST_BITS for item in level):
                raise ValueError
            lists = ([*item.values()] if isinstance(item, dict) else item for item in level)
            level = [inner for item in lists if isinstance(item, list) for inner in item]
        if level:
            raise RecursionError
    except tomllib.TOMLDecodeError:
        raise
    except ValueError:
        raise InputError("a number has hundreds of digits. Correct it.") from None
    except RecursionError:
        raise InputError(f"brackets or keys are nested more than {_DEEPEST} deep.") from None
    return document


def as_input_error(error: ValidationError, model: type[Section] = Section) -> InputError:
    """Word each fault's key, cause and remedy. The `model` tells where a misplaced key belongs."""
    first, *others = faults = error.errors()
    cause = first.get("ctx", {}).get("error")
    if isinstance(cause, InputError) and not (first["loc"] or others):
        return cause  # it is about the whole case, and may have a file as its `source`
    tables_by_key = {
        key: name
        for name, field in model.model_fields.items()
        for key in getattr(field.annotation, "model_fields", ())
    }
    lines = dict.fromkeys(_describe(fault, tables_by_key) for fault in faults)
    return InputError("\n".join(list(lines)[:_MOST_FAULTS]))


def _describe(fault: Any, tables_by_key: dict[str, str]) -> str:
    key = ".".join(str(part) for part in fault["loc"])
    cause = fault.get("ctx", {}).get("error")
    if isinstance(cause, UnknownKeyError):
        remedy = suggestion(cause.key, cause.known)
        if len(fault["loc"]) <= 1 and (table := tables_by_key.get(cause.key)):
            remedy = f"It belongs under [{table}], as {table}.{cause.key}."
        return f"unknown key {f'{key}.{cause.key}'.lstrip('.')}. {remedy}"
    if fault["type"] == "missing":
        return f"{key} is missing. Add it; `gsif new` prints a case with every key."
    if fault["type"] == "model_type":
        return f"{key} must be a table, with its keys under a line [{key}]."
    message = str(cause) if cause else f"{fault['msg'].lower()}, not {fault['input']!r:.60}."
    return f"{key}: {message}" if key else message


def _syntax_fault(text: str, message: str) -> str:
    """Word a TOML syntax error, with its line and a hint on the usual mistakes."""
    place = re.search(r"at line (\d+)", message)
    line = text.split("\n")[int(place[1]) - 1] if place else text.rstrip().rpartition("\n")[2]
    hints = {
        r"[“”‘’„]": 'Use straight quotes: ".',
        r'"[^"]*\\': "Write a path with / or in 'single quotes'.",
        r"=\s*[+-]?\d+,\d": "Write decimals with a point.",
        r"=\s*[+-]?(\.\d|\d+\.(\s|$))": "Write a digit on both sides of the point.",
        r"=\s*[^\s\"'\[{]*\s*[^\W\d]": 'Put text, or a number with its unit, in quotes: "2.3 GPa".',
    }
    hint = next((hint for sign, hint in hints.items() if re.search(sign, line.split("#")[0])), "")
    return f"this is not valid TOML: {message}\n  {line.strip()[:100]}\n{hint}".rstrip()
