"""The supports, loads and temperature at the end of one of a deck's steps."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import count

import numpy as np

from meshing.files.abaqus.body import Body
from meshing.files.abaqus.cards import Card
from meshing.files.abaqus.keywords import in_full
from meshing.files.abaqus.loading.distributed import distributed_loads
from meshing.files.abaqus.loading.history import History
from meshing.files.abaqus.loading.links import Link, link_load, transfer_to_nodes
from meshing.files.abaqus.loading.places import (
    check_centred,
    check_layers,
    check_points,
    covered,
    named_stretches,
    one_name,
    point_name,
    rounded,
    spread_forces,
)
from meshing.files.deck import NamedCondition, Step
from specimens.base.arrays import Array
from specimens.base.diagnostics import Diagnostic
from specimens.base.errors import InputError

# The degrees of freedom that each named support constrains. 11 is the temperature.
_TYPES = {
    "XSYMM": (1, 5, 6), "YSYMM": (2, 4, 6), "ZSYMM": (3, 4, 5),
    "XASYMM": (2, 3, 4), "YASYMM": (1, 3, 5), "ZASYMM": (1, 2, 6),
    "PINNED": (1, 2, 3), "ENCASTRE": (1, 2, 3, 4, 5, 6),
}  # fmt: skip


@dataclass(eq=False)
class DeckStep(Step):
    body: Body
    history: History
    links: list[Link]
    name: str = ""
    warnings: tuple[Diagnostic, ...] = ()

    def supports(self) -> list[NamedCondition]:
        return _numbered(self._displacements(zero=True), "held")

    def loads(self) -> list[NamedCondition]:
        return [
            *_numbered(self._displacements(zero=False), "moved"),
            *_numbered(self._forces(), "pulled"),
            *_numbered(distributed_loads(self.body, self.history), "loaded"),
        ]

    def temperature(self) -> float | None:
        initial = np.zeros(len(self.body.assembly.points))
        for card in self.history.stages[0].cards:
            if card.keyword == "INITIALCONDITIONS" and is_temperature(card):
                card.check_options()
                for row, nodes in enumerate(self._targets(card, "NSET")):
                    initial[nodes] = card.numbers(row, 1, 1)[0]
        final = initial.copy()
        for _, card, factor in self.history.in_force("TEMPERATURE"):
            for row, nodes in enumerate(self._targets(card, "NSET")):
                final[nodes] = factor * card.numbers(row, 1, 1)[0]
        final = np.where(np.isnan(self.prescribed[:, 10]), final, self.prescribed[:, 10])
        change = (final - initial)[self.body.nodes]
        if np.ptp(change) > 1e-9 * np.abs(change).max():
            raise InputError(
                f"the temperature changes by {change.min():g} to {change.max():g} over the body, "
                "and only a uniform change is read."
            )
        return float(change[0]) or None

    @cached_property
    def prescribed(self) -> Array:
        """Each node's value in each of the degrees of freedom 1 to 11, or NaN where it is free."""
        prescribed = np.full((len(self.body.assembly.points), 11), np.nan)
        last = len(self.history.stages) - 1
        for stage, card, factor in self.history.in_force("BOUNDARY"):
            is_rate = card.choice("TYPE", "DISPLACEMENT", "VELOCITY") == "VELOCITY"
            if stage < last and self.history.stages[-1].is_perturbation:
                factor = 0.0
            for row, nodes in enumerate(self._targets(card, "NSET")):
                dofs, value = _constrained_dofs(card, row)
                if "FIXED" in card.options or (is_rate and (value or stage > 1)):
                    raise card.fault("gives a velocity or is FIXED. Only displacements are read.")
                prescribed[nodes[:, None], dofs] = factor * value
        return prescribed

    @property
    def _linked_names(self) -> list[str]:
        options = (link.cards[0].options for link in self.links)
        return [o[key].upper() for o in options for key in o if key.endswith(("SURFACE", "NSET"))]

    def _targets(self, card: Card, kind: str) -> Iterator[Array]:
        """Return the rows that each data line acts on."""
        return (self.body.sets.target(card, kind, row[0]) for row in card.rows())

    def _in_plane(self, values: Array, keyword: str) -> Array:
        """Return the x and y values at the body's nodes, and refuse any other value."""
        body, given = self.body, np.nan_to_num(values[:, :6]) != 0
        is_inside = np.isin(np.arange(len(values)), body.nodes)
        for wrong, cause in (
            (given.any(axis=1) & ~is_inside, "belongs to no element of the body"),
            (np.delete(given, body.axes[:2], axis=1).any(axis=1), "is turned, or leaves the plane"),
        ):
            if wrong.any():
                node = body.assembly.node_name(int(wrong.argmax()))
                raise InputError(f"{keyword} acts on {node}, which {cause}.")
        is_used = np.isnan(values[:, :3]).sum(axis=1) < 3
        is_used[[link.reference for link in self.links]] = True
        for scope, instance in body.assembly.instances.items():
            for card in (card for card in instance.cards if card.keyword == "TRANSFORM"):
                if is_used[body.sets.target(card, "NSET", card.name("NSET"), scope)].any():
                    raise card.fault(f"gives {keyword} local axes, which are not read.")
        return values[body.nodes][:, body.axes[:2]]

    def _displacements(self, *, zero: bool) -> Iterator[NamedCondition]:
        body, names = self.body, [*self.history.names("BOUNDARY"), *self._linked_names]
        prescribed = transfer_to_nodes(self.links, self.prescribed)
        prescribed[(prescribed == 0) != zero] = np.nan
        values, points = self._in_plane(prescribed, "*BOUNDARY"), body.node_of[body.nodes]
        found: dict[tuple[str, bytes], tuple[Array, list[float | None]]] = {}
        for axis in (0, 1):
            levels = np.unique(values[:, axis][~np.isnan(values[:, axis])]).tolist()
            if len(levels) > 20:
                raise InputError(
                    f"*BOUNDARY moves nodes by {len(levels)} different amounts, and only a "
                    "displacement that is the same all along a stretch is read."
                )
            for value in levels:
                nodes = np.unique(points[values[:, axis] == value])
                sides = covered(body, nodes)
                lone = np.setdiff1d(nodes, body.boundary[sides])
                check_points(body, lone, "*BOUNDARY")
                check_layers(body, np.setdiff1d(nodes, lone), values[:, axis] == value)
                places = [(point_name(body, point, names), point[None]) for point in lone]
                for name, rows in (*named_stretches(body, sides, names), *places):
                    found.setdefault((name, rows.tobytes()), (rows, [None, None]))[1][axis] = value
        for (name, _), (rows, pair) in sorted(found.items(), key=lambda item: -item[1][0].ndim):
            yield NamedCondition(name, rows, "displacement", tuple(pair))

    def _forces(self) -> Iterator[NamedCondition]:
        body, names = self.body, [*self.history.names("CLOAD"), *self._linked_names]
        nodal = np.zeros((len(body.assembly.points), 6))
        set_in = np.zeros(nodal.shape, dtype=int)
        for stage, card, factor in self.history.in_force("CLOAD"):
            for row, nodes in enumerate(self._targets(card, "NSET")):
                dof, value = card.numbers(row, 2, 1)
                if dof not in range(1, 7):
                    raise card.fault("needs lines of: a node or a set, a direction, a force.")
                # Loads of one step add up, and replace those of the steps before it.
                at = nodes, int(dof) - 1
                nodal[at] = nodal[at] * (set_in[at] == stage) + factor * value
                set_in[at] = stage
        loads = [link_load(body, link, self.prescribed, nodal) for link in self.links]
        for link in self.links:
            nodal[link.reference, link.axes] = nodal[link.turn] = 0
        for load in filter(None, loads):
            sides = np.isin(body.keys(body.boundary), body.keys(load.rows))
            yield replace(load, name=one_name(body, sides, names))
        in_plane = self._in_plane(np.where(nodal == 0, np.nan, nodal), "*CLOAD")
        check_centred(body, np.nan_to_num(in_plane))
        forces = np.zeros((len(body.mesh.points), 2))
        np.add.at(forces, body.node_of[body.nodes], np.nan_to_num(in_plane))
        stretches, warning = spread_forces(body, forces)
        for sides, force in stretches:
            name, rows = one_name(body, sides, names), body.boundary[sides, :2]
            yield NamedCondition(name, rows, "force", rounded(force), warning)
        lone = np.flatnonzero(forces.any(axis=1))
        check_points(body, lone, "*CLOAD")
        for point in lone.tolist():
            name, total = point_name(body, point, names), rounded(forces[point])
            yield NamedCondition(name, np.array([point]), "force", total)


def is_temperature(card: Card) -> bool:
    return in_full(card.options.get("TYPE", "").upper(), ["TEMPERATURE"]) == "TEMPERATURE"


def _constrained_dofs(card: Card, row: int) -> tuple[list[int], float]:
    words = [*card.lines[row].split(",")[1:], "", "", ""][:3]
    if named := _TYPES.get(in_full(words[0].strip().upper(), _TYPES)):
        return [dof - 1 for dof in named], 0.0
    first, last, value = card.floats(words).tolist()
    if first not in range(1, 31) or (last or first) not in range(int(first), 31):
        raise card.fault("needs lines of: a node or a set, a first and a last direction, a value.")
    return list(range(int(first) - 1, min(int(last or first), 11))), value


def _numbered(conditions: Iterator[NamedCondition], verb: str) -> list[NamedCondition]:
    """Give names such as "held edges 1" to the stretches that have none."""
    names = (f"{verb} edges {number}" for number in count(1))
    return [replace(one, name=one.name or next(names)) for one in conditions]
