"""Yosibash and Mittelman (2016): their tables from their own functions, and their tests."""

import numpy as np
import pytest

from criteria.edge.along_edge import best_planes
from criteria.edge.profile import assess_edge
from gsif.studies._printed_2016 import MATERIALS, PREDICTIONS, printed_edge
from gsif.studies._reproduce import reproduce
from gsif.studies._setup import library_material
from specimens.standard.published import published_rows


@pytest.mark.parametrize("key", PREDICTIONS)
def test_tables_8_and_10_follow_from_the_printed_functions(key):
    material, *geometry = key
    load, _, least_area, most_area = PREDICTIONS[key]
    profile = assess_edge(printed_edge(*geometry, 1.0), library_material(MATERIALS[material]))
    assert profile.energy == "fits"
    assert profile.factors[profile.weakest] == pytest.approx(load, rel=0.03)
    # An area goes as the fourth power of the load.
    assert least_area / 1.12 < profile.areas[profile.weakest] < most_area * 1.12


def test_table_2():
    planes = best_planes(45, 0.332, np.eye(3), 0.2, most_kink=45)
    assert planes.twist == pytest.approx([0, 0, 41], abs=1)  # the paper's grid has odd degrees
    assert planes.kink == pytest.approx([0, -45, 0], abs=1)


def test_the_misprints_of_table_c24():
    rows = published_rows("slanted_fpb_printed_gesif_2016")
    (tearing,) = (r for r in rows if (r["depth_mm"], r["inclination_deg"], r["mode"]) == (4, 45, 3))
    corrected = printed_edge(4, 45, tearing["load_N"])
    printed = sum(tearing[f"c{k}"] * (0.95 * corrected.length) ** k for k in range(7))
    assert printed < 5 * corrected.values[0, 2]
    assert corrected.values[-1, 2] == pytest.approx(corrected.values[0, 2], rel=0.05)
    shallow, deep = (printed_edge(depth, 30, 1.0).values[:, 2] for depth in (4, 6))
    assert deep == pytest.approx(shallow, rel=0.03)


@pytest.mark.slow
def test_the_44_loads_from_geometry_alone(tmp_path):
    report = reproduce("slanted-2016")
    errors = np.array(report.tables["slanted-2016"].column("error"))
    assert len(errors) == 44
    assert np.sqrt(np.mean(errors**2)) < 0.12
    assert all(path.stat().st_size for path in report.write(tmp_path))
