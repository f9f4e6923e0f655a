"""The answer, in words. Every bound is rounded outward."""

from collections import Counter

from lpslab.comparison.references import comparisons
from lpslab.model import balance
from lpslab.model.load_kinds import as_given, intensity, is_uniform, kind_of
from lpslab.model.loads import MomentLoad, PatchMoment
from lpslab.model.placed_loads import in_brackets, position, totals
from lpslab.model.stability import is_unsupported
from lpslab.report.capacities import capacity_table
from lpslab.report.checks import remedies, tables
from lpslab.report.checks.verdict import scope, verdict_table, whole_verdict
from lpslab.report.comparison import reference_lines
from lpslab.report.ground import caution, contact_sentence, formula_table, ground_rows
from lpslab.report.hold_down import alarm, remark
from lpslab.report.reactions import reaction_table
from lpslab.report.text import Table, amount, blocks, counted, paragraph, warning_lines
from lpslab.report.vehicles import gap_warnings, vehicle_rows
from lpslab.report.work_table import TIPS, overestimates, own_tables, work_tables
from lpslab.results.outcome import Bracket, LoadFactorBounds, Outcome
from lpslab.rounding import down, figures_for, up

# A summary lists at most this many of each, so that it stays short enough to read.
MOST_LINES = 10
MOST_REACTIONS = 24
MOST_LOADS = 5
_VERDICTS = {
    "carries": "The slab is PROVEN TO CARRY the stated loads in bending.",
    "fails": "The slab is PROVEN NOT TO CARRY the stated loads.",
    "undecided": "It is UNDECIDED whether the slab carries the stated loads: the bracket includes "
    "a load factor of 1.",
}
_STOPS = {
    "time limit": "the time limit came first; raise it for a closer bracket",
    "interrupted": "the analysis was interrupted",
    "no refinement": "the mesh was not refined",
    "exhausted": "refinement could go no further",
    "strip limit": "moments without twist can do no better",
}


def bracket_text(interval: LoadFactorBounds, times: float = 1.0, plus: float = 0.0) -> str:
    """Write the range of `times * load factor + plus`, with the figures that its gap merits."""
    low, high = sorted(times * bound + plus for bound in interval.bounds)
    figures = figures_for(interval.gap)
    return f"{down(low, figures)} to {up(high, figures)}"


def percent(gap: float | None) -> str:
    """Write a relative gap as a percentage, rounded up."""
    if gap is None:
        return "undefined"
    figures = 2 if gap < 0.01 else 3
    return f"{up(100 * gap, figures)}%"


def summary(outcome: Outcome, verbose: bool = False) -> str:
    """Write what `lpslab analyse` prints. The long tables are only for `verbose`."""
    layout, governing = outcome.layout, outcome.governing
    parts: list[list[str] | Table] = [paragraph(layout.slab.title), *_answer(outcome)]
    compared = overestimates(governing.yield_lines, *governing.bounds)
    parts += [*map(paragraph, compared), reference_lines(comparisons(outcome))]
    if verbose:
        parts += _details(outcome)
    more = "" if verbose else " --verbose adds the tables, and --report the pictures too."
    last = [] if layout.slab.section else paragraph(scope(outcome))
    return blocks(*parts, paragraph(_certification(outcome) + more), last)


def design_summary(outcome: Outcome, heading: str, design: list[str], verbose: bool = False) -> str:
    """Write what a design leaves unmet, its lines, and then the main results of its analysis."""
    layout = outcome.layout
    return blocks(
        paragraph(layout.slab.title),
        paragraph(heading),
        design,
        ["The design, analysed afresh:"],
        *_answer(outcome),
        *(_details(outcome) if verbose else []),
        [] if layout.slab.section else paragraph(scope(outcome)),
    )


