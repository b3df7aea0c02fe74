"""Every kind of export gives the same points and displacements, or a message."""

import random
from contextlib import suppress

import meshio
import numpy as np
import pytest

from gsif.case.maps.reading import read_map
from gsif.case.maps.section import MapSection
from gsif.io.tables.table import Table
from specimens.base.errors import InputError

X, Y = (
    part.ravel() for part in np.meshgrid(np.arange(-7, 8) / 4, np.arange(-5, 5) / 4, indexing="ij")
)
UX, UY = (1e-3 * np.sin(X + 2 * Y) - 2e-3).round(7), (1e-3 * np.cos(X * Y) - 3e-3).round(7)
NODE, ZERO = np.arange(1, len(X) + 1), 0 * X


def text(header, *columns, delimiter=","):
    rows = (delimiter.join(f"{value:.8g}" for value in row) for row in zip(*columns, strict=True))
    return "\n".join([header, *rows]) + "\n"


def pages(banner, header, row_format, *columns):
    rows = [row_format.format(*row) for row in zip(*columns, strict=True)]
    return "".join(
        f"\n {banner}\n\n{header}\n" + "\n".join(rows[start : start + 40]) + "\n"
        for start in range(0, len(rows), 40)
    )


NLIST = pages(
    "LIST ALL SELECTED NODES.   DSYS=      0",
    "   NODE        X           Y           Z         THXY    THYZ    THZX",
    "{:8d}{:13.4f}{:13.4f}   0.0000      0.00   0.00   0.00",
    *(NODE, X, Y),
)
PRNSOL = (
    pages(
        "THE FOLLOWING DEGREE OF FREEDOM RESULTS ARE IN THE GLOBAL COORDINATE SYSTEM",
        "    NODE      UX          UY          UZ          USUM",
        "{:8d}{:11.4E}{:11.4E}  0.0000     0.1E-02",
        *(NODE[::-1], UX[::-1], UY[::-1]),
    )
    + "\n MAXIMUM ABSOLUTE VALUES\n NODE  3  7  0  7\n VALUE  0.3E-02 0.4E-02 0.0 0.5E-02\n"
)
PLAIN = text("x [mm],y [mm],ux [mm],uy [mm]", X, Y, UX, UY)
EXPORTS = {
    "plain": PLAIN,
    "capitals": PLAIN.upper(),
    "node map": text(
        "# index; x_undf; y_undf; z_undf; ux; uy; uz; eps_x",
        *(NODE, X, Y, ZERO, UX, UY, ZERO, X),
        delimiter=";  ",
    ),
    "decimal commas": text("X;Y;U;V", X, Y, UX, UY, delimiter=";").replace(".", ","),
    "paraview": text(
        '"U:0","U:1","U:2","Points:0","Points:1","Points:2"', UX, UY, ZERO, X, Y, ZERO
    ),
    "abaqus": text("Node Label,X,Y,Z,U-U1,U-U2,Part", NODE, X, Y, ZERO, UX, UY, ZERO).replace(
        ",0\n", ",PART-1\n"
    ),
    "comsol": text("% Model: a.mph\n% X Y u (µm) v (µm)", X, Y, 1e3 * UX, 1e3 * UY, delimiter=" "),
    "metres": text(
        "x(m)\ty(m)\tdisplacement_x\tdisplacement_y",
        *np.array([X, Y, UX, UY]) / 1e3,
        delimiter="\t",
    ),
    "ansys": NLIST + PRNSOL,
}


def assert_is_the_map(data, rows=slice(None)):
    assert data.points == pytest.approx(np.c_[X, Y][rows], abs=1e-12)
    assert data.displacement == pytest.approx(np.c_[UX, UY][rows], rel=1e-7)


@pytest.mark.parametrize("name", EXPORTS)
def test_exports(read, name, any_length):
    assert_is_the_map(read(EXPORTS[name]))


def test_files_are_matched_by_node(read):
    assert_is_the_map(read(NLIST, PRNSOL))
    header = "Node Number,X Location (mm),Y Location (mm),Directional Deformation (mm)"
    files = text(header, NODE, X, Y, UX), text(header, *np.array([NODE, X, Y, UY])[:, ::-1])
    assert_is_the_map(read(*files, columns=[4, 8]))
    with pytest.raises(InputError, match="8 'Directional Deformation"):
        read(*files)


def test_named_columns_pixels_and_deformed_coordinates(read):
    assert_is_the_map(read(text("", UY, Y, X, UX), columns=[3, 2, 4, 1]))
    assert_is_the_map(read(text("a,b,c,d", X, Y, UX, UY), columns="a,b,c,d"))
    both = text("X,Y,U,V,x [px],y [px],u [px],v [px]", X, Y, UX, UY, *np.array([X, Y, UX, UY]) * 50)
    assert_is_the_map(read(both, columns=["X", "Y", "U", "V"]))
    assert_is_the_map(read(both, columns=["x", "y", "u", "v"], unit="0.02 mm"))
    moved = read(text("x,y,u,v", X + UX, Y + UY, UX, UY), deformed=True)
    assert np.sort(moved.points, axis=0) == pytest.approx(np.sort(np.c_[X, Y], axis=0), abs=1e-6)


def test_an_assumed_unit_is_said(read):
    assert read(PLAIN).warnings == []
    assert "taken in mm" in read(EXPORTS["node map"]).warnings[0].message
    assert read(EXPORTS["node map"], unit="mm").warnings == []
    assert (
        "displacements have no unit and are taken in m,"
        in read(EXPORTS["metres"]).warnings[0].message
    )


