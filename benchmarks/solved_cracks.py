"""What solved cracks cost, as ratios of processor times in one run.

    python benchmarks/solved_cracks.py [thin_layer] [disc] [chip] [coupled]

The first three have all the criteria and every key read, and take turns with the plain PMMA bar.
`coupled` finds one `ffm` load to 0.5 %, in turns with the quickest setting of an NGSolve script
that does so. Every timed case has dimensions that no cache has seen. It exits with 1 on a miss.
"""

import os

# The libraries read these as they load.
os.environ.update(OMP_NUM_THREADS="1", OPENBLAS_NUM_THREADS="1", GSIF_CACHE="off")

import itertools
import resource
import statistics
import sys
import time
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

import gsif

EXAMPLES = Path(__file__).parents[1] / "examples"
#: Each measure is (what, value, unit, whether it misses, the target in words).
Measures = Iterator[tuple[str, float, str, bool, str]]
ERROR, LEAST_SPEED = 0.005, 3
#: Factors on a bar's depth and opening. An error is the worst of them, so that luck picks nothing.
SHAPES = [(1, 1), (0.7, 0.8), (1.3, 1.05), (0.85, 1.1), (1.5, 0.6)]
#: The script's solved cracks, degree, layers and element size.
SETTINGS = list(itertools.product((1, 2), (3, 4, 5), (1, 2, 3), (1, 2, 4)))
CONVERGED = (3, 6, 6, 0.5)

#: A graphite disc in mixed mode, in which the stress along the crack counts.
CRACKED_DISC = {
    "specimen": {"kind": "brazilian-disc", "diameter": 60, "thickness": 8},
    "notch": {"depth": 15, "opening": 0},
    "material": {"E": 8050, "nu": 0.2, "strength": 27.5, "toughness": "1 MPa*m^0.5"},
    "load": {"force": 1000, "angle": 10},
    "analysis": {"stress_field": "full"},
}
#: A cooled chip on a layer of adhesive that is a thousandth as thick as the board.
THIN_LAYER = {
    "specimen": {"kind": "chip", "length": 16, "substrate": 1.5, "width": 8, "height": 0.6}
    | {"layer": 0.0015},
    "load": {"temperature": -100},
    "material": {"E": 70000, "nu": 0.33, "expansion": 23e-6},
    "adhesive": {"E": 3000, "nu": 0.35, "expansion": 60e-6},
    "chip": {"E": 130000, "nu": 0.28, "expansion": 2.6e-6},
    "interface": [{"strength": 40, "Gc": 0.03}],
}
_nudges = itertools.count(1)


def thin_layer() -> Measures:
    """It runs first, so that the process's peak memory is its own."""
    case = gsif.make_case(**THIN_LAYER)
    gsif.analyse(_example("cooled_chip").replace({"analysis.criteria": []}))
    yield from _over_plain_bar("A chip on a thin layer", case, "specimen.width", 1, target=250)
    megabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * 1024 / 1e6
    yield "  its peak memory", megabytes, "MB", megabytes > 1000, "at most 1000"


def disc() -> Measures:
    case = gsif.make_case(**CRACKED_DISC)
    gsif.analyse(case)
    yield from _over_plain_bar(
        "A cracked disc on the full field", case, "notch.depth", 5, target=10
    )


def chip() -> Measures:
    case = _example("cooled_chip")
    gsif.analyse(case)
    yield from _over_plain_bar("The example chip", case, "specimen.width", 3, target=40)


