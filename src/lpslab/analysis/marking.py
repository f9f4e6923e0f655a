"""Choose the edges to split, so that the next round gains as much as it can."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from lpslab._arrays import Bools, Floats
from lpslab.lp import bernstein
from lpslab.mesh import fans
from lpslab.mesh.plate import Plate
from lpslab.mesh.refine import Subdivision, bisect, closure, holding, longest_sides
from lpslab.mesh.topology import Mesh


class Effort(NamedTuple):
    """How much to refine."""

    bisected: float  # the triangles that hold this share of the losses are bisected
    quartered: float = 0.0  # and those that hold this share are quartered
    least: float = 0.0  # this share of those with a loss is bisected, however little they hold


# These are tried in turn until the mesh grows enough. Where steel is missing, a few triangles hold
# nearly all the losses, and `least` keeps the rounds from being spent on those alone.
EFFORTS = tuple(
    Effort(1 - 0.5**step, min(0.15 * step, 0.35), 0.06 * step)
    for step in (0.35, 0.5, 0.7, 1, 1.3, 1.7, 2.2, 2.8, 3.6, 4.6, 6, 8)
)
_AT_CORNERS = 16  # A fan with no force at its centre may be four times as coarse.


def refined(
    plate: Plate,
    losses: Floats,
    gap: float,
    restraint: Floats | None = None,
    efforts: Sequence[Effort] = EFFORTS,
    at_least: float = 0.0,
) -> Subdivision:
    """A finer mesh, from the first effort that gives `at_least` so many triangles, or the last.

    At a singular point a fan is widened, as far as this `gap` calls for. `restraint`
    (triangles, control points) says where more capacity would raise the lower bound.
    """
    apexes = fans.singular(plate)[plate.mesh.triangles]
    too_wide = apexes & _too_wide(plate, restraint, gap)
    ranks = np.argsort(np.argsort(-losses, kind="stable")) / max(int((losses > 0).sum()), 1)
    for effort in efforts:
        worst = ranks < effort.least / 4
        if effort.quartered:
            worst |= holding(losses, effort.quartered)
        marked = worst | holding(losses, effort.bisected) | (ranks < effort.least)
        finer = _split(
            plate.mesh, marked, worst, apexes.sum(axis=1) > 0, too_wide & marked[:, None]
        )
        if len(finer.mesh) >= at_least:
            break
    return finer


def everywhere(plate: Plate, gap: float) -> Subdivision:
    """A finer mesh for when there is nothing to go by: every triangle is bisected."""
    return refined(plate, np.ones(len(plate.mesh)), gap, efforts=[Effort(1.0)])


def _split(mesh: Mesh, marked: Bools, worst: Bools, in_fans: Bools, spokes: Bools) -> Subdivision:
    """Bisect the marked triangles, quarter the worst, and halve the corners that need spokes."""
    edges = np.zeros(len(mesh.edges), dtype=bool)
    edges[longest_sides(mesh)[marked & ~spokes.any(axis=1)]] = True
    edges[mesh.sides[worst & ~in_fans]] = True
    opposite = fans.opposite_edges(mesh, spokes)
    return bisect(mesh, closure(mesh, edges, ~in_fans) | opposite, opposite)


def _too_wide(plate: Plate, restraint: Floats | None, gap: float) -> Bools:
    """(triangles, 3) the corners that would hold the bounds apart, if they were in a fan.

    Round a point force, a fan whose spokes are an angle a apart loses about a^2 / 6. It may lose a
    quarter of the gap. At a corner less is at stake, and slivers would only crowd out better cuts.
    """
    allowed = np.where(fans.point_forces(plate), gap, _AT_CORNERS * gap).clip(max=0.3)
    wide = plate.mesh.angles > np.sqrt(1.5 * allowed)[plate.mesh.triangles]
    if restraint is None:
        return wide
    at_corners = restraint[:, bernstein.on_sides(bernstein.degree_of(restraint.shape[1]))[:, 0]]
    return wide & (at_corners > restraint.sum(axis=1, keepdims=True) / 4)