def test_gaps_notes_and_repeated_headers(read, any_length):
    lines = PLAIN.split("\n")
    gaps = {3: ",", 50: "nan,NaN", 51: ",", 90: "0,0", 120: "n/a,n/a", 140: "1e30,1e30"}
    for row, gap in gaps.items():
        lines[row + 1] = f"{X[row]},{Y[row]},{gap}"
    lines[70:70] = ["", "# a note", lines[0]]
    data = read("\n".join(lines))
    assert data.gaps == len(gaps)
    assert_is_the_map(data, np.delete(NODE - 1, list(gaps)))


def test_a_bad_number_is_placed(read, any_length):
    lines = PLAIN.split("\n")
    lines[99] = "1,2,0.1x.3,4"
    with pytest.raises(InputError, match=r"row 100, column 'ux \[mm\]'"):
        read("\n".join(lines))


def test_workbook_and_vtu_with_layers(read, tmp_path):
    Table.from_rows(
        [dict(zip("xyuv", row, strict=True)) for row in np.c_[X, Y, UX, UY].tolist()]
    ).write(tmp_path / "map.xlsx")
    assert_is_the_map(read(file=tmp_path / "map.xlsx"))
    points = np.r_[np.c_[X, Y, ZERO], np.c_[X, Y, ZERO + 2]]
    moved = np.r_[np.c_[UY, UX, ZERO], np.c_[UX, UY, ZERO]]
    path = tmp_path / "map.vtu"
    meshio.Mesh(points, [("triangle", [[0, 1, 10]])], {"f_12": moved, "v": points}).write(path)
    assert_is_the_map(read(file=path, columns="f_12", z=2))
    with pytest.raises(InputError, match="z runs from 0 to 2"):
        read(file=path, columns="f_12")
    with pytest.raises(InputError, match="'f_12:0'"):
        read(file=path)


@pytest.mark.parametrize(
    ("content", "keys", "message"),
    [
        ("", {}, "empty"),
        (bytes(range(256)), {}, "not a text file"),
        ("x,y,ux,uy\n", {}, "no rows"),
        (text("", X, Y, UX, UY), {}, "4 columns and no headings"),
        (text("X,Y,U,V,x,y,u,v", *[X, Y, UX, UY] * 2), {}, "several columns could be"),
        (text("x,y,u,v,dx,dy", X, Y, UX, UY, UX, UY), {}, "several columns could be ux"),
        (text("x [px],y [px],u,v", X, Y, UX, UY), {"unit": "mm"}, "pixel's size"),
        (text("x,y,u [MPa],v [MPa]", X, Y, UX, UY), {}, "not the unit of a length"),
        (text("x,y,u,v", X, Y, ZERO, ZERO), {}, "zero or missing"),
        (PLAIN, {"unit": "m"}, "is in mm, but specimen.unit is 'm'"),
        (PLAIN, {"columns": [0, 1, 2, 3]}, "count from 1"),
        (PLAIN, {"columns": [1, 2, 3, 3]}, "twice"),
        (PLAIN + text("", X, Y, 2 * UX, 2 * UY), {}, "one load step"),
        (NLIST + PRNSOL * 2, {}, "one load step"),
        (PRNSOL, {}, "no columns are named like x and y"),
        (NLIST + PRNSOL[: PRNSOL.index("E-0", 1000)], {}, "cut short"),
        (NLIST.replace("=      0", "=      1") + PRNSOL, {}, "DSYS,0"),
    ],
    ids=lambda value: "" if len(value) > 40 else None,
)
def test_what_cannot_be_known_is_refused(read, content, keys, message):
    with pytest.raises(InputError, match=message):
        read(content, **keys)


@pytest.mark.parametrize("trials", [10, pytest.param(600, marks=pytest.mark.slow)])
def test_damaged_files_give_a_map_or_a_message(read, damaged, trials, any_length):
    chance = random.Random(0)
    for content in EXPORTS.values():
        for _ in range(trials):
            with suppress(InputError):
                data = read(damaged(content.encode(), chance))
                assert np.isfinite([data.points, data.displacement]).all()


def test_a_unit_may_be_a_heading_s_suffix(tmp_path):
    path = tmp_path / "a.csv"
    path.write_text(text("x_m,y_m,ux_um,uy_µm", X / 1e3, Y / 1e3, UX * 1e3, UY * 1e3), "utf-8")
    found = read_map(MapSection(kind="field", file=path))
    assert found.points == pytest.approx(np.column_stack([X, Y]))
    assert found.displacement == pytest.approx(np.column_stack([UX, UY]))


@pytest.mark.parametrize(("suffix", "package"), [("xdmf", "h5py"), ("exo", "netCDF4")])
def test_a_format_with_an_optional_package(tmp_path, suffix, package):
    library, path = pytest.importorskip(package), tmp_path / f"map.{suffix}"
    cells = [("triangle", np.arange(len(X)).reshape(-1, 3))]
    meshio.Mesh(np.c_[X, Y, ZERO], cells, {"disp_x": UX, "disp_y": UY}).write(path)
    section = MapSection(kind="field", file=path, unit="mm")
    found = read_map(section)
    assert np.c_[found.points, found.displacement] == pytest.approx(np.c_[X, Y, UX, UY])
    if suffix == "exo":
        with library.Dataset(path, "a") as file:
            file["time_whole"][1] = 1
            file["vals_nod_var1"][1], file["vals_nod_var2"][1] = 2 * UX, 2 * UY
        last = read_map(section.model_copy(update={"step": "last"}))
        assert last.displacement == pytest.approx(2 * np.c_[UX, UY])
        with pytest.raises(InputError, match="several time steps"):
            read_map(section)
