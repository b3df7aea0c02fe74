"""Time and memory of `gsif run` on the bar whose notch is inclined at 45°.

The targets are intensities to 1 % in 20 s and 3 GB. Run it as
`python benchmarks/three_dimensions.py`; it exits with 1 if a target is missed.
"""

import json
import os
import subprocess
import sys
import time
from pathlib import Path

SECONDS, MEGABYTES, ERROR = 20, 3000, 0.01
CASE = Path(__file__).parents[1] / "examples" / "inclined_notch.toml"
# A1, A2 and A3 from an independent model on NGSolve 6.2.
REFERENCE = {
    0.1: (11.34, 5.361, -11.198),
    0.25: (13.695, 2.726, -10.649),
    0.5: (14.841, 0, -10.369),
}

if __name__ == "__main__":
    stations = f"analysis.stations={list(REFERENCE)}"
    command = [sys.executable, "-m", "gsif", "run", str(CASE), "--json", "--set", stations]
    start = time.perf_counter()
    with subprocess.Popen(command, stdout=subprocess.PIPE) as process:
        assert process.stdout is not None
        result = json.load(process.stdout)
        usage = os.wait4(process.pid, 0)[2]
    seconds = time.perf_counter() - start
    megabytes = usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)
    miss = max(
        abs(station[f"A{mode}"] - value) / station["A1"]
        for station in result["notches"][0]["edge"]
        for mode, value in enumerate(REFERENCE[station["position"]], 1)
    )
    estimate = result["solver"]["relative_error"]
    print(
        f"{result['solver']['unknowns']:,} unknowns: {seconds:.1f} s "
        f"({usage.ru_utime + usage.ru_stime:.1f} s of CPU), {megabytes:.0f} MB; "
        f"estimated error {estimate:.2%}, from the reference {miss:.2%}"
    )
    sys.exit(seconds > SECONDS or megabytes > MEGABYTES or max(miss, estimate) > ERROR)
