"""Draw how the slab fails."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.colors import LightSource, LinearSegmentedColormap, to_rgb
from mpl_toolkits.mplot3d.art3d import Poly3DCollection  # type: ignore[import-untyped]

from lpslab._arrays import Floats
from lpslab.lp import johansen
from lpslab.lp.upper import hinged_edges
from lpslab.mesh.discretise import plate_on
from lpslab.mesh.scaling import Scaling
from lpslab.model.layout import Layout
from lpslab.proof.upper import UpperBound
from lpslab.report.pictures import scales
from lpslab.report.pictures.style import INK, MANY_SUPPORTS, NEUTRAL, SENSES, ZOrder
from lpslab.report.text import amount
from lpslab.results.outcome import Bracket
from lpslab.results.sampling import deflections
from lpslab.results.work_equation import WorkEquation

_SINKING = LinearSegmentedColormap.from_list("", ["#00795c", NEUTRAL, "#20202c"])
_BANDS = 10  # contour bands between no deflection and the peak
_TYPICAL_SHARE = 0.75  # of all the folding, which lies under the typical rotation
# Curvature and folds that are under these shares of the typical rotation are not drawn.
_FAINTEST_CURVATURE = 0.03
_FAINTEST_FOLD = 0.05

_MOST_PARTS = 26  # More labels than this would hide the pattern.

_SURFACE_CELLS = 6000
_SURFACE_SLOPE = 0.55  # The typical slope is drawn this steep.
_SURFACE_RGB = (0.84, 0.88, 0.94)
_LIGHT = LightSource(azdeg=200, altdeg=55)
_UNCLIPPED = {"clip_on": False, "in_layout": False}


def contours(ax: Axes, scaling: Scaling, bound: UpperBound, darkness: float) -> None:
    """Shade the deflection. `darkness` is that of the deepest part, from 0 to 1."""
    sites, grid = scales.fine_grid(scaling, bound.mesh)
    deflection = deflections(bound, sites)
    first = round(_BANDS * min(deflection.min(), 0))
    last = round(_BANDS * max(deflection.max(), 0))
    middles = np.arange(first, last + 1) / _BANDS
    # A band straddles zero, or what stands still would flicker between two shades.
    half_band = 0.5 / _BANDS
    levels = np.append(middles - half_band, middles[-1] + half_band)
    shades = scales.filled_contours(
        ax, grid, deflection, levels, cmap=_SINKING, vmin=-1 / darkness, vmax=1 / darkness
    )
    ticks = [tick for tick in (-1.0, -0.5, 0.0, 0.5, 1.0) if levels[0] < tick < levels[-1]]
    scales.colour_bar(ax, shades, "relative deflection, downward").set_ticks(ticks)


def surface(ax: Any, bracket: Bracket) -> None:
    """Draw the mechanism on 3D axes: true in plan, and as deep as makes its slopes plain."""
    layout = bracket.problem.layout
    sites, grid = scales.fine_grid(bracket.problem.scaling, bracket.upper.mesh, _SURFACE_CELLS)
    heights = -deflections(bracket.upper, sites)
    faces = np.column_stack([sites.points, heights])[grid.triangles]  # (faces, 3 corners, xyz)
    normals = np.cross(faces[:, 1] - faces[:, 0], faces[:, 2] - faces[:, 1])
    stretch = _vertical_stretch(normals, layout.size)
    colours = _lit_colours(normals * [stretch, stretch, 1])
    style = {"antialiased": False, "linewidths": 0, "rasterized": True, "zorder": 1, **_UNCLIPPED}
    ax.add_collection3d(Poly3DCollection(faces, facecolors=colours, **style))
    _supports_in_3d(ax, layout)

    x0, y0, x1, y1 = layout.outline.bounds
    low, high = min(heights.min(), 0), max(heights.max(), 0)
    ax.set(xlim=(x0, x1), ylim=(y0, y1), zlim=(low, high))
    ax.set_box_aspect((x1 - x0, y1 - y0, stretch * (high - low)), zoom=0.95)
    ax.set_axis_off()
    ax.view_init(elev=32, azim=-58)
    unit = layout.units.length
    sides = f"{amount(x1 - x0)} {unit} along x (to the right) by {amount(y1 - y0)} {unit} along y"
    ax.text2D(0.5, 0, sides, transform=ax.transAxes, ha="center", va="top", fontsize=9)


def _vertical_stretch(normals: Floats, slab_size: float) -> float:
    """Choose the length at which a unit deflection is drawn, from the (faces, 3) normals."""
    x, y, z = normals.T  # A normal's z is twice its face's area in plan.
    typical_slope = _typical(np.hypot(x, y) / z, weights=z)
    return np.clip(_SURFACE_SLOPE / typical_slope, slab_size / 40, slab_size / 6)


def _lit_colours(normals: Floats) -> Floats:
    """Return the (faces, 3) colours of faces with these normals, under ambient and direct light."""
    facing_light = normals @ _LIGHT.direction / np.linalg.norm(normals, axis=1)
    return np.outer(0.45 + 0.6 * facing_light.clip(0), _SURFACE_RGB)


def _supports_in_3d(ax: Any, layout: Layout) -> None:
    """Draw the supports at the level of the slab before it moves. Free edges are dotted."""
    ax.computed_zorder = False
    line = {"color": INK, "zorder": 2, **_UNCLIPPED}
    solid = line | {"linewidth": 1.6, "linestyle": "-"}
    dotted = line | {"linewidth": 0.6, "linestyle": ":"}
    for side in layout.boundary_segments:
        style = dotted if side.edge.type in ("free", "symmetry") else solid
        ax.plot(*side.ends.T, 0, **style)
    for ends in layout.wall_pieces:
        ax.plot(*ends.T, 0, **solid)
    if columns := layout.slab.columns:
        x, y = np.transpose([column.at for column in columns])
        size = 4 if len(columns) < MANY_SUPPORTS else 2
        ax.plot(x, y, 0, "o", color=INK, ms=size, zorder=3, **_UNCLIPPED)


def yield_lines(ax: Axes, work: WorkEquation) -> None:
    """Draw sagging lines solid and hogging lines dashed, each as heavy as its rotation."""
    rotations = np.array([line.rotation for line in work.lines])
    lengths = np.array([line.length for line in work.lines])
    ends = np.reshape([(line.start, line.end) for line in work.lines], (-1, 2, 2))
    typical = _typical(np.abs(rotations), lengths) if work.lines else 1
    widths = 0.35 + 2.2 * np.minimum(np.abs(rotations) / typical, 1.2)
    for sense in SENSES:
        chosen = sense.sign * rotations > 0
        lines = LineCollection(
            list(ends[chosen]),
            colors=sense.colour,
            linewidths=widths[chosen],
            zorder=ZOrder.YIELD_LINES,
            linestyles=_equal_dashes(widths[chosen]) if sense.dashed and chosen.any() else "solid",
        )
        ax.add_collection(lines)
        in_legend = "--" if sense.dashed else "-"
        ax.plot([], [], color=sense.colour, linewidth=2, linestyle=in_legend, label=sense.name)
    _beam_hinges(ax, work)


def part_factors(ax: Axes, work: WorkEquation) -> None:
    """Label each rigid part of the user's pattern with the load factor at which it balances."""
    if not 0 < len(work.parts) <= _MOST_PARTS:
        return
    box = {"boxstyle": "round,pad=0.25", "fc": "white", "ec": INK, "lw": 0.6, "alpha": 0.9}
    style: dict[str, Any] = {"ha": "center", "va": "center", "fontsize": 8, "color": INK}
    for part in work.parts:
        factor = "" if part.load_factor is None else f": {amount(round(part.load_factor, 9), 3)}"
        ax.text(*part.centre, part.name + factor, bbox=box, zorder=ZOrder.LABELS, **style)
    ax.plot([], [], "s", mfc="white", mec=INK, mew=0.6, label="your part: its load factor")


