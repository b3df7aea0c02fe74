"""Seeded random parts, drawn from the product of gsif's features.

Every part is the rectangle 0 < x < width, |y| < 2.5 width, loaded on its two ends. It is a plate,
or it is turned about the y axis. A notch or a hole lies on y = 0.

To add a feature, add an entry to one of the `AXES`, or add an axis. An entry is a function that
returns the part with that feature. `Part.case` says what it means to gsif, and `Part.material_at`
says what it means to the witness, which takes no geometry from gsif.
"""

import itertools
import math
from dataclasses import dataclass, field, replace
from functools import cache, partial

import numpy as np

import gsif

OUTSIDE = -1
HALF_LENGTH = 2.5  # in widths
LOADS = ("force", "moment", "torque", "temperature")


@dataclass(frozen=True)
class Notch:
    """A notch in the side x = width. Its flanks are tangent to its root."""

    width: float
    depth: float
    opening: float
    radius: float

    @property
    def neck(self):
        return self.width - self.depth

    @property
    def landmarks(self):
        return [(self.neck, 0.0)]

    def drawn_on(self, specimen):
        notch = {"depth": self.depth, "opening": self.opening, "radius": self.radius}
        point = {"at": [self.width, 0], "notch": notch | {"direction": 180}}
        return specimen | {"points": [*specimen["points"][:2], point, *specimen["points"][2:]]}

    def contains(self, x, y):
        """The gap is all that lies within the radius of a wedge at the root's centre."""
        along, across = x - self.neck - self.radius, np.abs(y)
        beyond_flank = np.arctan2(across, along) - math.radians(self.opening) / 2
        distance = np.hypot(along, across) * np.sin(np.clip(beyond_flank, 0, math.pi / 2))
        return distance <= self.radius


@dataclass(frozen=True)
class Circle:
    """A hole or an inclusion. In a round body it is a ring."""

    centre: tuple[float, float]
    radius: float

    @property
    def landmarks(self):
        return [self.centre]

    @property
    def shape(self):
        return {"centre": list(self.centre), "radius": self.radius}

    def drawn_on(self, specimen):
        return specimen | {"holes": [self.shape]}

    def contains(self, x, y):
        return np.hypot(x - self.centre[0], y - self.centre[1]) < self.radius

    def edge(self):
        """Return evenly spaced points, their normals, and the length that each stands for."""
        angles = np.linspace(0, math.tau, 96, endpoint=False)
        normals = np.column_stack([np.cos(angles), np.sin(angles)])
        lengths = np.full(len(angles), math.tau * self.radius / len(angles))
        return self.centre + self.radius * normals, normals, lengths


@dataclass(frozen=True)
class Box:
    """A rectangle of the second material. It may overhang the body."""

    left: float
    right: float
    bottom: float
    top: float

    @property
    def corners(self):
        xs, ys = (self.left, self.right), (self.bottom, self.top)
        return [(xs[i], ys[j]) for i, j in ((0, 0), (1, 0), (1, 1), (0, 1))]

    @property
    def landmarks(self):
        """The middle of a joint's bond, or of an inclusion."""
        level = self.bottom if self.left < 0 else (self.bottom + self.top) / 2
        return [((self.left + self.right) / 2, level)]

    @property
    def shape(self):
        return {"points": [list(corner) for corner in self.corners]}

    def contains(self, x, y):
        return (self.left < x) & (x < self.right) & (self.bottom < y) & (y < self.top)


