"""Cut a symmetric outline down to the part that has to be solved."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import product

import numpy as np

from specimens.base.arrays import Array, Point, left_of
from specimens.geometry.curves import Curve, Line, Loop, split
from specimens.model.loads import Force, Load, Place
from specimens.model.outline import Notch, Outline, SymmetryPlane


def fold(outline: Outline) -> Outline:
    """Return the part on the positive side of every mirror, with planes of symmetry at the cuts."""
    for axis in outline.mirrors:
        outline = _halve(outline, axis)
    return outline


def fold_signs(points: Array, mirrors: tuple[int, ...]) -> Array:
    """Return the factors, +1 or −1, that take each coordinate of `points` into the solved part."""
    mirrored = np.array([0 in mirrors, 1 in mirrors])
    return np.where(mirrored & (points < 0), -1.0, 1.0)


def mirror_images(mirrors: tuple[int, ...]) -> Array:
    """Return the signs (image, axis) that give the solved part, and then each image of it."""
    return np.array(list(product(*([1.0, -1.0] if axis in mirrors else [1.0] for axis in (0, 1)))))


def image_signs(notch: Notch, outline: Outline) -> Array:
    """Return the factors that take a notch to the image of it that is assessed."""
    signs = fold_signs(np.array(notch.tip), outline.mirrors)
    return -signs if outline.half_turn and notch.tip[0] > 0 else signs


def _halve(outline: Outline, axis: int) -> Outline:
    slack = 1e-13 * outline.size
    whole, chains = [], []
    for loop in outline.loops:
        pieces = [piece for curve in loop for piece in _split_at_axis(curve, axis)]
        kept = [_is_kept(piece, axis, slack) for piece in pieces]
        if all(kept):
            whole.append(loop)
        else:
            chains += _runs(pieces, kept)
    closed, cuts = _close(chains, axis, slack)
    supports = [
        replace(support, place=place)  # type: ignore[arg-type]  # a line clips to a line
        for support in outline.supports
        for place in _clip(support.place, axis, slack)
    ]
    return replace(
        outline,
        loops=(*closed, *whole),
        notches=tuple(notch for notch in outline.notches if notch.tip[axis] >= 0),
        supports=(*supports, *(SymmetryPlane(cut, (axis,)) for cut in cuts)),
        loads=tuple(
            tuple(part for load in case for part in _clip_load(load, axis, slack))
            for case in outline.loads
        ),
    )


def _split_at_axis(curve: Curve, axis: int) -> list[Curve]:
    if isinstance(curve, Line):
        first, last = curve.start[axis], curve.end[axis]
        return split(curve, [first / (first - last)] if first * last < 0 else [])
    return split(curve, curve.crossings(np.zeros(2), np.eye(2)[1 - axis])[1].tolist())


def _is_kept(piece: Curve, axis: int, slack: float) -> bool:
    position = piece.at(0.5)[axis]
    if abs(position) > slack:
        return bool(position > 0)
    # A crack's face lies on the mirror: it stays if its material does.
    return bool(left_of(piece.velocity(0.5))[axis] > 0)


def _runs(pieces: list[Curve], kept: list[bool]) -> list[list[Curve]]:
    """Return the unbroken runs of kept pieces in a loop."""
    first_dropped = kept.index(False)
    runs: list[list[Curve]] = []
    for index in range(first_dropped - len(pieces), first_dropped):
        if kept[index]:
            if not kept[index - 1]:
                runs.append([])
            runs[-1].append(pieces[index])
    return runs


def _close(chains: list[list[Curve]], axis: int, slack: float) -> tuple[list[Loop], list[Line]]:
    """Join the chains' loose ends along the mirror, keeping the material on the left."""
    along, sense = 1 - axis, 1 if axis else -1
    starts = [sense * chain[0].start[along] for chain in chains]
    loops, cuts = [], []
    unused = list(range(len(chains)))
    while unused:
        loop: list[Curve] = []
        index = unused[0]
        while index in unused:
            unused.remove(index)
            loop += chains[index]
            reached = sense * loop[-1].end[along] + slack
            index = starts.index(min(start for start in starts if start > reached))
            cuts.append(Line(_onto(loop[-1].end, axis), _onto(chains[index][0].start, axis)))
            loop.append(cuts[-1])
        loops.append(tuple(loop))
    return loops, cuts


def _onto(point: Point, axis: int) -> Point:
    return (point[0], 0.0) if axis else (0.0, point[1])


def _clip(place: Place, axis: int, slack: float) -> list[Place]:
    if isinstance(place, tuple):
        return [place] if place[axis] >= 0 else []
    return [piece for piece in _split_at_axis(place, axis) if _is_kept(piece, axis, slack)]


def _clip_load(load: Load, axis: int, slack: float) -> Iterator[Load]:
    for place in _clip(load.place, axis, slack):
        if not isinstance(load, Force):
            yield replace(load, place=place)  # type: ignore[arg-type]  # a curve clips to curves
            continue
        if isinstance(place, tuple) or isinstance(load.place, tuple):
            share = 0.5 if isinstance(place, tuple) and place[axis] == 0 else 1.0
        else:
            share = place.length / load.place.length
        yield Force(place, (share * load.vector[0], share * load.vector[1]))