def _equal_dashes(widths: Floats) -> list[Any]:
    """Make dashes of one length for lines of any width. Matplotlib scales them by the width."""
    return [(0, (5 / width, 2.5 / width)) for width in widths]


def _beam_hinges(ax: Axes, work: WorkEquation) -> None:
    style: dict[str, Any] = {"mfc": "white", "mew": 2, "ms": 8, "zorder": ZOrder.MARKS}
    for sense in SENSES:
        places = [hinge.start for hinge in work.beam_hinges if sense.sign * hinge.rotation > 0]
        if places:
            x, y = np.transpose(places)
            ax.plot(x, y, "o", mec=sense.colour, label=f"{sense.name} beam hinge", **style)


def folds(ax: Axes, bracket: Bracket) -> None:
    """Draw folds on edges as lines, by their rotation, and curvature in triangles as a wash."""
    mesh, strains = bracket.upper.mesh, bracket.upper.strains
    scaling = bracket.problem.scaling
    edges = hinged_edges(plate_on(bracket.problem, mesh))
    edge_rotations = strains.rotations["hinges"].sum(axis=1) / mesh.lengths[edges]

    # A triangle's larger principal curvature counts as a fold as long as the triangle is wide.
    # The twist is halved, to turn the engineering curvature into a tensor.
    least, greatest = johansen.eigenvalues(strains.curvatures.sum(axis=1) * [1, 1, 0.5])
    triangle_widths = np.sqrt(mesh.areas)
    triangle_rotations = np.where(greatest > -least, greatest, least) / triangle_widths
    typical = _typical(
        np.abs(np.concatenate([edge_rotations, triangle_rotations])),
        weights=np.concatenate([mesh.lengths[edges], triangle_widths]),
    )
    # Where the fans do all the work, the folds are only the solver's noise. Real ones would turn by
    # more than 1, as the peak deflection and the slab's size are both 1.
    typical = max(typical, bracket.share_in_fans)
    corners = scaling.outward(mesh.corners)
    ends = scaling.outward(mesh.points[mesh.edges[edges]])
    for sense in SENSES:
        _wash(ax, corners, sense.sign * triangle_rotations / typical, sense.colour)
        _fold_lines(ax, ends, sense.sign * edge_rotations / typical, sense.colour)
        ax.plot([], [], color=sense.colour, linewidth=2, label=f"{sense.name} yield")
    if len(bracket.vanishing_fans):
        ring: dict[str, Any] = {"mfc": "none", "mec": INK, "mew": 1.2, "ms": 14, "clip_on": False}
        label = "a vanishing fan round the column"
        ax.plot(*bracket.vanishing_fans.T, "o", label=label, zorder=ZOrder.MARKS, **ring)


