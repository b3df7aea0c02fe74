"""The coupled failure loads of a notched bend bar, on NGSolve. It shares no code with gsif.

A crack of length l forms once the stress reaches the strength, and the energy that it releases
reaches Gc l. Leguillon (2002) takes the stress at the crack's end, and `ffm` takes its mean over
the crack. The energy is the change in the loads' work when the plane of symmetry is let go along l,
on one mesh.
"""

import math

import ngsolve as ngs
import numpy as np
from netgen.geom2d import SplineGeometry
from peer_ngsolve import _bent, stiffness_form, stress
from scipy.optimize import brentq

_POISSON = 0.3  # which neither condition depends on
_MODULUS = 1 / (1 - _POISSON)  # E′, as the shear modulus is 1/2


def coupled_load(case: dict, degree: int) -> float:
    """Leguillon's load, as a reference that is not tuned for speed."""
    strength, toughness = (case["material"][key] for key in ("strength", "toughness"))

    def loads(length: float) -> tuple[float, float]:
        tension, rate = _under_unit_force(case, length, degree)
        return strength / tension, toughness / math.sqrt(_MODULUS * rate)

    scale = (toughness / strength) ** 2
    length = brentq(
        lambda trial: math.log(math.prod(map(pow, loads(trial), (1, -1)))),
        0.1 * scale,
        0.7 * scale,
        rtol=1e-5,
    )
    return loads(length)[1]


def ffm_load(case: dict, cracks: int, degree: int, layers: int, size: float) -> float:
    """The `ffm` load, as an expert would find it quickly, from that many solved `cracks`.

    A short crack's release rate is nearly proportional to its length times the square of the mean
    stress on it. So each solved crack corrects the length almost exactly, with no bracket.
    """
    strength, toughness = (case["material"][key] for key in ("strength", "toughness"))
    # The length lies between 0.51 of this scale at a flat edge and 0.64 of it at a crack.
    length = 0.57 * (toughness / strength) ** 2
    for _ in range(cracks):
        mesh, roller = _half_bar(case, length, degree, layers, size)
        field, pull, rate = _closed_and_open(case, mesh, roller, length, degree)
        better = length * (toughness * pull / (strength * length)) ** 2 / (_MODULUS * rate)
        pull += (better - length) * _tension(field, case["notch"]["depth"] + (length + better) / 2)
        length = better
    return strength * length / pull


def _closed_and_open(case: dict, mesh, roller: int, length: float, degree: int) -> tuple:
    """The uncracked field of a unit force, its pull across the crack, and the mean release rate.

    One assembly serves both solves. The pull is the sum of the reactions, which converges as fast
    as the energy even where the stress is singular.
    """
    space = ngs.VectorH1(mesh, order=degree, dirichletx="mirror")
    stiffness, field = stiffness_form(space, _POISSON), ngs.GridFunction(space)
    upwards, free = space.Range(1).start, ngs.BitArray(space.FreeDofs(True))
    free[upwards + roller] = False
    along_crack = ngs.BitArray(space.GetDofs(mesh.Boundaries("crack")))
    along_crack[upwards:] = False
    load, works = field.vec.CreateVector(), []
    load[:] = 0
    load[upwards + roller + 3] = -0.5 / case["specimen"]["thickness"]
    for unknowns in (free, free & ~along_crack):
        field.vec.data = stiffness.mat.Inverse(unknowns, inverse="sparsecholesky") * load
        works.append(ngs.InnerProduct(load, field.vec))
    reactions = (stiffness.mat * field.vec).Evaluate().FV().NumPy()
    field.vec.data += stiffness.harmonic_extension * field.vec
    (x, y), end = mesh.ngmesh.Coordinates().T, case["notch"]["depth"] + length
    on_mirror, is_beyond = np.abs(x) < 1e-12 * length, y > end * (1 + 1e-12)
    # The reaction at the crack's end includes half of the next cell's pull.
    step = y[on_mirror & is_beyond].min() - end
    pull = -reactions[np.flatnonzero(on_mirror & ~is_beyond)].sum()
    pull -= step / 2 * _tension(field, end + step / 3)
    return field, pull, (works[0] - works[1]) / length


def _under_unit_force(case: dict, length: float, degree: int) -> tuple[float, float]:
    """The stress that far ahead of the notch, and the mean release rate of a crack that long."""
    mesh, roller = _half_bar(case, length, degree, layers=degree, size=0.5)
    force, works = 0.5 / case["specimen"]["thickness"], []
    for constrained in ("mirror", "mirror|crack"):
        space = ngs.VectorH1(mesh, order=degree, dirichletx=constrained)
        field = _bent(space, _POISSON, roller, {roller + 3: force})
        works.append(-force * field.vec[space.Range(1).start + roller + 3])
    # The energy is half the work, and the model is half the bar.
    return _tension(field, case["notch"]["depth"] + length), (works[0] - works[1]) / length


def _tension(field, height: float) -> float:
    """The stress across the plane of symmetry."""
    return stress(ngs.Grad(field), _POISSON)[0, 0](field.space.mesh(1e-9 * height, height))


def _half_bar(case: dict, length: float, degree: int, layers: int, size: float) -> tuple:
    """The mesh and its roller's vertex. `size` scales all the elements and their growth."""
    bar, notch = case["specimen"], case["notch"]
    depth, radius, height = notch["depth"], notch["radius"], bar["height"]
    half = math.radians(notch["opening"]) / 2
    tangent = radius * math.cos(half), depth - radius * (1 - math.sin(half))
    corners = [(0, depth), *[tangent] * (radius > 0), (tangent[0] + tangent[1] * math.tan(half), 0)]
    roller = len(corners)
    corners += [(bar["span"] / 2, 0), (bar["length"] / 2, 0), (bar["length"] / 2, height)]
    corners += [(bar["inner_span"] / 2, height)] + [(0, height)] * (bar["inner_span"] > 0)
    corners.append((0, depth + length))
    geometry, last = SplineGeometry(), len(corners) - 1
    points = [
        geometry.AppendPoint(*corner, maxh=size * length, hpref=index == last or not radius)
        if index in (0, last)
        else geometry.AppendPoint(*corner)
        for index, corner in enumerate(corners)
    ]
    if radius:
        control = geometry.AppendPoint(radius * math.tan(math.pi / 4 - half / 2), depth)
        geometry.Append(["spline3", points[0], control, points[1]], maxh=size * radius)
    for index in range(radius > 0, last + 1):
        name = {last - 1: "mirror", last: "crack"}.get(index, "free")
        geometry.Append(["line", points[index], points[(index + 1) % (last + 1)]], bc=name)
    mesh = ngs.Mesh(geometry.GenerateMesh(maxh=size * height, grading=min(size, 1)))
    mesh.RefineHP(layers, 0.2)
    if radius:
        mesh.Curve(degree)
    return mesh, roller
