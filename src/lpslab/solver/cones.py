"""Maximise the load factor with Clarabel, within the exact yield criterion.

The criterion is 0 <= u <= I, where `lp.johansen` defines u. The unknowns at a point are (a, b, c),
where u = a I + [[b, c], [c, -b]]. The criterion is then two second-order cones, |(b, c)| <= a and
|(b, c)| <= 1 - a, which have an inside whatever the bars.
"""

from collections.abc import Iterator

import numpy as np
from scipy import sparse

from lpslab._arrays import Floats
from lpslab.lp import johansen
from lpslab.lp import operators as op
from lpslab.lp.statics import Statics
from lpslab.mesh.plate import Bars
from lpslab.solver.cone_program import ConeBlock, ConeProgram, interval_rows, minimise_in_cones
from lpslab.solver.objective import LoadObjective
from lpslab.solver.target import Solution, SolveTarget

# Each row is u, as (xx, yy, xy), for a unit value of a, of b or of c.
_UNIT_TENSORS = np.array([[1.0, 1.0, 0.0], [1.0, -1.0, 0.0], [0.0, 0.0, 1.0]])
_TINY = 1e-300  # This keeps a divisor from being zero.


def solutions(statics: Statics, aim: SolveTarget) -> Iterator[Solution]:
    """Yield a quick answer and then, if the caller cannot use that, a careful one."""
    bars = statics.bars
    to_moments = from_cones(bars)
    load = LoadObjective(statics, aim)
    program = _program(statics, to_moments, load)
    # Where a capacity is zero, repair has no room, and only a careful answer will do.
    attempts = (False, True) if bars.everywhere else (True,)
    for careful in attempts:
        answer = minimise_in_cones(
            program, aim.tolerance / 2, careful=careful, refine=careful, equilibrate=False
        )
        if not np.isfinite(answer.values).all():
            continue
        in_cones = pulled_inside(answer.values[: to_moments.shape[1]])
        moments = (to_moments @ in_cones).reshape(-1, 3) - bars.hogging
        solution = load.solution(answer.values, -answer.duals, moments, answer.solved)
        if np.isfinite(solution.duals).all():
            yield solution


def from_cones(bars: Bars) -> op.Matrix:
    """From (a, b, c) at each point to its moments, measured from full hogging."""
    unit_moments = johansen.sandwich(johansen.root_capacity(bars)[:, None], _UNIT_TENSORS)
    return op.block_diagonal(unit_moments.transpose(0, 2, 1))


def within_limits(
    equations: op.Matrix, loads: Floats, low: Floats, high: Floats, cost: Floats
) -> ConeProgram:
    """A program whose unknowns are (a, b, c) at each point, and then some between these limits."""
    in_cones = equations.shape[1] - len(low)
    intervals, limits = interval_rows(low, high)
    identity = sparse.eye_array(in_cones)
    inequalities = sparse.block_array([[None, intervals], [-identity, None], [identity, None]])
    matrix = sparse.vstack([equations, inequalities], format="csc")
    matrix.eliminate_zeros()
    hogging_apexes = np.zeros(in_cones)
    sagging_apexes = np.tile([1.0, 0, 0], in_cones // 3)
    right_side = np.r_[loads, limits, hogging_apexes, sagging_apexes]
    block = ConeBlock(equations=len(loads), inequalities=len(limits), points=in_cones // 3)
    return ConeProgram(cost, matrix, right_side, [block])


def _program(statics: Statics, to_moments: op.Matrix, load: LoadObjective) -> ConeProgram:
    """The program whose unknowns are (a, b, c) at each point, then the scalars, then the load."""
    active, scalars = statics.active, statics.scalars
    blocks = [statics.tensors[active] @ to_moments, scalars.columns[active], load.column]
    equations = sparse.hstack(blocks, format="csr")
    # The unknowns are measured from full hogging, whose forces therefore join the unscaled loads.
    constant_loads = (statics.unscaled + statics.tensors @ statics.bars.hogging.ravel())[active]
    low, high = np.r_[scalars.low, 0.0], np.r_[scalars.high, load.ceiling]
    return within_limits(equations, constant_loads, low, high, load.cost(equations.shape[1]))


def pulled_inside(unknowns: Floats) -> Floats:
    """(3 * points,) the unknowns (a, b, c), each moved into its two cones.

    The solver may end just outside them, and repair has less to do from inside.
    """
    a, b, c = unknowns.reshape(-1, 3).T
    a = a.clip(0, 1)
    radius = np.maximum(np.hypot(b, c), _TINY)
    shrink = np.minimum(1, np.minimum(a, 1 - a) / radius)
    return np.column_stack([a, shrink * b, shrink * c]).ravel()
