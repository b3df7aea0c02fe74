"""The plane body of a deck: its own plane elements, or the section of its solid ones."""

from collections import Counter
from dataclasses import replace
from functools import cached_property

import numpy as np

from meshing.files.abaqus.elements import WHOLE
from meshing.files.abaqus.keywords import SECTIONS
from meshing.files.abaqus.sets import SIDES, Sets
from meshing.files.contents import FileMesh, Group, group, joined
from meshing.files.section import Section, section_of
from specimens.base.arrays import Array
from specimens.base.errors import InputError


class Body:
    """A deck's body. `elements` are the assembly's rows that make it, and `nodes` are theirs.

    `node_of` takes the assembly's nodes to the points of `mesh`. `sections` holds each section's
    card, its elements, and its instance's name.
    """

    def __init__(self, sets: Sets) -> None:
        self.sets, self.assembly = sets, sets.assembly
        points, is_solid = self.assembly.points, self.assembly.shaped("solid")
        self.elements = self._deformable(
            is_solid if is_solid.any() else self.assembly.shaped("face")
        )
        self.nodes = self.assembly.nodes_of(self.elements)
        self.sections = [
            (card, sets.find(card, "ELSET", [card.name("ELSET")], name), name)
            for name, instance in self.assembly.instances.items()
            for card in instance.cards
            if card.keyword in SECTIONS
        ]
        places = self._places()
        #: The group of each material: its own name, unless a set has that.
        self.material_groups = {}
        for name, elements in self._materials().items():
            self.material_groups[name] = f"MATERIAL={name}" if name in places else name
            places[self.material_groups[name]] = {"ELSET": elements}
        groups = {name: self._group(place) for name, place in places.items()}
        materials = tuple(self.material_groups.values())
        cells = self.assembly.nodes[self.elements]
        self.section: Section | None = None
        self.mesh = FileMesh(points, cells[:, :8], groups, materials=materials)
        self.node_of = np.arange(len(points))
        if is_solid.any():
            marks = self.assembly.nodes[self.assembly.shaped("face"), :4]
            if not np.isin(marks, cells).all():
                raise InputError("it has both 3-D elements and shells. Export one or the other.")
            self.section = section_of(points, cells, groups, materials)
            self.mesh, self.node_of = self.section.mesh, self.section.node_of
        groups = {
            name: replace(found, edges=joined([found.edges, self._edges(places[name])], 2))
            for name, found in self.mesh.groups.items()
        }
        written = np.empty_like(self.mesh.points)
        written[self.node_of] = self.assembly.written
        is_moved = not np.array_equal(points, self.assembly.written)
        self.mesh = replace(self.mesh, groups=groups, written=written if is_moved else None)

    @cached_property
    def axes(self) -> list[int]:
        """The file's axes that are x and y of the plane, and then the third."""
        used = self.mesh.points[self.mesh.faces[:, :4].ravel()]
        third = 2 - int(np.ptp(used, axis=0)[::-1].argmin())
        return [*(axis for axis in range(3) if axis != third), third]

    @cached_property
    def boundary(self) -> Array:
        """The sides that one face alone has: their two ends, and their middle node or −1."""
        faces = self.mesh.faces
        sides = np.stack([faces[:, :4], faces[:, [1, 2, 3, 0]], faces[:, 4:]], -1).reshape(-1, 3)
        sides = sides[sides[:, 0] != sides[:, 1]]
        _, first, counts = np.unique(self.keys(sides), return_index=True, return_counts=True)
        return sides[first[counts == 1]]

    @property
    def is_axisymmetric(self) -> bool:
        """Whether it is a body of revolution."""
        return any(block.plane == "axisymmetric" for block in self.assembly.blocks)

    def keys(self, edges: Array) -> Array:
        """Return one number for each edge, whichever way it runs."""
        ends = edges[:, :2]
        return ends.min(axis=1) * len(self.mesh.points) + ends.max(axis=1)

    def edges_below(self, facets: Array) -> Array:
        """Return the edge under each row of four corners. A solid's end gives two equal nodes."""
        if self.section is None:
            return facets[:, :2]
        corners = np.sort(self.node_of[facets], axis=1)
        is_edge = (np.diff(corners) > 0).sum(axis=1) == 1
        return np.where(is_edge[:, None], corners[:, [0, -1]], corners[:, [0, 0]])

    def node_name(self, point: int) -> str:
        return self.assembly.node_name(int(np.flatnonzero(self.node_of == point)[0]))

    def _deformable(self, chosen: Array) -> Array:
        """Return the chosen elements, less any rigid part that shares no node with the rest."""
        for name, instance in self.assembly.instances.items():
            for card in instance.cards:
                if card.keyword == "RIGIDBODY" and card.options.get("ELSET"):
                    rigid = self.sets.find(card, "ELSET", [card.name("ELSET")], name)
                    rest = chosen.copy()
                    rest[rigid] = False
                    if not np.isin(self.assembly.nodes_of(rigid), self.assembly.nodes[rest]).any():
                        chosen = rest
        return np.flatnonzero(chosen)

    def _materials(self) -> dict[str, Array]:
        found: dict[str, list[Array]] = {}
        for card, elements, _ in self.sections:
            if card.options.get("MATERIAL") and np.isin(elements, self.elements).any():
                found.setdefault(card.name("MATERIAL"), []).append(elements)
        return {name: np.unique(joined(some)) for name, some in found.items()}

    def _places(self) -> dict[str, dict[str, Array]]:
        """Return the members of each kind of set, by the group's name."""
        places: dict[str, dict[str, Array]] = {}
        for (kind, name), members in self.sets.members.items():
            places.setdefault(name, {})[kind] = members
        for name, kinds in list(places.items()):
            if self._differ(kinds):
                del places[name]
                places |= {f"{kind}={name}": {kind: members} for kind, members in kinds.items()}
        # A part's set goes by its plain name too, unless the assembly or another part has that.
        owners = self.assembly.owners(self.elements)
        short = [
            (name.removeprefix(owner.prefix), name)
            for owner in owners
            for name in places
            if owner.name and name.startswith(owner.prefix)
        ]
        uses = Counter([*(plain for plain, _ in short), *{name for _, name in self.sets.members}])
        aliases = {plain: name for plain, name in short if uses[plain] == 1} | self.sets.aliases
        return {alias: places[name] for alias, name in aliases.items() if name in places} | places

    def _differ(self, kinds: dict[str, Array]) -> bool:
        """Tell whether a set of nodes and a surface have the same name but different places."""
        places = [kinds[kind] for kind in ("NSET", "NODES") if kind in kinds]
        if "SURFACE" in kinds and places:
            sides = kinds["SURFACE"]
            places.append(np.unique(self.sets.corners(sides[sides % SIDES != WHOLE])))
        return any(not np.isin(other, places[0]).all() for other in places[1:])

    def _whole(self, kinds: dict[str, Array]) -> Array:
        sides = kinds.get("SURFACE", joined([]))
        return joined([kinds.get("ELSET", joined([])), sides[sides % SIDES == WHOLE] // SIDES])

    def _group(self, kinds: dict[str, Array]) -> Group:
        """Build a group without its sides, which are added once the section is known."""
        whole = np.unique(self._whole(kinds))
        lines = self.assembly.nodes[whole[self.assembly.shaped("line")[whole]], :2]
        faces = np.searchsorted(self.elements, whole[np.isin(whole, self.elements)])
        return group([kinds[kind] for kind in ("NSET", "NODES") if kind in kinds], [lines], [faces])

    def _edges(self, kinds: dict[str, Array]) -> Array:
        sides, whole = kinds.get("SURFACE", joined([])), self._whole(kinds)
        sides = sides[(sides % SIDES != WHOLE) & np.isin(sides // SIDES, self.elements)]
        facets = [self.sets.corners(sides)]
        if self.section:  # Gmsh marks the faces of solids with plane elements
            facets.append(self.assembly.nodes[whole[self.assembly.shaped("face")[whole]], :4])
        edges = self.edges_below(joined(facets, 4))
        return edges[edges[:, 0] != edges[:, 1]]
