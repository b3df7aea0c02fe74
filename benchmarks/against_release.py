"""The processor time of each job here, over its time in another checkout, in one run.

    git worktree add ../release c2a8ad7
    python benchmarks/against_release.py ../release [JOB...]

Each checkout has a process of its own, and the two take turns on geometries that no cache has
seen. A ratio is the median over those pairs. Only gsif's public names are used, so any two
checkouts compare. It exits with 1 on a miss.
"""

import os
import resource
import statistics
import subprocess
import sys
import time
from functools import partial
from pathlib import Path

HERE = Path(__file__).parents[1]
LIMIT = 1.10
SECONDS, LEAST_PAIRS = 3.0, 5  # for each job
_BARE = {"analysis.criteria": []}
_SIZES = ("notch.depth", "notch.opening")
#: An example, what is changed in it, and the keys that are nudged.
ANALYSES = {
    "sharp, two terms": ("pmma_bar", _BARE | {"analysis.terms": 2}, _SIZES),
    "sharp, all criteria": ("pmma_bar", {}, _SIZES[:1]),
    "sharp, new opening": ("pmma_bar", {}, _SIZES),
    "sharp, new material": ("pmma_bar", {}, ("material.strength",)),
    "arcan": ("arcan_plate", {}, _SIZES[:1]),
    "rounded, peak": ("rounded_notch", _BARE, _SIZES),
    "rounded, all criteria": ("rounded_notch", {}, _SIZES[:1]),
    "solid": ("inclined_notch", {}, _SIZES[:1]),
}
COMMANDS = {"gsif --help": ["--help"], "gsif run": ["run", "examples/pmma_bar.toml"]}
#: The jobs whose target is not `LIMIT`.
OWN_LIMITS = {"sharp, all criteria": 1.15}


def serve() -> None:
    """Answer each job's name with its seconds, by the working folder's gsif."""
    import gsif

    assert Path(gsif.__file__).parents[1].samefile(".")
    for count, line in enumerate(sys.stdin, 1):
        if (name := line.strip()) in COMMANDS:
            command = [sys.executable, "-m", "gsif", *COMMANDS[name]]
            job = partial(subprocess.run, command, capture_output=True, check=True)
        else:
            example, changes, nudged = ANALYSES[name]
            case = gsif.read_case(f"examples/{example}.toml").replace(changes)
            tables, keys = case.to_dict(), (key.split(".") for key in nudged)
            nudges = {f"{a}.{b}": tables[a][b] * (1 + 1e-6 * count) for a, b in keys}
            job = partial(lambda case: gsif.analyse(case).to_dict(), case.replace(nudges))
        began = _seconds()
        job()
        print(_seconds() - began, flush=True)


def _seconds() -> float:
    return time.process_time() + sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])


def _worker(checkout: Path) -> subprocess.Popen:
    settings = {"PYTHONPATH": str(checkout), "OPENBLAS_NUM_THREADS": "1", "GSIF_CACHE": "off"}
    settings["PYTHONDONTWRITEBYTECODE"] = ""
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
    command = [sys.executable, __file__, "--serve"]
    return subprocess.Popen(command, cwd=checkout, env=os.environ | settings, **pipes)


def _ask(worker: subprocess.Popen, name: str) -> float:
    print(name, file=worker.stdin, flush=True)
    return float(worker.stdout.readline())


def main(other: str, *words: str) -> int:
    missed = False
    print(f"{'Job':24}{'there':>11}{'here':>11}{'ratio':>7}")
    with _worker(Path(other).resolve()) as old, _worker(HERE.resolve()) as new:
        for name in (n for n in ANALYSES | COMMANDS if not words or any(w in n for w in words)):
            _ask(old, name), _ask(new, name)
            runs = []
            while len(runs) < LEAST_PAIRS or sum(map(sum, runs)) < SECONDS:
                runs.append((_ask(old, name), _ask(new, name)))
            there, here = (1e3 * statistics.median(times) for times in zip(*runs, strict=True))
            ratio = statistics.median(b / a for a, b in runs)
            misses = ratio > OWN_LIMITS.get(name, LIMIT)
            missed |= misses
            row = f"{name:24}{there:8.1f} ms{here:8.1f} ms{ratio:7.2f}"
            print(f"{row}  MISSED" if misses else row, flush=True)
    return int(missed)


if __name__ == "__main__":
    if len(sys.argv) < 2:
        sys.exit(__doc__)
    sys.exit(serve() if sys.argv[1] == "--serve" else main(*sys.argv[1:]))
