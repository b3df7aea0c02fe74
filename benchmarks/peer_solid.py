"""An NGSolve script for the bar with an inclined notch, with no error estimate."""

import math
from itertools import pairwise

import ngsolve as ngs
import numpy as np
from netgen import meshing
from peer_ngsolve import polygon_mesh, stiffness_form, stress
from peer_williams import Dual

_PLANES = np.array([-0.5, -0.45, -0.28, 0.28, 0.45, 0.5])


def inclined_bar(case: dict, degree: int, layers: int, size: float) -> list[float]:
    """A1, A2 and A3 at each station, from a mesh of prisms that is graded towards the edge."""
    bar, notch, poisson = case["specimen"], case["notch"], case["material"]["nu"]
    slant = math.radians(notch["inclination"])
    along = np.array([math.sin(slant), 0, math.cos(slant)])
    frame = np.array([[0, 1, 0], np.cross(along, [0, 1, 0]), along])
    mesh = _prisms(bar, notch, layers, size)
    space = ngs.VectorH1(mesh, order=degree)
    stiffness, test = stiffness_form(space, poisson), space.TestFunction()
    line_load = case["load"]["force"] / bar["thickness"] / 2
    load = ngs.LinearForm(space)
    load += line_load * test[1] * ngs.dx(mesh.BBoundaries("roller"))
    load += -line_load * test[1] * ngs.dx(mesh.BBoundaries("nose"))
    free, field = ngs.BitArray(space.FreeDofs(True)), ngs.GridFunction(space)
    for unknown in _pins(mesh, space):
        free[unknown] = False
    field.vec.data = stiffness.mat.Inverse(free, inverse="sparsecholesky") * load.Assemble().vec
    field.vec.data += stiffness.harmonic_extension * field.vec
    length, found = bar["thickness"] / along[2], []
    for station in case["analysis"]["stations"]:
        origin = np.array([0, notch["depth"], 0]) + (station - 0.5) * length * along
        reach = 0.2 * min(station, 1 - station) * length
        found += _intensities(field, origin, frame, notch["opening"], poisson, reach)
    return found


def _prisms(bar: dict, notch: dict, layers: int, size: float):
    """The graded middle section, extruded and sheared along the notch but not under the loads."""
    depth, height, slant = notch["depth"], bar["height"], math.radians(notch["inclination"])
    end, roller, nose = (bar[key] / 2 for key in ("length", "span", "inner_span"))
    lip = depth * math.tan(math.radians(notch["opening"]) / 2) / math.cos(slant)
    right = [(lip, 0), (roller, 0), (end, 0), (end, height), (nose, height)]
    corners = [(0, depth), *right, *((-x, y) for x, y in reversed(right))]
    section = polygon_mesh(corners, {}, {0: 1}, size * depth, height)
    section.RefineHP(layers, 0.25)
    x, y = section.ngmesh.Coordinates().T
    shear = np.clip((roller - np.abs(x)) / (roller - lip), 0, 1) * math.tan(slant)
    shear *= np.clip((height - y) / (height - depth), 0, 1)
    mesh, planes = meshing.Mesh(dim=3), bar["thickness"] * _PLANES
    for z in planes:
        mesh.AddPoints(np.column_stack([x + shear * z, y, np.full_like(x, z)]))
    body, starts = mesh.AddRegion("bar", dim=3), 1 + len(x) * np.arange(len(planes))
    lines = {name: mesh.AddRegion(name, dim=1) for name in ("roller", "nose")}
    for below, above in pairwise(starts.tolist()):
        for cell in section.Elements():
            vertices = [start + vertex.nr for start in (below, above) for vertex in cell.vertices]
            mesh.Add(meshing.Element3D(body, vertices))
        for vertex, name in {2: "roller", 9: "roller", 5: "nose", 6: "nose"}.items():
            mesh.Add(meshing.Element1D([below + vertex, above + vertex], index=lines[name]))
    return ngs.Mesh(mesh)


def _pins(mesh, space) -> list[int]:
    """Six unknowns at three corners that stop the rigid motions. The loads balance."""
    points = mesh.ngmesh.Coordinates()
    ways = [(-1, -1, -1), (1, -1, -1), (-1, 1, -1)]
    first, second, third = (int((points @ way).argmax()) for way in ways)
    held = [(first, 0), (first, 1), (first, 2), (second, 1), (second, 2), (third, 2)]
    return [space.Range(axis).start + vertex for vertex, axis in held]


def _intensities(field, origin, frame, opening: float, poisson: float, reach: float) -> list[float]:
    """The reciprocal work with the plane duals, over a small ring square to the edge."""
    duals = Dual(opening, 1, poisson), Dual(opening, 2, poisson)
    half, (t, weights) = duals[0].half, np.polynomial.legendre.leggauss(40)
    radius, angle = np.meshgrid(reach * 2 ** (t - 1), half * t)
    weights = np.outer(weights, weights) * half / 2 * radius
    cosine, sine, zero = np.cos(angle), np.sin(angle), 0 * angle
    axes = np.array([[cosine, sine, zero], [-sine, cosine, zero], [zero, zero, zero + 1]])
    axes = np.einsum("ikab,kj->abij", axes, frame)
    points = field.space.mesh(*(origin + radius[..., None] * axes[..., 0, :]).reshape(-1, 3).T)
    moved = field(points).reshape(*angle.shape, 3)
    slopes, stresses = (
        part(points).reshape(*angle.shape, 3, 3)
        for part in (ngs.Grad(field), stress(ngs.Grad(field), poisson))
    )
    traction = np.einsum("abij,abjk,abk->iab", axes, stresses, axes[..., 0, :])
    moved = np.einsum("abij,abj->iab", axes, moved - moved.mean(axis=(0, 1)))
    # The edge's own stretch and tilt are no part of a plane field.
    along = slopes.mean(axis=(0, 1)) @ frame[2]
    moved[0] += poisson * radius * (along @ frame[2])
    moved[2] += radius * (axes[..., 0, :] @ along)
    found = []
    for dual in duals:
        (rr, _, rt), (outwards, around) = dual.fields(radius, angle, np)
        work = traction[0] * outwards + traction[1] * around - rr * moved[0] - rt * moved[1]
        found.append((weights * work).sum() / dual.work)
    third = math.pi / (2 * half)
    work = (traction[2] + third / 2 * moved[2] / radius) * np.sin(third * angle) / radius**third
    return [*found, (weights * work).sum() / (2 * half)]
