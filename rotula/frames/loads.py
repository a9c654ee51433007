"""Gravity load cases and the combinations of NEC-SE-CG 3.4.3."""

from collections.abc import Sequence
from typing import NamedTuple

from rotula.frames.spans import NO_LOAD, SpanLoad

CONSTRUCTION_LIVE = 1000.0  # Pa on the wet slab; the 20 psf of McCormac and Csernak, chapter 16


class Loads(NamedTuple):
    """The unfactored load on one span, by case."""

    structure: SpanLoad = SpanLoad()  # slab and steel, the member's own weight included: it acts on wet concrete
    superimposed: SpanLoad = SpanLoad()
    live: SpanLoad = SpanLoad()
    roof_live: SpanLoad = SpanLoad()
    hail: SpanLoad = SpanLoad()
    construction: SpanLoad = SpanLoad()  # workers and equipment, before the concrete hardens

    def factored(self, factors: Sequence[float]) -> SpanLoad:
        return sum((load * factor for load, factor in zip(self, factors, strict=True) if factor), NO_LOAD)


CASES = len(Loads._fields)
DEAD_AND_LIVE = slice(4)  # the cases that make up D + L


class Combination(NamedTuple):
    name: str
    dead: float
    live: float = 0.0
    roof_live: float = 0.0
    hail: float = 0.0

    @property
    def factors(self) -> tuple[float, ...]:
        """In the order of `Loads`."""
        return (self.dead, self.dead, self.live, self.roof_live, self.hail, 0.0)


GRAVITY_COMBINATIONS = (
    Combination("1.4D", 1.4),
    Combination("1.2D + 1.6L + 0.5Lr", 1.2, 1.6, roof_live=0.5),
    Combination("1.2D + 1.6L + 0.5S", 1.2, 1.6, hail=0.5),
    Combination("1.2D + L + 1.6Lr", 1.2, 1.0, roof_live=1.6),
    Combination("1.2D + L + 1.6S", 1.2, 1.0, hail=1.6),
)
WITH_EARTHQUAKE = Combination("1.2D + L + 0.2S", 1.2, 1.0, hail=0.2)
UPLIFT = Combination("0.9D", 0.9)
GRAVITY_STATES = (WITH_EARTHQUAKE, UPLIFT)  # the most and the least that act with the earthquake
WET_CONCRETE = (
    ("1.4D", (1.4, 0.0, 0.0, 0.0, 0.0, 0.0)),
    ("1.2D + 1.6Lc", (1.2, 0.0, 0.0, 0.0, 0.0, 1.6)),
)
