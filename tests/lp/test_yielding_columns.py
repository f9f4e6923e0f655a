"""The cost of a vanishing fan, against closed forms and against a real fan on a mesh."""

from dataclasses import replace

import numpy as np
import pytest
from support import rectangle, slab, solve

import lpslab
from lpslab import AreaLoad, Beam, Capacity, Column, LineLoad, PointLoad, Slab, Wall, Zone
from lpslab.lp import yielding_columns
from lpslab.lp.upper import edge_moment_statics
from lpslab.mesh.discretise import plate_on
from lpslab.mesh.first_mesh import bare_mesh, first_mesh
from lpslab.mesh.loaded_slab import LoadedSlab
from lpslab.model.interpretation import layout_of
from lpslab.proof import upper

FAR_EDGE = ["free", "fixed", "free", "free"]


def meshed(model):
    problem = LoadedSlab.whole(layout_of(model))
    return problem, plate_on(problem, first_mesh(problem))


def limits(model):
    """The least and the most force that the one column can give, in kN."""
    problem, plate = meshed(model)
    fans = yielding_columns.mechanism_statics(plate, 2).groups["fans"]
    return problem.scaling.moment * np.r_[fans.low, fans.high]


@pytest.mark.parametrize(
    ("at", "edges", "bottom", "top", "exact"),
    [
        ((2, 2), FAR_EDGE, 30, 10, 2 * np.pi * 40),
        ((2, 2), FAR_EDGE, {"x": 30, "y": 10}, {"x": 6, "y": 15}, 2 * np.pi * np.sqrt(36 * 25)),
        ((2, 2), FAR_EDGE, 30, 0, 2 * np.pi * 30),
        ((2, 0), FAR_EDGE, 20, 20, (2 + np.pi) * 20),
        ((2, 0), FAR_EDGE, 30, 10, 40 * (np.pi - 2 * np.pi / 6) + 60 * np.tan(np.pi / 6)),
        ((0, 0), FAR_EDGE, 20, 20, 2 * 20),
        ((0, 0), ["symmetry", "fixed", "free", "symmetry"], 30, 10, np.pi / 2 * 40),
    ],
)
def test_a_fan_costs_what_the_textbooks_give(at, edges, bottom, top, exact):
    _, most = limits(slab(4, 4, edges, bottom=bottom, top=top, columns=[Column(at)]))
    assert exact <= most <= 1.001 * exact


def test_a_column_pulls_as_the_slab_upside_down_would_push():
    def on(bottom, top, kind="pinned"):
        return limits(slab(4, 4, FAR_EDGE, None, bottom, top, columns=[Column((2, 0), type=kind)]))

    assert on(30, 10)[0] == pytest.approx(-on(10, 30)[1])
    assert on(30, 10, "resting") == pytest.approx([0, on(30, 10)[1]])


@pytest.mark.parametrize("at", [(2, 2), (2, 0), (0, 0), (3, 3)])
@pytest.mark.parametrize("edge", ["free", "symmetry"])
def test_the_cost_is_that_of_the_same_fan_built_into_a_mesh(at, edge, monkeypatch):
    """With skew bars, a zone that ends at the column, and a re-entrant corner."""
    monkeypatch.setattr(yielding_columns, "_STEPS", np.linspace(0, 1, 4))
    outline = [(0, 0), (5, 0), (5, 3), (3, 3), (3, 5), (0, 5)]
    edges = [edge, "fixed", "free", "free", "free", "free"]
    bars = Capacity({"x": 30, "y": 12}, {"x": 8, "y": 20}, *((10, 80) if edge == "free" else ()))
    zones = [Zone(rectangle(2, 2), top=45)]
    model = Slab(
        outline, edges, bars, [AreaLoad(1)], units="kN-m", zones=zones, columns=[Column(at)]
    )
    problem, plate = meshed(model)
    column = np.flatnonzero(yielding_columns.lone_columns(plate))
    rims = yielding_columns._rims(plate, yielding_columns._Sectors.around(plate, column))
    centre = plate.mesh.points[column[0]]
    rims = centre + 0.02 * rims / np.abs(rims).max()

    chords = np.stack([rims[:, :-1], rims[:, 1:]], axis=2).reshape(-1, 2, 2)
    spokes = np.stack(np.broadcast_arrays(centre, rims), axis=2).reshape(-1, 2, 2)
    mesh = bare_mesh(problem, np.concatenate([chords, spokes]))
    lift = -1.0 * (np.abs(mesh.points - centre).max(axis=1) < 1e-9)
    statics = edge_moment_statics(plate_on(problem, mesh), 1)
    released = replace(statics, active=statics.active | (lift != 0), scaled=lift)
    real = upper.repaired_bound(released, mesh, 1, lift).certificate.dissipation
    # A real fold between two zones takes the weaker, and the vanishing one their mean.
    assert real * (1 - 1e-6) <= yielding_columns.fan_costs(plate, column)[0] <= 1.05 * real


@pytest.mark.parametrize(
    "parts",
    [
        {"beams": [Beam([(2, 0), (2, 4)], 5, 5)]},
        {"walls": [Wall([(2, 2), (2, 4)])]},
        {"loads": [AreaLoad(1), PointLoad(3, (2, 2))]},
    ],
)
def test_a_column_stays_rigid_where_no_fan_is_free_to_form(parts):
    _, plate = meshed(slab(4, 4, FAR_EDGE, columns=[Column((2, 2))], **parts))
    assert "fans" not in yielding_columns.mechanism_statics(plate, 2).groups


def test_a_bay_on_a_point_column_is_bounded_at_once_and_verifies(tmp_path):
    """A quarter of an inner bay fails by its fan, at 2 pi (m + m') / (4 L^2)."""
    loads = [AreaLoad(1), LineLoad(0.5, [(0, 0), (1, 1)])]
    model = slab(1, 1, "symmetry", loads, bottom=3, top=0.5, columns=[Column((0, 0))])
    exact = np.pi / 2 * 3.5 / (1 + 0.5 * np.sqrt(2))
    result = solve(model, refine=False)
    assert exact <= result.upper <= 1.001 * exact
    assert result.to_dict()["certificate"]["upper"]["vanishing_fans"] == [
        pytest.approx([0, 0], abs=1e-12)
    ]
    result.save(tmp_path / "result.json")
    assert lpslab.verify(tmp_path / "result.json").upper == result.upper


def test_a_resting_column_that_lifts_off_has_no_fan():
    columns = [Column((x, y), type="resting") for x in (0, 4, 8) for y in (0, 4)]
    model = slab(8, 4, "free", [AreaLoad(1, over=rectangle(4, 4))], columns=columns)
    fans = solve(model, refine=False).to_dict()["certificate"]["upper"]["vanishing_fans"]
    assert all(x < 8 for x, _ in fans)
