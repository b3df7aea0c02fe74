"""A DXF drawing gives the lines and arcs that were drawn, in its own unit."""

import math
import sys

import ezdxf
import numpy as np
import pytest

from meshing.files.formats import read_mesh
from meshing.recovery.plane import plane_mesh
from meshing.recovery.shape import recover_shape
from specimens.base.errors import InputError
from specimens.geometry.network import area

PLATE = [(0, 0), (20, 0), (20, 10), (0, 10)]


@pytest.fixture
def drawn(tmp_path):
    """A drawing in millimetres, and a function that saves and reads it."""
    document = ezdxf.new(units=4, setup=["linetypes"])

    def read(**options):
        document.saveas(tmp_path / "a.dxf", **options)
        return read_mesh(tmp_path / "a.dxf")

    return document, document.modelspace(), read


def outline(mesh):
    """The body's area, and the sorted shapes of its edges."""
    boundaries = recover_shape(plane_mesh(mesh)).boundaries
    shapes = sorted(piece.shape for boundary in boundaries for piece in boundary.pieces)
    return sum(area(boundary.loop) for boundary in boundaries), shapes


@pytest.mark.parametrize("form", ["asc", "bin"])
@pytest.mark.parametrize("add", ["add_lwpolyline", "add_polyline2d"])
def test_bulges_circles_and_ellipses_are_exact(drawn, add, form):
    _, space, read = drawn
    # A bulge is the tangent of a quarter of the arc's angle: -1 is a clockwise half circle.
    points = [(0, 0, 0), (8, 0, -1), (12, 0, 0), (20, 0, 0), (20, 10, 0), (0, 10, 0)]
    getattr(space, add)(points, format="xyb", close=True)
    space.add_circle((4, 5), 1)
    space.add_ellipse((15, 6), (0, 2), 0.5)
    size, shapes = outline(read(fmt=form))
    assert size == pytest.approx(200 - math.pi * (2 + 1 + 2), rel=1e-9)
    assert shapes == ["arc", "arc", "ellipse", *5 * ["line"]]


def test_loose_lines_in_any_order_with_gaps_and_repeats(drawn):
    _, space, read = drawn
    for start, end in [((2, 0), (20, 0)), ((0, 10), (20, 10)), ((20, 10), (20, 0))]:
        space.add_line(start, end)
        space.add_line(end, start)
    space.add_line((0, 2), (0, 10), dxfattribs={"layer": "Grip"})
    # Seen from below, x is reversed. The radius misses the lines by 1e-4.
    space.add_arc((0, 0), 2.0001, 90, 180, dxfattribs={"extrusion": (0, 0, -1)})
    mesh = read()
    assert outline(mesh) == (pytest.approx(200 - math.pi, rel=1e-9), ["arc", *4 * ["line"]])
    assert np.ptp(mesh.points[mesh.groups["Grip"].edges], axis=(0, 1)).tolist() == [0, 8, 0]
    assert "Gaps of up to 0.0001" in mesh.warnings[0].message


def test_splines_keep_their_corners_and_circles(drawn):
    _, space, read = drawn
    # Two parabolas, each of which adds two thirds of its base times its height.
    spline = space.add_open_spline([(20, 10), (15, 14), (10, 10), (5, 16), (0, 10)], degree=2)
    spline.knots = [0, 0, 0, 1, 1, 2, 2, 2]
    space.add_lwpolyline([PLATE[3], *PLATE[:3]])
    space.add_circle((10, 5), 2).to_spline()
    mesh = read()
    size, shapes = outline(mesh)
    assert size == pytest.approx(200 + 2 / 3 * 10 * (2 + 3) - 4 * math.pi, rel=1e-4)
    assert (shapes.count("line"), "spline" in shapes) == (3, True)
    assert [10, 10, 0] in mesh.points.tolist()


@pytest.mark.parametrize("by_fit_points", [True, False])
def test_closed_splines(drawn, by_fit_points):
    """These control points give the uniform periodic cubic that passes through the fit points."""
    _, space, read = drawn
    square = np.array([(1, 0, 0), (0, 1, 0), (-1, 0, 0), (0, -1, 0)])
    spline = space.add_spline(square if by_fit_points else None)
    if by_fit_points:
        spline.closed = True
    else:
        spline.set_closed(list(1.5 * square))
    mesh = read()
    # By Green's theorem on a quarter, x = 1 - 1.5 t² + 0.5 t³ and y = 1.5 t - 0.5 t³.
    assert outline(mesh)[0] == pytest.approx(61 / 20, rel=2e-4)
    assert any("only fit points" in one.message for one in mesh.warnings) == by_fit_points


