"""The public results of an analysis and of a search for a pattern."""

from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any, cast

from lpslab._arrays import Floats
from lpslab.analysis import pattern_search
from lpslab.checks import code_checks, overall
from lpslab.checks.perimeters import segments_of
from lpslab.checks.redistribution import StripMoment, strip_moments
from lpslab.errors import InputError
from lpslab.io import export, result_file
from lpslab.model import values as v
from lpslab.report.checks.items import Check, check_items
from lpslab.report.hold_down import warnings_with_alarm
from lpslab.report.html import notebook
from lpslab.report.overview import overview
from lpslab.report.plain_data import outcome_data, search_data
from lpslab.report.summary import bracket_text, summary
from lpslab.report.work_table import search_summary
from lpslab.results.outcome import Bracket, LoadFactorBounds, Outcome
from lpslab.results.patterns import PatternSearch
from lpslab.results.reactions import Reaction
from lpslab.results.work_equation import WorkEquation
from lpslab.rounding import up
from lpslab.slab import Slab

if TYPE_CHECKING:
    from matplotlib.figure import Figure

FilePath = str | PathLike[str]


class _ProvenFactor:
    """What a whole result and one of its combinations have in common."""

    def __init__(self, interval: LoadFactorBounds, gap_asked: float) -> None:
        self._interval, self._gap_asked = interval, gap_asked

    @property
    def lower(self) -> float:
        """The slab is proven to carry its scaled loads times this."""
        return self._interval.bounds.lower

    @property
    def upper(self) -> float:
        """The slab is proven to collapse at or before its scaled loads times this."""
        return self._interval.bounds.upper

    @property
    def gap(self) -> float | None:
        """(upper - lower) / lower, or None when the lower bound is 0."""
        return self._interval.gap

    @property
    def converged(self) -> bool:
        """Whether the gap that was asked for was reached."""
        return self._interval.within(self._gap_asked)

    @property
    def verdict(self) -> str:
        """For the stated loads: "carries", "fails" or "undecided"."""
        return self._interval.verdict

    def __repr__(self) -> str:
        state = "" if self.converged else ", not converged"
        return f"<load factor {bracket_text(self._interval)}, {self.verdict}{state}>"


class CombinationResult(_ProvenFactor):
    """The bracket and the reactions for one combination, or one arrangement of it."""

    def __init__(self, bracket: Bracket, gap_asked: float, outcome: Outcome | None = None) -> None:
        super().__init__(bracket, gap_asked)
        self._bracket, self._outcome = bracket, outcome

    @property
    def reactions(self) -> tuple[Reaction, ...]:
        """The reactions at the lower bound, and at the stated loads."""
        return tuple(self._bracket.reactions)

    @property
    def yield_lines(self) -> WorkEquation | None:
        """The pattern, if there was a search. One that does not govern is sought only now."""
        if self._outcome:
            self._bracket = pattern_search.with_pattern(self._outcome, self._bracket)
        return self._bracket.yield_lines.found


