"""Pressures and tractions on the sides of elements: *DLOAD and *DSLOAD."""

import re
from collections.abc import Iterator

import numpy as np

from meshing.files.abaqus.body import Body
from meshing.files.abaqus.cards import Card
from meshing.files.abaqus.elements import WHOLE
from meshing.files.abaqus.loading.history import History
from meshing.files.abaqus.loading.places import named_stretches, rounded
from meshing.files.abaqus.sets import SIDES
from meshing.files.contents import joined
from meshing.files.deck import NamedCondition
from specimens.base.arrays import Array
from specimens.base.errors import InputError


def distributed_loads(body: Body, history: History) -> Iterator[NamedCondition]:
    keys = body.keys(body.boundary)  # in order, as np.unique left them
    lowest = body.assembly.points[body.nodes, body.axes[2]].min()
    for keyword in ("DLOAD", "DSLOAD"):
        names, totals = history.names(keyword), np.zeros((len(keys), 3))
        moments = np.zeros(totals.shape)
        for card, sides, value in _side_loads(body, history, keyword):
            facets = body.sets.corners(sides)
            found = body.keys(body.edges_below(facets))
            is_ours = np.isin(sides // SIDES, body.elements) & (sides % SIDES != WHOLE)
            if not (is_ours & np.isin(found, keys)).all():
                raise card.fault("loads a face that is not on the boundary of the plane body.")
            shares = np.ones(len(sides))
            if body.section:  # each layer gives its share of the whole thickness
                heights = body.assembly.points[facets, body.section.axis]
                shares = np.ptp(heights, axis=1) / body.section.length
                arms = (heights.mean(axis=1) - lowest) / body.section.length - 0.5
                np.add.at(moments, np.searchsorted(keys, found), np.outer(shares * arms, value))
            np.add.at(totals, np.searchsorted(keys, found), np.outer(shares, value))
        if np.abs(moments).sum() > 0.01 * np.abs(totals).sum():
            raise InputError(f"*{keyword} loads only some layers, so the problem is not plane.")
        values, which = np.unique(totals, axis=0, return_inverse=True)
        levels = np.array([rounded(value) for value in values])[which.ravel()]
        for value in np.unique(levels[levels.any(axis=1)], axis=0).tolist():
            for name, rows in named_stretches(body, (levels == value).all(axis=1), names):
                if value[0]:
                    yield NamedCondition(name, rows, "pressure", value[0])
                if any(value[1:]):
                    yield NamedCondition(name, rows, "traction", tuple(value[1:]))


def _side_loads(body: Body, history: History, keyword: str) -> Iterator[tuple[Card, Array, Array]]:
    """Yield sides with their pressure and traction, less those that a later step loads again."""
    found: list[tuple[int, str, Card, Array, Array]] = []
    for stage, card, factor in history.in_force(keyword):
        for row in card.rows():
            kind, sides, value = _side_load(body, card, row)
            found.append((stage, kind, card, sides, factor * value))
    reloaded: dict[tuple[int, str], Array] = {}
    for stage, kind, card, sides, value in found:
        if (stage, kind) not in reloaded:
            reloaded[stage, kind] = joined(
                s for later, k, _, s, _ in found if later > stage and k == kind
            )
        if value.any():
            yield card, np.setdiff1d(sides, reloaded[stage, kind]), value


def _side_load(body: Body, card: Card, row: list[str]) -> tuple[str, Array, Array]:
    place, label, *rest = [*row, "", "", "", "", ""][:6]
    label, sets = label.strip().upper(), body.sets
    if not (kind := re.fullmatch(r"(P|TRVEC)([1-6]?)", label)):
        raise card.fault(f"has the load {label[:20]}. Only P and TRVEC on sides are read.")
    size, *direction = card.floats(rest).tolist()
    if kind[2] and card.keyword == "DLOAD":
        sides = sets.sides(card, sets.target(card, "ELSET", place), f"S{kind[2]}")
    elif card.keyword == "DSLOAD" or sets.full_name("SURFACE", place):
        sides = sets.target(card, "SURFACE", place)
    else:
        raise card.fault("presses on the faces of shells, which is out of their plane.")
    if kind[1] == "P":
        return "P", sides, np.array([size, 0, 0])
    x, y, z = np.array(direction)[body.axes]
    if z or not (x or y):
        raise card.fault("has a traction whose direction is not in the plane.")
    return "TRVEC", sides, size * np.array([0, x, y]) / np.hypot(x, y)
