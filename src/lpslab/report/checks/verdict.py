"""The answer to "is this slab all right?": one short table, a verdict, and what it leaves out."""

from collections import Counter

from lpslab.checks import code_checks, overall
from lpslab.checks.findings import Omission
from lpslab.model.section import code_of
from lpslab.report.checks.figures import used
from lpslab.report.text import ONLY_BENDING, Table, counted
from lpslab.results.outcome import Outcome
from lpslab.rounding import down, up

NOT_CHECKED = ("punching", "shear", "deflection", "membrane action")  # if there is no section
_NEVER_CHECKED = (
    "cover", "anchorage", "the supports", "fire", "vibration", "fatigue", "membrane action",
)  # fmt: skip
_LONGEST_PLACE = 42  # characters, so that the table fits a terminal
_MOST_DOUBTS = 3


def not_checked(outcome: Outcome) -> list[str]:
    """Name the effects that neither the bounds nor the code checks cover, in whole or in part."""
    if outcome.layout.slab.section is None:
        return list(NOT_CHECKED)
    omitted = (each.check for each in code_checks(outcome).omissions)
    return list(dict.fromkeys([*omitted, *_NEVER_CHECKED]))


def _listed(items: list[str]) -> str:
    *others, last = items
    return f"{', '.join(others)} and {last}" if others else last


def _phrases(omissions: list[Omission]) -> list[str]:
    """Omissions for one reason are named together."""
    by_reason: dict[str, list[str]] = {}
    for each in omissions:
        by_reason.setdefault(each.why or each.check, []).append(each.check)
    return [
        why if checks == [why] else f"{_listed(checks)} {why}" for why, checks in by_reason.items()
    ]


def scope(outcome: Outcome) -> str:
    """Say in a sentence what the result does not cover."""
    if outcome.layout.slab.section is None:
        return ONLY_BENDING
    omissions = sorted(code_checks(outcome).omissions, key=lambda each: not each.leaves_doubt)
    doubts = _phrases([each for each in omissions if each.leaves_doubt])
    if len(doubts) > _MOST_DOUBTS:
        doubts = [*doubts[:_MOST_DOUBTS], f"{len(doubts) - _MOST_DOUBTS} more such places"]
    others = _phrases([each for each in omissions if not each.leaves_doubt])
    return f"Not checked: {'; '.join([*doubts, *others, _listed(list(_NEVER_CHECKED))])}."


def verdict_table(outcome: Outcome) -> Table:
    """Each check at its worst place. It has no rows if there is no section."""
    section, rows = outcome.layout.slab.section, []
    if section is not None:
        checks = code_checks(outcome)
        doubted = {each.check for each in checks.doubts}
        rows.append(bending_row(outcome))
        for name, each in checks.worst().items():
            state = "NOT MET" if not each.met else "IN PART" if name in doubted else "met"
            rows.append([name, _cut(each.where), used(each.utilisation), state, each.kind])
        never_made = [each.check for each in checks.doubts if each.check not in checks.worst()]
        rows += [[name, "", "", "NOT CHECKED", ""] for name in dict.fromkeys(never_made)]
    return Table("", [["check", "worst place", "used", "", "kind"]], rows, "<<><<")


def _cut(text: str) -> str:
    return text if len(text) <= _LONGEST_PLACE else text[: _LONGEST_PLACE - 3] + "..."


def bending_row(outcome: Outcome) -> list[str]:
    """The share of the collapse load that is used, from the bound that proves the verdict."""
    lower, upper = outcome.bounds
    state = {"carries": "met", "fails": "NOT MET", "undecided": "UNDECIDED"}[outcome.verdict]
    if outcome.verdict == "fails":
        share = down(1 / upper, 3) if upper else ""
    else:
        share = up(1 / lower, 2 if lower > 1 else 3) if lower else ""
    name = outcome.governing.loads.name
    return ["bending", _cut(f"under {name}" if name else "the whole slab"), share, state, "proof"]


def whole_verdict(outcome: Outcome) -> str:
    """The verdict on the whole slab, in a sentence. It is empty if there is no section."""
    section = outcome.layout.slab.section
    if section is None:
        return ""
    checks, edition = code_checks(outcome), code_of(section).edition
    if overall(outcome) == "passes":
        held = ", if its supports hold it down" if outcome.relies_on_hold_down else ""
        return f"The slab PASSES in bending and in the checks to {edition}{held}."
    if overall(outcome) == "fails":
        return f"The slab FAILS to {edition}, in {failures(outcome)}."
    reasons = ["bending is neither proven nor disproven"] if outcome.verdict == "undecided" else []
    if doubted := list(dict.fromkeys(each.check for each in checks.doubts)):
        reasons.append(f"{_listed(doubted)} could not be checked everywhere")
    return f"It is UNDECIDED whether the slab is all right: {', and '.join(reasons)}."


def failures(outcome: Outcome) -> str:
    """Name what is not met, with the number of places. It is empty if nothing fails."""
    counts = Counter(each.check for each in code_checks(outcome).failing)
    names = ["bending"] if outcome.verdict == "fails" else []
    names += [f"{check} ({counted(count, 'place')})" for check, count in counts.items()]
    return _listed(names) if names else ""