def coupled() -> Measures:
    import ngsolve
    from peer_coupled import ffm_load

    def script(setting: tuple, case: gsif.Case) -> float:
        material = {key: getattr(case.material, key) for key in ("strength", "toughness")}
        return ffm_load(case.to_dict() | {"material": material}, *setting)

    ngsolve.SetNumThreads(1)
    for what, name in (("sharp", "pmma_bar"), ("rounded", "rounded_notch")):
        asked = {"analysis.criteria": ["ffm"], "analysis.tolerance": ERROR, "analysis.terms": 2}
        cases = [_scaled(_example(name).replace(asked), *shape) for shape in SHAPES]
        truths = [(case, script(CONVERGED, case)) for case in cases]
        scripts = [partial(script, setting) for setting in SETTINGS]
        good = [job for job in scripts if _worst_error(job, truths) <= ERROR]
        times = _in_turns(good, cases, ["notch.depth"], turns=2)
        best = good[times.index(min(times))]
        error = _worst_error(_ffm_load, truths)
        ours, theirs = _in_turns([_ffm_load, best], cases, ["notch.depth"], turns=7)
        yield f"One {what} ffm load", 1e3 * ours, "ms", False, ""
        yield "  its error", 100 * error, "%", error > ERROR, f"at most {100 * ERROR:g}"
        yield f"  NGSolve, with the setting {best.args[0]}", 1e3 * theirs, "ms", False, ""
        speed = theirs / ours
        yield (
            "  gsif's speed over that",
            speed,
            "times",
            speed < LEAST_SPEED,
            f"at least {LEAST_SPEED}",
        )
        # gsif keeps what depends on the opening alone, and the script keeps nothing.
        ours, theirs = _in_turns(
            [_ffm_load, best], cases, ["notch.depth", "notch.opening"], turns=3
        )
        yield "  the same, with a new opening each time", theirs / ours, "times", False, ""


def _example(name: str) -> gsif.Case:
    return gsif.read_case(EXAMPLES / f"{name}.toml")


def _scaled(case: gsif.Case, depth: float, opening: float) -> gsif.Case:
    notch = case.to_dict()["notch"]
    sizes = {"notch.depth": depth * notch["depth"], "notch.opening": opening * notch["opening"]}
    return case.replace(sizes)


def _ffm_load(case: gsif.Case) -> float:
    return gsif.analyse(case).notches[0].criteria["ffm"].load


def _whole_result(case: gsif.Case) -> None:
    result = gsif.analyse(case).to_dict()
    assert "verdict" in result, "a job that gives no answer is not worth timing"


def _worst_error(job: Callable, truths: list[tuple[gsif.Case, float]]) -> float:
    return max(abs(job(case) / truth - 1) for case, truth in truths)


def _seconds(job: Callable, case: gsif.Case, keys: list[str]) -> float:
    """Time the job on the case, with those of its dimensions slightly changed."""
    tables, factor = case.to_dict(), 1 + 1e-5 * next(_nudges)
    paths = [key.split(".") for key in keys]
    unseen = case.replace({f"{table}.{key}": factor * tables[table][key] for table, key in paths})
    began = time.process_time()
    job(unseen)
    return time.process_time() - began


def _in_turns(jobs: list[Callable], cases: list, keys: list[str], turns: int) -> list[float]:
    """Return each job's median time. They take turns, so that a busy machine slows all alike."""
    rows = [[_seconds(job, case, keys) for job in jobs] for case in cases * turns]
    return [statistics.median(column) for column in zip(*rows, strict=True)]


def _over_plain_bar(what: str, case: gsif.Case, key: str, turns: int, target: float) -> Measures:
    plain_bar = partial(_seconds, _whole_result, _example("pmma_bar"), ["notch.depth"])
    plain_bar()
    times, bar_times = [], [plain_bar() for _ in range(7)]
    for _ in range(turns):
        times.append(_seconds(_whole_result, case, [key]))
        bar_times += [plain_bar() for _ in range(7)]
    seconds, bar_seconds = statistics.median(times), statistics.median(bar_times)
    yield what, seconds, "s", False, ""
    ratio, over = seconds / bar_seconds, f"  over the plain bar's {1e3 * bar_seconds:.0f} ms"
    yield over, ratio, "times", ratio > target, f"at most {target}"


def main(names: list[str]) -> int:
    jobs = {job.__name__: job for job in (thin_layer, disc, chip, coupled)}
    if set(names) - set(jobs):
        sys.exit(__doc__)
    missed = False
    for job in (job for name, job in jobs.items() if name in names or not names):
        for what, value, unit, misses, target in job():
            missed |= misses
            verdict = f"target {target}: {'MISSED' if misses else 'met'}" if target else ""
            print(f"{what:46}{value:9.4g} {unit:6}{verdict}".rstrip(), flush=True)
    return int(missed)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
