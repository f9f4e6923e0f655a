"""Layout optimisation: the best mechanism over all the lines between some nodes.

The LP starts with short lines only. Each pass adds the lines whose capacity its moments exceed.
"""

from dataclasses import dataclass

import numpy as np
from scipy.spatial import Delaunay, KDTree

from lpslab._arrays import Bools, Floats, Ints, norm
from lpslab.patterns.domain import PatternDomain
from lpslab.patterns.kinematics import Kinematics, weakest_mechanism
from lpslab.patterns.network import HOGGING, NO_LINES, SAGGING, Network, YieldLineMechanism
from lpslab.patterns.plane import span_of

# These bound the time and the memory of one layout.
MOST_CANDIDATES = 60_000
_MOST_SURVEYED = 3e6  # candidates, times the edges that each is compared with
MOST_PASSES = 8
_ADDED_PER_NODE = 2  # lines, in each pass

_LOOSEST_TOLERANCE = 1e-3  # of the interior-point method
_NEIGHBOUR = 1.6  # times the distance to the nearest node; this takes in a square grid's diagonals
_AWAY = 2  # Distance from the known lines counts against a candidate, as this much more length.
_TURNING = (1e-4, 1e-6, 0)  # shares of the largest rotation, under which lines are dropped

# A slab is round if it has this many corners, and fills this share of its convex hull.
MANY_CORNERS = 16
_CONVEX = 0.999
_SHORTEST_RIB = 0.1  # an anchor nearer than this to the middle is no corner of a round slab


@dataclass(frozen=True, eq=False)
class _CandidateLines:
    """The lines that the layout may choose from."""

    pairs: Ints  # (lines, 2) node numbers
    costs: Floats  # (lines, 2) of a unit sagging and hogging rotation, with the joint cost
    initial: Bools  # (lines,) those that the first LP has
    joint_cost: float  # a cost for each line, which favours fewer, longer ones


@dataclass(frozen=True, eq=False)
class _InteriorLayout:
    """The optimum by interior points, in which every line turns a little."""

    lines: Ints  # (lines, 2)
    rotations: Floats  # (lines,) without their signs
    load_factor: float


def choose_lines(
    domain: PatternDomain, nodes: Floats, known: Ints, least_gain: float
) -> YieldLineMechanism | None:
    """The weakest mechanism on lines between these nodes, or None if none is found.

    The (n, 2) `known` lines are in from the start. A gain of less than `least_gain`, as a share of
    the load, is not pursued.
    """
    bare = Network(domain, nodes, NO_LINES)
    candidates = _candidates(bare, known, least_gain)
    layout = _add_lines(bare, candidates, least_gain)
    if layout is None:
        return None
    # Keep as few lines as give the same load.
    same_load = layout.load_factor + least_gain / 2 * abs(layout.load_factor)
    mechanism = None
    for share in _TURNING:
        turning = layout.lines[layout.rotations >= share * layout.rotations.max(initial=0)]
        mechanism = weakest_mechanism(Network.pruned(domain, nodes, turning), candidates.joint_cost)
        if mechanism is not None and mechanism.load_factor < same_load:
            break
    return mechanism


def ribbed(domain: PatternDomain) -> YieldLineMechanism | None:
    """The mechanism with a line from the middle to every corner, or None if the slab is not round.

    In a round slab many tangles of lines tie with this one, so the layout alone may miss it.
    """
    corners, region = domain.anchor_points, domain.region
    if len(corners) < MANY_CORNERS or region.area < _CONVEX * region.convex_hull.area:
        return None
    middle = region.centroid.coords[0]
    nodes = np.vstack([corners, middle])
    ribs = np.column_stack([np.arange(len(corners)), np.full(len(corners), len(corners))])
    if norm(corners - middle).min() < _SHORTEST_RIB or domain.crosses(nodes[ribs]).any():
        return None
    return weakest_mechanism(Network.pruned(domain, nodes, ribs))


