"""The worst place in each layer of bars: its design moment, steel stress and crack width.

At a point force or a re-entrant corner a thin plate's moment has no limit. So each peak is of the
moment averaged over a width, across the bars.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property, partial

import numpy as np

from lpslab._arrays import Floats, Ints, norm, sums, to_right
from lpslab.codes.service_section import ServiceSection
from lpslab.elasticity.cracking import cracking_moments
from lpslab.elasticity.wood_armer import design_moments
from lpslab.model.members import SlabMembers
from lpslab.results.sampling import SamplePoints, lattice
from lpslab.service.sections import ONSET, ServiceSections
from lpslab.service.state import Extreme, ServiceState

_THICKNESSES = 4  # in the width, unless that is over a third of the clearance
_ENDS = np.array([[-0.5], [0.5]])  # of the width, about its middle
_NUDGE = 1e-3  # of the way to the middle of its triangle
_TINY = 1e-300
_CANDIDATES = 300  # the places, half a width apart, that are tried for each layer
_CLOSER = 6  # Then places are tried round the best of them, this many to a width.
_CUTS = 4  # They are chosen from a lattice with this many cuts to a triangle's side.

# From each place's design moment and cracking moment (n,), and its triangle, to a figure.
_Measure = Callable[[Floats, Floats, Ints], Floats]


def averaging_width(members: SlabMembers) -> float:
    """The width over which a peak is averaged, to two figures."""
    commonest = max(members.thicknesses, key=members.thicknesses.__getitem__)
    return float(f"{min(_THICKNESSES * commonest, members.clearance / 3):.2g}")


@dataclass(frozen=True, eq=False)
class LayerPeaks:
    """The peaks under one set of loads, in the slab's units and in the order of `LAYERS`."""

    state: ServiceState
    sections: ServiceSections | None

    @cached_property
    def moments(self) -> list[Extreme]:
        """The design moments."""
        unit = self.state.on.scaling.moment
        return [self._peak(layer, lambda design, *_: unit * design) for layer in range(4)]

    @cached_property
    def stresses(self) -> list[Extreme]:
        """The stress in the bars at a crack. It is zero if the layer has no crack."""
        return [self._peak(layer, partial(self._stress, layer)) for layer in range(4)]

    @cached_property
    def crack_widths(self) -> list[Extreme]:
        return [self._peak(layer, partial(self._width, layer)) for layer in range(4)]

    @cached_property
    def of_cracking(self) -> list[Extreme]:
        """The moment over the cracking moment. Just under 1, a crack is as likely as not."""
        return [self._peak(layer, partial(self._nearness, layer)) for layer in range(4)]

    def cracks_at(self, sites: SamplePoints) -> dict[str, Floats]:
        """The greater steel stress and crack width in each face at some places, not averaged."""
        design, cracking = self._layer_moments(sites)
        found = {}
        for name, measure in (("stress", self._stress), ("crack_width", self._width)):
            values = [measure(k, design[:, k], cracking[:, k], sites.triangle) for k in range(4)]
            found[f"{name}_bottom"], found[f"{name}_top"] = np.reshape(
                values, (2, 2, len(design))
            ).max(axis=1)
        return found

    def over_cracking(self, sites: SamplePoints) -> Floats:
        """(n, layers) each layer's moment over that at which it starts to crack."""
        _, cracking = self._layer_moments(sites)
        return cracking / self._onsets[self._kinds[sites.triangle]]

    def _layer_moments(self, sites: SamplePoints) -> tuple[Floats, Floats]:
        """(n, layers) the design moments, and the moments that crack each layer."""
        moments = sites.read(self.state.field.moments)
        components = self.state.along_bars(moments, sites.triangle)
        cracking = cracking_moments(moments, components)
        return design_moments(components).reshape(-1, 4), cracking.reshape(-1, 4)

    @cached_property
    def _lattice(self) -> tuple[SamplePoints, Floats, Floats]:
        sites, _ = lattice(self.state.on.scaling, self.state.on.mesh, _CUTS)
        return sites, *self._layer_moments(sites)

    def _peak(self, layer: int, measure: _Measure) -> Extreme:
        """The greatest mean need not be at the greatest value, so it is sought again close by."""
        sites, design, cracking = self._lattice
        width = averaging_width(self.state.on.members)
        values = measure(design[:, layer], cracking[:, layer], sites.triangle)
        rough = self._best_mean(layer, measure, _best_apart(sites.points, values, width / 2))
        (near,) = np.nonzero(norm(sites.points - rough.at) < width)
        close = near[_best_apart(sites.points[near], values[near], width / _CLOSER)]
        return max(rough, self._best_mean(layer, measure, close), key=lambda each: each.value)

    def _best_mean(self, layer: int, measure: _Measure, chosen: Ints) -> Extreme:
        """Among these points of the lattice, with the moments averaged across the bars."""
        sites, _, _ = self._lattice
        on, width = self.state.on, averaging_width(self.state.on.members)
        points, triangles = sites.points[chosen], sites.triangle[chosen]
        across = to_right(self.state.field.plate.bars.directions[triangles, layer % 2])
        # A line exactly along a mesh edge would be in two triangles, or in neither.
        centroids = on.scaling.outward(on.mesh.corners[triangles].mean(axis=1))
        middles = points + _NUDGE * (centroids - points)
        lines, lengths, found = on.along(middles[:, None] + width * _ENDS * across[:, None])
        if (ratios := on.thickness_ratios) is not None:  # The moment jumps at a step.
            lengths = lengths * (ratios[found.triangle] == ratios[triangles[lines]])
        on_slab = sums(lines, lengths, len(points)).clip(_TINY)
        design, cracking = (
            sums(lines, lengths * each[:, layer], len(points)) / on_slab
            for each in self._layer_moments(found)
        )
        values = measure(design, cracking, triangles)
        x, y = points[values.argmax()].tolist()
        return Extreme(float(values.max()), (x, y))

    @cached_property
    def _on_mesh(self) -> tuple[ServiceSections, list[ServiceSection], Ints]:
        assert self.sections is not None
        return self.sections, *self.sections.on_mesh(self.state.on.meshed)

    @property
    def _kinds(self) -> Ints:
        """(triangles, layers) the place of each layer's section in the list of them."""
        _, _, kinds = self._on_mesh
        return kinds.reshape(-1, 4)

    @cached_property
    def _onsets(self) -> Floats:
        """(sections,) the scaled moments at which they start to crack."""
        sections, each, _ = self._on_mesh
        cracking = np.array([sections.code.first_crack(section) for section in each])
        return (1 - ONSET) * cracking / sections.newtons

    def _where_cracked(
        self,
        rule: Callable[[ServiceSection, Floats], Floats],
        layer: int,
        design: Floats,
        cracking: Floats,
        triangles: Ints,
    ) -> Floats:
        """A rule for a cracked section, applied to the design moments. Elsewhere it is zero."""
        sections, each, _ = self._on_mesh
        kinds = self._kinds[triangles, layer]
        values = np.zeros(len(design))
        for kind in np.unique(kinds):
            cracked = (kinds == kind) & (cracking > self._onsets[kind])
            if each[kind].area:
                values[cracked] = rule(each[kind], sections.newtons * design[cracked])
        return values

    def _nearness(self, layer: int, design: Floats, cracking: Floats, triangles: Ints) -> Floats:
        return (1 - ONSET) * cracking / self._onsets[self._kinds[triangles, layer]]

    def _stress(self, layer: int, design: Floats, cracking: Floats, triangles: Ints) -> Floats:
        sections, _, _ = self._on_mesh
        rule = ServiceSection.steel_stress
        return self._where_cracked(rule, layer, design, cracking, triangles) / sections.mpa

    def _width(self, layer: int, design: Floats, cracking: Floats, triangles: Ints) -> Floats:
        sections, _, _ = self._on_mesh
        rule = sections.code.crack_width
        return self._where_cracked(rule, layer, design, cracking, triangles) / sections.mm


def _best_apart(points: Floats, values: Floats, spacing: float) -> Ints:
    """The best point in each square of a grid, for the best `_CANDIDATES` squares."""
    order = np.argsort(-values, kind="stable")
    cells = np.floor((points[order] - points.min(axis=0)) / spacing)
    _, first = np.unique(cells[:, 0] * (cells[:, 1].max() + 1) + cells[:, 1], return_index=True)
    return order[np.sort(first)[:_CANDIDATES]]
