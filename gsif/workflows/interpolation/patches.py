"""Cover a block of rows with polynomials: refine one, check it, or else split the block.

A block's search is a generator. It yields the indices that it needs solved, so that the rows of
many blocks can go to the workers together, and it returns the smaller blocks that are left to do.
"""

import math
from collections.abc import Callable, Generator, Hashable, Sequence
from dataclasses import dataclass, field
from itertools import islice, product

import numpy as np

from gsif.io.tables.table import Row
from gsif.workflows.batch.rows import Outcome
from gsif.workflows.interpolation.columns import Accuracy, Columns
from gsif.workflows.interpolation.nodes import HIGHEST_DEGREE, Box, Degrees, Index, Nodes
from specimens.base.arrays import Array

Search = Generator[Sequence[Index], None, list[Box]]

# The stated error is this many times the worst error that was seen.
_SAFETY = 4
_FEWEST = 5  # a block with no more values than this for each key is solved in full
# In so many rounds, the error of a smooth answer falls by more than this factor.
_STALL_ROUNDS, _LEAST_GAIN = 4, 3
_ROWS_AT_ONCE = 2000


@dataclass
class Patchwork:
    """The rows of a table that differ only in its smooth keys, which have those `coordinates`."""

    coordinates: Sequence[Array]
    accuracy: Accuracy
    #: Returns a solved row.
    row: Callable[[Index], Row]
    #: Receives an interpolated row.
    fill: Callable[[Index, Outcome], None]
    _branches: dict[Index, Hashable] = field(default_factory=dict)

    def search(self, box: Box) -> Search:
        if math.prod(map(len, box)) <= _FEWEST ** sum(len(side) > 1 for side in box):
            yield list(product(*box))
            return []
        yield from self._solve(_corners(box))
        branches = {self._branches[corner] for corner in _corners(box)}
        if len(branches) > 1:
            return (yield from self._split_at_branch(box))
        if branches == {None}:  # rows that fail may have good ones between them
            return _halves(box)
        return (yield from self._refine(Nodes(self.coordinates, box)))

    def _solve(self, indices: Sequence[Index]) -> Generator[Sequence[Index], None, list[Row]]:
        yield indices
        rows = [*map(self.row, indices)]
        self._branches |= dict(zip(indices, map(self.accuracy.branch, rows), strict=True))
        return rows

    def _solved_in(self, box: Box) -> list[Index]:
        return [index for index in self._branches if all(map(range.__contains__, box, index))]

    def _refine(self, nodes: Nodes) -> Search:
        box, terms = nodes.box, nodes.corners()
        rows, growing = [*map(self.row, nodes.indices(terms))], list(terms)
        # The terms that were small enough to stop at, with the error that each one removed.
        tails: dict[Degrees, dict[str, float]] = {}
        history: list[float] = []
        while True:
            columns, new = Columns(rows, self.accuracy), nodes.after(growing, terms)
            is_check = not new
            indices = self._check_rows(box) if is_check else nodes.indices(new)
            solved = yield from self._solve(indices)
            if len({self._branches[index] for index in self._solved_in(box)}) > 1:
                return _halves(box)
            if is_check:  # against every solved row of the block that is no node
                indices = sorted(set(self._solved_in(box)) - set(nodes.indices(terms)))
                solved = [*map(self.row, indices)]
                if not indices:
                    return []
            residuals = columns.errors_at(nodes.weights(terms, indices), solved)
            excess = (residuals / columns.allowed)[:, columns.is_main].max(axis=1, initial=0)
            if is_check and excess.max() <= 1:
                last = [[tail.get(path, 0) for path in columns.paths] for tail in tails.values()]
                self._fill(nodes, terms, columns, np.vstack([residuals, *last]).max(axis=0))
                return []
            if is_check:
                growing, tails = list(terms), {}
            else:
                growing = [term for term, over in zip(new, excess, strict=True) if over > 1]
                for term, own in zip(new, residuals.tolist(), strict=True):
                    if term not in growing:
                        tails[term] = dict(zip(columns.paths, own, strict=True))
                terms, rows = terms + new, rows + solved
            history.append(excess.max())
            earlier = history[-_STALL_ROUNDS - 1 : -1]
            has_run_long = len(history) > _STALL_ROUNDS + 1
            is_stuck = has_run_long and history[-1] > 1 and _LEAST_GAIN * history[-1] > max(earlier)
            if is_stuck or np.max(terms) >= HIGHEST_DEGREE:
                return _halves(box, np.max(terms, axis=0))

    def _check_rows(self, box: Box) -> list[Index]:
        """Pick unsolved rows to check on. Half crowd towards the ends, where errors are largest."""
        solved, count = set(self._solved_in(box)), 4 * sum(len(side) > 1 for side in box)
        shares = np.random.default_rng(len(solved)).random((8 * count, len(box)))
        shares[::2] = (1 - np.cos(math.pi * shares[::2])) / 2
        steps = (shares * [len(side) - 1 for side in box]).round().astype(int).tolist()
        indices = dict.fromkeys(tuple(map(range.__getitem__, box, step)) for step in steps)
        return [index for index in indices if index not in solved][:count]

    def _fill(self, nodes: Nodes, terms: list[Degrees], columns: Columns, residuals: Array) -> None:
        errors, kept = _SAFETY * residuals, columns.is_main | (residuals <= columns.allowed)
        marks = {"interpolation_error": float(f"{errors[columns.is_precise].max(initial=0):.1e}")}
        waiting = product(*nodes.box)
        while indices := list(islice(waiting, _ROWS_AT_ONCE)):
            rows = columns.rows(nodes.weights(terms, indices), errors, kept)
            for index, cells in zip(indices, rows, strict=True):
                self.fill(index, Outcome({}, cells | marks))

    def _split_at_branch(self, box: Box) -> Search:
        """Cut just where the answer changes, if that is at one value of one key. Else halve."""
        corners, sizes = _corners(box), np.zeros(len(box))
        for axis, side in enumerate(box):

            def moved(index: Index, step: int, axis: int = axis) -> Index:
                return (*index[:axis], step, *index[axis + 1 :])

            starts = [corner for corner in corners if corner[axis] == side[0]]
            differ = [self._branches[c] != self._branches[moved(c, side[-1])] for c in starts]
            sizes[axis] = len(side) if any(differ) else 0
            if not all(differ):
                continue
            first, low, high = starts[0], side[0], side[-1]
            while high - low > 1:
                middle = (low + high) // 2
                yield from self._solve([moved(first, middle)])
                is_alike = self._branches[moved(first, middle)] == self._branches[first]
                low, high = (middle, high) if is_alike else (low, middle)
            yield from self._solve([moved(c, step) for c in starts for step in (low, high)])
            if all(self._branches[moved(c, low)] != self._branches[moved(c, high)] for c in starts):
                return _cut(box, axis, high)
        return _halves(box, sizes)


def _corners(box: Box) -> list[Index]:
    return list(product(*(dict.fromkeys((side[0], side[-1])) for side in box)))


def _cut(box: Box, axis: int, first_above: int) -> list[Box]:
    parts = range(box[axis].start, first_above), range(first_above, box[axis].stop)
    return [(*box[:axis], part, *box[axis + 1 :]) for part in parts]


def _halves(box: Box, needs: Array | None = None) -> list[Box]:
    """Halve the block across the key that `needs` it most, or else that has the most values."""
    lengths = np.array([len(side) for side in box])
    scores = lengths if needs is None else (lengths > 1) * (needs + lengths / (1 + lengths))
    axis = int(np.argmax(scores))
    return _cut(box, axis, box[axis][len(box[axis]) // 2])
