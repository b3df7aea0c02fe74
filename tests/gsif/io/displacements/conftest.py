import pytest

from gsif.case.maps.reading import read_map
from gsif.case.maps.section import MapSection
from gsif.io.displacements import long_table

PIECES = [b"", b"\n", *b', ; " - . e999 nan NODE @ = 9999999999 \0 \xff'.split(b" "), b" "]


@pytest.fixture
def read(tmp_path):
    """Read a map from files with these contents, which a dictionary gives by name."""

    def read_files(*contents, **keys):
        files = {f"map{index}.txt": content for index, content in enumerate(contents)}
        if contents and isinstance(contents[0], dict):
            files = contents[0]
        for name, content in files.items():
            (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        paths = [tmp_path / name for name in files]
        return read_map(MapSection.model_validate({"kind": "field", "file": paths} | keys))

    return read_files


@pytest.fixture(params=["short", "long"])
def any_length(request, monkeypatch):
    """Small files take the road of long ones when the stretches are short."""
    if request.param == "long":
        monkeypatch.setattr(long_table, "_HEAD", 30)
        monkeypatch.setattr(long_table, "_CHUNK", 25)


@pytest.fixture
def damaged():
    def damage(data, chance):
        data = bytearray(data)
        for _ in range(chance.randint(1, 6)):
            start = chance.randrange(chance.choice([100, 700, len(data)]) + 1)
            length = chance.choice([0, 1, 1, 1, 8, 8, 60, 600, len(data)])
            data[start : start + length] = chance.choice([*PIECES, data[: chance.randrange(200)]])
        return bytes(data)

    return damage