def _add_lines(
    bare: Network, candidates: _CandidateLines, least_gain: float
) -> _InteriorLayout | None:
    """Solve, and add the most overstressed lines, until that no longer pays."""
    pairs, costs = candidates.pairs, candidates.costs
    effects = bare.effects(pairs, bare.nodes[pairs], modes=1)
    without_lines = Kinematics.of(bare)
    chosen = candidates.initial.copy()
    layout = None
    for _ in range(MOST_PASSES):
        kinematics = without_lines.with_columns(effects[chosen].T, costs[chosen])
        solution = kinematics.solve(bare.domain.work, min(least_gain / 2, _LOOSEST_TOLERANCE))
        if solution is None:
            break
        factor = kinematics.load_factor(solution.unknowns)
        gain = np.inf if layout is None else layout.load_factor - factor
        rotations = np.abs(solution.unknowns[bare.unknown_count :])
        layout = _InteriorLayout(pairs[chosen], rotations, factor)

        moments = effects @ solution.duals
        usage = np.where(moments > 0, moments / costs[:, SAGGING], -moments / costs[:, HOGGING])
        overstressed = np.flatnonzero(~chosen & (usage > 1 + least_gain))
        if not len(overstressed) or 0 <= gain < least_gain / 2 * abs(factor):
            break
        worst_first = overstressed[np.argsort(-usage[overstressed])]
        chosen[worst_first[: _ADDED_PER_NODE * len(bare.nodes)]] = True
    return layout


def _candidates(bare: Network, known: Ints, least_gain: float) -> _CandidateLines:
    """The lines between the nodes that stay in the slab and cross no wall or beam."""
    domain, nodes = bare.domain, bare.nodes
    most = int(
        min(MOST_CANDIDATES, _MOST_SURVEYED / len(domain.edge_ends[domain.hard | domain.soft]))
    )
    pairs, initial = _node_pairs(nodes, known, bare.hard_pieces, most)
    survey = domain.survey(nodes[pairs])
    usable = survey.in_slab & ~domain.crosses(nodes[pairs])
    pairs = pairs[usable]
    capacities = survey.capacities[usable]
    spacing = np.sqrt(domain.region.area / len(nodes))
    joint_cost = least_gain * spacing * capacities.mean()
    costs = capacities * norm(span_of(nodes[pairs]))[:, None] + joint_cost
    return _CandidateLines(pairs, costs, initial[usable], joint_cost)


def _node_pairs(nodes: Floats, known: Ints, hard: Ints, most: int) -> tuple[Ints, Bools]:
    """(pairs, 2) all pairs of nodes, or the shortest if too many; and which to start with.

    The start is the known lines, the sides of a triangulation, and the lines between neighbours.
    """
    linked = np.zeros((len(nodes), len(nodes)), dtype=bool)
    triangles = Delaunay(nodes, qhull_options="QJ").simplices
    linked[triangles, np.roll(triangles, 1, axis=1)] = True
    linked[tuple(np.concatenate([known, hard]).T)] = True
    first, second = np.triu_indices(len(nodes), 1)
    lengths = norm(nodes[first] - nodes[second])
    nearest = np.full(len(nodes), np.inf)
    np.minimum.at(nearest, first, lengths)
    np.minimum.at(nearest, second, lengths)
    neighbours = lengths < _NEIGHBOUR * np.minimum(nearest[first], nearest[second])
    initial = linked[first, second] | linked[second, first] | neighbours
    remoteness = lengths
    if len(known) and len(lengths) > most:  # New lines are wanted where the pattern already is.
        away, _ = KDTree(nodes[np.unique(known)]).query(nodes)
        remoteness = lengths + _AWAY * (away[first] + away[second])
    kept = np.argsort(np.where(initial, 0, remoteness), kind="stable")[
        : max(most, 2 * initial.sum())
    ]
    return np.column_stack([first, second])[kept], initial[kept]
