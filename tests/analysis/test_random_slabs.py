"""Invariants on slabs that mix every feature."""

import numpy as np
import pytest
from properties import check

import lpslab
from lpslab.analysis import indicators, marking, rounds
from lpslab.mesh.discretise import plate_on
from lpslab.mesh.first_mesh import first_mesh
from lpslab.mesh.loaded_slab import LoadedSlab
from lpslab.model.interpretation import layout_of
from lpslab.solver.target import SolveTarget


@pytest.mark.parametrize("first", [0, 8])
@pytest.mark.long
def test_properties_hold(first, tmp_path):
    assert [check(seed, tmp_path) for seed in range(first, first + 8)].count("bracket") >= 5


def test_a_mechanism_shows_where_to_refine():
    loads, beam = [lpslab.AreaLoad(1)], lpslab.Beam([(0, 1), (4, 2)], 1, 2)
    model = lpslab.Slab(
        [(0, 0), (4, 0), (4, 3), (0, 3)],
        ["free", "fixed", "simple", "simple"],
        lpslab.Capacity(1, 2),
        loads,
        units="kN-m",
        beams=[beam],
    )
    problem = LoadedSlab.whole(layout_of(model))
    plate = plate_on(problem, first_mesh(problem))
    found = rounds.upper_round(rounds.BoundTask(plate, 4, None, SolveTarget(1e-3)))
    by_triangle = indicators.dissipation(plate, found.bound.strains)
    assert by_triangle.sum() == pytest.approx(found.bound.certificate.dissipation, 1e-6)
    finer = marking.refined(plate, found.losses, 0.1, at_least=1.5 * len(plate.mesh))
    assert len(finer.mesh) >= 1.5 * len(plate.mesh)
    assert np.allclose(finer.corners @ plate.mesh.corners[finer.parents], finer.mesh.corners)
