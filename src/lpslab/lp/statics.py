"""The form that both bounds take: moments in equilibrium with the loads, and within yield."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy import sparse

from lpslab._arrays import Bools, Floats
from lpslab.lp.operators import Matrix
from lpslab.mesh.plate import Bars


@dataclass(frozen=True, eq=False)
class Scalars:
    """Unknowns that lie in an interval: hinge moments, beam moments and reactions."""

    columns: Matrix  # (rows, unknowns)
    low: Floats  # (unknowns,) -inf where there is no limit
    high: Floats  # (unknowns,) inf where there is no limit
    run: int = 1  # this many unknowns in a row are the Bernstein coefficients along one line

    @classmethod
    def between(
        cls, columns: Matrix, low: Floats | float, high: Floats | float, run: int = 1
    ) -> "Scalars":
        """Make unknowns from limits that each serve an equal run of the columns."""

        def for_each_column(limits: Floats | float) -> Floats:
            return np.repeat(limits, columns.shape[1] // max(np.size(limits), 1)).astype(float)

        return cls(sparse.csr_array(columns), for_each_column(low), for_each_column(high), run)

    def among(self, chosen: Bools) -> "Scalars":
        """Only the chosen unknowns, no longer in runs."""
        return Scalars(self.columns[:, chosen], self.low[chosen], self.high[chosen])

    @property
    def finite_limits(self) -> tuple[Floats, Floats]:
        """`low` and `high`, with zero in place of no limit."""
        low = np.where(np.isfinite(self.low), self.low, 0.0)
        high = np.where(np.isfinite(self.high), self.high, 0.0)
        return low, high

    def allowed(self, movements: Floats) -> Floats:
        """The nearest movements on which no unlimited force does work: rigid supports stay put."""
        least = np.where(np.isfinite(self.low), -np.inf, 0.0)
        most = np.where(np.isfinite(self.high), np.inf, 0.0)
        return movements.clip(least, most)


class TotalLoad(NamedTuple):
    """The loads on the active rows of an LP, added up with their signs ignored."""

    scaled: float
    unscaled: float


@dataclass(frozen=True, eq=False)
class Statics:
    """The equations of equilibrium, and the limits on their unknowns.

    On the `active` rows, tensors @ m + scalars.columns @ s = factor * scaled + unscaled. Here m
    holds (mx, my, mxy), control point after control point, and s the other unknowns. The other
    rows are taken by supports: what they lack of balance is the reaction.
    """

    tensors: Matrix  # (rows, 3 * points)
    bars: Bars  # the reinforcement at each control point
    groups: dict[str, Scalars]  # the unknowns s, by kind
    scaled: Floats  # (rows,) the loads that the load factor multiplies
    unscaled: Floats  # (rows,)
    active: Bools  # (rows,)

    @cached_property
    def scalars(self) -> Scalars:
        """All the groups as one, in their order."""
        parts = self.groups.values()
        return Scalars(
            sparse.hstack([part.columns for part in parts], format="csr"),
            np.concatenate([part.low for part in parts]),
            np.concatenate([part.high for part in parts]),
        )

    @cached_property
    def total_load(self) -> TotalLoad:
        """The scaled and the unscaled loads that the slab itself must carry, signs ignored."""
        return TotalLoad(
            scaled=float(np.abs(self.scaled[self.active]).sum()),
            unscaled=float(np.abs(self.unscaled[self.active]).sum()),
        )

    def weakened(self, share: float) -> "Statics":
        """The same equations, with this share of every capacity."""
        groups = {
            name: replace(group, low=share * group.low, high=share * group.high)
            for name, group in self.groups.items()
        }
        bars = replace(self.bars, bottom=share * self.bars.bottom, top=share * self.bars.top)
        return replace(self, groups=groups, bars=bars)

    def on_rows(self, rows: Bools) -> tuple["Statics", Bools]:
        """Only these equations and the unknowns in them; and (points,) which points those are."""
        active = self.active & rows
        points = (active @ abs(self.tensors)).reshape(-1, 3).any(axis=1)
        groups = {name: g.among(active @ abs(g.columns) > 0) for name, g in self.groups.items()}
        tensors, bars = self.tensors[:, points.repeat(3)], self.bars[np.flatnonzero(points)]
        return replace(self, tensors=tensors, bars=bars, groups=groups, active=active), points

    def split(self, scalars: Floats) -> dict[str, Floats]:
        """Share out the values of all the scalar unknowns between their groups."""
        stops = np.cumsum([len(part.low) for part in self.groups.values()])
        return dict(zip(self.groups, np.split(scalars, stops[:-1]), strict=True))

    def out_of_balance(self, moments: Floats, scalars: Floats, factor: float) -> Floats:
        """(rows,) the load less what the slab carries."""
        carried = self.tensors @ moments.ravel() + self.scalars.columns @ scalars
        return factor * self.scaled + self.unscaled - carried


def interleaved(mx: Matrix, my: Matrix, mxy: Matrix) -> Matrix:
    """Join the columns of three blocks so that each control point's three stand together."""
    order = np.arange(3 * mx.shape[1]).reshape(3, -1).T.ravel()
    return sparse.hstack([mx, my, mxy], format="csc")[:, order].tocsr()
