"""One known map, laid out as each program exports it, reads back as that map."""

import random
import struct
from contextlib import suppress

import numpy as np
import pytest

from specimens.base.errors import InputError

X, Y = (part.ravel() for part in np.meshgrid(np.arange(-6, 6) / 4, np.arange(-4, 4) / 4))
U, V = (1e-2 * np.sin(X + 2 * Y) - 2e-2).round(6), (1e-2 * np.cos(X * Y) - 3e-2).round(6)
NODE, ZERO = np.arange(1, len(X) + 1), 0 * X
PIXELS = [100 + 40 * X, 100 - 40 * Y, 40 * U, -40 * V]


def rows(*columns, gap=",", form="{:.8g}"):
    return "".join(gap.join(map(form.format, row)) + "\n" for row in zip(*columns, strict=True))


def frd(*factors, layout=1, layers=(0.0,), analysis=0, exponent="E"):
    nodes = np.concatenate([NODE + 1000 * index for index in range(len(layers))])

    def block(*columns):
        table = zip(nodes, *(np.resize(column, len(nodes)) for column in columns), strict=True)
        if layout > 1:
            return b"".join(struct.pack("<i" + 3 * "fd"[layout - 2], *row) for row in table)
        line = " -1{:" + ["5d", "10d"][layout] + "}{:12.5E}{:12.5E}{:12.5E}\n"
        text = "".join(line.format(*row) for row in table) + " -3\n"
        if exponent != "E":
            text = text.replace("E+", "E+0").replace("E-", "E-0").replace("0 ", "0")
        return text.encode()

    data = f"    1C\n    2C{len(nodes):30d}{layout:38d}\n".encode()
    data += block(X, Y, np.repeat(layers, len(X)))
    for step, factor in enumerate(factors, 1):
        data += (
            f"    1PSTEP{step:26d}{1:12d}{step:12d}\n  100CL  101{step:12.9f}{len(nodes):12d}"
            f"{analysis:22d}{step:5d}{layout:12d}\n -4  DISP        4    1\n"
            + "".join(f" -5  D{n}          1    2    {n}    0\n" for n in (1, 2, 3))
            + " -5  ALL         1    2    0    0    1ALL\n"
        ).encode() + block(factor * U, factor * V, ZERO)
    return data + b" 9999\n"


def report(increment=1, part="PLATE-1", wrap=9, **columns):
    names, table = ["Node Label", *columns], np.c_[NODE, *columns.values()]
    cuts = [slice(start, start + wrap) for start in range(0, len(names), wrap)]
    text = (
        f"{'*' * 80}\nField Output Report, written Mon\n\nSource 1\n---------\n\n   ODB: C:/a.odb\n"
        f"   Step: Pull\n   Frame: Increment{increment:7d}: Step Time = {increment:8.3f}\n\n"
        f"Loc 1 : Nodal values from source 1\n\nField Output reported at nodes for part: {part}\n\n"
    )
    for cut in cuts:
        text += "".join(f"{name.replace('_', '.'):>16}" for name in names[cut]) + "\n"
        text += f"{'@Loc 1':>32}\n{'-' * 64}\n"
    text += "".join("".join(f"{v:16.7g}" for v in row[cut]) + "\n" for row in table for cut in cuts)
    return text + "\n\n  Minimum   -1.5   -1.\n         At Node   1   1\n\n"


def comma_separated(increment, factor, part="PLATE-1"):
    lead = f'C:/a.odb, Pull, "Increment {increment}: Step Time = 1.000", {part}, '
    return "".join(
        lead + line for line in rows(NODE, X, Y, factor * U, factor * V).splitlines(True)
    )


def comsol(header, *columns, gap="   "):
    colon = "," if gap == "," else ":   "
    title = f"% Model{colon}a.mph\n% Version{colon}COMSOL 6.1\n% Length unit{colon}m\n% {header}\n"
    return title + rows(X / 1e3, Y / 1e3, *columns, gap=gap)


