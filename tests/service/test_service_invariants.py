"""What must not change an analysis in service, and what must hold for any slab."""

from dataclasses import replace

import numpy as np
import pytest
from elastic_slabs import MODULUS, THICKNESS, in_service, turned
from pytest import approx
from random_slabs import random_slab
from support import FOREVER, MESHES, rectangle

import lpslab
from lpslab import AreaLoad, Beam, Capacity, Column, Elastic, PointLoad, Section, Slab, Wall
from lpslab.model.units import SYSTEMS


def floor(units="kN-m", degrees=0, hand=1):
    """One slab in any units, turned about the origin, and mirrored if `hand` is -1."""
    kn, m = 1e3 / SYSTEMS[units].newtons, 1 / SYSTEMS[units].metres

    def placed(points):
        return turned(m * np.multiply(points, (1, hand)), degrees)

    column = Column(placed((5, 3)), (0.5 * m, 0.3 * m), angle=degrees + 20 * hand, height=3 * m)
    return Slab(
        placed(rectangle(6, 4)),
        ["simple", "free", "free", "fixed"],
        Capacity({"x": "H12@150", "y": "H10@150"}, "H12@200", degrees),
        [AreaLoad(14 * kn / m**2), PointLoad(30 * kn, placed((3, 2)), 0.5 * m, degrees)],
        units=units,
        section=Section("Eurocode 2", 0.16 * m, 0.025 * m, 30e3 * kn / m**2, 500e3 * kn / m**2),
        columns=[column],
        beams=[Beam(placed([(0, 4), (6, 4)]), 80 * kn * m, 60 * kn * m, size=(0.2 * m, 0.3 * m))],
    )


def figures(result, degrees=0, hand=1):
    """The deflection, the column's force and moment, and the worst layer's figures, in SI."""
    units, column = SYSTEMS[result.slab.units], result.reactions[0]
    layer = result.to_dict()["layers"][0]
    moment = np.multiply(turned(column.moment, -degrees), (1, hand))
    return [
        result.deflection * units.metres,
        column.force * units.newtons,
        *(moment * units.in_si(1, 1)),
        layer["moment"] * units.newtons,
        layer.get("stress", 0) * units.in_si(1, -2),
        layer.get("crack_width", 0) * units.metres,
    ]


@pytest.fixture(scope="module")
def usual():
    return figures(in_service(floor(), tolerance=0.02))


@pytest.mark.long
@pytest.mark.parametrize("units", sorted(set(SYSTEMS) - {"kN-m"}))
def test_units(usual, units):
    assert figures(in_service(floor(units), tolerance=0.02)) == approx(usual, rel=0.005)


@pytest.mark.long
@pytest.mark.parametrize(("degrees", "hand"), [(37, 1), (110, -1)])
def test_turning_and_mirroring(usual, degrees, hand):
    result = in_service(floor("kN-m", degrees, hand), tolerance=0.02)
    assert figures(result, degrees, hand) == approx(usual, rel=0.005)


@pytest.mark.long
def test_cracking_in_other_units_turned_and_mirrored():
    usual = in_service(floor(), cracked=True, tolerance=0.01)
    other = in_service(floor("lb-in", 37, -1), cracked=True, tolerance=0.01)
    assert figures(other, 37, -1) == approx(figures(usual), rel=0.01)


@pytest.mark.long
def test_the_tolerance_is_a_fair_measure_of_a_cracked_deflection():
    slab = replace(floor(), edges="simple", columns=(), beams=(), loads=[AreaLoad(18)])
    rough, close = (in_service(slab, cracked=True, tolerance=each) for each in (0.01, 0.002))
    assert rough.deflection == approx(close.deflection, rel=0.01)


@pytest.mark.long
def test_a_skew_deck_lifts_at_its_acute_corners_and_nothing_pulls():
    result = in_service(lpslab.load(MESHES / "skew-bridge.toml"))
    assert (result.at([(0, 0), (14.619, 8)])["w"] < 0).all()
    forces = [part.force for each in result.reactions for part in each.along]
    assert min(forces) > -1e-4 * max(forces)


@pytest.mark.long
def test_the_reactions_beside_a_bend_in_a_wall_do_not_depend_on_the_mesh():
    wall = Wall([(1.5, 1), (4, 1), (4, 3)])
    slab = replace(floor(), edges="simple", columns=(), beams=(), walls=[wall], loads=[AreaLoad(1)])
    rough, close = (
        [part.force for part in in_service(slab, tolerance=each).reactions[0].along]
        for each in (0.1, 0.001)
    )
    assert rough == approx(close, abs=0.03 * max(close))


@pytest.mark.long
@pytest.mark.parametrize("seed", [1, 5, 9, 11, 19, 22, 24, 37, 41, 48])
def test_any_slab_is_in_balance_and_scales_with_its_stiffness(seed):
    slab = random_slab(seed)
    soft, stiff = (
        lpslab.elastic(
            replace(slab, elastic=Elastic(k * MODULUS, 0.2, THICKNESS)),
            tolerance=0.5,
            time_limit=FOREVER,
        )
        for k in (1, 2)
    )
    assert soft.deflection == approx(2 * stiff.deflection, rel=1e-3, abs=1e-12)
    forces = [each.force for each in soft.reactions]
    size = np.abs(forces).sum()
    assert forces == approx([each.force for each in stiff.reactions], abs=1e-3 * size)
    for each in soft.reactions:
        if each.along:
            assert sum(part.force * part.length for part in each.along) == approx(each.force)
    for column, each in zip(slab.columns, soft.reactions, strict=False):
        assert column.type != "resting" or each.force > -1e-6 * size
