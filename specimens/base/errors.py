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

    # Set by `at`: the file or the key that opens the message, and the rest of the message.
    source: object = None
    reason = ""

    def at(self, source: object) -> "InputError":
        """Make a copy whose message opens with the file or the key that is at fault.

        Args:
            source: A file's path, or a key of the case.

        Returns:
            The new error.

        >>> print(gsif.InputError("it must be positive.").at("notch.depth"))
        notch.depth: it must be positive.
        """
        error = InputError(f"{source}: {self}")
        error.source, error.reason = source, str(self)
        return error


def require(condition: bool, message: str) -> None:
    if not condition:
        raise InputError(message)


@contextmanager
def error_context(source: object) -> Iterator[None]:
    """Put the file or the key that is at fault before the message of an `InputError`."""
    try:
        yield
    except InputError as error:
        raise error.at(source) from None


@contextmanager
def refusing(*errors: type[Exception], message: str) -> Iterator[None]:
    """Turn those errors into an `InputError`. In its `message`, {reason} is the error's text."""
    try:
        yield
    except InputError:
        raise
    except errors as error:
        raise InputError(message.replace("{reason}", str(error)[:200])) from None
