"""The Python interface, and what happens when the solver lets it down."""

import subprocess
import sys
from dataclasses import replace

import numpy as np
import pytest
from support import SPAN, SQUARE, slab, solve

import lpslab
from lpslab.analysis import rounds
from lpslab.mesh.discretise import plate_on
from lpslab.mesh.first_mesh import first_mesh
from lpslab.mesh.loaded_slab import LoadedSlab
from lpslab.model.interpretation import layout_of
from lpslab.rounding import down, up
from lpslab.solver import cones, highs
from lpslab.solver.target import SolveTarget


@pytest.mark.long
def test_a_script_needs_no_main_guard_and_prints_nothing(tmp_path):
    (tmp_path / "script.py").write_text(
        "from lpslab import AreaLoad, Capacity, Slab, analyse\n"
        "square = [(0, 0), (1, 0), (1, 1), (0, 1)]\n"
        "slab = Slab(square, 'simple', Capacity(bottom=1, top=1), [AreaLoad(1)], units='kN-m')\n"
        "result = analyse(slab, gap=0.2)\n"
        "assert result.lower <= 24 <= result.upper and result.gap <= 0.2\n"
    )
    done = subprocess.run([sys.executable, tmp_path / "script.py"], capture_output=True)
    assert (done.returncode, done.stdout, done.stderr) == (0, b"", b"")


def test_public_names_exist():
    assert all(getattr(lpslab, name) is not None for name in lpslab.__all__)


@pytest.mark.parametrize(
    "options", [{"gap": 0}, {"gap": "1%"}, {"time_limit": np.nan}, {"degrees": (0, 1)}]
)
def test_bad_settings(options):
    with pytest.raises(lpslab.InputError, match=next(iter(options))):
        lpslab.analyse(lpslab.loads(SQUARE), **options)


def test_ctrl_c_still_interrupts_but_keeps_the_bracket():
    def interrupt(step):
        raise KeyboardInterrupt

    with pytest.raises(lpslab.Interrupted) as stop:
        solve(lpslab.loads(SQUARE), 1e-6, progress=interrupt)
    assert stop.value.result.lower <= 3 <= stop.value.result.upper
    assert not stop.value.result.converged


@pytest.fixture
def task():
    problem = LoadedSlab.whole(layout_of(slab(4, 1, SPAN)))  # collapses at 0.5
    return rounds.BoundTask(plate_on(problem, first_mesh(problem)), 2, None, SolveTarget(1e-4))


@pytest.mark.parametrize("noise", [1e-5, 1e-2, 1])
def test_a_solver_that_lies_cannot_break_a_bound(noise, task, monkeypatch):
    rng = np.random.default_rng(0)

    honest = rounds.solutions

    def lying(*args):
        raw = next(honest(*args))
        moments = 1.2 * raw.moments + noise * rng.normal(size=raw.moments.shape)
        duals = raw.duals + noise * rng.normal(size=raw.duals.shape) * raw.duals.max() / 10
        yield replace(raw, factor=1.2 * raw.factor, moments=moments, duals=duals)

    monkeypatch.setattr(rounds, "solutions", lying)
    assert 0 < rounds.lower_round(task).bound.value <= 0.5 <= rounds.upper_round(task).bound.value


@pytest.mark.parametrize(("asked", "broken"), [("highs", highs), ("clarabel", cones)])
def test_if_one_solver_fails_the_other_serves(asked, broken, task, monkeypatch):
    monkeypatch.setattr(broken, "solutions", lambda *args: iter(()))
    task = replace(task, solver=asked)
    assert (
        0.49
        < rounds.lower_round(task).bound.value
        <= 0.5
        <= rounds.upper_round(task).bound.value
        < 0.6
    )


def test_without_hipo_another_method_serves(task, monkeypatch):
    monkeypatch.setattr(highs, "INTERIOR", ({"solver": "not built in"}, highs.INTERIOR[-1]))
    monkeypatch.setattr(cones, "solutions", lambda *args: iter(()))
    assert 0.49 < rounds.lower_round(task).bound.value <= 0.5


@pytest.mark.parametrize(
    ("value", "low", "high"),
    [
        (1.23456, "1.234", "1.235"),
        (24.0, "24.00", "24.00"),
        (0.99999, "0.9999", "1.000"),
        (123456.0, "123400", "123500"),
        (-1.00001, "-1.001", "-1.000"),
        (1.5e-9, "1.499e-9", "1.500e-9"),
    ],
)
def test_rounding_is_outward(value, low, high):
    assert (down(value), up(value)) == (low, high)
    assert float(low) <= value <= float(high)
