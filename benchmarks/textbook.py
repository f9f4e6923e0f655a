"""The textbook way: linear moments, rigid triangles, 16 even sides, and uniform refinement.

Usage: python benchmarks/textbook.py FILE SECONDS

It prints a JSON line for each mesh. Under an area load its lower figure is no bound.
"""

import json
import sys
import time
from functools import partial

import numpy as np

import lpslab
from lpslab.analysis.rounds import BoundTask, uncertified_factor, upper_round
from lpslab.lp import polygons
from lpslab.mesh.discretise import plate_on
from lpslab.mesh.first_mesh import first_mesh
from lpslab.mesh.loaded_slab import LoadedSlab
from lpslab.mesh.refine import bisect
from lpslab.model.interpretation import layout_of
from lpslab.model.load_sets import load_sets
from lpslab.runtime import workers
from lpslab.solver.target import SolveTarget

SIDES = 16


def main(path: str, seconds: float) -> None:
    started, layout = time.monotonic(), layout_of(lpslab.load(path))
    polygons.EVEN = 2 * np.pi * np.arange(SIDES) / SIDES
    workers.fork(2)  # after that change, so that the workers have it
    problem = LoadedSlab(layout, load_sets(layout)[0].loads)
    mesh = workers.call(partial(first_mesh, problem))
    while True:
        task = BoundTask(plate_on(problem, mesh), 1, None, SolveTarget(1e-3))
        calls = [partial(uncertified_factor, task), partial(upper_round, task)]
        found = dict(workers.run(calls, lambda: time.monotonic() - started < seconds))
        if not isinstance(found.get(0), float) or not hasattr(found.get(1), "bound"):
            return
        step = {"lower": found[0], "upper": found[1].bound.value, "triangles": len(mesh)}
        print(json.dumps(step | {"seconds": time.monotonic() - started}), flush=True)
        mesh = bisect(mesh, np.ones(len(mesh.edges), dtype=bool)).mesh


if __name__ == "__main__":
    main(sys.argv[1], float(sys.argv[2]))
