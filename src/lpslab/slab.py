"""The public `Slab`: a description that is checked as a whole when it is made."""

from collections import Counter
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from lpslab.errors import InputError
from lpslab.model import values as v
from lpslab.model.description import SlabDescription
from lpslab.model.interpretation import layout_of
from lpslab.model.loads import AreaLoad, Load, PointLoad
from lpslab.model.parts import Column
from lpslab.model.reinforcement import Capacity, Zone

if TYPE_CHECKING:
    from lpslab.hand import Band, HandDesign


@dataclass(frozen=True)
class Slab(SlabDescription):
    """A slab with its supports and loads. Making one checks it, and raises `InputError`.

    Every number in a slab and its parts is in the force and length of its `units`, and every
    angle is in degrees. With kN-m, a pressure is in kN/m2 and a moment per width in kNm/m.

    Attributes:
        outline: The corners (x, y) in order, either way round, or a `Circle`. In length units.
        edges: A word or an `Edge` for each side, or one for all. Side k runs from corner k to
            the next. It is stored as a tuple with an `Edge` for each side.
        capacity: The moments of resistance, wherever no zone replaces them.
        loads: Any number of `AreaLoad`, `VaryingLoad`, `LineLoad`, `PointLoad`, `MomentLoad` and
            `SelfWeight`.
        units: "kN-m", "N-mm", "kip-ft", "lb-ft", "lb-in", "kgf-m" or "tf-m".
        title: The heading of reports.
        openings: The holes in the slab.
        columns: The point supports, and the columns with a size.
        walls: The line supports under the slab, besides its edges.
        beams: The plastic beams that bend with the slab.
        zones: The areas with other capacities. Where they overlap, the later one wins.
        section: The thickness and materials. Bars and `SelfWeight` need one.
        bays: The parts of the floor that pattern loading loads in turn.
        combinations: The factored load cases to analyse, each ultimate or service. With none, all
            loads act together.
        yield_lines: A pattern of your own, whose load factor is set beside the bounds.
        optimise_yield_lines: Whether that pattern is also given with its joints moved to where
            it is weakest.
        references: Load factors from elsewhere, to show beside the bounds.
        case: How `lpslab validate` runs and files this slab. Nothing else reads it.
        drawing_units: The length unit of the drawing that the slab came from, for DXF export:
            "mm", "cm", "m", "in" or "ft".
        tolerance: Parts that miss each other by this length or less are analysed as if they
            met. By default it is 2 mm, or 1/2000 of the slab's size if that is less.
        elastic: The stiffness, for elastic analysis. With a `section`, it may be left out.
        soils: The ground under all or part of the slab.
        vehicles: The loads that move. Those of one combination move together.
    """

    def __post_init__(self) -> None:
        super().__post_init__()
        layout_of(self)  # This checks the slab as a whole, and keeps what it works out.

    @property
    def warnings(self) -> tuple[str, ...]:
        """What the user may not have meant, as `lpslab check` lists it. A result has these too."""
        from lpslab.model.warnings.general import slab_warnings

        return tuple(slab_warnings(layout_of(self)))

    def _repr_html_(self) -> str:
        from lpslab.report.html.notebook import slab_html

        return slab_html(layout_of(self))

    @classmethod
    def from_hand(cls, design: "HandDesign", units: str = "kN-m") -> "Slab":
        """The slab that a design from `lpslab.hand` describes, with a zone for each band.

        `units` names those that the design was worked in.
        """
        from lpslab.hand import HandDesign

        if not isinstance(design, HandDesign):
            raise InputError(
                "expected a HandDesign, from strip_design, segment_design or coefficient_design; "
                f"this {type(design).__name__} has no bands of steel"
            )
        # Later zones win, so the strongest go last.
        bands = sorted((each for each in design.bands if each.moment), key=lambda each: each.moment)
        alike = Counter((each.name, each.face, each.direction) for each in bands)
        zones = [_zone(each, alike[each.name, each.face, each.direction] > 1) for each in bands]
        loads: list[Load] = [AreaLoad(design.load)] if design.load else []
        loads += [PointLoad(force, at, size) for force, at, size in design.forces]
        columns = [Column(at) for at in design.columns]
        parts: dict[str, Any] = {"title": design.method, "columns": columns, "zones": zones}
        return cls(
            _corners((0, 0), design.size), design.edges, Capacity(0, 0), loads, units=units, **parts
        )


def _zone(band: "Band", shares_its_name: bool) -> Zone:
    name = f"{band.name}, {band.place}" if shares_its_name else band.name
    layer: dict[str, Any] = {band.face: {band.direction: band.moment}}
    return Zone(_corners(*band.rectangle), name=name, **layer)


def _corners(low: v.Point, high: v.Point) -> v.Points:
    return low, (high[0], low[1]), high, (low[0], high[1])
