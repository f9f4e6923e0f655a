"""A result's layers as plain data for the page. Each has a caption that says what it is worth."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import shapely

import lpslab
from lpslab._arrays import Floats
from lpslab.model import shapes
from lpslab.model.units import SYSTEMS
from lpslab.report.checks.figures import used
from lpslab.report.drawing_units import DrawingUnits
from lpslab.report.reactions import NEGLIGIBLE_REACTION
from lpslab.report.text import amount, to_scale
from lpslab.rounding import down, figures_for, up

_SAMPLES = 24_000  # in a field, over the slab's bounding box
_NEAR_ENOUGH = 1.05  # A pattern within this factor of the upper bound shows how the slab fails.
_ELASTIC = "It is elastic where it can be, so it may yield locally well before collapse."
_ONE_POSITION = "The vehicle is at its worst for bending, not for each support."

Layer = dict[str, Any]


@dataclass(frozen=True)
class Layers:
    """Those of one combination, or else of the one that governs."""

    result: lpslab.Result
    combination: str | None

    def named(self, name: str) -> Layer:
        makers = {
            "yield-lines": self.yield_lines,
            "mechanism": self.mechanism,
            "utilisation": self.utilisation,
            "deflection": lambda: self.deflection(cracked=False),
            "cracked": lambda: self.deflection(cracked=True),
            "reactions": self.reactions,
            "punching": self.punching,
        }
        return makers[name]()

    @cached_property
    def _name(self) -> str:
        """The combination's name, which is empty for a slab that has none."""
        each = self.result.combinations
        governing = min(each, key=lambda name: (each[name].lower, each[name].upper), default="")
        return self.combination or governing

    @cached_property
    def _bracket(self) -> "lpslab.Result | lpslab.CombinationResult":
        return self.result.combinations.get(self._name, self.result)

    @property
    def _under(self) -> str:
        return f" under {self._name}" if self._name else ""

    def _upper(self, bound: float) -> str:
        return up(bound, figures_for(self._bracket.gap))

    def yield_lines(self) -> Layer:
        work = self._bracket.yield_lines
        if work is None:
            return self.mechanism() | {"remark": "No pattern of straight yield lines was found."}
        far = work.load_factor > _NEAR_ENOUGH * self._bracket.upper
        bound, least = self._upper(work.load_factor), self._upper(self._bracket.upper)
        remark = f"A weaker mechanism gives {least}: see the Mechanism layer."
        return {
            "caption": f"Yield lines{self._under}. Proof: an upper bound of {bound}",
            "remark": remark if far else "",
            "surface": self._surface(yield_lines=True),
            "parts": self._own_parts(),
            "folds": [
                {"ends": [fold.start, fold.end], "rotation": fold.rotation, "moment": fold.capacity}
                for fold in (*work.lines, *work.beam_hinges)
            ],
        }

    def _own_parts(self) -> list[dict[str, Any]]:
        """The letters by which the notes speak of the parts of the user's own pattern."""
        own = None if self.combination else self.result.own_pattern
        return [{"at": part.centre, "label": part.name} for part in own.parts] if own else []

    def mechanism(self) -> Layer:
        bound = self._upper(self._bracket.upper)
        return {
            "caption": f"Mechanism{self._under}. Proof: an upper bound of {bound}",
            "surface": self._surface(yield_lines=False),
        }

    def _surface(self, yield_lines: bool) -> dict[str, Any]:
        shape = self.result.mechanism(combination=self.combination, yield_lines=yield_lines)
        shape["w"] = shape["w"].round(4)
        wheels = {"wheels": shape.pop("wheels")}
        return wheels | {key: values.ravel().tolist() for key, values in shape.items()}

    def utilisation(self) -> Layer:
        grid, points = self._grid()
        fields = self.result.moments(points, combination=self.combination, field="safe")
        data = self.result.to_dict()
        own = next((each for each in data["combinations"] if each["name"] == self._name), data)
        factor = (own["safe_field"] or {}).get("load_factor", self._bracket.lower)
        loads = "the stated loads" if factor == 1 else f"a load factor of {down(factor)}"
        unit = SYSTEMS[self.result.slab.units].capacity
        bottom, top = (100 * fields[f"utilisation_{face}"] for face in ("bottom", "top"))
        columns = [
            _column("used", "%", np.maximum(bottom, top)),
            _column("bottom", "%", bottom),
            _column("top", "%", top),
            *(_column(name, unit, fields[name]) for name in ("mx", "my", "mxy")),
        ]
        return {
            "caption": f"Capacity in use{self._under}, at {loads}. Proof: a field within yield",
            "remark": _ELASTIC if own["safe_field"] else "",
            "field": grid | {"columns": columns},
        }

    def deflection(self, cracked: bool) -> Layer:
        """Under the service combination that deflects most, if the slab has any."""
        slab = self.result.slab
        in_service = any(each.limit_state == "service" for each in slab.combinations)
        chosen = None if in_service else self.combination
        found = lpslab.elastic(slab, cracked=cracked, combination=chosen)
        name = found.to_dict()["governing"]
        grid, points = self._grid()
        small = DrawingUnits.of(SYSTEMS[slab.units])
        values = found.at(points)["w"] * small.small_per_length
        peak = f"{amount(found.deflection * small.small_per_length, 3)} {small.small}"
        kind = "Cracked, long-term" if cracked else "Uncracked, short-term"
        remarks = [
            "" if cracked else "Cracking and creep often make it three to six times as much.",
            "" if found.converged else "It had not settled when the time ran out.",
            *(each for each in found.warnings if each not in self.result.warnings),
        ]
        return {
            "caption": f"{kind} deflection{f' under {name}' if name else ''}. Estimate",
            "remark": " ".join(filter(None, remarks)),
            "assumptions": found.assumptions,
            "field": grid | {"columns": [_column("deflection", small.small, values)]},
            "marks": [{"at": found.deflection_at, "label": peak, "text": f"peak {peak}"}],
        }

    def reactions(self) -> Layer:
        reactions, unit = self._bracket.reactions, SYSTEMS[self.result.slab.units].force
        stated = [each.at_stated_loads for each in reactions if each.at_stated_loads is not None]
        forces = stated or [each.force for each in reactions]
        loads = "the stated loads" if stated else f"a load factor of {down(self._bracket.lower)}"
        largest = max(map(abs, forces), default=0.0) or 1.0
        marks = [
            {
                "at": each.at,
                "value": force,
                "label": to_scale(force, largest),
                "text": f"{each.kind} {each.name}: {to_scale(force, largest)} {unit}"
                + (", holding the slab down" if force < -NEGLIGIBLE_REACTION * largest else ""),
            }
            for each, force in zip(reactions, forces, strict=True)
            if each.kind != "corner" or abs(force) > NEGLIGIBLE_REACTION * largest
        ]
        return {
            "caption": f"Reactions in {unit}, upward{self._under and ',' + self._under}, "
            f"at {loads}. One admissible set",
            "remark": _ONE_POSITION if self.result.slab.vehicles else "",
            "marks": marks,
        }

    def punching(self) -> Layer:
        checks = {c.where: c for c in self.result.checks if c.check == "punching"}
        marks = [
            {
                "at": checks[where].at,
                "value": share,
                "label": used(share),
                "text": f"{where}: {used(share)} used, {checks[where].rule} "
                f"({checks[where].clause}; {checks[where].kind})",
                "lines": lines.tolist(),
            }
            for where, share, lines in self.result.perimeters()
        ]
        if not marks:
            return {"caption": "Punching: nothing was checked", "marks": []}
        caption = "Punching: the share of the strength that is used, at its worst. Code rule"
        return {"caption": caption, "marks": marks}

    def _grid(self) -> tuple[dict[str, Any], Floats]:
        """The middles of square cells over the slab, row by row from the least y."""
        x0, y0, x1, y1 = shapely.bounds(shapes.polygon(self.result.slab.outline)).tolist()
        step = max(((x1 - x0) * (y1 - y0) / _SAMPLES) ** 0.5, max(x1 - x0, y1 - y0) / 600)
        xs, ys = np.arange(x0 + step / 2, x1, step), np.arange(y0 + step / 2, y1, step)
        grid = {"corner": [x0, y0], "step": step, "width": len(xs), "height": len(ys)}
        return grid, np.stack(np.meshgrid(xs, ys), axis=-1).reshape(-1, 2)


def _column(name: str, unit: str, values: Floats) -> dict[str, Any]:
    """Off the slab a value is None."""
    listed = [float(f"{each:.4g}") if np.isfinite(each) else None for each in values.tolist()]
    return {"name": name, "unit": unit, "values": listed}
