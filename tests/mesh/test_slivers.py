"""A mesh may stray a few millionths from the slab's lines. That must never change the slab."""

from contextlib import suppress

import numpy as np
import pytest
from support import SPAN, rectangle, slab

from lpslab import (
    AreaLoad,
    Bay,
    Beam,
    Column,
    Combination,
    LineLoad,
    PointLoad,
    VerificationError,
    Wall,
    Zone,
)
from lpslab.analysis import rounds
from lpslab.mesh.discretise import MeshedSlab, plate_on
from lpslab.mesh.features import FeatureKey
from lpslab.mesh.first_mesh import first_mesh
from lpslab.mesh.loaded_slab import LoadedSlab
from lpslab.mesh.topology import Mesh
from lpslab.model.interpretation import layout_of
from lpslab.solver.target import SolveTarget

CANTILEVER = ["free", "free", "free", "fixed"]
TIP = [(2, 0.5), (2, 1.5)]
ROOT_LINE = [(0, 0), (0, 2)]
ON_A_BEAM = {"bottom": 1e-3, "top": 1e-3, "beams": [Beam([(0, 1), (2, 1)], 1, 1)]}
SLABS = {  # each with the least and the most that it can carry
    "a load on an edge": (slab(2, 2, CANTILEVER, [AreaLoad(1), LineLoad(8, TIP)], top=20), 2, 2),
    "a wall on an edge": (
        slab(2, 2, SPAN, walls=[Wall(ROOT_LINE), Wall([(2, 0.1), (2, 1.9)])]),
        2,
        2,
    ),
    "a wall twice": (
        slab(2, 2, [*SPAN[:3], "free"], walls=[Wall(ROOT_LINE), Wall([(0, 0.1), (0, 2)])]),
        2,
        2,
    ),
    "a zone at an edge": (
        slab(2, 2, CANTILEVER, top=0.1, zones=[Zone(rectangle(2, 2), top=2)]),
        1,
        1,
    ),
    "a beam on a column": (
        slab(2, 2, CANTILEVER, [PointLoad(1, (1, 1))], columns=[Column((2, 1))], **ON_A_BEAM),
        3,
        3.01,
    ),
}


def with_slivers(mesh, problem, rng):
    """Split edges beside the slab's lines a hair from their ends, then shake what is on them."""
    chains = MeshedSlab.of(problem, mesh).traced.chains.values()
    steps = np.concatenate([chain.steps for chain in chains])
    on_line = np.isin(np.arange(len(mesh.points)), steps)
    points, triangles = mesh.points.tolist(), mesh.triangles.tolist()
    share = rng.choice([0.3, 1])
    reach = rng.choice([1e-6, 2.5e-6, 5e-6])
    for edge in mesh.edges[on_line[mesh.edges].sum(axis=1) == 1].tolist():
        near, far = edge if on_line[edge[0]] else edge[::-1]
        if rng.random() < share:
            way = mesh.points[far] - mesh.points[near]
            new = len(points)
            points.append(mesh.points[near] + way / np.hypot(*way) * reach * rng.uniform(0.5, 1))
            for old in [corners for corners in triangles if near in corners and far in corners]:
                triangles.append([new if vertex == near else vertex for vertex in old])
                old[old.index(far)] = new
    points = np.array(points)
    if rng.random() < 0.7:  # the lines move away, and the new vertices take their place
        points = 0.5 + (points - 0.5) * (1 + rng.uniform(0, 4e-6))
    return Mesh(points + rng.choice([0, 1e-7]) * rng.normal(size=points.shape), np.array(triangles))


def trial(name, seed):
    """Whether the mesh was accepted. If it was, each bound that it gives must be true."""
    model, least, most = SLABS[name]
    problem = LoadedSlab.whole(layout_of(model))
    mesh = with_slivers(first_mesh(problem, 0.5), problem, np.random.default_rng(seed))
    with suppress(VerificationError):
        plate = plate_on(problem, mesh)
        task = rounds.BoundTask(plate, 2, None, SolveTarget(1e-3), solver="clarabel")
        lower = rounds.lower_round(task)
        upper = rounds.upper_round(task)
        # The mesh's outline is out by a few millionths, and so may the load be.
        assert lower is None or lower.bound.value <= most * (1 + 2e-5), (name, seed)
        assert upper is None or upper.bound.value >= least * (1 - 2e-5), (name, seed)
        return True
    return False


@pytest.mark.parametrize("name", SLABS)
@pytest.mark.long
def test_a_mesh_with_slivers_is_refused_or_gives_a_true_bracket(name):
    accepted = [trial(name, seed) for seed in range(16)]
    assert any(accepted) and not all(accepted)


def doubled_edge():
    """A unit square. Its side x = 0 lies a hair outside, and a row of vertices lies right on it."""
    points = [
        (-2e-6, 0),
        (1, 0),
        (1, 1),
        (-2e-6, 1),
        (0, 0.1),
        (0, 0.9),
        (-2e-6, 0.05),
        (-2e-6, 0.95),
    ]
    triangles = [
        (0, 1, 6),
        (6, 1, 4),
        (4, 1, 2),
        (4, 2, 5),
        (5, 2, 7),
        (7, 2, 3),
        (6, 4, 5),
        (6, 5, 7),
    ]
    return Mesh(np.array(points), np.array(triangles))


@pytest.mark.parametrize(
    "parts", [{"walls": [Wall([(0, 0.1), (0, 0.9)])]}, {"columns": [Column((0, 0.1))]}]
)
def test_one_support_cannot_be_meshed_as_two(parts):
    with pytest.raises(VerificationError):
        plate_on(LoadedSlab.whole(layout_of(slab(1, 1, SPAN, **parts))), doubled_edge())


@pytest.mark.parametrize("outside", [0, 4e-7, 1.9e-6])
@pytest.mark.parametrize("patterned", [False, True])
def test_a_load_that_only_just_touches_the_edge_cannot_be_dropped_either(outside, patterned):
    load = LineLoad(80, [(0.5, -outside), (2 if patterned else 1.5, -outside)], case="live")
    bays = [Bay("on", rectangle(1.5, 2)), Bay("off", rectangle(0.5, 2, 1.5))]
    on_one_bay = [Combination("C", {"live": 1}, pattern="live", arrangements=[["on"]])]
    parts = {"bays": bays, "combinations": on_one_bay} if patterned else {}
    problem = LoadedSlab.whole(layout_of(slab(2, 2, CANTILEVER, [load], **parts)))
    measure = problem.measures[FeatureKey("load", 0)]
    with pytest.raises(VerificationError):
        measure.require(np.zeros(0), np.zeros((0, 2)), "a line load")
    assert measure.sure[0] == pytest.approx(0.5, abs=1e-5) and measure.doubt < 1e-4
    assert plate_on(problem, first_mesh(problem)).scaled.line.any()