def _wash(ax: Axes, corners: Floats, strengths: Floats, colour: str) -> None:
    """Tint (n, 3, 2) triangles by their (n,) strengths, of which 1 is typical."""
    shown = strengths > _FAINTEST_CURVATURE
    opacity = 0.8 * strengths[shown].clip(max=1)
    rgba = np.column_stack([np.tile(to_rgb(colour), (len(opacity), 1)), opacity])
    triangles = list(corners[shown])
    ax.add_collection(
        PolyCollection(triangles, facecolors=rgba, linewidths=0, zorder=ZOrder.OVER_FIELD)
    )


def _fold_lines(ax: Axes, ends: Floats, strengths: Floats, colour: str) -> None:
    """Draw (n, 2, 2) edges as heavy as their (n,) strengths, of which 1 is typical."""
    shown = strengths > _FAINTEST_FOLD
    widths = 2 * strengths[shown].clip(max=1.3)
    lines = list(ends[shown])
    ax.add_collection(LineCollection(lines, colors=colour, linewidths=widths, zorder=ZOrder.FOLDS))


def _typical(rotations: Floats, weights: Floats) -> float:
    """Find the rotation under which most of the folding lies, so that a tiny kink sets no scale."""
    order = np.argsort(rotations)
    folding = np.cumsum((rotations * weights)[order])
    position = np.searchsorted(folding, _TYPICAL_SHARE * folding[-1])
    return float(rotations[order][position]) or 1.0