@dataclass(frozen=True)
class Part:
    """`materials` are the body's and the `region`'s, and the `bond` is between them."""

    width: float
    materials: tuple[dict, ...]
    plane: str = "strain"
    gap: Notch | Circle | None = None
    region: Box | Circle | None = None
    bond: dict | None = None
    loads: dict[str, float] = field(default_factory=dict)

    @property
    def is_round(self):
        return self.plane == "axisymmetric"

    @property
    def neck(self):
        return getattr(self.gap, "neck", self.width)

    @property
    def growing_loads(self):
        """The loads that a load factor multiplies. A temperature beside others is constant."""
        return [name for name in self.loads if name != "temperature"] or list(self.loads)

    @property
    def shortest_length(self):
        """The least of the neck and of the lengths E Gc / strength² of its materials and bond."""
        modulus = min(material["E"] for material in self.materials)
        tables = [*self.materials, self.bond] if self.bond else self.materials
        lengths = [one.get("E", modulus) * one["Gc"] / one["strength"] ** 2 for one in tables]
        return min(self.neck, *lengths)

    def nominal(self, load):
        """Return the size of that load which stresses the neck to about the body's strength."""
        body, neck = self.materials[0], self.neck
        if load == "temperature":
            return body["strength"] / (body["E"] * body["expansion"])
        if self.is_round:
            sections = {"force": neck**2, "moment": neck**3 / 4, "torque": neck**3 / 2}
            return math.pi * sections[load] * body["strength"]
        return {"force": neck, "moment": neck**2 / 6}[load] * body["strength"]

    def with_loads(self, **loads):
        return replace(self, loads=self.loads | loads)

    def under(self, names):
        """Return the part under those of its loads alone."""
        return replace(self, loads={name: self.loads[name] for name in names})

    def material_at(self, points):
        """Return the index of the material at each point, or `OUTSIDE`."""
        x, y = np.moveaxis(points, -1, 0)
        inside = (x > 0) & (x < self.width) & (np.abs(y) < HALF_LENGTH * self.width)
        if self.gap:
            inside &= ~self.gap.contains(x, y)
        return np.where(inside, self.region.contains(x, y) if self.region else 0, OUTSIDE)

    def case(self, **analysis):
        width, end = self.width, HALF_LENGTH * self.width
        specimen = {"kind": "outline", "points": [[0, -end], [width, -end], [width, end], [0, end]]}
        if not self.is_round:
            specimen["thickness"] = 1
        tables = {
            "specimen": self.gap.drawn_on(specimen) if self.gap else specimen,
            "material": self.materials[0],
            "analysis": {"plane": self.plane, **analysis},
        }
        if self.region:
            tables["region"] = [self.region.shape | {"material": self.materials[1]}]
            tables["interface"] = [self.bond]
        if "temperature" in self.loads:
            tables["load"] = {"temperature": self.loads["temperature"]}
        if on_ends := {name: size for name, size in self.loads.items() if name != "temperature"}:
            tables["boundary"] = [_end(width, sign * end, sign, on_ends) for sign in (1, -1)]
        return gsif.make_case(**tables)


def _end(width, level, sign, loads):
    table = {name: sign * size for name, size in loads.items()}
    if "force" in table:
        table["force"] = [0, table["force"]]
    return {"along": [[0, level], [width, level]], **table}


def _spread(random, least, most):
    return math.exp(random.uniform(math.log(least), math.log(most)))


def _resistance(random, width, modulus, strength):
    """Return a strength, and a Gc whose length runs from brittle to tough beside the width."""
    return {"strength": strength, "Gc": width * _spread(random, 0.02, 0.6) * strength**2 / modulus}


def _material(random, width, modulus, strength):
    elastic = {"E": modulus, "nu": random.uniform(0.15, 0.4)}
    thermal = {"expansion": _spread(random, 5e-6, 6e-5)}
    return elastic | thermal | _resistance(random, width, modulus, strength)


def _plate(part, random):
    return replace(part, plane=str(random.choice(["strain", "stress"])))


def _round_body(part, random):
    return replace(part, plane="axisymmetric")


def _unchanged(part, random):
    return part


def _sharp_notch(part, random):
    """One in five leaves a thin neck, and one in five has parallel flanks."""
    share = random.uniform(0.85, 0.97) if random.random() < 0.2 else _spread(random, 0.05, 0.6)
    widest = min(120, 2 * math.degrees(math.atan(0.4 / share)))
    opening = 0.0 if random.random() < 0.2 else random.uniform(15, widest)
    return replace(part, gap=Notch(part.width, share * part.width, opening, 0.0))


