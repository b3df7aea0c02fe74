"""What an expert would write on NGSolve for each plane case, with no error bound.

Each script uses every symmetry, grades only the corners that matter, condenses the interiors and
factorises by sparse Cholesky. `peer.py` picks the settings with hindsight: the degree, the layers,
the element `size`, and the share of the layers that the `mild` corners get.
"""

import cmath
import math

import ngsolve as ngs
import numpy as np
from netgen.geom2d import SplineGeometry
from peer_williams import Dual

ngs.ngsglobals.msg_level = 0
_LAYER_RATIO = 0.2


def sharp_bar(case: dict, degree: int, layers: int, size: float, mild: float) -> list[float]:
    """A1 of a bar in three-point bending, from its right half."""
    bar, notch = case["specimen"], case["notch"]
    depth, height = notch["depth"], bar["height"]
    mouth = depth * math.tan(math.radians(notch["opening"]) / 2)
    corners = [(0, depth), (mouth, 0), (bar["span"] / 2, 0), (bar["length"] / 2, 0)]
    corners += [(bar["length"] / 2, height), (0, height)]
    graded = {0: 1, 1: mild, 5: mild}
    mesh = polygon_mesh(corners, {5: "mirror"}, graded, 0.7 * size * depth, size * height)
    mesh.RefineHP(layers, _LAYER_RATIO)
    space = ngs.VectorH1(mesh, order=degree, dirichletx="mirror")
    force = case["load"]["force"] / bar["thickness"] / 2
    field = _bent(space, 0.3, roller=2, forces={5: force})
    dual = Dual(notch["opening"], 1, 0.3)
    return [_intensity(field, dual, (0, depth), (0, 1), 0.9 * min(depth, height - depth), degree)]


def arcan_plate(case: dict, degree: int, layers: int, size: float, mild: float) -> list[float]:
    """A1 and A2 from a quarter of the plate, held once for tension and once for shear."""
    plate, notch, load = case["specimen"], case["notch"], case["load"]
    depth, side, top = notch["depth"], plate["width"] / 2, plate["length"] / 2
    mouth = depth * math.tan(math.radians(notch["opening"]) / 2)
    corners = [(depth - side, 0), (0, 0), (0, top), (-side, top), (-side, mouth)]
    names, room = {0: "ligament", 1: "axis", 2: "grip"}, min(depth, side - depth)
    mesh = polygon_mesh(corners, names, {0: 1, 3: 0.7, 4: mild}, 0.6 * size * room, size * side)
    mesh.RefineHP(layers, _LAYER_RATIO)
    poisson, angle, found = case["material"]["nu"], math.radians(load["angle"]), []
    modes = [
        (1, "axis", "ligament", (0, 1), math.cos(angle)),
        (2, "ligament", "axis", (1, 0), math.sin(angle)),
    ]
    for mode, held_x, held_y, shift, share in modes:
        space = ngs.VectorH1(
            mesh, order=degree, dirichletx=f"{held_x}|grip", dirichlety=f"{held_y}|grip"
        )
        stiffness, field = stiffness_form(space, poisson), ngs.GridFunction(space)
        field.Set(ngs.CF(shift), definedon=mesh.Boundaries("grip"))
        moved = field.vec.CreateVector()
        moved.data = field.vec
        inverse = stiffness.mat.Inverse(space.FreeDofs(True), inverse="sparsecholesky")
        field.vec.data -= inverse * (stiffness.mat * moved)
        reaction = 2 * ngs.InnerProduct(moved, (stiffness.mat * field.vec).Evaluate())
        field.vec.data += stiffness.harmonic_extension * field.vec
        dual = Dual(notch["opening"], mode, poisson)
        unit = _intensity(field, dual, corners[0], (1, 0), 0.9 * room, degree)
        found.append(unit * share * load["force"] / plate["thickness"] / reaction)
    return found


def rounded_bar(case: dict, degree: int, layers: int, size: float) -> list[float]:
    """The peak stress of a rounded notch in four-point bending. `layers` refine its arc."""
    bar, notch = case["specimen"], case["notch"]
    depth, radius, height = notch["depth"], notch["radius"], bar["height"]
    half = math.radians(notch["opening"]) / 2
    tangent = radius * math.cos(half), depth - radius * (1 - math.sin(half))
    corners = [(0, depth), tangent, (tangent[0] + tangent[1] * math.tan(half), 0)]
    corners += [(bar["span"] / 2, 0), (bar["length"] / 2, 0), (bar["length"] / 2, height)]
    corners += [(bar["inner_span"] / 2, height), (0, height)]
    geometry = SplineGeometry()
    points = [geometry.AppendPoint(*corner) for corner in corners]
    control = geometry.AppendPoint(radius * math.tan(math.pi / 4 - half / 2), depth)
    geometry.Append(["spline3", points[0], control, points[1]], maxh=2 * radius / layers)
    for index in range(1, 8):
        name = "mirror" if index == 7 else "free"
        geometry.Append(["line", points[index], points[(index + 1) % 8]], bc=name)
    mesh = ngs.Mesh(geometry.GenerateMesh(maxh=size * height, grading=0.7))
    mesh.Curve(degree)
    space = ngs.VectorH1(mesh, order=degree, dirichletx="mirror")
    field = _bent(space, 0.3, roller=3, forces={6: case["load"]["force"] / bar["thickness"] / 2})
    return [stress(ngs.Grad(field), 0.3)[0, 0](mesh(1e-9 * radius, depth + 1e-9 * radius))]


