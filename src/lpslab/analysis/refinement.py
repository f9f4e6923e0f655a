"""Close the bracket on one slab under one set of loads, with a track for each bound."""

from collections.abc import Callable
from functools import partial

import numpy as np

from lpslab.analysis.lanes import Job
from lpslab.analysis.rounds import LowerRound, UpperRound
from lpslab.analysis.tracks import CHEAP, Demand, LowerTrack, Track, UpperTrack
from lpslab.errors import AnalysisError, LpslabError
from lpslab.mesh.discretise import plate_on
from lpslab.mesh.loaded_slab import LoadedSlab
from lpslab.mesh.plate import Plate
from lpslab.mesh.topology import Mesh
from lpslab.proof.lower import LowerBound
from lpslab.proof.upper import UpperBound
from lpslab.results.outcome import Bounds
from lpslab.results.settings import Settings

STALLED = 0.05  # a bound that moves by less than this share of the gap has stopped
SLOW = 0.7  # one that moves by less than this share will not close it alone


class RefinementLoop:
    """Keeps the best of each bound. With `unscaled_only`, they are bounds on the unscaled loads.

    A mesh that follows a yield-line pattern starts a rival track. It takes over only once it has
    done better, or, for mechanisms, once the old track has stalled.
    """

    def __init__(
        self,
        problem: LoadedSlab,
        mesh: Mesh,
        settings: Settings,
        after_round: Callable[["RefinementLoop", int], None],
        unscaled_only: bool = False,
    ) -> None:
        """`after_round` is told of each round, with its number of triangles."""
        self.problem = problem
        self.settings = settings
        self.unscaled_only = unscaled_only
        self.lower: LowerBound | None = None
        self.upper: UpperBound | None = None
        self.proven: list[tuple[Mesh, float]] = []  # the lower bound from each solve, in turn
        self.failure: LpslabError | None = None  # the last error from a solve
        self.first_plate = self._plate_on(mesh)
        self.fields = self._lower_track(self.first_plate)
        self.mechanisms = self._upper_track(self.first_plate)
        self.rival_fields: LowerTrack | None = None
        self.rival_mechanisms: UpperTrack | None = None
        self._after_round = after_round

    @property
    def bounds(self) -> Bounds:
        lower = self.lower.value if self.lower else 0.0
        upper = self.upper.value if self.upper else np.inf
        return Bounds(lower, upper)

    @property
    def exhausted(self) -> bool:
        """Whether no more rounds can close the bracket."""
        return self.fields.exhausted and (self.mechanisms.exhausted or self._mechanisms_stalled)

    def start_from(self, lower: LowerBound) -> None:
        """Take a field on the first mesh as a bound, and keep it feasible in the first round."""
        self.lower = lower
        if lower.field.moments.any() and lower.field.degree == self.fields.degree:
            self.fields.guide = lower.field.moments

    def challenge_fields(self, mesh: Mesh) -> None:
        self.rival_fields = self._lower_track(self._plate_on(mesh))

    def challenge_mechanisms(self, mesh: Mesh) -> None:
        self.rival_mechanisms = self._upper_track(self._plate_on(mesh))

    def next_rival(self) -> LowerTrack | None:
        """The rival for the lower bound, for as long as its rounds cost next to nothing."""
        rival = self.rival_fields
        return rival if rival and (not rival.rounds or len(rival.plate.mesh) < CHEAP / 2) else None

    def next_mechanisms(self) -> UpperTrack | None:
        """Mechanisms that have stalled wait for as long as the fields may close the gap alone."""
        if self.rival_mechanisms and not self.rival_mechanisms.rounds:
            return self.rival_mechanisms
        if not self._mechanisms_stalled:
            return self.mechanisms
        if self.lower is None or self.fields.gain > SLOW * np.ptp(self.bounds):
            return None
        if self.rival_mechanisms or len(self.lower.mesh) < 1.5 * len(self.mechanisms.plate.mesh):
            return self.mechanisms
        # The fields' mesh is fine where the slab is weakest, which these may have missed.
        self.challenge_mechanisms(self.lower.mesh)
        return self.rival_mechanisms

    def job(self, track: Track, demand: Demand) -> Job | None:
        return track.job(demand, partial(self._keep, track)) if track.is_free else None

    def offer(self, bound: LowerBound | UpperBound) -> None:
        """Keep a certified bound if it is the best so far."""
        if isinstance(bound, LowerBound) and bound.value > self.bounds.lower:
            self.lower = bound
        if isinstance(bound, UpperBound) and bound.value < self.bounds.upper:
            self.upper = bound
        if self.lower and self.lower.value > self.bounds.upper:
            raise AnalysisError(
                "the lower bound came out above the upper, so neither can be trusted; this is a "
                "fault in lpslab: please report it with the slab file"
            )

    def _keep(self, track: Track, found: LowerRound | UpperRound | LpslabError) -> None:
        if isinstance(found, LpslabError):
            self.failure = found
            return
        bound = found.bound
        self.offer(bound)
        if isinstance(bound, LowerBound):
            self.proven.append((bound.mesh, bound.value))
        if track is self.rival_fields and bound is self.lower:
            self.fields, self.rival_fields = self.rival_fields, None
        if track is self.rival_mechanisms and self._outdoes_mechanisms(bound):
            self.mechanisms, self.rival_mechanisms = self.rival_mechanisms, None
        elif track is self.rival_mechanisms:
            self.rival_mechanisms = None
        self._after_round(self, len(track.plate.mesh))

    def _outdoes_mechanisms(self, bound: LowerBound | UpperBound) -> bool:
        own = min(self.mechanisms.values, default=np.inf)
        return bound.value < own or self._mechanisms_stalled

    @property
    def _mechanisms_stalled(self) -> bool:
        track, (lower, upper) = self.mechanisms, self.bounds
        moved = np.ptp(track.values[-3:]) if len(track.values) > 2 else np.inf
        return bool(moved < STALLED * (upper - lower)) and len(track.plate.mesh) > CHEAP

    def _lower_track(self, plate: Plate) -> LowerTrack:
        degree = max(self.settings.degrees[0], plate.least_moment_degree)
        return LowerTrack(plate, self._plate_on, self.settings, degree)

    def _upper_track(self, plate: Plate) -> UpperTrack:
        return UpperTrack(plate, self._plate_on, self.settings, self.settings.degrees[1])

    def _plate_on(self, mesh: Mesh) -> Plate:
        plate = plate_on(self.problem, mesh)
        return plate.under_unscaled_loads() if self.unscaled_only else plate