def _answer(outcome: Outcome) -> list[list[str] | Table]:
    """The verdict on the whole comes first, where there is one, and then that on bending."""
    whole: list[list[str] | Table] = []
    found = outcome.governing.yield_lines.found
    if outcome.layout.slab.section:
        sentences = [whole_verdict(outcome), *remedies.sentences(outcome), scope(outcome)]
        whole = [
            verdict_table(outcome),
            [line for each in sentences for line in paragraph(each, "  ")],
        ]
    return [
        *whole,
        answer_table(outcome),
        paragraph(verdict(outcome)) + paragraph(convergence(outcome)),
        paragraph(
            TIPS if found and not (found.lines or found.beam_hinges or found.in_soil) else ""
        ),
        paragraph(fans(outcome.governing)),
        paragraph(alarm(outcome) or remark(outcome)),
        paragraph(caution(outcome.governing)),
        formula_table(outcome.governing),
        warning_lines([*gap_warnings(outcome), *outcome.warnings]),
    ]


def fans(bracket: Bracket) -> str:
    """Say so if the weakest mechanism is mostly in vanishing fans, which no pattern can show."""
    if bracket.share_in_fans < 0.5:
        return ""
    columns = counted(len(bracket.vanishing_fans), "point column")
    return f"The weakest mechanism found is mostly in small fans of yield lines, round {columns}."


def _details(outcome: Outcome) -> list[list[str] | Table]:
    layout, governing = outcome.layout, outcome.governing
    patterns, parts = governing.yield_lines, tables.text_parts(outcome)
    if governing.loads.name:
        parts.append(combination_table(outcome))
    if layout.slab.section:
        parts.append(capacity_table(layout))
    if patterns.found:
        parts += work_tables("Yield-line pattern", patterns.found, layout, MOST_LINES)
    parts += [*own_tables(patterns, layout), reaction_table(governing, MOST_REACTIONS)]
    return [*parts, paragraph(contact_sentence(governing))]


def answer_table(outcome: Outcome) -> Table:
    """Tabulate the load factor, the combination that governs it, and the loads at collapse."""
    governing = outcome.governing
    rows = [["Load factor", f"{bracket_text(outcome)}  (gap {percent(outcome.gap)})"]]
    if governing.loads.name:
        rows += _labelled("Governed by", _governing_lines(outcome))
    rows += vehicle_rows(governing) + ground_rows(governing)
    rows += _labelled("Collapse load", _collapse_loads(governing) + _collapse_total(governing))
    if outcome.settings.twist_free:
        note = "the lower bound uses no twisting moments"
        if governing.strip_limit:
            note += f"; no strip design gives over {up(governing.strip_limit.value)}"
        rows.append(["Twist-free", note])
    if governing.classical_lower is not None:
        classical = amount(governing.classical_lower)
        rows.append(["Classical LP", f"{classical} (nodal moments; no bound)"])
    return Table("", [], rows, "<<")


def _labelled(label: str, lines: list[str]) -> list[list[str]]:
    """Make a row of each line, with the label beside the first."""
    return [[label if k == 0 else "", line] for k, line in enumerate(lines)]


def _governing_lines(outcome: Outcome) -> list[str]:
    """Name the combination with the least lower bound, and any that has a lesser upper bound."""
    governing = outcome.governing
    least = min(outcome.brackets, key=lambda bracket: bracket.upper.value)
    if least.upper.value < governing.upper.value:
        return [
            f"{governing.loads.name}, alone {bracket_text(governing)}",
            f"the least upper bound is from {least.loads.name}",
        ]
    return [governing.loads.name]


def _collapse_loads(bracket: Bracket) -> list[str]:
    """List the scaled loads at collapse, with those on the whole slab added together."""
    units = bracket.problem.layout.units
    uniform = 0.0
    local: Counter[str] = Counter()
    for placed in bracket.loads.loads:
        load = placed.load
        if not load.scaled or not intensity(load) or load.name == balance.NAME:
            continue
        if is_uniform(load) and not placed.off:
            uniform += intensity(load)
        else:
            value, unit = as_given(load, units)
            where = position(placed) + in_brackets(load.name)
            local[f"{bracket_text(bracket, value)} {unit} {where}"] += 1
    lines = [f"{line} ({count} such)" if count > 1 else line for line, count in local.items()]
    if uniform:
        all_scaled = all(placed.load.scaled for placed in bracket.loads.loads)
        which = "" if all_scaled else " of scaled load"
        lines.insert(0, f"{bracket_text(bracket, uniform)} {units.area}{which} on the whole slab")
    if len(lines) <= MOST_LOADS:
        return lines
    shown = lines[: MOST_LOADS - 1]
    return [*shown, f"and {len(lines) - len(shown)} more loads"]


