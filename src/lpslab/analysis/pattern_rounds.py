"""Find and certify yield-line patterns. These run in the workers."""

import time
from contextlib import suppress
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from lpslab._arrays import Floats, norm
from lpslab.errors import InputError, LpslabError
from lpslab.mesh.discretise import plate_on
from lpslab.mesh.first_mesh import bare_mesh, first_mesh
from lpslab.mesh.loaded_slab import LoadedSlab
from lpslab.mesh.topology import Mesh
from lpslab.model import values as v
from lpslab.patterns import search, user_lines
from lpslab.patterns.certify import certified
from lpslab.patterns.domain import PatternDomain
from lpslab.patterns.network import YieldLineMechanism
from lpslab.patterns.search import Search
from lpslab.proof.upper import UpperBound
from lpslab.results.patterns import UserPattern

MOST_NODES = 4000  # corners of the slab and its parts: the search holds every pair of them
# Long folds in the mesh speed both bounds up, but the many lines of a fan slow them down. So a
# simple pattern is built into the mesh whole, and of any other only the main lines.
MOST_SIMPLE_LINES = 20
MOST_LINES_AT_A_JOINT = 4
MAIN_SHARE = 0.08  # a main line has at least this share of all the folding
MOST_TO_ALIGN = 150  # triangles
OPTIMISING_STEPS = 30


@dataclass(frozen=True, eq=False)
class FoundPattern:
    bound: UpperBound
    lines: Floats  # (lines, 2, 2) the ends of those that are worth building into a mesh
    aligned: Mesh | None  # a first mesh that follows those, if the slab is small and they are all


@dataclass(frozen=True, eq=False)
class PatternProgress:
    """How far a search has got. With no `search`, it is over."""

    best: FoundPattern | None
    search: Search | None


def first_cycle(problem: LoadedSlab, detail: str, unscaled_only: bool = False) -> PatternProgress:
    plate = plate_on(problem, bare_mesh(problem))
    if len(plate.mesh.points) > MOST_NODES:
        return PatternProgress(None, None)
    domain = PatternDomain(plate.under_unscaled_loads() if unscaled_only else plate)
    start = PatternProgress(None, Search(domain, search.DETAILS[detail]))
    return next_cycle(problem, start, unscaled_only)


def next_cycle(
    problem: LoadedSlab, progress: PatternProgress, unscaled_only: bool = False
) -> PatternProgress:
    assert progress.search is not None
    best, advanced = progress.best, progress.search.advanced()
    for mechanism in advanced.found:
        with suppress(LpslabError):
            bound = certified(problem, mechanism, unscaled_only)
            if best is None or bound.value < best.bound.value:
                best = _found(problem, mechanism, bound)
    return PatternProgress(best, None if advanced.is_over else advanced)


def find_pattern(
    problem: LoadedSlab, detail: str, seconds: float, unscaled_only: bool = False
) -> FoundPattern | None:
    """The weakest pattern. No cycle is begun that is likely to end after these seconds."""
    halfway = time.monotonic() + seconds / 2
    progress = first_cycle(problem, detail, unscaled_only)
    while progress.search and not (progress.best and time.monotonic() > halfway):
        progress = next_cycle(problem, progress, unscaled_only)
    return progress.best


def _found(problem: LoadedSlab, mechanism: YieldLineMechanism, bound: UpperBound) -> FoundPattern:
    lines, aligned = _main_lines(mechanism), None
    if 0 < len(lines) == len(mechanism.network.lines) and len(bound.mesh) < MOST_TO_ALIGN:
        with suppress(LpslabError):
            aligned = first_mesh(problem, lines=lines)
    return FoundPattern(bound, lines, aligned)


def _main_lines(mechanism: YieldLineMechanism) -> Floats:
    network = mechanism.network
    ends = network.line_ends
    busiest_joint = np.bincount(network.lines.ravel()).max(initial=0)
    if len(ends) <= MOST_SIMPLE_LINES and busiest_joint <= MOST_LINES_AT_A_JOINT:
        return ends
    folding = np.abs(mechanism.rotations) * norm(ends[:, 1] - ends[:, 0])
    return ends[folding >= MAIN_SHARE * folding.sum()]


def user_pattern(problem: LoadedSlab) -> UserPattern:
    """The slab's own yield lines, certified.

    Raises `InputError` if they form no mechanism that the loads drive.
    """
    slab = problem.layout.slab
    domain = PatternDomain(plate_on(problem, bare_mesh(problem)))
    entries, legs = [], []
    for number, line in enumerate(slab.yield_lines):
        for start, end in pairwise(line.along):
            if start != end:
                entries.append(number)
                legs.append((start, end))
    segments = problem.scaling.inward(legs).reshape(-1, 2, 2)
    mechanism = user_lines.as_drawn(domain, segments)
    if mechanism is None:
        raise _no_mechanism(problem, domain, segments)
    drawn, optimised = certified(problem, mechanism), None
    if slab.optimise_yield_lines:
        # Tidying after the first pass merges joints, which lets a second pass go further.
        moved = search.improved(search.improved(mechanism, OPTIMISING_STEPS), OPTIMISING_STEPS)
        optimised = min(certified(problem, moved), drawn, key=lambda bound: bound.value)
    idle = {entries[leg] for leg in user_lines.idle_lines(mechanism, segments)}
    return UserPattern(drawn, optimised, tuple(sorted(idle)))


def _no_mechanism(problem: LoadedSlab, domain: PatternDomain, segments: Floats) -> InputError:
    at, is_loose_end = user_lines.worst_joint(domain, segments)
    fault = (
        "one ends in the middle of the slab" if is_loose_end else "the pieces cannot stay joined"
    )
    return InputError(
        f"the lines form no mechanism that the loads can drive: {fault} at "
        f"{v.place(problem.scaling.outward(at), 4)}; each piece must turn about a support, and "
        "the line between two pieces must pass through the point where their axes meet",
        "yield_line",
    )
