"""Print pip constraints that pin each requirement in pyproject.toml to its lower limit."""

import re
import tomllib
from itertools import chain
from pathlib import Path

project = tomllib.loads((Path(__file__).parents[1] / "pyproject.toml").read_text())["project"]
for requirement in chain(project["dependencies"], *project["optional-dependencies"].values()):
    name = re.split(r"[^\w.-]", requirement)[0]
    if name == project["name"]:
        continue
    limit = re.search(r">=\s*([\w.]+)", requirement)
    if limit is None:
        raise SystemExit(f"Give {name} a lower limit (>=) in pyproject.toml.")
    print(f"{name}=={limit[1]}")
