"""The papers' measured and printed values, which ship in `data/` with their sources."""

import csv
from pathlib import Path

DATA_FOLDER = Path(__file__).with_name("data")


def published_rows(name: str) -> list[dict[str, str | float]]:
    """Return the rows of `data/NAME.csv`, with numbers where the text is one."""
    with (DATA_FOLDER / f"{name}.csv").open(encoding="utf-8", newline="") as file:
        return [{key: _cell(text) for key, text in row.items()} for row in csv.DictReader(file)]


def _cell(text: str) -> str | float:
    try:
        return int(text) if text.isdigit() else float(text)
    except ValueError:
        return text
