"""The least steel in the user's zones, over all the sets of loads at once.

The capacities become unknowns of the lower-bound program, with a mesh and a moment field for each
set of loads. Nothing here is proven: the steel is only a proposal.
"""

import time
from dataclasses import dataclass
from functools import partial

import numpy as np
import shapely

from lpslab._arrays import Floats, Ints
from lpslab.analysis import marking
from lpslab.errors import DesignError
from lpslab.lp import bernstein
from lpslab.lp.lower import nodal_moment_statics
from lpslab.mesh.discretise import plate_on
from lpslab.mesh.first_mesh import first_mesh
from lpslab.mesh.loaded_slab import LoadedSlab
from lpslab.mesh.plate import Plate
from lpslab.mesh.topology import Mesh
from lpslab.model.interpretation import layout_of
from lpslab.model.limits import MOST_TRIANGLES
from lpslab.results.settings import Settings
from lpslab.runtime import workers
from lpslab.sizing.detailing import Detailer
from lpslab.sizing.proportion import design_sets
from lpslab.sizing.steel_limits import HEADROOM, steel_limits
from lpslab.sizing.variables import DesignVariables
from lpslab.solver.least_steel import LoadedStatics, SteelLimits, SteelSolution, least_steel

_DEGREE = 2  # This is the least degree of moments that are in equilibrium with an area load.
_POINTS = bernstein.count(_DEGREE)

# The solver's tolerance is a small part of the gap, so that its noise is not taken for progress.
_TOLERANCES_IN_GAP = 20
_LOOSEST_TOLERANCE = 1e-3

_MOST_ROUNDS = 20
_SETTLING_ROUNDS = 3  # The cost has settled if so many rounds, after the first, are within the gap.
_MOST_TRIANGLES_UNSOLVED = 2000  # If meshes this fine give no answer, finer ones are not tried.
_EFFORTS = [marking.Effort(share) for share in (0.5, 0.646, 0.782, 0.891)]
_GROWTH = 1.6  # A round is worth its time if it multiplies a mesh's triangles by this much.
_NEGLIGIBLE_COST = 0.02  # A set of loads that costs under this share of the dearest is not refined.
_ABSURD_CAPACITY = 1e3  # So many times the guessed steel means that no amount carries the loads.

# A capacity that rests on its minimum is proposed just under it. Otherwise the least margin on the
# proposal would take it past the minimum, and on to the next bars.
_AT_MINIMUM = 1.002
_UNDER_MINIMUM = 0.98


@dataclass(frozen=True, eq=False)
class _MeshedLoadSet:
    """One set of loads, on a mesh of its own."""

    problem: LoadedSlab
    plate: Plate
    regions: Ints  # (triangles,) each one's row in `DesignVariables.table`

    @classmethod
    def on(cls, mesh: Mesh, problem: LoadedSlab, variables: DesignVariables) -> "_MeshedLoadSet":
        plate = plate_on(problem, mesh)
        centroids = problem.scaling.outward(plate.mesh.corners.mean(axis=1))
        regions = shapely.STRtree([part.region for part in variables.layout.reinforced])
        return cls(problem, plate, regions.nearest(shapely.points(centroids)))


def optimised_moments(detailer: Detailer, guess: float) -> Floats:
    """(variables,) the cheapest capacities that were found to carry the loads.

    `guess`, a factor on the file's steel, only scales the numbers.
    """
    variables = detailer.variables
    trial, catalogue = guess * variables.moments, detailer.catalogue
    layout = layout_of(variables.slab_with(catalogue.stand_ins(trial) if catalogue else trial))
    problems = [LoadedSlab(layout, load_set.loads) for load_set in design_sets(layout)]
    unit = problems[0].scaling.moment
    limits = steel_limits(detailer, unit)
    steel = _SteelRefinement(detailer, problems, limits, detailer.options.settings).run()
    if detailer.catalogue and steel.excess > 1 / HEADROOM:
        raise detailer.catalogue.too_thin("no ductile bars carry the loads", steel.excess)
    at_minimum = steel.capacities < _AT_MINIMUM * limits.least
    return unit * np.where(at_minimum, _UNDER_MINIMUM * limits.least, steel.capacities.clip(0))