def stress(gradient, poisson: float):
    """In plane strain or in three dimensions, with a shear modulus of 1/2."""
    dilatation = poisson / (1 - 2 * poisson) * ngs.Trace(gradient)
    return ngs.Sym(gradient) + dilatation * ngs.Id(gradient.dims[0])


def polygon_mesh(corners: list, names: dict, graded: dict, near: float, far: float):
    """Sides have `names`. Elements have the size `far`; a fan of size `near` is at corner 0."""
    geometry = SplineGeometry()
    points = [
        geometry.AppendPoint(*corner, maxh=far if index else 1.1 * near, hpref=graded.get(index, 0))
        for index, corner in enumerate(corners)
    ]
    for index, point in enumerate(points):
        ends = [point, points[(index + 1) % len(points)]]
        geometry.Append(["line", *ends], bc=names.get(index, "free"))
    tip, first, last = (complex(*corners[index]) for index in (0, 1, -1))
    angle = cmath.phase((last - tip) / (first - tip)) % math.tau
    sectors = math.ceil(angle / math.radians(55))
    for turn in angle * np.arange(1, sectors) / sectors:
        end = tip + cmath.rect(near, cmath.phase(first - tip) + turn)
        spoke = ["line", points[0], geometry.AppendPoint(end.real, end.imag)]
        geometry.Append(spoke, leftdomain=1, rightdomain=1)
    return ngs.Mesh(geometry.GenerateMesh(maxh=far, grading=0.7))


def stiffness_form(space, poisson: float):
    trial, test = space.TnT()
    energy = ngs.InnerProduct(stress(ngs.Grad(trial), poisson), ngs.Grad(test))
    form = ngs.BilinearForm(energy.Compile() * ngs.dx, symmetric=True, condense=True)
    return form.Assemble()


def _bent(space, poisson: float, roller: int, forces: dict[int, float]):
    """The field of a half bar on a roller, under downward forces at vertices."""
    stiffness, field = stiffness_form(space, poisson), ngs.GridFunction(space)
    upwards, free = space.Range(1).start, ngs.BitArray(space.FreeDofs(True))
    free[upwards + roller] = False
    load = field.vec.CreateVector()
    load[:] = 0
    for vertex, force in forces.items():
        load[upwards + vertex] = -force
    field.vec.data = stiffness.mat.Inverse(free, inverse="sparsecholesky") * load
    field.vec.data += stiffness.harmonic_extension * field.vec
    return field


def _intensity(field, dual: Dual, tip: tuple, bisector: tuple, reach: float, degree: int) -> float:
    """The reciprocal work over the cells in which a linear cut-off falls from 1 to 0."""
    mesh = field.space.mesh
    inside = np.hypot(*(mesh.ngmesh.Coordinates() - tip).T) < reach / 2
    cutoff = ngs.GridFunction(ngs.H1(mesh, order=1))
    cutoff.vec.FV().NumPy()[:] = inside
    slopes = ngs.Integrate(ngs.Norm(ngs.grad(cutoff)), mesh, order=0, element_wise=True)
    ring = ngs.BitArray((slopes.NumPy() > 1e-9 * reach).tolist())
    x, y = ngs.x - tip[0], ngs.y - tip[1]
    angle = ngs.atan2(y * bisector[0] - x * bisector[1], x * bisector[0] + y * bisector[1])
    radius = ngs.sqrt(x * x + y * y)
    turn = ngs.CF((x, -y, y, x), dims=(2, 2)) / radius
    (rr, tt, rt), moved = dual.fields(radius, angle, ngs)
    dual_stress = turn * ngs.CF((rr, rt, rt, tt), dims=(2, 2)) * turn.trans
    flux = stress(ngs.Grad(field), dual.poisson) * (turn * ngs.CF(moved)) - dual_stress * field
    rules = {shape: ngs.IntegrationRule(shape, 2 * degree + 4) for shape in (ngs.TRIG, ngs.QUAD)}
    measure = ngs.dx(definedonelements=ring, intrules=rules)
    return -2 * ngs.Integrate((flux * ngs.grad(cutoff)).Compile() * measure, mesh) / dual.work
