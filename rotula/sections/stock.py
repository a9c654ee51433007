"""Plates as they are sold."""

from bisect import bisect_left, bisect_right

from rotula.units import MM

THICKNESSES = tuple(size * MM for size in (4, 5, 6, 8, 10, 12, 15, 18, 20, 22, 25, 28, 30, 32, 35, 38, 40, 45, 50))
THICKNESSES += tuple(size * MM for size in (55, 60, 65, 70, 75))


def plate_for(needed: float, limit: float = THICKNESSES[-1]) -> float:
    """The thinnest stock plate that is thick enough, or else the thickest within the limit."""
    thickest = max(bisect_right(THICKNESSES, limit + 1e-9) - 1, 0)
    return THICKNESSES[min(bisect_left(THICKNESSES, needed - 1e-9), thickest)]
