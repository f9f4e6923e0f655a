"""What the caller asks of an analysis."""

from dataclasses import dataclass, field
from typing import Any

from lpslab.errors import InputError
from lpslab.model import values as v
from lpslab.patterns.search import DETAILS

FINE_GAP = 0.003  # A gap under this is a fine one.
# The degrees of the moments and of the deflection. By measurement, the higher ones pay only at a
# fine gap, and with exact cones.
_USUAL_DEGREES = (2, 4)
_FINE_DEGREES = (3, 6)


@dataclass(frozen=True)
class Settings:
    """The options of an analysis. Raises `InputError` if one is not valid."""

    gap: float = 0.01  # refinement stops when the bounds differ by this share of the lower
    time_limit: float = 60.0  # in seconds
    degrees: Any = None  # of the moments and of the deflection; None for the usual ones
    refine: bool = True
    twist_free: bool = False  # whether the lower bound must do without twisting moments
    pattern: str | None = "normal"  # the detail of the yield-line search, if there is one
    solver: str = "highs"
    # Or "verdict". It is not in the repr, on which the fingerprints in stored batch tables rest.
    until: str = field(default="gap", repr=False)

    def __post_init__(self) -> None:
        v.check_fields(self, solver=v.one_of("highs", "clarabel"), until=v.one_of("gap", "verdict"))
        v.check_fields(self, gap=v.positive, time_limit=v.positive)
        usual = (
            _FINE_DEGREES if self.solver == "clarabel" and self.gap < FINE_GAP else _USUAL_DEGREES
        )
        v.check_fields(self, degrees=lambda given: usual if given is None else _degrees(given))
        v.check_fields(
            self, refine=v.flag, twist_free=v.flag, pattern=v.optional(v.one_of(*DETAILS))
        )


def _degrees(value: Any) -> tuple[int, int]:
    pair = v.each(v.number)(value)
    if len(pair) != 2:
        raise InputError("expected two: that of the moments and that of the deflection, as in 2,4")
    of_moments, of_deflection = pair
    return v.whole(1, 4)(of_moments), v.whole(1, 6)(of_deflection)
