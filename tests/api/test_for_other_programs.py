"""What a result gives to a program that lays it out and draws it for itself."""

import numpy as np
import pytest
from support import SECTION, SQUARE, solve

import lpslab

ON_A_COLUMN = (
    SQUARE.replace("= 10", '= "H12@200"') + "[[column]]\nat = [2, 2]\nsize = 0.3\n" + SECTION
)


@pytest.fixture(scope="module")
def on_a_column():
    return solve(lpslab.loads(ON_A_COLUMN))


def test_a_slab_has_its_warnings_before_any_analysis():
    slab = lpslab.loads(SQUARE + "[[load]]\narea = 2\nrectangle = [[3, 0], [5, 4]]\n")
    assert len(slab.warnings) == 1 and "8 kN" in slab.warnings[0]
    assert lpslab.loads(SQUARE).warnings == ()


def test_an_overview_without_its_checks_gives_no_verdict_on_the_whole(on_a_column):
    quick, whole = on_a_column.overview(checks=False), on_a_column.overview()
    assert quick["overall"] is None and "PASSES" not in quick["headline"]
    assert quick["table"] == whole["table"][:1] and quick.keys() == whole.keys()
    assert whole["overall"] == on_a_column.overall
    summary = " ".join(on_a_column.summary().split())
    for text in (whole["headline"], whole["load_factor"], *whole["notes"], *whole["warnings"]):
        assert text in summary
    assert {row[0] for row in whole["table"]} == {"bending"} | {c.check for c in on_a_column.checks}


def test_the_perimeter_of_an_inner_column_is_at_twice_the_depth(on_a_column):
    ((where, utilisation, lines),) = on_a_column.perimeters()
    (check,) = (each for each in on_a_column.checks if each.check == "punching")
    assert (where, utilisation) == (check.where, check.utilisation)
    depth = 0.2 - 0.025 - 0.012
    length = np.linalg.norm(lines[:, 1] - lines[:, 0], axis=1).sum()
    assert length == pytest.approx(4 * 0.3 + 4 * np.pi * depth, rel=2e-3)


def test_the_mechanism_of_a_simple_square_is_a_pyramid():
    result = solve(lpslab.loads(SQUARE), pattern="few")
    for shape in (result.mechanism(), result.mechanism(yield_lines=True)):
        pyramid = 1 - np.maximum(abs(shape["x"] - 2), abs(shape["y"] - 2)) / 2
        assert shape["w"] == pytest.approx(pyramid, abs=0.02)
        x, y = (shape[axis][shape["triangles"]] for axis in "xy")
        areas = (x * (np.roll(y, -1, axis=1) - np.roll(y, 1, axis=1))).sum(axis=1) / 2
        assert abs(areas).sum() == pytest.approx(16)


def test_a_result_with_no_pattern_has_no_shape_for_one():
    with pytest.raises(lpslab.InputError, match="no yield-line pattern"):
        solve(lpslab.loads(SQUARE), pattern="none").mechanism(yield_lines=True)
