import os
from hashlib import sha256

import pytest

from gsif.__main__ import main

# Tests neither read nor write anything of the user's.
os.environ["GSIF_CACHE"] = "off"
os.environ["GSIF_MATERIALS"] = os.devnull


def pytest_addoption(parser):
    parser.addoption("--sample", metavar="SEED", help="run one test of each file, drawn by SEED")


@pytest.hookimpl(trylast=True)  # after -m and -k have made their choice
def pytest_collection_modifyitems(config, items):
    """Keep the test with the least hash in each file, so a new test seldom changes the sample."""
    if (seed := config.getoption("--sample")) is None:
        return
    drawn = {}
    for item in sorted(items, key=lambda item: sha256(f"{seed} {item.nodeid}".encode()).digest()):
        drawn.setdefault(item.path, item)
    config.hook.pytest_deselected(items=[item for item in items if item is not drawn[item.path]])
    items[:] = [item for item in items if item is drawn[item.path]]


@pytest.fixture
def run_gsif(capsys):
    """Run the command in this process, for (exit status, standard output, standard error)."""

    def run(*arguments):
        capsys.readouterr()
        status = main([str(argument) for argument in arguments])
        return status, *capsys.readouterr()

    return run


@pytest.fixture
def bar():
    """The tables of a PMMA bar in three-point bending (Yosibash, Bussiba and Gilad 2004)."""
    return {
        "specimen": {"kind": "bend", "length": 90, "height": 17.8, "thickness": 12.7, "span": 76.2},
        "notch": {"depth": 3.56, "opening": 90},
        "material": {"name": "pmma-2004"},
        "load": {"force": 495},
    }
