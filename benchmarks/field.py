"""Time and memory of `gsif run` on displacement maps of 100,000 and 1,000,000 points.

The targets are 10 s and 1 GB for the larger, and a cost that grows no faster than the size.
Run it as `python benchmarks/field.py`; it exits with 1 if a target is missed.
"""

import json
import math
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np

SECONDS, MEGABYTES = 10, 1000
E, NU, A1 = 70_000, 0.3, 100.0
CASE = f"""
specimen = {{ kind = "field", file = "map.txt", unit = "mm" }}
notch = {{ tip = [0, 0], direction = 0, opening = 0 }}
material = {{ E = {E}, nu = {NU}, strength = 400, toughness = "25 MPa*m^0.5" }}
"""


def write_map(path: Path, count: int) -> None:
    """Irwin's mode I field with 1 % noise and 1 % gaps, in eleven columns as in a node map."""
    random = np.random.default_rng(0)
    with path.open("w") as file:
        file.write("index;x;y;z;ux;uy;uz;eps_x;eps_y;eps_xy;eps_eqv\n")
        for start in range(0, count, 50_000):
            table = np.zeros((50_000, 11))
            x, y = random.uniform(-20, 20, (2, len(table)))
            table[:, :3] = np.c_[start + np.arange(len(table)), x, y]
            angle = np.arctan2(y, x)
            size = A1 * (1 + NU) / E * np.sqrt(np.hypot(x, y)) * (3 - 4 * NU - np.cos(angle))
            table[:, 4], table[:, 5] = size * np.cos(angle / 2), size * np.sin(angle / 2)
            table[:, 4:6] += 0.01 * size.mean() * random.standard_normal((len(table), 2))
            table[::100, 4:6] = math.nan
            np.savetxt(file, table, fmt="%12.6f", delimiter=";")


def measure(count: int) -> tuple[float, float]:
    with tempfile.TemporaryDirectory() as folder:
        write_map(Path(folder, "map.txt"), count)
        Path(folder, "case.toml").write_text(CASE)
        command = [sys.executable, "-m", "gsif", "run", f"{folder}/case.toml", "--json"]
        start = time.perf_counter()
        with subprocess.Popen(command, stdout=subprocess.PIPE) as process:
            assert process.stdout is not None
            notch = json.load(process.stdout)["notches"][0]
            usage = os.wait4(process.pid, 0)[2]
        seconds = time.perf_counter() - start
    megabytes = usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)
    print(
        f"{count:>9,} points: {seconds:.1f} s ({usage.ru_utime + usage.ru_stime:.1f} s of CPU), "
        f"{megabytes:.0f} MB; A1 = {notch['A1']:.3f} ± {notch['A1_error']:.3f}, exactly {A1:g}"
    )
    return seconds, megabytes


if __name__ == "__main__":
    small, large = measure(100_000), measure(1_000_000)
    sys.exit(large[0] > min(SECONDS, 10 * small[0]) or large[1] > min(MEGABYTES, 10 * small[1]))
