"""Where yield lines may meet: first on a grid, and then around the pattern found so far.

A new node's "room" is the distance that it needs from every earlier node.
"""

import numpy as np
import shapely
from scipy.spatial import KDTree

from lpslab._arrays import Bools, Floats, norm, to_right
from lpslab.mesh import fans
from lpslab.patterns.domain import PatternDomain
from lpslab.patterns.network import Network, YieldLineMechanism
from lpslab.patterns.plane import span_of

MOST_RINGS = 25  # with more point forces than this, a grid through them must do
_RING = np.array([(np.cos(angle), np.sin(angle)) for angle in np.radians(np.arange(0, 360, 18))])

# These lengths are shares of the grid's spacing.
_RING_RADIUS = 0.7
_SUPPORT_RING_RADIUS = 0.25  # the weakest cone on a point support is a very small one
_RING_ROOM = 0.05
_GRID_ROOM = 0.25
_EDGE_CLEARANCE = 0.05  # between an inner node and a hard edge
_LEAST_GAP = 0.7  # between grid lines
_LEAST_RIM_GAP = 0.02  # between the outermost grid line and a row of three or more key points
_DIVIDED_GAP = 0.95  # a wider gap gets more grid lines

_SQUARE = 0.1  # A line is square to an axis within this cosine.
_SIDE_BY_SIDE = 0.01  # as a share of the slab's size

_ALONG_AXIS = 0.7  # about the cosine of 45 degrees
_DECIMALS = 7  # coordinates that agree to these are on one grid line

# New nodes beside a line, in shares of its length: how far along, and how far to either side.
# They suit fans of 30 degrees and less, and the most useful come first.
_BESIDE_LINES = ((0.5, 0.06), (0.5, 0.02), (0.2, 0.015), (0.8, 0.015))
_ROOM_BESIDE_LINES = 0.015
# New nodes on a piece of hard edge, in shares of its length.
_ALONG_EDGES = (0.5, 0.15, 0.85)
_ROOM_ALONG_EDGES = 0.04
_LEAST_ROOM = 2e-3  # however short the line or the piece


def grid(domain: PatternDomain, count: int) -> Floats:
    """(nodes, 2) the anchors, and about `count` more nodes on a grid.

    The grid is square to the longest edge, and meets the supports. Point forces and columns also
    get a ring of nodes, for their fans.
    """
    mesh, anchors = domain.plate.mesh, domain.anchor_points
    axes = _axes(domain)
    centres = _fan_centres(domain)
    key_points = np.vstack([anchors, centres])
    spacing = max(np.sqrt(domain.region.area / count), domain.region.length / count)
    lines = [_grid_lines(key_points @ axis, spacing) for axis in axes]
    spacing = min(spacing, *(np.median(np.diff(offsets)) for offsets in lines))

    rings = _rings(domain, centres, axes, spacing)
    on_hard = _cuts(domain.edge_ends[domain.hard], axes, lines)
    on_soft = _cuts(domain.edge_ends[domain.soft], axes, lines)
    crossings = np.stack(np.meshgrid(*lines), axis=-1).reshape(-1, 2) @ axes
    inner = np.vstack([centres, mesh.points[mesh.touched(domain.soft)], on_soft, crossings])

    # Nodes on edges are thinned apart from the inner ones, since a fold through a column must
    # still reach an edge just beyond it.
    edge_anchors = mesh.points[mesh.touched(domain.hard)]
    edge_rings = rings[domain.edge_under(rings, domain.hard) >= 0]
    on_edges = _thinned_grid(edge_anchors, edge_rings, on_hard, spacing)
    inner_rings = rings[_clear_of_edges(domain, rings, _EDGE_CLEARANCE * spacing)]
    inner = inner[_clear_of_edges(domain, inner, _EDGE_CLEARANCE * spacing)]
    return np.vstack([anchors, on_edges, _thinned_grid(anchors, inner_rings, inner, spacing)])


