"""A plan as the text of a slab file, laid out to be edited."""

import json
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np

from lpslab.codes import CODES
from lpslab.io.plans.imported_plan import ImportedPlan, Table
from lpslab.model.units import LENGTHS, SYSTEMS
from lpslab.model.warnings.likely_mistakes import PLACEHOLDER, PLACEHOLDER_MPA
from lpslab.report.text import printable

HEADING = (
    "# From a drawing, which gives no strength and no load. Replace each placeholder, and\n"
    "# check the edges: free, simple, resting, fixed or symmetry.\n"
)
_FIGURES = 7  # of the slab's size, so that what meets in the drawing still touches
_MOST_POINTS_ON_A_LINE = 4
_LONGEST_NAME = 60


@dataclass(frozen=True)
class _LengthFormat:
    """Writes lengths of the drawing as TOML, in the slab's units."""

    factor: float
    decimals: int

    def written(self, value: Any) -> str:
        """A length, or a list or a table of them."""
        if isinstance(value, dict):
            pairs = (f"{key} = {self.written(item)}" for key, item in value.items())
            return "{ " + ", ".join(pairs) + " }"
        if np.ndim(value):
            return "[" + ", ".join(map(self.written, value)) + "]"
        rounded = round(value * self.factor, self.decimals) + 0.0  # adding zero turns -0 into 0
        return np.format_float_positional(rounded, trim="-")


def _length_format(slab: Table, factor: float) -> _LengthFormat:
    size = 2 * slab["circle"]["radius"] if "circle" in slab else np.ptp(slab["outline"], 0).max()
    return _LengthFormat(factor, int(np.ceil(_FIGURES - np.log10(size * factor))))


def slab_text(plan: ImportedPlan, title: str, system: str, edges: str) -> str:
    """A slab file in this `system` of units, with placeholders for the strengths and the load."""
    units = SYSTEMS[system]
    (slab,) = plan.entries["slab"]
    lengths = _length_format(slab, LENGTHS[plan.units] / units.metres)
    unknown = f"{PLACEHOLDER}   # placeholder"
    steel = [f"{face} = {unknown}, {units.capacity}" for face in ("bottom", "top")]
    extras = {
        "beam": [f"{sense} = {unknown}, {units.moment}" for sense in ("sagging", "hogging")],
        "zone": [f"top = {unknown}: the zone's own bottom or top, {units.capacity}"],
    }
    lines = [
        *HEADING.splitlines(),
        "format = 1",
        f"title = {_quoted(title)}",
        f'units = "{system}"',
        *_section_lines(plan, system),
        "\n[capacity]",
        *steel,
        "\n[[load]]",
        f"area = {unknown}, {units.area}",
        "\n[slab]",
        *_slab_lines(slab, edges, lengths),
    ]
    for kind in ("opening", "column", "wall", "beam", "zone"):
        for entry in _with_distinct_names(plan.entries[kind]):
            lines += [f"\n[[{kind}]]", *_entry_lines(entry, lengths)]
            has_step = kind == "zone" and "thickness" in entry
            lines += steel if has_step else extras.get(kind, ())
    lines += ["\n[drawing]", f'units = "{plan.units}"   # yield lines are exported in these']
    return "\n".join(lines) + "\n"


def _section_lines(plan: ImportedPlan, system: str) -> list[str]:
    """A [section] for a model's thickness. Its materials are weak, which is the safe side."""
    if plan.thickness is None:
        return []
    is_metric = SYSTEMS[system].length not in ("ft", "in")
    unit, cover = ("mm", 40.0) if is_metric else ("in", 1.5)
    code = next(name for name, each in CODES.items() if each.suits_inches != is_metric)
    scale = LENGTHS[plan.units] / LENGTHS[unit]
    thinnest = min(
        plan.thickness, *(z.get("thickness", np.inf) for z in [{}, *plan.entries["zone"]])
    )
    return [
        "\n[section]",
        f'thickness = "{plan.thickness * scale:.4g} {unit}"',
        f'code = "{code}"   # placeholder',
        f'cover = "{min(cover, thinnest * scale / 5):.2g} {unit}"   # placeholder',
        *(f'{key} = "{strength} MPa"   # placeholder' for key, strength in PLACEHOLDER_MPA.items()),
    ]


def _quoted(text: str) -> str:
    return json.dumps(printable(text), ensure_ascii=False)


def _with_distinct_names(entries: list[Table]) -> Iterator[Table]:
    """A model often gives many elements one name."""
    seen: Counter[str] = Counter()
    for entry in entries:
        if name := entry.get("name", "").strip()[:_LONGEST_NAME]:
            seen[name] += 1
            yield entry | {"name": name if seen[name] == 1 else f"{name} ({seen[name]})"}
        else:
            yield {key: value for key, value in entry.items() if key != "name"}


def _slab_lines(slab: Table, edges: str, lengths: _LengthFormat) -> Iterator[str]:
    """The lines of [slab], with a line for each edge that says where it runs."""
    if "circle" in slab:
        yield from _entry_lines(slab, lengths)
        yield f'edges = "{edges}"'
        return
    points = [lengths.written(point) for point in slab["outline"]]
    yield from _list_lines("outline", points)
    yield "edges = ["
    for number, (start, end) in enumerate(pairwise([*points, points[0]]), start=1):
        yield f'  "{edges}",   # {number}: {start} to {end}'
    yield "]"


def _entry_lines(entry: Table, lengths: _LengthFormat) -> Iterator[str]:
    for key, value in entry.items():
        if key == "name":
            yield f"name = {_quoted(value)}"
        elif key == "angle":
            yield f"angle = {value:.10g}"
        elif np.ndim(value) == 2 and len(value) > _MOST_POINTS_ON_A_LINE:
            yield from _list_lines(key, [lengths.written(point) for point in value])
        else:
            yield f"{key} = {lengths.written(value)}"


def _list_lines(key: str, items: list[str]) -> list[str]:
    return [f"{key} = [", *(f"  {item}," for item in items), "]"]
