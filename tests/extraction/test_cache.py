import numpy as np
import pytest

from extraction.cache import cached_array


@pytest.fixture
def fetch(tmp_path, monkeypatch):
    monkeypatch.setenv("GSIF_CACHE", str(tmp_path / "cache"))

    def compute():
        fetch.computed += 1
        return np.arange(6.0).reshape(2, 3)

    def fetch(key="method 1"):
        assert cached_array(key, (2, 3), compute).tolist() == [[0, 1, 2], [3, 4, 5]]
        return fetch.computed

    fetch.computed = 0
    return fetch


def test_an_array_is_computed_once_for_each_version(fetch, tmp_path):
    assert [fetch(), fetch(), fetch("method 2")] == [1, 1, 2]
    assert len(list((tmp_path / "cache").iterdir())) == 2  # and no draft is left


@pytest.mark.parametrize(
    "damage", [lambda b: b"", lambda b: b[:-8], lambda b: b[:-1] + b"\x01", lambda b: b * 2]
)
def test_a_damaged_entry_is_rebuilt(fetch, tmp_path, damage):
    fetch()
    (entry,) = (tmp_path / "cache").iterdir()
    entry.write_bytes(damage(entry.read_bytes()))
    assert [fetch(), fetch()] == [2, 2]


def test_an_unwritable_folder_only_costs_time(fetch, tmp_path):
    (tmp_path / "cache").write_text("a file is in the way")
    assert [fetch(), fetch()] == [1, 2]


def test_the_cache_can_be_turned_off(fetch, tmp_path, monkeypatch):
    monkeypatch.setenv("GSIF_CACHE", "off")
    monkeypatch.chdir(tmp_path)
    assert [fetch(), fetch()] == [1, 2]
    assert not list(tmp_path.iterdir())
