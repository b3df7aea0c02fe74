"""The answers do not depend on who else is calling."""

import multiprocessing
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor

import gmsh
import pytest

import gsif


def test_threads_processes_and_an_open_gmsh_model_agree(bar):
    def cases(nudge):
        """A nudge gives geometries that no cache has seen."""
        base = gsif.make_case(**bar, analysis={"tolerance": 1e-5})
        return [base.replace({"notch.depth": depth + nudge}) for depth in (2, 4, 6, 8)]

    def gsifs(results):
        return [result.notches[0].A1 for result in results]

    alone = gsifs(map(gsif.analyse, cases(0)))
    with ThreadPoolExecutor(4) as threads:
        assert gsifs(threads.map(gsif.analyse, cases(1e-10))) == pytest.approx(alone, rel=1e-6)
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as processes:
        results = list(processes.map(gsif.analyse, cases(0)))
    assert gsifs(results) == pytest.approx(alone, rel=1e-12)
    assert results[0].to_dict()["case"]["notch"]["depth"] == 2

    gmsh.initialize(interruptible=False)
    try:
        gmsh.option.setNumber("General.Terminal", 0)
        gmsh.option.setNumber("Mesh.ElementOrder", 2)
        gmsh.model.add("mine")
        gmsh.model.occ.addDisk(0, 0, 0, 1, 1)
        gmsh.model.occ.synchronize()
        gmsh.option.setNumber("Mesh.ToleranceEdgeLength", 0.6)
        gmsh.model.mesh.setSizeCallback(lambda *_: 0.2)
        gmsh.model.mesh.generate(2)
        nodes = gmsh.model.mesh.getNodes()[1].tolist()
        assert gsifs(map(gsif.analyse, cases(2e-10))) == pytest.approx(alone, rel=1e-6)
        assert gmsh.model.getCurrent() == "mine"
        assert gmsh.option.getNumber("Mesh.ElementOrder") == 2
        assert gmsh.model.mesh.getNodes()[1].tolist() == nodes
        gmsh.model.mesh.clear()
        gmsh.model.mesh.generate(2)
        assert len(gmsh.model.mesh.getNodes()[1]) == len(nodes)
    finally:
        gmsh.finalize()
