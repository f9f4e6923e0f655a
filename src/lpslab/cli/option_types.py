"""Read the value of an option from its text, for argparse's `type`."""

from argparse import ArgumentTypeError
from contextlib import suppress

_TOO_LARGE = 1e15  # No length, time or gap is this large, and infinity is refused with it.
_MOST_JOBS = 1024
_MOMENT_DEGREES = range(1, 5)
_DEFLECTION_DEGREES = range(1, 7)


def positive(text: str) -> float:
    with suppress(ValueError):
        value = float(text)
        if 0 < value < _TOO_LARGE:
            return value
    raise ArgumentTypeError(f"expected a number above zero, not {text!r}")


def percent(text: str) -> float:
    """Read "2" or "2%" as the fraction 0.02."""
    return positive(text.strip().removesuffix("%")) / 100


def degrees(text: str) -> tuple[int, int]:
    """Read "2,4" as the degrees of the moments and of the deflection."""
    for moments in _MOMENT_DEGREES:
        for deflection in _DEFLECTION_DEGREES:
            if text.replace(" ", "") == f"{moments},{deflection}":
                return moments, deflection
    raise ArgumentTypeError("expected 1 to 4, a comma, and 1 to 6, as in 2,4")


def numbers(text: str) -> list[float]:
    try:
        return [float(part) for part in text.split(",")]
    except ValueError:
        raise ArgumentTypeError(f"expected numbers with commas, not {text!r}") from None


def point(text: str) -> tuple[float, ...]:
    return _coordinates(text, "3,4.5")


def line(text: str) -> tuple[tuple[float, ...], ...]:
    coordinates = _coordinates(text, "3,0,3,6")
    return coordinates[:2], coordinates[2:]


def _coordinates(text: str, example: str) -> tuple[float, ...]:
    """Read as many numbers as the example has. Brackets, as the summary prints them, may stay."""
    count = example.count(",") + 1
    with suppress(ValueError):
        values = tuple(float(part.strip(" []()")) for part in text.split(","))
        if len(values) == count and all(abs(value) < _TOO_LARGE for value in values):
            return values
    wanted = f"{count} numbers with commas, in the slab's unit of length, as in {example}"
    raise ArgumentTypeError(f"expected {wanted}, not {text!r}")


def port(text: str) -> int:
    return _whole(text, 0, 65535)


def job_count(text: str) -> int:
    return _whole(text, 1, _MOST_JOBS)


def _whole(text: str, least: int, most: int) -> int:
    if not (text.isascii() and text.isdigit() and least <= int(text) <= most):
        raise ArgumentTypeError(f"expected a whole number from {least} to {most}, not {text!r}")
    return int(text)
