"""Concrete slabs, solid or on steel deck, and the strip of one that works with a beam."""

import math
from dataclasses import dataclass
from typing import Literal

from rotula.sections.concrete import concrete_modulus
from rotula.units import GRAVITY, MPA

Ribs = Literal["perpendicular", "parallel"]
AtColumn = Literal["gap", "bearing"]


@dataclass(frozen=True)
class Slab:
    """A solid slab has no `deck_height`, and its thickness is the `topping`."""

    fc: float
    topping: float
    deck_height: float = 0.0
    rib_pitch: float = 0.0
    rib_width: float = 0.0  # mean width of the concrete rib
    density: float = 2400.0
    deck_weight: float = 0.0  # force per area
    deck_thickness: float = 0.0
    deck_fy: float = 0.0
    bars: float = 0.0  # area per width, along the beam
    bars_fy: float = 420 * MPA
    bars_depth: float | None = None  # top of the slab to the bars' centre; half the topping when left out
    measured_ec: float | None = None
    haunch: float = 0.0  # mean width left by splitting the deck over a beam along the ribs, where its studs need it
    at_column: AtColumn = "gap"  # parted from each column, or cast against it

    @property
    def solid(self) -> bool:
        return self.deck_height == 0

    @property
    def depth(self) -> float:
        return self.topping + self.deck_height

    @property
    def rib_fraction(self) -> float:
        return self.rib_width / self.rib_pitch if self.rib_pitch else 0.5

    @property
    def concrete_depth(self) -> float:
        """Volume of concrete per area of floor."""
        return self.topping + self.deck_height * self.rib_fraction

    @property
    def weight(self) -> float:
        """Force per area, with the deck."""
        return self.density * GRAVITY * self.concrete_depth + self.deck_weight

    @property
    def ec(self) -> float:
        return self.measured_ec or concrete_modulus(self.fc, self.density)

    @property
    def bars_height(self) -> float:
        """Above the top of the steel beam."""
        return self.depth - (self.topping / 2 if self.bars_depth is None else self.bars_depth)


@dataclass(frozen=True)
class Strip:
    """The effective width of a slab over one beam. `ribs` is their direction relative to that beam."""

    slab: Slab
    width: float
    ribs: Ribs = "perpendicular"
    edge: float = math.inf  # from the beam to the slab's edge, where it has no neighbour on one side

    def __hash__(self) -> int:
        return hash((self.width, self.ribs, self.slab.topping, self.slab.bars))

    @property
    def across_ribs(self) -> bool:
        return self.ribs == "perpendicular" and not self.slab.solid

    @property
    def rib_concrete_width(self) -> float:
        """Concrete below the top of the deck counts only in parallel ribs, AISC 360-22 I3.2c."""
        return self.width * self.slab.rib_fraction if self.ribs == "parallel" else 0.0

    @property
    def concrete_area(self) -> float:
        return self.width * self.slab.topping + self.rib_concrete_width * self.slab.deck_height

    @property
    def bars_area(self) -> float:
        return self.slab.bars * self.width


def width_on_one_side(span: float, *, to_next_beam: float = math.inf, to_edge: float = math.inf) -> float:
    """AISC 360-22 I3.1a."""
    return min(span / 8, to_next_beam / 2, to_edge)


def block_factor(fc: float) -> float:
    """β1, the depth of the stress block over that of the neutral axis: ACI 318 Table 22.2.2.4.3."""
    return 0.65 if fc >= 55 * MPA else min(0.85, 0.85 - 0.05 * (fc / MPA - 28) / 7)
