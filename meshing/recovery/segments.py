"""Cut a run of boundary nodes into the lines and circular arcs that they lie on."""

import math
from dataclasses import replace
from itertools import pairwise

import numpy as np

from meshing.recovery.chain import SHARPEST_FACET, Chain, Piece, bow, kink, signed_turn
from meshing.recovery.freeform import ellipse_through, with_free_forms
from specimens.base.arrays import as_point, norm, unit
from specimens.base.errors import InputError
from specimens.geometry.curves import Arc, Line

MOST_PIECES = 2000


def check_pieces(count: int) -> None:
    if count > MOST_PIECES:
        raise InputError(
            f"its boundary has more than {MOST_PIECES} corners and curves, which is the limit. "
            "Its elements may not share their nodes: merge the coincident ones."
        )


def segment(chain: Chain) -> list[Piece]:
    """Return the pieces from the chain's first node to its last."""
    # A coarse ellipse turns sharply at its ends. Eight points of a chamfered slot lie on one too.
    is_round = chain.closed and chain.facets > 8 and np.abs(chain.turns).max() > SHARPEST_FACET
    if is_round and (ellipse := ellipse_through(chain, 0, chain.facets)):
        return ellipse
    corners = np.flatnonzero(np.abs(chain.turns[1:-1]) > SHARPEST_FACET) + 1
    check_pieces(len(corners))
    return [
        replace(piece, first=first + piece.first, last=first + piece.last)
        for first, last in pairwise([0, *corners.tolist(), chain.facets])
        for piece in _smooth_run(chain[first : last + 1])
    ]


def natural_start(ring: Chain) -> int:
    """Return a node of a closed chain at which one piece ends and the next begins."""
    sharpest = int(np.abs(ring.turns[:-1]).argmax())
    if abs(ring.turns[sharpest]) > SHARPEST_FACET or _circle(ring):
        return sharpest
    return max(_lines_and_arcs(ring)[:-1], key=lambda piece: piece.facets).last


def _smooth_run(chain: Chain) -> list[Piece]:
    if circle := _circle(chain):
        return [circle]
    pieces = with_free_forms(chain, _lines_and_arcs(chain))
    pieces[0] = _snapped_to_axis(chain, pieces[0], 0.0)
    pieces[-1] = _snapped_to_axis(chain, pieces[-1], 1.0)
    return pieces


def _circle(chain: Chain) -> Piece | None:
    """Return the whole circle through the first node, with its centre fitted to the others."""
    if not chain.closed or chain.facets < 7:
        return None
    arms = chain.points - chain.points[0]
    to_centre = np.linalg.lstsq(2 * arms, (arms**2).sum(axis=1))[0]
    radius, angle = float(norm(to_centre)), math.atan2(*-to_centre[::-1])
    sweep = math.copysign(math.tau, chain.turns.sum())
    arc = Arc(as_point(chain.points[0] + to_centre), (radius, radius), angle, angle + sweep)
    return chain.fitted(0, chain.facets, (arc,), "arc", 1.5) if radius else None


def _snapped_to_axis(chain: Chain, piece: Piece, end: float) -> Piece:
    """Turn an arc that ends nearly along x or y to do so exactly, so that it meets its image."""
    if piece.shape != "arc":
        return piece
    arc = piece.curves[0]
    ends, tangent = chain.points[[piece.first, piece.last]], unit(arc.velocity(end))
    if not 1e-12 < np.abs(tangent).min() < 0.01:
        return piece
    half_turn = (1 - 2 * end) * float(signed_turn(np.round(tangent), ends[1] - ends[0]))
    snapped = bow(ends[0], ends[1], half_turn)
    return chain.fitted(piece.first, piece.last, (snapped,), "arc", 1.5) or piece


def _lines_and_arcs(chain: Chain) -> list[Piece]:
    pieces: list[Piece] = []
    while (first := pieces[-1].last if pieces else 0) < chain.facets:
        facet = Line(*map(as_point, chain.points[first : first + 2]))
        piece = chain.longest(chain.line, first, Piece(first, first + 1, (facet,), "line"))
        # Rounding can make a few facets of a fine arc look straight, so the arc starts past them.
        arc = chain.arc(first, min(2 * piece.last - first, chain.facets))
        if arc and arc.facets >= 2 * piece.facets:
            arc = chain.longest(chain.arc, first, arc)
            piece = arc if _is_arc(chain, arc, piece.facets) else piece
        if pieces:
            pieces[-1], piece = _at_tangency(chain, pieces[-1], piece)
        pieces.append(piece)
        check_pieces(len(pieces) // 5)
    return pieces


def _is_arc(chain: Chain, arc: Piece, straight_facets: int) -> bool:
    """Tell whether a fitted arc is real. Any three points fit one, as do a chamfer's four."""
    if straight_facets > 1:
        return arc.facets > 2 * straight_facets
    if arc.facets > 3 or chain.middles[arc.first + 1]:
        return True
    lengths = chain.lengths[arc.first : arc.last]
    if arc.facets == 3 and np.ptp(lengths) < 0.01 * lengths.min():
        return True
    for facet, t in ((arc.first - 1, 0.0), (arc.last, 1.0)):
        if 0 <= facet < chain.facets:
            uncertainty = 4 * chain.slack[facet] / min(chain.lengths[facet], lengths.min())
            if abs(signed_turn(chain.steps[facet], arc.curves[0].velocity(t))) < uncertainty:
                return True
    return False


def _at_tangency(chain: Chain, before: Piece, after: Piece) -> tuple[Piece, Piece]:
    """Move a joint back over the nodes that fit both pieces, while that makes it smoother."""
    fits = {"line": chain.line, "arc": chain.arc}
    while before.facets > 2 and "arc" in (before.shape, after.shape):
        longer = fits[after.shape](after.first - 1, after.last)
        shorter = fits[before.shape](before.first, before.last - 1) if longer else None
        if not (longer and shorter) or kink(shorter, longer) >= kink(before, after):
            break
        before, after = shorter, longer
    return before, after
