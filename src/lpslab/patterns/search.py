"""Find a yield-line pattern: choose lines, move their joints, and go again with nodes nearby."""

from dataclasses import dataclass

import numpy as np

from lpslab._arrays import norm
from lpslab.patterns import nodes
from lpslab.patterns.domain import PatternDomain
from lpslab.patterns.geometry import optimised
from lpslab.patterns.line_choice import choose_lines, ribbed
from lpslab.patterns.network import NO_LINES, YieldLineMechanism
from lpslab.patterns.plane import span_of
from lpslab.patterns.tidy import tidied


@dataclass(frozen=True)
class Detail:
    """How much effort the search spends."""

    grid_nodes: int  # on the first grid
    cycles: int  # of adding nodes around the pattern
    most_nodes: int  # in those cycles
    steps: int  # of moving the joints, in each cycle
    least_gain: float  # more lines must lower the load by this share


DETAILS = {
    "few": Detail(grid_nodes=60, cycles=0, most_nodes=0, steps=20, least_gain=1e-2),
    "normal": Detail(grid_nodes=100, cycles=2, most_nodes=200, steps=8, least_gain=1.5e-3),
    "accurate": Detail(grid_nodes=100, cycles=6, most_nodes=500, steps=12, least_gain=1e-4),
}
SIMPLE = 12  # lines: few enough to be redone by hand, and cheap to bring right to their optimum

# A cycle that gains nothing may have had a solve that stalled, and another set of nodes need not.
_CYCLES_PER_RETRY = 3
_NODES_ON_RETRY = 0.7  # as a share of those before

# Lines are slivers if each turns by less than the first share of the steepest, and together they
# have less than the second share of the folding.
_FAINT = 0.04
_SLIVERS_SHARE = 0.02

_ANY_GAIN = 1e-6  # the share of the load that a pattern with no more lines must gain
_TIDYING_LOSS = 2e-4  # the share by which tidying may raise the load
# The distances within which joints are merged:
_COINCIDENT = 1e-9  # before they are moved;
_TIDYING_REACHES = (4e-3, 5e-4, 3e-5)  # afterwards, the boldest first;
_PAIRING_REACHES = (0.1, 0.05)  # and to close up lines that are about a grid spacing apart.


@dataclass(frozen=True, eq=False)
class Search:
    """A search between two of its cycles, so that the caller can do other work or stop there."""

    domain: PatternDomain
    detail: Detail
    found: tuple[YieldLineMechanism, ...] = ()  # by the last cycle, each better than all before
    best: YieldLineMechanism | None = None
    cycles: int = 0  # that have been run
    retries: int = 0  # that have been used
    is_over: bool = False

    def advanced(self) -> "Search":
        """The search after one more cycle."""
        detail, (found, better) = self.detail, self._laid_out()
        best = better[-1] if better else self.best
        if found is not None:
            found = _without_slivers(improved(found, detail.steps), detail)
            if len(found.network.lines) <= SIMPLE:
                found = _simplest(found, 2 * detail.steps)
        is_over, retries = self.cycles == detail.cycles, self.retries
        if found is not None and (best is None or _better(found, best, detail.least_gain)):
            best, better = found, (*better, found)
        elif best is not None and retries < detail.cycles // _CYCLES_PER_RETRY:
            retries += 1
        else:
            is_over = True
        return Search(self.domain, detail, better, best, self.cycles + 1, retries, is_over)

    def _laid_out(self) -> tuple[YieldLineMechanism | None, tuple[YieldLineMechanism, ...]]:
        """The best choice of lines; and the ribs of a round slab, if that does not beat them."""
        domain, least_gain = self.domain, self.detail.least_gain
        if self.best is not None:
            most_nodes = int(self.detail.most_nodes * _NODES_ON_RETRY**self.retries)
            nearby = nodes.around(self.best, most_nodes)
            return choose_lines(domain, nearby, self.best.network.lines, least_gain), ()
        found = choose_lines(
            domain, nodes.grid(domain, self.detail.grid_nodes), NO_LINES, least_gain
        )
        ribs = ribbed(domain)
        if ribs is None or (found is not None and _better(found, ribs, least_gain)):
            return found, ()
        return found, (ribs,)


def improved(mechanism: YieldLineMechanism, steps: int) -> YieldLineMechanism:
    """The mechanism with its joints moved, and tidied where that costs next to nothing."""
    moved = optimised(tidied(mechanism, _COINCIDENT) or mechanism, steps)
    acceptable = moved.load_factor + _TIDYING_LOSS * abs(moved.load_factor)
    for reach in _TIDYING_REACHES:
        tidy = tidied(moved, reach)
        if tidy is not None and tidy.load_factor < acceptable:
            return tidy
    return moved


def _without_slivers(mechanism: YieldLineMechanism, detail: Detail) -> YieldLineMechanism:
    """The mechanism on its main lines alone, if many hardly turn, and gain next to nothing.

    A long fold that just misses a row of columns is made to fit by many such lines.
    """
    turns = np.abs(mechanism.rotations)
    folding = turns * norm(span_of(mechanism.network.line_ends))
    slivers = turns < _FAINT * mechanism.steepest
    if slivers.mean() < 1 / 3 or folding[slivers].sum() > _SLIVERS_SHARE * folding.sum():
        return mechanism
    network = mechanism.network
    squared = nodes.on_folds(network.domain, network.line_ends[~slivers], folding[~slivers])
    bare = choose_lines(network.domain, squared, NO_LINES, detail.least_gain)
    is_simpler = bare is not None and len(bare.network.lines) < len(network.lines)
    return (
        bare
        if bare and is_simpler and not _better(mechanism, bare, detail.least_gain)
        else mechanism
    )


def _better(found: YieldLineMechanism, best: YieldLineMechanism, least_gain: float) -> bool:
    """Whether `found` should replace `best`. With more lines, it must gain `least_gain`."""
    more_lines = len(found.network.lines) > len(best.network.lines)
    needed = least_gain if more_lines else _ANY_GAIN
    return found.load_factor < best.load_factor - needed * abs(best.load_factor)


def _simplest(mechanism: YieldLineMechanism, steps: int) -> YieldLineMechanism:
    """The best of the mechanism and its coarser forms, once each is improved.

    A line that falls between nodes comes out as two, so such pairs are pulled together.
    """
    starts = [mechanism, *(tidied(mechanism, reach) for reach in _PAIRING_REACHES)]
    # Of the starts with the same number of lines, only the first is tried.
    distinct = {len(start.network.lines): start for start in reversed(starts) if start is not None}
    results = [improved(start, steps) for start in distinct.values()]
    return min(results, key=lambda result: result.load_factor)