def gom(stage, factor):
    return (
        f"# Units: length:m angle:deg time:s \n# Stage: Stage {stage}\nstage;index;relative_time\n"
        f'"Stage {stage}";{stage};2.5\n# Name : Surface 1\nid;x;y;z;displacement_x;displacement_y\n'
    ) + rows(
        NODE,
        *np.array([X + factor * U, Y + factor * V, ZERO, factor * U, factor * V]) / 1e3,
        gap=";",
    )


def davis(factor):
    title = '#DaVis 8.4.0 2D-vector 8 8 12 "position" "mm" "position" "mm" "deformation" "µm"\n'
    return title + rows(X, Y, 1e3 * factor * U, 1e3 * factor * V, gap="\t").replace(".", ",")


def zone(factor):
    return 'ZONE T="Frame 0", I=12, J=8, F=POINT\n' + rows(X, Y, factor * U, factor * V, gap=" ")


def listing(step, factor):
    return f" NODAL SOLUTION\n LOAD STEP= {step} SUBSTEP= 1\n NODE UX UY\n" + rows(
        NODE, factor * U, factor * V, gap=" ", form="{:g}"
    )


def matrix(values, gap=";"):
    return rows(*np.reshape(values, (8, 12)).T, gap=gap)


def xdmf(*factors):
    def item(*columns):
        return (
            f'<DataItem Dimensions="{len(X)} 2" Format="XML">{rows(*columns, gap=" ")}</DataItem>'
        )

    grids = "".join(
        f'<Grid><Time Value="{f}"/><Attribute Name="u">{item(f * U, f * V)}</Attribute></Grid>'
        for f in factors
    )
    mesh = f"<Grid><Geometry>{item(X, Y)}</Geometry></Grid>"
    return f'<Xdmf><Domain>{mesh}<Grid CollectionType="Temporal">{grids}</Grid></Domain></Xdmf>'