def test_a_polygon_is_not_taken_for_a_circle(drawn):
    _, space, read = drawn
    angles = np.arange(20) * math.tau / 20
    space.add_lwpolyline(np.column_stack([np.cos(angles), np.sin(angles)]), close=True)
    mesh = read()
    assert outline(mesh) == (pytest.approx(10 * math.sin(math.tau / 20)), 20 * ["line"])
    assert "20 slight corners" in mesh.warnings[0].message


def test_blocks_are_placed_and_notes_are_left_out(drawn):
    document, space, read = drawn
    space.add_lwpolyline(PLATE, close=True)
    document.blocks.new("hole").add_circle((0, 0), 1)
    space.add_blockref("hole", (4, 5)).grid(size=(1, 2), spacing=(0, 4))
    space.add_blockref("hole", (15, 5), dxfattribs={"xscale": -2, "layer": "Bore"})
    document.layers.add("Axes", linetype="CENTER")
    document.layers.add("Frame").off()
    space.add_line((-5, 5), (25, 5), dxfattribs={"layer": "Axes"})
    space.add_blockref("hole", (50, 5), dxfattribs={"layer": "Frame"})
    space.add_linear_dim((0, -3), (0, 0), (20, 0)).render()
    mesh = read()
    assert outline(mesh)[0] == pytest.approx(200 - 4 * math.pi, rel=1e-9)
    assert sorted(mesh.groups) == ["0", "Bore"]
    assert (
        "1 DIMENSION, 1 dashed on layer Axes, 1 hidden on layer Frame" in mesh.warnings[0].message
    )


@pytest.mark.parametrize(("code", "scale"), [(0, None), (1, 25.4), (4, 1), (5, 10), (6, 1000)])
def test_the_unit(drawn, code, scale):
    document, space, read = drawn
    document.units = code
    space.add_lwpolyline(PLATE, close=True)
    assert read().scale == scale


@pytest.mark.parametrize(
    ("encoding", "version"), [("utf-8-sig", ""), ("utf-16", "AC1009"), ("cp1252", "AC1015")]
)
def test_a_file_with_no_markers_or_unit(tmp_path, bare_drawing, encoding, version):
    header = f"0\nSECTION\n2\nHEADER\n9\n$ACADVER\n1\n{version}\n0\nENDSEC\n" if version else ""
    (tmp_path / "a.dxf").write_text(header + bare_drawing, encoding, newline="\r\n")
    mesh = read_mesh(tmp_path / "a.dxf")
    assert (mesh.scale, sorted(mesh.groups)) == (None, ["0", "Maß"])
    assert outline(mesh)[0] == pytest.approx(200 + 25 * math.pi / 2 - math.pi, rel=1e-9)


@pytest.mark.parametrize(
    ("add", "arguments", "message"),
    [
        ("add_line", [(3, 3), (5, 5)], r"loose end at \(3, 3\)"),
        ("add_line", [(0, 0), (20, 10)], "meets two or more"),
        ("add_circle", [(20, 5), 1], "cross or touch"),
        ("add_circle", [(10, 5), 5], "cross or touch"),
        ("add_circle", [(40, 5), 1], "2 separate outlines"),
        ("add_circle", [(10, 5, 3), 1], "one plane"),
        ("add_region", [], "REGION is not read"),
    ],
)
def test_an_unclear_outline_is_refused(drawn, add, arguments, message):
    _, space, read = drawn
    space.add_lwpolyline(PLATE, close=True)
    entity = getattr(space, add)(*arguments)
    if add == "add_region":
        entity.sab = b"ACIS BinaryFile"
    with pytest.raises(InputError, match=message):
        read()


def test_a_block_that_holds_itself(drawn):
    document, space, read = drawn
    document.blocks.new("loop").add_blockref("loop", (1, 0))
    space.add_blockref("loop", (0, 0))
    with pytest.raises(InputError, match="holds itself"):
        read()


def test_without_the_library(tmp_path, monkeypatch, bare_drawing):
    monkeypatch.setitem(sys.modules, "ezdxf", None)
    (tmp_path / "a.dxf").write_text(bare_drawing, "utf-8")
    with pytest.raises(InputError, match=r"DXF needs ezdxf\. .*\[formats\]"):
        read_mesh(tmp_path / "a.dxf")
