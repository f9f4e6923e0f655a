"""A saved result is proven again, and no edit to it gets through."""

import json
import subprocess
import sys
from dataclasses import replace
from functools import reduce
from operator import getitem

import numpy as np
import pytest
from scipy import sparse
from support import ROOT, SPAN, slab, solve

import lpslab
from lpslab import AreaLoad, Beam, Column, LineLoad, PointLoad
from lpslab.analysis.rounds import BoundTask, upper_round
from lpslab.io.result_file import checksum
from lpslab.lp.statics import Scalars
from lpslab.lp.upper import edge_moment_statics
from lpslab.mesh.discretise import plate_on
from lpslab.mesh.first_mesh import first_mesh
from lpslab.mesh.loaded_slab import LoadedSlab
from lpslab.model.interpretation import layout_of
from lpslab.proof import upper
from lpslab.solver.target import SolveTarget


@pytest.fixture(scope="module")
def saved(tmp_path_factory):
    """The result file of a slab that has several kinds of support and load."""
    loads = [AreaLoad(1), LineLoad(0.1, [(1, 1), (3, 2)], scaled=False), PointLoad(1, (1, 2))]
    parts = {"columns": [Column((3, 1), size=0.4)], "beams": [Beam([(0, 3), (4, 3)], 1, 1)]}
    path = tmp_path_factory.mktemp("verify") / "result.json"
    solve(slab(4, 3, ["resting", "simple", "free", "fixed"], loads, **parts), 0.2).save(path)
    return path


def edited(saved, tmp_path, *edits, sealed=True):
    """A copy of a result file with edits, each a dotted path and a function of the value there.

    If it is `sealed`, the checksum is made good, so that only the proofs can catch the edit.
    """
    document = json.loads(saved.read_text())
    for where, change in edits:
        *route, last = (int(key) if key.isdigit() else key for key in where.split("."))
        owner = reduce(getitem, route, document)
        owner[last] = change(owner[last])
    if sealed:
        body = {k: value for k, value in document.items() if k not in ("kind", "checksum")}
        document["checksum"] = checksum(body)
    (tmp_path / "edited.json").write_text(json.dumps(document, indent=1, sort_keys=True))
    return tmp_path / "edited.json"


def times(factor):
    return lambda values: (factor * np.array(values)).tolist()


def plus(amount):
    return lambda values: (amount + np.array(values)).tolist()


LOWER = "proofs.0.lower."
UPPER = "proofs.0.upper."
TAMPERING = {  # the edits, and words that the refusal must have
    "a higher lower bound": ([("lower", times(1.00001))], "states lower"),
    "a lower upper bound": ([("upper", times(0.99999))], "states upper"),
    "another verdict": ([("verdict", lambda _: "undecided")], "states verdict"),
    "another yield line": ([("yield_lines.lines.0.rotation", times(2))], "states yield_lines"),
    "a torn pattern": ([("proofs.0.yield_lines.deflections.3", plus(0.1))], "tears"),
    "another reaction": ([("reactions.0.force", times(0.5))], "states reactions"),
    "a higher load factor": ([(LOWER + "load_factor", times(1.0001))], "equilibrium"),
    "one moment": ([(LOWER + "moments.7.2.0", plus(1e-4))], "equilibrium"),
    "more load": ([("slab.load.0.area", times(1.001))], "equilibrium"),
    "less steel": ([("slab.capacity.top.x", times(0.9))], "exceeds"),
    "a weaker beam": ([("slab.beam.0.sagging", times(0.01))], "beam"),
    "a support taken away": ([("slab.slab.edges.1.type", lambda _: "free")], "fit|equilibrium"),
    "a support added": ([("slab.slab.edges.2.type", lambda _: "simple")], "fit|moves a support"),
    "a load moved": ([("slab.load.2.at", plus(0.01))], "mesh"),
    "a line moved": ([("slab.load.1.along.1", lambda _: [4, 3])], "mesh"),
    "a torn mechanism": ([(UPPER + "deflections.7", plus(0.1))], "tears"),
    "a sunken mechanism": ([(UPPER + "deflections", plus(0.1))], "moves a support"),
    "no mechanism": ([(UPPER + "deflections", times(0))], "no work"),
    "a smaller mesh": ([(LOWER + "mesh.points", times(0.99))], "mesh"),
    "a triangle flipped": ([(UPPER + "mesh.triangles.3", lambda t: t[::-1])], "mesh"),
    "a triangle missing": (
        [(UPPER + "mesh.triangles", lambda t: t[1:]), (UPPER + "deflections", lambda w: w[1:])],
        "mesh",
    ),
    "an unproven unscaled load": ([("proofs.0.at_zero.moments", times(0))], "equilibrium"),
    "a claim of no twist": ([("settings.twist_free", lambda _: True)], "twist"),
}  # fmt: skip


@pytest.mark.parametrize("name", TAMPERING)
def test_tampering_breaks_a_proof(name, saved, tmp_path):
    edits, words = TAMPERING[name]
    with pytest.raises(lpslab.VerificationError, match=words):
        lpslab.verify(edited(saved, tmp_path, *edits))


