"""Maximise the load factor with HiGHS, each moment being a mixture of a polyhedron's vertices."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from scipy import sparse

from lpslab._arrays import Floats
from lpslab.lp import operators as op
from lpslab.lp.statics import Statics
from lpslab.solver.objective import LoadObjective
from lpslab.solver.program import INTERIOR, LinearProgram, minimise, roughly, within
from lpslab.solver.target import Solution, SolveTarget

_SAME_VERTEX = 1e-12  # A vertex as near as this to the first one adds nothing, and is left out.


@dataclass(frozen=True, eq=False)
class _VertexMixture:
    """Moments as base + steps @ weights, where each point's weights add up to 1 at the most."""

    base: Floats  # (points, 3) each point's first vertex
    steps: op.Matrix  # (3 * points, weights) from there to each of its other vertices
    sums: op.Matrix  # (points, weights) adds up each point's weights

    @classmethod
    def of(cls, vertices: Floats) -> "_VertexMixture":
        base = vertices[:, 0]
        steps = vertices[:, 1:] - vertices[:, :1]
        used = np.abs(steps).max(axis=-1) > _SAME_VERTEX
        points, _ = np.nonzero(used)
        rows = 3 * points[:, None] + np.arange(3)
        cols = np.arange(len(points))[:, None]
        matrix = op.assemble(rows, cols, steps[used], (base.size, len(points)))
        return cls(base, matrix, op.scatter(points, len(base)))

    def moments(self, values: Floats) -> Floats:
        """(points, 3) the moments, from a program's unknowns, which begin with the weights."""
        weights = values[: self.steps.shape[1]].clip(0)
        return self.base + (self.steps @ weights).reshape(-1, 3)


def solutions(statics: Statics, vertices: Floats, aim: SolveTarget) -> Iterator[Solution]:
    """Yield an answer from each method in turn, for as long as the caller cannot use them.

    `vertices` is (points, k, 3), with nan for those that a point lacks.
    """
    mixture = _VertexMixture.of(vertices)
    load = LoadObjective(statics, aim)
    program = _program(statics, mixture, load)
    methods = [method | within(aim.tolerance) for method in INTERIOR]
    if not statics.bars.everywhere:
        # The LP then has no inside, so its equations are met only long after its optimum is found,
        # if ever. Repair can usually do the rest.
        methods.insert(0, INTERIOR[0] | roughly(aim.tolerance))
    for method in methods:
        answer = minimise(program, method)
        if answer is not None:
            moments = mixture.moments(answer.values)
            yield load.solution(answer.values, answer.duals, moments, answer.optimal)


def _program(statics: Statics, mixture: _VertexMixture, load: LoadObjective) -> LinearProgram:
    """The LP whose unknowns are the weights of the vertices, then the scalars, then the load."""
    active, scalars = statics.active, statics.scalars
    points, weights = mixture.sums.shape
    blocks = [
        [statics.tensors[active] @ mixture.steps, scalars.columns[active], load.column],
        [mixture.sums, None, None],
    ]
    matrix = sparse.block_array(blocks, format="csc")
    column_low = np.r_[np.zeros(weights), scalars.low, 0.0]
    column_high = np.r_[np.full(weights, np.inf), scalars.high, load.ceiling]
    constant_loads = (statics.unscaled - statics.tensors @ mixture.base.ravel())[active]
    row_low = np.r_[constant_loads, np.full(points, -np.inf)]
    row_high = np.r_[constant_loads, np.ones(points)]
    cost = load.cost(matrix.shape[1])
    return LinearProgram(cost, matrix, (column_low, column_high), (row_low, row_high))
