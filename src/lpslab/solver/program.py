"""Hand an LP to HiGHS. It prints from C and keeps process-wide settings, so do this in a worker."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import sparse

from lpslab._arrays import Floats
from lpslab.errors import AnalysisError

Options = dict[str, Any]

_NEGLIGIBLE = 1e-12  # An entry of the matrix that is no larger than this is dropped.
_COMMON: Options = {
    "output_flag": False,
    "threads": 1,
    "presolve": "off",
    "run_crossover": "off",
    "small_matrix_value": _NEGLIGIBLE,
    "ipm_iteration_limit": 250,
}
_HIPO = {"solver": "hipo", "hipo_ordering": "amd", "hipo_system": "augmented"}
# These are the interior-point methods, fastest first. The second pivots as it factorises, and the
# third does not need highspy-extras.
INTERIOR: tuple[Options, ...] = (
    _HIPO | {"hipo_factor": "uplooking"},
    _HIPO | {"hipo_factor": "multifrontal"},
    {"solver": "ipx"},
)


@dataclass(frozen=True, eq=False)
class LinearProgram:
    """Minimise cost @ x, with x and matrix @ x between their bounds."""

    cost: Floats  # (columns,)
    matrix: sparse.csc_array  # (rows, columns)
    column_bounds: tuple[Floats, Floats]  # the least and the most of x
    row_bounds: tuple[Floats, Floats]  # the least and the most of matrix @ x


@dataclass(frozen=True, eq=False)
class LinearAnswer:
    """The point at which HiGHS stopped, which need not be optimal."""

    values: Floats  # (columns,)
    duals: Floats  # (rows,)
    optimal: bool
    basis: Any  # for a warm start of the simplex method


def simplex(rows: int) -> Options:
    """Options for the simplex method, on an LP with this many rows.

    A solve that takes many more steps than there are rows has stalled, and is given up.
    """
    return {"solver": "simplex", "simplex_iteration_limit": 1000 + 15 * rows}


def within(tolerance: float) -> Options:
    """Options that stop an interior-point method at this relative gap. HiGHS looks at both."""
    return {"ipm_optimality_tolerance": tolerance, "optimality_tolerance": tolerance / 100}


def roughly(tolerance: float) -> Options:
    """As `within`, with the equations met no more closely than the gap."""
    return {"kkt_tolerance": tolerance}


def minimise(program: LinearProgram, options: Options, basis: Any = None) -> LinearAnswer | None:
    """Solve an LP, or return None if this method gives no numbers at all.

    `basis`, from an earlier answer, gives the simplex method a warm start.
    """
    import highspy

    highs = highspy.Highs()
    for name, value in (_COMMON | options).items():
        if highs.setOptionValue(name, value) != highspy.HighsStatus.kOk:
            return None  # HiPO is missing, for one, if highspy-extras does not match highspy.
    _pass_model(highs, program)
    if basis is not None:
        highs.setBasis(basis)  # If it is refused, the solve starts cold.
    if highs.run() == highspy.HighsStatus.kError:
        return None
    solution = highs.getSolution()
    values = np.array(solution.col_value)
    duals = np.array(solution.row_dual)
    if not (solution.value_valid and np.isfinite(values).all() and np.isfinite(duals).all()):
        return None
    optimal = highs.getModelStatus() == highspy.HighsModelStatus.kOptimal
    return LinearAnswer(values, duals, optimal, highs.getBasis())


def _pass_model(highs: Any, program: LinearProgram) -> None:
    """Give the LP to an instance of HiGHS."""
    import highspy

    matrix = program.matrix.copy()
    matrix.data[np.abs(matrix.data) <= _NEGLIGIBLE] = 0
    matrix.eliminate_zeros()
    rows, columns = matrix.shape
    cost_offset = 0.0
    is_integer = np.zeros(columns, dtype=np.int32)
    status = highs.passModel(
        columns,
        rows,
        matrix.nnz,
        highspy.MatrixFormat.kColwise,
        highspy.ObjSense.kMinimize,
        cost_offset,
        program.cost,
        *program.column_bounds,
        *program.row_bounds,
        matrix.indptr,
        matrix.indices,
        matrix.data,
        is_integer,
    )
    if status == highspy.HighsStatus.kError:
        raise AnalysisError("the solver refused the model; check for extreme loads or sizes")