class Result(_ProvenFactor):
    """A proven bracket on the load factor. With combinations, it is the governing one."""

    def __init__(self, outcome: Outcome) -> None:
        super().__init__(outcome, outcome.settings.gap)
        self._outcome = outcome

    @property
    def slab(self) -> Slab:
        """The slab that was analysed."""
        return cast(Slab, self._outcome.layout.given)

    @property
    def warnings(self) -> tuple[str, ...]:
        """What the bounds depend on that the user may not have meant."""
        return tuple(warnings_with_alarm(self._outcome))

    @property
    def overall(self) -> str:
        """The verdict on bending and all the checks: "passes", "fails" or "undecided".

        It is "bending only" for a slab with no section. The checks are run when first asked for.
        """
        return overall(self._outcome)

    @property
    def checks(self) -> tuple[Check, ...]:
        """Every check beside bending, at every place. They are code rules and estimates."""
        return tuple(check_items(self._outcome))

    @property
    def without_hold_down(self) -> float | None:
        """An upper bound if simple edges, walls and pinned columns only push.

        It is 0 if the slab then tips, and None if no pull was found to be needed.
        """
        return self._outcome.without_hold_down

    @property
    def triangles(self) -> int:
        """The number of triangles in the governing combination's last mesh."""
        return self._outcome.governing.triangles

    @property
    def seconds(self) -> float:
        """How long the analysis took."""
        return self._outcome.seconds

    @property
    def reactions(self) -> tuple[Reaction, ...]:
        """For the governing combination: at the lower bound, and at the stated loads."""
        return tuple(self._outcome.governing.reactions)

    @property
    def yield_lines(self) -> WorkEquation | None:
        """The pattern that was found for the governing combination, if there was a search."""
        return self._outcome.governing.yield_lines.found

    @property
    def own_pattern(self) -> WorkEquation | None:
        """The slab's own yield lines as they were drawn, under the governing combination."""
        return self._outcome.governing.yield_lines.drawn

    @property
    def combinations(self) -> dict[str, CombinationResult]:
        """By name. Empty for a slab without combinations."""
        named = (bracket for bracket in self._outcome.brackets if bracket.loads.name)
        return {
            bracket.loads.name: CombinationResult(bracket, self._gap_asked, self._outcome)
            for bracket in named
        }

    def summary(self, verbose: bool = False) -> str:
        """What `lpslab analyse` prints. `verbose` adds the long tables."""
        return summary(self._outcome, verbose)

    def overview(self, checks: bool = True) -> dict[str, Any]:
        """What the summary leads with, as text to lay out. Bounds are rounded outward.

        The keys are `overall`; `if_held_down`, which is true if that relies on supports that pull;
        the `headline` sentence, the `load_factor` and the `gap`; the rows of the verdict `table`
        and of the other `figures`; and the sentences of the `notes` and the `warnings`. Without
        `checks` it comes at once, and with a section `overall` is then None.
        """
        return overview(self._outcome, checks)

    def to_dict(self) -> dict[str, Any]:
        """What `lpslab analyse --json` prints."""
        return outcome_data(self._outcome)

    def save(self, path: FilePath) -> None:
        """Write a result file, which `verify` opens."""
        result_file.save(self._outcome, Path(path))

    def plot(
        self,
        path: FilePath | None = None,
        *,
        show: str = "overview",
        combination: str | None = None,
        field: str = "safe",
    ) -> "Figure":
        """A whole figure, saved as PNG, SVG or PDF if there is a path.

        `show` is a name that `lpslab plot --show` takes. For axes, see `lpslab.plots`. Moments
        and reactions are those of the "safe" field, or of the "collapse" field at the lower bound.
        """
        from lpslab.report.pictures import sheets, views

        name = v.one_of("overview", "steel", *views.VIEWS)(show)
        bracket = self._outcome.named(combination).with_field(field)
        if name == "yield-lines":
            bracket = pattern_search.with_pattern(self._outcome, self._outcome.named(combination))
        return sheets.saved(sheets.view(name, self._outcome, bracket), path)

    def report(self, path: FilePath) -> None:
        """Write the calculation report, as one HTML file."""
        from lpslab.report.html import report

        report.save(self._outcome, Path(path))

    def moments(
        self,
        points: Any = None,
        *,
        spacing: float | None = None,
        combination: str | None = None,
        field: str = "collapse",
    ) -> dict[str, Floats]:
        """The moments at some points, or else on a grid: nan off the slab.

        They are at the lower bound, unless `field` is "safe".

        The keys are x, y, mx, my, mxy, the principal moments m1 and m2, the `angle` of m1 in
        degrees, utilisation_bottom and utilisation_top.
        """
        bracket = self._outcome.named(combination).with_field(field)
        return export.moments_at(
            bracket, export.points_or_grid(self._outcome.layout, points, spacing)
        )

    def mechanism(
        self, *, combination: str | None = None, yield_lines: bool = False
    ) -> dict[str, Any]:
        """The shape of the upper bound's mechanism, or that of the pattern of `yield_lines`.

        The keys are x, y and the deflection w, which is downward with a peak of 1, at the corners
        of some small `triangles`, each of which is three indices. `wheels` has the corners of each
        wheel that has a size, where a vehicle stands for this bound.
        """
        bracket = self._outcome.named(combination)
        bound = pattern_search.with_pattern(self._outcome, bracket).pattern if yield_lines else None
        if yield_lines and bound is None:
            raise InputError("this result has no yield-line pattern; ask for its mechanism instead")
        return export.mechanism_shape(bracket, bound or bracket.upper)

    def perimeters(self) -> list[tuple[str, float, Floats]]:
        """For each check on punching: its place in words, its utilisation, and its perimeter.

        The perimeter is the (n, 2, 2) ends of the straight pieces that count.
        """
        return [
            (each.finding.where, each.finding.utilisation, segments_of(each.perimeter))
            for each in code_checks(self._outcome).punching
        ]

    def save_moments(
        self,
        path: FilePath,
        points: Any = None,
        *,
        spacing: float | None = None,
        combination: str | None = None,
        field: str = "safe",
    ) -> None:
        """Write the moments of the "safe" or the "collapse" field as CSV, with its load factor."""
        bracket = self._outcome.named(combination).with_field(field)
        at = export.points_or_grid(self._outcome.layout, points, spacing)
        export.save_moments(bracket, at, Path(path))

    def redistribution(self, *, combination: str | None = None) -> tuple[StripMoment, ...]:
        """The safe field's moment beside the elastic one, across each support and span."""
        return tuple(strip_moments(self._outcome.named(combination)))

    def save_reactions(self, path: FilePath) -> None:
        """Write the reactions of every combination as CSV."""
        export.save_reactions(self._outcome, Path(path))

    def save_vtu(
        self, path: FilePath, *, combination: str | None = None, field: str = "safe"
    ) -> None:
        """Write the moments of the "safe" or "collapse" field, and the mechanism, for ParaView."""
        export.save_vtu(self._outcome.named(combination).with_field(field), Path(path))

    def save_dxf(self, path: FilePath, *, combination: str | None = None) -> None:
        """Write the yield lines for CAD, in the coordinates of the drawing if there was one."""
        from lpslab.io.dxf import yield_lines

        bracket = pattern_search.with_pattern(self._outcome, self._outcome.named(combination))
        yield_lines.save(bracket, Path(path))

    def _repr_html_(self) -> str:
        return notebook.result_html(self._outcome)

    def __repr__(self) -> str:
        held = ", if held down>" if self._outcome.relies_on_hold_down else ">"
        return super().__repr__().removesuffix(">") + held

    def __str__(self) -> str:
        return self.summary()