def around(mechanism: YieldLineMechanism, most: int) -> Floats:
    """(nodes, 2) the mechanism's nodes, and more along the edges and beside its lines.

    There are no more than `most`, or than twice as many as before if that is more.
    """
    network = mechanism.network
    nodes = np.vstack([network.nodes, _along_edges(network)])
    nodes = np.vstack([nodes, _beside_lines(mechanism, nodes)])
    return nodes[: max(most, 2 * len(network.nodes))]


def on_folds(domain: PatternDomain, ends: Floats, folding: Floats) -> Floats:
    """(nodes, 2) the anchors, and nodes for these lines (n, 2, 2) made straight and square.

    Lines that run side by side become one, at their mean by `folding`. A row of columns near it
    gets nodes too, as a fold must pass exactly through the columns that it turns about.
    """
    axes, centres, lines = _axes(domain), _fan_centres(domain), []
    for axis in axes:
        square = np.abs(span_of(ends) @ axis) < _SQUARE * norm(span_of(ends))
        offsets, rows = ends[square].mean(axis=1) @ axis, centres @ axis
        beside = (np.abs(offsets[:, None] - offsets) < _SIDE_BY_SIDE) * folding[square]
        means = beside @ offsets / beside.sum(axis=1)
        near = rows[(np.abs(rows[:, None] - means) < _SIDE_BY_SIDE).any(axis=1)]
        lines.append(np.concatenate([near, means]))
    crossings = np.stack(np.meshgrid(*lines), axis=-1).reshape(-1, 2) @ axes
    inner = crossings[_clear_of_edges(domain, crossings, _LEAST_ROOM)]
    points = np.vstack([_cuts(domain.edge_ends[domain.hard], axes, lines), inner])
    anchors = domain.anchor_points
    return np.vstack([anchors, _thinned(anchors, points, np.full(len(points), _LEAST_ROOM))])


def _axes(domain: PatternDomain) -> Floats:
    """(2, 2) unit vectors along the longest edge, and square to it."""
    mesh = domain.plate.mesh
    along = mesh.tangents[np.argmax(mesh.lengths * mesh.boundary)]
    return np.array([along, [-along[1], along[0]]])


def _along_edges(network: Network) -> Floats:
    """(n, 2) new nodes on the pieces of hard edge at which a line ends."""
    pairs = network.hard_pieces
    ends = network.nodes[pairs[np.isin(pairs, network.lines).any(axis=1)]]
    start, span = ends[:, 0], span_of(ends)
    points = np.concatenate([start + along * span for along in _ALONG_EDGES])
    room = np.tile(_ROOM_ALONG_EDGES * norm(span), len(_ALONG_EDGES)).clip(_LEAST_ROOM)
    return _thinned(network.nodes, points, room)


def _beside_lines(mechanism: YieldLineMechanism, kept: Floats) -> Floats:
    """(n, 2) new nodes on both sides of the lines. The lines that fold most get theirs first."""
    ends = mechanism.network.line_ends
    start, span = ends[:, 0], span_of(ends)
    places = [(along, side * aside) for along, aside in _BESIDE_LINES for side in (1, -1)]
    points = np.concatenate(
        [start + along * span + aside * to_right(span) for along, aside in places]
    )
    room = np.tile(_ROOM_BESIDE_LINES * norm(span), len(places)).clip(_LEAST_ROOM)
    rank = 1 + np.repeat(np.arange(len(_BESIDE_LINES)), 2)
    priority = np.outer(1 / rank, np.abs(mechanism.rotations) * norm(span))
    order = np.argsort(-priority, axis=None, kind="stable")
    order = order[_clear_of_edges(mechanism.network.domain, points[order], room[order] / 4)]
    return _thinned(kept, points[order], room[order])


def _fan_centres(domain: PatternDomain) -> Floats:
    """(n, 2) the point forces, and then the centroids of the columns' pads."""
    mesh, pads = domain.plate.mesh, domain.plate.supports.pads
    in_pad = pads[:, None] == np.arange(pads.max() + 1)
    areas = mesh.areas[:, None] * in_pad
    centroids = (areas / areas.sum(axis=0)).T @ mesh.corners.mean(axis=1)
    return np.vstack([mesh.points[fans.point_forces(domain.plate)], centroids])


