"""Time of `gsif run` on a bend bar given as about 4,000, 40,000 and 400,000 elements.

The targets are 5 s for 40,000, and a cost that grows no faster than the size.
Run it as `python benchmarks/mesh.py`; it exits with 1 if a target is missed.
"""

import json
import math
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import meshio
import numpy as np

import gsif

SECONDS = 5
COUNTS = (4_000, 40_000, 400_000)
FORMATS = {"msh": "gmsh", "inp": "abaqus"}
CASE = """
specimen = {{ kind = "mesh", file = "bar.{suffix}", thickness = 1 }}
material = {{ name = "pmma-2004" }}
boundary = [
  {{ at = [-36, 0], fix = "xy" }},
  {{ at = [36, 0], fix = "y" }},
  {{ at = [0, 20], force = [0, -1] }},
]
"""


def bar(count: int) -> meshio.Mesh:
    """Quadrilaterals in a bar of 80 by 20 mm, with a 90° notch 4 mm deep."""
    columns = 20 * math.ceil(math.sqrt(4 * count) / 20)
    rows = math.ceil(count / columns)
    x, share = np.meshgrid(np.linspace(-40, 40, columns + 1), np.linspace(0, 1, rows + 1))
    bottom = np.maximum(0, 4 - np.abs(x))
    points = np.column_stack([x.ravel(), (bottom + share * (20 - bottom)).ravel(), 0 * x.ravel()])
    first = np.arange(x.size).reshape(x.shape)[:-1, :-1].reshape(-1, 1)
    return meshio.Mesh(points, [("quad", first + np.array([0, 1, columns + 2, columns + 1]))])


def measure(count: int, suffix: str) -> tuple[float, float, float]:
    """The seconds that the command takes, by the clock and of CPU, and its A1."""
    with tempfile.TemporaryDirectory() as folder:
        options = {"binary": False} if suffix == "msh" else {}
        path = Path(folder, f"bar.{suffix}")
        meshio.write(path, bar(count), FORMATS[suffix], **options)
        path.write_text(path.read_text().replace("CAX4P", "CPE4"))
        Path(folder, "case.toml").write_text(CASE.format(suffix=suffix))
        command = [sys.executable, "-m", "gsif", "run", f"{folder}/case.toml", "--json"]
        start, before = time.perf_counter(), sum(os.times()[2:4])
        output = subprocess.run(command, stdout=subprocess.PIPE, check=True).stdout
        seconds, cpu = time.perf_counter() - start, sum(os.times()[2:4]) - before
        return seconds, cpu, json.loads(output)["notches"][0]["A1"]


def main() -> int:
    specimen = {"kind": "bend", "length": 80, "height": 20, "thickness": 1, "span": 72}
    case = gsif.make_case(specimen=specimen, notch={"depth": 4, "opening": 90})
    built_in = gsif.analyse(case).to_dict()["notches"][0]["A1"]
    met = True
    for suffix in FORMATS:
        times = []
        for count in COUNTS:
            seconds, cpu, a1 = measure(count, suffix)
            gap = abs(a1 / built_in - 1)
            print(
                f".{suffix}, {count:>7,} elements: {seconds:.1f} s ({cpu:.1f} s of CPU); "
                f"A1 is {gap:.0e} from the bend kind's"
            )
            times.append(seconds)
            met &= gap < 2e-6
        met &= times[1] <= SECONDS and times[1] <= 10 * times[0] and times[2] <= 10 * times[1]
    return int(not met)


if __name__ == "__main__":
    sys.exit(main())
