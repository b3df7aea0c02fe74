"""Results go to standard output; progress, warnings and errors go to standard error."""

import errno
import json
import os
import re
import sys
import textwrap
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, redirect_stderr, redirect_stdout
from typing import TYPE_CHECKING, Any

from gsif.io.spelling import in_encoding
from gsif.io.tables.plain_text import text_blocks
from specimens.base.errors import GsifError

if TYPE_CHECKING:
    from rich.console import Console

    from gsif.io.tables.table import Table
    from gsif.results.report import Report

_PIPE_WIDTH = 200
_LOG_SECONDS = 5


class _SafeStream:
    """A standard stream that discards its output once its reader, such as `head`, has gone."""

    def __init__(self, stream: Any) -> None:
        self._stream = stream

    def write(self, text: str) -> int:
        try:
            self._stream.write(_legible(text, self._stream))
            self._stream.flush()
        except OSError as error:
            # What is still buffered would fail again as Python exits.
            os.dup2(os.open(os.devnull, os.O_WRONLY), self._stream.fileno())
            if error.errno not in (errno.EPIPE, errno.EINVAL):  # Windows gives the second
                raise GsifError(
                    f"the output cannot be written ({error.strerror}), and is incomplete. Free "
                    "some space, or send it elsewhere."
                ) from None
        return len(text)

    def __getattr__(self, name: str) -> Any:
        return getattr(self._stream, name)


def _legible(text: str, stream: Any) -> str:
    """A legacy code page, which Windows uses for redirected output, lacks α and √."""
    return in_encoding(text, getattr(stream, "encoding", None) or "utf-8")


@contextmanager
def safe_streams() -> Iterator[None]:
    """Guard the standard streams, so that a closed pipe cannot stop a command from saving."""
    streams: list[Any] = [_SafeStream(sys.stdout), _SafeStream(sys.stderr)]
    with redirect_stdout(streams[0]), redirect_stderr(streams[1]):
        yield


def complain(message: str) -> None:
    print(f"gsif: {message}", file=sys.stderr)


def warn(warnings: Iterable[str]) -> None:
    for warning in warnings:
        print(f"warning: {warning}", file=sys.stderr)


def tell(message: str) -> None:
    print(message, file=sys.stderr)


def show_json(found: Any) -> None:
    print(json.dumps(found.to_dict(), indent=2, allow_nan=False))
    warn(found.warnings)


def show(report: "Report") -> None:
    from rich.console import Console

    width = None if sys.stdout.isatty() else _PIPE_WIDTH
    console = Console(markup=False, highlight=False, emoji=False, width=width)
    console.print(report.title, style="bold")
    if report.summary:
        # A number stays on one line with its unit.
        text = re.sub(r"(?<=[\d)]) (?=N\b|mm\b|%)", "\0", "\n".join(report.summary))
        lines = [
            textwrap.fill(line, min(console.width, 100), break_on_hyphens=False)
            for line in text.split("\n")
        ]
        console.print("\n" + "\n".join(lines).replace("\0", " "))
    for name, table in report.tables.items():
        if name not in report.file_only:
            console.print(f"\n{table.title}", style="bold")
            _print_table(table, console)
    if report.notes:
        console.print("\n" + "\n".join(report.notes))
    warn(report.warnings)


@contextmanager
def progress(task: str) -> Iterator[Callable[[int, int], None]]:
    """Yields a function of (done, total). It moves a bar on a terminal, and logs elsewhere."""
    if not sys.stderr.isatty():
        yield _log_lines(task)
        return
    from rich.console import Console
    from rich.progress import MofNCompleteColumn, Progress

    columns = (*Progress.get_default_columns(), MofNCompleteColumn())
    with Progress(*columns, console=Console(stderr=True), transient=True) as bar:
        entry = bar.add_task(task, total=None)
        yield lambda done, total: bar.update(entry, completed=done, total=total)


def _log_lines(task: str) -> Callable[[int, int], None]:
    last = time.monotonic()

    def log(done: int, total: int) -> None:
        nonlocal last
        if time.monotonic() > last + _LOG_SECONDS:
            last = time.monotonic()
            tell(f"{task}: {done} of {total}")

    return log


def _print_table(table: "Table", console: "Console") -> None:
    headings, *rows = (
        [_legible(text, sys.stdout) for text in row] for row in (table.columns, *table.texts())
    )
    for number, (header, body) in enumerate(text_blocks(headings, rows, console.width)):
        if number:
            console.print()
        console.print("\n".join(header), style="bold", soft_wrap=True)
        console.out("─" * max(map(len, header + body)), *body, sep="\n")
