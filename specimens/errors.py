"""The errors that a user can meet."""


class GsifError(Exception):
    """A failure whose message names the cause and the remedy, so it needs no traceback."""


class InputError(GsifError, ValueError):
    """The input is impossible, ambiguous or outside what can be solved."""