class _SteelRefinement:
    """Refines the meshes until the least steel stops falling, or the time is up."""

    def __init__(
        self,
        detailer: Detailer,
        problems: list[LoadedSlab],
        limits: SteelLimits,
        settings: Settings,
    ) -> None:
        self.variables = variables = detailer.variables
        self.gains = detailer.gains.reshape(variables.table.shape)
        self.limits = limits
        self.settings = settings
        self.started = time.monotonic()
        self.solutions: list[SteelSolution] = []
        self.sets = [
            _MeshedLoadSet.on(workers.call(partial(first_mesh, problem)), problem, variables)
            for problem in problems
        ]

    def run(self) -> SteelSolution:
        for _ in range(_MOST_ROUNDS):
            steel = self._solve()
            if steel:
                self.solutions.append(steel)
            elif self.solutions:
                break  # The time is up, or the solver failed, so the last answer stands.
            if self._has_settled() or self._is_too_fine():
                break
            self.sets = [self._refined(number, steel) for number in range(len(self.sets))]
        if not self.solutions or self.solutions[-1].capacities.max() > _ABSURD_CAPACITY:
            raise DesignError(
                "no steel in these zones was found to carry the loads; look for an edge's 'top', "
                "which stays as it is, or a ratio that allows too little"
            )
        return self.solutions[-1]

    def _solve(self) -> SteelSolution | None:
        plates = [meshed.plate for meshed in self.sets]
        regions = [np.repeat(meshed.regions, _POINTS) for meshed in self.sets]
        steel = [(self.variables.table[each], self.gains[each]) for each in regions]
        tolerance = min(self.settings.gap / _TOLERANCES_IN_GAP, _LOOSEST_TOLERANCE)
        solve = partial(_least_steel_on, plates, steel, self.limits, tolerance)
        return workers.attempt(solve, self._may_go_on)

    def _may_go_on(self) -> bool:
        """The time limit applies only once there is an answer to fall back on."""
        return not self.solutions or time.monotonic() - self.started < self.settings.time_limit

    def _has_settled(self) -> bool:
        if len(self.solutions) <= _SETTLING_ROUNDS:
            return False
        earlier, *_, latest = (
            steel.cost * steel.excess for steel in self.solutions[-_SETTLING_ROUNDS:]
        )
        return earlier - latest < self.settings.gap * latest

    def _is_too_fine(self) -> bool:
        """Whether there are too many triangles for another round, which may double them."""
        most = MOST_TRIANGLES / 2 if self.solutions else _MOST_TRIANGLES_UNSOLVED
        return sum(len(meshed.plate.mesh) for meshed in self.sets) > most

    def _refined(self, number: int, steel: SteelSolution | None) -> _MeshedLoadSet:
        """One set's mesh, refined where yield costs steel, or everywhere if there is no answer."""
        meshed = self.sets[number]
        mesh = meshed.plate.mesh
        gap = 2 * self.settings.gap
        if steel is None:
            finer = marking.everywhere(meshed.plate, gap).mesh
        else:
            costs = [each.sum() for each in steel.restraint]
            if costs[number] < _NEGLIGIBLE_COST * max(costs):
                return meshed
            restraint = steel.restraint[number].reshape(len(mesh), -1)
            losses, at_least = restraint.sum(axis=1), _GROWTH * len(mesh)
            finer = marking.refined(meshed.plate, losses, gap, restraint, _EFFORTS, at_least).mesh
        return _MeshedLoadSet.on(finer, meshed.problem, self.variables)


def _least_steel_on(
    plates: list[Plate], steel: list[tuple[Ints, Floats]], limits: SteelLimits, tolerance: float
) -> SteelSolution:
    """Assemble the program and solve it. This runs in a worker.

    `steel` has, for each plate, the variables' numbers and gains at its control points.
    """
    sets = [
        LoadedStatics(nodal_moment_statics(plate, _DEGREE), numbers, gains)
        for plate, (numbers, gains) in zip(plates, steel, strict=True)
    ]
    return least_steel(sets, limits, tolerance)
