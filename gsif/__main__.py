"""The `gsif` command."""

import atexit
import gc
import sys
from collections.abc import Sequence

from cyclopts import App, CycloptsError, Parameter

import gsif
from gsif.commands._terminal import complain, safe_streams
from specimens.base.catalogue import entry_names, load_entry
from specimens.base.errors import GsifError, InputError

_COMMANDS = "gsif.commands"


def main(arguments: Sequence[str] | None = None) -> int:
    """Exits with 2 for bad input, 1 for any other failure and 130 when interrupted."""
    if arguments is None:
        # The process is the command's own. Searching the libraries for garbage as they load, and
        # again at exit, would take a fifth of a short run. So the first search comes late.
        gc.set_threshold(150_000)
        gc.callbacks.append(lambda *_: gc.set_threshold(20_000))
        atexit.register(gc.freeze)
    app = App(
        name="gsif",
        help="At what load, and in which direction, a notched brittle part breaks.",
        help_format="plaintext",
        version=gsif.__version__,
        default_parameter=Parameter(negative=(), show_default=False),
    )
    for name in entry_names(_COMMANDS):
        app.command(getattr(load_entry(_COMMANDS, name, "command"), name.replace("-", "_")))
    with safe_streams():
        return _run(app, arguments)


def _run(app: App, arguments: Sequence[str] | None) -> int:
    try:
        command, bound, _ = app.parse_args(arguments, print_error=False, exit_on_error=False)
        status = command(*bound.args, **bound.kwargs)
    except CycloptsError as error:
        complain(f"{error}\nAdd --help for the options.")
        return 2
    except GsifError as error:
        complain(str(error))
        return 2 if isinstance(error, InputError) else 1
    except OSError as error:  # a full disk or a lost network drive, wherever it is met
        place = f"{error.filename}: " if error.filename else ""
        complain(f"{place}{error.strerror or error}. Check the disk, and run it again.")
        return 1
    except MemoryError:
        complain("there is not enough memory. Use a looser analysis.tolerance, or fewer workers.")
        return 1
    except KeyboardInterrupt:
        complain("interrupted.")
        return 130
    return status or 0


if __name__ == "__main__":
    sys.exit(main())
