"""Evaluate one formula by walking its syntax tree. It is never run as a program."""

import ast
import math
import operator
from collections.abc import Callable
from functools import lru_cache
from typing import Any

from specimens.base.catalogue import suggestion
from specimens.base.errors import InputError

_LONGEST = 1000
_SPELLINGS = str.maketrans(
    {"^": "**", "²": "**2", "−": "-", "–": "-", "×": "*", "·": "*", "π": "pi"}
)
_AS_IN_MATH = ("sqrt", "hypot", "exp", "log", "log10", "sinh", "cosh", "tanh", "floor", "ceil")
_NOT_ARITHMETIC = "it may hold only numbers, names, + - * / ^, comparisons and functions."


def _sin(degrees: float) -> float:
    # The value is exact at multiples of 90°, so a point that is turned by 90° lands on an axis.
    value = math.sin(math.radians(degrees % 360))
    return float(round(value)) if degrees % 90 == 0 else value


FUNCTIONS: dict[str, Callable[..., float]] = {
    "sin": _sin,
    "cos": lambda angle: _sin(angle + 90),
    "tan": lambda angle: _sin(angle) / _sin(angle + 90),
    "asin": lambda ratio: math.degrees(math.asin(ratio)),
    "acos": lambda ratio: math.degrees(math.acos(ratio)),
    "atan": lambda ratio: math.degrees(math.atan(ratio)),
    "atan2": lambda y, x: math.degrees(math.atan2(y, x)),
    "round": lambda number, digits=0: round(number, int(digits)),
    "ln": math.log,
    "abs": abs,
    "min": min,
    "max": max,
    **{name: getattr(math, name) for name in _AS_IN_MATH},
}
_OPERATORS: dict[type, Callable[..., Any]] = {
    ast.Add: operator.add, ast.Sub: operator.sub, ast.Mult: operator.mul, ast.Div: operator.truediv,
    ast.Pow: math.pow, ast.Mod: operator.mod, ast.USub: operator.neg, ast.UAdd: operator.pos,
    ast.Lt: operator.lt, ast.LtE: operator.le, ast.Gt: operator.gt, ast.GtE: operator.ge,
    ast.Eq: operator.eq, ast.NotEq: operator.ne, ast.Not: operator.not_,
    ast.And: all, ast.Or: any,
}  # fmt: skip
_NODES = (
    *_OPERATORS, ast.Constant, ast.Name, ast.Load, ast.BinOp, ast.UnaryOp, ast.Compare, ast.BoolOp,
    ast.IfExp, ast.Call,
)  # fmt: skip


def calculate(text: str, value_of: Callable[[str], float]) -> float:
    """Evaluate a formula, in which `value_of` gives each name's number.

    Angles are in degrees, and a true comparison is 1.
    """
    try:
        return _value(_parsed(text), value_of)
    except InputError:
        raise
    except ZeroDivisionError:
        raise InputError("it divides by zero.") from None
    except OverflowError:
        raise InputError("its value is absurdly large.") from None
    except ValueError:
        raise InputError("it has no real value. Check for the root of a negative number.") from None
    except TypeError:
        raise InputError("a function in it has too many or too few arguments.") from None


@lru_cache(maxsize=4096)
def _parsed(text: str) -> ast.expr:
    """Parse a formula, and refuse anything in it that is not arithmetic."""
    if len(text) > _LONGEST:
        raise InputError(f"it is over {_LONGEST} characters long. Name its parts in [parameters].")
    text = text.translate(_SPELLINGS)
    try:
        tree = ast.parse(" ".join(text.split()), mode="eval").body
    except (SyntaxError, ValueError, MemoryError):
        raise InputError(
            "it cannot be read. Check its brackets, write every *, and put a number that has a "
            "unit in [parameters]."
        ) from None
    for node in ast.walk(tree):
        is_text = isinstance(node, ast.Constant) and type(node.value) not in (int, float)
        if is_text or not isinstance(node, _NODES):
            raise InputError(_NOT_ARITHMETIC)
        if isinstance(node, ast.Call):
            if not isinstance(node.func, ast.Name):
                raise InputError(_NOT_ARITHMETIC)
            if (name := node.func.id) not in FUNCTIONS:
                raise InputError(f"there is no function {name!r}. {suggestion(name, FUNCTIONS)}")
    return tree


def _value(tree: Any, value_of: Callable[[str], float]) -> float:
    def of(node: Any) -> float:
        return _value(node, value_of)

    match tree:
        case ast.Name():
            number = value_of(tree.id)
        case ast.BinOp():
            number = _OPERATORS[type(tree.op)](of(tree.left), of(tree.right))
        case ast.UnaryOp():
            number = _OPERATORS[type(tree.op)](of(tree.operand))
        case ast.BoolOp():
            number = _OPERATORS[type(tree.op)](map(of, tree.values))
        case ast.Compare():
            sides = [of(side) for side in (tree.left, *tree.comparators)]
            number = all(_OPERATORS[type(op)](*sides[n : n + 2]) for n, op in enumerate(tree.ops))
        case ast.IfExp():
            number = of(tree.body if of(tree.test) else tree.orelse)
        case ast.Call():
            name: Any = tree.func
            number = FUNCTIONS[name.id](*map(of, tree.args))
        case _:
            number = tree.value
    if not math.isfinite(number):
        raise OverflowError
    return float(number)