class PatternResult:
    """A certified yield-line pattern. Its load factor is an upper bound only."""

    def __init__(self, search: PatternSearch) -> None:
        self._search = search

    @property
    def yield_lines(self) -> WorkEquation:
        """The work equation of the pattern that was found, for the governing combination."""
        found = self._search.governing.found
        assert found is not None
        return found

    @property
    def own_pattern(self) -> WorkEquation | None:
        """The slab's own yield lines as they were drawn, if it has any."""
        return self._search.governing.drawn

    @property
    def warnings(self) -> tuple[str, ...]:
        """What the pattern depends on that the user may not have meant."""
        return self._search.warnings

    def to_dict(self) -> dict[str, Any]:
        """What `lpslab pattern --json` prints."""
        return search_data(self._search)

    def plot(self, path: FilePath | None = None) -> "Figure":
        """The pattern on the plan, saved as PNG, SVG or PDF if there is a path."""
        from lpslab.report.pictures import sheets

        return sheets.saved(sheets.pattern(self._search), path)

    def _repr_html_(self) -> str:
        return notebook.search_html(self._search)

    def __str__(self) -> str:
        return search_summary(self._search)

    def __repr__(self) -> str:
        return f"<yield-line pattern, load factor at most {up(self.yield_lines.load_factor)}>"