def _collapse_total(bracket: Bracket) -> list[str]:
    """Give the total load at collapse, unless it would only repeat a lone point load."""
    layout, loads = bracket.problem.layout, bracket.loads.loads
    if [kind_of(placed.load) for placed in loads] == ["point"] or is_unsupported(layout):
        return []
    scaled, unscaled = totals(layout, bracket.loads)
    if all(isinstance(placed.load, MomentLoad | PatchMoment) for placed in loads):
        return []
    total = f"{bracket_text(bracket, scaled, unscaled)} {layout.units.force} in all"
    if unscaled:
        total += f", with the {amount(unscaled)} {layout.units.force} unscaled"
    return [total]


def verdict(outcome: Outcome) -> str:
    """Say whether the slab is proven to carry its loads."""
    sentence = _VERDICTS[outcome.verdict]
    if outcome.verdict == "undecided":
        if outcome.lacks_a_path:
            return "The slab is NOT PROVEN to carry any load: one of its loads has no path."
        if outcome.bounds.lower >= 1:
            return (
                "It is UNDECIDED whether the slab carries the stated loads: it is proven to carry "
                "them at the positions that the lower bound covers, but that is not all of them."
            )
        remedy = "Allowing twist" if outcome.settings.twist_free else "A smaller gap"
        if outcome.settings.until == "verdict" and not outcome.settings.twist_free:
            return sentence
        return f"{sentence} {remedy} may decide it."
    if outcome.verdict == "carries" and outcome.relies_on_hold_down:
        return sentence.removesuffix(".") + ", if its supports hold it down."
    return sentence


def convergence(outcome: Outcome) -> str:
    """Say why the gap that was asked for was not reached. The text is empty if it was."""
    if not outcome.fell_short:
        early = "It stopped at the verdict, so the bounds may be far apart."
        return "" if outcome.converged else early
    if outcome.settings.until == "verdict" and outcome.bounds.lower >= 1:
        return ""  # The verdict says why a vehicle leaves it undecided.
    if outcome.lacks_a_path:
        reason = "no refinement can help a load that has no path"
    else:
        reason = _STOPS.get(outcome.stopped, "it was stopped")
    if outcome.settings.until == "verdict":
        return f"NO VERDICT was reached: {reason}. Both bounds still hold."
    asked = f"{100 * outcome.settings.gap:g}%"
    return f"NOT CONVERGED to the gap of {asked}: {reason}. Both bounds still hold."


def combination_table(outcome: Outcome) -> Table:
    """Tabulate the bounds and the verdict for each set of loads."""
    rows = []
    for bracket in outcome.brackets:
        state = bracket.verdict
        if outcome.settings.until == "gap" and not bracket.within(outcome.settings.gap):
            state += ", close enough" if outcome.does_not_govern(bracket) else ", not converged"
        rows.append([bracket.loads.name, bracket_text(bracket), percent(bracket.gap), state])
    rows += [[each.loads.name, "nothing to scale", "", "carries"] for each in outcome.unscaled]
    return Table("Combinations", [["", "load factor", "gap", ""]], rows, "<>><")


def _certification(outcome: Outcome) -> str:
    """Say how closely the lower bounds meet equilibrium and yield."""
    certificates = [bracket.lower.certificate for bracket in outcome.brackets]
    residual = max(certificate.equilibrium_residual for certificate in certificates)
    violation = max(certificate.yield_violation for certificate in certificates)
    beyond = f"; where a capacity is zero, yield holds to {up(violation, 1)}" if violation else ""
    return (
        f"Both bounds are certified ({counted(outcome.governing.triangles, 'triangle')}, "
        f"{outcome.seconds:.1f} s). Equilibrium holds to {up(residual, 1)} of the capacity{beyond}."
    )