def _rings(domain: PatternDomain, centres: Floats, axes: Floats, spacing: float) -> Floats:
    """(n, 2) a ring of points round each centre of a fan, unless there are too many."""
    if len(centres) > MOST_RINGS:
        return np.zeros((0, 2))
    is_support = domain.plate.supports.held_vertices[fans.point_forces(domain.plate)]
    radii = np.full(len(centres), _RING_RADIUS * spacing)
    radii[np.flatnonzero(is_support)] = _SUPPORT_RING_RADIUS * spacing
    return (centres[:, None] + (radii[:, None, None] * _RING) @ axes).reshape(-1, 2)


def _grid_lines(keys: Floats, spacing: float) -> Floats:
    """The offsets of the grid lines: through the commonest of the keys, and evenly between them."""
    values, first, counts = np.unique(keys.round(_DECIMALS), return_index=True, return_counts=True)
    low, high = keys.min(), keys.max()
    inner: list[float] = []
    for k in np.argsort(-counts, kind="stable"):
        gap = np.abs(np.array(inner) - values[k]).min(initial=np.inf)
        rim_gap = min(values[k] - low, high - values[k])
        least_rim_gap = _LEAST_RIM_GAP if counts[k] > 2 else _LEAST_GAP
        if gap > _LEAST_GAP * spacing and rim_gap > least_rim_gap * spacing:
            inner.append(keys[first[k]])
    stops = np.sort([low, high, *inner])
    gaps = np.diff(stops) / spacing
    # An even number of parts puts a grid line at midspan.
    even = 2 * np.maximum(np.round(gaps / 2), 1)
    parts = np.where((gaps > _DIVIDED_GAP) | (len(gaps) == 1), even, 1).astype(int)
    runs = [
        np.linspace(start, stop, count, endpoint=False)
        for start, stop, count in zip(stops[:-1], stops[1:], parts, strict=True)
    ]
    return np.concatenate([*runs, stops[-1:]])


def _cuts(ends: Floats, axes: Floats, lines: list[Floats]) -> Floats:
    """(n, 2) where these edges are cut by the grid lines that run more across than along them."""
    starts, spans = ends[:, 0], span_of(ends)
    found = []
    for axis, offsets in zip(axes, lines, strict=True):
        along_axis = np.abs(spans @ axis) >= _ALONG_AXIS * norm(spans)
        start, span = starts[along_axis], spans[along_axis]
        shares = (offsets - (start @ axis)[:, None]) / (span @ axis)[:, None]
        points = start[:, None] + shares[..., None] * span[:, None]
        found.append(points[(shares > 0) & (shares < 1)])
    return np.vstack(found)


def _clear_of_edges(domain: PatternDomain, points: Floats, clearance: Floats | float) -> Bools:
    """(points,) whether each is in the slab, and further than this from every hard edge."""
    hard = shapely.multilinestrings(domain.edge_ends[domain.hard])
    inside = shapely.contains_xy(domain.region, *points.T)
    return inside & (shapely.distance(hard, shapely.points(points)) > clearance)


def _thinned_grid(kept: Floats, of_rings: Floats, of_grid: Floats, spacing: float) -> Floats:
    """(n, 2) the points that have room. Those of rings come first, and need less."""
    room = spacing * np.repeat([_RING_ROOM, _GRID_ROOM], [len(of_rings), len(of_grid)])
    return _thinned(kept, np.vstack([of_rings, of_grid]), room)


def _thinned(kept: Floats, extra: Floats, room: Floats) -> Floats:
    """(n, 2) the extra points that, taken in turn, have no earlier one within their room."""
    points = np.concatenate([kept, extra])
    taken = np.arange(len(points)) < len(kept)
    for k, near in enumerate(KDTree(points).query_ball_point(extra, room), len(kept)):
        taken[k] = not taken[near].any()
    return extra[taken[len(kept) :]]