def _rounded_notch(part, random):
    notch = _sharp_notch(part, random).gap
    radius = min(0.8 * notch.depth, 0.15 * part.width) * _spread(random, 0.05, 1)
    return replace(part, gap=replace(notch, radius=radius))


def _hole(part, random):
    centre = (part.width * random.uniform(0.4, 0.6), 0.0)
    return replace(part, gap=Circle(centre, part.width * _spread(random, 0.04, 0.3)))


def upper_part(part, level):
    """Return the region that covers the body above y = `level`."""
    return Box(-part.width, 2 * part.width, level, 2 * HALF_LENGTH * part.width)


def _bonded(part, random, region):
    """Fill the region with a second material. Its bond may be far weaker than either."""
    body = part.materials[0]
    modulus, strength = body["E"] * _spread(random, 0.05, 20), body["strength"]
    other = _material(random, part.width, modulus, strength * _spread(random, 0.5, 2))
    softer = min(modulus, body["E"])
    bond = _resistance(random, part.width, softer, strength * _spread(random, 0.1, 1.2))
    if random.random() < 0.8:
        bond["shear_strength"] = bond["strength"] * _spread(random, 0.5, 2)
    return replace(part, materials=(body, other), region=region, bond=bond)


def _joint(part, random):
    return _bonded(part, random, upper_part(part, part.width * random.uniform(0.8, 1.3)))


def _joint_at_notch(part, random):
    return _bonded(part, random, upper_part(part, 0.0))


def _inclusion(part, random):
    x, y, half = (part.width * random.uniform(*r) for r in ((0.4, 0.6), (1.1, 1.4), (0.1, 0.3)))
    square = Box(x - half, x + half, y - half, y + half)
    return _bonded(part, random, square if random.random() < 0.4 else Circle((x, y), half))


def _loaded(names, part, random):
    """Each load has either sign, though most forces pull."""
    loads = {}
    for name in names:
        sign = 1 if random.random() < (0.85 if name == "force" else 0.5) else -1
        # A greater temperature would break most bonds before the other loads began to grow.
        least, most = (0.02, 0.4) if name == "temperature" else (0.2, 1)
        loads[name] = sign * part.nominal(name) * _spread(random, least, most)
    return replace(part, loads=loads)


_LOAD_SETS = [names for n in range(len(LOADS)) for names in itertools.combinations(LOADS, n + 1)]
#: A part takes one feature from each axis, in this order.
AXES = {
    "body": {"plate": _plate, "round": _round_body},
    "shape": {
        "sharp": _sharp_notch,
        "rounded": _rounded_notch,
        "hole": _hole,
        "smooth": _unchanged,
    },
    "materials": {
        "one_material": _unchanged,
        "joint": _joint,
        "joint_at_notch": _joint_at_notch,
        "inclusion": _inclusion,
    },
    "loads": {"+".join(names): partial(_loaded, names) for names in _LOAD_SETS},
}


def _is_possible(features):
    if features["body"] == "plate" and "torque" in features["loads"]:
        return False
    return (features["shape"], features["materials"]) != ("smooth", "joint_at_notch")


@cache
def combinations():
    """Return every possible choice of features, shuffled so that any run of them is a mixture."""
    product = (dict(zip(AXES, names, strict=True)) for names in itertools.product(*AXES.values()))
    possible = list(filter(_is_possible, product))
    return [possible[index] for index in np.random.default_rng(0).permutation(len(possible))]


def features_of(seed):
    return combinations()[seed % len(combinations())]


def random_part(seed):
    """Return the part of that seed. Consecutive seeds go through every combination in turn."""
    random = np.random.default_rng([22, seed])
    width, modulus = _spread(random, 2, 50), _spread(random, 3e3, 3e5)
    part = Part(width, (_material(random, width, modulus, modulus * _spread(random, 1e-3, 1e-2)),))
    for axis, name in features_of(seed).items():
        part = AXES[axis][name](part, random)
    return part
