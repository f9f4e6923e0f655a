"""What the analysis works towards: a verdict, a gap, or only to be above what governs."""

import csv
import json
import time
from functools import partial

import pytest
from support import SECTION, SPAN, SQUARE, rectangle, slab, solve

import lpslab
from lpslab import AreaLoad, Bay, Combination, Wall
from lpslab.analysis.lanes import Job, run_jobs
from lpslab.cli import main

FIXED_SQUARE = 42.851  # Fox, 1974


@pytest.mark.parametrize(
    ("factor", "verdict"), [(2, "carries"), (1.012, "carries"), (0.988, "fails"), (0.5, "fails")]
)
@pytest.mark.long
def test_a_verdict_is_reached_whatever_the_gap(factor, verdict):
    model = slab(1, 1, "fixed", [AreaLoad(FIXED_SQUARE / factor)])
    result = solve(model, gap=0.5, until="verdict")
    assert result.verdict == verdict and result.lower <= factor <= result.upper
    assert result.to_dict()["stopped"] == "verdict reached"


def test_a_plain_verdict_takes_one_round_of_each_bound():
    steps = []
    result = solve(slab(1, 1, "fixed"), gap=1e-4, until="verdict", progress=steps.append)
    assert len(steps) == 1 and result.verdict == "carries" and not result.converged
    assert "NOT CONVERGED" not in result.summary() and not result.warnings


def test_no_verdict_is_said_to_be_none():
    model = slab(1, 1, "fixed", [AreaLoad(FIXED_SQUARE)])
    result = solve(model, gap=0.5, until="verdict", refine=False)
    assert result.verdict == "undecided" and "NO VERDICT" in result.summary()


@pytest.mark.long
def test_the_checks_are_left_out_of_a_verdict_and_never_pass_unmade(tmp_path, capsys):
    bars = SQUARE.replace("bottom = 10\ntop = 10", 'bottom = "H12@200"\ntop = "H12@200"')
    (path := tmp_path / "slab.toml").write_text(bars + SECTION)

    def answer(*options):
        status = main(["analyse", str(path), "--until", "verdict", "--json", *options])
        return status, json.loads(capsys.readouterr().out)

    _, quick = answer("--out", str(tmp_path / "result.json"))
    assert (quick["verdict"], quick["overall"]) == ("carries", "undecided")
    assert "minimum steel" in quick["not_checked"]
    status, strict = answer("--strict")
    assert (status, strict["overall"]) == (0, "passes")
    assert lpslab.verify(tmp_path / "result.json").overall == "passes"


def test_a_batch_tells_a_verdict_from_a_bracket(tmp_path):
    (tmp_path / "slab.toml").write_text(SQUARE)

    def row(*options):
        main(["batch", str(tmp_path / "slab.toml"), "--out", str(tmp_path / "t.csv"), *options])
        with (tmp_path / "t.csv").open(encoding="utf-8-sig") as table:
            return next(csv.DictReader(table))

    assert row("--until", "verdict")["status"] == "decided"
    assert row()["status"] == "converged"


@pytest.mark.long
def test_a_verdict_still_shows_that_the_slab_fails_unless_it_is_held_down():
    """Held down it carries 24 m / L^2 = 30. With its corners free to lift, about 5% less."""
    result = solve(slab(4, 4, "simple", [AreaLoad(29)], bottom=20, top=20), until="verdict")
    assert result.verdict == "carries" and result.without_hold_down < 1
    assert "if its supports hold it down" in result.summary()


def test_a_verdict_names_the_combination_that_governs():
    combinations = [Combination(f"x{factor}", {"live": factor}) for factor in (1, 3, 2)]
    model = slab(1, 1, "fixed", [AreaLoad(1, case="live")], combinations=combinations)
    result = solve(model, until="verdict")
    assert result.to_dict()["governing"] == "x3" and result.lower > 0.9 * FIXED_SQUARE / 3


@pytest.mark.long
def test_arrangements_that_do_not_govern_are_proven_above_the_one_that_does():
    model = slab(
        7,
        1,
        SPAN,
        [AreaLoad(0.2, case="dead"), AreaLoad(1, case="live")],
        walls=[Wall([(4, 0), (4, 1)])],
        bays=[Bay("long", rectangle(4, 1)), Bay("short", rectangle(3, 1, x=4))],
        combinations=[Combination("U", {"dead": 1, "live": 1}, pattern="live")],
    )
    exact = (6 + 4 * 2**0.5) / 16 / 1.2  # the long span, as a propped cantilever
    result = solve(model, gap=0.002)
    assert result.converged and result.lower <= exact <= result.upper
    assert result.to_dict()["stopped"] == "gap reached" and result.yield_lines
    wide = [each for each in result.combinations.values() if not each.converged]
    assert wide and "close enough" in result.summary(verbose=True)
    for each in wide:
        assert result.lower <= each.lower <= each.yield_lines.load_factor


@pytest.mark.long
def test_the_same_slab_gets_the_same_bounds_every_time():
    first, second = (solve(slab(1, 1, "fixed"), gap=0.04) for _ in range(2))
    assert (first.lower, first.upper) == (second.lower, second.upper)


def test_results_are_taken_in_the_order_expected_and_a_long_job_holds_up_no_short_one():
    taken = []

    def job(name, seconds, work):
        return Job(partial(time.sleep, seconds), lambda _: taken.append(name), work)

    waiting = [job("long", 0, 10), job("a", 0.2, 1), job("b", 0, 1), job("c", 0, 1)]
    run_jobs(lambda: waiting.pop(0) if waiting else None, lambda: False, lambda: True)
    assert taken == ["a", "b", "c", "long"]