COORD, MOVED = {"COORD_COOR1": X, "COORD_COOR2": Y}, {"U_U1": U, "U_U2": V}
HALF = {"U_U1": U / 2, "U_U2": V / 2}
CSV = "ODB Name, Step, Frame, Part Instance Name, Node Label, X, Y, U-U1, U-U2\n"
NODES = "LIST ALL SELECTED NODES\n NODE X Y\n" + "".join(map("{} {:f} {:f}\n".format, NODE, X, Y))
MATCHID = "coor.X [mm],coor.Y [mm],disp.Horizontal Displacement U [mm],disp.Vertical Displacement V"
ONE_STEP = {
    **{f"frd in format {layout}": {"a.frd": frd(1, layout=layout)} for layout in range(4)},
    "frd of an expanded plane mesh": {"a.frd": frd(1, layers=(-1.0, 0.0, 1.0))},
    "frd from Windows": {"a.frd": frd(1, exponent="E0").replace(b"\n", b"\r\n")},
    "rpt": report(**{"S_Max_ Prin": X, "S_Min_ In-P(a)x": Y}, **COORD, **MOVED),
    "rpt on a narrow page": report(wrap=3, **COORD, **MOVED),
    "rpt in three tables": report(**COORD) + report(U_U1=U) + report(U_U2=V),
    "rpt written twice": report(**COORD, **MOVED) * 2,
    "rpt of a nonlinear step": report(0, **COORD)
    + report(COORD_COOR1=X + U, COORD_COOR2=Y + V, **MOVED),
    "comsol": comsol("X   Y   u (mm)   v (mm)", U, V),
    "comsol csv": comsol("X,Y,comp1.u (µm),comp1.v (µm)", 1e3 * U, 1e3 * V, gap=","),
    "vic-2d": '"x_c", "y_c", "u_c", "v_c", "x", "y", "u", "v"\n' + rows(X, Y, U, V, *PIXELS),
    "vic-3d": "X,Y,Z,U,V,W,sigma,x,y,u,v\n"
    + rows(X, Y, ZERO - 300, U, V, ZERO, ZERO + 0.01, *PIXELS)
    + "9,9,0,5,5,0,-1,7,7,5,5\n",
    "pixels first": "x [px],y [px],u [px],v [px],x [mm],y [mm],u,v\n" + rows(*PIXELS, X, Y, U, V),
    "davis 8": davis(1),
    "davis 10": "x [mm];y [mm];X-displacement [mm];Y-displacement [mm];Displacement [mm];Exx [S]\n"
    + rows(X, Y, U, V, U, V, gap=";"),
    "gom": gom(1, 1),
    "matchid 2023": "x_pic,y_pic,x,y,u,v\n" + rows(*PIXELS[:2], X + U, Y + V, U, V),
    "matchid 2024": f"{MATCHID}\n" + rows(X + U, Y + V, U, V),
    "matchid on an unmoved grid": f"{MATCHID}\n" + rows(X, Y, U, V),
    "named as deformed": "x_def,y_def,ux,uy\n" + rows(X + U, Y + V, U, V),
    "a unit in the title": "# Units: m\nx,y,u,v\n" + rows(*np.array([X, Y, U, V]) / 1e3),
    "matrices": {f"{n}.csv": matrix(a, ",") for n, a in {"v": V, "u": U, "y": Y, "x": X}.items()},
    "unnamed matrices": {f"m{n}.txt": matrix(a, " ") for n, a in enumerate([X, Y, U, V])},
    "matchid matrices": {
        f"a_0.tif_{name}.csv": matrix(values).replace(".", ",").replace("\n", ";Non un numero;\n")
        for name, values in {"X[mm]": X + U, "Y[mm]": Y + V, "U[m]": U / 1e3, "V[mm]": V}.items()
    },
    "xdmf": {"a.xdmf": xdmf(1)},
}
# The second step of each is the map.
TWO_STEPS = {
    "frd": {"a.frd": frd(0.5, 1)},
    "binary frd": {"a.frd": frd(0.5, 1, layout=2)},
    "rpt": report(1, **COORD, **HALF) + report(2, **COORD, **MOVED),
    "rpt of a job run again": report(**COORD, **HALF) + report(**COORD, **MOVED),
    "abaqus csv": CSV + comma_separated(1, 0.5) + comma_separated(2, 1),
    "comsol": comsol(
        "X   Y   " + " ".join(f"{n} (mm) @ {t}: F=5, t={t}" for t in (1, 2) for n in "uv"),
        *(U / 2, V / 2, U, V),
    ),
    "ansys": NODES + listing(1, 0.5) + listing(2, 1),
    "gom": gom(1, 0.5) + gom(2, 1),
    "matchid": "".join(f"{MATCHID}\n" + rows(X + f * U, Y + f * V, f * U, f * V) for f in (0.5, 1)),
    "davis": davis(0.5) + davis(1),
    "tecplot": 'TITLE = "B1"\nVARIABLES = "x", "y", "Vx", "Vy"\n' + zone(0.5) + zone(1),
    "a column of steps": "time,x,y,u,v\n"
    + "".join(rows(ZERO + f, X, Y, f * U, f * V) for f in (0.5, 1)),
    "xdmf": {"a.xdmf": xdmf(0.5, 1)},
}


def assert_is_the_map(data, factor=1):
    order = np.lexsort(data.points.round(3).T)
    assert data.points[order] == pytest.approx(np.c_[X, Y], abs=1e-6)
    assert data.displacement[order] == pytest.approx(factor * np.c_[U, V], rel=1e-5)


@pytest.mark.parametrize("name", ONE_STEP)
def test_each_program_s_export(read, name, any_length):
    assert_is_the_map(read(ONE_STEP[name]))
    with pytest.raises(InputError, match="holds one load step"):
        read(ONE_STEP[name], step=2)


