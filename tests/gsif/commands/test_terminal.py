"""What reaches a narrow terminal, a legacy code page or a full disk."""

import io
import random
import sys
from pathlib import Path

import pytest

from gsif.__main__ import main
from gsif.commands import _terminal
from gsif.io.tables.table import Table
from gsif.results.report import Report


@pytest.mark.parametrize("width", [20, 60, 80, 120])
@pytest.mark.parametrize("count", [1, 3, 12, 40])
def test_no_number_is_split_and_each_stands_beside_its_key(monkeypatch, capsys, width, count):
    chance = random.Random(count)
    rows = [
        {"key": 7001 + row, "remark": "a long remark, " * row * 3}
        | {f"criteria.c{n}.load [N]": chance.gauss() * 10 ** (n % 9 - 6) for n in range(count)}
        for row in range(4)
    ]
    table = Table.from_rows(rows)
    monkeypatch.setattr(_terminal, "_PIPE_WIDTH", width)
    _terminal.show(Report("", {"table": table}))
    lines = capsys.readouterr().out.splitlines()
    for key, _, *numbers in table.texts():
        words = [word for line in lines if line.split()[:1] == [key] for word in line.split()]
        assert set(numbers) <= set(words)
    assert max(map(len, lines)) <= max(width, 30)


@pytest.mark.parametrize("encoding", ["cp1252", "cp437", "ascii"])
def test_symbols_that_a_code_page_lacks_are_spelt_out(monkeypatch, encoding):
    stream = io.TextIOWrapper(io.BytesIO(), encoding)
    monkeypatch.setattr(sys, "stdout", stream)
    table = Table.from_rows([{"ω [MPa m^(1−λ)]": 1, "ν": 2}], "θ ≠ ℓ₁")
    with _terminal.safe_streams():
        _terminal.show(Report("", {"table": table}))
    title, header, _, row = stream.buffer.getvalue().decode(encoding).strip().splitlines()
    assert (title, header) == ("theta != l1", "omega [MPa m^(1-lambda)]  nu")
    assert len(row) == len(header)


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="it needs a device that is always full")
def test_a_full_disk_under_the_output_gives_one_line(monkeypatch, capsys):
    with Path("/dev/full").open("w") as full:
        monkeypatch.setattr(sys, "stdout", full)
        assert main(["materials"]) == 1
    assert capsys.readouterr().err.count("\n") == 1
