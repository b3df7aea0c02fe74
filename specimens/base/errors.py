"""The errors that a user can meet."""

from collections.abc import Iterator
from contextlib import contextmanager


class GsifError(Exception):
    """A failure whose message names the cause and the remedy, so it needs no traceback.

    >>> issubclass(gsif.InputError, gsif.GsifError)
    True
    """


class InputError(GsifError, ValueError):
    """The input is impossible, ambiguous or outside what can be solved.

    >>> try:
    ...     gsif.read_case("no such.toml")
    ... except gsif.InputError as error:
    ...     print(error)
    no such.toml: no such file. Check the name and the folder.
    """


def require(condition: bool, message: str) -> None:
    if not condition:
        raise InputError(message)


@contextmanager
def error_context(source: object) -> Iterator[None]:
    """Put the file or the key that is at fault before the message of an `InputError`."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{source}: {error}") from None