@pytest.mark.parametrize("gap", [", ", "\n "])
@pytest.mark.parametrize("layout", ["F=BLOCK", "DATAPACKING=BLOCK", "ZONETYPE=FEQuadrilateral"])
def test_a_tecplot_zone_that_is_no_table_of_points_is_refused(read, layout, gap):
    header = f'VARIABLES = "x", "y", "Vx", "Vy"\nZONE T="source=FE"{gap}I=12, J=8{gap}'
    assert_is_the_map(read(header + "DATAPACKING=POINT\n" + rows(X, Y, U, V, gap=" ")))
    # Four values to a line look just like the four columns.
    blocks = rows(*np.r_[X, Y, U, V].reshape(-1, 4).T, gap=" ")
    with pytest.raises(InputError, match="only an ordered one of POINTs"):
        read(f"{header}{layout}\n{blocks}")


@pytest.mark.parametrize("name", TWO_STEPS)
def test_steps_are_chosen_and_never_merged(read, name, any_length):
    for step in (None, 0, 3):
        with pytest.raises(InputError, match=r"(?s)specimen\.step.*1: .*2: "):
            read(TWO_STEPS[name], step=step)
    assert_is_the_map(read(TWO_STEPS[name], step=1), 0.5)
    assert_is_the_map(last := read(TWO_STEPS[name], step="last"))
    assert ", at " in last.sources["ux"]


def test_a_part_is_chosen(read):
    annotated = report(part="PIN-1", **COORD, **HALF) + report(**COORD, **MOVED)
    for text in (annotated, CSV + comma_separated(1, 0.5, "PIN-1") + comma_separated(1, 1)):
        assert_is_the_map(read(text, part="plate-1"))
        with pytest.raises(InputError, match=r"'PIN-1', 'PLATE-1'.*specimen\.part"):
            read(text)


def test_the_case_overrides_the_coordinate_state_with_a_warning(read):
    data = read(gom(1, 1), deformed=False)
    assert data.points.sum(axis=0) == pytest.approx([sum(X + U), sum(Y + V)])
    assert "under load, but specimen.deformed is false" in data.warnings[0].message


@pytest.mark.parametrize(
    ("content", "keys", "message"),
    [
        ({"a.frd": frd()}, {}, r"no displacements.*\*NODE FILE"),
        ({"a.frd": frd(1, analysis=2)}, {}, "shapes of modes"),
        ({"a.frd": frd(1)[:-300]}, {}, "cut short"),
        ({"a.frd": frd(1, layout=2)[:-300]}, {}, "cut short"),
        ({"a.odb": "x"}, {}, "field output report"),
        (report(**MOVED), {}, "U and COORD"),
        (report(S_Mises=X), {}, "no table in it gives U1"),
        (report(**COORD, **MOVED).replace("-1.25", "", 1), {}, "5 numbers for every node"),
        (ONE_STEP["comsol"], {"unit": "mm"}, "is in m, but"),
        (comsol("Coordinates"), {}, "Spreadsheet"),
        (ONE_STEP["vic-2d"], {"unit": "0.025 mm"}, "is calibrated"),
        ("x,y,u,v,sigma\n" + rows(*PIXELS, ZERO), {"unit": "mm"}, "pixel's size"),
        (davis(1).replace("µm", "m/s"), {}, "m/s"),
        (ONE_STEP["matrices"] | {"u.csv": matrix(U) + matrix(U)}, {}, "16 by 12"),
        ("x,y,z,u,v\n" + rows(X, Y, X, U, V), {}, "tilted by 45.0°"),
    ],
    ids=lambda value: value if isinstance(value, str) and len(value) < 40 else "",
)
def test_a_refusal_names_its_cause(read, content, keys, message):
    with pytest.raises(InputError, match=message):
        read(content, **keys)


@pytest.mark.parametrize("trials", [6, pytest.param(80, marks=pytest.mark.slow)])
def test_damage_gives_a_map_or_a_message(read, damaged, trials):
    chance = random.Random(trials)
    for content in [*ONE_STEP.values(), *TWO_STEPS.values()]:
        files = content if isinstance(content, dict) else {"a.txt": content}
        for _ in range(trials):
            name = chance.choice([*files])
            whole = files[name].encode() if isinstance(files[name], str) else files[name]
            with suppress(InputError):
                data = read(files | {name: damaged(whole, chance)}, step="last")
                assert np.isfinite([data.points, data.displacement]).all()