def test_a_reformatted_file_still_verifies(saved, tmp_path):
    assert lpslab.verify(edited(saved, tmp_path, sealed=False)).lower == lpslab.verify(saved).lower


def test_an_edit_outside_the_proofs_breaks_the_checksum(saved, tmp_path, cli):
    units = [(key, lambda _: "kip-ft") for key in ("units", "slab.units")]
    status, out, err = cli("verify", edited(saved, tmp_path, *units, sealed=False))
    assert (status, out) == (1, "") and "REJECTED" in err and "changed" in err


@pytest.mark.parametrize(
    "where",
    ["format", "slab", "settings", "proofs", "proofs.0", "history", "proofs.0.lower",
     LOWER + "moments", LOWER + "moments.0", LOWER + "forces", LOWER + "forces.beams",
     LOWER + "load_factor", LOWER + "mesh.triangles.0.0", UPPER + "mesh.points",
     UPPER + "deflections", "lower", "reactions", "certificate"],
)  # fmt: skip
@pytest.mark.long
def test_damage_gets_a_message(where, saved, tmp_path):
    for junk in (None, "x", [], [[]], {}, 10**30, float("nan")):
        if (where, junk) not in (("history", []), ("certificate", {})):
            with pytest.raises(lpslab.LpslabError):
                lpslab.verify(edited(saved, tmp_path, (where, lambda _, junk=junk: junk)))


def test_verify_needs_no_solver_and_no_mesher(saved):
    """Nor may it start a process. Some releases of scipy start one as they load."""
    script = (
        "import subprocess, sys, scipy.sparse; sys.modules.update(highspy=None, meshpy=None);"
        "del subprocess.Popen.__init__; from lpslab.cli import main; sys.exit(main(sys.argv[1:]))"
    )
    done = subprocess.run([sys.executable, "-c", script, "verify", saved], capture_output=True)
    assert (done.returncode, done.stdout[:8]) == (0, b"VERIFIED")


@pytest.mark.long
def test_the_allowance_at_zero_capacity_lets_no_twist_through(tmp_path):
    """Yield is missed by only the square of this twist, yet it would carry load."""
    one_way = {"x": 1, "y": 0}
    solve(slab(1, 0.2, "simple", None, one_way, one_way), 1).save(tmp_path / "r.json")
    halved = [(LOWER + key, times(0.5)) for key in ("moments", "load_factor")]
    with pytest.raises(lpslab.VerificationError, match="twists"):
        lpslab.verify(
            edited(tmp_path / "r.json", tmp_path, *halved, (LOWER + "moments", plus([0, 0, 1e-4])))
        )


@pytest.mark.parametrize("path", sorted((ROOT / "tests/stored").glob("*.result.json")))
def test_results_of_every_format_still_verify(path):
    result = lpslab.verify(path)
    assert result.lower <= (8 * (1 + 2) / 16 - 0.25) / 0.5 <= result.upper  # a span with a beam


@pytest.mark.parametrize("factor", [1e-20, 1e-160, 1e-310, 1e50])
def test_a_mechanism_cannot_be_scaled_until_it_underflows(factor, saved, tmp_path):
    with pytest.raises(lpslab.VerificationError, match="peak deflection"):
        lpslab.verify(edited(saved, tmp_path, (UPPER + "deflections", times(factor))))


@pytest.mark.parametrize("key", ["lower", "sagging"])
def test_a_key_may_not_stand_twice(key, saved, tmp_path):
    text = saved.read_text().replace(f'"{key}":', f'"{key}": 99, "{key}":', 1)
    (tmp_path / "twice.json").write_text(text)
    with pytest.raises(lpslab.InputError, match=f"'{key}' is given twice"):
        lpslab.verify(tmp_path / "twice.json")


def test_a_lower_bound_must_keep_its_reserve(saved, tmp_path):
    with pytest.raises(lpslab.VerificationError, match="margin against round-off"):
        lpslab.verify(edited(saved, tmp_path, (LOWER + "reserve", times(0))))


def test_a_result_by_newer_rules_asks_for_an_upgrade(saved, tmp_path):
    with pytest.raises(lpslab.InputError, match="upgrade"):
        lpslab.verify(edited(saved, tmp_path, ("rules", lambda rules: rules + 1)))


def test_the_upper_certificate_charges_for_a_support_that_it_has_never_heard_of():
    problem = LoadedSlab.whole(layout_of(slab(4, 1, SPAN)))  # collapses at 0.5
    plate = plate_on(problem, first_mesh(problem))
    statics = edge_moment_statics(plate, 2)
    found = upper_round(BoundTask(plate, 2, None, SolveTarget(1e-4))).bound

    def with_soil(pressure):
        soil = Scalars.between(sparse.diags_array(statics.scaled), 0.0, pressure)
        return replace(statics, groups=statics.groups | {"soil": soil})

    on_soil = upper.certified(with_soil(3.0), plate.mesh, found.mechanism)
    assert on_soil.value == pytest.approx(found.value + 3)
    with pytest.raises(lpslab.VerificationError, match="moves a support"):
        upper.certified(with_soil(np.inf), plate.mesh, found.mechanism)
